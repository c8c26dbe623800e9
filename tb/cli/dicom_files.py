"""Writes CT slices from the DICOM standard, in explicit little-endian."""
import struct
from pathlib import Path

CT_IMAGE = "1.2.840.10008.5.1.4.1.1.2"


def element(group, number, kind, value):
    if kind == "US":
        value = struct.pack("<H", value)
    elif not isinstance(value, bytes):
        value = str(value).encode()
    value += (b"\0" if kind == "UI" else b" ") * (len(value) % 2)
    length = struct.pack("<2xI" if kind == "OW" else "<H", len(value))
    return struct.pack("<2H", group, number) + kind.encode() + length + value


def image(pixels, position, number, slope=1, intercept=0, series="1.2.3", spacing="2\\0.5",
          axes="1\\0\\0\\0\\1\\0"):
    meta = (element(2, 2, "UI", CT_IMAGE) + element(2, 3, "UI", f"{series}.{number}")
            + element(2, 0x10, "UI", "1.2.840.10008.1.2.1"))
    meta = element(2, 0, "UL", struct.pack("<I", len(meta))) + meta
    return bytes(128) + b"DICM" + meta + b"".join(
        element(*fields) for fields in [
            (8, 0x16, "UI", CT_IMAGE), (8, 0x18, "UI", f"{series}.{number}"), (8, 0x60, "CS", "CT"),
            (0x20, 0xE, "UI", series), (0x20, 0x13, "IS", number),
            (0x20, 0x32, "DS", "\\".join(map(str, position))), (0x20, 0x37, "DS", axes),
            (0x28, 2, "US", 1), (0x28, 4, "CS", "MONOCHROME2"), (0x28, 0x10, "US", pixels.shape[0]),
            (0x28, 0x11, "US", pixels.shape[1]), (0x28, 0x30, "DS", spacing),
            (0x28, 0x100, "US", 16), (0x28, 0x101, "US", 16), (0x28, 0x102, "US", 15),
            (0x28, 0x103, "US", 1), (0x28, 0x1052, "DS", intercept), (0x28, 0x1053, "DS", slope),
            (0x7FE0, 0x10, "OW", pixels.astype("<i2").tobytes())])


def write_series(folder, voxels, name="IM", step=(0, 0, 3), **fields):
    """Five slices, whose names and instance numbers are both out of order."""
    Path(folder).mkdir(exist_ok=True)
    for z, number in enumerate([3, 1, 5, 2, 4]):
        position = [(z - 2) * each for each in step]
        Path(folder, f"{name}{number}").write_bytes(image(voxels[z], position, number, **fields))
    return folder
