"""The synth command, against what can be counted in the Verilog by hand."""
import gzip
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from exporting import plant
from liberty_files import AREAS, library, write_library
from own_rtl import copy_rtl

OSU = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
NO_LIBRARY = ["--liberty", "none"]


def scanner(cubesim, *words):
    return cubesim.results("synth", "scanner", *words).stats["synth"]["scanner"]


def only(*names):
    return {name: AREAS[name] for name in names}


def mock_tools(reports):
    """A Yosys that writes these reports, and an OpenSTA that finds a path of 4 ns."""
    Path("bin").mkdir()
    scripts = {"sta": "echo '@ region'; echo 'q/D 100 4 96 (MET)'", "yosys": "".join(
        f"cat >{name}.json <<'END'\n{text}\nEND\n" for name, text in reports.items())}
    scripts["yosys"] += ": >netlist.blif"
    for name, script in scripts.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
        Path("bin", name).chmod(0o755)
    return os.environ | {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}


def report(own, lane, totals):
    """From 0.57, a module's area and count of submodules include all that is below it."""
    name = "$paramod\\region_lane\\FractionBits=s32'00000000000000000000000000010110"
    return json.dumps({"creator": "Yosys", "modules": {
        "\\region": {"num_memory_bits": 0, **totals, "num_cells_by_type": own | {name: 4}},
        name: {"num_memory_bits": 0, "num_cells_by_type": lane}},
        "design": {"num_cells": 9999, "num_cells_by_type": {"DFF": 9999}}})


def test_a_signal_to_every_lane_is_buffered_and_so_hardly_slows_the_clock(cubesim):
    few, many = [cubesim.results("synth", "trilin", f"pipelines={lanes}", *write_library())
                 .stats["synth"]["trilin"]["max_mhz"] for lanes in (1, 64)]
    assert 0.97 * few < many <= few  # Without the buffers it is 0.92.


def test_a_unit_has_its_registers_and_grows_with_its_lanes(cubesim):
    one, three = [cubesim.results("synth", "trilin", f"pipelines={lanes}", *write_library())
                  for lanes in (1, 3)]
    assert "estimates before layout" in one.stdout and "meets 100 MHz" in one.stdout
    one, three = one.stats["synth"]["trilin"], three.stats["synth"]["trilin"]
    # A lane has seven interpolators and three stages of weights; three stages of tags are shared.
    lane, shared = 7 * 16 + 3 * 12, 3 * (1 + 3 * 16)
    assert (one["registers"], three["registers"]) == (shared + lane, shared + 3 * lane)
    for figure in ["area", "gates"]:
        assert three[figure] / one[figure] == pytest.approx(3, rel=0.05)
    assert one["memory_bits"] == 0


def test_a_machine_is_its_units_and_their_channels(cubesim):
    run = cubesim.results("synth", "voxelizer", "pipelines=1", "voxelizer.table_entries=256",
                          "voxelizer.queue_depth=2", "clock.mhz=900", *write_library())
    assert "misses 900 MHz" in run.stdout
    units = run.stats["synth"]
    whole = units.pop("voxelizer")
    assert list(units) == ["scanner", "distance_unit", "region", "density_lut", "write_back"]
    assert whole["memory_bits"] == units["density_lut"]["memory_bits"] == 256 * 8
    for figure in ["area", "gates", "registers"]:
        assert 1 < whole[figure] / sum(unit[figure] for unit in units.values()) < 2.5
    assert 0 < whole["max_mhz"] <= min(unit["max_mhz"] for unit in units.values())


def unmapped(cubesim, *words):
    """A machine's rows from a Yosys that stops once it has read the design, which is quick."""
    Path("bin").mkdir(exist_ok=True)
    Path("bin/yosys").write_text("#!/bin/sh\nsed -i '/^proc$/,/^tee/{/^tee/!d}' synth.ys\n"
                                 f'exec {shutil.which("yosys")} "$@"\n')
    Path("bin/yosys").chmod(0o755)
    cubesim.run("synth", *words, *NO_LIBRARY,
                env=os.environ | {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"})
    rows = json.loads(Path("out/stats.json").read_text())["synth"]
    return {name: row["memory_bits"] for name, row in rows.items()}


def test_cube3_is_the_whole_chip_with_its_templates(cubesim):
    bits = unmapped(cubesim, "cube3", "pipelines=2")
    assert bits.pop("cube3") == sum(bits.values())
    assert all(bits[name] > 0 for name in ["y_template", "shear_template", "abc_shader"])
    assert "synth cube3" in cubesim.refusal("synth", "ray_queue")


def test_cube4_has_a_fetch_unit_only_for_mini_blocks(cubesim):
    raster = unmapped(cubesim, "cube4", "pipelines=1")
    blocks = unmapped(cubesim, "cube4", "pipelines=1", "memory.layout=mini-blocks")
    assert raster.pop("cube4") == sum(raster.values()) == blocks.pop("cube4") - blocks.pop("fetch")
    assert raster == blocks and raster["compositor"] >= 256 * 256 * 64


def test_only_the_other_mappings_pay_for_the_arbiter(cubesim):
    skewed, other = [cubesim.results("synth", "cfb", "pipelines=4", f"memory.mapping={name}",
                                     *NO_LIBRARY).stats["synth"]["cfb"]["gates"]
                     for name in ["skewed", "xor"]]
    assert other > 1.3 * skewed


def test_cube4s_buffers_follow_its_sections(cubesim):
    def bits(*words):
        run = cubesim.results("synth", "fetch", "pipelines=1", *words, *NO_LIBRARY)
        assert run.stats["arch"] == "cube4"
        return run.stats["synth"]["fetch"]["memory_bits"]

    # A section has four more columns than its width.
    assert bits() == 4 * bits("sections.width=60") > 0


def test_the_users_verilog_is_synthesized_in_place_of_ours(cubesim):
    mine = copy_rtl("my rtl")
    source = mine / "cube4/scanner.sv"
    plant(source, "assign at_o = at_q;", "always_ff @(posedge clk_i) at_o <= at_q;")
    run = cubesim.results("synth", "scanner", "--rtl-dir", mine, *NO_LIBRARY)
    assert run.stats["synth"]["scanner"]["registers"] == 54 + 48
    assert run.stats["rtl_dir"] == "my rtl"
    plant(source, "endmodule", "assign = ;\nendmodule")
    printed = cubesim.run("synth", "scanner", "--rtl-dir", mine, status=1).stderr
    assert re.search(r"my rtl/cube4/scanner.sv:\d+: ERROR", printed)
    source.unlink()
    assert "my rtl/cube4/scanner.sv" in cubesim.refusal("synth", "--rtl-dir", mine)


@pytest.mark.skipif(not OSU.exists(), reason="the OSU cells are not installed")
def test_the_default_library_gives_the_manuals_figures(cubesim):
    run = cubesim.results("synth", "scanner")
    assert run.stats["liberty"] == str(OSU) and "area, mm^2" in run.stdout
    unit = run.stats["synth"]["scanner"]
    assert round(unit["area"] / 1e6, 2) == 0.04 and unit["max_mhz"] > 125


def test_without_a_library_there_are_counts_and_nothing_else(cubesim):
    run = cubesim.results("synth", "scanner", *(NO_LIBRARY if OSU.exists() else []))
    assert "gates" in run.stdout and "--liberty FILE.lib" in run.stdout and "MHz" not in run.stdout
    mapped = scanner(cubesim, *write_library())
    del mapped["area"], mapped["max_mhz"]
    assert run.stats["synth"]["scanner"] == mapped and mapped["gates"] > mapped["registers"] == 54
    assert "liberty" not in run.stats
    assert "--dont-use needs" in cubesim.refusal("synth", *NO_LIBRARY, "--dont-use", "X")


def test_areas_are_the_librarys_and_small_ones_are_shown(cubesim):
    areas = {name: area / 1000 for name, area in AREAS.items()}
    light = cubesim.results("synth", "scanner", *write_library("my cells;.lib", areas))
    area = light.stats["synth"]["scanner"]["area"]
    assert "area, um^2" in light.stdout and re.search(rf"scanner +{area:.3g} ", light.stdout)
    heavy = scanner(cubesim, *write_library("heavy.lib", areas | {"DFF": 1000.02}))
    assert heavy["area"] - area == pytest.approx(1000 * heavy["registers"])


def test_several_files_make_one_library_and_keep_their_templates(cubesim):
    whole = scanner(cubesim, *write_library())
    Path("logic.lib.gz").write_bytes(gzip.compress(library(only("NAND", "NOR")).encode()))
    parts = ["--liberty", "logic.lib.gz", *write_library("flops.lib", only("DFF"))]
    assert scanner(cubesim, *write_library("first.lib", only("BUF", "INV")), *parts) == whole
    # This file's templates have the others' names, and would make their cells far slower.
    other = write_library("other.lib", {}, most_load=0.011)
    assert scanner(cubesim, *other, "--liberty", "tiny.lib") == whole


def test_cells_can_be_left_out(cubesim):
    without = scanner(cubesim, *write_library("less.lib", only("BUF", "INV", "NAND", "DFF")))
    assert scanner(cubesim, *write_library()) != without
    run = cubesim.results("synth", "scanner", *write_library(), "--dont-use", "NO?", "--dont-use",
                          "X*")
    assert run.stats["synth"]["scanner"] == without and run.stats["dont_use"] == "NO? X*"
    assert "no cell's name matches 'X*'" in run.stderr and "NO?" not in run.stderr


@pytest.mark.parametrize("content, words, message", [
    (library(only("BUF", "INV", "NAND")).encode(), [], "no flip-flop cell"),
    (library().encode(), ["--dont-use", "B*"], "no buffer cell besides any that are left out"),
    (library().encode()[:-3], [], "the file ends inside a group"),
    (gzip.compress(library().encode())[:-20], [], "cut short"),
    (b"library (a) {" + b"b () {" * 100000, [], "line 1: the groups nest too deeply"),
    (library().replace("1ns", "1ps").encode(), ["--liberty", "tiny.lib"], "the same units")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_a_library_that_cannot_work_is_refused(cubesim, content, words, message):
    write_library()
    Path("bad.lib").write_bytes(content)
    printed = cubesim.refusal("synth", "scanner", "--liberty", "bad.lib", *words)
    assert "bad.lib" in printed and message in printed


@pytest.mark.parametrize("totals", [{}, {"num_submodules": 4, "area": 4321.0}],
                         ids=["0.23", "0.57"])
def test_each_yosys_gives_the_same_figures(cubesim, totals):
    env = mock_tools({
        "memories": report({"$not": 1}, {"$add": 1}, totals),
        "gates": report({"$_DFFE_PP_": 100, "$_AND_": 7, "$scopeinfo": 2},
                        {"$_SDFF_PP0_": 173, "$_MUX_": 10}, totals),
        "cells": report({"DFF": 100, "INV": 3}, {"DFF": 173, "NAND": 30}, totals)})
    cubesim.run("synth", "region", *write_library(), env=env)
    assert json.loads(Path("out/stats.json").read_text())["synth"]["region"] == {
        "pipelines": 4, "gates": 47, "registers": 792, "memory_bits": 0,
        "area": 792 * AREAS["DFF"] + 3 * AREAS["INV"] + 120 * AREAS["NAND"], "max_mhz": 250}


@pytest.mark.parametrize("cells, message", [
    (None, "wrote no report"), ("=== region ===\n 446 17119 cells", "not valid JSON"),
    ('{"modules": {}}', "no cells in region"),
    ('{"modules": {"region": {"num_memory_bits": 0, "num_cells_by_type": {}}}}', "no cells in"),
    (report({"$_DLATCH_P_": 1}, {"INV": 1}, {}), "needs the cell $_DLATCH_P_")])
def test_a_report_that_gives_no_true_area_is_refused(cubesim, cells, message):
    good = report({"$_AND_": 1}, {"$_AND_": 1}, {})
    env = mock_tools({"memories": good, "gates": good} | ({"cells": cells} if cells else {}))
    assert message in cubesim.run("synth", "region", *write_library(), env=env, status=1).stderr
    assert not Path("out/stats.json").exists()


def test_a_missing_tool_is_named_with_its_package(cubesim, tmp_path):
    assert "apt-get install yosys" in cubesim.refusal("synth", env={"PATH": str(tmp_path)})
    (tmp_path / "yosys").symlink_to("/usr/bin/yosys")
    assert "apt-get install opensta" in cubesim.refusal("synth", *write_library(),
                                                        env={"PATH": str(tmp_path)})


def test_an_interrupt_leaves_no_scratch_folder(cubesim, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with subprocess.Popen(cubesim.command("synth", "cube3"),
                          env=os.environ | {"TMPDIR": str(scratch)}) as process:
        while not list(scratch.rglob("*.sv")):
            assert process.poll() is None
            time.sleep(0.01)
        time.sleep(0.3)
        process.terminate()
    assert not list(scratch.iterdir())
