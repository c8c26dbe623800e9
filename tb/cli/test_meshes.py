"""Meshes in every format, good and bad."""
import gzip
import json
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest

from gltf_features import draco, instanced, meshopt, morphed, skinned
from mesh_files import (CORNERS, QUADS, TRIANGLES, Gltf, binary_stl, gltf, obj, off, ply, ply_of,
                        read_volume, text_stl)
from volume_files import write

MODELS = Path("/usr/share/assimp/models")
WIDTH = 2 * np.sqrt(3)
EXACT_FORMATS = {
    "box.obj": obj, "box.off": off, "text.stl": text_stl, "text.ply": ply,
    "little.ply": lambda at: ply(at, order="<"), "big.PLY": lambda at: ply(at, order=">")}
SINGLE_FORMATS = {"binary.stl": binary_stl, "box.gltf": gltf}
BOX = {"triangles": 12, "bounds": [[0, 0, 0], [1, 2, 3]]}
XYZ = [(axis, "float32") for axis in "xyz"]
VERTICES = ("vertex", XYZ, CORNERS.tolist())
INDICES = [("vertex_indices", "int32")]


def described(cubesim, name, content):
    """What `info` says of a file, and its warnings."""
    process = cubesim.run("info", "--json", write(name, content))
    return json.loads(process.stdout), process.stderr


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
    assert cubesim.info(name) == BOX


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


@pytest.mark.parametrize("first", range(6))
def test_a_concave_polygon_leaves_its_notch_empty(cubesim, first):
    corners = [[0, 0, 0], [20, 0, 0], [20, 10, 0], [10, 10, 0], [10, 20, 0], [0, 20, 0]]
    write("m.obj", obj(corners, [np.roll(range(6), first)]))
    run = cubesim.results("voxelize", "m.obj", "voxelizer.size=25", "voxelizer.width=2")
    voxels, _ = read_volume(run.folder / "volume.nrrd")
    assert (voxels == 255).sum() == 21 * 21 - 10 * 10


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
    ("OBJ/concave_polygon.obj", 64), ("glTF/CesiumMilkTruck/CesiumMilkTruck.gltf", 3624),
    ("glTF/BoxTextured-glTF-Binary/BoxTextured.glb", 12),
    ("glTF2/draco/2CylinderEngine.gltf", 110336),
    ("glTF2/BoxTextured-glTF/BoxTextured.gltf", 12),
    ("glTF2/BoxTextured-glTF-Binary/BoxTextured.glb", 12)])
def test_assimps_own_models(cubesim, name, triangles):
    assert cubesim.info(MODELS / name)["triangles"] == triangles


def counting(facets):
    return binary_stl()[:80] + struct.pack("<I", facets) + binary_stl()[84:]


def on_one_line(text, after):
    header, body = text.split(after)
    return header + after + body.replace("\n", " ")


BOXES = {
    "newline.stl": binary_stl() + b"\r\n",
    "padded.stl": binary_stl() + bytes(340),
    "end-solid.stl": text_stl().replace("end", "end "),
    "one-line.stl": text_stl().replace("\n", " "),
    "named.stl": text_stl().replace("part", "vertex of a facet #2 in C:\\"),
    "quads.stl": text_stl(faces=QUADS),
    "modelnet.off": off().replace("OFF\n", "OFF"),
    "bare.off": off()[4:],
    "wrapped.off": off().replace("\n4 ", "\n4\n"),
    "one-line.off": on_one_line(off(), "OFF"),
    "colours.off": "C" + off(np.c_[CORNERS, CORNERS]).replace("\n4 0 2 3 1", "\n4 0 2 3 1 255 0 0"),
    "homogeneous.off": "4" + off(np.c_[2 * CORNERS, [2] * 8]),
    "continued.obj": obj().replace("f 1 ", "f 1\\\n").replace("f 5 ", "f 5 \\ \n"),
    "faces-first.obj": obj([], QUADS) + obj(CORNERS, []),
    "unused.obj": obj() + "v nan 1e31 -1.#IND\n",
    "one-line.ply": on_one_line(ply(), "end_header\n"),
    "comment.ply": ply(order="<").replace(b"a box", b"all up to end_header"),
    "unpacked.obj.gz": obj(),
    "unpadded.glb": Gltf().binary(misalignment=2),
    "quantized.glb": Gltf(kind="u2").binary(),
    "draco.glb": draco().binary(),
    "meshopt.glb": meshopt().binary(),
    "sceneless.gltf": gltf(scenes=[]),
    "deep.gltf": gltf()[:-1] + ', "extras": ' + "[" * 10**6 + "]" * 10**6 + "}",
    "latin-1.gltf": gltf(extras="caf?").encode().replace(b"?", b"\xe9"),
    **{f"{name}.gz": gzip.compress(content if isinstance(content, bytes) else content.encode())
       for name, make in {**EXACT_FORMATS, **SINGLE_FORMATS}.items()
       for content in [make(CORNERS)]},
}


@pytest.mark.parametrize("name", BOXES)
def test_a_box_as_tools_write_it(cubesim, name):
    assert described(cubesim, name, BOXES[name]) == (BOX, "")


WARNINGS = {
    "count-zero.stl": (counting(0), "counts 0 triangles, and it holds 12"),
    "count-low.stl": (counting(5), "counts 5 triangles, and it holds 12"),
    "count-unset.stl": (counting(2**32 - 1), "holds 12"),
    "footer.stl": (binary_stl() + b"made by a tool " * 4, "60 bytes after"),
    "more.off": (off() + "3 0 1 2\n", "from line 17 on"),
    "more.ply": (ply(order="<") + b"\3" + bytes(12), "last 13 bytes"),
    "patch.obj": (obj() + "cstype bspline\nsurf 0 1 0 1 1 2 3 4\nend\n", "free-form"),
    "call.obj": (obj() + "call other.obj\n", "'call'"),
    "scenes.gltf": (gltf(scenes=[{}, {"nodes": [0]}], scene=1), "2 scenes"),
    "animated.gltf": (gltf(animations=[{}]), "animations"),
    "required.gltf": (gltf(extensionsRequired=["KHR_materials_unlit", "X_bend"]), ": 'X_bend'"),
}


@pytest.mark.parametrize("name", WARNINGS)
def test_what_is_not_applied_is_named(cubesim, name):
    content, cause = WARNINGS[name]
    info, warning = described(cubesim, name, content)
    assert info == BOX and f"{name}: " in warning and cause in warning


@pytest.mark.parametrize("seed", range(12))
def test_ply_elements_and_properties_in_any_order(cubesim, seed):
    random = np.random.default_rng(seed)
    kinds = ["int8", "uint8", "int16", "uint32", "int64", "float32", "float64"]

    def shuffled(name, properties, table):
        properties = [(label, random.choice(kinds)) for label, _ in properties]
        properties += [("label", random.choice(kinds)), ("neighbours", random.choice(kinds))]
        table = [[*row, 7, [1] * random.integers(3)] for row in table]
        order = random.permutation(len(properties))
        return name, [properties[at] for at in order], [[row[at] for at in order] for row in table]

    elements = [shuffled(*VERTICES), shuffled("face", INDICES, [[quad] for quad in QUADS]),
                shuffled("camera", XYZ, [[9, 9, 9]])]
    content = ply_of([elements[at] for at in random.permutation(3)], [None, "<", ">"][seed % 3])
    assert described(cubesim, "m.ply", content) == (BOX, "")


def test_ply_strips_and_edges(cubesim):
    strips = sum(([a, b, d, c, c, -1] for a, b, c, d in QUADS), [])
    write("strips.ply", ply_of([VERTICES, ("tristrips", INDICES, [[strips]])], "<"))
    check_box(cubesim, "strips.ply", CORNERS[0], CORNERS[-1])
    edges = ("edge", [("vertex1", "int32"), ("vertex2", "int32")], [[0, 7]])
    assert described(cubesim, "m.ply", ply_of([VERTICES, edges])) == ({**BOX, "triangles": 1}, "")


@pytest.mark.parametrize("make", [obj, off, ply])
def test_vertices_alone_are_a_point_cloud(cubesim, make):
    info, warnings = described(cubesim, f"m.{make.__name__}", make([*CORNERS, [np.nan] * 3], []))
    assert info == {**BOX, "triangles": 8}
    assert "read as points" in warnings and "not finite" in warnings


@pytest.mark.parametrize("space", ["LPS", "RAS"])
def test_the_space_that_slicer_names(cubesim, space):
    note = f"3D Slicer output. SPACE={space}"
    for name, content in {"binary.stl": note.encode().ljust(80) + binary_stl()[80:],
                          "text.stl": text_stl().replace("part", note),
                          "m.obj": f"# {note}\n{obj()}",
                          "m.ply": ply(order="<").replace(b"a box", note.encode())}.items():
        assert described(cubesim, name, content) == ({**BOX, "space": space}, "")
    assert cubesim.run("info", "m.obj").stdout.split()[-2:] == ["space", space]
    assert described(cubesim, "m.obj", f"# COLOR_SPACE={space}\n{obj()}") == (BOX, "")


@pytest.mark.parametrize("model, triangles, bounds", [
    (instanced(), 24, [[0, -4, 0], [10, 2, 6]]), (skinned(), 12, [[0, 0, 0], [1, 2, 5]]),
    (morphed(), 12, [[0, 0, 0], [1, 4, 3]]),
    (Gltf(CORNERS * [-128, 0, 17], kind="i1", normalized=True), 12,
     [[-1, 0, 0], [0, 0, 51 / 127]])])
def test_gltf_features_are_applied(cubesim, model, triangles, bounds):
    info, warnings = described(cubesim, "m.gltf", model.text())
    assert (info["triangles"], warnings) == (triangles, "")
    assert np.array(info["bounds"]) == pytest.approx(np.array(bounds))


@pytest.mark.parametrize("uri, name", [("my%20part.bin", "my part.bin"), ("5%25.bin", "5%25.bin")])
def test_a_gltf_buffer_beside_its_file(cubesim, uri, name):
    Path("folder").mkdir()
    write(f"folder/{name}", Gltf().data)
    assert described(cubesim, "folder/m.gltf", Gltf().json(uri=uri)) == (BOX, "")


@pytest.mark.parametrize("options", [[], ["-c"], ["-cc"], ["-c", "-noq"]])
def test_what_gltfpack_writes(cubesim, options):
    subprocess.run(["gltfpack", "-i", write("m.obj", obj()), "-o", "m.glb", *options], check=True)
    info = cubesim.info("m.glb")
    assert info["triangles"] == 12
    assert np.array(info["bounds"]) == pytest.approx(CORNERS[[0, -1]], abs=1e-3)


def changed(model, accessor, **fields):
    model.root["accessors"][accessor].update(fields)
    return model.text()


def with_corner(value):
    corners = CORNERS.copy()
    corners[5, 1] = value
    return corners


BAD_QUADS = QUADS + [[0, 1, 2, 8]]
BAD_MESHES = {
    "empty.obj": ("", "no faces"),
    "nothing.off": (off([], []), "no faces"),
    "nothing.ply": (ply([], []), "no faces"),
    "patch.obj": (obj(faces=[]) + "surf 0 1 0 1 1 2 3 4\n", "free-form"),
    "hollow.stl": (text_stl(faces=[]), "no faces"),
    "hollow-binary.stl": (binary_stl(faces=[]), "no faces"),
    "index.obj": (obj(faces=BAD_QUADS), "index 9 is out of range"),
    "zero.obj": (obj() + "f 0 1 2\n", "start at 0"),
    "negative.obj": (obj() + "f -9 1 2\n", "index -9"),
    "index.off": (off(faces=BAD_QUADS), "line 17: the vertex index 8"),
    "index.ply": (ply(faces=BAD_QUADS), "index 8"),
    "index-binary.ply": (ply(faces=BAD_QUADS, order="<"), "index 8"),
    "index.gltf": (gltf(faces=TRIANGLES + [[0, 1, 8]]), "index"),
    "nan.obj": (obj(with_corner(np.nan)), "vertex 6: the coordinate nan is not finite"),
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
    "broken.gltf": (gltf()[:-9], "not valid JSON"),
    "short.glb": (Gltf().binary()[:-9], "truncated"),
    "short.obj.gz": (gzip.compress(obj().encode())[:-9], "truncated"),
    "lost.gltf": (Gltf().json(uri="gone.bin"), "gone.bin: cannot read it"),
    "circle.gltf": (gltf(nodes=[{"children": [0]}, {}, {}]), "in a circle"),
    "doubling.gltf": (gltf(nodes=[{"children": [n + 1] * 2} for n in range(99)] + [{}]), "a tree"),
    "promise.gltf": (changed(Gltf(), 0, count=10**9), "its buffer view has 96"),
    "no-data.gltf": (changed(Gltf(), 1, count=10**8, bufferView=None), 'no "bufferView"'),
    "draco.glb": (draco(cut=-9).binary(), "Draco"),
    "promise.glb": (meshopt(count=10**9).binary(), "cannot hold"),
    "stride.glb": (meshopt(byteStride=3).binary(), "items of 3 bytes"),
    "promise.ply": (ply(order="<").replace(b"vertex 8", b"vertex 140000000"), "truncated"),
    "many.ply": (ply().replace("face 6", "face 60000000"), "limit is 50000000"),
    "binary.off": ("OFF BINARY\n", "binary OFF"),
    "model.vtk": ("# vtk DataFile Version 3.0\nbox\nASCII\nDATASET POLYDATA\n", "VTK polydata"),
    "model.fbx": ("x", "unknown format"),
}


@pytest.mark.parametrize("name", BAD_MESHES)
def test_bad_mesh(cubesim, name):
    content, cause = BAD_MESHES[name]
    message = cubesim.refusal("voxelize", write(name, content))
    assert message.startswith(f"cubesim: {name}: ") and cause in message
