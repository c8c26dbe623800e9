"""The synth command, against what can be counted in the Verilog by hand."""
import os
import re
import subprocess
import time
from pathlib import Path

import pytest

LIBRARY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")


def test_a_unit_has_its_registers_and_grows_with_its_lanes(cubesim):
    one, three = [cubesim.results("synth", "trilin", f"pipelines={lanes}") for lanes in (1, 3)]
    assert "estimates before layout" in one.stdout and "meets 100 MHz" in one.stdout
    one, three = one.stats["synth"]["trilin"], three.stats["synth"]["trilin"]
    # A lane has seven interpolators and three stages of weights; three stages of tags are shared.
    lane, shared = 7 * 16 + 3 * 12, 3 * (1 + 3 * 16)
    assert (one["registers"], three["registers"]) == (shared + lane, shared + 3 * lane)
    assert three["area"] / one["area"] == pytest.approx(3, rel=0.05)
    assert one["memory_bits"] == 0


def test_a_machine_is_its_units_and_their_channels(cubesim):
    run = cubesim.results("synth", "voxelizer", "pipelines=1", "voxelizer.table_entries=256",
                          "voxelizer.queue_depth=2", "clock.mhz=900")
    assert "misses 900 MHz" in run.stdout
    units = run.stats["synth"]
    whole = units.pop("voxelizer")
    assert list(units) == ["scanner", "distance_unit", "region", "density_lut", "write_back"]
    assert whole["memory_bits"] == units["density_lut"]["memory_bits"] == 256 * 8
    for figure in ["area", "registers"]:
        assert 1 < whole[figure] / sum(unit[figure] for unit in units.values()) < 2.5
    assert 125 < whole["max_mhz"] <= min(unit["max_mhz"] for unit in units.values())


def test_the_users_library_is_the_one_used(cubesim):
    doubled = re.sub(r"(\barea : )([\d.]+)", lambda found: f"{found[1]}{2 * float(found[2])}",
                     LIBRARY.read_text())
    Path("my cells;.lib").write_text(doubled)
    ours, theirs = [cubesim.results("synth", "scanner", *how).stats["synth"]["scanner"]
                    for how in [[], ["--liberty", "my cells;.lib"]]]
    assert theirs["area"] / ours["area"] == pytest.approx(2, rel=0.05)


def test_a_missing_tool_is_named_with_its_package(cubesim, tmp_path):
    assert "apt-get install yosys" in cubesim.refusal("synth", env={"PATH": str(tmp_path)})
    (tmp_path / "yosys").symlink_to("/usr/bin/yosys")
    assert "apt-get install opensta" in cubesim.refusal("synth", env={"PATH": str(tmp_path)})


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
