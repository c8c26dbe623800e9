"""Which view directions some results cover."""
from math import isclose
from typing import Any, Iterable

import plots
import words
from page import Page
from results import Row, frames_of, is_estimate, is_render, parameters_of, read_csv

MOST_ANGLES = 24


def was_searched(row: Row) -> bool:
    return "views.count" in row


def direction(row: Row, end: str = "worst") -> str:
    """In full, because a rounded angle can choose another base plane."""
    return ", ".join(f"{angle} {words.exact(row[f'views.{end}.{angle}'])}"
                     for angle in ["azimuth", "elevation"])


def angles(values: Iterable[float]) -> str:
    each = sorted(set(values))
    ends = f"{each[0]:g} to {each[-1]:g}"
    steps = [after - before for before, after in zip(each, each[1:])]
    if len(each) > 4 and all(isclose(step, steps[0]) for step in steps):
        return f"{ends} in steps of {steps[0]:g}"
    if len(each) > MOST_ANGLES:
        return f"{ends} ({len(each)} values)"
    return words.listed(map(words.exact, each))


def projections(fields: set[float]) -> str:
    wide = fields - {0}
    return words.listed((["in parallel projection"] if 0 in fields else []) + (
        [f"in perspective with view.fov {angles(wide)}"] if wide else []))


def coverage(rows: list[Row]) -> list[str]:
    """`rows` have each piece of work once, and differ only in the parameters that they hold."""
    if not is_render(rows[0]):
        return []
    common = parameters_of(rows[0])

    def values(key: str) -> set[Any]:
        return {row.get(key, common.get(key)) for row in rows}

    azimuths, elevations, fields = map(values, ["view.azimuth", "view.elevation", "view.fov"])
    if None in azimuths | elevations | fields:
        return ["There is no config.toml to say which views this covers. Others may be slower."]
    if any(map(was_searched, rows)):
        other = "A perspective view" if fields == {0} else "Another view.fov"
        return [f"This covers every view direction, {projections(fields)}. {other} may be slower."]
    if values("turntable.degrees") != {0}:
        azimuths = {frame["azimuth"] for row in rows for frame in frames_of(row)} or azimuths
    search = "" if all(map(is_estimate, rows)) else "; --worst-view finds the slowest direction"
    return [f"This covers only azimuth {angles(azimuths)} at elevation {angles(elevations)}, "
            f"{projections(fields)}. Other views may be slower{search}."]


def add_map(page: Page, row: Row, suffix: str = "") -> None:
    if not was_searched(row) or not (row["folder"] / "view-map.csv").is_file():
        return
    ends = {end: (row[f"views.{end}.azimuth"], row[f"views.{end}.elevation"])
            for end in ["worst", "best"]}
    page.plot("Frame rate by view direction" + suffix, plots.view_map(
        read_csv(row["folder"] / "view-map.csv"), read_csv(row["folder"] / "views.csv"), ends))
    page.table(["view", "direction", "frames a second"],
               [[end, direction(row, end), row[f"views.{end}.frames_per_second"]] for end in ends])
    page.note(f"The dots are the {row['views.count']} directions that were simulated. The colour "
              "between them is interpolated.")
