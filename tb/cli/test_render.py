"""The render command's outputs, as its users rely on them."""
import os
import pty
import re
import subprocess
import tomllib

import numpy as np
import pytest

from volume_files import write, write_nrrd

HEAD = "/usr/share/mricron/templates/ch2.nii.gz"
UNITS = ["sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"]


@pytest.mark.parametrize("preset, side, published", [
    ("cube3-128", 128, 30), ("cube3-256", 256, 30), ("cube3-512-66", 512, 15),
    ("cube3-512", 512, 30)])
@pytest.mark.parametrize("view", [[], ["view.azimuth=44", "view.elevation=35"]])
def test_presets_keep_their_calibration(cubesim, preset, side, published, view):
    stats = cubesim.render(f"builtin:sphere:{side}", "--preset", preset, *view).stats
    assert stats["frames_per_second"] == pytest.approx(published, rel=0.1)
    assert stats["bottleneck"] == "fast_bus"
    assert stats["memory"]["bytes_per_second"] == pytest.approx(
        stats["memory"]["peak_bytes_per_second"] / 16, rel=0.02)


def test_a_real_scan_on_both_engines_and_the_ray_caster(cubesim):
    view = [HEAD, "view.azimuth=110", "view.elevation=-60"]
    timed = cubesim.render(*view)
    assert timed.stderr == ""
    for word in ["frame rate", "conflicts", "utilisation", "bottleneck", *UNITS]:
        assert word in timed.stdout
    stats = timed.stats
    assert (stats["schema_version"], stats["arch"], stats["engine"]) == (1, "cube3", "systemc")
    assert stats["host"]["seconds"] > 0
    assert stats["memory"]["reads"] == 181 * 217 * 181
    assert list(stats["units"]) == UNITS
    for unit in stats["units"].values():
        assert unit["busy"] + unit["idle"] + sum(unit["stalls"].values()) == stats["cycles"]

    for threads in [1, 2, 7]:
        untimed = cubesim.render(*view, "--engine", "functional", "--threads", threads)
        assert np.array_equal(untimed.image, timed.image)
        assert "cycles" not in untimed.stats
    assert timed.image.mean() > 25
    assert np.abs(cubesim.render(*view, "--arch", "raycast").image - timed.image).mean() < 2.5


@pytest.mark.parametrize("arch", ["cube3", "raycast"])
@pytest.mark.parametrize("azimuth, elevation", [(0, 0), (90, 0), (200, -30), (40, 70)])
def test_a_bright_block_lands_where_the_camera_says(cubesim, arch, azimuth, elevation):
    voxels = np.zeros((20, 30, 40), "uint8")
    voxels[3:6, 19:22, 29:32] = 200
    spacing = np.array([1, 1.5, 2])
    image = cubesim.render(write_nrrd("v.nrrd", voxels, "raw", "spacings: 1 1.5 2"), "--arch", arch,
                           "render.projection=max", "image.size=200", f"view.azimuth={azimuth}",
                           f"view.elevation={elevation}").image[..., 0]
    a, e = np.radians([azimuth, elevation])
    forward = np.array([np.sin(a) * np.cos(e), np.sin(e), np.cos(a) * np.cos(e)])
    right = np.array([np.cos(a), 0, -np.sin(a)])
    offset = (np.array([30, 20, 4]) - [19.5, 14.5, 9.5]) * spacing
    scale = 200 / np.linalg.norm([40, 30, 20] * spacing)
    expected = 99.5 + scale * np.array([offset @ np.cross(forward, right), offset @ right])
    centre = (np.indices(image.shape) * image).sum(axis=(1, 2)) / image.sum()
    assert centre == pytest.approx(expected, abs=0.5)
    assert image.max() == 255


def test_config_repeats_the_run(cubesim):
    first = cubesim.render("builtin:phantom:40", "--preset", "cube3-128", "view.azimuth=33.3",
                           "view.fov=20", "transfer.gradient=edges", "stall.probability=0.1")
    config = first.folder / "config.toml"
    second = cubesim.render("builtin:phantom:40", "--config", config)
    assert np.array_equal(first.image, second.image)
    assert {**first.stats, "host": 0} == {**second.stats, "host": 0}
    assert (second.folder / "config.toml").read_text() == config.read_text()


def test_preset_then_config_then_set_whatever_their_order(cubesim):
    config = write("c.toml", "pipelines = 5\nclock.mhz = 50\n")
    run = cubesim.render("pipelines=9", "pipelines=3", "--config", config, "--preset", "cube3-128",
                         "builtin:sphere:8")
    resolved = tomllib.loads((run.folder / "config.toml").read_text())
    assert (resolved["pipelines"], resolved["clock"]["mhz"], resolved["bus"]["mhz"]) == (3, 50, 8)


def test_transfer_function_is_in_the_files_units(cubesim):
    voxels = np.full((8, 8, 8), -1000, "int16")
    voxels[2:6, 2:6, 2:6] = 300
    voxels[0, 0, 0] = 30000
    points = "transfer.function=[[250,1,0,0,0],[290,0,1,0,1],[310,0,1,0,1],[350,0,0,1,1]]"
    run = cubesim.render(write_nrrd("v.nrrd", voxels), points, "light.enabled=false",
                         "image.size=9")
    assert run.image[4, 4] == pytest.approx([0, 255, 0], abs=1)


def test_progress_shows_on_a_terminal(cubesim):
    ours, theirs = pty.openpty()
    process = subprocess.Popen(cubesim.command("render", "builtin:sphere:400", "pipelines=1"),
                               stderr=theirs)
    os.close(theirs)
    shown = b""
    while b"left" not in shown:
        shown += os.read(ours, 1000)
    process.terminate()
    process.wait()
    assert re.search(rb"\[[# ]+\] +\d+% .*\d+ (s|min) left", shown)


def test_peak_memory_is_twice_the_volume_and_100_mb(cubesim):
    np.zeros(400 ** 3, "float64").tofile("v.raw")
    peak = cubesim.peak_bytes(
        "render", "v.raw", "raw.size=400,400,400", "raw.type=float64", "view.azimuth=46",
        "view.elevation=35", "view.fov=20")
    os.remove("v.raw")
    volume = 2 * 400 ** 3
    assert volume < peak < 2 * volume + 100e6
