"""Meshes in every format, good and bad."""
from pathlib import Path

import numpy as np
import pytest

from mesh_files import (CORNERS, QUADS, TRIANGLES, binary_stl, gltf, obj, off, ply, read_volume,
                        text_stl)
from volume_files import write

MODELS = Path("/usr/share/assimp/models")
WIDTH = 2 * np.sqrt(3)
EXACT_FORMATS = {
    "box.obj": obj, "box.off": off, "text.stl": text_stl, "text.ply": ply,
    "little.ply": lambda at: ply(at, order="<"), "big.PLY": lambda at: ply(at, order=">")}
SINGLE_FORMATS = {"binary.stl": binary_stl, "box.gltf": gltf}


def check_box(cubesim, name, low, high):
    info = cubesim.info(name)
    assert info["triangles"] == 12
    assert np.array(info["bounds"]) - low == pytest.approx(np.array([low, high]) - low, abs=1e-6)
    run = cubesim.results("voxelize", name, "voxelizer.size=40")
    voxels, positions = read_volume(run.folder / "volume.nrrd")
    assert max(voxels.shape) == 40
    beyond = np.maximum(low - positions, positions - high)
    distance = np.linalg.norm(beyond.clip(0), axis=-1) - beyond.max(axis=-1).clip(None, 0)
    pitch = (high - low).max() / (39 - 2 * WIDTH)
    assert np.abs(voxels - 255 * (1 - distance / pitch / WIDTH).clip(0)).max() <= 1


@pytest.mark.parametrize("name", [*EXACT_FORMATS, *SINGLE_FORMATS])
def test_a_box_in_every_format(cubesim, name):
    write(name, {**EXACT_FORMATS, **SINGLE_FORMATS}[name](CORNERS))
    check_box(cubesim, name, CORNERS[0], CORNERS[-1])


@pytest.mark.parametrize("name", EXACT_FORMATS)
def test_far_from_the_origin_beyond_single_precision(cubesim, name):
    corners = CORNERS / 7 + [1e7, -3.3e8, 0.1]
    check_box(cubesim, write(name, EXACT_FORMATS[name](corners)), corners[0], corners[-1])


def test_node_transforms_apply(cubesim):
    nodes = [{"translation": [5e6, 0, 0], "children": [1]},
             {"mesh": 0, "scale": [0.5, 0.25, 1], "rotation": [0, 0, 1, 0]}]
    check_box(cubesim, write("m.gltf", gltf(nodes=nodes)), np.array([5e6 - 0.5, -0.5, 0]),
              np.array([5e6, 0, 3]))


@pytest.mark.parametrize("name", ["box.obj", "box.off", "text.stl", "text.ply"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_text_as_windows_saves_it(cubesim, name, encoding):
    write(name, EXACT_FORMATS[name](CORNERS).replace("\n", "\r\n\r\n").encode(encoding))
    assert cubesim.info(name) == {"triangles": 12, "bounds": [[0, 0, 0], [1, 2, 3]]}


def test_as_cad_tools_write_them(cubesim):
    solids = "solid\nendsolid\n" + text_stl() + text_stl(CORNERS + 1).upper()
    assert cubesim.info(write("m.stl", solids))["triangles"] == 24
    relative = "mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl x\nf -3/9/9 -2//9 \\\n -1\n"
    assert cubesim.info(write("m.obj", relative))["triangles"] == 1
    # The first byte of its data is a line feed.
    corners = CORNERS.copy()
    corners[0, 0] = np.frombuffer(b"\n\0\0\0", "<f4")[0]
    floats = ply(corners, order="<").replace(b"double", b"float").replace(
        corners.tobytes(), corners.astype("<f4").tobytes())
    assert cubesim.info(write("m.ply", floats))["bounds"][1] == [1, 2, 3]


def test_lines_and_points_are_degenerate_triangles(cubesim):
    write("m.obj", "v 0 0 0\nv 20 0 0\nv 20 20 0\nv 0 20 0\nl 1 2 3\np 4\n")
    run = cubesim.results("voxelize", "m.obj", "voxelizer.size=25", "voxelizer.width=2")
    voxels, _ = read_volume(run.folder / "volume.nrrd")
    assert run.stats["triangles"] == 3
    assert voxels.shape == (5, 25, 25)
    assert (voxels == 255).sum() == 41 + 1
    assert voxels[2, 22, 2] == 255 and voxels[2, 12, 12] == 0


@pytest.mark.parametrize("name, triangles", [
    ("OBJ/spider.obj", 1368), ("OBJ/box_UTF16BE.obj", 12), ("STL/Spider_binary.stl", 1368),
    ("STL/Spider_ascii.stl", 1368), ("STL/triangle_with_empty_solid.stl", 1),
    ("PLY/cube_binary.ply", 12), ("PLY/Wuson.ply", 3732), ("OFF/Wuson.off", 3732),
    ("glTF2/BoxTextured-glTF/BoxTextured.gltf", 12),
    ("glTF2/BoxTextured-glTF-Binary/BoxTextured.glb", 12)])
def test_assimps_own_models(cubesim, name, triangles):
    assert cubesim.info(MODELS / name)["triangles"] == triangles


def with_corner(value):
    corners = CORNERS.copy()
    corners[5, 1] = value
    return corners


BAD_QUADS = QUADS + [[0, 1, 2, 8]]
BAD_MESHES = {
    "empty.obj": ("", "no faces"),
    "cloud.obj": (obj(faces=[]), "no faces"),
    "cloud.off": (off(faces=[]), "no faces"),
    "cloud.ply": (ply(faces=[]), "no faces"),
    "hollow.stl": (text_stl(faces=[]), "no faces"),
    "hollow-binary.stl": (binary_stl(faces=[]), "no faces"),
    "index.obj": (obj(faces=BAD_QUADS), "index 9 is out of range"),
    "zero.obj": (obj() + "f 0 1 2\n", "start at 0"),
    "negative.obj": (obj() + "f -9 1 2\n", "index -9"),
    "index.off": (off(faces=BAD_QUADS), "line 17: the vertex index 8"),
    "index.ply": (ply(faces=BAD_QUADS), "index 8"),
    "index-binary.ply": (ply(faces=BAD_QUADS, order="<"), "index 8"),
    "index.gltf": (gltf(faces=TRIANGLES + [[0, 1, 8]]), "index"),
    "nan.obj": (obj(with_corner(np.nan)), "line 6: the coordinate nan is not finite"),
    "inf.off": (off(with_corner(np.inf)), "not finite"),
    "overflow.obj": (obj() + "v 1e999 0 0\n", "not a finite number"),
    "nan.stl": (text_stl(with_corner(np.nan)), "not finite"),
    "nan-binary.stl": (binary_stl(with_corner(np.nan)), "not finite"),
    "nan.ply": (ply(with_corner(np.nan), order=">"), "not finite"),
    "inf.gltf": (gltf(with_corner(np.inf)), "not finite"),
    "comma.obj": (obj().replace(".", ","), "not a comma"),
    "short.off": (off()[:-10], "truncated"),
    "short.ply": (ply()[:-10], "truncated"),
    "short-binary.ply": (ply(order="<")[:-1], "truncated"),
    "short.stl": (text_stl()[:-15], "truncated"),
    "short-binary.stl": (binary_stl()[:-1], "truncated"),
    "short-large.stl": (binary_stl()[:80] + (70000).to_bytes(4, "little") + bytes(99), "truncated"),
    "promise.off": (off().replace("8 6 0", "8000000000 6 0"), "truncated"),
    "broken.gltf": (gltf()[:-9], "not a usable mesh"),
    "deep.gltf": (gltf()[:-1] + ', "extras": ' + "[" * 10**6 + "]" * 10**6 + "}", "too deep"),
    "many.ply": (ply().replace("face 6", "face 60000000"), "limit is 50000000"),
    "model.fbx": ("x", "unknown format"),
}


@pytest.mark.parametrize("name", BAD_MESHES)
def test_bad_mesh(cubesim, name):
    content, cause = BAD_MESHES[name]
    message = cubesim.refusal("voxelize", write(name, content))
    assert message.startswith(f"cubesim: {name}: ") and cause in message
