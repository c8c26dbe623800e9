"""The default picture survives hot voxels and fill values, and real data is left alone."""
from pathlib import Path

import numpy as np
import pytest

RADIUS = np.linalg.norm(np.stack(np.mgrid[:40, :40, :40], axis=-1) - 19.5, axis=-1)
BALL = np.round(np.clip(12 - RADIUS, 0, 2) * 500)


def render(cubesim, voxels, kind="float32", *words):
    name = f"v_40x40x40_{kind}.raw"
    Path(name).write_bytes(voxels.astype(kind).tobytes())
    return cubesim.render(name, "raw.spacing=1,1,2", "image.size=48", "--engine", "functional",
                          *words)


def hot(*values):
    voxels = BALL.copy()
    voxels[3, 5, 7:7 + len(values)] = values
    return voxels


@pytest.mark.parametrize("voxels, kind", [
    (hot(1e9), "float32"), (hot(1e9, 3e12, -1e30), "float32"), (hot(2 ** 31 - 1), "int32"),
    *[(np.where(RADIUS > 22, fill, BALL), kind) for fill, kind in [
        (9.969e36, "float32"), (-3.4e38, "float32"), (32767, "int16"), (65535, "uint16")]]])
def test_the_picture_is_that_without_them(cubesim, voxels, kind):
    run = render(cubesim, voxels, kind)
    assert np.array_equal(run.image, render(cubesim, BALL).image) and run.image.any()
    assert f"{(voxels != BALL).sum()} voxel(s) lie far outside the others' 0 to 1000" in run.stderr


@pytest.mark.parametrize("voxels", [hot(30000), np.where(RADIUS > 22, -9999, BALL),
                                    np.where(RADIUS > 22, -32768, BALL)])
def test_nearer_ones_keep_their_values_and_the_ball_still_shows(cubesim, voxels):
    run = render(cubesim, voxels, "int16")
    lit, plain = (each.image.any(axis=-1) for each in [run, render(cubesim, BALL)])
    assert run.stderr == "" and (lit != plain).sum() < 0.1 * plain.sum()


@pytest.mark.parametrize("voxels", [
    10 ** (BALL / 100), np.where(RADIUS < 2, 65535, RADIUS < 9),
    np.where(RADIUS < 9, 1, RADIUS * 1e-17), np.where(RADIUS < 9, 1e6 + RADIUS, RADIUS / 100)])
def test_wide_ranges_labels_and_faint_backgrounds_are_data(cubesim, voxels):
    assert render(cubesim, voxels).stderr == ""


def test_a_range_of_the_users_keeps_them(cubesim):
    run = render(cubesim, hot(1e9), "float32", "volume.range=0,1e9", "render.projection=max")
    assert run.stderr == "" and 0 < run.image.any(axis=-1).sum() < 5
