"""DICOM series, as folders and as multi-frame files."""
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from dicom_files import (BIG_ENDIAN, EXPLICIT, IMPLICIT, csa_header, dicom, enhanced, image,
                         write_series)
from test_formats import QUICK, check_info
from volume_files import sample, write, write_nrrd

VOXELS = sample("int16")
SPACING = (0.5, 2, 3)
CORONAL = (1, 0, 0, 0, 0, -1)
LOCALIZER = {"ImageType": ("ORIGINAL", "PRIMARY", "LOCALIZER"), "ImageOrientationPatient": CORONAL}


def check(cubesim, name, voxels, spacing=SPACING, warning=None):
    """The figures, and a warning or none."""
    process = cubesim.run("info", "--json", name)
    info = json.loads(process.stdout)
    steps = voxels if voxels.ndim == 4 else voxels[None]
    assert (info["size"], info["frames"]) == (list(steps.shape[:0:-1]), len(steps))
    assert info["spacing"] == pytest.approx(spacing)
    assert [info["min"], info["max"], info["mean"]] == pytest.approx(
        [voxels.min(), voxels.max(), voxels.astype(float).mean()])
    assert warning in process.stderr if warning else process.stderr == ""
    return steps, "spacings: {} {} {}".format(*info["spacing"])


def check_order(cubesim, name, *expected, **more):
    """Also the picture of the last time step."""
    steps, spacings = check(cubesim, name, *expected, **more)
    same = [write_nrrd(f"same{number}.nrrd", step.astype(float), "raw", spacings)
            for number, step in enumerate(steps)]
    how = [*QUICK, f"time.step={len(steps) - 1}", "view.azimuth=20", "view.elevation=30"]
    assert np.abs(cubesim.render(name, *how).image - cubesim.render(*same, *how).image).max() <= 1


def write_slices(slices, form, **fields):
    """Each is (pixels, position, slope, time step). Gives the name to read."""
    if form == "frames":
        return write("scan.dcm", enhanced(slices, **fields))
    Path("scan").mkdir()
    for number, (pixels, position, slope, step) in enumerate(slices):
        write(f"scan/{number}", image(pixels, position, number, RescaleSlope=slope,
                                      TemporalPositionIdentifier=step, **fields))
    return "scan"


def at_heights(voxels, heights, step=None):
    return [(pixels, (0, 0, z), 1, step) for pixels, z in zip(voxels, heights)]


def placement(cubesim, name):
    """The origin and the axes, as a scan that a mesh was put into keeps them."""
    write("far.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    folder = cubesim.results("voxelize", "far.obj", "--into", name).folder
    header = next(folder.glob("*.nrrd")).read_bytes().split(b"\n\n")[0].decode()
    fields = dict(line.split(": ", 1) for line in header.splitlines() if ": " in line)
    assert fields["space"] == "left-posterior-superior"
    vectors = f"{fields['space origin']} {fields['space directions']}".split()
    return np.array([vector.strip("()").split(",") for vector in vectors], float)


both_forms = pytest.mark.parametrize("form", ["folder", "frames"])


# Order and geometry.


@pytest.mark.parametrize("fields", [
    {}, {"ImageOrientationPatient": (0, 1, 0, 0, 0, -1), "step": (-3, 0, 0)}])
def test_slices_are_ordered_by_position_and_rescaled(cubesim, fields):
    write_series("a scan", VOXELS, RescaleSlope=2, RescaleIntercept=-1000, **fields)
    write("a scan/README", "Not an image.")
    same = write_nrrd("v.nrrd", VOXELS * 2 - 1000, "raw", "spacings: 0.5 2 3")
    expected = cubesim.render(same, *QUICK).image
    for names in [["a scan"], ["a scan/IM5"], sorted(Path("a scan").glob("IM*")), ["a scan/IM*"]]:
        check_info(cubesim.info(*names), VOXELS * 2 - 1000, SPACING)
        assert np.array_equal(cubesim.render(*names, *QUICK).image, expected)


@both_forms
@pytest.mark.parametrize("seed", range(3))
def test_shuffled_slices_with_their_own_scales_in_any_orientation(cubesim, form, seed):
    random = np.random.default_rng(seed)
    voxels = random.integers(-50, 50, (1 + seed % 3, 4 + seed, 6, 7)).astype("int16")
    slopes = random.integers(1, 9, voxels.shape[:2]) / 2
    across, down = np.linalg.qr(random.normal(size=(3, 3)))[0][:2]
    origin = random.normal(size=3) * 100
    step = 3 * np.cross(across, down)
    slices = [(voxels[t, z], (origin + z * step).round(8), slopes[t, z], t + 1)
              for t, z in random.permutation(list(np.ndindex(slopes.shape)))]
    name = write_slices(slices, form, ImageOrientationPatient=np.r_[across, down].round(9),
                        syntax=[EXPLICIT, IMPLICIT, BIG_ENDIAN][seed % 3])
    check_order(cubesim, name, voxels * slopes[..., None, None])


@both_forms
def test_a_tilted_gantry_gives_sheared_axes(cubesim, form):
    name = write_slices(at_heights(VOXELS, range(-6, 9, 3)), form, GantryDetectorTilt=36.87,
                        ImageOrientationPatient=(1, 0, 0, 0, 0.8, -0.6))
    assert placement(cubesim, name) == pytest.approx(
        np.array([[0, 0, -6], [0.5, 0, 0], [0, 1.6, -1.2], [0, 0, 3]]))


@both_forms
@pytest.mark.parametrize("heights, warning", [
    ([0, 0.6, 1.2, 1.9, 2.5], None), ([0, 3, 5, 8, 10], "taken as evenly spaced")])
def test_rounded_positions(cubesim, form, heights, warning):
    name = write_slices(at_heights(VOXELS, heights), form)
    check(cubesim, name, VOXELS, (0.5, 2, heights[-1] / 4), warning)


@both_forms
@pytest.mark.parametrize("heights, layers, warning", [
    ([0, 3, 9, 12, 15], 6, "interpolating 1 of the 6"), ([0, 1, 2, 4, 6], 7, "2 of the 7"),
    ([0, 2, 4, 7, 10], 6, "resampled to 6 slices")])
def test_gaps_are_interpolated(cubesim, form, heights, layers, warning):
    even = np.linspace(0, heights[-1], layers)
    expected = np.apply_along_axis(lambda column: np.interp(even, heights, column), 0, VOXELS)
    name = write_slices(at_heights(VOXELS, heights), form)
    check_order(cubesim, name, expected, (0.5, 2, even[1]), warning)


@pytest.mark.parametrize("seed", range(6))
def test_missing_slices_are_found_among_rounded_positions(cubesim, seed):
    random = np.random.default_rng(seed)
    step = random.uniform(0.6, 3)
    kept = np.delete(np.arange(40), random.choice(np.arange(1, 39), seed + 1, replace=False))
    ramp = np.arange(40, dtype="int16")[:, None, None] * np.ones((2, 2), "int16")
    info = cubesim.info(write_slices(at_heights(ramp[kept], (kept * step).round(1)), "frames"))
    assert (info["size"], info["mean"]) == ([2, 2, 40], pytest.approx(19.5))
    assert info["spacing"][2] == pytest.approx(step, abs=0.002)


@pytest.mark.parametrize("position, fields, spacing, warning", [
    (None, lambda z: {"SpacingBetweenSlices": 3}, 3, "by InstanceNumber"),
    (None, lambda z: {"SliceLocation": 7 - 4 * z}, 4, "by SliceLocation"),
    ((0, 0, 0), lambda z: {"SliceThickness": 3}, 3, "the same ImagePositionPatient")])
def test_slices_without_positions(cubesim, position, fields, spacing, warning):
    Path("scan").mkdir()
    for z, pixels in enumerate(VOXELS):
        write(f"scan/{9 - z}", image(pixels, position, z, **fields(z)))
    check_order(cubesim, "scan", VOXELS, (0.5, 2, spacing), warning)


@pytest.mark.parametrize("fields, order, spacing, warning", [
    ({"SpacingBetweenSlices": 3, "SliceThickness": 1}, 1, SPACING, None),
    ({"SliceThickness": 3}, 1, SPACING, "SliceThickness"),
    ({}, 1, (0.5, 2, 1), "spacing"),
    ({"GridFrameOffsetVector": range(0, -15, -3)}, -1, SPACING, None),
    ({"GridFrameOffsetVector": range(30, 45, 3)}, 1, SPACING, None),
    ({"SliceLocationVector": range(0, 15, 3)}, 1, SPACING, None),
    ({"SliceVector": range(1, 6), "SpacingBetweenSlices": -3}, -1, SPACING, None),
    ({"AngularViewVector": range(1, 6)}, 1, (0.5, 2, 1), "AngularViewVector"),
    ({"PixelSpacing": None, "ImagerPixelSpacing": (2, 0.5), "FrameTime": 33}, 1, (0.5, 2, 1),
     "FrameTime"),
    ({"PixelSpacing": (0, 0), "PixelAspectRatio": (3, 2), "SpacingBetweenSlices": 3}, 1,
     (1, 1.5, 3), "spacing"),
    ({"PixelSpacing": None, "SpacingBetweenSlices": 3, "UltrasoundRegions": [
        {"UnitsX": 3, "UnitsY": 3, "DeltaX": 0.05, "DeltaY": 0.2}]}, 1, SPACING, None)])
def test_frames_of_older_multi_frame_files(cubesim, fields, order, spacing, warning):
    name = write("scan.dcm", image(VOXELS, (0, 0, 30), 1, **fields))
    (check_order if order < 0 else check)(cubesim, name, VOXELS[::order], spacing, warning)


def test_gated_nuclear_medicine(cubesim):
    steps = np.array([VOXELS, VOXELS[::-1] + 7])
    name = write("nm", image(
        np.concatenate(steps), None, 1, ImageOrientationPatient=None, SpacingBetweenSlices=3,
        SliceVector=[1, 2, 3, 4, 5] * 2, TimeSlotVector=[1] * 5 + [2] * 5, DetectorInformation=[
            {"ImagePositionPatient": (0, -1, 1), "ImageOrientationPatient": CORONAL}]))
    check_order(cubesim, name, steps)
    assert placement(cubesim, name).tolist() == [[0, -1, 1], [0.5, 0, 0], [0, 0, -2], [0, 3, 0]]


@pytest.mark.parametrize("fields, way", [
    ({"SiemensCreator": "SIEMENS MR HEADER", "ImagesInMosaic": 5, "syntax": IMPLICIT}, 1),
    ({"CsaCreator": "SIEMENS CSA HEADER", "CsaImageHeader": csa_header(
        NumberOfImagesInMosaic=[5], SliceNormalVector=[0, 0, -1])}, -1)], ids=["private", "csa"])
def test_a_mosaic_is_cut_into_slices(cubesim, fields, way):
    steps = np.array([VOXELS, VOXELS[::-1] + 7])
    Path("fmri").mkdir()
    for number, step in enumerate(steps):
        tiles = [*step, *np.zeros((4, 6, 7), "int16")]
        write(f"fmri/{number}", image(
            np.block([tiles[:3], tiles[3:6], tiles[6:]]), (-3.5, -12, 0), number,
            ImageType=("ORIGINAL", "MOSAIC"), SpacingBetweenSlices=3, AcquisitionNumber=number,
            **fields))
    check_order(cubesim, "fmri", steps[:, ::way])
    assert placement(cubesim, "fmri")[0].tolist() == [0, 0, min(0, 12 * way)]


# Time steps, echoes and copies.


@pytest.mark.parametrize("attribute, warning", [
    ("TemporalPositionIdentifier", None), ("AcquisitionTime", None), ("TriggerTime", None),
    ("EchoTime", "differ in EchoTime")])
def test_slices_in_one_plane_are_time_steps(cubesim, attribute, warning):
    write_series("scan", VOXELS, first=5, **{attribute: 9})
    write_series("scan", VOXELS[::-1] + 7, name="A", **{attribute: 10})
    check_order(cubesim, "scan", np.array([VOXELS, VOXELS[::-1] + 7]), warning=warning)


@both_forms
def test_a_time_step_that_was_cut_short_is_left_out(cubesim, form):
    heights = range(0, 15, 3)
    slices = at_heights(VOXELS[:4] + 7, heights, 1) + at_heights(VOXELS, heights, 2)
    check(cubesim, write_slices(slices, form), VOXELS, warning="lack slices")


def test_multi_frame_files_of_one_series(cubesim):
    steps = np.array([VOXELS, VOXELS[::-1] + 7])
    slices = [at_heights(step, range(0, 15, 3), number) for number, step in enumerate(steps)]
    for folder in ["times", "parts"]:
        Path(folder).mkdir()
    for number, part in enumerate([slices[0][:2], slices[0][2:]]):
        write(f"times/{number}", enhanced(slices[number], number))
        write(f"parts/{number}", enhanced(part, number, ConcatenationUID="1.9"))
    check_order(cubesim, "times", steps)
    check(cubesim, "times/1", steps[1])
    check(cubesim, "parts/1", VOXELS)


def test_copies_of_slices_are_left_out(cubesim):
    shutil.copy(write_series("scan", VOXELS) + "/IM2", "scan/IM2 (1)")
    check(cubesim, "scan", VOXELS, warning="IM2 (1)")
    write("scan/IM2 (1)", image(VOXELS[0], (0, 0, 0), 6))
    check(cubesim, "scan", VOXELS, warning="only the first slice")
    for copy in ["one", "two"]:
        write_series(f"twice/{copy}", VOXELS)
    check(cubesim, "twice", VOXELS, warning="copies of slices, 5 in all")
    check(cubesim, write_series("anonymous", VOXELS, SOPInstanceUID="1.1"), VOXELS)


# Values.

LUT = (np.arange(80, dtype="uint16") - 20) ** 2 % 251
RIM = np.arange(7) == 0
INSIDE = VOXELS[..., 1:]


@pytest.mark.parametrize("stored, fields, values, warning", [
    (VOXELS, {"DoseGridScaling": 0.25}, VOXELS / 4, None),
    (VOXELS, {"RescaleSlope": 0}, VOXELS, "RescaleSlope of 0"),
    (VOXELS, {"RealWorldValueMapping": [{"RealWorldValueSlope": 2}]}, VOXELS, "RealWorldValue"),
    (VOXELS, {"ModalityLUT": [{"LUTDescriptor": (80, -30, 16), "LUTData": LUT}]},
     LUT[np.clip(VOXELS + 30, 0, 79)], None),
    (VOXELS, {"ModalityLUT": [{"LUTDescriptor": (80, -30, 8), "LUTData": LUT.astype("uint8")}],
              "syntax": IMPLICIT}, LUT[np.clip(VOXELS + 30, 0, 79)], None),
    (VOXELS, {"PhotometricInterpretation": "MONOCHROME1"}, 20 - VOXELS, "MONOCHROME1"),
    (np.where(RIM, -2000, VOXELS), {"PixelPaddingValue": -2000},
     np.where(RIM, -2000, VOXELS), None),
    (np.where(RIM, 3005, VOXELS), {"PixelPaddingValue": 3000, "PixelPaddingRangeLimit": 3009},
     np.where(RIM, INSIDE.min(), VOXELS), "PixelPaddingValue"),
    (np.where(RIM, -99, VOXELS),
     {"PixelPaddingValue": -99, "PhotometricInterpretation": "MONOCHROME1"},
     np.where(RIM, INSIDE.min(), INSIDE.min() + INSIDE.max() - VOXELS), "PixelPaddingValue"),
    (VOXELS & 0xFFF | 0x5000, {"BitsStored": 12, "HighBit": 11}, VOXELS, None),
    (VOXELS << 4 | 5, {"BitsStored": 12, "HighBit": 15}, VOXELS, None),
    (sample("uint16") | 0x8000, {"BitsStored": 12, "HighBit": 11}, VOXELS + 40, None),
    (sample("uint8"), {"IconImage": [{"Rows": 2, "PixelData": b"icon"}]}, VOXELS + 40, None),
    (sample("float32") / 8, {}, VOXELS / 8, None),
    (VOXELS, {"syntax": IMPLICIT, "preamble": False}, VOXELS, None),
    (VOXELS, {"SOPClassUID": "1.2.840.10008.5.1.4.1.1.7"}, VOXELS, None),
    (VOXELS, {"SOPClassUID": "1.2.3.4.5"}, VOXELS, None)], ids=lambda value: "")
def test_values(cubesim, stored, fields, values, warning):
    check(cubesim, write_series("scan", stored, **fields), values, warning=warning)


@pytest.mark.parametrize("words", [1, -1])
def test_big_endian_words_in_either_order(cubesim, words):
    dose = (VOXELS + 40).astype("uint32") * 3001 + 795000
    halves = dose.astype(">u4").view(">u2").reshape(-1, 2)[:, ::words]
    name = write("dose", image(dose, (0, 0, 0), 1, syntax=BIG_ENDIAN, PixelData=halves,
                               SpacingBetweenSlices=3))
    check(cubesim, name, dose, warning="word orders")


@pytest.mark.parametrize("form", ["--jpeg", "--jpegls", "--j2k", "--rle", "--deflated"])
def test_transfer_syntaxes(cubesim, form):
    voxels = np.tile(VOXELS, (1, 6, 6))
    Path("scan").mkdir()
    for path in Path(write_series("plain", voxels)).iterdir():
        subprocess.run(["gdcmconv", form, path, Path("scan", path.name)], check=True)
    check(cubesim, "scan", voxels)
    plain = write_slices(at_heights(voxels, range(12, -3, -3)), "frames")
    subprocess.run(["gdcmconv", form, plain, "frames.dcm"], check=True)
    check_order(cubesim, "frames.dcm", voxels[::-1])
    write("scan/IM2", Path("scan/IM2").read_bytes()[:-20])
    assert "IM2: truncated" in cubesim.refusal("info", "scan")


def test_the_timing_engine_decodes_no_pixels(cubesim):
    plain = write_slices(at_heights(VOXELS, range(0, 15, 3)), "frames",
                         PhotometricInterpretation="MONOCHROME1")
    subprocess.run(["gdcmconv", "--jpeg", plain, "jpeg.dcm"], check=True)
    write("jpeg.dcm", Path("jpeg.dcm").read_bytes().replace(b"\xff\xd8\xff", b"bad"))
    assert "damaged" in cubesim.refusal("render", "jpeg.dcm")
    assert (cubesim.render("jpeg.dcm", "--engine", "timing").stats["cycles"]
            == cubesim.render(plain, "--engine", "systemc").stats["cycles"])


# Discs and archives.


def test_a_cd(cubesim):
    write_series("cd/DICOM/ST1/SE2", VOXELS, SeriesDescription="Head")
    write_series("cd/DICOM/ST1/SE1", VOXELS, series="1.2.4", step=(0, 3, 0), **LOCALIZER)
    write_series("cd/DICOM/ST1/SE3", VOXELS, series="1.2.5", SamplesPerPixel=3)
    Path("cd/DICOM/ST1/SE2/IM5").rename("cd/DICOM/IM5")
    Path("cd/DICOM/loop").symlink_to("..")
    write("cd/DICOMDIR", dicom({"SOPClassUID": "1.2.840.10008.1.3.10"}))
    write("cd/DICOM/REPORT", dicom({"SOPClassUID": "1.2.840.10008.5.1.4.1.1.88.67"}))
    write("cd/DICOM/PRIVATE", dicom({"SOPClassUID": "1.2.3.4", "Modality": "OT"}))
    write("cd/DICOM/._IM5.dcm", "A resource fork.")
    write("cd/viewer.exe", b"MZ" + bytes(400))
    for name in ["cd", "cd/DICOMDIR"]:
        check(cubesim, name, VOXELS, warning="taking series CT Head, 5 images")
    assert "no image" in cubesim.refusal("info", "cd/DICOM/REPORT")
    write_series("cd/DICOM/ST2", VOXELS, series="1.2.6", SeriesDescription="Knee")
    message = cubesim.refusal("info", "cd")
    assert "series CT Knee, 5 images: cd/DICOM/ST2/IM1\n" in message and "2 folders" in message


def test_a_folder_with_slices_of_its_own_hides_those_inside(cubesim):
    write_series("scan/older", VOXELS + 1, series="1.2.4")
    check(cubesim, write_series("scan", VOXELS), VOXELS)


def test_a_file_picks_one_of_two_series(cubesim):
    write_series(write_series("scan", VOXELS), VOXELS + 1, name="X", series="1.2.4")
    assert "2 DICOM series" in cubesim.refusal("info", "scan")
    assert "not one whole series" in cubesim.refusal("info", "scan/X2", "scan/X3")
    write("scan/IM2", Path("scan/IM2").read_bytes()[:-20])
    check(cubesim, "scan/X2", VOXELS + 1)


@pytest.mark.parametrize("fields", [LOCALIZER, {"ImageOrientationPatient": CORONAL},
                                    {"SamplesPerPixel": 3}])
def test_a_localizer_in_the_series_is_left_out(cubesim, fields):
    write(write_series("scan", VOXELS) + "/A0", image(VOXELS[0], (0, 9, 0), 0, **fields))
    check(cubesim, "scan", VOXELS, warning="A0")


def test_a_shells_list_of_files_is_read_as_their_folder(cubesim):
    write_series("scan", VOXELS, AcquisitionNumber=1)
    write_series("scan", VOXELS + 7, name="X", first=5, AcquisitionNumber=2)
    write("scan/A0", image(VOXELS[0], (0, 9, 0), 0, **LOCALIZER))
    assert cubesim.info(*sorted(Path("scan").iterdir())) == cubesim.info("scan")


def test_a_file_picks_one_of_two_stacks(cubesim):
    write_series(write_series("scan", VOXELS), VOXELS + 1, name="X", first=5, step=(0, 3, 0),
                 ImageOrientationPatient=CORONAL)
    assert "differ in orientation; name a file" in cubesim.refusal("info", "scan")
    check(cubesim, "scan/X2", VOXELS + 1, warning="IM1 and 4 like it")


# Bad files.

SIXTH = VOXELS[0], (0, 0, 9), 6


@pytest.mark.parametrize("content, cause", [
    (image(VOXELS[0], (0, 0, 90), 6), "unevenly spaced"),
    (image(VOXELS[0], (9, 0, 0), 6), "one plane"),
    (image(VOXELS[0], (9, 0, 1.5), 6), "not in line"),
    (image(VOXELS[0].T, (0, 0, 9), 6), "differ in size"),
    (image(VOXELS[0], (0, 9), 6), "needs 3"),
    (image(*SIXTH, RescaleSlope="1,5"), "not a comma"),
    (image(*SIXTH, BitsAllocated=1), "1 bits"),
    (image(*SIXTH, ImageType="MOSAIC"), "mosaic"),
    (image(*SIXTH, PerFrameGroups=[{}, {}]), "describes 2"),
    (image(*SIXTH, NumberOfFrames=900000), "call for"),
    (image(*SIXTH, syntax="1.2.840.10008.1.2.4.999"), "transfer syntax"),
    (image(*SIXTH, PixelData=None), "truncated"),
    (image(*SIXTH)[:-1], "truncated"),
    (image(*SIXTH)[:300], "truncated"),
    (image(*SIXTH)[:-88] + b"\xf0\xff\xff\x7f", "truncated")], ids=range(15))
def test_a_bad_slice_is_named(cubesim, content, cause):
    write(write_series("scan", VOXELS) + "/IM6", content)
    message = cubesim.refusal("render", "scan")
    assert "IM6" in message and cause in message


def test_damage_never_ends_the_program(cubesim):
    random = np.random.default_rng(1)
    whole = np.frombuffer(enhanced(at_heights(VOXELS, range(0, 15, 3))), "uint8")
    for _ in range(12):
        damaged = whole.copy()
        damaged[random.integers(132, len(whole) - VOXELS.nbytes, 3)] = random.integers(0, 256, 3)
        process = subprocess.run(cubesim.command("info", write("bad.dcm", damaged.tobytes())),
                                 capture_output=True, timeout=100)
        assert process.returncode == 0 or (process.returncode == 2 and b"bad.dcm" in process.stderr)
