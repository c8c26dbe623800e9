"""4-D files, numbered series and turntables."""
import csv
import json
import os
import resource
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from volume_files import write_nrrd

QUICK = ["image.size=24", "render.projection=max"]
STEPS = np.random.default_rng(3).integers(0, 200, (12, 5, 6, 7)).astype("uint8")


def pictures(run):
    return [np.asarray(Image.open(path)) for path in sorted(run.folder.glob("image*.png"))]


def frames(run):
    return list(csv.DictReader((run.folder / "frames.csv").open()))


def numbered(pattern="step{}.nrrd"):
    return [write_nrrd(pattern.format(number + 1), step) for number, step in enumerate(STEPS)]


@pytest.mark.parametrize("projection", ["render.projection=composite", "render.projection=xray"])
def test_a_4d_file_gives_a_picture_for_each_step(cubesim, projection):
    how = [write_nrrd("v.nrrd", STEPS, "gzip"), "image.size=24", projection]
    run = cubesim.render(*how)
    assert [row["file"] for row in frames(run)] == [f"image-{n:04}.png" for n in range(12)]
    assert "12 frames of 12 drawn" in run.stdout
    assert np.array_equal(pictures(run)[7], cubesim.render(*how, "time.step=7").image)
    again = cubesim.render(how[0], "--config", run.folder / "config.toml")
    assert np.array_equal(pictures(run), pictures(again))
    assert frames(run) == frames(again)


def test_a_numbered_series_is_the_same_however_it_is_named(cubesim):
    expected = pictures(cubesim.render(write_nrrd("v.nrrd", STEPS), *QUICK))
    names = numbered()
    numbered("padded_{:03}.nrrd")
    halves = [write_nrrd("b.nrrd", STEPS[:5]), write_nrrd("a.nrrd", STEPS[5:])]
    for words in [["step%d.nrrd"], ["step*.nrrd"], ["padded_%03d.nrrd"], names, sorted(names),
                  halves]:
        run = cubesim.render(*words, *QUICK)
        assert np.array_equal(pictures(run), expected), words
        assert run.stderr.count("\n") == run.stderr.count("gives no spacing") == 1
    assert np.array_equal(pictures(cubesim.render(*names[::-1], *QUICK)), expected[::-1])
    assert cubesim.info("step%d.nrrd") == pytest.approx(cubesim.info("v.nrrd"))


def test_a_faulty_series_is_refused_or_reported(cubesim):
    names = numbered()
    assert "no file has this name" in cubesim.refusal("render", "other%d.nrrd")
    os.remove(names[5])
    assert "step7.nrrd: the series' numbers are uneven" in cubesim.render(
        "step*.nrrd", *QUICK).stderr
    write_nrrd(names[5], STEPS[5, :4])
    message = cubesim.refusal("render", "step*.nrrd")
    assert "step6.nrrd: its size is 7 x 6 x 4" in message and "step1.nrrd is 7 x 6 x 5" in message
    write_nrrd(names[5], STEPS[5], "raw", "spacings: 1 1 2")
    assert "step6.nrrd: its spacing in z is 2" in cubesim.refusal("render", "step*.nrrd")
    write_nrrd("step01.nrrd", STEPS[0])
    assert "both number 1" in cubesim.refusal("render", "step*.nrrd")
    assert not Path("out").exists()


def test_losses_are_listed_frame_by_frame(cubesim):
    run = cubesim.render(write_nrrd("v.nrrd", STEPS), *QUICK, "acquisition.rate=1e6",
                         "acquisition.buffering=single", "bus.cycles_per_beam=8")
    outcomes = [row["outcome"] for row in frames(run)]
    assert outcomes.count("dropped") == run.stats["frames"]["dropped"] > 0
    assert outcomes.count("torn") == run.stats["frames"]["torn"] > 0
    assert [row["file"] for row in frames(run) if row["file"]] == sorted(
        path.name for path in run.folder.glob("*.png"))
    assert int(frames(run)[-1]["end_cycle"]) == run.stats["cycles"]


def test_a_new_run_leaves_no_frame_of_the_last(cubesim):
    def run(*words):
        cubesim.run("render", "builtin:sphere:8", *QUICK, *words)
        return sorted(set(os.listdir("out")) - {"config.toml", "stats.json"})

    assert run() == ["image.png"]
    Path("out/image-2024.png").write_text("the user's own")
    assert len(run("turntable.degrees=360")) == 36 + 2
    assert run("series.frames=2") == ["frames.csv", "image-0000.png", "image-0001.png",
                                      "image-2024.png"]
    assert run() == ["image-2024.png", "image.png"]


def test_a_long_series_needs_neither_more_memory_nor_more_open_files(cubesim):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_NOFILE, (32, 32))

    def peak_bytes(steps):
        with open("v.raw", "wb") as file:
            file.truncate(64 ** 3 * steps)
        Path("v.nhdr").write_text(f"NRRD0004\ntype: uint8\ndimension: 4\nsizes: 64 64 64 {steps}\n"
                                  "encoding: raw\ndata file: v.raw\n")
        peak = cubesim.peak_bytes("render", "v.nhdr", "image.size=128", preexec_fn=limit_files)
        assert json.loads(Path("out/stats.json").read_text())["frames"]["drawn"] == steps
        return peak

    assert peak_bytes(300) - peak_bytes(10) < 8 * 2 * 64 ** 3
