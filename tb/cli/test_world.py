"""The world's frame: turned, mirrored and sheared grids, and meshes in a patient's space.

Each volume samples one body, given in left-posterior-superior millimetres.
"""
from itertools import permutations
from pathlib import Path
from random import Random

import numpy as np
import pytest

APPEARANCE = ["image.size=64", "iso.value=128", "transfer.function=[[0,1,1,1,1]]"]
BALLS = [((0, 0, 0), 7), ((8, 0, 0), 3), ((0, -8, 2), 2), ((0, 0, 8), 4)]  # Ear, nose and hat.
SIGNS = {"LPS": [1, 1, 1], "RAS": [-1, -1, 1], "LAS": [1, -1, 1]}


def write_body(name, axes=np.eye(3), space="LPS", balls=BALLS, side=31):
    """`axes` has a row for each index, in LPS."""
    indices = np.stack(np.mgrid[:side, :side, :side][::-1], axis=-1) - (side - 1) / 2
    at = indices @ axes
    depth = np.max([radius - np.linalg.norm(at - middle, axis=-1) for middle, radius in balls], 0)
    vectors = ["({},{},{})".format(*map(float, row * SIGNS[space]))
               for row in [*axes, at[0, 0, 0]]]
    Path(name).write_bytes(
        (f"NRRD0004\ntype: uint8\ndimension: 3\nsizes: {side} {side} {side}\nspace: {space}\n"
         f"space directions: {' '.join(vectors[:3])}\nspace origin: {vectors[3]}\n"
         "encoding: raw\n\n").encode() + np.clip(128 + 80 * depth, 0, 255).astype("u1").tobytes())
    return name


def apart(one, other):
    lit = (one.image + other.image).any(axis=-1)
    return np.abs(one.image - other.image)[lit].mean()


@pytest.mark.parametrize("arch", ["cube3", "cube4", "raycast", "slices-2d", "slices-3d",
                                  "sweep-planes", "marching-cubes"])
def test_any_order_and_sense_of_the_axes_gives_the_one_picture(cubesim, arch):
    how = [*APPEARANCE, "--arch", arch, "view.from=front", "view.azimuth=25", "view.elevation=15"]
    how += {"slices-3d": ["clip.shape=sphere", "clip.keep=outside", "clip.size=0.3,0.3,0.3"],
            "cube3": ["render.offset=0"]}.get(arch, [])
    plain = cubesim.render(write_body("plain.nrrd"), *how)
    random = Random(1)
    for order, space in zip(permutations(range(3)), [*SIGNS, *SIGNS]):
        axes = np.eye(3)[list(order)] * [random.choice([-1, 1]) for _ in range(3)]
        run = cubesim.render(write_body("other.nrrd", axes, space), *how)
        assert apart(run, plain) < 3 and "other.nrrd" not in run.stderr


@pytest.mark.parametrize("side, ear, nose, hat", [
    ("front", (1, 0), (0, 0), (0, -1)), ("back", (-1, 0), (0, 0), (0, -1)),
    ("left", (0, 0), (-1, 0), (0, -1)), ("right", (0, 0), (1, 0), (0, -1)),
    ("top", (-1, 0), (0, -1), (0, 0)), ("bottom", (1, 0), (0, -1), (0, 0))])
def test_where_the_left_ear_the_nose_and_the_hat_are_seen(cubesim, side, ear, nose, hat):
    for middle, expected in [((9, 0, 0), ear), ((0, -9, 0), nose), ((0, 0, 9), hat)]:
        image = cubesim.render(write_body("v.nrrd", space="RAS", balls=[(middle, 3)]), *APPEARANCE,
                               f"view.from={side}").image
        rows, columns = np.nonzero(image.any(axis=-1))
        assert tuple(np.round((np.mean([columns, rows], axis=1) - 31.5) / 11)) == expected


def test_a_left_handed_grid_is_a_mirror_image_in_the_files_frame(cubesim):
    write_body("right.nrrd"), write_body("left.nrrd", np.diag([-1, 1, 1]))
    how = [*APPEARANCE, "light.azimuth=0", "--arch", "raycast"]
    right, left = cubesim.render("right.nrrd", *how), cubesim.render("left.nrrd", *how)
    assert right.stderr == "" and "left-handed" in left.stderr and "view.frame" in left.stderr
    assert np.abs(left.image[:, ::-1] - right.image).max() <= 1 and apart(left, right) > 10
    assert apart(cubesim.render("left.nrrd", *how, "view.frame=world"), right) < 0.1
    assert "left-handed" not in cubesim.render(write_body("las.nrrd", space="LAS"), *how).stderr


def test_a_sheared_ball_is_round_in_the_worlds_frame(cubesim):
    write_body("tilt.nrrd", np.array([[1, 0, 0], [0, 1, 0], [0.2, 0.5, 1]]), balls=[((0, 0, 0), 9)])

    def roundness(*words):
        run = cubesim.render("tilt.nrrd", *APPEARANCE, "image.size=200", "view.azimuth=90", *words)
        least, most = np.linalg.eigvalsh(np.cov(np.nonzero(run.image.any(axis=-1))))
        return (least / most) ** 0.5, run

    ratio, run = roundness()
    assert ratio < 0.7 and "sheared by 28.3 degrees" in run.stderr and "distorted" in run.stderr
    ratio, run = roundness("view.frame=world", "--arch", "raycast")
    assert ratio > 0.99 and "resampled to 37 x 46 x 31" in run.stderr
    pitch = np.linalg.norm([37, 46, 31]) / 200
    assert (run.image.any(axis=-1).sum() / np.pi) ** 0.5 * pitch == pytest.approx(9, abs=0.15)
    timed = [cubesim.render("tilt.nrrd", "view.frame=world", "--engine", engine).stats["cycles"]
             for engine in ["timing", "systemc"]]
    assert timed[0] == timed[1]


def test_the_worst_view_is_as_slow_in_any_frame(cubesim):
    turned, _ = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))
    write_body("v.nrrd", turned * [[1], [1.5], [2]], side=12)
    how = ["v.nrrd", "--engine", "timing", "pipelines=4", "--worst-view"]
    plain, world = cubesim.render(*how).stats, cubesim.render(*how, "view.from=left").stats
    assert world["cycles"] == plain["cycles"] and world["views"] != plain["views"]


def test_a_file_without_a_patients_space_says_what_is_assumed(cubesim):
    assert "names no patient's space" in cubesim.render("builtin:sphere:8",
                                                        "view.from=front").stderr


@pytest.mark.parametrize("scan", SIGNS)
@pytest.mark.parametrize("header, stated, space", [
    ("SPACE=LPS", "auto", "LPS"), ("SPACE=RAS", "auto", "RAS"), ("", "ras", "RAS"),
    ("SPACE=RAS", "lps", "LPS"), ("", "auto", None), ("SPACE=LPS", "scan", None)])
def test_a_mesh_lands_where_its_space_says(cubesim, scan, header, stated, space):
    write_body("scan.nrrd", space=scan, balls=[((0, 0, 0), -9)])
    corners = (np.array([6, -4, 3]) + np.eye(3) - 1 / 3) * SIGNS[space or scan]
    Path("m.stl").write_bytes(header.encode().ljust(80) + np.uint32(1).tobytes() + bytes(12)
                              + corners.astype("<f4").tobytes() + bytes(2))
    run = cubesim.results("voxelize", "m.stl", "--into", "scan.nrrd", f"mesh.space={stated}",
                          "image.size=8")
    voxels = np.frombuffer((run.folder / "volume.nrrd").read_bytes()[-31 ** 3:], "u1")
    assert np.unravel_index(voxels.argmax(), [31] * 3) == (15 + 3, 15 - 4, 15 + 6)
    assert run.stderr == ""
