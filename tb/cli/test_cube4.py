"""--arch cube4, as a user runs it."""
import json
from pathlib import Path

import numpy as np
import pytest

from mesh_files import CORNERS, QUADS, obj
from volume_files import write_nrrd
from waves import Waveform

PLANE = [1, 0, 0, 3]


def test_volumepro_draws_30_frames_a_second(cubesim):
    stats = cubesim.render("builtin:phantom:256", "--preset", "volumepro", "view.azimuth=40",
                           "view.elevation=25", "image.size=64").stats
    assert (stats["arch"], stats["pipelines"]) == ("cube4", 4)
    assert stats["frames_per_second"] == pytest.approx(30, rel=0.1)
    assert stats["frames_per_second"] == pytest.approx(125e6 / stats["cycles"])


def test_a_mesh_stands_where_the_scans_space_has_it(cubesim):
    scan = write_nrrd("v.nrrd", np.zeros((32, 32, 32), "uint8"), "raw", "space dimension: 3",
                      "space directions: (-2,0,0) (0,2,0) (0,0,2)", "space origin: (100,0,0)")
    unit = (CORNERS - CORNERS.min(axis=0)) / np.ptp(CORNERS, axis=0)
    Path("box.obj").write_text(obj(unit * 12 + (48, 10, 20), QUADS))
    how = [scan, "--mesh", "box.obj", "--arch", "cube4", "image.size=32", f"view.zoom={3 ** 0.5}"]
    run = cubesim.render(*how)
    rows, columns = np.nonzero(run.image.sum(axis=2) > 60)
    assert (columns.mean(), rows.mean()) == pytest.approx((23, 8), abs=0.3)
    assert run.stats["triangles"] == 12 and run.stats["voxels"]["written"] > 0
    again = cubesim.render(*how[:3], "--config", run.folder / "config.toml")
    assert np.array_equal(run.image, again.image)
    assert "--mesh: the mesh" in cubesim.refusal("render", *how, "mesh.offset=500,0,0")


def test_cut_planes_survive_their_configuration(cubesim):
    how = ["builtin:phantom:24", "--arch", "cube4", "image.size=32"]
    run = cubesim.render(*how, "cut.planes=[[1,0,0.2,3],[0,1,1,0,9]]", "cut.hither=-4")
    assert 0 < run.image.sum() < cubesim.render(*how).image.sum()
    assert np.array_equal(
        run.image, cubesim.render(how[0], "--config", run.folder / "config.toml").image)


def test_the_waveform_has_the_volumes_voxels_and_the_layout_in_traces(cubesim):
    voxels = np.random.default_rng(2).integers(0, 65536, (5, 6, 8)).astype("uint16")
    voxels.flat[:2] = 0, 65535
    cubesim.render(write_nrrd("v.nrrd", voxels), "--arch", "cube4", "render.projection=max",
                   "--trace", "w.vcd")
    wave = Waveform("w.vcd")
    assert [wave.at(f"interpolator.sample_o_{lane}", cycle)
            for cycle in wave.transfers("interpolator") for lane in range(4)] == list(voxels.flat)
    assert (cubesim.root / "traces" / "cube4-renderer.gtkw").read_text() == Path(
        "w.gtkw").read_text()


@pytest.mark.parametrize("words, message", [
    (f"cut.planes={json.dumps([PLANE] * 8, separators=',:')}", "8 planes are too many"),
    (f"cut.planes={json.dumps([PLANE] * 7, separators=',:')} cut.yon=3", "one for cut.hither"),
    ("cut.planes=0,0,0,1", "cut.planes: number 1: A, B, C = 0, 0, 0 is no direction"),
    ("cut.planes=1,0,0", "it has 3 numbers"),
    ("cut.planes=1,0,0,0,-2", "a thickness of -2"),
    ("cut.hither=3 cut.yon=3", "cut.hither: 3 is not before cut.yon"),
    ("view.fov=30", "view.fov: --arch cube4 has no perspective"),
    ("--engine rtl --mesh builtin:rotor", "--mesh: the Verilog of Cube-4's renderer draws a scan"),
    ("--rtl fetch", "with memory.layout=raster there is no fetch unit"),
    ("--rtl abc_shader", "did you mean 'shader'"),
    ("--check latency.shader=20", "latency.shader"),
    ("--engine rtl channel.cut_distance.depth=3", "channel.cut_distance.depth"),
    ("--mesh builtin:rotor render.projection=max", "only with composite"),
    ("--mesh missing.obj", "missing.obj"),
    ("arch=cube3 --mesh builtin:rotor", "these do: cube4, raycast"),
    ("arch=cube3 cut.yon=1", "--arch cube3 has no cut planes"),
])
def test_refusals(cubesim, words, message):
    assert message in cubesim.refusal("render", "builtin:sphere:8", "arch=cube4", *words.split())
