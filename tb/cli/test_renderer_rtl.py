"""The Verilog of Cube-4's renderer, from the command line, and its exported testbench."""
import subprocess
from pathlib import Path

import numpy as np
import pytest

from exporting import export, make, plant
from own_rtl import change_output, copy_rtl
from waves import Waveform

VIEW = ["view.azimuth=115", "view.elevation=25", "cut.planes=1,2,3,4", "image.size=64"]
SMALL = ["builtin:phantom:7", "--arch", "cube4", "pipelines=3", *VIEW]


def test_vg500_runs_in_lockstep_with_the_models_picture_and_statistics(cubesim):
    how = ["builtin:phantom:33", "--preset", "vg500", "sections.width=20", *VIEW]
    rtl, model, functional = [cubesim.render(*how, "--engine", engine)
                              for engine in ["rtl", "systemc", "functional"]]
    assert rtl.image.mean() > 5
    assert np.array_equal(rtl.image, model.image) and np.array_equal(rtl.image, functional.image)
    assert {**rtl.stats, "host": 0, "engine": 0} == {**model.stats, "host": 0, "engine": 0}
    checked = cubesim.render(*how, "--check", "stall.probability=0.2")
    assert checked.stats["checked_signals"] > 150 and np.array_equal(checked.image, model.image)


def test_the_waveform_equals_the_models_and_has_the_registers(cubesim):
    how = ["builtin:phantom:10", "--preset", "vg500", "stall.probability=0.2", *VIEW]
    cubesim.render(*how, "--trace", "model.vcd")
    cubesim.render(*how, "--engine", "rtl", "--trace", "rtl.vcd")
    model, rtl = Waveform("model.vcd"), Waveform("rtl.vcd")
    shared = model.changes.keys() & rtl.changes.keys()
    assert len(shared) > 200
    assert [name for name in shared if model.changes[name] != rtl.changes[name]] == []
    assert {value for _, value in rtl.changes["rtl_renderer.u_windows.count_q"]} == {0, 1, 2}


def test_a_check_sees_a_fault_in_the_compositing_buffer(cubesim):
    folder = copy_rtl()
    plant(folder / "renderer/ray_bank.sv", ".back_i  (sample_q)", ".back_i  (sample_q >> 1)")
    run = cubesim.run("render", *SMALL, "--rtl", "compositor", "--rtl-dir", folder, "--check",
                      status=1)
    assert "check failed" in run.stderr and "unit compositor, red of ray" in run.stderr


@pytest.mark.parametrize("unit, module, port, expression, message", [
    ("sequencer", "box_sequencer", "z_o", "exact + 16'd1", "no partial beam of the volume"),
    ("compositor", "compositor", "done_o", "exact || in_valid_i", "has taken 1 of the job's")])
def test_an_unchecked_fault_that_leaves_the_job_is_an_error(cubesim, unit, module, port,
                                                            expression, message):
    folder = copy_rtl()
    change_output(folder / f"renderer/{module}.sv", port, expression)
    assert message in cubesim.run("render", *SMALL, "--rtl", unit, "--rtl-dir", folder,
                                  status=1).stderr


def test_a_volume_too_long_for_the_verilog_is_refused(cubesim):
    Path("v_2049x1x1.raw").write_bytes(bytes(range(3)) * 683)
    assert "takes up to 2048" in cubesim.refusal("render", "v_2049x1x1.raw", "--arch", "cube4",
                                                 "--engine", "rtl")


# An exported design has the smallest buffers that its scene fits in.
@pytest.mark.parametrize("settings", [
    "memory.layout=mini-blocks sections.width=3",
    "pipelines=1 channel.depth=1 render.projection=xray"])
def test_the_exported_testbench_passes(cubesim, settings):
    folder = export(cubesim, *SMALL, *settings.split())
    run = make(folder, "icarus", "STALL=20")
    assert run.returncode == 0 and "PASS" in run.stdout, run.stdout
    assert "rays_o" in (folder / "icarus.vcd").read_text()
    assert len(set((folder / "data/expected.hex").read_text().splitlines())) > 20


@pytest.mark.parametrize("path, sound, faulty, message", [
    ("cut_lane.sv", "value - loss", "value", "and the model has"),
    ("slice_buffer.sv", "samples_left && !voxels_left", "1'b0", "hangs")])
def test_the_exported_testbench_fails_on_a_fault(cubesim, path, sound, faulty, message):
    folder = export(cubesim, *SMALL, "render.projection=xray")
    plant(folder / "rtl/renderer" / path, sound, faulty)
    run = make(folder, "icarus", "DEPTH=0")
    assert run.returncode != 0 and message in run.stdout and "PASS" not in run.stdout


def test_the_design_as_yosys_reads_it_passes_too(cubesim):
    folder = export(cubesim, *SMALL, "memory.layout=mini-blocks", "pipelines=2")
    listed = (folder / "files.f").read_text().split()
    design = [name for name in listed if name.startswith("rtl/")]
    script = (f"read_verilog -sv {' '.join(design)}; "
              "chparam -set Lanes 2 -set Side 8 -set Columns 7 renderer; "
              "hierarchy -check -top renderer; rename -top renderer; proc; opt -fast; "
              "check -assert; select -assert-none t:$dlatch; write_verilog -noattr read.v")
    read = subprocess.run(["yosys", "-q", "-p", script], cwd=folder, capture_output=True, text=True)
    assert (read.returncode, read.stdout + read.stderr) == (0, "")
    kept = [name for name in listed if name not in design or name.endswith("_pkg.sv")]
    (folder / "files.f").write_text("\n".join([*kept, "read.v"]) + "\n")
    run = make(folder, "icarus", "DEPTH=0")
    assert run.returncode == 0 and "PASS" in run.stdout, run.stdout
