"""The papers' experiments, as far as they need no public data."""
from pathlib import Path

import numpy as np
import pandas
import pytest

from volume_files import write_nrrd


def test_the_presets_are_called_a_calibration(cubesim):
    cubesim.run("reproduce", "frame-rates")
    rows = pandas.read_csv("out/results.csv")
    assert list(rows.verdict) == ["calibration"] * 4 + ["consistent"]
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


def rows_of(cubesim, *words):
    cubesim.run("reproduce", *words)
    return pandas.read_csv("out/results.csv").set_index("quantity")


def test_the_cards_are_fitted_to_one_figure_and_judged_on_the_rest(cubesim):
    rows = rows_of(cubesim, "card-rates")
    assert list(rows.index[rows.verdict == "calibration"]) == ["engine on 6600gt, frames a second"]
    assert list(rows.verdict == "disagreement") == list(
        abs(rows.measured / rows.published - 1) > 0.1)
    # The rows are worked out from the table's counts. A drawn surface must give the same time.
    voxels = np.zeros((64, 64, 64), "uint8")
    voxels[1:-1:4, 1:-1:4, 1:-1:4] = 255
    drawn = cubesim.render(write_nrrd("v.nrrd", voxels), "--preset", "6800gt", "iso.value=48").stats
    assert drawn["estimate"]["frames_per_second"] * drawn["triangles"] == pytest.approx(
        rows.measured["neghip on 6800gt, frames a second"] * 31456, rel=1e-3)


def test_only_like_is_judged_against_like(cubesim):
    rows = rows_of(cubesim, "voxelization")
    assert rows.verdict["sphere-7 over sphere-3, in time"] == "not comparable"
    assert "software" in rows.why["sphere-7 over sphere-3, in time"]


def test_the_10_and_12_neighbourhoods_part_only_when_rays_lean_both_ways(cubesim):
    rows = rows_of(cubesim, "gradient-error")
    assert rows.verdict["10 over 12, in mean error"] == "disagreement"
    assert rows.verdict["10-neighbourhood, 0° to 90°"] == "calibration"
    curves = pandas.read_csv("out/curves.csv").set_index(["figure", "x", "curve"]).y.unstack()
    ratio = curves["10-neighbourhood"] / curves["12-neighbourhood"]
    assert ratio["Gradient error (figure 15)", 0] == pytest.approx(1, abs=0.01)
    assert ratio["Gradient error, tipped by 70° like the head", 45] > 2
    assert "tipped by 70" in Path("out/report.html").read_text()


def test_refusals(cubesim):
    assert "did you mean 'slicing'" in cubesim.refusal("reproduce", "slicng")
    assert "nowhere" in cubesim.refusal("reproduce", "image-error", "--data", "nowhere")
    assert "Stanford" in cubesim.refusal("reproduce", "image-error")
