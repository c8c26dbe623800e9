"""The OpenGL paths and `compare`, as a user runs them."""
import csv
import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from mesh_files import CORNERS, QUADS, obj
from volume_files import write_nrrd

ALL = ["raycast", "cube3", "cube4", "slices-2d", "slices-3d", "sweep-planes", "marching-cubes"]
SCENE = ["builtin:phantom:40", "image.size=64", "view.azimuth=30", "view.elevation=20"]


def rows_of(run):
    return {row["arch"]: row for row in csv.DictReader((run.folder / "results.csv").open())}


def test_compare_gives_each_architectures_own_picture_and_figures(cubesim):
    run = cubesim.results("compare", *SCENE)
    rows = rows_of(run)
    assert list(rows) == ALL
    sheet = np.asarray(Image.open(run.folder / "comparison.png")).astype(int)
    for column, (name, row) in enumerate(rows.items()):
        alone = cubesim.render(SCENE[0], "--config", run.folder / name / "config.toml")
        assert alone.stats["arch"] == name
        assert np.array_equal(sheet[:64, 64 * column:][:, :64], alone.image)
        apart = abs(alone.image - sheet[:64, :64])
        assert np.array_equal(sheet[64:, 64 * column:][:, :64], np.minimum(4 * apart, 255))
        assert float(row["comparison.error.mean_of_image"]) == pytest.approx(apart.mean())
        line = next(line for line in run.stdout.splitlines() if line.startswith(name))
        if name != "raycast":
            kind = "simulated" if name.startswith("cube") else "estimate"
            assert row["comparison.time_is"] == kind and line.endswith(kind)
    assert float(rows["cube4"]["comparison.accesses_per_voxel"]) == 1
    assert int(rows["cube3"]["memory.conflicts"]) == 0 < int(rows["slices-3d"]["memory.conflicts"])
    slices = rows["slices-3d"]
    assert float(slices["comparison.unlit_error.mean"]) < float(slices["comparison.error.mean"]) / 4


def test_compare_leaves_out_what_cannot_draw_the_scene_unless_it_is_named(cubesim):
    cubesim.run("compare", *SCENE, "--arch", "cube4")
    run = cubesim.run("compare", *SCENE, "view.fov=30", "render.projection=max")
    assert "left out: view.fov: --arch cube4" in run.stderr
    assert not Path("out/cube4/image.png").exists() and Path("out/cube3/image.png").exists()
    before = Path("out/results.csv").read_text()
    assert "no perspective" in cubesim.refusal("compare", *SCENE, "view.fov=30", "--arch", "cube4")
    assert "did you mean 'cube3'" in cubesim.refusal("compare", *SCENE, "--arch", "cube4,cub3")
    assert "named twice" in cubesim.refusal("compare", *SCENE, "--arch", "cube4,cube4")
    assert "missing.nrrd" in cubesim.refusal("compare", "missing.nrrd")
    assert Path("out/results.csv").read_text() == before
    assert "no errors to give" in cubesim.run("compare", *SCENE, "clip.shape=box").stderr


def test_compare_removes_only_what_an_earlier_one_wrote(cubesim):
    cubesim.run("render", *SCENE, "-o", "out/cube3")
    cubesim.run("compare", *SCENE, "--arch", "cube4")
    cubesim.run("compare", *SCENE, "--arch", "slices-3d")
    assert sorted(path.parent.name for path in Path("out").glob("*/image.png")) == [
        "cube3", "raycast", "slices-3d"]


def test_an_estimate_says_so_and_follows_the_device(cubesim):
    Path("card.toml").write_text("[device]\ntexels_per_second = 1000\n")
    run = cubesim.render(*SCENE, "--arch", "slices-3d", "--config", "card.toml")
    assert "not simulated" in run.stdout and "frames_per_second" not in run.stats
    assert run.stats["estimate"]["seconds_per_frame"] == pytest.approx(
        run.stats["gl"]["texel_fetches"] / 1000, rel=1e-4)


def test_the_cards_differ_only_where_vertices_are_the_limit(cubesim):
    def gain(voxels):
        scan = write_nrrd("v.nrrd", voxels)
        slow, fast = (cubesim.render(scan, "--preset", card, "iso.value=100", "image.size=16").stats
                      for card in ["6600gt", "6800gt"])
        return fast["estimate"]["frames_per_second"] / slow["estimate"]["frames_per_second"]

    voxels = np.zeros((32, 32, 32), "uint8")
    voxels[5, 5, 5] = 255
    assert gain(voxels) == 1
    voxels[::4] = 255
    assert 1.9 < gain(voxels) < 2


@pytest.mark.parametrize("name", ["s.ply", "S.OBJ"])
def test_the_surface_is_exported_in_the_scans_space(cubesim, name):
    voxels = np.zeros((2, 8, 8, 8), "uint8")
    voxels[0, 2:4, 2:5, 2:6] = voxels[1, 3:5, 2:5, 2:6] = 100
    how = ["--arch", "marching-cubes", "iso.value=50", "--export", name]
    scan = write_nrrd("v.nrrd", voxels[0], "raw", "space dimension: 3",
                      "space directions: (-2,0,0) (0,1,0) (0,0,1)", "space origin: (100,0,0)")
    run = cubesim.render(scan, *how)
    assert cubesim.info(name) == {"triangles": run.stats["triangles"],
                                  "bounds": [[89, 1.5, 1.5], [97, 4.5, 3.5]]}
    cubesim.results("voxelize", name, "voxelizer.size=16", "voxelizer.fill=true")
    cubesim.render(write_nrrd("series.nrrd", voxels), *how)
    assert cubesim.info(name.replace(".", "-0001."))["bounds"][0] == [1.5, 1.5, 2.5]


@pytest.mark.parametrize("path", ["slices-2d", "slices-3d", "sweep-planes"])
def test_a_hollow_mesh_clips_however_it_is_wound(cubesim, path):
    unit = CORNERS / CORNERS.max(axis=0)
    Path("shell.obj").write_text(obj(np.vstack([unit * 20 + 5.5, unit * 8 + 11.5]),
                                     [*QUADS, *(np.array(QUADS) + 8)]))
    scan = write_nrrd("v.nrrd", np.full((32, 32, 32), 9, "uint8"))
    run = cubesim.render(scan, "--arch", path, "--clip", "shell.obj", "image.size=32",
                         f"view.zoom={3 ** 0.5}", "light.enabled=false",
                         "transfer.function=[[0,1,1,1,0.05]]")
    depths = np.log(1 - run.image[16, [2, 8, 16], 0] / 255) / np.log(0.95)
    assert depths == pytest.approx([0, 20, 12], abs=0.2)


@pytest.mark.parametrize("words, message", [
    (f"cut.planes={json.dumps([[1, 0, 0, 3]] * 7, separators=',:')}", "OpenGL has 6"),
    ("render.projection=xray", "--arch slices-3d has no such projection"),
    ("transfer.gradient=edges", "no gradients to classify by"),
    ("clip.filter=sobel", "no plane to filter"),
    ("cut.yon=0 clip.filter=kernel clip.kernel=[[1,2],[3,4]]", "needs an odd number"),
    ("cut.yon=0 clip.filter=kernel clip.kernel=[[1],[1,2,3],[1]]", "differ in length"),
    ("--clip builtin:rotor", "--clip: the mesh is not closed"),
    ("--clip builtin:sphere-2 clip.shape=box", "there is one solid"),
    ("device.texture_megabytes=0.001", "a brick needs"),
    ("arch=sweep-planes sweep_planes.mix=true", "set iso.value"),
    ("--export s.ply", "these do: marching-cubes"),
    ("arch=marching-cubes --export s.stl", "must end in .ply or .obj"),
    ("arch=marching-cubes clip.shape=box", "no clipping by a solid"),
    ("--trace w.vcd", "has no cycles"),
])
def test_refusals(cubesim, words, message):
    assert message in cubesim.refusal("render", "builtin:sphere:16", "arch=slices-3d",
                                      *words.split())
