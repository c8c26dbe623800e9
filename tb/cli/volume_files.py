"""Writes volumes from the formats' specifications. Arrays are indexed [z, y, x]."""
import bz2
import gzip
import struct
from pathlib import Path

import numpy as np

TYPES = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "uint64", "int64",
         "float32", "float64"]
NIFTI_CODES = dict(zip(TYPES, [2, 256, 512, 4, 768, 8, 1280, 1024, 16, 64]))
ENCODERS = {
    "raw": lambda voxels: voxels.tobytes(),
    "gzip": lambda voxels: gzip.compress(voxels.tobytes()),
    "bzip2": lambda voxels: bz2.compress(voxels.tobytes()),
    "hex": lambda voxels: voxels.tobytes().hex().encode() + b"\n",
    "ascii": lambda voxels: " ".join(map(str, voxels.ravel())).encode() + b"\n",
}


def sample(dtype="uint8", order="<"):
    """7 x 6 x 5 voxels of 0 to 100, less 40 where the type has a sign."""
    voxels = np.random.default_rng(1).integers(0, 101, (5, 6, 7))
    voxels.flat[:2] = 0, 100
    return (voxels - (0 if dtype[0] == "u" else 40)).astype(np.dtype(dtype).newbyteorder(order))


def nrrd_header(voxels, encoding="raw", *fields):
    name = {"float32": "float", "float64": "double"}.get(voxels.dtype.name, voxels.dtype.name)
    lines = ["NRRD0004", f"type: {name}", f"dimension: {voxels.ndim}",
             "sizes: " + " ".join(map(str, voxels.shape[::-1])), f"encoding: {encoding}",
             "endian: " + ("big" if voxels.dtype.byteorder == ">" else "little"), *fields]
    return "\n".join(lines) + "\n"


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def write_nrrd(name, voxels, encoding="raw", *fields):
    header = nrrd_header(voxels, encoding, *fields)
    return write(name, header.encode() + b"\n" + ENCODERS[encoding](voxels))


def nifti(voxels, spacing=(1, 1, 1), scale=(0, 0), magic=b"n+1", sizes=None):
    order = ">" if voxels.dtype.byteorder == ">" else "<"
    sizes = sizes or voxels.shape[::-1]
    header = bytearray(352)
    struct.pack_into(order + "i", header, 0, 348)
    struct.pack_into(order + "8h", header, 40, len(sizes), *sizes, *[1] * (7 - len(sizes)))
    struct.pack_into(order + "2h", header, 70, NIFTI_CODES[voxels.dtype.name], 8 * voxels.itemsize)
    struct.pack_into(order + "4f", header, 76, 1, *spacing)
    struct.pack_into(order + "3f", header, 108, 352 if magic == b"n+1" else 0, *scale)
    header[344:347] = magic
    return bytes(header) + (voxels.tobytes() if magic == b"n+1" else b"")
