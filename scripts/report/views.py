"""Which view directions some results cover."""
from typing import Any, Iterable

import plots
import tables
import words
from markup import joined
from page import Page
from results import Row, frames_of, is_estimate, is_render, parameters_of, read_csv

EVEN = 1.001  # Rates within this factor need no map.


def was_searched(row: Row) -> bool:
    return "views.count" in row


def direction(row: Row, end: str = "worst") -> str:
    """In full, because a rounded angle can choose another base plane."""
    return ", ".join(f"{angle} {words.exact(row[f'views.{end}.{angle}'])}"
                     for angle in ["azimuth", "elevation"])


def angles(values: Iterable[float]) -> str:
    return words.values(list(set(values)), "and")


def projections(fields: set[float]) -> str:
    wide = fields - {0}
    return words.listed((["in parallel projection"] if 0 in fields else []) + (
        [f"in perspective with view.fov {angles(wide)}"] if wide else []))


def coverage(rows: list[Row], can_search: bool = True) -> list[str]:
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
    can_search = can_search and not all(map(is_estimate, rows))
    search = "; --worst-view finds the slowest direction" * can_search
    return [f"This covers only azimuth {angles(azimuths)} at elevation {angles(elevations)}, "
            f"{projections(fields)}. Other views may be slower{search}."]


def rate_label(judged: list[Row]) -> str:
    """For the rates of machines, each given by its slowest point."""
    unit = words.rate_unit(judged[0])
    if not is_render(judged[0]):
        return unit
    return unit + (", worst view" if all(map(was_searched, judged)) else ", slowest view tried")


def add_map(page: Page, row: Row, target: float) -> None:
    if not was_searched(row) or not (row["folder"] / "view-map.csv").is_file():
        return
    page.subheading("Frame rate by view direction")
    rates = {end: row[f"views.{end}.frames_per_second"] for end in ["worst", "best"]}
    if rates["best"] < EVEN * rates["worst"]:
        page.note(f"The {row['views.count']} directions that were simulated all give "
                  f"{words.number(rates['worst'])} frames a second, to within {EVEN - 1:.1%}.")
        return

    def point(azimuth: float, elevation: float, rate: float) -> plots.Point:
        return plots.Point(azimuth, elevation,
                           f"azimuth {words.exact(azimuth)}, elevation {words.exact(elevation)}\n"
                           f"{words.beside(rate, target)} frames a second, simulated")

    simulated = [point(view["azimuth"], view["elevation"], view["frames_per_second"])
                 for view in read_csv(row["folder"] / "views.csv")]
    worst, best = (point(row[f"views.{end}.azimuth"], row[f"views.{end}.elevation"], rate)
                   for end, rate in rates.items())
    page.side_by_side(
        plots.view_map(read_csv(row["folder"] / "view-map.csv"), simulated, worst, best,
                       (rates["worst"], rates["best"]), target),
        tables.table(["view", "azimuth", "elevation", "frames a second"], [
            [joined(symbol, end), tables.exact(where.x), tables.exact(where.y), rates[end]]
            for end, where, symbol in [("worst", worst, tables.mark(tables.RED, "▼")),
                                       ("best", best, tables.mark(plots.INK, "△"))]]))
    page.note(f"The dots are the {row['views.count']} directions that were simulated. The colour "
              "between them is interpolated.",
              *["The red line on the scale is the target."] * (
                  rates["worst"] < target < rates["best"]))
