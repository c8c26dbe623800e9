"""Tables that sort, and the bars that can stand in their cells."""
import json
from typing import Any, Collection, Iterable, NamedTuple, Sequence

import words
from markup import Markup, joined, tag

BLUE, RED, GREY, PALE = "#2a6fb0", "#c8402f", "#a9b4c2", "#dfe4ea"
LONG_TEXT = 28  # Longer text may break anywhere, so that a path cannot widen the page.
SHORT_TABLE = 24  # Up to so many lines stay on one sheet of paper.


class Cell(NamedTuple):
    content: str
    order: float | None = None
    tip: str | None = None


class Part(NamedTuple):
    """Of a bar."""
    share: float
    colour: str
    tip: str | None = None


def cell_of(value: Any) -> Cell:
    if isinstance(value, Cell):
        return value
    if not words.is_number(value):
        return Cell("" if value is None else words.value(value))
    shown, closer = words.number(value), f"{value:,.7g}"
    return Cell(shown, value, closer if isinstance(value, float) and closer != shown else None)


def exact(value: Any) -> Cell:
    """For what a user may type again."""
    return Cell(words.value(value), value if words.is_number(value) else None)


def fixed(value: float | None, decimals: int) -> Cell:
    """For a column whose figures add up. It is empty for 0."""
    if not value:
        return Cell("")
    least = 10.0 ** -decimals
    return Cell(f"{value:,.{decimals}f}" if value >= least / 2 else f"<{least:.{decimals}f}", value,
                f"{value:,.7g}")


def with_bar(cell: Cell, most: float, colour: str = BLUE, wide: bool = False,
             target: float = 0) -> Cell:
    if cell.order is None:
        return cell
    most = max(most, target) or 1
    drawn = parts_bar([Part(cell.order / most, colour)], wide, target / most if target else None)
    return cell._replace(content=joined(cell.content, drawn))


def rate(value: float, target: float) -> Cell:
    return cell_of(value)._replace(content=words.beside(value, target))


def parts_bar(parts: Iterable[Part], wide: bool = True, mark: float | None = None) -> Markup:
    drawn = [tag("i", style=f"width:{100 * part.share:.2f}%;background:{part.colour}", tip=part.tip)
             for part in parts if part.share > 0]
    if mark is not None:
        drawn.append(tag("b", style=f"left:{100 * mark:.2f}%"))
    return tag("span", *drawn, kind="bar wide" if wide else "bar")


def bar(value: float, most: float, unit: str, target: float = 0, wide: bool = False) -> Cell:
    return with_bar(rate(value, target)._replace(tip=f"{value:,.7g} {unit}"), most, BLUE, wide,
                    target)


def grid_tips(columns: Sequence[str], rows: Sequence[str], values: Iterable[Iterable[float]],
              unit: str) -> str:
    """For the data-grid attribute, which gives each cell of an even grid its own tip."""
    return json.dumps({"columns": columns, "rows": rows, "unit": unit,
                       "values": [[value if isinstance(value, int) else float(f"{value:.4g}")
                                   for value in row] for row in values]},
                      separators=(",", ":"))


def strip(name: str, places: Sequence[str], values: Sequence[float], most: float, unit: str,
          colour: str = BLUE) -> Cell:
    """A small column chart."""
    outline = "".join(f"V{100 - 100 * value / most:.1f}h1" for value in values)
    return Cell(tag("svg", tag("path", d=f"M0 100{outline}V100z", fill=colour), kind="strip",
                    viewBox=f"0 0 {len(values)} 100", preserveAspectRatio="none",
                    data_grid=grid_tips(places, [name], [values], unit)))


def mark(colour: str, symbol: str = "■") -> Markup:
    return tag("span", symbol, kind="mark", style=f"color:{colour}")


def key(entries: Iterable[tuple[Markup, str]]) -> Markup:
    return tag("p", *(joined(tag("span", symbol, text), " ") for symbol, text in entries),
               kind="key")


def table(names: Iterable[str], lines: Iterable[Iterable[Any]], chosen: Collection[int] = (),
          total: Sequence[Any] = ()) -> Markup:
    """A column with nothing in it is left out. The `chosen` lines are highlighted."""
    body = [list(map(cell_of, line)) for line in lines]
    columns = {place: name for place, name in enumerate(names)
               if any(line[place].content for line in body)}
    numeric = {place for place in columns if any(line[place].order is not None for line in body)}

    def data(cell: Cell, place: int) -> Markup:
        long = len(cell.content) > LONG_TEXT and not isinstance(cell.content, Markup)
        return tag("td", cell.content, tip=cell.tip,
                   kind="long" if long else "number" if place in numeric else None,
                   data_sort=None if cell.order is None else repr(cell.order))

    def row(line: Sequence[Cell], kind: str | None = None) -> Markup:
        return joined(tag("tr", *(data(line[place], place) for place in columns), kind=kind), "\n")

    def header(place: int, name: str) -> Markup:
        breakable = Markup(joined(name).replace(".", ".<wbr>"))
        bars = any(isinstance(line[place].content, Markup) for line in body)
        return tag("th", breakable, kind="number" if place in numeric and not bars else None)

    return tag("div", tag(
        "table", tag("thead", tag("tr", *(header(*column) for column in columns.items()))),
        tag("tbody", *(row(line, "chosen" if place in chosen else None)
                       for place, line in enumerate(body))),
        tag("tfoot", row(list(map(cell_of, total)))) if total else ""),
        kind="table short" if len(body) <= SHORT_TABLE else "table")
