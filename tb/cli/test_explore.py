"""The search for the cheapest machine, against sweeps that simulate every candidate."""
import json
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pandas
import pytest

from test_busy_slurm import cluster  # noqa: F401

pytestmark = pytest.mark.usefixtures("no_plots")

COSTS = {"area": "area.total_mm2", "power": "power.watts"}
SMALL = ["16", "--arch", "cube4", "--vary=pipelines=1:4"]


class Search:
    def __init__(self, cubesim, *words, folder="x", **options):
        process = cubesim.run("explore", *words, "-o", folder, **options)
        self.printed, self.warned = process.stdout, process.stderr
        self.about = json.loads(Path(folder, "explore.json").read_text())
        self.table = table_in(folder)
        self.ranked = self.table.dropna(subset="rank").sort_values("rank")


def table_in(folder):
    return pandas.read_csv(Path(folder, "results.csv"), dtype={"sections.width": str},
                           float_precision="round_trip", low_memory=False)


def sweep_all(cubesim, axes, *command):
    cubesim.run("sweep", *axes, "-o", "all", "--", *command)
    shutil.copytree("all/points", "x/points")  # The search would only repeat them.
    table = table_in("all")
    return table.assign(rate=table.get("frames_per_second", 1 / table.seconds))


def keys_of(axes):
    return [axis.split("=")[1] for axis in axes]


def places(table, keys, target, objective):
    """Each machine at its lowest passing clock, and of those that cost the same the first."""
    passing = table[(table.rate >= target) & (table["clock.mhz"] <= table["clock.max_mhz"])]
    machines = passing.sort_values("clock.mhz", kind="stable").drop_duplicates(
        [key for key in keys if key != "clock.mhz"])
    return machines.sort_values(COSTS[objective], kind="stable").drop_duplicates(COSTS[objective])


def check_against(table, search, keys, target, objective):
    expected = places(table, keys, target, objective)
    assert search.about["outcome"] == "found"
    assert search.ranked[keys].values.tolist() == expected[keys][:4].values.tolist()
    both = search.table.merge(table, on=keys, suffixes=("", "_true"), validate="1:1")
    assert len(both) == len(table)
    exact, rated = both.evidence.isin(["worst-view", "run"]), both.evidence.notna()
    assert list(both.rate[exact]) == list(both.rate_true[exact])
    assert (both.rate >= both.rate_true)[rated].all()
    assert (both.rate_true < target)[both.status == "misses"].all()
    assert (exact & (both.rate_true >= target))[both.status == "passes"].all()
    assert list(both.status == "over-clock") == list(both["clock.mhz"] > both["clock.max_mhz_true"])
    if objective == "area":
        cheaper = both[both["area.total_mm2_true"] < expected["area.total_mm2"].iloc[0]]
        machine = [key for key in keys if key != "clock.mhz"]
        assert (cheaper.groupby(machine).cheaper.sum() == 1).all() and cheaper.reason.notna().all()
        assert both.cheaper.sum() == cheaper.cheaper.sum()


def test_the_ranking_is_that_of_an_exhaustive_sweep_on_dram(cubesim):
    axes = ["--vary=pipelines=3:6", "--vary=clock.mhz=60,110",
            "--vary=memory.layout=raster,mini-blocks", "--vary=sections.width=auto,8"]
    keys = keys_of(axes)
    held = ["20x14x7", "--arch", "cube4", "memory.timing=pc133", "memory.mapping=xor"]
    table = sweep_all(cubesim, axes, "render", *held, "--engine", "timing", "--worst-view")
    loses = table.groupby(keys[1:]).rate.diff() < 0
    assert loses.any(), "this space must have a machine that more pipelines make slower"
    # The first target lies just above such a machine, which misses where a narrower one passes.
    targets = [table.rate[loses].max() * 1.0001, table.rate.median()]
    for target in targets:
        for objective in COSTS:
            search = Search(cubesim, *held, *axes, "--target-fps", target, "--minimize", objective)
            check_against(table, search, keys, target, objective)
    assert set(search.table.evidence.dropna()) == {"bound", "one-view", "worst-view"}

    search = Search(cubesim, *held, *axes, "--target-fps", table.rate.max() * 1.001)
    nearest = table.loc[table.rate.idxmax()]
    assert search.about["outcome"] == "none" and "No machine reaches" in search.printed
    assert list(search.ranked.rate) == [nearest.rate]
    assert f"limited by {nearest.limited_by}" in search.printed
    assert Path("x/nearest/stats.json").exists() and not Path("x/best").exists()


def test_both_renderers_compete(cubesim):
    axes = ["--vary=arch=cube3,cube4", "--vary=pipelines=4", "--vary=clock.mhz=100"]
    table = sweep_all(cubesim, axes, "render", "8x8x6", "--engine", "timing", "--worst-view")
    for objective, target in [("area", table.rate.min()), ("power", table.rate.min() * 1.001)]:
        search = Search(cubesim, "8x8x6", *axes, "--target-fps", target, "--minimize", objective)
        check_against(table, search, keys_of(axes), target, objective)
        assert "do not draw the same picture" in search.printed


def test_the_voxelizer_is_searched_by_its_time(cubesim):
    axes = ["--vary=pipelines=1,2,3,6", "--vary=clock.mhz=40,120,900",
            "--vary=memory.mapping=skewed,blocked"]
    held = ["builtin:sphere-1", "voxelizer.size=12", "image.size=8", "memory.timing=pc133"]
    table = sweep_all(cubesim, axes, "voxelize", *held)
    seconds = table.seconds[table["clock.mhz"] < 900].median()
    for objective in COSTS:
        search = Search(cubesim, *held, *axes, "--target-seconds", seconds, "--minimize", objective)
        check_against(table, search, keys_of(axes), 1 / seconds, objective)
    assert "its Verilog reaches" in search.printed
    again = cubesim.results("voxelize", held[0], "--config", "x/best/config.toml")
    assert (again.folder / "volume.nrrd").read_bytes() == Path("x/best/volume.nrrd").read_bytes()


@pytest.mark.parametrize("words", [
    ["16", "--arch", "cube4", "--target-fps", 3000],
    ["builtin:sphere-1", "voxelizer.size=12", "image.size=8", "--target-fps", 1000]])
def test_the_coolest_machine_is_no_faster_than_it_must_be(cubesim, words):
    search = Search(cubesim, *words, "--vary", "clock.mhz", "--vary=pipelines=1,2", "--minimize",
                    "power")
    assert words[-1] <= search.ranked.rate.iloc[0] < 1.1 * words[-1]


def test_the_best_folder_repeats_and_has_the_scans_own_power(cubesim, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")
    search = Search(cubesim, "builtin:phantom:16", "--arch", "cube4", "memory.timing=pc133",
                    "--target-fps", 15000)
    assert search.about["varied"].split() == ["pipelines", "clock.mhz", "memory.mapping",
                                              "memory.layout", "sections.width"]
    assert search.about["held"] == "arch=cube4 memory.timing=pc133" and search.warned == ""
    best = json.loads(Path("x/best/stats.json").read_text())
    again = cubesim.render("builtin:phantom:16", "--config", "x/best/config.toml")
    assert again.stats | {"host": 0} == best | {"host": 0} and again.stderr == ""
    drawn = cubesim.render("builtin:phantom:16", "--config", "x/best/config.toml", "--engine",
                           "systemc", "cost.activity=auto", "cost.visible=auto")
    assert drawn.stats["power"]["watts"] == pytest.approx(best["power"]["watts"])
    assert search.about["answer"].split(", with")[0] in Path("x/report.html").read_text()

    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()))
    Path("matplotlib.py").write_text("raise SystemExit")
    shutil.copy("x/best/config.toml", "stored.toml")
    one = Search(cubesim, "16", "--config", "stored.toml", "--target-fps", 15000)
    assert len(one.table) == 1 and "one machine to judge" in one.warned
    wider = Search(cubesim, "16", "--config", "stored.toml", "--target-fps", 15000, "--vary",
                   "pipelines")
    assert wider.about["varied"] == "pipelines" and len(wider.table) > 8


def test_a_preset_is_held(cubesim):
    search = Search(cubesim, "16", "--preset", "volumepro", "clock.mhz=50", "--target-fps", 1)
    assert search.about["held"] == "arch=cube4 pipelines=4 clock.mhz=50"
    assert search.about["varied"] == "memory.mapping memory.layout sections.width"
    assert list(search.ranked.pipelines.unique()) == [4]


def test_what_cannot_run_is_left_out(cubesim):
    search = Search(cubesim, "4", "view.fov=30", "clock.mhz=5000", "--target-fps", 1)
    assert set(search.table.arch[search.table.status == "refused"]) == {"cube4"}
    assert "has no perspective" in search.about["notes"]["left_out"]


def test_the_answer_says_what_cube3_cannot_do(cubesim):
    words = ["4", "--arch", "cube3", "--vary=pipelines=3", "--target-fps"]
    search = Search(cubesim, *words, 1)
    assert "cannot be built with 3 pipelines" in search.printed
    assert "still reaches the target" in search.about["notes"]["setup"]
    tight = Search(cubesim, *words, search.ranked.rate.iloc[0])
    assert "misses the target" in tight.about["notes"]["setup"]


def test_a_clock_out_of_reach_gives_no_machine(cubesim):
    search = Search(cubesim, *SMALL, "clock.mhz=5000", "--target-fps", 1)
    assert set(search.table.status) == {"over-clock"} and search.about["frames"] == 0
    assert "and not 5000" in search.printed and not Path("x/nearest").exists()


def test_a_failed_run_puts_the_answer_in_doubt(cubesim):
    search = Search(cubesim, *SMALL, "--target-fps", 1, "stall.probability=1", status=1)
    assert set(search.table.status) == {"failed"} and "deadlock" in search.warned
    assert "in doubt" in search.warned and not Path("x/best").exists()


@pytest.mark.parametrize("words, message", [
    (["16"], "needs a target"), (["16", "--target-fps", "nan"], "--target-fps"),
    (["16", "--target-fps", 1, "--target-seconds", 1], "excludes"),
    (["missing.nrrd", "--target-fps", 1], "missing.nrrd"),
    (["16", "--target-fps", 1, "--vary=view.azimuth=0,9"], "no part of the machine"),
    (["16", "--target-fps", 1, "--vary", "channel.depth"], "needs values"),
    (["16", "--target-fps", 1, "--vary", "pipeline"], "did you mean 'pipelines'"),
    (["16", "--target-fps", 1, "--vary=pipelines=0,1"], "pipelines"),
    (["16", "--target-fps", 1, "--arch", "raycast"], "no cycles"),
    (["16", "--target-fps", 1, "turntable.degrees=90"], "turntable.degrees"),
    (["16", "--target-fps", 1, "cost.coefficients=missing.json"], "missing.json"),
    (["16", "--target-fps", 1, "cost.coefficients=none"], "no cost"),
    (["16", "--target-fps", 1, "--into", "builtin:sphere:8"], "no mesh"),
    (["16", "--target-fps", 1, "--detach"], "--executor slurm")])
def test_bad_questions_are_refused_before_anything_is_written(cubesim, words, message):
    assert message in cubesim.refusal("explore", *words) and not Path("out").exists()


def test_an_interrupted_search_carries_on(cubesim, capfd):
    words = ["16", "--arch", "cube4", "memory.timing=pc133", "--vary=pipelines=2:4", "--vary",
             "clock.mhz", "--target-fps", 9000, "--jobs", 1]
    with subprocess.Popen(cubesim.command("explore", *words, "-o", "x")) as process:
        while len(list(Path("x/points").glob("*/stats.json"))) < 3 and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(signal.SIGINT)
    assert process.returncode == -signal.SIGINT and "carries on" in capfd.readouterr().err
    assert json.loads(Path("x/explore.json").read_text())["outcome"] == "unfinished"
    assert "open" in set(table_in("x").status) and not Path("x/best").exists()
    before = {path: path.stat().st_mtime_ns for path in Path("x/points").glob("*/stats.json")}
    resumed = Search(cubesim, *words)
    assert f"{len(before)} kept from before" in resumed.printed
    assert before == {path: path.stat().st_mtime_ns for path in before}
    assert "; 0 points run" in Search(cubesim, *words).printed
    wide = Search(cubesim, *words[:-1], 3)
    assert wide.about["answer"] == resumed.about["answer"]
    assert list(wide.ranked.folder) == list(resumed.ranked.folder)


def test_slurm_gives_the_same_answer_round_by_round(cubesim, cluster):  # noqa: F811
    words = ["16", "--arch", "cube4", "--vary=pipelines=2,4", "--target-fps", 60000]
    local = Search(cubesim, *words, folder="local")
    words += ["--executor", "slurm"]
    assert Search(cubesim, *words, "--collect").about["outcome"] == "unfinished"
    assert cluster["tasks"] == []
    detached = Search(cubesim, *words, "--detach", "--partition", "short")
    assert detached.about["outcome"] == "unfinished" and "next round" in detached.printed
    assert [job["partition"] for job in cluster["submitted"]] == ["short"]
    waited = Search(cubesim, *words)
    assert waited.about["answer"] == local.about["answer"] and waited.about["outcome"] == "found"
    assert len(cluster["tasks"]) == len(list(Path("x/points").iterdir()))
    assert Path("x/best/config.toml").read_text() == Path("local/best/config.toml").read_text()


def test_a_search_of_a_few_keys_says_which_usual_ones_it_left_out(cubesim):
    said = " ".join(cubesim.run("explore", "8", "--target-fps", "1000", "--arch", "cube4",
                                "--vary=pipelines=1,2", "--no-report").stdout.split())
    left_out = said.split("A cheaper machine may need another ")[1].split(". ")[0]
    assert "clock.mhz" in left_out and "pipelines" not in left_out and "arch" not in left_out
