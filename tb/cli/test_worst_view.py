"""--worst-view is held to a dense grid of directions, which knows nothing of the search."""
import csv
import math
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest

from random_machines import as_words, random_machine, random_size

TIMING = ["--engine", "timing"]


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def extremes_on_a_grid(cubesim, machine, step):
    """The most and the fewest cycles. A turntable runs a whole row of the grid in one process.

    Its frames meet refreshes and random stalls at other moments, so the leaders run again alone.
    """
    cycles = {}
    for elevation in np.arange(-90, 90.1, step):
        frames = max(4, 4 * round(90 * math.cos(math.radians(elevation)) / step))
        run = cubesim.render(*machine, f"view.elevation={elevation}", "turntable.degrees=360",
                             f"series.frames={frames}")
        for row in rows_of(run.folder / "frames.csv"):
            cycles[row["azimuth"], elevation] = int(row["end_cycle"]) - int(row["start_cycle"])
    order = sorted(cycles, key=cycles.get)
    alone = [cubesim.render(*machine, f"view.azimuth={azimuth}", f"view.elevation={elevation}"
                            ).stats["cycles"] for azimuth, elevation in order[:4] + order[-6:]]
    return max(alone), min(alone)


def most_cycles_at_the_corners(cubesim, machine):
    """Where three faces meet, from just within each."""
    given = [word for word in machine if word.startswith("raw.spacing=")]
    spacing = np.array(given[0].split("=")[1].split(","), float) if given else 1
    cycles = []
    for signs, face in product(product([-1, 1], repeat=3), range(3)):
        x, y, z = np.array(signs) * (1 + 1e-5 * np.eye(3)[face]) * spacing
        cycles.append(cubesim.render(
            *machine, f"view.azimuth={math.degrees(math.atan2(x, z))}",
            f"view.elevation={math.degrees(math.atan2(y, math.hypot(x, z)))}").stats["cycles"])
    return max(cycles)


def random_case(seed, longest=20):
    random = Random(seed)
    kind = "cube4" if seed % 6 == 5 else "cube3"
    machine = random_machine(random, kind) | {"stall.probability": 0}
    machine["pipelines"] = max(machine["pipelines"], 3)
    if seed % 2 == 0:
        machine["view.fov"] = random.choice([3, 15, 30, 60])
    if random.random() < 0.6:
        machine["raw.spacing"] = f"1,{random.uniform(0.5, 2):.2f},{random.uniform(0.4, 4):.2f}"
    return [random_size(random, 8, longest), *TIMING, *as_words(machine)]


@pytest.mark.parametrize("seed", range(6))
def test_no_direction_of_a_dense_grid_is_slower_by_one_percent(cubesim, seed):
    machine = random_case(seed)
    stats = cubesim.render(*machine, "--worst-view").stats
    most, fewest = extremes_on_a_grid(cubesim, machine, 3)
    assert stats["cycles"] >= 0.99 * max(most, most_cycles_at_the_corners(cubesim, machine))
    clock = stats["cycles"] / stats["seconds"]
    # The fastest view gets a quarter of the search's effort, and a reordering DRAM is rough.
    share = 0.95 if "dram.scheduler=fr-fcfs" in machine else 0.97
    assert stats["views"]["best"]["frames_per_second"] >= share * clock / fewest


def test_the_run_is_that_of_the_view_that_it_prints(cubesim):
    machine = ["builtin:phantom:20", "pipelines=3", "memory.timing=pc133", "image.size=32"]
    found = cubesim.render(*machine, "--worst-view")
    worst, best = found.stats["views"]["worst"], found.stats["views"]["best"]
    assert f"azimuth {worst['azimuth']}, elevation {worst['elevation']}" in found.stdout
    again = [cubesim.render(*machine, f"view.azimuth={view['azimuth']}",
                            f"view.elevation={view['elevation']}") for view in [worst, best]]
    assert {**again[0].stats, "host": 0, "views": 0} == {**found.stats, "host": 0, "views": 0}
    assert np.array_equal(again[0].image, found.image)
    assert [run.stats["frames_per_second"] for run in again] == [
        worst["frames_per_second"], best["frames_per_second"]]

    tried = [float(row["frames_per_second"]) for row in rows_of(found.folder / "views.csv")]
    assert len(tried) == found.stats["views"]["count"]
    assert (min(tried), max(tried)) == (worst["frames_per_second"], best["frames_per_second"])
    repeated = cubesim.render(machine[0], "--config", found.folder / "config.toml", "--threads", 1)
    assert repeated.stats["views"] == found.stats["views"] and repeated.stderr == ""


def test_a_cube_is_slowest_along_a_diagonal_and_the_map_is_near_the_truth(cubesim):
    machine = ["32", *TIMING, "pipelines=8"]
    found = cubesim.render(*machine, "--worst-view")
    worst = found.stats["views"]["worst"]
    assert worst["azimuth"] % 90 == pytest.approx(45, abs=0.01)
    assert abs(worst["elevation"]) == pytest.approx(math.degrees(math.atan(0.5 ** 0.5)), abs=0.01)
    for row in Random(1).sample(rows_of(found.folder / "view-map.csv"), 20):
        run = cubesim.render(*machine, f"view.azimuth={row['azimuth']}",
                             f"view.elevation={row['elevation']}")
        assert float(row["frames_per_second"]) == pytest.approx(run.stats["frames_per_second"],
                                                                rel=0.05)


def test_it_searches_the_machine_that_then_runs(cubesim):
    for words in [["--engine", "rtl"],
                  ["--arch", "cube4", "--mesh", "builtin:sphere-1", "voxelizer.placement=fit"]]:
        stats = cubesim.render("builtin:sphere:10", "image.size=8", "--worst-view", *words).stats
        assert stats["views"]["worst"]["frames_per_second"] == stats["frames_per_second"]


def test_a_later_run_removes_the_views(cubesim):
    cubesim.run("render", "8", *TIMING, "--arch", "cube4", "--worst-view")
    assert Path("out/views.csv").exists()
    cubesim.run("render", "8", *TIMING)
    assert sorted(path.name for path in Path("out").iterdir()) == ["config.toml", "stats.json"]


@pytest.mark.parametrize("words, cause", [
    ("--engine functional", "no cycles"), ("--arch slices-3d", "no cycles"),
    ("turntable.degrees=90", "turntable.degrees")])
def test_what_has_no_worst_view_is_refused(cubesim, words, cause):
    assert cause in cubesim.refusal("render", "builtin:sphere:8", "--worst-view", *words.split())
