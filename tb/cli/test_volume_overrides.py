"""volume.spacing, volume.range and volume.component, and the warning of a missing spacing."""
import numpy as np
import pytest

from volume_checks import Scan
from volume_files import dat_header, metaimage, nifti, sample, saved, vti, vtk, write, write_nrrd

QUICK = ["image.size=32", "render.projection=max", "view.azimuth=20"]


def unspaced_files():
    voxels = sample()
    return [write_nrrd("v.nrrd", voxels), write("v.nii", nifti(voxels, (0, 0, 0))),
            write("v.mha", metaimage(voxels)), write("v_7x6x5.raw", voxels.tobytes()),
            write("v.vtk", vtk(voxels).replace(b"SPACING 1 1 1\n", b"")),
            write("v.dat", dat_header(voxels, "v_7x6x5.raw").replace("SliceThickness", "#")),
            write("v.vti", vti({"a": voxels}, grid="")), write("v.npy", saved(np.save, voxels))]


def test_a_missing_spacing_is_warned_of_until_it_is_given(cubesim):
    for name in unspaced_files():
        assert f"{name}: it gives no spacing in x, y, z" in cubesim.run("info", name).stderr
        Scan(cubesim, name, "volume.spacing=1,2,3").lies([1, 2, 3]).warns()
    name = write_nrrd("z.nrrd", sample(), "raw", "spacings: 2 2 nan")
    Scan(cubesim, name).lies([2, 2, 1]).warns("no spacing in z")
    for words in [QUICK, ["--engine", "timing"]]:
        assert cubesim.render(name, *words).stderr.count("no spacing in z") == 1


def test_a_given_spacing_is_as_good_as_the_file_s_own(cubesim):
    own = cubesim.render(write_nrrd("a.nrrd", sample(), "raw", "spacings: 1 2 3"), *QUICK)
    other = write_nrrd("b.nrrd", sample(), "raw", "spacings: 1 1e-9 1")
    assert "volume.spacing" in cubesim.refusal("info", other)
    given = cubesim.render(other, "volume.spacing=1,2,3", *QUICK)
    again = cubesim.render(other, "--config", given.folder / "config.toml")
    assert np.array_equal(own.image, given.image) and np.array_equal(own.image, again.image)
    assert cubesim.info("builtin:sphere:8", "volume.spacing=1,2,3")["spacing"] == [1, 2, 3]
    cycles = {cubesim.render(*words, "--engine", "timing", "view.azimuth=40").stats["cycles"]
              for words in [["16", "raw.spacing=1,1,4"], ["16", "volume.spacing=1,1,4"],
                            ["builtin:sphere:16", "volume.spacing=1,1,4"]]}
    assert len(cycles) == 1


def test_a_given_spacing_keeps_the_directions(cubesim):
    write("v.mha", metaimage(sample(), "raw", "ElementSpacing = 1 2 3", "Offset = 4 5 6",
                             "TransformMatrix = 0 1 0 -1 0 0 0 0 1"))
    Scan(cubesim, "v.mha", "volume.spacing=5,6,7").lies([[0, 5, 0], [-6, 0, 0], [0, 0, 7]],
                                                        (4, 5, 6))


def test_values_outside_the_range_are_clamped(cubesim):
    wide = write_nrrd("a.nrrd", sample("int16"))
    clamped = write_nrrd("b.nrrd", sample("int16").clip(-10, 50))
    assert np.array_equal(cubesim.render(wide, "volume.range=-10,50", *QUICK).image,
                          cubesim.render(clamped, *QUICK).image)
    whole, half = (cubesim.render("builtin:sphere:16", f"volume.range=0,{high}", *QUICK).image.max()
                   for high in [255, 510])
    assert half == pytest.approx(whole / 2, abs=1)


@pytest.mark.parametrize("setting, cause", [
    ("volume.range=5,5", "must be below"), ("volume.range=3", "two numbers"),
    ("volume.spacing=1,0,1", "out of range"), ("volume.spacing=1,1e-9,1", "a million"),
    ("volume.component=1", "only one value"), ("volume.component=-1", "out of range"),
    ('volume.component=a"b', "give its number")])
@pytest.mark.parametrize("name", ["v.nrrd", "builtin:sphere:8"])
def test_bad_overrides(cubesim, name, setting, cause):
    write_nrrd("v.nrrd", sample())
    assert cause in cubesim.refusal("render", name, setting)
