"""TIFF stacks, folders of slices, .vti and .npy, mostly as other libraries write them."""
import os
import resource
import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image

from volume_checks import Scan
from volume_files import TYPES, sample, saved, vti, write

VOXELS = sample("int16")
BYTES = sample()
# Indexed [time, z, channel, y, x].
HYPER = np.random.default_rng(2).integers(0, 200, (3, 5, 2, 6, 7)).astype("uint16")


def tiff(voxels, **options):
    return saved(tifffile.imwrite, voxels, **{"photometric": "minisblack", **options})


def png(pixels, mode=None, **options):
    image = Image.fromarray(pixels)
    return saved((image.convert(mode) if mode else image).save, "PNG", **options)


def folder(name, files):
    os.mkdir(name)
    for file, content in files.items():
        write(f"{name}/{file}", content)
    return name


@pytest.mark.parametrize("seed, dtype", enumerate([*TYPES, "float16", "bool"]))
def test_tiff_of_any_type_and_layout(cubesim, seed, dtype):
    random = np.random.default_rng(seed)
    voxels = random.integers(0, 2 if dtype == "bool" else 120, random.integers(5, 40, 3))
    layout = {"tile": (16, 32)} if seed % 2 else {"rowsperstrip": 3}
    write("v.tif", tiff(voxels.astype(dtype), byteorder=random.choice(["<", ">"]), **layout,
                        bigtiff=seed % 3 == 0, compression="zlib" if seed % 4 < 2 else None))
    Scan(cubesim, "v.tif").holds(voxels).warns("no spacing")


def test_tiff_in_lzw_and_with_a_thumbnail(cubesim):
    first, *rest = map(Image.fromarray, BYTES)
    first.save("a.tif", save_all=True, append_images=rest, compression="tiff_lzw", dpi=(600, 300))
    Scan(cubesim, "a.tif").holds(BYTES).lies([1, 2, 1]).warns("600 x 300", "no spacing")
    with tifffile.TiffWriter("b.tif") as writer:
        for page in BYTES:
            writer.write(page, metadata=None)
            writer.write(page[::2, ::2], metadata=None, subfiletype=1)
    Scan(cubesim, "b.tif").holds(BYTES)


@pytest.mark.parametrize("one_page", [False, True])
def test_imagej_hyperstack(cubesim, one_page):
    write("v.tif", tiff(HYPER, imagej=True, resolution=(4, 2), truncate=one_page, byteorder=">",
                        metadata={"axes": "TZCYX", "spacing": 300, "unit": "um", "zunit": "nm",
                                  "xorigin": 8, "cf": 0, "c0": -30, "c1": 1}))
    assert "2 channels" in cubesim.refusal("info", "v.tif")
    scan = Scan(cubesim, "v.tif", "volume.component=1", "time.step=2").warns()
    scan.holds(HYPER[2, :, 1].astype(int) - 30).lies([0.25, 0.5, 0.3], (-2, 0, 0))


@pytest.mark.parametrize("axes", ["TZCYX", "CTZYX", "ZCTYX"])
@pytest.mark.parametrize("ome", [True, False])
def test_ome_and_tifffile_in_any_order(cubesim, axes, ome):
    sizes = {"PhysicalSizeX": 0.5, "PhysicalSizeY": 0.25, "PhysicalSizeZ": 2000.0,
             "PhysicalSizeZUnit": "nm"}
    write("v.tif", tiff(np.einsum("TZCYX->" + axes, HYPER), ome=ome,
                        metadata={"axes": axes, **sizes}))
    scan = Scan(cubesim, "v.tif", "volume.component=1", "time.step=1").holds(HYPER[1, :, 1])
    scan.lies([0.5, 0.25, 2] if ome else [1, 1, 1])


def test_ome_planes_are_where_its_description_puts_them(cubesim):
    planes = "".join(f'<TiffData IFD="{4 - z}" FirstZ="{z}"/>' for z in range(5))
    write("v.tif", tiff(BYTES[::-1], metadata=None, description=(
        '<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06"><Image>'
        f'<Pixels DimensionOrder="XYZCT" SizeZ="5">{planes}</Pixels></Image></OME>')))
    Scan(cubesim, "v.tif").holds(BYTES)


@pytest.mark.parametrize("planar", [False, True])
def test_tiff_in_colour(cubesim, planar):
    def stack(*channels):
        return write("v.tif", tiff(np.stack(channels, 1 if planar else 3), photometric="rgb",
                                   planarconfig="separate" if planar else "contig"))

    Scan(cubesim, stack(BYTES, BYTES, BYTES)).holds(BYTES)
    assert "in colour" in cubesim.refusal("info", stack(BYTES, BYTES, BYTES + 1))
    Scan(cubesim, "v.tif", "volume.component=2").holds(BYTES + 1)


@pytest.mark.parametrize("extension, encode", [
    ("png", png), ("PNG", lambda pixels: png(pixels.astype("uint16"))),
    ("png", lambda pixels: png(pixels, "RGB")), ("png", lambda pixels: png(pixels, "P")),
    ("tif", tiff)], ids=["grey", "16 bits", "rgb", "palette", "tiff"])
def test_a_folder_of_pictures_in_natural_order(cubesim, extension, encode):
    files = {f"z{z + 8}.{extension}": encode(pixels) for z, pixels in enumerate(BYTES)}
    folder("f", {**files, "notes.txt": "a scan", f"._z8.{extension}": "hidden"})
    Scan(cubesim, "f").holds(BYTES).warns("no spacing")
    assert cubesim.info(*sorted(f"f/{name}" for name in files)) == cubesim.info("f")
    assert "slices of one folder" in cubesim.refusal("info", *[f"f/{name}" for name in files][1:])


def test_a_folder_says_what_is_odd_in_it(cubesim):
    files = {f"z{z}.png": png(pixels, "LA") for z, pixels in zip([1, 2, 3, 5, 6], BYTES)}
    folder("f", {**files, "preview.png": png(BYTES[0, :2])})
    Scan(cubesim, "f", "volume.spacing=1,1,1").holds(BYTES).warns(
        "alpha", "preview.png", "from z3.png to z5.png")
    write("f/z4.png", png(BYTES[0, :2]))
    assert "f: z4.png: it is 7 x 2" in cubesim.refusal("info", "f")


def test_a_folder_of_raw_slices(cubesim):
    folder("f", {f"head.{z + 8}": part.astype(">i2").tobytes() for z, part in enumerate(VOXELS)})
    how = ["raw.type=int16", "raw.endian=big", "raw.spacing=1,1,2"]
    for size in ["raw.size=7,6,5", "raw.size=7,6,1"]:
        Scan(cubesim, "f", size, *how).holds(VOXELS).lies([1, 1, 2]).warns()
    assert cubesim.render("f", size, *how, "image.size=8").stderr == ""
    assert "give raw.size" in cubesim.refusal("info", "f")
    assert "5 files" in cubesim.refusal("info", "f", "raw.size=7,6,4", *how)
    Scan(cubesim, Path("f").rename("f_7x6x5_int16_be")).holds(VOXELS)


@pytest.mark.parametrize("form, compressor", [
    ("ascii", None), ("binary", None), ("raw", None), ("base64", None), ("binary", "ZLib"),
    ("raw", "LZ4"), ("base64", "LZMA"), ("raw", "ZLib")])
def test_vti_in_every_encoding(cubesim, form, compressor):
    for dtype, order, header in [("int16", ">", "UInt32"), ("float64", "<", "UInt64")]:
        voxels = sample(dtype, order)
        arrays = {"wind": np.stack([voxels, -voxels // 2], -1).astype(voxels.dtype), "d": voxels}
        write("v.vti", vti(arrays, form, compressor, header, marks='Scalars="d"'))
        Scan(cubesim, "v.vti").holds(voxels).warns()
    Scan(cubesim, "v.vti", "volume.component=1").holds(-voxels // 2)


def test_vti_geometry_and_choice_of_array(cubesim):
    grid = 'Spacing="2 3 4" Origin="10 20 30" Direction="0 -1 0 1 0 0 0 0 1"'
    text = vti({"a": BYTES, "b": BYTES + 1}, "binary", grid=grid, data="CellData", first=1)
    for content in [text, text.decode().replace("\n", "\r\n").encode("utf-16")]:
        scan = Scan(cubesim, write("v.vti", content)).holds(BYTES).warns("'a' is taken")
        scan.lies([[0, 2, 0], [-3, 0, 0], [0, 0, 4]], (5.5, 23, 36))
    Scan(cubesim, "v.vti", "volume.component=b").holds(BYTES + 1).warns()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", ["?", ">i2", "<f2", ">f8", "<u8"])
def test_npy(cubesim, dtype, order):
    steps = np.asarray(HYPER[:, :, 0] * (HYPER[:, :, 1] % 2), dtype, order)
    Scan(cubesim, write("v.npy", saved(np.save, steps)), "time.step=1").holds(steps[1])


def test_npy_of_every_half_float_and_of_components(cubesim):
    halves = np.arange(1 << 16).astype("uint16").view("float16").reshape(64, 32, 32)
    for part in [halves[:1], halves[:32], halves[32:]]:
        info = cubesim.info(write("v.npy", saved(np.save, part)))
        finite = part[np.isfinite(part)].astype(float)
        assert [info[key] for key in ["min", "max", "mean"]] == pytest.approx(
            [finite.min(), finite.max(), finite.mean()], rel=1e-12)
    for array in [np.stack([BYTES, BYTES + 1], -1), BYTES + 1j * (BYTES + 1)]:
        write("v.npy", saved(np.lib.format.write_array, array, (2, 0)))
        Scan(cubesim, "v.npy", "volume.component=1").holds(BYTES + 1)


def resized_tiff(side):
    content = bytearray(tiff(BYTES[0]))
    for tag in [b"\x00\x01\x04\x00", b"\x01\x01\x04\x00"]:
        struct.pack_into("<I", content, content.index(tag) + 8, side)
    return bytes(content)


NPY = saved(np.save, VOXELS)
VTI = vti({"a": VOXELS}, "raw", "ZLib")
BAD_FILES = {
    "short.npy": (NPY[:-1], "truncated"),
    "long.npy": (NPY + b"a", "oversized"),
    "huge.npy": (NPY.replace(b"(5, 6, 7), }    ", b"(5, 6, 70000), }"), "too large"),
    "line.npy": (saved(np.save, np.arange(3)), "1 dimensions"),
    "objects.npy": (saved(np.save, np.array([[None]])), "dtype is '|O'"),
    "records.npy": (saved(np.save, np.zeros((2, 2), "i2,f4")), "records"),
    "v.npz": (saved(np.savez, VOXELS), "unzip"),
    "short.vti": (VTI[:-99], "truncated"),
    "endless.vti": (vti({"a": VOXELS})[:-99], "truncated"),
    "damaged.vti": (VTI.replace(b"x\x9c", b"x\x9d"), "block 1"),
    "type.vti": (VTI.replace(b'"Int16"', b'"Int8"'), "extent and type need 210"),
    "promise.vti": (VTI.replace(b"0 6 0 5 0 4", b"0 1999 0 1999 0 1999"), "has 420 bytes"),
    "comma.vti": (VTI.replace(b"1 1 1", b"1 1 1,5"), "not a comma"),
    "deep.vti": (b"<a>" * 999, "nests deeper"),
    "mesh.vtp": (VTI.replace(b"ImageData", b"PolyData"), "a surface"),
    "noise.tif": (b"II*\0" + bytes(range(99)), "not a usable TIFF"),
    "short.tif": (tiff(BYTES, compression="zlib", metadata=None)[:-20], "not a usable TIFF"),
    "cut.tif": (tiff(BYTES, metadata=None)[:-200], "not a usable TIFF"),
    "huge.tif": (resized_tiff(20000), "too large"),
    "promise.tif": (resized_tiff(16000), "truncated"),
    "count.tif": (tiff(BYTES, metadata=None, description="ImageJ=1\nslices=4"), "has 5 pages"),
    "short.png": (png(BYTES[0])[:-20], "truncated"),
    "noise.png": (NPY, "not a usable PNG"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_file(cubesim, name):
    content, cause = BAD_FILES[name]
    message = cubesim.refusal("render", write(name, content), preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_AS, (2 << 30, 2 << 30)))
    assert message.startswith(f"cubesim: {name}: ") and message.count("\n") == 1
    assert cause in message.removeprefix(f"cubesim: {name}")
