"""One machine in one run: its diagram, its views, and where its time, area and energy go."""
from typing import Any

import estimates
import tables
import views
import words
from curves import Curves, add_bars
from diagram import MEMORY, diagram
from page import Page, pairs
from results import Row, channels_of, is_estimate, parameters_of, units_of
from tables import BLUE, GREY, PALE, RED, Cell, Part

ACTIVITIES = {
    "busy": (BLUE, "busy"), "stalls.output": (GREY, "held up by the next unit"),
    "stalls.fill": ("#8fc1a9", "waiting for a buffer to fill"),
    **{f"stalls.{name}": (colour, words.STALLS[name]) for name, colour in [
        ("conflict", RED), ("queue", "#e8963a"), ("port", "#8e62b5"), ("hazard", "#6b4a2b")]},
    "idle": (PALE, "idle")}
PINS = {"data": (BLUE, "carried a burst"),
        "row_switches": (RED, "waited for a row to close or open"),
        "turnaround": ("#8e62b5", "changed between reading and writing"),
        "spacing": ("#e8963a", "waited for the least time between two bursts"),
        "refresh": ("#8fc1a9", "waited for a refresh"), "idle": (PALE, "had no burst waiting")}
UNEVEN = 1.25  # A module with more than this of the mean is worth a chart.


def add_tiles(page: Page, rate: tuple[str, str], rows: list[Row]) -> None:
    """The figures to remember of a machine with estimates: the worst over its runs."""
    def most(name: str) -> float:
        return float(max(row[name] for row in rows))

    work, energy = (("a frame", "energy.frame_joules") if "energy.frame_joules" in rows[0] else
                    ("the mesh", "energy.total_joules"))
    mhz = words.number(min(row["clock.max_mhz"] for row in rows))
    page.add(pairs([rate, ("area, estimated", words.area(most("area.total_mm2"))),
                    ("power, estimated", words.watts(most("power.watts"))),
                    (f"energy for {work}, estimated", words.joules(most(energy))),
                    ("highest clock, estimated", f"{mhz} MHz")], "tiles"))


def add_diagram(page: Page, stats: Row) -> None:
    page.add(diagram(stats, parameters_of(stats)))
    figures = (" Under its utilisation, each unit has its area and its energy over the run, with "
               "their shares of the whole.") if estimates.has_cost(stats) else ""
    page.note(f"A red frame marks the unit that is longest busy or in a stall of its own.{figures}",
              *estimates.caveats([stats]))


def add_dram(page: Page, stats: Row) -> None:
    shares = {name: stats[f"dram.pins.{name}"] for name in PINS if stats.get(f"dram.pins.{name}")}
    if not shares:
        return
    page.subheading("Where the DRAM's time went")
    page.add(tables.table(["time", "% of the run", "the data pins"], [
        [name.replace("_", " "),
         tables.with_bar(tables.fixed(100 * share, 1), 100, PINS[name][0], True), PINS[name][1]]
        for name, share in shares.items()]))
    rows = ", ".join(f"{stats[f'memory.row_{name}']:,} {meaning}" for name, meaning in [
        ("hits", "found their row open"), ("misses", "their bank closed"),
        ("conflicts", "another row open")])
    wanted = stats.get("memory.wanted_share")
    page.note(f"Of {stats['memory.bursts']:,} bursts, {rows}.",
              *[f"Of their bytes, {words.percent(wanted)} were wanted."] if wanted else [])


def add_costs(page: Page, stats: Row) -> None:
    if not estimates.has_cost(stats):
        return
    area, energy = estimates.QUANTITIES
    prefix, scale = words.prefix(stats[energy.total] / 10)
    units = estimates.units_of(stats)
    sizes = {unit: area.parts(stats, unit) for unit in [*units, ""]}
    joules = {unit: energy.parts(stats, unit) for unit in [*units, ""]}
    if "energy.dram_joules" in stats:
        units.append(MEMORY)
        sizes[MEMORY], joules[MEMORY] = {}, {"DRAM": stats["energy.dram_joules"]}

    def cells(amounts: dict[str, dict[str, float]], unit: str, parts: list[str],
              scale: float) -> list[Cell]:
        own = amounts[unit]
        total = tables.fixed(sum(own.values()) / scale, 2)
        most = max(sum(amounts[each].values()) for each in units) / scale
        return [*(tables.fixed(own.get(part, 0) / scale, 2) for part in parts),
                tables.with_bar(total, most, BLUE if unit else "none")]

    def line(unit: str) -> list[Any]:
        bits = stats.get(f"area.units.{unit}.sram_bits" if unit else "area.sram_bits")
        return [unit or "all", bits or None, *cells(sizes, unit, ["logic", "SRAM"], 1),
                *cells(joules, unit, ["logic", "SRAM", "DRAM"], scale)]

    page.subheading("Area and energy by unit")
    page.add(tables.table(
        ["unit", "SRAM bits", "logic, mm²", "SRAM, mm²", "area, mm²",
         *(f"{part}, {prefix}J" for part in ["logic", "SRAM", "DRAM", "energy"])],
        map(line, units), total=line("")))
    page.note(estimates.BEFORE_LAYOUT, "Energy is that of the whole run.")


def activity_strip(stats: Row, unit: str) -> Cell | None:
    if "timeline.stretch" not in stats:
        return None
    edges = [*range(0, stats["cycles"], stats["timeline.stretch"]), stats["cycles"]]
    spans = list(zip(edges, edges[1:]))
    return tables.strip(unit, [f"cycles {start:,} to {end:,}" for start, end in spans], [
        100 * busy / (end - start) for busy, (start, end)
        in zip(stats[f"timeline.busy.{unit}"], spans)], 100, "% busy")


def add_cycles(page: Page, stats: Row) -> None:
    units = units_of(stats)

    def share(unit: str) -> Cell | int:
        busy = stats[f"units.{unit}.utilisation"]
        return tables.fixed(100 * busy, 1) if busy else 0

    def parts(unit: str) -> list[Part]:
        counts = {name: stats.get(f"units.{unit}.{name}", 0) for name in ACTIVITIES}
        return [Part(counts[name] / stats["cycles"], colour,
                     f"{unit}: {meaning}\n{counts[name]:,} cycles, "
                     f"{counts[name] / stats['cycles']:.1%}")
                for name, (colour, meaning) in ACTIVITIES.items()]

    page.subheading("Where each unit's cycles went")
    page.add(tables.key((tables.mark(colour), meaning)
                        for name, (colour, meaning) in ACTIVITIES.items()
                        if any(stats.get(f"units.{unit}.{name}") for unit in units)),
             tables.table(["unit", "% busy", f"its {stats['cycles']:,} cycles", "busy over time"], [
                 [unit, share(unit), tables.parts_bar(parts(unit)), activity_strip(stats, unit)]
                 for unit in units]))


def add_channels(page: Page, stats: Row) -> None:
    figures = {name: [stats[f"channels.{name}.{figure}"]
                      for figure in ["mean_occupancy", "peak_occupancy", "depth"]]
               for name in channels_of(stats) if stats[f"channels.{name}.peak_occupancy"]}
    if not figures:
        return
    most = max(depth for _, _, depth in figures.values())
    colours = {"mean": BLUE, "peak": GREY, "depth": PALE}
    page.subheading("How full each channel was")
    page.add(tables.key((tables.mark(colour), name) for name, colour in colours.items()),
             tables.table(["channel", *colours, "entries"], [
                 [name, *own, tables.parts_bar(
                     Part((value - before) / most, colour, f"{name}: {what} {words.number(value)}")
                     for (what, colour), before, value in zip(colours.items(), [0, *own], own))]
                 for name, own in figures.items()]))


def add_modules(page: Page, stats: Row) -> None:
    if "memory.modules.reads" not in stats:
        return
    accesses = [reads + writes for reads, writes
                in zip(stats["memory.modules.reads"], stats["memory.modules.writes"])]
    conflicts = stats["memory.modules.conflicts"]
    if not any(conflicts) and max(accesses) * len(accesses) <= UNEVEN * sum(accesses):
        return
    modules = [f"module {place}" for place in range(len(accesses))]
    page.subheading(f"{'Conflicts' if any(conflicts) else 'Accesses'} by module")
    page.add(tables.table(["count", "in all", "most in one", f"modules 0 to {len(modules) - 1}"], [
        [name, sum(each), max(each), tables.strip(name, modules, each, max(each), "", colour)]
        for name, each, colour in [("accesses", accesses, BLUE), ("conflicts", conflicts, RED)]
        if any(each)]))


def add_breakdown(page: Page, stats: Row, target: float = 0) -> None:
    """Under a heading that names the machine."""
    if is_estimate(stats):
        page.subheading("The parts of the estimate")
        add_bars(page, Curves([], {(): [
            (name.split(".")[-1], 1e3 * value) for name, value in stats.items()
            if name.startswith("estimate.parts.") and value]}, "part", "ms a frame, estimated"))
    if "cycles" not in stats:
        return
    add_diagram(page, stats)
    views.add_map(page, stats, target)
    for add in [add_dram, add_costs, add_cycles, add_channels, add_modules]:
        add(page, stats)
