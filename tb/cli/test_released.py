"""Files that the first release wrote keep their meaning. Those in released/ are never made anew."""
import json
import re
import shutil
from pathlib import Path

import pandas
import pytest

STORED = Path(__file__).parent / "released"


def figures(stats):
    flat = pandas.json_normalize(stats).iloc[0]
    return {name: value for name, value in flat.items() if not name.startswith("host.")}


def report(cubesim, name, *words):
    shutil.copytree(STORED / name, name)
    return cubesim.run("report", name, *words).stdout, Path(name, "report.html").read_text()


@pytest.mark.parametrize("config", sorted(STORED.rglob("config.toml")),
                         ids=lambda path: path.parent.name)
def test_a_stored_config_gives_the_stored_counters(cubesim, config):
    stored = figures(json.loads(config.with_name("stats.json").read_text()))
    now = figures(cubesim.render(stored["input"], "--config", config).stats)
    assert stored["cycles"] > 0 and {name: now.get(name) for name in stored} == stored


def test_a_stored_run_gets_its_whole_report(cubesim):
    printed, page = report(cubesim, "run", "--target-fps", 30)
    assert "The busiest unit is" in printed and "limit" not in printed
    assert "The machine reaches 30" in printed and "azimuth 27 at elevation 24" in printed
    assert re.findall("<h[23]>(.*?)</h[23]>", page) == [
        "Settings", "The machine", "Where each unit's cycles went", "Pictures"]
    assert 'data-unit="trilin"' in page and "busy over time" in page and "mm²" not in page


def test_a_stored_sweep_gets_its_whole_report_and_is_judged_by_its_slowest_frames(cubesim):
    point = pandas.read_csv(STORED / "sweep/results.csv").iloc[0]
    frames = pandas.read_csv(STORED / "sweep" / point.folder / "frames.csv")
    slowest = 100e6 / (frames.end_cycle - frames.start_cycle).max()
    target = (slowest + point["frames.sustained_per_second"]) / 2
    assert point.pipelines == 1 and slowest < target
    printed, page = report(cubesim, "sweep", "--target-fps", target)
    assert "is pipelines=2, with" in printed
    for heading in ["against pipelines", "recommended machine: pipelines=2", "cycles went",
                    "The picture"]:
        assert re.search(f"<h[23]>[^<]*{heading}", page)
