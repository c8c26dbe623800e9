"""Writes meshes from the formats' specifications, and reads what voxelize writes."""
import base64
import json
import re
import struct
from pathlib import Path

import numpy as np

CORNERS = np.array([[x, y, z] for z in (0, 3) for y in (0, 2) for x in (0, 1)], float)
QUADS = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
TRIANGLES = [[quad[0], quad[n], quad[n + 1]] for quad in QUADS for n in (1, 2)]


def rows(table, prefix=""):
    return "".join(prefix + " ".join(map(str, row)) + "\n" for row in table)


def counted(faces):
    return rows([len(face), *face] for face in faces)


def obj(vertices=CORNERS, faces=QUADS):
    return rows(vertices, "v ") + rows(([index + 1 for index in face] for face in faces), "f ")


def off(vertices=CORNERS, faces=QUADS):
    return f"OFF\n{len(vertices)} {len(faces)} 0\n" + rows(vertices) + counted(faces)


def text_stl(vertices=CORNERS, faces=TRIANGLES):
    facets = "".join("facet normal 0 0 0\n outer loop\n" + rows(vertices[face], "  vertex ")
                     + " endloop\nendfacet\n" for face in faces)
    return f"solid part\n{facets}endsolid part\n"


def binary_stl(vertices=CORNERS, faces=TRIANGLES):
    return b"solid, but binary".ljust(80) + struct.pack("<I", len(faces)) + b"".join(
        struct.pack("<12fH", 0, 0, 0, *vertices[face].ravel(), 0) for face in faces)


def ply(vertices=CORNERS, faces=QUADS, order=None):
    form = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = (f"ply\nformat {form} 1.0\ncomment a box\nelement vertex {len(vertices)}\n"
              + rows("xyz", "property double ") + f"element face {len(faces)}\n"
              + "property list uchar int vertex_indices\nend_header\n")
    if order is None:
        return header + rows(vertices) + counted(faces)
    return header.encode() + vertices.astype(order + "f8").tobytes() + b"".join(
        struct.pack(f"{order}B{len(face)}i", len(face), *face) for face in faces)


def gltf(vertices=CORNERS, faces=TRIANGLES, nodes=({"mesh": 0},)):
    data = vertices.astype("<f4").tobytes() + np.array(faces, "<u2").tobytes()
    return json.dumps({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "buffers": [{"byteLength": len(data), "uri": "data:application/octet-stream;base64,"
                     + base64.b64encode(data).decode()}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(vertices), "type": "VEC3"},
            {"bufferView": 0, "byteOffset": 12 * len(vertices), "componentType": 5123,
             "count": 3 * len(faces), "type": "SCALAR"}]})


def read_volume(path):
    """The voxels as [z, y, x], and the position of each as [z, y, x, 3]."""
    header, data = Path(path).read_bytes().split(b"\n\n", 1)
    fields = dict(line.split(": ") for line in header.decode().splitlines()[1:])
    numbers = {name: np.array(re.findall(r"[-+.e\d]+", fields[name]), float)
               for name in ["sizes", "space directions", "space origin"]}
    voxels = np.frombuffer(data, "uint8").reshape(numbers["sizes"].astype(int)[::-1])
    indices = np.moveaxis(np.indices(voxels.shape)[::-1], 0, -1)
    return voxels.astype(int), (
        numbers["space origin"] + indices @ numbers["space directions"].reshape(3, 3))
