"""The papers' experiments, as far as they need no public data."""
from pathlib import Path

import pandas


def test_the_presets_are_called_a_calibration(cubesim):
    cubesim.run("reproduce", "frame-rates")
    rows = pandas.read_csv("out/results.csv")
    assert list(rows.verdict) == ["calibration"] * 4 + ["independent check"]
    by_hand = cubesim.render("builtin:sphere:128", "--preset", "cube3-128").stats
    assert rows.measured[0] == round(by_hand["frames_per_second"], 1)
    assert "Frame rates" in Path("out/report.html").read_text()


def test_the_verdict_follows_the_measurement(cubesim):
    Path("engine.nrrd").write_bytes(
        b"NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 2 2\nencoding: raw\n\n\xff" + bytes(7))
    printed = cubesim.run("reproduce", "triangle-counts", "--data", "engine.nrrd")
    engine = pandas.read_csv("out/results.csv").set_index("quantity").loc["engine, triangles"]
    assert (int(engine.measured), engine.verdict) == (1, "disagreement")
    assert "neghip" in printed.stdout and "volvis.org" in printed.stdout


def test_refusals(cubesim):
    assert "did you mean 'slicing'" in cubesim.refusal("reproduce", "slicng")
    assert "nowhere" in cubesim.refusal("reproduce", "image-error", "--data", "nowhere")
    assert "Stanford" in cubesim.refusal("reproduce", "image-error")
