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
COMPONENT_TYPES = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
TYPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4", 16: "MAT4"}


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


def ply_of(elements, order=None):
    """Each element is a name, its properties as (name, NumPy type), and rows. A list is a list."""
    form = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header, body = f"ply\nformat {form} 1.0\n", b""
    for element, properties, table in elements:
        header += f"element {element} {len(table)}\n"
        for (name, kind), value in zip(properties, table[0]):
            header += f"property {'list uint16 ' * isinstance(value, list)}{kind} {name}\n"
        for row in table:
            for (_, kind), value in zip(properties, row):
                parts = [(np.size(value), "uint16")] * isinstance(value, list) + [(value, kind)]
                for numbers in (np.array(part, np.dtype(dtype).newbyteorder(order or "="), ndmin=1)
                                for part, dtype in parts):
                    body += numbers.tobytes() if order else rows([numbers])[:-1].encode() + b" "
            body += b"" if order else b"\n"
    return f"{header}end_header\n".encode() + body


class Gltf:
    """One node with one primitive, to be added to."""

    def __init__(self, vertices=CORNERS, faces=TRIANGLES, kind="f4", **fields):
        self.data = b""
        self.node = {"mesh": 0}
        self.primitive = {}
        self.mesh = {"primitives": [self.primitive]}
        self.root = {"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [self.node],
                     "meshes": [self.mesh], "bufferViews": [], "accessors": []}
        self.primitive["attributes"] = {"POSITION": self.accessor(vertices, kind, **fields)}
        self.primitive["indices"] = self.accessor(np.ravel(faces), "u2")

    def view(self, data):
        self.root["bufferViews"].append(
            {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data)})
        self.data += data + bytes(-len(data) % 4)
        return len(self.root["bufferViews"]) - 1

    def accessor(self, table, kind="f4", **fields):
        table = np.array(table, "<" + kind).reshape(len(table), -1)
        self.root["accessors"].append({
            "bufferView": self.view(table.tobytes()), "componentType": COMPONENT_TYPES[kind],
            "count": len(table), "type": TYPES[table.shape[1]], **fields})
        return len(self.root["accessors"]) - 1

    def json(self, **buffer):
        buffers = [{"byteLength": len(self.data), **buffer}]
        return json.dumps({**self.root, "buffers": buffers}, separators=",:")

    def text(self):
        return self.json(uri="data:application/octet-stream;base64,"
                         + base64.b64encode(self.data).decode())

    def binary(self, misalignment=0):
        text = self.json().encode()
        text += b" " * ((misalignment - len(text)) % 4)
        chunks = (struct.pack("<I4s", len(text), b"JSON") + text
                  + struct.pack("<I4s", len(self.data), b"BIN") + self.data)
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def gltf(vertices=CORNERS, faces=TRIANGLES, **root):
    model = Gltf(vertices, faces)
    model.root.update(root)
    return model.text()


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
