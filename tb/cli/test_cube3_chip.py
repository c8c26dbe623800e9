"""Cube-3 as a whole chip: its set-up, faults in its templates, and its exported testbench."""
import re
import shutil
from pathlib import Path

import pytest

from exporting import export, make, plant

PERSPECTIVE = ["builtin:phantom:6", "pipelines=2", "image.size=16", "view.azimuth=40",
               "view.elevation=15", "view.fov=50"]

# Each is in something that only the chip has: the file, the sound text, and the faulty.
FAULTS = {
    "the Y template does not fan out": ("y_template.sv", "step_q + row_spread_i", "step_q"),
    "the bus keeps every voxel": ("shear_template.sv", "perspective_i ? stored_keep", "1'b0 ? '0"),
    "all rays have one ray's weights": ("read_template.sv", "perspective_i ? ray : '0", "16'd0"),
    "visible slices are another ray's": ("shade_template.sv", "(ray - RayLag)", "(ray)"),
    "the shader does not wait for a ray": ("cube3_chip.sv", "6'(starved)", "6'd0"),
    "a write during a pass is taken": ("host_port.sv", "&& !busy_i ", ""),
}


def test_the_summary_gives_the_frame_rate_with_set_up(cubesim):
    run = cubesim.render("builtin:phantom:16")
    rate, cycles = re.search(r"with set-up +(\S+) frames a second \(([\d,]+) ", run.stdout).groups()
    assert int(cycles.replace(",", "")) == run.stats["setup"]["cycles"] > 6144
    assert float(rate) == pytest.approx(1e8 / (run.stats["cycles"] + run.stats["setup"]["cycles"]),
                                        rel=1e-4)


def test_the_check_sees_a_fault_in_a_template(cubesim):
    shutil.copytree(cubesim.root / "rtl", "mine")
    name, sound, faulty = FAULTS["all rays have one ray's weights"]
    plant(Path("mine/cube3") / name, sound, faulty)
    message = cubesim.run("render", *PERSPECTIVE, "--check", "--rtl-dir", "mine", status=1).stderr
    assert re.search(r"check failed in cycle \d+, unit trilin, signal sample_o_\d", message)


def test_the_shader_with_one_gradient_level_keeps_in_lockstep(cubesim):
    run = cubesim.render(*PERSPECTIVE, "chip.gradient_levels=1", "--rtl", "abc_shader", "--check")
    assert run.stats["checked_signals"] > 0 and run.image.max() > 0


def test_the_testbench_passes_when_everything_stalls(cubesim):
    folder = export(cubesim, *PERSPECTIVE, "transfer.function=translucent", "memory.mapping=linear")
    done = make(folder, "icarus", "STALL=30")
    assert done.returncode == 0 and "PASS" in done.stdout, done.stdout
    assert "axi_awvalid_i" in (folder / "icarus.vcd").read_text()[:100_000]


def test_the_testbench_fails_on_each_fault(cubesim):
    # An x-ray needs none of the shader's tables, which take longest to load.
    folder = export(cubesim, *PERSPECTIVE, "render.projection=xray")
    assert "PASS" in make(folder, "icarus", "STALL=30", "DEPTH=0").stdout
    for fault, (name, sound, faulty) in FAULTS.items():
        path = folder / "rtl/cube3" / name
        original = path.read_text()
        plant(path, sound, faulty)
        done = make(folder, "icarus", "STALL=30", "DEPTH=0")
        assert done.returncode != 0 and "FAIL" in done.stdout, fault
        path.write_text(original)
