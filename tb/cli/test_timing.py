"""--engine timing, and the slowest frame of a series."""
import csv
from pathlib import Path

import pytest

from waves import Waveform

TIMING = ["--engine", "timing"]
HEADER = ("NRRD0004\ntype: uint8\ndimension: 3\nsizes: 20 12 9\nspacings: 1 1 2.5\n"
          "encoding: raw\ndata file: v.raw\n")


def figures(run):
    return {**run.stats, "host": 0, "engine": 0, "input": 0}


def test_a_header_or_a_bare_size_gives_the_counters_of_the_whole_file(cubesim):
    Path("v.nhdr").write_text(HEADER)
    Path("v.raw").write_bytes(bytes(range(240)) * 9)
    how = ["pipelines=5", "view.azimuth=30", "view.fov=25", "memory.timing=pc133",
           "cost.activity=0.5", "cost.visible=0.5"]
    whole = cubesim.render("v.nhdr", *how)
    Path("v.raw").write_bytes(b"")
    header = cubesim.render("v.nhdr", *how, *TIMING)
    size = cubesim.render("20x12x9", "raw.spacing=1,1,2.5", *how, *TIMING)
    assert figures(whole) == figures(header) == figures(size)
    assert header.stderr == size.stderr == ""
    assert sorted(path.name for path in header.folder.iterdir()) == ["config.toml", "stats.json"]
    assert "image.png" not in header.stdout


@pytest.mark.parametrize("words", ["2048 view.fov=30 view.azimuth=10",
                                   "builtin:phantom:2048 --arch cube4 pipelines=2048"])
def test_2048_cubed_takes_under_200_megabytes(cubesim, words):
    assert cubesim.peak_bytes("render", *words.split(), *TIMING) < 200e6


def test_it_takes_away_the_picture_of_an_earlier_run(cubesim):
    cubesim.run("render", "builtin:sphere:8")
    cubesim.run("render", "8", *TIMING, "series.frames=2")
    assert not list(Path("out").glob("*.png"))
    cubesim.run("render", "8", *TIMING)
    assert not Path("out/frames.csv").exists()


@pytest.mark.parametrize("arch", ["cube3", "cube4 cut.hither=0"])
def test_its_waveform_has_the_handshakes_and_no_lanes(cubesim, arch):
    how = ["builtin:phantom:8", "pipelines=4", "--arch", *arch.split()]
    cubesim.render(*how, "--trace", "full.vcd")
    cubesim.render(*how, *TIMING, "--trace", "timing.vcd")
    full, timing = Waveform("full.vcd").changes, Waveform("timing.vcd").changes
    control = [name for name in full if name.endswith("state") or "_valid" in name]
    assert len(control) > 15 and all(full[name] == timing[name] for name in control)
    assert not any("voxel_o" in name for name in timing)


@pytest.mark.parametrize("words, cause", [
    ("voxelize builtin:sphere-1", "depend on the mesh"),
    ("render 16 --arch cube4 --mesh builtin:sphere-1", "depend on the mesh"),
    ("render 16 --arch marching-cubes", "depends on the voxels"),
    ("render 16 --check", "no voxels"), ("compare builtin:sphere:8", "no picture"),
    ("render 0x4x4", "holds no voxels"), ("render 99999", "too large"),
    ("render 4x4", "4x4"), ("render 16 time.step=1", "time.step")])
def test_what_it_cannot_time_is_refused(cubesim, words, cause):
    assert cause in cubesim.refusal(*words.split(), *TIMING)


def test_a_bare_size_needs_it(cubesim):
    assert "--engine timing" in cubesim.refusal("render", "64x64x32")


@pytest.mark.parametrize("words", ["--engine rtl latency.trilin=4", "--rtl cone latency.cone=4",
                                   "--check channel.cfb.depth=4", "--check buffers.count=4"])
def test_the_verilog_refuses_timing_that_it_does_not_have(cubesim, words):
    key = words.split()[-1].split("=")[0]
    assert key in cubesim.refusal("render", "builtin:sphere:8", "pipelines=8", *words.split())
    assert key in cubesim.refusal("synth", "trilin", words.split()[-1])


def test_the_slowest_frame_of_a_turntable(cubesim):
    run = cubesim.render("32", *TIMING, "turntable.degrees=360", "series.frames=8")
    with open(run.folder / "frames.csv", newline="") as file:
        longest = max(int(row["end_cycle"]) - int(row["start_cycle"])
                      for row in csv.DictReader(file))
    slowest = run.stats["frames"]["slowest_per_second"]
    assert slowest == pytest.approx(100e6 / longest)
    assert slowest < 0.9 * run.stats["frames"]["sustained_per_second"]
