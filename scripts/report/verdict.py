"""Which machines reach a target rate, and what that claim rests on."""
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import estimates
import views
import words
from cost import Amount, Cost, amount_of, cheapest, cost_of, is_work, no_more
from results import Row, channels_of, grouped, is_estimate, parameters_of, setting, slowest_rate

MOST_OTHERS = 3


@dataclass
class Machine:
    """The points that differ only in their work. `keys` are all those that were varied."""
    name: str
    rows: list[Row]
    keys: list[str]

    @cached_property
    def slowest(self) -> Row:
        # A searched point names its direction, so it is preferred to an equally slow one.
        return min(self.rows, key=lambda row: (slowest_rate(row), not views.was_searched(row)))

    @cached_property
    def rate(self) -> float:
        return slowest_rate(self.slowest)

    @cached_property
    def parameters(self) -> Row:
        """Where `auto` follows the volume, the machine must be the one for the largest."""
        row = max(self.rows, key=lambda row: (
            row["pipelines"] if isinstance(row.get("pipelines"), int) else 0,
            row.get("volume_voxels", 0)))
        built = {f"channel.{name}.depth": row[f"channels.{name}.depth"]
                 for name in channels_of(row) if f"channel.{name}.depth" in self.keys}
        return (parameters_of(row) or {key: row[key] for key in self.keys}) | built

    @property
    def pipelines(self) -> int:
        count = self.parameters.get("pipelines")
        return count if isinstance(count, int) else 0

    @property
    def cost(self) -> Cost:
        area = {"area": Amount("", self.area)} if self.has_cost else {}
        return cost_of(self.parameters) | area

    @cached_property
    def has_cost(self) -> bool:
        return all(map(estimates.has_cost, self.rows))

    def estimate(self, name: str) -> float:
        """The greatest over its work, and infinite if it is unknown."""
        return float(max(row[name] for row in self.rows) if self.has_cost else "inf")

    @cached_property
    def area(self) -> float:
        return self.estimate("area.total_mm2")

    @cached_property
    def watts(self) -> float:
        return self.estimate("power.watts")

    @property
    def max_mhz(self) -> float:
        return float(min(row["clock.max_mhz"] for row in self.rows))

    @cached_property
    def overclocked(self) -> list[str]:
        if not self.has_cost:
            return []
        rows = [min(self.rows, key=lambda row: row.get(name, 0))
                for name in ["clock.max_mhz", "clock.bus_max_mhz"]]
        return max((estimates.overclocked(row, self.parameters) for row in rows), key=len)

    @property
    def setting(self) -> dict[str, Any]:
        return {key: self.value(key) for key in self.keys if not is_work(key)}

    def value(self, key: str) -> object:
        return self.rows[0][key]


def machines_of(timed: list[Row], keys: list[str], missing: list[Row]) -> list[Machine]:
    """One with a point that has no result is left out: that point may be its slowest."""
    own = [key for key in keys if not is_work(key)]
    unknown = grouped(missing, own)
    return [Machine(name, rows, keys) for name, rows in grouped(timed, own).items()
            if name not in unknown]


def buildable(machines: list[Machine]) -> list[Machine]:
    """Those within their highest clock, or all if none is."""
    return [machine for machine in machines if not machine.overclocked] or machines


def fastest(machines: list[Machine]) -> Machine:
    return max(buildable(machines), key=lambda machine: (machine.rate, -machine.area))


def recommended(machines: list[Machine], target: float) -> list[Machine]:
    """Those that pass and that no other such undercuts, by area, power, pipelines and then rate.

    One that is above its highest clock counts only if no other passes.
    """
    passing = {machine.name: machine for machine in buildable(
        [machine for machine in machines if machine.rate >= target])}
    front = cheapest({name: machine.cost for name, machine in passing.items()})
    return sorted((passing[name] for name in front), key=lambda machine: (
        machine.area, machine.watts, machine.pipelines, -machine.rate))


def cost_sentences(machine: Machine) -> list[str]:
    if not machine.has_cost:
        return []
    return [f"It takes {words.area(machine.area)} and {words.watts(machine.watts)}, estimated "
            "before layout.", *machine.overclocked, *estimates.extrapolated(machine.rows)]


def performance(machine: Machine, target: float) -> str:
    row = machine.slowest
    text = f"{words.beside(machine.rate, target)} {words.rate_unit(row)}"
    if is_estimate(row):
        text += " (an estimate" + (", and the mean of a series)" if "frames.drawn" in row else ")")
    elif "frames.sustained_per_second" in row:
        sustained = machine.rate == row["frames.sustained_per_second"]
        text += " sustained" if sustained else " in its slowest frame"
    searched = views.was_searched(row)
    work = [key for key in machine.keys if is_work(key) and not (
        searched and key in ["view.azimuth", "view.elevation", "view.search"])]
    where = [setting(row, work)] * bool(work) + ([views.direction(row)] if searched else [])
    return text + (f" at its worst, {', '.join(where)}" if where else "")


def losses(machine: Machine) -> list[str]:
    dropped, torn, offered = (sum(row.get(f"frames.{name}", 0) for row in machine.rows)
                              for name in ["dropped", "torn", "offered"])
    if not dropped and not torn:
        return []
    return [f"It loses frames: of {offered}, {dropped} were dropped and {torn} torn."]


def other_counts(machine: Machine, machines: list[Machine], target: float) -> list[str]:
    """The rate need not rise with the pipelines, so one count says nothing about another."""
    if "pipelines" not in machine.keys:
        sizes = sorted({row["pipelines"] for row in machine.rows if "pipelines" in row})
        return [f"Its pipelines follow the work, from {sizes[0]} to {sizes[-1]}; set them to "
                "judge one machine."] if len(sizes) > 1 else []
    rest = [key for key in machine.keys if not is_work(key) and key != "pipelines"]
    rates = {other.pipelines: other.rate for other in machines
             if all(other.value(key) == machine.value(key) for key in rest)}
    count = machine.pipelines
    fewer = sorted(each for each in rates if each < count)
    failing = sorted(each for each in rates if each > count and rates[each] < target)
    sentences = []
    if len(fewer) < count - 1:
        sentences.append(f"Below {count} pipelines there are results only for "
                         f"{words.counts(fewer)}, so another count may do." if fewer else
                         f"There is no result for fewer than {count} pipelines, so fewer may do.")
    if failing:
        sentences.append("More pipelines are not always faster: it misses the target with "
                         f"{words.counts(failing)}.")
    return sentences


def range_end_caveats(machine: Machine, machines: list[Machine]) -> list[str]:
    def is_cheapest(key: str) -> bool:
        own = amount_of(key, machine.value(key))
        return own.kind == "" and all(
            no_more(own, amount_of(key, other.value(key))) or other.value(key) == "ideal"
            for other in machines)

    ends = [setting(machine.rows[0], [key]) for key in machine.keys
            if key != "pipelines" and is_cheapest(key)]
    if not ends:
        return []
    return [f"There is no result for anything cheaper than {words.listed(ends, 'or')}."]


def brief(machine: Machine, target: float, beside: Machine | None = None) -> str:
    """Beside another machine, it is named by what differs."""
    name = setting(machine.rows[0], [key for key, value in machine.setting.items()
                                     if beside is None or value != beside.value(key)])
    cost = f", {words.area(machine.area)} and {words.watts(machine.watts)}" * machine.has_cost
    return (f"{name}, with {words.beside(machine.rate, target)} "
            f"{words.rate_unit(machine.slowest)}{cost}")


def alternatives(chosen: list[Machine], machines: list[Machine], target: float) -> list[str]:
    """To the first of `chosen`, which has estimates."""
    first, *others = chosen
    passing = [machine for machine in machines if machine.rate >= target]

    def counts_dram(machine: Machine) -> bool:
        return "energy.dram_joules" in machine.slowest

    # Ideal memory takes no power, so a machine that has it is no match for one with DRAM.
    coolest = min((machine for machine in buildable(passing)
                   if counts_dram(machine) == counts_dram(first)), key=lambda each: each.watts)
    sentences = []
    if coolest.watts < first.watts:
        sentences.append(f"The least power is taken by {brief(coolest, target)}.")
        others = [machine for machine in others if machine is not coolest]
    if others:
        more = f"; and {len(others) - MOST_OTHERS} more" * (len(others) > MOST_OTHERS)
        sentences.append(
            "These changes to the smallest also pass. They save no area, but may be cheaper in "
            "another respect: " + "; ".join(
                brief(machine, target, first) for machine in others[:MOST_OTHERS]) + more + ".")
    too_fast = [machine for machine in passing if machine.overclocked and machine.area < first.area]
    if too_fast:
        smallest = min(too_fast, key=lambda machine: (machine.area, machine.rate))
        sentences.append(" ".join([
            "A smaller one reaches the rate only above its highest clock: "
            f"{brief(smallest, target)}.", *smallest.overclocked]))
    return sentences


def verdict(machines: list[Machine], target: float) -> list[str]:
    """Paragraphs. There is at least one machine."""
    goal = f"{words.exact(target)} {words.rate_unit(machines[0].slowest)}"
    chosen = recommended(machines, target)
    nearest = fastest(machines)

    def paragraph(opening: str, machine: Machine) -> str:
        doubts = other_counts(machine, machines, target) + range_end_caveats(machine, machines)
        return " ".join([f"{opening}, with {performance(machine, target)}.",
                         *cost_sentences(machine), *losses(machine), *(doubts if chosen else [])])

    if not nearest.name:
        how = " only above its highest clock" * bool(chosen and nearest.overclocked)
        return [paragraph(f"The machine {'reaches' if chosen else 'misses'} {goal}{how}", nearest)]
    among = f"of the {len(machines)} judged"
    if not chosen:
        within = " within its highest clock" * any(each.rate > nearest.rate for each in machines)
        return [paragraph(f"No configuration reaches {goal}, {among}. The nearest{within} is "
                          f"{nearest.name}", nearest)]
    if chosen[0].overclocked:
        return [paragraph(f"No configuration reaches {goal} within its highest clock, {among}. "
                          f"The smallest that does so above it is {chosen[0].name}", chosen[0]),
                *[f"The fastest within its highest clock is {brief(nearest, target)}."] * (
                    not nearest.overclocked)]
    if len(chosen) == 1 or all(machine.has_cost for machine in chosen):
        return [paragraph(f"The smallest configuration that reaches {goal}, {among}, is "
                          f"{chosen[0].name}", chosen[0]),
                *(alternatives(chosen, machines, target) if chosen[0].has_cost else [])]
    return [f"The smallest configurations that reach {goal}, {among}, are these {len(chosen)}. "
            "None of them is known to be cheaper than another in every respect.",
            *(paragraph(f"{place}. {machine.name}", machine)
              for place, machine in enumerate(chosen, 1))]
