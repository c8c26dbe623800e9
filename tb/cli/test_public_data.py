"""Other people's files, from the folder that CUBESIM_DATA names, with their known values."""
import numpy as np
import pytest

BALL = ([30, 30, 30], 1, 136.381)
VOLUMES = {
    "volumes/neghip.nhdr": ([64, 64, 64], 1, 18.4028),
    "volumes/silicium.nhdr": ([98, 34, 34], 1, 40.9032),
    "volumes/engine.nhdr": ([256, 256, 128], 1, 22.3488),
    "volumes/bonsai.nhdr": ([256, 256, 256], 1, 13.7114),
    "volumes/CThead.nhdr": ([256, 256, 113], 1, 379.542),
    "formats/nrrd/BallBinary30x30x30.nhdr": BALL,
    "formats/nrrd/BallBinary30x30x30.nrrd": BALL,
    "formats/nrrd/BallBinary30x30x30_bz2.nrrd": BALL,
    "formats/nrrd/BallBinary30x30x30_gz.nrrd": BALL,
    "formats/nrrd/BallBinary30x30x30_byteskip_minus_one.nhdr": BALL,
    "formats/nrrd/fiji-stack-microns-16bit.nrrd": ([50, 40, 30], 1, 32112.6),
    "formats/headsq/quarter.nhdr": ([64, 64, 93], 1, 507.687),
    "formats/nifti/image10x11x12.nii": ([10, 11, 12], 1, 659.5),
    "formats/nifti/anatomical.nii": ([33, 41, 25], 1, 8401.07),
    "formats/nifti/functional.nii": ([17, 21, 3], 20, 3637.41),
    "formats/nifti/example_nifti2.nii.gz": ([32, 20, 12], 2, 450.964),
    "volumes/HeadMRVolume.mhd": ([48, 62, 42], 1, 24.4682),
    "volumes/ironProt.vtk": ([68, 68, 68], 1, 13.1383),
    "formats/metaimage/image10x10x10.mha": ([10, 10, 10], 1, 0.514397),
    "formats/metaimage/image10x10x10.mhd": ([10, 10, 10], 1, 0.514397),
    "formats/metaimage/image5x6x7-with-123-spacing.mhd": ([5, 6, 7], 1, 0.0714286),
    "formats/metaimage/image10x11x12x13.mha": ([10, 11, 12], 13, 2),
    "formats/dat/nucleon.dat": ([41, 41, 41], 1, 39.3977),
    "formats/dicom/CT5N": ([16, 16, 5], 1, -138.531),
}


@pytest.mark.parametrize("name", VOLUMES)
def test_volume_reads_and_shows_by_default(data, cubesim, name):
    size, frames, mean = VOLUMES[name]
    info = cubesim.info(data / name)
    assert (info["size"], info["frames"]) == (size, frames)
    assert info["mean"] == pytest.approx(mean, rel=1e-5)
    assert cubesim.render(data / name, "image.size=64", f"time.step={frames // 2}").image.mean() > 5


@pytest.mark.parametrize("name, cause", [
    ("nrrd/BallBinary30x30x30_byteskip_minus_five.nhdr", "skip"),
    ("nrrd/test_helix.nrrd", "7 components"), ("metaimage/image128x256x3RGB.mhd", "3 channels"),
    ("dicom/CT2", "unevenly spaced")])
def test_refused(data, cubesim, name, cause):
    assert cause in cubesim.refusal("info", data / "formats" / name).split(name)[1]


@pytest.mark.parametrize("azimuth", [0, 20, 45, 70])
def test_skull_is_close_to_volren_and_true3d(data, cubesim, azimuth):
    how = [data / "volumes/CThead.nhdr", "transfer.function=[[1280,1,1,1,0],[1600,1,1,1,0.75]]",
           "view.elevation=70", f"view.azimuth={azimuth}"]
    sheared = cubesim.render(*how).image

    def error(*other):
        distance = np.linalg.norm(sheared - cubesim.render(*how, *other).image, axis=2)
        return 100 * distance.mean() / (255 * np.sqrt(3))

    errors = error("--arch", "raycast"), error("render.interpolation=exact")
    print("{}: {:.2f}% from the ray caster, {:.2f}% from exact".format(azimuth, *errors))
    assert errors[0] < 1.3 and errors[1] < 0.5


@pytest.mark.parametrize("name, triangles, closed", [
    ("triceratops.obj", 5660, True), ("cow.obj", 5804, True), ("fandisk.obj", 12946, True),
    ("spot.obj", 5856, True), ("teapot.obj", 6320, None), ("stanford-bunny.obj", 69451, None),
    ("bunny.off", 6966, True), ("footbones.ply", 4204, None), ("42400-IDGH.stl", 11036, None)])
def test_mesh_is_within_a_code_and_fills_if_closed(data, cubesim, name, triangles, closed):
    how = ["voxelize", data / "meshes" / name, "voxelizer.size=64", "--engine", "functional"]
    stats = cubesim.results(*how, "voxelizer.measure_error=true").stats
    assert stats["triangles"] == triangles
    assert 0 < stats["error"]["max"] <= 1
    if closed is not None:
        cubesim.run(*how, "voxelizer.fill=true", status=0 if closed else 2)


def test_triceratops_has_the_papers_volume(data, cubesim):
    run = cubesim.results("voxelize", data / "meshes/triceratops.obj", "voxelizer.size=512",
                          "--engine", "functional")
    assert cubesim.info(run.folder / "volume.nrrd")["size"] == [512, 229, 175]
    assert "start at 0" in cubesim.refusal("info", data / "formats/triceratops-zero-based.obj")


@pytest.mark.parametrize("name, triangles", [("neghip", 31456), ("engine", 584420)])
def test_marching_cubes_gives_the_papers_triangle_counts(data, cubesim, name, triangles):
    assert cubesim.render(data / f"volumes/{name}.nhdr", "--arch", "marching-cubes",
                          "iso.value=48").stats["triangles"] == triangles
