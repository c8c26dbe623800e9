"""Exported testbenches pass on the Verilog as it is, and fail on a fault or a hang."""
import re
from pathlib import Path

import pytest
from exporting import export, make, plant
from own_rtl import copy_rtl

MESH = ["builtin:sphere-1", "voxelizer.size=7", "voxelizer.width=1.2", "pipelines=2",
        "voxelizer.table_entries=256"]


def words_of(path):
    return [int(line, 16) for line in path.read_text().splitlines() if not line.startswith("//")]


def files_in(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def cycles_of(run):
    assert run.returncode == 0, run.stdout
    return int(re.search(r"^PASS.* (\d+) cycles", run.stdout, re.M)[1])


def test_both_simulators_pass_alike_and_fail_on_wrong_output(cubesim):
    folder = export(cubesim, *MESH, "stall.probability=0.2").rename("moved")
    icarus, verilator = [make(folder, name, "OPT=-O0") for name in ["icarus", "verilator"]]
    assert cycles_of(icarus) == cycles_of(verilator) > cycles_of(make(folder, "icarus", "STALL=0"))
    for name in ["icarus", "verilator"]:
        wave = (folder / f"{name}.vcd").read_text()
        assert "u_dut" in wave and "voxel_o" in wave and wave.count("\n#") > 1000

    expected = folder / "data/expected.hex"
    expected.write_text(expected.read_text()[:-3] + "5a\n")
    for name in ["icarus", "verilator"]:
        run = make(folder, name, "OPT=-O0")
        assert run.returncode != 0 and "PASS" not in run.stdout
        assert "1 voxels differ; (6, 6, 6) is 0, and the model has 90" in run.stdout


def test_the_expected_volume_is_that_of_the_timed_model(cubesim):
    expected = words_of(export(cubesim, *MESH) / "data/expected.hex")
    volume = (cubesim.results("voxelize", *MESH).folder / "volume.nrrd").read_bytes()
    assert len(expected) == 7 ** 3 and len(set(expected)) > 3
    assert volume.endswith(bytes(expected))


@pytest.mark.parametrize("settings", [
    "pipelines=3 voxelizer.queue_depth=1 voxelizer.memory_latency=1 channel.depth=1",
    "pipelines=8 voxelizer.memory_latency=60 voxelizer.thickness=1 voxelizer.fraction_bits=16 "
    "voxelizer.table_addressing=linear"])
def test_other_machines_pass(cubesim, settings):
    folder = export(cubesim, *MESH, *settings.split())
    assert cycles_of(make(folder, "icarus", "STALL=30", "DEPTH=0")) > 256
    assert not (folder / "icarus.vcd").exists()


@pytest.mark.parametrize("path, sound, faulty, message", [
    ("cube4/distance_unit.sv", "? step_y_i", "? step_x_i", "voxels differ"),
    ("cube4/write_back.sv", "fresh > stored", "fresh > 0", "voxels differ"),
    ("cube4/write_back.sv", "ends = port_free &&", "ends = 1'b0 &&", "hangs"),
    ("cube4/scanner.sv", "in_ready_o = steps &&", "in_ready_o = 1'b0 &&", "hangs"),
    ("cube4/write_back.sv", "request_valid_q <= 1'b0;", "", "unknown"),
    ("cube4/region.sv", "endmodule", "initial #500 $finish; endmodule", "")])
def test_a_planted_fault_fails(cubesim, path, sound, faulty, message):
    folder = export(cubesim, *MESH)
    plant(folder / "rtl" / path, sound, faulty)
    run = make(folder, "icarus")
    assert run.returncode != 0 and message in run.stdout and "PASS" not in run.stdout


def test_the_users_verilog_is_exported_against_the_models_output(cubesim):
    ours = export(cubesim, *MESH)
    plant(ours / "rtl/cube4/distance_unit.sv", "? step_y_i", "? step_x_i")
    theirs = export(cubesim, *MESH, "--rtl-dir", ours / "rtl")
    assert words_of(theirs / "data/expected.hex") == words_of(ours / "data/expected.hex")
    assert "voxels differ" in make(theirs, "icarus").stdout
    (ours / "rtl/cube4/region.sv").unlink()
    assert "region.sv" in cubesim.refusal("export", *MESH, "--rtl-dir", ours / "rtl")
    assert not files_in("out")


def test_an_export_replaces_only_an_earlier_one_and_only_as_a_whole(cubesim):
    mine = copy_rtl("mine")
    (mine / "cube4/extra.sv").write_text("module extra; endmodule\n")
    plant(mine / "cube4/files.f", "scanner.sv", "extra.sv\nscanner.sv")
    cubesim.run("export", *MESH, "--rtl-dir", mine)
    Path("out/notes.txt").write_text("mine")
    before = files_in("out")
    cubesim.refusal("export", "missing.obj")
    assert files_in("out") == before
    cubesim.run("export", *MESH)
    assert set(before) - set(files_in("out")) == {Path("out/rtl/cube4/extra.sv")}

    for name in ["Makefile", "rtl/cube4/region.sv"]:
        project = Path(name.replace("/", "_"))
        (project / name).parent.mkdir(parents=True)
        (project / name).write_text("mine")
        assert "no export wrote this" in cubesim.refusal("export", *MESH, "-o", project)
        assert files_in(project) == {project / name: b"mine"}


@pytest.mark.parametrize("words, message", [
    ([*MESH, "voxelizer.fill=true"], "voxelizer.fill"),
    ([*MESH, "motion.degrees=10"], "motion.degrees"),
    ([*MESH, "latency.region=5"], "latency.region"),
    (["builtin:sphere:8", "--arch", "raycast"], "raycast has no Verilog")])
def test_what_the_verilog_cannot_do_is_refused(cubesim, words, message):
    assert message in cubesim.refusal("export", *words)
    assert not files_in("out")


def test_a_parameter_with_no_effect_and_a_long_run_get_warnings(cubesim):
    assert cubesim.results("export", *MESH).stderr == ""
    assert "memory.timing" in cubesim.results("export", *MESH, "memory.timing=pc133").stderr
    assert "use Verilator" in cubesim.results("export", *MESH, "voxelizer.size=80").stderr
