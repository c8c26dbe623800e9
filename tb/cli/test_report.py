"""report.html, and the finding that it opens with."""
import json
import os
import re
import subprocess
from pathlib import Path

import numpy as np
import pandas
import pytest
from PIL import Image

RENDER = ["--", "render", "builtin:phantom:32", "image.size=32"]


def headings(folder):
    return " ".join(re.findall("<h2>(.*?)</h2>", Path(folder, "report.html").read_text()))


def test_the_finding_names_the_knee_and_the_bottleneck(cubesim):
    printed = cubesim.run("sweep", "--vary=pipelines=1:128:x2",
                          "--vary=memory.mapping=skewed,linear", *RENDER, "view.azimuth=90").stdout
    # A beam has 32 voxels. Linear memory has them all in one module.
    assert re.search("skewed, more pipelines stop paying after 32,", printed)
    assert re.search("linear, more pipelines stop paying after 1,.*conflict", printed)
    for heading in ["against pipelines", "cycles went", "by module", "over time", "Pictures"]:
        assert heading in headings("out")


def test_the_target_is_met_at_the_worst_view(cubesim):
    cubesim.run("sweep", "--vary=pipelines=1:16:x2", "--vary=view.azimuth=0,45", *RENDER)
    rates = pandas.read_csv("out/results.csv").set_index(["pipelines", "view.azimuth"])
    worst = rates.frames_per_second[4, 45]
    assert rates.frames_per_second[4, 0] > 1.2 * worst
    for target, answer in [(0.99 * worst, "is pipelines=4,"), (1.01 * worst, "is pipelines=8,"),
                           (1e9, "No configuration reaches")]:
        assert answer in cubesim.run("report", "out", "--target-fps", target).stdout
    assert "Conflicts by view.azimuth" in headings("out")


def test_the_pareto_front_leaves_out_what_is_larger_and_no_faster(cubesim):
    cubesim.run("sweep", "--vary=pipelines=1,2", "--vary=clock.mhz=50,100", "--",
                "voxelize", "builtin:sphere-1", "voxelizer.size=16")
    assert "area" not in headings("out")
    for count in [1, 2]:
        Path(f"out/synth{count}").mkdir()
        Path(f"out/synth{count}/stats.json").write_text(json.dumps(
            {"synth": {"voxelizer": {"pipelines": count, "area": 1e6 * count, "max_mhz": 200}}}))
    cubesim.run("report", "out")
    front = Path("out/report.html").read_text().split("on the front")[1].split("</table>")[0]
    assert re.findall("pipelines=.*?<", front) == [
        f"pipelines={count}, clock.mhz=100<" for count in [1, 2]]
    Path("out/synth3").mkdir()
    Path("out/synth3/stats.json").write_text(json.dumps(
        {"synth": {"voxelizer": {"pipelines": 2, "area": 3e6, "max_mhz": 200}}}))
    assert "2 pipelines a second area" in cubesim.refusal("report", "out")


def test_a_synthesis_without_a_library_is_named_and_a_small_one_is_shown(cubesim):
    cubesim.run("sweep", "--vary=pipelines=1", "--", "voxelize", "builtin:sphere-1",
                "voxelizer.size=16")
    for name, figures in [("counts", {"gates": 9}), ("small", {"area": 1234, "max_mhz": 200})]:
        Path(name).mkdir()
        Path(name, "stats.json").write_text(json.dumps(
            {"synth": {"voxelizer": {"pipelines": 1, **figures}}}))
    printed = cubesim.run("report", "out", "--synth", "counts", "--synth", "small").stdout
    assert "counts was synthesized without a cell library" in printed
    front = Path("out/report.html").read_text().split("on the front")[1].split("</table>")[0]
    assert "µm²" in front and "1,234" in front


@pytest.mark.parametrize("words, parameter", [
    (["channel.depth=1"], "channel.depth"),
    (["acquisition.rate=10", "series.frames=3"], "acquisition.rate")])
def test_a_runs_report_gives_its_limit_and_its_channels(cubesim, words, parameter):
    run = cubesim.render(*RENDER[2:], "pipelines=4", *words)
    limit = run.stats["limit"]
    printed = cubesim.run("report", run.folder).stdout
    assert f"The bottleneck is {limit['cause']} ({parameter})." in printed
    assert f"The next limit is {limit['next_cause']} ({limit['next']})" in printed
    assert "How full each channel was" in headings(run.folder)


def test_a_broken_python_costs_only_the_report(cubesim):
    Path("matplotlib.py").write_text("raise RuntimeError('broken')")
    run = cubesim.run("sweep", "--vary=pipelines=1,2", *RENDER,
                      env={**os.environ, "PYTHONPATH": os.getcwd()})
    assert "there is no report.html" in run.stderr and "broken" in run.stderr
    assert len(pandas.read_csv("out/results.csv")) == 2


def test_the_timeline_adds_up_to_each_units_busy_cycles(cubesim):
    stats = cubesim.render("builtin:phantom:32", "pipelines=4", "view.azimuth=30").stats
    for unit, stretches in stats["timeline"]["busy"].items():
        assert sum(stretches) == stats["units"][unit]["busy"] > 0
        assert max(stretches) <= stats["timeline"]["stretch"]
    # Oblique planes of rays are short at the volume's corners.
    reads = stats["timeline"]["busy"]["cfb"]
    assert reads[len(reads) // 2] > 0 and reads[-1] < reads[len(reads) // 2]


def test_a_turntable_gives_conflicts_by_angle(cubesim):
    run = cubesim.render("builtin:phantom:16", "memory.mapping=linear", "turntable.degrees=180",
                         "series.frames=2")
    conflicts = list(pandas.read_csv(run.folder / "frames.csv").conflicts)
    assert conflicts == [0, 16 * 16 * 15]
    cubesim.run("report", run.folder)
    assert "Conflicts by view angle" in headings(run.folder)


def test_results_without_the_optional_fields_get_a_report(cubesim):
    run = cubesim.render("builtin:sphere:8")
    stats = run.stats
    del stats["timeline"], stats["volume_voxels"], stats["memory"]["modules"]
    (run.folder / "stats.json").write_text(json.dumps(stats))
    assert "frames a second" in cubesim.run("report", run.folder).stdout


def test_a_comparison_labels_its_estimates(cubesim):
    cubesim.run("compare", "builtin:phantom:16", "--arch", "cube3,slices-3d", "image.size=32")
    assert "Differences" in headings("out")
    assert re.search("slices-3d reaches [^<]*an estimate", Path("out/report.html").read_text())


@pytest.mark.parametrize("content", [None, "", "[1]", '{"arch": "cube3"}'])
def test_a_folder_without_results_is_refused(cubesim, content):
    Path("folder").mkdir()
    if content is not None:
        Path("folder/stats.json").write_text(content)
    assert "folder" in cubesim.refusal("report", "folder")


def test_a_browser_shows_the_page_alone_and_names_as_text(cubesim, tmp_path):
    name = "<img src=x id=planted>$\\frac$&amp;.raw"
    Path(name).write_bytes(bytes(range(64)))
    subprocess.run([cubesim.program, "sweep", "--vary", "pipelines=1,2", "--", "render", name,
                    "--set", "raw.size=4,4,4"], check=True)
    Path("out/report.html").rename("alone.html")
    page = subprocess.run(
        ["chromium", *(["--no-sandbox"] if os.geteuid() == 0 else []), "--headless",
         "--disable-gpu", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
         f"--user-data-dir={tmp_path}/profile", "--window-size=1000,1400", "--dump-dom",
         "--screenshot=page.png", (tmp_path / "alone.html").as_uri()],
        capture_output=True, text=True, timeout=120, check=True).stdout
    assert "&lt;img src=x id=planted&gt;" in page and 'id="planted"' not in page
    assert all(source.startswith("data:") for source in re.findall(' src="([^"]*)', page))
    # The bars of busy cycles have been drawn.
    pixels = np.asarray(Image.open("page.png").convert("RGB"))
    assert (pixels == [0x2a, 0x6f, 0xb0]).all(axis=2).sum() > 20000
