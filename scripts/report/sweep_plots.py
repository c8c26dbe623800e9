"""A sweep's curves."""
from operator import itemgetter
from typing import Callable

import views
import words
from cost import is_work
from curves import Curves, Setting, add_bars, add_lines
from page import Page
from results import Row, is_estimate, slowest_rate
from sweep_findings import scaling_groups
from verdict import Machine

FEW_CURVES = 6


def curves_of(rows: list[Row], keys: list[str], x: str, y: Callable[[Row], float],
              label: str) -> Curves:
    """Points that differ in none of `keys` and `x` become the least of them."""
    others = [key for key in keys if key != x]
    points: dict[Setting, dict[object, float]] = {}
    for row in rows:
        curve = points.setdefault(tuple(row[key] for key in others), {})
        curve[row[x]] = min(curve.get(row[x], y(row)), y(row))
    return Curves(others, {setting: list(curve.items()) for setting, curve in points.items()},
                  x, label)


def is_axis(rows: list[Row], key: str) -> bool:
    return all(words.is_number(row[key]) for row in rows) and len({row[key] for row in rows}) > 1


def add_throughput(page: Page, timed: list[Row], keys: list[str], machines: list[Machine],
                   shown: Machine | None, target: float) -> None:
    if scaling_groups(timed, keys):
        x = "pipelines"
        timed = [row for row in timed if words.is_number(row[x])]
    else:
        axes = sorted((key for key in keys if is_axis(timed, key)), key=is_work)
        x = axes[0] if axes else keys[0]
    if len(timed) < 2:
        return
    label = words.rate_unit(timed[0])
    if any(map(is_estimate, timed)):
        label += ", estimated for OpenGL"
    elif all(map(views.was_searched, timed)):
        label = views.rate_label(timed)
    curves = curves_of(timed, keys, x, slowest_rate, label)
    notes = []
    work = [key for key in curves.keys if is_work(key)]
    if len(curves.points) > FEW_CURVES and work and not is_work(x) and machines:
        # A machine with a point missing has no slowest.
        judged = [row for machine in machines for row in machine.rows
                  if x != "pipelines" or words.is_number(row[x])] or timed
        curves = curves_of(judged, [key for key in keys if key not in work], x, slowest_rate, label)
        notes.append(f"Each point is the slowest over {words.listed(work)}.")
    if any("frames.sustained_per_second" in row for row in timed):
        notes.append("A series has the rate of its slowest frame.")
    page.heading(f"Throughput against {x}")
    if is_axis(timed, x):
        first = tuple(shown.slowest[key] for key in curves.keys) if shown else None
        add_lines(page, curves, target, first, scaling=x == "pipelines")
    else:
        add_bars(page, curves, target)
    page.note(*notes)


def add_conflicts(page: Page, timed: list[Row], keys: list[str]) -> None:
    counted = [row for row in timed if "memory.conflicts" in row]
    for angle in ["view.azimuth", "view.elevation"]:
        if angle not in keys or not is_axis(counted, angle):
            continue
        curves = curves_of(counted, keys, angle, itemgetter("memory.conflicts"),
                           "module conflicts")
        some = {setting: points for setting, points in curves.points.items()
                if any(count for _, count in points)}
        if some:
            page.heading(f"Conflicts by {angle}")
            add_lines(page, curves._replace(points=some))
            if len(some) < len(curves.points):
                page.note(f"The other {len(curves.points) - len(some)} of the "
                          f"{len(curves.points)} settings have no conflict at any angle.")
