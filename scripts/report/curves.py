"""A quantity against one key, with a curve for each setting of the others."""
from math import prod
from typing import Any, NamedTuple, Sequence, TypeVar

import plots
import tables
import words
from page import Page

Item = TypeVar("Item")
Setting = tuple[Any, ...]
MOST_COLOURED = len(plots.STYLES)


class Curves(NamedTuple):
    keys: list[str]
    points: dict[Setting, list[tuple[Any, float]]]  # By the values of those keys.
    x_label: str
    y_label: str


def spread(items: Sequence[Item], most: int) -> list[Item]:
    """A few, evenly from first to last."""
    count = min(len(items), most)
    return [items[place * (len(items) - 1) // max(count - 1, 1)] for place in range(count)]


def legend_cells(alike: list[Setting]) -> list[Any]:
    """For curves that coincide. Each key's values are listed if every combination is there."""
    values = [list(dict.fromkeys(column)) for column in zip(*alike)]
    if len(alike) > 1 and prod(map(len, values)) == len(alike):
        return [*(words.values(each) for each in values), ""]
    return [*map(words.value, alike[0]), f"and {len(alike) - 1} more" if alike[1:] else ""]


def add_lines(page: Page, curves: Curves, target: float = 0, first: Setting | None = None,
              scaling: bool = False) -> None:
    """Of many curves a few have a colour: `first`, and others from the highest to the lowest."""
    shapes: dict[tuple[tuple[Any, float], ...], list[Setting]] = {}
    for setting in sorted(curves.points, key=lambda setting: setting != first):
        shapes.setdefault(tuple(sorted(curves.points[setting])), []).append(setting)
    coloured = list(shapes)
    if len(coloured) > MOST_COLOURED:
        kept = coloured[:first in curves.points]
        ranked = sorted(coloured[len(kept):], key=lambda shape: -sum(y for _, y in shape))
        coloured = kept + spread(ranked, MOST_COLOURED - len(kept))
    grey = [shape for shape in shapes if shape not in coloured]

    def points(shape: tuple[tuple[Any, float], ...]) -> list[plots.Point]:
        setting, *others = shapes[shape]
        name = ", ".join(f"{key}={words.value(value)}" if key else str(value)
                         for key, value in zip(curves.keys, setting))
        name += f" (and {len(others)} more)" * bool(others)
        return [plots.Point(x, y, f"{name}\n{curves.x_label}: {words.value(x)}\n"
                                  f"{words.number(y)} {curves.y_label}".strip()) for x, y in shape]

    plot = plots.lines([*map(points, coloured)], [*map(points, grey)], curves.x_label,
                       curves.y_label, target, scaling)
    legend = tables.table(["", *curves.keys, ""], [
        [tables.mark(style.colour, f"—{style.symbol}"), *legend_cells(shapes[shape])]
        for shape, style in zip(coloured, plots.STYLES)])
    page.side_by_side(plot, *[legend] * bool(curves.keys))
    hidden = sum(len(shapes[shape]) for shape in grey)
    page.note(*["The dotted line is ideal scaling" + (
        ", from the start of the first curve." if len(shapes) > 1 else ".")] * scaling,
        *[f"The other {hidden} of the {len(curves.points)} curves are grey. Hover over a point "
          "for its settings."] * bool(grey))


def add_bars(page: Page, curves: Curves, target: float = 0) -> None:
    """For an x that is no number."""
    lines = [(x, setting, y) for setting, points in curves.points.items() for x, y in points]
    order = list(dict.fromkeys(x for x, _, _ in lines))
    most = max(y for _, _, y in lines)
    named = len(curves.points) > 1
    page.add(tables.table([curves.x_label, *curves.keys * named, curves.y_label], [
        [x, *setting * named, tables.bar(y, most, curves.y_label, target, wide=True)]
        for x, setting, y in sorted(lines, key=lambda line: order.index(line[0]))]))
    page.note(*["The dashed line is the target."] * (target > 0))
