"""DICOM series."""
import subprocess
from pathlib import Path

import numpy as np
import pytest

from dicom_files import image, write_series
from test_formats import QUICK, check_info
from volume_files import sample, write, write_nrrd

VOXELS = sample("int16")
SPACING = (0.5, 2, 3)


@pytest.mark.parametrize("fields", [{}, {"axes": "0\\1\\0\\0\\0\\-1", "step": (-3, 0, 0)}])
def test_slices_are_ordered_by_position_and_rescaled(cubesim, fields):
    write_series("a scan", VOXELS, slope=2, intercept=-1000, **fields)
    write("a scan/README", "Not an image.")
    same = write_nrrd("v.nrrd", VOXELS * 2 - 1000, "raw", "spacings: 0.5 2 3")
    for names in [["a scan"], ["a scan/IM5"], sorted(Path("a scan").glob("IM*")), ["a scan/IM*"]]:
        check_info(cubesim.info(*names), VOXELS * 2 - 1000, SPACING)
        assert np.array_equal(cubesim.render(*names, *QUICK).image,
                              cubesim.render(same, *QUICK).image)


def test_each_slice_has_its_own_scale(cubesim):
    Path("pet").mkdir()
    for z in range(5):
        write(f"pet/{z}.dcm", image(VOXELS[z], (0, 0, 3 * z), z, slope=z + 0.5))
    check_info(cubesim.info("pet"), VOXELS * (np.arange(5) + 0.5)[:, None, None], SPACING)


@pytest.mark.parametrize("form", ["--jpeg", "--jpegls", "--rle", "--deflated", "--implicit"])
def test_transfer_syntaxes(cubesim, form):
    for path in Path(write_series("plain", VOXELS)).iterdir():
        Path("scan").mkdir(exist_ok=True)
        subprocess.run(["gdcmconv", form, path, Path("scan", path.name)], check=True)
    check_info(cubesim.info("scan"), VOXELS, SPACING)
    write("scan/IM2", Path("scan/IM2").read_bytes()[:-20])
    assert "IM2: truncated" in cubesim.refusal("info", "scan")


def test_a_file_picks_one_of_two_series(cubesim):
    write_series(write_series("scan", VOXELS), VOXELS + 1, name="X", series="1.2.4")
    assert "2 DICOM series" in cubesim.refusal("info", "scan")
    check_info(cubesim.info("scan/X2"), VOXELS + 1, SPACING)
    assert "not one whole series" in cubesim.refusal("info", "scan/X2", "scan/X3")


@pytest.mark.parametrize("content, cause", [
    (image(VOXELS[0], (0, 0, 30), 6), "unevenly spaced"),
    (image(VOXELS[0], (0, 0, 0), 6), "one plane"),
    (image(VOXELS[0].T, (0, 0, 9), 6), "differ in size"),
    (image(VOXELS[0], (0, 0, 9), 6, slope="1,5"), "not a comma"),
    (image(VOXELS[0], (0, 0, 9), 6)[:-1], "truncated"),
    (image(VOXELS[0], (0, 0, 9), 6)[:300], "truncated"),
    (image(VOXELS[0], (0, 0, 9), 6)[:-88] + b"\xf0\xff\xff\x7f", "truncated")], ids=range(7))
def test_a_bad_slice_is_named(cubesim, content, cause):
    write(write_series("scan", VOXELS) + "/IM6", content)
    message = cubesim.refusal("render", "scan")
    assert "IM6" in message and cause in message
