"""report.html, and the finding that it opens with."""
import html
import json
import os
import re
from pathlib import Path

import pandas
import pytest

RENDER = ["--", "render", "builtin:phantom:32", "image.size=32"]


def page(folder):
    return Path(folder, "report.html").read_text()


def headings(folder):
    return " | ".join(re.findall("<h[23]>(.*?)</h[23]>", page(folder)))


def section(folder, heading):
    return re.split("<h[23]>", re.split(f"<h[23]>{heading}", page(folder))[1])[0]


def lines(markup):
    """The cells' text in its first table."""
    return [[html.unescape(re.sub("<.*?>", "", cell, flags=re.S))
             for cell in re.findall("<td.*?</td>", line, re.S)]
            for line in markup.split("<tbody>")[1].split("</tbody>")[0].split("</tr>")[:-1]]


def settings(folder):
    return dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", page(folder)))


def test_a_step_at_the_end_of_a_sweep_is_not_called_the_knee(cubesim):
    # A ray of 32 samples takes 3 cycles on 11 to 15 pipelines, and 2 on 16.
    printed = cubesim.run("sweep", "--vary=pipelines=10:12", *RENDER).stdout
    assert "stop paying" not in printed and "more than 12 may pay again" in printed
    assert cubesim.render(*RENDER[2:], "pipelines=16").stats["cycles"] < 0.75 * cubesim.render(
        *RENDER[2:], "pipelines=12").stats["cycles"]


def test_the_finding_names_the_knee_and_the_bottleneck(cubesim):
    printed = cubesim.run("sweep", "--vary=pipelines=1:128:x2",
                          "--vary=memory.mapping=skewed,linear", *RENDER, "view.azimuth=90").stdout
    # A beam has 32 voxels. Linear memory has them all in one module.
    assert re.search("skewed, more pipelines stop paying after 32,", printed)
    assert re.search("linear, more pipelines stop paying after 1,.*conflict", printed)
    assert re.search("against pipelines.*fastest machine: [^|]*skewed.*cycles went.*"
                     "equally wide machine: [^|]*linear.*Conflicts by module.*picture",
                     headings("out"))
    assert headings("out").count("by module") == 1


def test_the_target_is_met_at_the_worst_view(cubesim):
    cubesim.run("sweep", "--vary=pipelines=1:16:x2", "--vary=view.azimuth=0,45", *RENDER,
                "memory.timing=pc133", "dram.cl=2")
    rates = pandas.read_csv("out/results.csv").set_index(["pipelines", "view.azimuth"])
    worst = rates.frames_per_second[4, 45]
    assert rates.frames_per_second[4, 0] > 1.2 * worst
    for target, answer, role, count in [
            (0.99 * worst, "is pipelines=4,", "recommended", 4),
            (1.01 * worst, "is pipelines=8,", "recommended", 8),
            (1e9, "No configuration reaches", "nearest", 16)]:
        assert answer in cubesim.run("report", "out", "--target-fps", target).stdout
        assert re.findall("The [a-z ]+ machine: [^ ]*", headings("out")) == [
            f"The {role} machine: pipelines={count}"]
        assert f"its {rates.cycles[count, 45]:,} cycles" in section("out", "Where each unit's")
        assert 'id="target"' in section("out", "Throughput")
    shown = settings("out")
    assert [shown[key] for key in ["memory.timing", "dram.cl", "clock.mhz", "view.azimuth"]] == [
        "pc133", "2", "100", "0, 45"]
    assert "dram.trcd" not in shown and "slowest view tried" in page("out")
    assert "worst view" not in page("out")
    assert not rates["memory.conflicts"].any() and "Conflicts" not in headings("out")


def test_a_sweep_says_when_its_machines_differ_in_size(cubesim):
    printed = cubesim.run("sweep", "--vary=arch=cube3,cube4", "--", "render", "8", "--engine",
                          "timing").stdout
    assert "differ in size, with 4 and 8 pipelines" in printed
    assert [line[1:3] for line in lines(section("out", "All machines"))] == [
        ["cube3", "8"], ["cube4", "4"]]


def test_the_fronts_and_the_verdict_keep_to_the_highest_clock(cubesim):
    cubesim.run("sweep", "--vary=pipelines=2,4,8", "--vary=clock.mhz=100,1000", "--", "render",
                "16", "--engine", "timing", "memory.timing=hbm2")
    points = pandas.read_csv("out/results.csv").set_index(["pipelines", "clock.mhz"])
    chosen, target = points.loc[4, 100], points.frames_per_second[4, 100]
    assert points.frames_per_second[2, 1000] > target and chosen["clock.max_mhz"] < 1000
    printed = cubesim.run("report", "out", "--target-fps", 0.99 * target).stdout
    area = chosen["area.total_mm2"]
    assert re.search(f"is pipelines=4, clock.mhz=100, .*{area:.3g} mm²", printed)
    assert re.search("above its highest clock: pipelines=2, clock.mhz=1000.*MHz is above", printed)
    fronts = section("out", "Rate against area and power")
    assert [line[1:3] for line in lines(fronts)] == [[count, "100"] for count in "248"]
    assert fronts.count('id="target"') == 2
    for part in [fronts, section("out", "The recommended machine: pipelines=4, clock.mhz=100")]:
        assert "before layout" in part and chosen["cost.omits"].rstrip(".") in html.unescape(part)


@pytest.mark.parametrize("words", [
    ["render", "builtin:phantom:8", "memory.timing=pc133", "series.frames=2",
     "acquisition.rate=1e5"],
    ["render", "builtin:phantom:8", "--arch", "cube4", "memory.layout=mini-blocks", "--mesh",
     "builtin:sphere-1", "voxelizer.placement=fit"],
    ["voxelize", "builtin:sphere-1", "voxelizer.size=16", "pipelines=512"]])
def test_the_diagram_has_every_unit_and_the_units_add_up(cubesim, words):
    run = cubesim.results(*words, "image.size=8")
    cubesim.run("report", run.folder)
    stats, drawing = run.stats, section(run.folder, "The machine")
    blocks = dict(re.findall('data-unit="(.*?)">(.*?)</g>', drawing))
    assert set(blocks) == {*stats["units"], *stats["area"]["units"], "voxel memory"}
    for name, unit in stats["units"].items():
        assert re.search(f">({unit['utilisation']:.0%}|&lt;1%) busy", blocks[name])
    for name, unit in stats["area"]["units"].items():
        shown = re.search(r">([\d.,]+) mm²", blocks[name])[1].replace(",", "")
        assert float(shown) == pytest.approx(unit["logic_mm2"] + unit["sram_mm2"], rel=0.006)
    assert stats["cost"].get("extrapolated", "before layout").rstrip(".") in html.unescape(drawing)
    energies = re.findall(r'data-sort="([^"]*)">[^<]*<span class="bar">.{0,99}</td></tr>',
                          section(run.folder, "Area and energy by unit"))
    *units, total = map(float, energies)
    assert len(units) >= sum(any(unit.values()) for unit in stats["energy"]["units"].values())
    assert sum(units) == pytest.approx(total)


@pytest.mark.parametrize("target, role", [(30000, "recommended"), (1e7, "nearest")])
def test_a_search_never_shows_a_bound_as_a_rate(cubesim, target, role):
    cubesim.run("explore", "16", "--target-fps", target, "--vary=arch=cube3,cube4",
                "--vary=pipelines=1,2,4", "clock.mhz=100", "memory.timing=pc133")
    rows = pandas.read_csv("out/results.csv")
    first = rows[rows["rank"] == 1].iloc[0]
    assert f"The {role} machine: arch={first.arch}, pipelines={first.pipelines}" in headings("out")
    assert settings("out")["memory.timing"] == "pc133" and "DRAM's time" in headings("out")
    assert "run explore again" in cubesim.refusal("report", "out", "--target-fps", 7)
    measured = rows[rows.evidence == "worst-view"]
    true = {(row.arch, str(row.pipelines), f"{row.rate:,.0f}") for row in measured.itertuples()}
    assert set(re.findall(r"arch=(\w+), pipelines=(\d).*\n([\d,]+) frames", page("out"))) <= true
    if role == "recommended":
        fronts = section("out", "Rate against area and power")
        assert {tuple(line[1:4]) for line in lines(fronts)} <= true
        bounds = rows[(rows.cheaper == 1) & (rows.evidence != "worst-view")]
        assert len(bounds) and all(f"at most {rate:,.0f} frames" in fronts for rate in bounds.rate)
        assert "at most</th>" in section("out", "Why each cheaper machine fails")


def test_only_settings_with_conflicts_get_a_curve_of_them(cubesim):
    cubesim.run("sweep", "--vary=memory.mapping=skewed,linear", "--vary=view.azimuth=0,90", "--",
                "render", "8", "--engine", "timing")
    part = section("out", "Conflicts by view.azimuth")
    assert [line[1] for line in lines(part)] == ["linear"]
    assert f"{8 * 8 * 7} module conflicts" in part and "The other 1 of the 2" in part


def test_the_pareto_front_leaves_out_what_is_larger_and_no_faster(cubesim):
    cubesim.run("sweep", "--vary=pipelines=1,2", "--vary=clock.mhz=50,100", "--",
                "voxelize", "builtin:sphere-1", "voxelizer.size=16")
    assert "synthesized" not in headings("out")
    for count in [1, 2]:
        Path(f"out/synth{count}").mkdir()
        Path(f"out/synth{count}/stats.json").write_text(json.dumps(
            {"synth": {"voxelizer": {"pipelines": count, "area": 1e6 * count, "max_mhz": 200}}}))
    cubesim.run("report", "out")
    front = lines(section("out", "Rate against synthesized area"))
    assert [line[1:3] for line in front] == [["1", "100"], ["2", "100"]]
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
    front = section("out", "Rate against synthesized area")
    assert "µm²" in front and "1,234" in front
    assert "with --synth" in cubesim.refusal("report", "counts")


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


def test_a_comparison_labels_its_estimates_and_says_that_sizes_differ(cubesim):
    printed = cubesim.run("compare", "builtin:phantom:16", "--arch", "cube3,cube4,slices-3d",
                          "image.size=32").stdout
    for text in [printed, page("out")]:
        assert re.search("different sizes.*cube3 has 16 pipelines.*cube4 has 4 pipelines", text)
        assert "before layout" in text
    stats = json.loads(Path("out/cube4/stats.json").read_text())
    area, joules = stats["area"]["total_mm2"], stats["energy"]["frame_joules"]
    assert re.search(f"^cube4 .* 4 +{area:.1f} +{1e3 * joules:.3g} ", printed, re.M)
    assert any(line[0] == "cube4" and f"{area:.3g}" in line
               for line in lines(section("out", "Rate, size and energy")))
    assert "Differences" in headings("out")
    assert re.search("slices-3d reaches [^<]*an estimate", page("out"))


@pytest.mark.parametrize("content", [None, "", "[1]", '{"arch": "cube3"}'])
def test_a_folder_without_results_is_refused(cubesim, content):
    Path("folder").mkdir()
    if content is not None:
        Path("folder/stats.json").write_text(content)
    assert "folder" in cubesim.refusal("report", "folder")


def test_a_replay_gets_its_drams_time_and_an_export_is_explained(cubesim):
    Path("two.trace").write_text("0x0 READ 0\n0x4000 WRITE 3\n")
    run = cubesim.results("replay", "two.trace", "memory.timing=hbm2")
    printed = cubesim.run("report", run.folder).stdout
    assert f"in use for {run.stats['dram']['pins']['data']:.0%}" in printed
    assert settings(run.folder)["memory.timing"] == "hbm2" and "DRAM's time" in headings(run.folder)
    export = cubesim.results("export", "builtin:sphere:8")
    assert "run make there" in cubesim.refusal("report", export.folder)


@pytest.mark.parametrize("words, said", [
    (["--engine", "functional"], "no cycles"), (["--arch", "slices-3d"], "(an estimate)")])
def test_a_run_without_cycles_has_no_diagram_and_no_cost(cubesim, words, said):
    run = cubesim.render(*RENDER[2:], *words)
    assert said in cubesim.run("report", run.folder).stdout
    assert settings(run.folder)["image.size"] == "32" and "Pictures" in headings(run.folder)
    assert "data-unit" not in page(run.folder) and "mm²" not in page(run.folder)


def test_many_curves_become_a_few_with_the_recommended_one_first(cubesim):
    printed = cubesim.run(
        "sweep", "--vary=pipelines=1,2", "--vary=clock.mhz=10:80:10", "--vary=view.azimuth=0,45",
        "--target-fps", 20000, "--", "render", "8", "--engine", "timing").stdout
    rates = pandas.read_csv("out/results.csv").groupby(
        ["clock.mhz", "pipelines"]).frames_per_second.min()
    part = section("out", "Throughput against pipelines")
    legend = [line[1] for line in lines(part)]
    assert len(legend) == 6 and re.search(f"pipelines=1, clock.mhz={legend[0]}, with", printed)
    assert "The other 2 of the 8 curves are grey" in part and "slowest over view.azimuth" in part
    assert set(re.findall(r"clock.mhz=(\d+)\npipelines: (\d)\n([\d,]+)", part)) == {
        (str(mhz), str(count), f"{rate:,.0f}") for (mhz, count), rate in rates.items()}
