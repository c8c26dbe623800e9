"""`limited_by` is held to what the simulation does once that parameter is relieved."""
from random import Random

import pytest

from random_machines import as_words, random_machine, random_size

CUBE = ["64", "--engine", "timing"]


def relief(key, machine, stats):
    """What an architect would try."""
    fixed = {"memory.mapping": "skewed", "buffers.mapping": "skewed", "memory.timing": "ideal",
             "bus.cycles_per_beam": 1, "stall.probability": 0, "buffers.count": 3,
             "voxelizer.setup_cycles": 0, "voxelizer.memory_latency": 1,
             "acquisition.cycles_per_beam": 1, "acquisition.buffering": "double",
             "memory.layout": "raster", "sections.width": "auto"}
    clock = machine.get("clock.mhz", 100)
    if key in fixed or key.startswith("latency."):
        return fixed.get(key, 1)
    if key.endswith("depth"):
        return 64 if key.startswith("channel.") else 1024
    return 2 * machine.get(key, stats["pipelines"] if key == "pipelines" else clock)


def random_run(seed):
    random = Random(seed)
    kind = random.choice(["cube3", "cube3", "cube3", "cube4", "voxelizer"])
    machine = random_machine(random, kind)
    if kind == "voxelizer":
        return ["voxelize", f"builtin:sphere-{random.randint(1, 2)}", "voxelizer.size=24",
                "image.size=1"], machine
    machine |= {"view.azimuth": random.choice([0, 90, random.uniform(-180, 180)]),
                "view.elevation": random.choice([0, random.uniform(-90, 90)]),
                "view.fov": random.choice([0, 0, 40]) if kind == "cube3" else 0}
    if random.random() < 0.15:
        machine |= {"series.frames": 4, "acquisition.rate": random.choice([50, 2000, 50000]),
                    "acquisition.cycles_per_beam": random.choice([1, 10])}
    return ["render", random_size(random, 12, 48), "--engine", "timing"], machine


def rate(stats):
    return stats.get("frames_per_second", 1 / stats["seconds"])


def gain_from_relief(cubesim, seed):
    command, machine = random_run(seed)
    before = cubesim.results(*command, *as_words(machine)).stats
    named = [before["limited_by"]]
    # Of two that limit the run alike, neither helps alone, and the headroom says so.
    if before["limit"].get("headroom", 2) < 1.05:
        named.append(before["limit"]["next"])
    relieved = machine | {key: relief(key, machine, before) for key in named}
    after = cubesim.results(*command, *as_words(relieved)).stats
    return named, rate(after) / rate(before)


def test_relieving_what_is_named_makes_a_random_machine_faster(cubesim):
    results = {seed: gain_from_relief(cubesim, seed) for seed in range(150)}
    assert {seed: result for seed, result in results.items() if result[1] <= 1} == {}
    gains = sorted(gain for _, gain in results.values())
    assert gains[len(gains) // 10] > 1.1
    assert len({named[0] for named, _ in results.values()}) >= 12


@pytest.mark.parametrize("limit, machine", [
    ("pipelines", "pipelines=8"),
    ("clock.mhz", "pipelines=64"),
    ("channel.depth", "pipelines=8 channel.depth=1"),
    ("channel.trilin.depth", "pipelines=8 channel.trilin.depth=1"),
    ("channel.cfb.depth", "pipelines=8 channel.cfb.depth=2"),
    ("memory.mapping", "pipelines=8 memory.mapping=linear view.azimuth=90"),
    ("buffers.mapping", "pipelines=8 buffers.mapping=linear"),
    ("buffers.count", "pipelines=8 buffers.count=2"),
    ("bus.cycles_per_beam", "pipelines=8 bus.cycles_per_beam=4"),
    ("bus.mhz", "pipelines=8 bus.mhz=30"),
    ("memory.timing", "arch=cube4 memory.timing=pc133 view.azimuth=90"),
    ("memory.queue_depth", "arch=cube4 memory.timing=hbm2 clock.mhz=10000"),
    ("memory.layout", "arch=cube4 pipelines=64 memory.layout=mini-blocks"),
    ("clock.mhz", "arch=cube4 pipelines=64 memory.layout=mini-blocks memory.timing=hbm2"),
    ("stall.probability", "pipelines=8 stall.probability=0.6"),
    ("acquisition.rate", "series.frames=3 acquisition.rate=10"),
    ("acquisition.cycles_per_beam", "series.frames=3 acquisition.rate=1e6 "
                                    "acquisition.cycles_per_beam=9")])
def test_the_one_weak_part_is_named(cubesim, limit, machine):
    run = cubesim.render(*CUBE, *machine.split())
    assert run.stats["limited_by"] == limit
    assert f"limited by   {limit}: {run.stats['limit']['cause']}" in run.stdout


def test_the_headroom_is_what_relief_then_gives(cubesim):
    machine = [*CUBE, "pipelines=8", "memory.mapping=blocked"]
    slow, quick = (cubesim.render(*machine, f"bus.cycles_per_beam={bus}").stats for bus in [12, 1])
    assert slow["limit"]["next"] == quick["limited_by"] == "memory.mapping"
    assert slow["cycles"] / quick["cycles"] == pytest.approx(slow["limit"]["headroom"], rel=0.03)


def test_conflicts_behind_the_bus_are_called_hidden_only_when_they_are(cubesim):
    def run(*words):
        return cubesim.render("128", "--engine", "timing", "--preset", "cube3-128",
                              *words)

    hidden = run("memory.mapping=tiled")
    assert hidden.stats["memory"]["conflicts"] > 0.9 * hidden.stats["memory"]["reads"]
    assert hidden.stats["limited_by"] == "bus.cycles_per_beam"
    assert "conflicts are hidden behind the Fast Bus" in hidden.stdout
    assert hidden.stats["cycles"] < 1.001 * run().stats["cycles"]
    shown = run("memory.mapping=tiled", "clock.mhz=0.5")
    assert shown.stats["limited_by"] == "memory.mapping" and "hidden" not in shown.stdout
    assert "hidden" not in run().stdout


def test_a_loss_that_is_too_small_to_name_is_not_called_work(cubesim):
    stats = cubesim.results("voxelize", "builtin:sphere-3", "voxelizer.size=64", "pipelines=8",
                            "memory.timing=pc133", "memory.queue_unit=bursts",
                            "dram.scheduler=fr-fcfs").stats
    unit = stats["units"]["write_back"]
    work = (unit["busy"] + unit["stalls"]["port"]) / stats["cycles"]
    assert stats["limited_by"] == "pipelines" and work < 0.9
    assert f"work, for {work:.0%} of the time, and smaller losses" in stats["limit"]["cause"]
