"""report.html in a browser."""
import json
import shutil
import subprocess
from pathlib import Path

import pandas
import pytest

from chromium import Chromium

A4_WIDTH = 688  # In pixels, within the page's margins.


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Chromium(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


def under(heading, selector):
    """A script for the first such element after a heading."""
    return f"""(() => {{
        const all = [...document.querySelectorAll('h2, h3, ' + {json.dumps(selector)})];
        const start = all.findIndex(each => each.matches('h2, h3') &&
                                            each.textContent.startsWith({json.dumps(heading)}));
        return start < 0 ? null : all.slice(start).find(each => !each.matches('h2, h3'));
    }})()"""


def header(heading, name):
    return (f"[...{under(heading, 'thead tr')}.cells]"
            f".find(each => each.textContent.startsWith({json.dumps(name)}))")


def column(browser, heading, name):
    return browser.value(f"[...{under(heading, 'tbody')}.rows]"
                         f".map(row => row.cells[{header(heading, name)}.cellIndex].textContent)")


def open_alone(browser, folder):
    """Away from its folder, it must ask for nothing, fail in nothing, and fit screen and paper."""
    alone = Path(shutil.copy(Path(folder, "report.html"), "alone.html"))
    browser.open(alone)
    for width, media in [(A4_WIDTH, "print"), (1366, "screen")]:
        browser.resize(width, media)
        assert browser.value("document.documentElement.scrollWidth") <= width
    asked = [each["request"]["url"] for each in browser.seen("Network.requestWillBeSent")]
    assert [url for url in asked if not url.startswith("data:")] == [alone.resolve().as_uri()]
    # A request that the page's own policy stops is in the log.
    assert browser.seen("Log.entryAdded") == browser.seen("Runtime.exceptionThrown") == []


def test_values_show_on_hover_and_tables_sort(cubesim, browser):
    cubesim.run("sweep", "--vary=pipelines=1,2,10,16", "--target-fps", 20000, "--", "render", "16",
                "--engine", "timing", "--arch", "cube4", "--worst-view", "memory.timing=pc133")
    points = pandas.read_csv("out/results.csv").set_index("pipelines")
    open_alone(browser, "out")

    tip = browser.hover(under("Throughput", "circle.spot"))
    assert tip.startswith(f"pipelines: 1\n{points.frames_per_second[1]:,.0f} frames a second")
    assert browser.hover("document.querySelector('h1')") is None
    chosen = points.loc[10]
    assert f"busy in {chosen['units.shader.busy']:,} of {chosen.cycles:,} cycles" in browser.hover(
        under("The recommended machine: pipelines=10", "[data-unit=shader]"))
    grid = pandas.read_csv(Path("out", chosen.folder, "view-map.csv")).set_index(
        ["azimuth", "elevation"]).frames_per_second
    for azimuth, elevation in [(-75, 21), (30, -66)]:
        where, rate = browser.hover(under("Frame rate by view", "rect.spot"),
                                    (azimuth + 181.5) / 363, (91.5 - elevation) / 183).splitlines()
        assert where == f"azimuth {azimuth}, elevation {elevation}"
        assert float(rate.split()[0]) == pytest.approx(grid[azimuth, elevation], rel=1e-3)

    assert column(browser, "All machines", "pipelines") == ["10", "16", "2", "1"]
    for order in [["1", "2", "10", "16"], ["16", "10", "2", "1"]]:
        browser.click(header("All machines", "pipelines"))
        assert column(browser, "All machines", "pipelines") == order
    browser.click(header("All machines", "frames a second"))
    assert column(browser, "All machines", "frames a second") == [
        f"{rate:,.0f}" for rate in sorted(points.frames_per_second)]


def test_users_text_stays_text(cubesim, browser):
    Path("a<").mkdir()
    names = ["a</script><img src=x id=planted>$\\frac$&amp;.raw", "\"' id=planted $x$ " + "w" * 150]
    for name in names:
        Path(name).write_bytes(bytes(range(64)))
    Path("study.toml").write_text(f"[vary]\ninput = {json.dumps(names)}\npipelines = [1, 2, 3]")
    subprocess.run([cubesim.program, "sweep", "--file", "study.toml", "--", "render", "--set",
                    "raw.size=4,4,4", "--set", "image.size=8"], check=True)
    table = pandas.read_csv("out/results.csv", dtype=str)
    table.loc[5, ["status", "failure", "seconds", "frames_per_second"]] = [
        "failed", names[0], None, None]
    table.to_csv("out/results.csv", index=False)
    cubesim.run("report", "out", "--target-fps", 1)
    open_alone(browser, "out")

    assert browser.value("document.querySelector('#planted')") is None
    assert set(column(browser, "All points", "input")) == set(names)
    assert column(browser, "Throughput", "input") == names
    assert column(browser, "Points with no result", "cause") == names[:1]
    assert ", ".join(names) in browser.texts(".settings dd")
    assert names[0] in browser.hover(under("Throughput", "circle.spot"))
