"""The plots that need axes, each as an SVG element whose points show their values on hover.

Legends and users' text are left to the HTML, where they can wrap.
"""
import io
import math
import re
from typing import Any, Iterable, NamedTuple, Sequence

from markup import Markup, joined, tag
from results import Row
from tables import BLUE, RED, grid_tips

INK, GOLD = "#1c2430", "#f0b323"
POINTS_AN_INCH = 72
MOST_TIPS = 4  # On one spot.
WIDE_RANGE = 16  # A scale that spans more than this factor is logarithmic.


class Style(NamedTuple):
    colour: str
    marker: str
    symbol: str  # The marker, for a legend.
    filled: bool = False


STYLES = [Style(BLUE, "o", "○"), Style("#d9730d", "s", "□"), Style("#2e8b57", "^", "△"),
          Style("#8e62b5", "D", "◇"), Style("#6b4a2b", "v", "▽"), Style("#d1519b", "x", "×")]


class Point(NamedTuple):
    x: float
    y: float
    tip: str


class Plot:
    def __init__(self, x_label: str, y_label: str, width: float = 7, height: float = 3.7) -> None:
        # The import takes longer than all the rest of a page, and many pages have no such plot.
        import matplotlib  # type: ignore
        from matplotlib.figure import Figure  # type: ignore

        # A $ is no formula, text stays text, and equal results give equal pages.
        matplotlib.rcParams.update({
            "text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "cubesim",
            "font.size": 9, "axes.spines.top": False, "axes.spines.right": False,
            "axes.axisbelow": True, "grid.color": "#edf0f4"})
        self.figure = Figure(figsize=(width, height), dpi=POINTS_AN_INCH)
        # Fixed margins, in inches: to have them fitted would draw everything twice.
        self.figure.subplots_adjust(left=0.85 / width, right=1 - 0.7 / width, bottom=0.5 / height,
                                    top=1 - 0.2 / height)
        self.axes = self.figure.add_subplot(xlabel=x_label, ylabel=y_label)
        self.points: list[Point] = []

    def draw(self, points: Sequence[Point], style: Style, line: bool = False,
             size: float = 5, **options: Any) -> None:
        self.points += points
        self.axes.plot([point.x for point in points], [point.y for point in points],
                       color=style.colour, marker=style.marker, markersize=size, clip_on=False,
                       fillstyle="full" if style.filled else "none",
                       linestyle="-" if line else "", **options)

    def draw_target(self, target: float) -> None:
        if target > 0:
            self.axes.axhline(target, color=RED, linestyle="--", linewidth=1, gid="target")
            self.axes.annotate(f"target\n{target:,.6g}", (1, target), (3, 0), color=RED,
                               xycoords=("axes fraction", "data"), textcoords="offset points",
                               va="center")

    def scale(self, name: str, values: Iterable[float], logarithmic: bool | None = None) -> None:
        """Of the axis x or y, once all is drawn."""
        each = sorted(set(values))
        axis = getattr(self.axes, f"{name}axis")
        if logarithmic is None:
            logarithmic = each[0] > 0 and each[-1] > WIDE_RANGE * each[0]
        if logarithmic:
            self.axes.set(**{f"{name}scale": "log"})
            decades = math.log10(each[-1] / each[0])
            axis.get_major_locator().set_params(subs=[1, 2, 5] if decades < 3.5 else [1])
            axis.set_ticks([], minor=True)
            margin = (each[-1] / each[0]) ** 0.06
            self.axes.set(**{f"{name}lim": (each[0] / margin, each[-1] * margin)})
        elif name == "y":
            self.axes.set_ylim(0, 1.1 * each[-1] or 1)
        else:
            axis.get_major_locator().set_params(
                nbins=7, steps=[1, 2, 5, 10], integer=all(value == int(value) for value in each))
        axis.set_major_formatter(lambda value, _: f"{value:,.8g}")
        self.axes.grid(True, axis=name)

    def places(self, points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        """In the SVG's coordinates."""
        self.axes.get_xlim()  # This settles the limits.
        return [(float(x), float(self.figure.bbox.height - y))
                for x, y in self.axes.transData.transform(points)] if points else []

    def svg(self, under_spots: str = "", reach: float = 6) -> Markup:
        text = io.StringIO()
        self.figure.savefig(text, format="svg", metadata=dict.fromkeys(
            ["Date", "Creator", "Format", "Type"]))
        drawing = text.getvalue().partition("<svg ")[2].partition(">")[2].rpartition("</svg>")[0]
        drawing = re.sub(r'<g id="[\w.]+_\d+"', "<g", drawing)  # Plots would share those names.
        spots: dict[tuple[int, int], dict[str, None]] = {}
        for point, (x, y) in zip(self.points, self.places([point[:2] for point in self.points])):
            spots.setdefault((round(x), round(y)), {})[point.tip] = None
        circles = [
            tag("circle", kind="spot", cx=x, cy=y, r=reach, tip="\n\n".join(
                [*list(tips)[:MOST_TIPS], *[f"and {len(tips) - MOST_TIPS} more"] * (
                    len(tips) > MOST_TIPS)])) for (x, y), tips in spots.items()]
        box = self.figure.bbox
        return tag("svg", Markup(drawing), joined(under_spots, *circles), role="img",
                   viewBox=f"0 0 {box.width:g} {box.height:g}",
                   aria_label=f"{self.axes.get_ylabel()} against {self.axes.get_xlabel()}")


def lines(coloured: Sequence[Sequence[Point]], grey: Sequence[Sequence[Point]], x_label: str,
          y_label: str, target: float = 0, scaling: bool = False) -> Markup:
    """With `scaling`, a dotted line is the first curve if its rate grew in proportion to x."""
    plot = Plot(x_label, y_label)
    for curve in grey:
        plot.draw(curve, Style("#c6ced8", ".", ""), line=True, size=3, linewidth=0.7)
    for curve, style in reversed(list(zip(coloured, STYLES))):
        plot.draw(curve, style, line=True, size=5 if len(curve) < 40 else 0, linewidth=1.4)
    plot.draw_target(target)
    xs = sorted({point.x for point in plot.points})
    ys = [point.y for point in plot.points] + [target] * (target > 0)
    # Ideal scaling is a straight line only if both scales are of one kind.
    wide = xs[-1] >= 8 * xs[0] and max(ys) > 4 * min(ys) or max(ys) > WIDE_RANGE * min(ys)
    plot.scale("x", xs, scaling and wide)
    plot.scale("y", ys, wide if scaling else None if target > 0 else False)
    if scaling:
        if len(xs) <= 10 and xs[-1] <= 2 ** len(xs) * xs[0]:
            plot.axes.set_xticks(xs)
        first = coloured[0][0]
        ideal = [first.x, xs[-1]]
        plot.axes.set_ylim(plot.axes.get_ylim())
        plot.axes.plot(ideal, [first.y * x / first.x for x in ideal], ":", color=INK, linewidth=1)
    return plot.svg()


def pareto(groups: dict[Style, list[Point]], front: list[Point], labels: dict[str, Point],
           x_label: str, y_label: str, target: float, rates: list[float]) -> Markup:
    """The scale spans `rates`. A label is left out where an earlier one is in its way."""
    plot = Plot(x_label, y_label, 5.6)
    plot.axes.step([point.x for point in front], [point.y for point in front], where="post",
                   color=BLUE, linewidth=1)
    for style, points in groups.items():
        if style.marker == "*":
            plot.draw(points, style, size=13, markeredgecolor=INK, markeredgewidth=0.6)
        else:
            plot.draw(points, style)
    plot.draw_target(target)
    plot.axes.margins(x=0.08)
    plot.scale("x", (point.x for point in plot.points))
    plot.scale("y", rates + [target] * (target > 0))
    labelled: list[tuple[float, float]] = []
    for (label, point), place in zip(labels.items(),
                                     plot.places([point[:2] for point in labels.values()])):
        if all(math.dist(place, other) > 18 for other in labelled):
            labelled.append(place)
            plot.axes.annotate(label, point[:2], (-6, 5), textcoords="offset points", ha="right",
                               color=BLUE, fontsize=8)
    return plot.svg()


def view_map(grid: list[Row], simulated: list[Point], worst: Point, best: Point,
             span: tuple[float, float], target: float) -> Markup:
    """`span` is the slowest and the fastest rate, which may lie between the grid's directions."""
    rates = {(cell["azimuth"], cell["elevation"]): cell["frames_per_second"] for cell in grid}
    azimuths, elevations = (sorted(set(angles)) for angles in zip(*rates))
    rows = [[rates[azimuth, elevation] for azimuth in azimuths] for elevation in elevations[::-1]]
    half = (azimuths[1] - azimuths[0]) / 2
    left, right, low, high = -180 - half, 180 + half, -90 - half, 90 + half
    plot = Plot("azimuth, degrees", "elevation, degrees", height=3.3)
    plot.figure.subplots_adjust(left=0.08, right=0.84)
    slowest, fastest = span
    slowest = min(slowest, 0.8 * fastest)  # A small difference must not look like a large one.
    picture = plot.axes.imshow(rows, extent=(left, right, low, high), aspect="auto", vmin=slowest,
                               vmax=fastest, interpolation="none")
    for points, style, size in [(simulated, Style("white", "o", "", True), 2.5),
                                ([worst], Style(RED, "v", "", True), 9),
                                ([best], Style("white", "^", "", True), 9)]:
        plot.draw(points, style, size=size, zorder=3, markeredgecolor=INK, markeredgewidth=0.4)
    plot.axes.set(xticks=range(-180, 181, 45), yticks=range(-90, 91, 45))
    box = plot.axes.get_position()
    scale = plot.figure.colorbar(picture, plot.figure.add_axes([0.86, box.y0, 0.02, box.height]),
                                 label="frames a second", format="{x:,.8g}")
    if span[0] < target < fastest:
        scale.ax.axhline(target, color=RED, linewidth=2)
    (x0, y0), (x1, y1) = plot.places([(left, high), (right, low)])
    return plot.svg(tag(
        "rect", kind="spot", x=x0, y=y0, width=x1 - x0, height=y1 - y0, data_grid=grid_tips(
            [f"azimuth {angle}" for angle in azimuths],
            [f"elevation {angle}" for angle in elevations[::-1]], rows,
            " frames a second, interpolated")), reach=3)
