"""--rtl-dir: the user's Verilog in place of ours."""
import csv
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from own_rtl import add_to_body, change_output, copy_rtl, edit
from waves import Waveform

SCENE = ["builtin:phantom:12", "pipelines=4", "view.azimuth=30", "image.size=40"]
MINE = ["--rtl-dir", "mine", "--rtl", "trilin"]


@pytest.fixture
def trilin(cubesim):
    return copy_rtl() / "cube3/trilin.sv"


def coarsen(trilin):
    change_output(trilin, "sample_o", "exact & 16'hf000")


def test_an_unchanged_copy_shares_our_modules_and_moves_nothing(cubesim, trilin):
    ours = cubesim.render(*SCENE, "--rtl", "trilin")
    mine = cubesim.render(*SCENE, *MINE)
    assert mine.stderr == "" and "same as cubesim's own" in mine.stdout
    assert mine.stats["rtl_difference"] == {"compared": 1600, "changed": 0, "max": 0, "mean": 0}
    assert np.array_equal(mine.image, ours.image) and "rtl_dir" not in ours.stats


def test_a_check_names_the_first_difference(cubesim, trilin):
    coarsen(trilin)
    message = cubesim.run("render", *SCENE, *MINE, "--check", status=1).stderr
    cycle, lane, model, rtl = map(int, re.search(
        r"cycle (\d+), unit trilin, signal sample_o_(\d): the model has (\d+) "
        r"and the RTL has (\d+)", message).groups())
    assert rtl == model & 0xf000 != model and not Path("out/stats.json").exists()

    cubesim.render(*SCENE, "--trace", "model.vcd")
    wave = Waveform("model.vcd")
    assert wave.at(f"trilin.sample_o_{lane}", cycle) == model
    assert cycle == next(each for each in wave.transfers("trilin")
                         if any(wave.at(f"trilin.sample_o_{n}", each) & 0xfff for n in range(4)))


def test_an_unchecked_run_says_how_far_the_picture_moved(cubesim, trilin):
    coarsen(trilin)
    mine, model = cubesim.render(*SCENE, *MINE), cubesim.render(*SCENE)
    apart = np.abs(mine.image - model.image)
    assert mine.stats["rtl_difference"] == pytest.approx({
        "compared": 1600, "changed": apart.any(axis=2).sum(), "max": apart.max(),
        "mean": apart[(mine.image > 0) | (model.image > 0)].mean()})
    assert apart.max() > 0 and mine.stats["cycles"] == model.stats["cycles"]
    assert mine.stats["rtl_changed_files"] == "cube3/trilin.sv"
    assert f"by at most {apart.max()} of 255" in mine.stdout
    assert np.array_equal(Image.open(mine.folder / "difference.png"), np.minimum(16 * apart, 255))

    cubesim.run("render", *SCENE, "-o", mine.folder)
    assert not (mine.folder / "difference.png").exists()


def test_an_unchecked_run_says_how_far_the_volume_moved(cubesim):
    change_output(copy_rtl() / "cube4/density_lut.sv", "density_o", "exact | 8'(exact != 0)")
    how = ["voxelize", "builtin:sphere-1", "voxelizer.size=16"]
    mine = cubesim.results(*how, "--rtl-dir", "mine", "--rtl", "density_lut")
    model = cubesim.results(*how, "--rtl", "density_lut")
    voxels = np.frombuffer((model.folder / "volume.nrrd").read_bytes()[-16**3:], np.uint8)
    even = np.count_nonzero((voxels > 0) & (voxels % 2 == 0))
    assert even > 0 and mine.stats["rtl_difference"] == pytest.approx({
        "compared": 16**3, "changed": even, "max": 1, "mean": even / np.count_nonzero(voxels)})


def test_the_option_alone_runs_the_top(cubesim):
    copy_rtl()
    run = cubesim.results("voxelize", "builtin:sphere-1", "voxelizer.size=16", "--rtl-dir", "mine")
    assert run.stats["engine"] == "rtl" and run.stats["rtl_difference"]["changed"] == 0


def test_a_sweep_runs_again_after_an_edit_and_only_then(cubesim, trilin, no_plots):
    def changed_pixels():
        said = cubesim.run("sweep", "--vary=view.elevation=0,20", "--", "render", *SCENE, *MINE)
        with open("out/results.csv") as table:
            rows = [int(row["rtl_difference.changed"]) for row in csv.DictReader(table)]
        return re.search(r"(\d) run", said.stdout)[1], [count > 0 for count in rows]

    assert changed_pixels() == ("2", [False, False])
    coarsen(trilin)
    assert changed_pixels() == ("2", [True, True])
    assert changed_pixels() == ("0", [True, True])


def test_an_edit_to_an_included_file_is_seen(cubesim, trilin):
    change_output(trilin, "sample_o", "exact & `MASK")
    trilin.write_text('`include "mask.svh"\n' + trilin.read_text())
    Path("mine/common/mask.svh").write_text("`define MASK 16'hffff\n")
    cubesim.render(*SCENE, *MINE, "--check")
    Path("mine/common/mask.svh").write_text("`define MASK 16'hfff\n  oops\n")
    assert "mine/common/mask.svh:2" in cubesim.refusal("render", *SCENE, *MINE)


@pytest.mark.parametrize("lines, cause", [
    ("  assign = 1;", "syntax error"),
    ("  multiplier u_unlisted ();", "must be listed in files.f"),
    ("  wire ring_q = out_valid_o && !ring_q;", "a combinational loop")])
def test_what_verilator_finds_has_the_users_file_and_line(cubesim, trilin, lines, cause):
    line = add_to_body(trilin, lines)
    message = cubesim.refusal("render", *SCENE, *MINE)
    assert cause in message and f"mine/cube3/trilin.sv:{line}" in message


# One build serves all of these: a file in the working folder chooses the fault.
FAULTS = """\
  always @(posedge clk_i) if (struck && fault == 1) $finish;
  always @(posedge clk_i) assert (rst_ni && !(struck && fault == 2));  // Off during reset.
  always @(posedge clk_i) while (struck && fault == 3) turns_q++;
  /* verilator lint_off UNOPTFLAT */ wire ring_q = struck && fault == 4 && !ring_q;
  initial begin file = $fopen("fault", "r"); fault = $fgetc(file) - 48; end"""


@pytest.mark.parametrize("fault, cause", [
    (1, "stopped at mine/cube3/trilin.sv:{0}: $finish"),
    (2, "stopped at mine/cube3/trilin.sv:{1}: an assertion failed"),
    (3, "does not finish a cycle"), (4, "never settles"), (5, "scanline 300")])
def test_a_fault_during_the_run_ends_it_with_the_cause(cubesim, trilin, fault, cause):
    add_to_body(trilin, "  int file, fault, turns_q; wire struck = rst_ni && out_valid_o;")
    change_output(trilin, "scanline_o", "exact + (fault == 5 ? 16'd30000 : 16'd0)")
    line = add_to_body(trilin, FAULTS)
    Path("fault").write_text(str(fault))
    assert cause.format(line, line + 1) in cubesim.run("render", *SCENE, *MINE, status=1).stderr
    assert not list(Path("out").iterdir())


def test_ports_that_are_not_ours_are_all_named(cubesim, trilin):
    edit(trilin, r"\bweight_y_i\b", "wy_i")
    edit(trilin, r"logic +in_ready_o", "logic [1:0] in_ready_o")
    message = cubesim.refusal("render", *SCENE, *MINE)
    for difference in ["the input weight_y_i is missing", "in_ready_o has 2 bits, and must have 1",
                       "nothing would drive the new input wy_i"]:
        assert difference in message


def test_a_resized_port_inside_a_top_is_refused(cubesim):
    edit(copy_rtl() / "cube4/region.sv", r"logic +in_valid_i", "logic [1:0] in_valid_i")
    message = cubesim.refusal("voxelize", "builtin:sphere-1", "pipelines=1", "--rtl-dir", "mine")
    assert "a port of the wrong width" in message and "in_valid_i" in message


@pytest.mark.parametrize("damage, cause", [
    (lambda: shutil.rmtree("mine"), "'mine' is not a folder"),
    (lambda: [path.unlink() for path in Path("mine").glob("*/files.f")], "not laid out like rtl/"),
    (Path("mine/cube3/lerp.sv").unlink, "mine/cube3/lerp.sv: cannot read it"),
    (lambda: Path("mine/cube3/files.f").write_text("+define+X"), "'+define+X' is an option"),
    (lambda: Path("mine/cube3/files.f").write_text("../../x.sv"), "is outside mine/"),
    (lambda: Path("mine/cube3/files.f").write_text("// None.\n"), "lists no files")])
def test_a_folder_that_cannot_serve_is_refused(cubesim, trilin, damage, cause):
    damage()
    assert cause in cubesim.refusal("render", *SCENE, *MINE)


def test_an_engine_without_verilog_is_refused(cubesim, trilin):
    assert "--rtl-dir: the functional engine" in cubesim.refusal(
        "render", *SCENE, "--rtl-dir", "mine", "--engine", "functional")
