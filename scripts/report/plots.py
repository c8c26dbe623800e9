"""The plots, each as an SVG file's bytes."""
import io
from typing import Any, Sequence

import matplotlib  # type: ignore
from matplotlib.figure import Figure  # type: ignore

from results import Row, channels_of, units_of

Curves = dict[str, list[tuple[Any, float]]]
MARKERS = "ox+s^vD<>*"  # Curves often coincide.
MOST_CURVES = len(MARKERS)
ACTIVITY_COLOURS = {"busy": "#2a6fb0", "idle": "#dfe4ea", "output": "#a9b4c2", "fill": "#8fc1a9",
                    "conflict": "#c8402f", "queue": "#e8963a", "port": "#8e62b5",
                    "hazard": "#6b4a2b"}

# A $ in a user's text is no formula, and equal results give equal pages.
matplotlib.rcParams.update({"text.parse_math": False, "svg.hashsalt": "cubesim", "font.size": 9,
                            "axes.spines.top": False, "axes.spines.right": False})


def new_axes(height: float = 3.8) -> Any:
    return Figure(figsize=(9, height), layout="constrained").subplots()


def finish(axes: Any, x_label: str, y_label: str) -> bytes:
    axes.set(xlabel=x_label, ylabel=y_label)
    if not axes.get_legend() and len(axes.get_legend_handles_labels()[1]) > 1:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
    svg = io.BytesIO()
    axes.figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def short(label: str) -> str:
    return label if len(label) <= 60 else label[:59] + "…"


def plain_ticks(axis: Any) -> None:
    axis.set_major_formatter(lambda value, _: f"{value:,.10g}")
    axis.set_minor_formatter(lambda value, _: "")


def lines(curves: Curves, x_label: str, y_label: str) -> bytes:
    axes = new_axes()
    for label, points in list(curves.items())[:MOST_CURVES]:
        axes.plot(*zip(*sorted(points)), marker="o" if len(points) < 60 else None, markersize=3,
                  label=short(label))
    axes.set_ylim(bottom=0)
    return finish(axes, x_label, y_label)


def bars(curves: Curves, x_label: str, y_label: str) -> bytes:
    axes = new_axes()
    shown = list(curves.items())[:MOST_CURVES]
    names = list(dict.fromkeys(x for _, points in shown for x, _ in points))
    width = 0.8 / len(shown)
    for place, (label, points) in enumerate(shown):
        drawn = axes.bar([names.index(x) - 0.4 + (place + 0.5) * width for x, _ in points],
                         [y for _, y in points], width, label=short(label))
        if len(names) * len(shown) <= 16:
            axes.bar_label(drawn, [f"{y:,.0f}" if y >= 100 else f"{y:.3g}" for _, y in points])
    axes.set_xticks(range(len(names)), [short(str(name)) for name in names],
                    rotation=0 if len(names) <= 8 else 90)
    return finish(axes, x_label, y_label)


def scaling(curves: Curves, y_label: str) -> bytes:
    """Each curve beside what it would be if its first point's rate grew with the pipelines."""
    axes = new_axes(4.4)
    for place, (label, points) in enumerate(list(curves.items())[:MOST_CURVES]):
        counts, rates = zip(*sorted(points))
        axes.plot(counts, rates, marker=MARKERS[place], fillstyle="none",
                  label=short(label) or "measured")
        axes.plot(counts, [rates[0] * count / counts[0] for count in counts], ":", color="#8792a0",
                  zorder=0, label="ideal scaling" if place == 0 else None)
    axes.set_xscale("log", base=2)
    axes.set_yscale("log", base=2)
    plain_ticks(axes.xaxis)
    plain_ticks(axes.yaxis)
    return finish(axes, "pipelines", y_label)


def cycles(row: Row) -> bytes:
    units = units_of(row)
    axes = new_axes(0.9 + 0.28 * max(len(units), 5))
    left = [0.0] * len(units)
    for activity, colour in sorted(ACTIVITY_COLOURS.items(), key=lambda item: item[0] == "idle"):
        name = activity if activity in ("busy", "idle") else f"stalls.{activity}"
        shares = [100 * row.get(f"units.{unit}.{name}", 0) / row["cycles"] for unit in units]
        if any(shares):
            axes.barh(units, shares, left=left, color=colour, label=name.replace("s.", ": "))
            left = [before + share for before, share in zip(left, shares)]
    axes.invert_yaxis()
    axes.set_xlim(0, 100)
    return finish(axes, "% of the cycles", "")


def timeline(row: Row) -> bytes:
    units = units_of(row)
    edges = [*range(0, row["cycles"], row["timeline.stretch"]), row["cycles"]]
    shares = [[100 * busy / (end - start) for busy, start, end
               in zip(row[f"timeline.busy.{unit}"], edges, edges[1:])] for unit in units]
    axes = new_axes(0.9 + 0.28 * max(len(units), 5))
    mesh = axes.pcolormesh(edges, range(len(units) + 1), shares, vmin=0, vmax=100, cmap="Blues",
                           rasterized=True)
    axes.set_yticks([place + 0.5 for place in range(len(units))], units)
    axes.invert_yaxis()
    plain_ticks(axes.xaxis)
    axes.figure.colorbar(mesh, label="% busy")
    return finish(axes, "cycle", "")


def occupancy(row: Row) -> bytes:
    names = channels_of(row)
    axes = new_axes(0.9 + 0.28 * max(len(names), 5))
    for figure, colour, height in [("depth", "#dfe4ea", 0.8), ("peak_occupancy", "#a9b4c2", 0.6),
                                   ("mean_occupancy", "#2a6fb0", 0.4)]:
        axes.barh(names, [row[f"channels.{name}.{figure}"] for name in names], height,
                  color=colour, label=figure.removesuffix("_occupancy"))
    axes.invert_yaxis()
    axes.xaxis.get_major_locator().set_params(integer=True)
    return finish(axes, "entries", "")


def view_map(grid: list[Row], simulated: list[Row], ends: dict[str, tuple[float, float]]) -> bytes:
    rates = {(cell["azimuth"], cell["elevation"]): cell["frames_per_second"] for cell in grid}
    azimuths, elevations = (sorted(set(angles)) for angles in zip(*rates))
    # The grid can miss a narrow spike, and the scale must still reach it.
    scale = [each["frames_per_second"] for each in [*simulated, *grid]]
    axes = new_axes(4.6)
    mesh = axes.pcolormesh(
        azimuths, elevations,
        [[rates[azimuth, elevation] for azimuth in azimuths] for elevation in elevations],
        shading="nearest", cmap="viridis", vmin=min(scale), vmax=max(scale), rasterized=True)
    axes.plot([view["azimuth"] for view in simulated], [view["elevation"] for view in simulated],
              "o", color="white", markeredgecolor="#1c2430", markeredgewidth=0.3, markersize=2,
              label="simulated")
    for (name, where), marker, colour in zip(ends.items(), "v^", ["#c8402f", "white"]):
        axes.plot(*where, marker, color=colour, markeredgecolor="#1c2430", markersize=9,
                  label=name, clip_on=False, zorder=3)
    axes.set(xlim=(-180, 180), ylim=(-90, 90), xticks=range(-180, 181, 45),
             yticks=range(-90, 91, 45))
    axes.figure.colorbar(mesh, label="frames a second")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    return finish(axes, "azimuth, degrees", "elevation, degrees")


def by_module(counts: dict[str, Sequence[int]]) -> bytes:
    axes = new_axes(3)
    for place, (label, each) in enumerate(counts.items()):
        axes.stairs(each, [edge - 0.5 for edge in range(len(each) + 1)], fill=place == 0,
                    alpha=0.3 if place == 0 else 1, linewidth=2, label=label, clip_on=False)
    axes.xaxis.get_major_locator().set_params(integer=True)
    plain_ticks(axes.yaxis)
    return finish(axes, "module", "count")


def pareto(points: list[tuple[float, float, str]], front: list[tuple[float, float, str]],
           area_unit: str, y_label: str) -> bytes:
    axes = new_axes()
    axes.plot(*list(zip(*points))[:2], "o", color="#a9b4c2", label="configurations")
    axes.step(*list(zip(*front))[:2], "o-", where="post", label="Pareto front")
    for area, rate, label in front[:MOST_CURVES]:
        axes.annotate(short(label).replace(", ", "\n"), (area, rate), xytext=(-6, 3), ha="right",
                      textcoords="offset points", fontsize=7)
    axes.set_xlim(0, 1.1 * max(points)[0])
    axes.set_ylim(bottom=0)
    return finish(axes, f"area of the cells, {area_unit}", y_label)
