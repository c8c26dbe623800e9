"""The report on the papers' experiments."""
from collections import Counter
from pathlib import Path

import plots
from page import Page
from results import Row, read_csv

COLUMNS = ["quantity", "published", "measured", "verdict", "why"]


def add_figure(page: Page, title: str, points: list[Row]) -> None:
    curves: plots.Curves = {}
    for point in points:
        curves.setdefault(point["curve"], []).append((point["x"], point["y"]))
    draw = plots.bars if isinstance(points[0]["x"], str) else plots.lines
    page.plot(title, draw(curves, points[0].get("x_label", ""), points[0]["y_label"]))


def reproduce_page(folder: Path) -> Page:
    rows, points = read_csv(folder / "results.csv"), read_csv(folder / "curves.csv")
    verdicts = Counter(row["verdict"] for row in rows)
    page = Page("The papers' experiments, run again", [
        "Rows: " + "; ".join(f"{verdict}, {count}" for verdict, count in verdicts.items()) + "."])
    for experiment in dict.fromkeys(row["experiment"] for row in rows):
        own = [point for point in points if point["experiment"] == experiment]
        if own:
            add_figure(page, own[0]["figure"], own)
        else:
            page.heading(experiment)
        page.table(COLUMNS, [[row.get(name, "") for name in COLUMNS] for row in rows
                             if row["experiment"] == experiment])
        if experiment == "gradient-error":
            page.picture(folder / "gradient-error-maps.png",
                         "Figure 16: the error over the sphere; white is 45° off. Rows are the "
                         "10-, 26- and 12-neighbourhoods, and columns rotations of 30° to 60°.")
    return page
