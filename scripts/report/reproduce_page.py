"""The report on the papers' experiments."""
from collections import Counter
from pathlib import Path

import tables
from curves import Curves, add_bars, add_lines
from page import Page
from results import Row, read_csv

COLUMNS = ["quantity", "published", "measured", "verdict", "why"]
MEANINGS = {
    "independent check": "The figures agree, and nothing that we chose made them agree.",
    "calibration": "We fitted something to this figure.",
    "consistent": "The figures agree, but that follows from the inputs or from a choice of ours.",
    "disagreement": "The figures differ.",
    "not comparable": "The figures measure different things.",
    "not run": "A data set is missing.",
}


def add_figure(page: Page, title: str, points: list[Row]) -> None:
    curves = Curves([""], {}, points[0].get("x_label", ""), points[0]["y_label"])
    for point in points:
        curves.points.setdefault((point["curve"],), []).append((point["x"], point["y"]))
    page.heading(title)
    if isinstance(points[0]["x"], str):
        add_bars(page, curves)
    else:
        add_lines(page, curves)


def reproduce_page(folder: Path) -> Page:
    rows, points = read_csv(folder / "results.csv"), read_csv(folder / "curves.csv")
    verdicts = Counter(row["verdict"] for row in rows)
    page = Page("Do the papers' experiments give their figures again?", [
        "Rows: " + "; ".join(f"{verdict}, {count}" for verdict, count in verdicts.items()) + "."])
    page.add(tables.table(["verdict", "meaning"],
                          [item for item in MEANINGS.items() if item[0] in verdicts]))
    for experiment in dict.fromkeys(row["experiment"] for row in rows):
        own = [point for point in points if point["experiment"] == experiment]
        for figure in dict.fromkeys(point["figure"] for point in own):
            add_figure(page, figure, [point for point in own if point["figure"] == figure])
        if not own:
            page.heading(experiment)
        page.add(tables.table(COLUMNS, [map(row.get, COLUMNS) for row in rows
                                        if row["experiment"] == experiment]))
        if experiment == "gradient-error":
            page.picture(folder / "gradient-error-maps.png",
                         "Figure 16: the error over the sphere; white is 45° off. Rows are the "
                         "10-, 26- and 12-neighbourhoods, and columns rotations of 30° to 60°.")
    return page
