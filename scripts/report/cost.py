"""A partial order of machines by what they cost.

One machine undercuts another if it has no more of anything, and less of something. Nothing is
traded against anything else, so many pairs of machines have no order.
"""
import math
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, Mapping, NamedTuple

from results import Row

# These choose the work, and the rest the machine. A machine must keep up with all of its work.
WORK = ("input", "view.*", "time.*", "turntable.*", "transfer.*", "iso.*", "threshold.*", "xray.*",
        "section.*", "slice.*", "cut.*", "clip.*", "light.*", "mesh.*", "motion.*", "image.*",
        "stall.*", "raw.*", "volume.*", "series.*", "acquisition.rate", "render.projection",
        "voxelizer.size", "voxelizer.width", "voxelizer.thickness", "voxelizer.fill",
        "voxelizer.levels", "voxelizer.pitch", "voxelizer.placement", "sweep_planes.iso_*",
        "cost.activity", "cost.visible")
# These say how a machine is simulated or observed.
FREE = ("schema_version", "engine", "trace.*", "address_trace.*", "gl.count_conflicts",
        "voxelizer.measure_error")
MORE_COSTS_MORE = (
    "pipelines", "*.mhz", "channel.*depth", "*.queue_depth", "buffers.count", "render.gradient",
    "voxelizer.fraction_bits", "voxelizer.table_entries", "dram.bus_bits", "dram.data_rate",
    "dram.page_bytes", "dram.bank_groups", "dram.banks", "dram.trefi", "dram.window",
    "dram.write_batch", "dram.command_buses", "sections.width", "device.*_per_second",
    "device.texture_megabytes", "chip.side", "chip.gradient_levels")
LESS_COSTS_MORE = ("*.cycles_per_beam", "latency.*", "dram.t*", "dram.cl", "dram.cwl",
                   "dram.vdd", "dram.idd*",
                   "voxelizer.setup_cycles", "voxelizer.memory_latency", "device.*_seconds")
CHEAPEST_FIRST = {"memory.timing": ["pc100", "pc133", "ddr4-3200", "hbm2"],
                  "dram.scheduler": ["in-order", "fr-fcfs"],
                  "acquisition.buffering": ["single", "double"],
                  "render.interpolation": ["sheared", "exact"],
                  "voxelizer.pipelines": ["shared", "separate"]}


class Amount(NamedTuple):
    """Amounts have an order only within one kind. Each choice with no order is its own kind."""
    kind: str
    size: float = 0


Cost = dict[str, Amount]
UNLIMITED = Amount("", math.inf)  # More than any amount of any kind.
UNKNOWN = Amount("unknown")


@cache
def matches(key: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(key, pattern) for pattern in patterns)


def is_work(key: str) -> bool:
    return matches(key, WORK)


def amount_of(key: str, value: Any) -> Amount:
    if value in CHEAPEST_FIRST.get(key, []):
        return Amount("", CHEAPEST_FIRST[key].index(value))
    if isinstance(value, (int, float)) and matches(key, MORE_COSTS_MORE):
        return Amount("", value)
    if isinstance(value, (int, float)) and matches(key, LESS_COSTS_MORE):
        return Amount("", -value)
    return Amount(repr(value))


def cost_of(parameters: Row) -> Cost:
    """`parameters` are those of a config.toml, in which a preset has become what it sets."""
    ideal = parameters.get("memory.timing") == "ideal"
    blocked = "blocked" in [parameters.get(f"{where}.mapping", "blocked")
                            for where in ["memory", "buffers"]]
    cost: Cost = {}
    for key, value in parameters.items():
        if is_work(key) or matches(key, FREE):
            continue
        if value == "auto" and key.startswith("channel."):
            value = parameters.get("channel.depth", value)
        if value == "auto" and key == "sections.width":
            value = math.inf
        if ideal and matches(key, ("memory.timing", "dram.*")):
            cost[key] = UNLIMITED
        elif key != "memory.block" or blocked:
            cost[key] = amount_of(key, value)
    return cost


def no_more(one: Amount, other: Amount) -> bool:
    return other == UNLIMITED or (one.kind == other.kind and one.size <= other.size)


def no_more_of_anything(one: Cost, other: Cost) -> bool:
    return all(no_more(one.get(key, UNKNOWN), other.get(key, UNKNOWN))
               for key in one.keys() | other.keys())


def cheapest(costs: Mapping[str, Cost]) -> list[str]:
    """The names of all that nothing undercuts. Of equal machines, the first stands for all."""
    shared = set.intersection(*(set(cost.items()) for cost in costs.values())) if costs else set()
    front: dict[str, Cost] = {}
    for name, whole in costs.items():
        cost = dict(whole.items() - shared)
        if not any(no_more_of_anything(kept, cost) for kept in front.values()):
            front = {other: kept for other, kept in front.items()
                     if not no_more_of_anything(cost, kept)} | {name: cost}
    return list(front)
