"""Area, energy and the highest clock, in every timed run."""
import csv
import json
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from liberty_files import library, write_library

SHIPPED = ROOT / "model/cost/coefficients.json"
TIMING = ["--engine", "timing"]
SMALL = ["pipelines=4", "image.size=8"]
MACHINES = {"cube3": ["render", "builtin:phantom:16", *SMALL],
            "cube4": ["render", "builtin:phantom:16", *SMALL, "--arch", "cube4"],
            "voxelizer": ["voxelize", "builtin:sphere-2", "voxelizer.size=16", *SMALL]}


def total(stats, group, figure):
    return sum(unit[figure] for unit in stats[group]["units"].values())


def edited(edit):
    coefficients = json.loads(SHIPPED.read_text())
    edit(coefficients)
    Path("own.json").write_text(json.dumps(coefficients))
    return "cost.coefficients=own.json"


@pytest.mark.parametrize("machine", MACHINES)
def test_the_parts_add_up_and_need_no_tools(cubesim, machine):
    process = cubesim.run(*MACHINES[machine], "memory.timing=pc133", env={"PATH": "/nowhere"})
    assert "estimates before layout" in process.stdout and process.stderr == ""
    stats = json.loads(Path("out/stats.json").read_text())
    area, energy = stats["area"], stats["energy"]
    for group, figures in [("area", ["logic_mm2", "sram_mm2", "sram_bits"]),
                           ("energy", ["logic_joules", "sram_joules"])]:
        for figure in figures:
            assert 0 < stats[group][figure] == pytest.approx(total(stats, group, figure))
    assert all(unit["logic_joules"] > 0 for unit in energy["units"].values())
    assert area["total_mm2"] == pytest.approx(area["logic_mm2"] + area["sram_mm2"])
    joules = energy["logic_joules"] + energy["sram_joules"] + energy["dram_joules"]
    assert energy["total_joules"] == pytest.approx(joules)
    assert stats["power"]["watts"] == pytest.approx(joules / stats["seconds"])
    voxels = stats["voxels"]["scanned"] if machine == "voxelizer" else 16 ** 3
    assert energy["voxel_joules"] == pytest.approx(joules / voxels, rel=1e-9, abs=0)
    assert stats["clock"]["limiting_unit"] in area["units"]
    assert "the memory controller" in stats["cost"]["omits"]


def held_out_measurements():
    """From `characterize --validate`: each held-out design's first six built-in inputs."""
    with open(Path(__file__).with_name("gate_level.csv"), newline="") as file:
        return list(csv.DictReader(file))


def test_the_shipped_coefficients_match_synthesis_and_gates_where_they_were_not_fitted(cubesim):
    errors = {}
    for row in held_out_measurements():
        machine = row["design"].split("-")[0]
        command = ["voxelize"] if machine == "voxelizer" else ["render", "--arch", machine]
        stats = cubesim.results(*command, row["input"], "image.size=8",
                                *row["settings"].split()).stats
        assert stats["cycles"] == int(row["cycles"]), "the measurement is of another run"
        for figure, error in [("area.logic_mm2", 0.1), ("area.sram_bits", 0),
                              ("clock.max_mhz", 0.1), ("energy.logic_joules", 0.18)]:
            group, name = figure.split(".")
            assert stats[group][name] == pytest.approx(float(row[figure]), rel=error, abs=0), row
        errors.setdefault(row["design"], []).append(
            abs(stats["energy"]["logic_joules"] / float(row["energy.logic_joules"]) - 1))
    assert len(errors) == 6 and all(np.mean(each) < 0.15 for each in errors.values())


def test_a_clock_and_a_leak_cost_what_they_should_in_each_cycle_and_second(cubesim):
    def only_idle(coefficients):
        for name, unit in coefficients["machines"]["cube3"]["units"].items():
            for figure in ["clock_pj", "leakage_nw", "switching_pj"]:
                unit[figure] = dict.fromkeys(unit[figure], 0)
            if name in ["trilin", "fast_bus"]:
                unit["clock_pj"]["first_lane"] = 7
                unit["leakage_nw"]["further_lanes"] = 1e6
    stats = cubesim.results(*MACHINES["cube3"], "bus.mhz=25", edited(only_idle)).stats
    assert stats["energy"]["logic_joules"] == pytest.approx(
        7e-12 * stats["cycles"] * (1 + 25 / 100) + 2 * 3e-3 * stats["seconds"], rel=1e-9, abs=0)


def test_a_series_has_the_energy_of_its_frames(cubesim):
    one = cubesim.results(*MACHINES["cube4"]).stats["energy"]
    three = cubesim.results(*MACHINES["cube4"], "series.frames=3").stats["energy"]
    assert three["total_joules"] / one["total_joules"] == pytest.approx(3, rel=0.01)
    assert three["frame_joules"] / one["frame_joules"] == pytest.approx(1, rel=0.01)


def test_energy_follows_the_voxels_and_the_timing_engine_takes_them_as_given(cubesim):
    noise = np.random.default_rng(1).integers(0, 65536, (24, 24, 24), np.uint16)
    np.save("noise.npy", noise)
    noise[4:] = 0
    np.save("sparse.npy", noise)
    full, sparse = [cubesim.render(name, *SMALL).stats for name in ["noise.npy", "sparse.npy"]]
    assert full["cycles"] == sparse["cycles"]
    assert full["energy"]["logic_joules"] > 1.2 * sparse["energy"]["logic_joules"]
    # Four slices have noise, and the one after them sees it.
    assert full["cost"]["activity"] > 0.95
    assert sparse["cost"]["activity"] == pytest.approx(5 / 24, abs=0.02)
    assert 0 < sparse["cost"]["visible"] < 4 / 24

    assert "typical scan" in cubesim.render("24", *SMALL, *TIMING).stdout
    given = cubesim.render("24", *SMALL, *TIMING, *(f"cost.{name}={sparse['cost'][name]!r}"
                                                    for name in ["activity", "visible"]))
    assert given.stats["energy"] == sparse["energy"] and "typical scan" not in given.stdout


def test_buffers_follow_the_volume_the_sections_and_the_channels(cubesim):
    def area(*words):
        return cubesim.render(*words, *TIMING, "--arch", "cube4", "pipelines=4").stats["area"]
    small, large = area("64x8x8"), area("128x8x8")
    assert area("64x8x8", "chip.side=128") == large
    for unit in ["slice_buffer", "compositor"]:
        assert large["units"][unit]["sram_bits"] / small["units"][unit]["sram_bits"] == \
            pytest.approx(4, rel=0.02)
    assert area("128x8x8", "sections.width=28")["units"]["slice_buffer"]["sram_bits"] == \
        pytest.approx(large["units"]["slice_buffer"]["sram_bits"] / 4, rel=0.05)
    own, every = area("64x8x8", "channel.shader.depth=8"), area("64x8x8", "channel.depth=8")
    assert small["logic_mm2"] < own["logic_mm2"] < every["logic_mm2"]


@pytest.mark.parametrize("machine", MACHINES)
def test_a_clock_above_the_verilogs_gets_a_warning(cubesim, machine):
    most = cubesim.results(*MACHINES[machine]).stats["clock"]["max_mhz"]
    assert cubesim.results(*MACHINES[machine], f"clock.mhz={most - 1}").stderr == ""
    warning = cubesim.results(*MACHINES[machine], f"clock.mhz={most + 1}").stderr
    assert "clock.mhz is" in warning and f"about {int(most)} MHz" in warning


def test_so_does_the_bus(cubesim):
    most = cubesim.results(*MACHINES["cube3"]).stats["clock"]["bus_max_mhz"]
    assert "bus.mhz is" in cubesim.results(*MACHINES["cube3"], f"bus.mhz={most + 1}").stderr


@pytest.mark.parametrize("words, mark", [
    ("pipelines=64", "pipelines is 64"), ("chip.side=2048", "chip.side is 2048"),
    ("channel.trilin.depth=64", "channel.depth is 64"),
    ("pipelines=32 memory.mapping=xor", "with an arbiter is 32")])
def test_a_figure_outside_the_fit_is_marked(cubesim, words, mark):
    inside = cubesim.render("64x8x8", *TIMING, "pipelines=8")
    assert "the logic was fitted" not in inside.stdout
    outside = cubesim.render("64x8x8", *TIMING, "pipelines=8", *words.split())
    assert mark in outside.stats["cost"]["extrapolated"] and mark in outside.stdout


@pytest.mark.parametrize("words, omission", [
    ("", "the voxel memory"), ("latency.trilin=9", "latency"),
    ("render.interpolation=exact", "exact"), ("buffers.mapping=linear", "buffers.mapping"),
    ("--arch cube4 --mesh builtin:sphere-1 voxelizer.placement=fit", "the voxelizer")])
def test_what_has_no_verilog_is_named_as_left_out(cubesim, words, omission):
    assert omission in cubesim.results(*MACHINES["cube3"], *words.split()).stats["cost"]["omits"]


def test_a_run_without_cycles_or_coefficients_has_no_cost(cubesim):
    for words in [["--engine", "functional"], ["cost.coefficients=none"]]:
        assert "area" not in cubesim.results(*MACHINES["cube3"], *words).stats


def trilin(coefficients):
    return coefficients["machines"]["cube3"]["units"]["trilin"]


@pytest.mark.parametrize("edit, cause", [
    (lambda all: all.update(schema_version=2), "schema_version is 2"),
    (lambda all: all.pop("volts"), "no volts"),
    (lambda all: all.update(node_nm=0), "node_nm must be above 0"),
    (lambda all: all["sram"].pop("read_pj"), "read_pj"),
    (lambda all: all["machines"].pop("cube3"), "no figures for cube3"),
    (lambda all: all["machines"]["cube3"]["units"].pop("cone"), "no figures for cone"),
    (lambda all: all["machines"]["cube3"]["ranges"].pop("pipelines"), "no figures for pipelines"),
    (lambda all: trilin(all)["switching_pj"].pop("busy_lanes"), "no figures for busy_lanes"),
    (lambda all: trilin(all)["area_um2"].update(lanse=1), "lanse is not known"),
    (lambda all: trilin(all)["area_um2"].update(first_lane=-1), "not negative"),
    (lambda all: trilin(all)["area_um2"].update(first_lane="1"), "must be a number"),
    (lambda all: trilin(all).update(aera={"first_lane": 1}), "aera")])
def test_bad_coefficients_are_refused_by_name(cubesim, edit, cause):
    message = cubesim.refusal(*MACHINES["cube3"], edited(edit))
    assert "own.json" in message and cause in message
    assert not Path("out/stats.json").exists()


def test_characterize_refuses_what_it_cannot_use_before_it_starts(cubesim):
    own = write_library()
    assert "--node" in cubesim.refusal("characterize", *own)
    assert "needs a cell library" in cubesim.refusal("characterize", "--liberty", "none")
    own += ["--node", "65"]
    assert "'cube5' is not one of" in cubesim.refusal("characterize", "cube5", *own)
    assert "too few widths" in cubesim.refusal("characterize", *own, "--max-pipelines", "2")
    assert "no.csv" in cubesim.refusal("characterize", *own, "--sram", "no.csv")
    assert "no.nrrd" in cubesim.refusal("characterize", *own, "--validate", "--scan", "no.nrrd")
    for old, new, cause in [("internal_power", "other", "internal_power"),
                            ("nom_voltage", "other", "nom_voltage"),
                            ('"!(A&B)"', '"!(A&"', "cell NAND: cannot read the function"),
                            ('values ("0.5")', 'values ("x")', "'x' is not a number")]:
        Path("tiny.lib").write_text(library().replace(old, new))
        message = cubesim.refusal("characterize", *own)
        assert "tiny.lib" in message and cause in message
