"""What a header says of geometry, values and components is applied, or is named."""
import gzip
import struct

import numpy as np
import pytest

from volume_checks import Scan
from volume_files import dat_header, metaimage, nifti, numbers, sample, vtk, write, write_nrrd

VOXELS = sample("int16")
COLOURS = np.stack([VOXELS, VOXELS + 1, 50 - VOXELS], -1)
SHEARED = [[0, 2, 0], [-3, 0, 0], [0, 1, 4]]


def test_nifti_takes_its_spacing_from_the_sform(cubesim):
    sform = np.transpose([*SHEARED, (7, 8, 9)])
    for pixdim, causes in [((0, 0, 0), []), ((2, 3, 17**0.5), []), ((1, 1, 1), ["pixdim"])]:
        name = write("v.nii", nifti(VOXELS, pixdim, sform=sform))
        scan = Scan(cubesim, name).lies(SHEARED, (7, 8, 9)).warns(*causes)
        assert scan.space == "right-anterior-superior"
        assert cubesim.info(name)["spacing"] == pytest.approx([2, 3, 17**0.5])
    write("v.nii", nifti(VOXELS, (1, 2, 3), sform=np.zeros(12)))
    Scan(cubesim, "v.nii").lies([1, 2, 3]).warns("sform does not span")


@pytest.mark.parametrize("fields, axes, origin, causes", [
    (["spacings: 500 500 1", 'units: "nm" "nm" "µm"'], [500, 500, 1000], (0, 0, 0), []),
    (["spacings: 1 1 2", 'units: "mm" "mm" "feet"'], [1, 1, 2], (0, 0, 0), ["'feet'"]),
    (["spacings: 1 2 -3", "axis mins: 4 5 6"], [1, 2, -3], (4, 5, 6), []),
    (["spacings: 1 2 3", "axis mins: 4 5 6", "centers: cell node cell"], [1, 2, 3],
     (4.5, 5, 7.5), []),
    (["axis mins: 0 0 0", "axis maxs: 14 10 5", "centers: cell node ???"], [2, 2, 1],
     (1, 0, 0.5), []),
    (["space: LPS", "spacings: 1 2 3", "space origin: (4,5,6)"], [1, 2, 3], (4, 5, 6), []),
    (["space: RAST", "space directions: (0,2,0,0) (-3,0,0,0) (0,1,4,0)",
      "space origin: (4,5,6,7)"], SHEARED, (4, 5, 6), []),
    (["space dimension: 3", "space directions: (1,0,0) (0,1,0) (0,0,2)",
      'space units: "mm" "mm" "cm"'], [1, 1, 20], (0, 0, 0), []),
    (["space: LPS", "space directions: (1,0,0) (2,0,0) (0,0,3)"], [1, 2, 3], (0, 0, 0),
     ["do not span"]),
    (["spacings: 1 1 1", "old min: 0", "old max: 1"], [1, 1, 1], (0, 0, 0), ["old min"])])
def test_nrrd_geometry(cubesim, fields, axes, origin, causes):
    Scan(cubesim, write_nrrd("v.nrrd", VOXELS, "raw", *fields)).lies(axes, origin).warns(*causes)


@pytest.mark.parametrize("seed", range(12))
def test_nrrd_with_time_and_components_on_any_axes(cubesim, seed):
    random = np.random.default_rng(seed)
    kinds = ["domain"] * 3
    for kind in ["time", "vector"]:
        kinds.insert(random.integers(len(kinds) + 1), kind)
    # Some are larger than the buffers that they stream through.
    stored = random.integers(0, 200, random.integers(2, 15, 5)).astype(">i2")
    name = write_nrrd("v.nrrd", stored, "gzip", "kinds: " + " ".join(kinds[::-1]))
    picks = {kind: random.integers(size) for kind, size in zip(kinds, stored.shape)}
    scan = Scan(cubesim, name, f"time.step={picks['time']}", f"volume.component={picks['vector']}")
    scan.holds(stored[tuple(slice(None) if kind == "domain" else picks[kind] for kind in kinds)])


@pytest.mark.parametrize("mark", ['labels: "time" "" "" ""', "axis 0 index type:=numeric"])
def test_a_first_list_is_time_only_if_the_header_says_so(cubesim, mark):
    kinds = "kinds: list domain domain domain"
    name = write_nrrd("a.nrrd", COLOURS, "raw", kinds)
    assert "volume.component" in cubesim.refusal("info", name)
    name = write_nrrd("b.nrrd", COLOURS, "ascii", kinds, mark)
    Scan(cubesim, name, "time.step=2").holds(COLOURS[..., 2])


def test_components_of_every_format(cubesim):
    write("c.raw", COLOURS.tobytes())
    channels = metaimage(COLOURS, "zlib", "ElementNumberOfChannels = 3")
    rgb = bytearray(nifti(COLOURS.clip(0).astype("uint8"), sizes=(7, 6, 5)))
    struct.pack_into("<h", rgb, 70, 128)
    for name, expected in [
            (write("v.mha", channels.replace(b"NDims = 4", b"NDims = 3").replace(b"3 7 6", b"7 6")),
             COLOURS),
            (write("v.nii", nifti(np.moveaxis(COLOURS, -1, 0)[:, None])), COLOURS),
            (write("rgb.nii", bytes(rgb)), COLOURS.clip(0)),
            (write("v.dat", dat_header(VOXELS, "c.raw").replace(": I", ": RGB")), COLOURS)]:
        assert "volume.component=N, from 0 to 2" in cubesim.refusal("info", name)
        assert "numbered 0 to 2" in cubesim.refusal("info", name, "volume.component=3")
        Scan(cubesim, name, "volume.component=2").holds(expected[..., 2])


def test_the_end_of_a_file_is_checked_for_its_first_component_too(cubesim):
    whole = nifti(np.zeros((2, 1, 64, 64, 64), "uint8"))
    name = write("v.nii.gz", gzip.compress(whole[:-1]))
    assert "truncated" in cubesim.refusal("info", name, "volume.component=0")


def test_metaimage_scale_and_orientation(cubesim):
    write("v.mha", metaimage(VOXELS, "raw", "ElementToIntensityFunctionSlope = 2",
                             "ElementToIntensityFunctionOffset = 50", "ElementSpacing = 1 2 3",
                             "AnatomicalOrientation = LPI"))
    scan = Scan(cubesim, "v.mha").holds(2 * VOXELS + 50).warns("AnatomicalOrientation")
    assert scan.space == "left-posterior-superior"


def vtk_samples(values, binary):
    return (values.astype(">i2").tobytes() if binary else numbers(values.ravel()).encode()) + b"\n"


@pytest.mark.parametrize("binary", [True, False])
def test_vtk_arrays_by_name_and_number(cubesim, binary):
    head, scalars = vtk(VOXELS, binary).split(b"POINT_DATA 210\n")
    cells = VOXELS[1:, 1:, 1:]
    name = write("v.vtk", b"".join([
        head, b"FIELD FieldData 2\nTIME 1 1 short\n", vtk_samples(np.array([10]), binary),
        b"title 1 1 string\n", b"\xc3abc\n" if binary else b"abc\n",
        b"POINT_DATA 210\nVECTORS wind short\n", vtk_samples(COLOURS, binary),
        b"METADATA\nINFORMATION 0\n\n", scalars,
        b"\nCELL_DATA 120\nFIELD FieldData 1\nin%20cells 1 120 short\n",
        vtk_samples(cells, binary)]))
    Scan(cubesim, name).holds(VOXELS).warns()
    Scan(cubesim, name, "volume.component=2").holds(COLOURS[..., 2])
    Scan(cubesim, name, "volume.component=in cells").holds(cells).lies([1, 1, 1], [0.5] * 3)
    assert "0 to 2 (wind), 3 (values), 4 (in cells)" in cubesim.refusal(
        "info", name, "volume.component=rain")


def test_vtk_extent_and_direction(cubesim):
    write("v.vtk", vtk(VOXELS, spacing="2 3 4\nDIRECTION 0 -1 0 1 0 0 0 0 1")
          .replace(b"DIMENSIONS 7 6 5", b"EXTENT 1 7 0 5 -2 2"))
    Scan(cubesim, "v.vtk").holds(VOXELS).lies([[0, 2, 0], [-3, 0, 0], [0, 0, 4]], (0, 2, -8))


@pytest.mark.parametrize("kind, cause", [(b"POLYDATA", "a surface"),
                                         (b"UNSTRUCTURED_GRID", "resample")])
def test_other_kinds_of_vtk_say_what_they_are(cubesim, kind, cause):
    assert cause in cubesim.refusal(
        "info", write("v.vtk", vtk(VOXELS).replace(b"STRUCTURED_POINTS", kind)))


def test_dat_in_its_other_forms(cubesim):
    write("v.raw", b"ab" + VOXELS.tobytes())
    inviwo = "RawFile: v.raw\nResolution: 7 6 5\nFormat: INT16\nByteOffset: 2\n"
    Scan(cubesim, write("a.dat", inviwo + "Spacing: 1 2 3")).holds(VOXELS).lies([1, 2, 3]).warns()
    write("b.dat", inviwo + "BasisVector1: 14 0 0\nBasisVector2: 0 6 0\nBasisVector3: 0 0 20\n"
          "Offset: 1 1 1\nDataRange: -40 60\nValueRange: 0 200\nWorldVector1: 0 -1 0 10\n"
          "WorldVector2: 1 0 0 0\nWorldVector3: 0 0 1 0\nWorldVector4: 0 0 0 1")
    Scan(cubesim, "b.dat").holds(2 * VOXELS + 80).lies([[0, 2, 0], [-1, 0, 0], [0, 0, 4]],
                                                       (8.5, 2, 3))
    write("c.dat", struct.pack("<3H", 7, 6, 5) + sample("uint16").tobytes())
    Scan(cubesim, "c.dat").holds(sample()).warns("no spacing")


@pytest.mark.parametrize("name, dtype", [
    ("a_7x6x5_uint16_be.raw", ">u2"), ("a_7x6x5_uint16BE.raw", ">u2"), ("uint16_7x6x5.raw", "<u2"),
    ("a-7x6x5-float-big-endian.raw", ">f4"), ("a_uint16_le_7x6x5.raw", "<u2"),
    ("short_uint16_7x6x5_big.raw", "<u2"), ("short_bone_7x6x5.raw", "u1")])
def test_a_raw_file_s_name_gives_its_type_and_byte_order(cubesim, name, dtype):
    Scan(cubesim, write(name, sample().astype(dtype).tobytes())).holds(sample())


def test_time_steps_that_lie_apart_are_warned_of(cubesim):
    names = [write_nrrd(f"{z}.nrrd", VOXELS, "raw", f"axis mins: 0 0 {z}") for z in range(2)]
    assert "1.nrrd: its origin or axes" in cubesim.run("info", *names).stderr


def test_the_timing_engine_reads_no_text_samples(cubesim):
    name = write("v.mha", metaimage(VOXELS, "text")[:-99])
    assert "truncated" in cubesim.refusal("info", name)
    assert cubesim.render(name, "--engine", "timing").stats["cycles"] > 0


def test_toml_in_a_windows_code_page(cubesim):
    config = write("a.toml", "# 30° view\nimage.size = 9 # größer\n".encode("cp1252"))
    assert cubesim.render("builtin:sphere:4", "--config", config).image.shape == (9, 9, 3)
    config = write("b.toml", '\nvolume.component = "Höhe"\n'.encode("cp1252"))
    assert "b.toml:2: this line is not UTF-8; save" in cubesim.refusal(
        "render", "builtin:sphere:4", "--config", config)
