"""The voxelize command's outputs, as its users rely on them."""
import collections
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from mesh_files import CORNERS, QUADS, obj, read_volume
from volume_files import nifti, write, write_nrrd
from waves import Waveform, ask_gtkwave

SMALL = ["voxelize", "builtin:sphere-2", "voxelizer.size=20"]


def test_all_engines_write_the_same_file_which_renders(cubesim):
    runs = [cubesim.results(*SMALL, *how) for how in [
        [], ["--engine", "rtl"], ["--rtl", "region,write_back", "--check"], ["--check"],
        ["--engine", "functional"]]]
    assert len({(run.folder / "volume.nrrd").read_bytes() for run in runs}) == 1
    assert len({run.stats["cycles"] for run in runs[:4]}) == 1
    assert (runs[0].stats["arch"], runs[0].stats["triangles"]) == ("cube4", 32)
    assert "model and RTL agree" in runs[2].stdout
    assert np.asarray(Image.open(runs[0].folder / "preview.png")).mean() > 10
    assert cubesim.render(runs[0].folder / "volume.nrrd").image.mean() > 10
    again = cubesim.results(*SMALL[:2], "--config", runs[0].folder / "config.toml")
    assert {**again.stats, "host": 0} == {**runs[0].stats, "host": 0}


def test_each_level_is_the_mesh_at_that_size(cubesim):
    series = cubesim.results(*SMALL, "voxelizer.size=64", "voxelizer.levels=3")
    for size in [32, 16]:
        alone = cubesim.results(*SMALL, f"voxelizer.size={size}")
        assert (series.folder / f"volume-{size}.nrrd").read_bytes() == (
            alone.folder / "volume.nrrd").read_bytes()
        assert (series.folder / f"preview-{size}.png").exists()


def test_an_earlier_runs_levels_go_unless_they_are_read(cubesim):
    cubesim.run("voxelize", "builtin:sphere-1", "voxelizer.size=64", "voxelizer.levels=3")
    Path("out/volume-8.nrrd").write_text("not ours")
    cubesim.run("voxelize", "builtin:sphere-2", "--into", "out/volume-32.nrrd")
    assert sorted(path.name for path in Path("out").glob("*-*")) == [
        "volume-32.nrrd", "volume-8.nrrd"]


def test_pitch_is_the_spacing_of_each_level_and_repeats(cubesim):
    how = ["voxelize", write("box.obj", obj()), "--engine", "functional"]
    run = cubesim.results(*how, "voxelizer.pitch=0.1", "voxelizer.levels=3", "voxelizer.width=2",
                          "voxelizer.fill=true", "voxelizer.size=2")
    for name, pitch in [("volume", 0.1), ("volume-x2", 0.2), ("volume-x4", 0.4)]:
        path = run.folder / f"{name}.nrrd"
        assert f"({pitch},0,0) (0,{pitch},0) (0,0,{pitch})".encode() in path.read_bytes()
        voxels, positions = read_volume(path)
        assert voxels.shape == tuple(np.ceil(CORNERS[-1, ::-1] / pitch) + 3)
        assert positions.mean(axis=(0, 1, 2)) == pytest.approx(CORNERS[-1] / 2)
        depth = np.minimum(positions, CORNERS[-1] - positions).min(axis=-1) / pitch
        assert np.abs(voxels - 255 * (0.5 + depth / 2).clip(0, 1))[depth > 0].max() <= 1
    again = cubesim.results(*how, "--config", run.folder / "config.toml")
    assert (again.folder / path.name).read_bytes() == path.read_bytes()
    cubesim.run(*how, "voxelizer.size=16", "-o", run.folder)
    assert list(run.folder.glob("*-x*")) == []


def test_pitch_covers_a_motion_and_sets_its_steps(cubesim):
    run = cubesim.results("voxelize", write("box.obj", obj()), "voxelizer.pitch=0.25",
                          "voxelizer.width=2", "motion.translation=5,0,0", "--engine", "functional")
    assert "steps = 20" in (run.folder / "config.toml").read_text()
    assert read_volume(run.folder / "volume.nrrd")[0].shape == (17, 13, 28)


def test_a_sweep_refuses_too_fine_a_pitch_before_it_runs(cubesim):
    how = ["--", "voxelize", write("box.obj", obj()), "--engine", "functional"]
    assert "voxelizer.pitch: 0.001 makes" in cubesim.refusal(
        "sweep", "--vary=voxelizer.pitch=0.5,0.001", *how)
    assert list(Path().glob("*/points/*")) == []
    cubesim.run("sweep", "--vary=voxelizer.pitch=0.5,0.25", *how)
    assert {read_volume(path)[0].shape[0] for path in Path().glob("*/points/*/*.nrrd")} == {14, 20}


def test_a_solid_sphere_has_its_volume(cubesim):
    run = cubesim.results("voxelize", "builtin:sphere-7", "voxelizer.size=64",
                          "voxelizer.fill=true", "--engine", "functional")
    voxels, positions = read_volume(run.folder / "volume.nrrd")
    pitch = positions[0, 0, 1, 0] - positions[0, 0, 0, 0]
    depth = (1 - np.linalg.norm(positions, axis=-1)) / pitch
    assert np.abs(voxels - 255 * (0.5 + depth / np.sqrt(12)).clip(0, 1)).max() < 1.5
    assert voxels.sum() / 255 * pitch ** 3 == pytest.approx(4 / 3 * np.pi, rel=0.005)


@pytest.mark.parametrize("fill", ["false", "true"])
def test_into_a_scan_in_its_own_coordinates(cubesim, fill):
    scan = np.random.default_rng(1).integers(10, 90, (30, 30, 30)).astype("uint8")
    write_nrrd("scan.nrrd", scan, "raw", "space: RAS", "space origin: (3,-2,-1)",
               "space directions: (-0.2,0,0) (0,0.2,0) (0,0,0.25)")
    run = cubesim.results("voxelize", write("box.obj", obj()), "--into", "scan.nrrd",
                          "voxelizer.width=2", f"voxelizer.fill={fill}")
    voxels, positions = read_volume(run.folder / "volume.nrrd")
    assert positions[0, 0, 1] == pytest.approx([2.8, -2, -1])
    beyond = np.maximum(-positions, positions - CORNERS[-1])
    outside = (np.linalg.norm(beyond.clip(0), axis=-1) + beyond.max(axis=-1).clip(None, 0)) / 0.4
    density = 0.5 - outside if fill == "true" else 1 - np.abs(outside)
    assert np.abs(voxels - np.maximum(scan, 255 * density.clip(0, 1))).max() <= 1


def test_a_mesh_outside_the_scan_is_refused_or_fitted(cubesim):
    write("scan.nii", nifti(np.zeros((20, 20, 20), "int16")))
    how = ["voxelize", write("box.obj", obj(CORNERS + 500)), "--into", "scan.nii"]
    assert "voxelizer.placement=fit" in cubesim.refusal(*how)
    voxels, _ = read_volume(cubesim.results(*how, "voxelizer.placement=fit").folder / "volume.nrrd")
    assert voxels.max() > 200 and voxels[0].max() == voxels[-1].max() == 0 < voxels[1].max()


@pytest.mark.parametrize("words, cause", [
    ("voxelizer.size=7", "voxelizer.size: 7 voxels leave no room"),
    ("voxelizer.size=5000", "voxelizer.size: 5000 is out of range"),
    ("voxelizer.pitch=0", "voxelizer.pitch: 0 is out of range"),
    ("voxelizer.pitch=0.001", "a side can have 2048 voxels; a pitch of 0.00148 fits"),
    ("voxelizer.pitch=1e-12", "voxelizer.pitch: 1e-12 makes a grid of"),
    ("voxelizer.levels=4", "voxelizer.levels"),
    ("voxelizer.fill=true", "not closed"),
    ("voxelizer.fill=true voxelizer.thickness=1", "voxelizer.thickness"),
    ("voxelizer.thickness=500", "voxelizer.thickness"),
    ("voxelizer.subdivide=0.1", "voxelizer.subdivide"),
    ("motion.degrees=5 motion.axis=0,0,0", "motion.axis"),
    ("--engine functional --check", "--check"),
    ("--engine rtl --rtl region", "--rtl"),
    ("--rtl trilin", "--rtl: 'trilin'"),
    ("--into gone.nrrd", "gone.nrrd"),
])
def test_bad_usage(cubesim, words, cause):
    write("open.obj", obj(faces=QUADS[1:]))
    assert cause in cubesim.refusal("voxelize", "open.obj", "voxelizer.size=20", *words.split())


@pytest.mark.parametrize("engine", ["systemc", "rtl"])
def test_a_deadlock_ends_the_run(cubesim, engine):
    message = cubesim.run(*SMALL, "stall.probability=1", "pipelines=1", "--engine", engine,
                          status=1).stderr
    assert "deadlock" in message and "setup (output) waits to send to" in message


@pytest.mark.parametrize("how, inside", [
    (["--engine", "rtl"], "rtl_voxelizer.u_distance_unit.gen_lane_1.gen_plane_0.distance_q"),
    (["--rtl", "distance_unit"], "rtl_distance_unit.slice_1.gen_lane_0.gen_plane_0.distance_q")])
def test_waveform_has_the_rtls_registers_and_opens_in_gtkwave(cubesim, how, inside):
    run = cubesim.results(*SMALL, "voxelizer.size=10", *how, "--trace", "w.fst")
    wave = Waveform("w.fst")
    beams = wave.transfers("distance_unit")
    assert len(beams) == run.stats["units"]["scanner"]["busy"]
    values = [wave.at("distance_unit.a_o_1", cycle) for cycle in beams]
    assert len(set(values)) > 50
    assert [wave.at(inside, cycle) for cycle in beams] == values

    layout = cubesim.root / "traces" / "cube4.gtkw"
    cubesim.results(*SMALL, "--trace", "model.vcd", "--trace-window", "0:1")
    assert layout.read_text() == Path("model.gtkw").read_text()
    rows = ask_gtkwave("w.fst", layout, beams[40] * wave.period + 1)
    groups = collections.Counter(name for name, _ in rows)
    assert all(groups[unit] == 2 for unit in run.stats["units"])
    assert dict(rows)["a_o_1[31:0]"] == str(values[40])
