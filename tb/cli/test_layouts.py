"""Layouts, sections and controller policies in whole machines."""
from pathlib import Path
from random import Random

import pytest

from random_machines import MAPPINGS, PARTS, as_words, random_memory_policies, random_size
from waves import Waveform, ask_gtkwave

VG500 = ["--engine", "timing", "--preset", "vg500"]


def outputs(run):
    return [path.read_bytes() for path in sorted(run.folder.iterdir())
            if path.suffix in (".png", ".nrrd")]


def random_command(random):
    kind = random.choice(["cube3", "cube4", "cube4", "mesh", "series", "voxelizer"])
    if kind == "voxelizer":
        return ["voxelize", "builtin:sphere-1", "voxelizer.size=16"]
    size = random_size(random, 1, 21).split("x")
    Path("v.raw").write_bytes(random.randbytes(int(size[0]) * int(size[1]) * int(size[2])))
    command = ["render", "v.raw", f"raw.size={','.join(size)}", "raw.type=uint8",
               "volume.range=0,255", f"view.azimuth={random.uniform(-180, 180)}",
               f"view.elevation={random.uniform(-90, 90)}"]
    mesh = ["--mesh", "builtin:sphere-1", "voxelizer.placement=fit", "voxelizer.width=1",
            "mesh.scale=0.5", "motion.degrees=30", "series.frames=3",
            f"voxelizer.pipelines={random.choice(['shared', 'separate'])}"]
    series = ["arch=cube4", "series.frames=2", "acquisition.rate=10"]
    if kind == "mesh":
        return ["render", "builtin:phantom:15", *command[5:], "arch=cube4", *mesh]
    return command + {"cube3": [], "series": series, "cube4": [
        "arch=cube4", *random.choice([[], ["cut.planes=0.3,1,1,1"]]),
        f"render.projection={random.choice(['composite', 'composite', 'xray', 'max'])}"]}[kind]


def test_no_layout_section_or_policy_changes_a_pixel_or_a_voxel(cubesim):
    for seed in range(60):
        random = Random(seed)
        command = [*random_command(random), "image.size=32"]
        machine = random_memory_policies(random, 0.7) | {
            "pipelines": random.choice([1, 2, 3, 4, 8]), "memory.timing": random.choice(PARTS),
            "memory.mapping": random.choice(["skewed"] * 4 + MAPPINGS),
            "memory.queue_depth": random.choice([1, 32]), "clock.mhz": random.choice([100, 900]),
            "stall.probability": random.choice([0, 0.3])}
        run = cubesim.results(*command, *as_words(machine))
        assert outputs(run) == outputs(cubesim.results(*command, "--engine", "functional")), seed
        pins = run.stats["dram"]["pins"].values()
        assert min(pins) >= 0 and sum(pins) == pytest.approx(1), seed
        assert 0 < run.stats["memory"]["wanted_share"] <= 1, seed
        assert run.stats.get("frames", {}).get("torn", 0) == 0, seed


def test_vg500_draws_what_volumepro_did_from_its_worst_view(cubesim):
    stats = cubesim.render("256", *VG500, "--worst-view").stats
    assert stats["frames_per_second"] == pytest.approx(30, rel=0.1)
    assert stats["memory"]["wanted_share"] == 1 and stats["memory"]["conflicts"] == 0
    assert stats["limited_by"] == "pipelines"


def test_each_step_from_raster_to_skewed_mini_blocks_buys_what_its_bursts_and_rows_allow(cubesim):
    def clocks_a_voxel(*words):
        stats = cubesim.render("256x256x16", *VG500, "view.azimuth=90", "clock.mhz=1000",
                               "memory.queue_unit=bursts", *words).stats
        return stats["dram"]["clocks"] * 4 / stats["memory"]["reads"], stats["memory"]

    raster, memory = clocks_a_voxel("memory.layout=raster", "dram.burst=4")
    assert 4 <= raster < 4.5 and memory["wanted_share"] == 0.25
    # With every burst in another row of one bank: tRCD, the burst and tRP.
    unskewed, _ = clocks_a_voxel("memory.layout=mini-blocks-unskewed")
    assert unskewed == pytest.approx(14 / 8, rel=0.04)
    assert clocks_a_voxel()[0] == pytest.approx(1, rel=0.02)


@pytest.mark.parametrize("layout", ["raster", "mini-blocks"])
def test_sections_trade_buffers_for_borders(cubesim, layout):
    how = ["64x20x30", "--engine", "timing", "arch=cube4", f"memory.layout={layout}", "pipelines=2"]
    whole, cut = (cubesim.render(*how, *more).stats for more in [[], ["sections.width=16"]])
    assert whole["sections"] == {"count": 1, "slice_voxels": 64 * 20, "reread_voxels": 0,
                                 "extra_beams": 0}
    again = 3 * 4 * 20 * 30  # Two columns on either side of three borders.
    assert cut["sections"] == {"count": 4, "slice_voxels": 20 * 20, "reread_voxels": again,
                               "extra_beams": again // 2}
    assert cut["memory"]["reads"] == whole["memory"]["reads"] + again
    assert (cut["units"]["compositor"]["busy"] - whole["units"]["compositor"]["busy"]) == again // 2
    assert cubesim.render(*how, "sections.width=4").stats["limited_by"] == "sections.width"


def test_the_second_port_and_the_copier_write_whole_mini_blocks(cubesim):
    how = ["builtin:phantom:16", "--preset", "vg500", "image.size=1", "series.frames=3",
           "acquisition.rate=100"]
    stats = cubesim.render(*how).stats
    assert stats["memory"]["writes"] == 3 * 16 ** 3 and stats["memory"]["wanted_share"] == 1
    assert stats["memory"]["conflicts"] == 0
    torn = cubesim.render(*how, "acquisition.buffering=single", "acquisition.rate=1e5").stats
    assert torn["frames"]["torn"] > 0
    mixed = cubesim.render(*how, "--mesh", "builtin:sphere-1", "voxelizer.placement=fit").stats
    assert mixed["memory"]["ports"]["copy_write"]["requests"] == 3 * 16 ** 3 // 4


def test_batches_save_the_voxelizers_turnarounds(cubesim):
    how = ["voxelize", "builtin:sphere-1", "voxelizer.size=32", "image.size=1", "clock.mhz=1000",
           "memory.timing=ddr4-3200"]
    plain, batched = (cubesim.results(*how, f"dram.write_batch={size}").stats for size in [1, 32])
    turning = [each["dram"]["pins"]["turnaround"] * each["cycles"] for each in (plain, batched)]
    assert turning[1] < turning[0] / 2 and batched["cycles"] < plain["cycles"]


def test_the_summary_shows_row_conflicts_beside_module_conflicts(cubesim):
    run = cubesim.render("32", *VG500, "view.azimuth=90")
    rows = run.stats["memory"]["row_conflicts"]
    assert rows > 0 and f"0 in 32,768 frame buffer reads; {rows:,} row conflicts" in run.stdout


@pytest.mark.parametrize("part, policy", [
    ("pc133", "dram.scheduler=in-order"), ("ddr4-3200", "dram.scheduler=fr-fcfs"),
    ("hbm2-pc", "dram.scheduler=fr-fcfs dram.page_policy=closed")])
def test_the_waveform_has_one_modules_commands_in_the_drams_own_time(cubesim, part, policy):
    how = ["builtin:sphere:12", "arch=cube4", "image.size=1", "view.azimuth=90", "dram.trefi=900",
           "dram.page_bytes=64", f"memory.timing={part}", *policy.split()]
    run = cubesim.render(*how, "trace.module=1", "--trace", "w.vcd")
    assert {**run.stats, "host": 0} == {**cubesim.render(*how).stats, "host": 0}
    tck, trcd = {"pc133": (7500, 3), "ddr4-3200": (625, 22), "hbm2-pc": (1000, 14)}[part]
    wave = Waveform("w.vcd", period=tck)
    buses = ["dram.row_", "dram.column_"] if part == "hbm2-pc" else ["dram."]
    commands = [(wave.text(bus + "command", clock), wave.at(bus + "bank", clock), clock)
                for clock in wave.cycles() for bus in buses if wave.text(bus + "command", clock)]
    own = {name: counts[1] for name, counts in run.stats["memory"]["modules"].items()}
    names = [name for name, _, _ in commands]
    assert names.count("ACT") == own["activates"] > 4
    assert names.count("RD") == own["row_hits"] + own["row_misses"] + own["row_conflicts"]
    assert 0 < names.count("REF") <= own["refreshes"] <= names.count("REF") + 1
    for name, bank, clock in commands:
        state = f"dram.bank_state_{bank}"
        assert wave.text(state, clock) == {"ACT": "opening", "RD": "open", "PRE": "closing",
                                           "REF": "refresh"}[name]
        if name == "ACT":
            assert [wave.text(state, clock + trcd - early) for early in (1, 0)] == [
                "opening", "open"]


@pytest.mark.parametrize("name, run", [
    ("vg500", "render builtin:sphere:8 --preset vg500"),
    ("cube3-dram", "render builtin:sphere:8 memory.timing=hbm2"),
    ("cube4-dram", "voxelize builtin:sphere-1 voxelizer.size=12 memory.timing=hbm2")])
def test_gtkwave_shows_the_dram_as_a_group(cubesim, name, run):
    cubesim.results(*run.split(), "image.size=1", "--trace", "w.fst")
    layout = cubesim.root / "traces" / f"{name}.gtkw"
    assert layout.read_text() == Path("w.gtkw").read_text()
    wave = Waveform("w.fst", period=500)
    step = next(step for step in wave.cycles() if wave.text("dram.command", step) == "ACT")
    rows = dict(ask_gtkwave("w.fst", layout, step * 500 + 1))
    assert (rows["command[23:0]"], rows["bank_state_0[63:0]"]) == ("ACT", "opening")


@pytest.mark.parametrize("words, message", [
    ("memory.mapping=blocked memory.block=3", "memory.block: a block of 3 voxels would split"),
    ("trace.module=4 --trace w.vcd", "trace.module: 4 is beyond the last, 3")])
def test_refusals(cubesim, words, message):
    assert message in cubesim.refusal("render", "builtin:sphere:8", "--preset", "vg500",
                                      *words.split())


@pytest.mark.parametrize("words, warning", [
    ("dram.window=8", "dram.window: this has no effect with the in-order"),
    ("dram.address_map=xor", "dram.address_map: this has no effect with this memory.layout"),
    ("dram.write_batch=8", "dram.write_batch: this has no effect while nothing writes"),
    ("arch=cube3 sections.width=4", "sections.width: this has no effect on cube3"),
    ("arch=cube3 memory.timing=ideal", "memory.layout: this has no effect on ideal"),
    ("dram.scheduler=fr-fcfs dram.window=64", "dram.window: the ports' queues hold only 32")])
def test_a_policy_that_cannot_act_is_named(cubesim, words, warning):
    assert warning in cubesim.render("8", *VG500, *words.split()).stderr
