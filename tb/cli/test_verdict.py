"""What a report claims about a target rate."""
import itertools
import random
import re
import sys
from pathlib import Path

import pandas
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts" / "report"))
import cost  # noqa: E402
import fronts  # noqa: E402
import results  # noqa: E402
import verdict  # noqa: E402

RENDER = ["--", "render", "builtin:phantom:16", "image.size=16"]
CHEAPEST_FIRST = {
    "pipelines": [1, 2, 3, 8], "clock.mhz": [50, 66.5, 100], "bus.mhz": [8, 33],
    "bus.cycles_per_beam": [16, 4, 1], "channel.depth": [1, 2, 8], "channel.cfb.depth": [1, 4],
    "latency.trilin": [9, 3], "buffers.count": [3, 4], "memory.queue_depth": [4, 32],
    "memory.timing": ["pc100", "pc133", "ddr4-3200", "hbm2", "ideal"], "dram.cl": [3, 2],
    "dram.banks": [4, 8], "dram.trefi": [1000, 2000], "dram.tck": [10, 7.5],
    "acquisition.buffering": ["single", "double"], "chip.side": [64, 256]}
UNORDERED = {"memory.mapping": ["skewed", "xor"], "arch": ["cube3", "cube4"], "memory.turn": [1, 9],
             "cost.coefficients": ["builtin", "mine.toml"]}


def machine(keys, values, rate, figures=None):
    row = dict(zip(keys, values), frames_per_second=rate, rays=1, folder=Path("none"))
    row |= figures or {}
    return verdict.Machine(results.setting(row, keys), [row], keys)


def has_no_more(one, other):
    return all(one.value(key) == other.value(key) if key in UNORDERED else
               CHEAPEST_FIRST[key].index(one.value(key))
               <= CHEAPEST_FIRST[key].index(other.value(key)) for key in one.keys)


def test_exactly_the_passing_machines_that_nothing_undercuts_are_named():
    chance, choices, sizes = random.Random(1), CHEAPEST_FIRST | UNORDERED, set()
    for _ in range(300):
        keys = chance.sample(list(choices), chance.randint(1, 4))
        if "memory.timing" in keys:  # Ideal memory has no figures, which the next test covers.
            keys = [key for key in keys if not key.startswith("dram.")]
        machines = [machine(keys, values, chance.uniform(1, 100))
                    for values in itertools.product(*map(choices.get, keys))]
        chance.shuffle(machines)
        target = chance.uniform(1, 100)
        passing = [each for each in machines if each.rate >= target]
        expected = {each.name for each in passing if not any(
            other is not each and has_no_more(other, each) for other in passing)}
        named = verdict.recommended(machines, target)
        assert {each.name for each in named} == expected
        assert [each.pipelines for each in named] == sorted(each.pipelines for each in named)
        text = "\n".join(verdict.verdict(machines, target))
        assert {each.name for each in passing if f" {each.name}, with" in text} == expected
        sizes.add(len(expected))
    assert {0, 1, 2, 3} <= sizes


def test_with_estimates_the_least_area_within_its_clock_is_recommended():
    chance, keys, cases = random.Random(2), ["pipelines", "clock.mhz", "bus.mhz", "arch"], set()
    for _ in range(300):
        machines = [machine(keys, values, chance.uniform(1, 100), {
            "area.total_mm2": chance.uniform(1, 9), "power.watts": chance.uniform(1, 9),
            "clock.max_mhz": chance.uniform(60, 220), "clock.bus_max_mhz": chance.uniform(20, 90)})
            for values in itertools.product([1, 2], [100, 200], [33, 66], ["cube3", "cube4"])]
        target = chance.uniform(60, 100)
        passing = [each for each in machines if each.rate >= target]
        within = [each for each in passing if each.value("clock.mhz") <= each.value("clock.max_mhz")
                  and each.value("bus.mhz") <= each.value("clock.bus_max_mhz")]
        opening, *others = verdict.verdict(machines, target)
        cases.add((bool(passing), bool(within)))
        assert opening.startswith("The smallest" if within else "No configuration")
        if passing:
            smallest = min(within or passing, key=lambda each: each.value("area.total_mm2"))
            assert f" is {smallest.name}, with" in opening
            assert ("MHz is above the" in opening) == (not within)
        if within:
            coolest = min(within, key=lambda each: each.value("power.watts"))
            assert coolest is smallest or f"least power is taken by {coolest.name}," in others[0]
    assert len(cases) == 3


def test_a_front_has_what_nothing_beats_and_no_bound_or_overclocked_machine():
    chance, unfit = random.Random(3), [fronts.Status.BOUND, fronts.Status.OVERCLOCKED]
    for _ in range(200):
        candidates = [fronts.Candidate(number, {}, chance.randint(1, 6),
                                       {fronts.AREA: chance.randint(1, 6)},
                                       chance.choice(list(fronts.Status)))
                      for number in range(12)]
        fit = {(each.costs[fronts.AREA], each.rate) for each in candidates
               if each.status not in unfit}
        front = fronts.front_of(candidates, fronts.AREA)
        assert [(each.costs[fronts.AREA], each.rate) for each in front] == sorted(
            (area, rate) for area, rate in fit
            if not any(a <= area and r >= rate for a, r in fit - {(area, rate)}))


@pytest.mark.parametrize("keys, settings, named", [
    (["memory.timing", "dram.cl"], [("ideal", 3), ("pc133", 2)], [1]),
    (["memory.timing"], [("ideal",), ("custom",), ("hbm2",)], [1, 2]),
    (["channel.depth", "channel.cfb.depth"], [(2, 4), (2, "auto")], [1]),
    (["engine"], [("systemc",), ("timing",)], [0])])
def test_costs_that_depend_on_other_parameters(keys, settings, named):
    machines = [machine(keys, values, 1) for values in settings]
    assert verdict.recommended(machines, 1) == [machines[place] for place in named]


def test_every_number_of_a_machine_has_an_order_or_is_known_to_have_none(cubesim):
    keys = re.findall(r'^(\S+) = (?:"auto"|[-\d])', cubesim.run("params").stdout, re.M)
    assert {key for key in keys if cost.cost_of({key: 1}).get(key, cost.UNLIMITED).kind} == {
        "memory.block", "memory.turn", "memory.queue_unit", "dram.burst",
        "render.offset", "voxelizer.subdivide", "gl.sampling_rate", "raycast.step"}


@pytest.mark.parametrize("rates, said, unsaid", [
    ({1: 1, 2: 2, 3: 9}, "is pipelines=3,", "may do"),
    ({4: 9, 8: 9}, "no result for fewer than 4 pipelines", "not always"),
    ({1: 1, 2: 2, 4: 3, 8: 9}, "Below 8 pipelines there are results only for 1, 2 and 4", "fewer"),
    ({1: 1, 2: 9, 3: 4, 4: 9}, "it misses the target with 3.", "may do"),
    ({1: 4.9999}, "with 4.9999 frames", "smallest")])
def test_no_more_is_claimed_than_was_tried(rates, said, unsaid):
    text, = verdict.verdict([machine(["pipelines"], [count], rate)
                             for count, rate in rates.items()], 5)
    assert said in text and unsaid not in text


def test_a_machine_with_a_missing_point_never_passes():
    rows = [{"pipelines": count, "input": name, "frames_per_second": 9, "folder": Path("none")}
            for count in [1, 2] for name in "ab"]
    machines = verdict.machines_of(rows[1:], ["pipelines", "input"], rows[:1])
    assert [each.name for each in verdict.recommended(machines, 1)] == ["pipelines=2"]


def test_presets_and_parts_are_ordered_by_what_they_stand_for(cubesim):
    printed = cubesim.run("sweep", "--vary=preset=cube3-256,cube3-128", "--target-fps", 1,
                          "--vary=memory.timing=hbm2,pc133", "--vary=view.azimuth=0,45",
                          *RENDER, "view.elevation=35").stdout
    assert "of the 4 judged, is preset=cube3-128, memory.timing=pc133, with" in printed
    assert "anything cheaper than memory.timing=pc133" in printed
    assert "only azimuth 0 and 45 at elevation 35, in parallel projection" in printed
    assert "--worst-view" in printed


def test_a_search_covers_every_direction_and_names_the_worst(cubesim):
    words = ["render", "12", "--engine", "timing", "--worst-view"]
    stats = cubesim.results(*words, "pipelines=2").stats
    worst = stats["views"]["worst"]
    printed = cubesim.run("sweep", "--vary=pipelines=1:3", "--target-fps",
                          worst["frames_per_second"], "--", *words).stdout
    named = re.search(r"is pipelines=2, .* at its worst, azimuth (\S+), elevation (\S+)\.", printed)
    assert list(map(float, named.groups())) == [worst["azimuth"], worst["elevation"]]
    assert "covers every view direction, in parallel projection" in printed
    page = Path("out/report.html").read_text()
    assert re.search("recommended machine: pipelines=2<.*Frame rate by view direction", page, re.S)
    assert f"azimuth {named[1]}, elevation {named[2]}\n" in page


def test_a_series_is_judged_by_its_slowest_frame(cubesim):
    run = cubesim.render(*RENDER[2:], "pipelines=2", "turntable.degrees=360", "series.frames=8")
    frames = pandas.read_csv(run.folder / "frames.csv")
    slowest = 100e6 / (frames.end_cycle - frames.start_cycle).max()
    assert run.stats["frames"]["sustained_per_second"] > 1.05 * slowest
    printed = cubesim.run("report", run.folder, "--target-fps", 1.01 * slowest).stdout
    assert "The machine misses" in printed and f"{slowest:,.0f} frames a second in its" in printed
    assert "only azimuth 0 to 315 in steps of 45 at elevation 0" in printed


def test_a_verdict_mentions_lost_frames(cubesim):
    run = cubesim.render(*RENDER[2:], "series.frames=6", "acquisition.rate=1e6")
    printed = cubesim.run("report", run.folder, "--target-fps", 1).stdout
    dropped = run.stats["frames"]["dropped"]
    assert dropped > 0
    assert re.search(f"The machine reaches .* It loses frames: of 6, {dropped} were", printed)
