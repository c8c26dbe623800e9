"""Writes volumes from the formats' specifications. Arrays are indexed [z, y, x]."""
import base64
import bz2
import gzip
import io
import lzma
import struct
import zlib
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


def nifti(voxels, spacing=(1, 1, 1), scale=(0, 0), magic=b"n+1", sizes=None, sform=None):
    order = ">" if voxels.dtype.byteorder == ">" else "<"
    sizes = sizes or voxels.shape[::-1]
    header = bytearray(352)
    struct.pack_into(order + "i", header, 0, 348)
    struct.pack_into(order + "8h", header, 40, len(sizes), *sizes, *[1] * (7 - len(sizes)))
    struct.pack_into(order + "2h", header, 70, NIFTI_CODES[voxels.dtype.name], 8 * voxels.itemsize)
    struct.pack_into(order + "4f", header, 76, 1, *spacing)
    struct.pack_into(order + "3f", header, 108, 352 if magic == b"n+1" else 0, *scale)
    if sform is not None:
        struct.pack_into(order + "h", header, 254, 2)
        struct.pack_into(order + "12f", header, 280, *np.ravel(sform))
    header[344:347] = magic
    return bytes(header) + (voxels.tobytes() if magic == b"n+1" else b"")


def numbers(voxels):
    return " ".join(map(str, voxels))


def meta_header(voxels, data, *fields):
    kind = dict(zip(TYPES, "UCHAR CHAR USHORT SHORT UINT INT ULONG_LONG LONG_LONG FLOAT DOUBLE"
                    .split()))[voxels.dtype.name]
    return "\n".join([
        "ObjectType = Image", f"NDims = {voxels.ndim}", f"DimSize = {numbers(voxels.shape[::-1])}",
        f"ElementByteOrderMSB = {voxels.dtype.byteorder == '>'}", f"ElementType = MET_{kind}",
        *fields, f"ElementDataFile = {data}", ""])


def metaimage(voxels, form="raw", *fields):
    header = meta_header(voxels, "LOCAL", f"CompressedData = {form == 'zlib'}",
                         f"BinaryData = {form != 'text'}", *fields)
    return header.encode() + (zlib.compress(voxels.tobytes()) if form == "zlib"
                              else ENCODERS["ascii" if form == "text" else "raw"](voxels))


def vtk(voxels, binary=True, spacing="1 1 1"):
    kind = dict(zip(TYPES, "unsigned_char char unsigned_short short unsigned_int int unsigned_long "
                    "long float double".split()))[voxels.dtype.name]
    header = "\n".join([
        "# vtk DataFile Version 3.0", "A title", "BINARY" if binary else "ASCII",
        "DATASET STRUCTURED_POINTS", f"DIMENSIONS {numbers(voxels.shape[::-1])}", "ORIGIN 0 0 0",
        f"SPACING {spacing}", f"POINT_DATA {voxels.size}", f"SCALARS values {kind} 1",
        "LOOKUP_TABLE default", ""])
    return header.encode() + (voxels.astype(voxels.dtype.newbyteorder(">")).tobytes() if binary
                              else ENCODERS["ascii"](voxels))


def dat_header(voxels, data, spacing="1 1 1"):
    kind = dict(zip(TYPES, "UCHAR CHAR USHORT SHORT UINT INT UINT64 INT64 FLOAT DOUBLE".split()))
    return (f"ObjectFileName: {data}\nResolution: {numbers(voxels.shape[::-1])}\n"
            f"SliceThickness: {spacing}\nFormat: {kind[voxels.dtype.name]}\nObjectModel: I\n"
            f"ByteOrder: {'big' if voxels.dtype.byteorder == '>' else 'little'}-endian\n")


def lz4_literals(data):
    """A block with no matches in it."""
    more = len(data) - 15
    length = [len(data) << 4] if more < 0 else [0xF0, *[255] * (more // 255), more % 255]
    return bytes(length) + data


VTI_COMPRESSORS = {"ZLib": zlib.compress, "LZ4": lz4_literals, "LZMA": lzma.compress}


def vti_array(values, form, compressor, count_type):
    if form == "ascii":
        return ENCODERS["ascii"](values)
    data = values.tobytes()
    counts = [len(data)]
    if compressor:
        blocks = [VTI_COMPRESSORS[compressor](data[at:at + 70]) for at in range(0, len(data), 70)]
        counts, data = [len(blocks), 70, len(data) % 70, *map(len, blocks)], b"".join(blocks)
    encode = bytes if form == "raw" else base64.b64encode
    return encode(np.array(counts, count_type).tobytes()) + encode(data)


def vti(arrays, form="ascii", compressor=None, header="UInt32", grid='Spacing="1 1 1"',
        data="PointData", marks="", first=0):
    """`form` is ascii or binary, or for appended data raw or base64."""
    voxels = next(iter(arrays.values()))
    order = ">" if voxels.dtype.byteorder == ">" else "<"
    extent = " ".join(f"{first} {first + side - (data == 'PointData')}"
                      for side in voxels.shape[2::-1])
    elements, appended = "", b""
    for name, values in arrays.items():
        content = vti_array(values, form, compressor, np.dtype(header.lower()).newbyteorder(order))
        kind = values.dtype.name.capitalize().replace("Ui", "UI")
        elements += (f'<DataArray type="{kind}" Name="{name}" '
                     f'NumberOfComponents="{values[0, 0, 0].size}" ')
        if form in ["ascii", "binary"]:
            elements += f'format="{form}">\n  {content.decode()}\n<InformationKey/></DataArray>\n'
        else:
            elements += f'format="appended" offset="{len(appended)}"/>\n'
            appended += content
    packing = f'compressor="vtk{compressor}DataCompressor"' if compressor else ""
    text = (f'<?xml version="1.0"?>\n<VTKFile type="ImageData" header_type="{header}" {packing} '
            f'byte_order="{"Big" if order == ">" else "Little"}Endian">\n'
            f'<ImageData WholeExtent="{extent}" {grid}><Piece Extent="{extent}">\n'
            f'<{data} {marks}>{elements}</{data}></Piece></ImageData>\n').encode()
    if appended:
        text += f'<AppendedData encoding="{form}">\n _'.encode() + appended + b"\n</AppendedData>"
    return text + b"</VTKFile>\n"


def saved(save, *arguments, **options):
    """The bytes that a library's `save` writes to a file, which it takes first."""
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()
