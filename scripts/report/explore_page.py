"""The report on a search for the cheapest machine. The search has made the verdict already."""
import math
from collections import Counter
from pathlib import Path
from typing import Any

import estimates
import tables
import words
from breakdown import add_breakdown, add_tiles
from fronts import AREA, POWER, Candidate, Status, add_fronts
from page import Page
from results import Refusal, Row, read_json, read_points, read_run
from settings import add_settings

MEASURED = ("worst-view", "run")  # Any other evidence gives only an upper bound of the rate.
STATUSES = {"passes": "reach the target", "misses": "miss it",
            "over-clock": "are above their highest clock", "refused": "cannot run",
            "not-needed": "could not win, and were not judged", "failed": "failed to run",
            "open": "are still open"}


def is_measured(row: Row) -> bool:
    return row.get("evidence") in MEASURED


def setting_of(row: Row, keys: list[str]) -> dict[str, Any]:
    return {key: row[key] for key in keys if key in row}


def candidate_of(row: Row, keys: list[str]) -> Candidate:
    costs = {AREA: row["area.total_mm2"]}
    if not is_measured(row):
        status = Status.BOUND
    else:
        costs[POWER] = row["power.watts"]
        status = (Status.OVERCLOCKED if row["status"] == "over-clock" else
                  Status.JUDGED if row.get("rank") != 1 else
                  Status.CHOSEN if row["status"] == "passes" else Status.NEAREST)
    return Candidate(row["number"], setting_of(row, keys), row["rate"], costs, status)


def add_candidates(page: Page, rows: list[Row], keys: list[str], label: str, target: float) -> None:
    """Bounds have a column of their own, so that no sorting ranks them among the true rates."""
    alike: dict[tuple[Any, ...], list[Row]] = {}
    for row in rows:  # Machines that fail in just the same way share a line.
        same = [row.get(name) for name in ["reason", "area.total_mm2", "clock.max_mhz", "rank"]]
        alike.setdefault((*same, row.get("power.watts") if is_measured(row) else None),
                         []).append(row)

    def line(group: list[Row]) -> list[Any]:
        row = group[0]
        settings = [list(dict.fromkeys(each.get(key, "") for each in group)) for key in keys]
        rate = tables.rate(row["rate"], target) if "rate" in row else None
        return [row["number"],
                *(words.values(each) if each[1:] else tables.exact(each[0]) for each in settings),
                *([rate, None] if is_measured(row) else [None, rate]), row.get("area.total_mm2"),
                row.get("power.watts") if is_measured(row) else None, row.get("clock.max_mhz"),
                row.get("reason", row["status"])]

    page.long_table(["#", *keys, label, f"{label.split(',')[0]}, at most", AREA.label, POWER.label,
                     "highest clock, MHz", "outcome"], list(map(line, alike.values())),
                    [0] * (rows[0].get("rank") == 1))
    page.note(*[f"Of these {len(rows)} machines, those that fail alike share a line."] * (
        len(alike) < len(rows)), estimates.BEFORE_LAYOUT)


def explore_page(folder: Path, target: float) -> Page:
    about, rows = read_json(folder / "explore.json"), read_points(folder)
    if target not in (0, about["target.per_second"]):
        raise Refusal(f"--target-fps: the search in {folder} was for "
                      f"{words.exact(about['target.per_second'])} a second, and says nothing of "
                      "another rate; run explore again")
    target, keys = about["target.per_second"], about["varied"].split()
    renders = about["command"] == "render"
    label = "frames a second, worst view" if renders else "meshes a second"
    rows.sort(key=lambda row: (row.get("rank", math.inf), not is_measured(row),
                               "cheaper" not in row, row.get("area.total_mm2", 0)))
    for number, row in enumerate(rows, 1):
        row["number"] = number
    kept = folder / {"found": "best", "none": "nearest"}.get(about["outcome"], "none")
    stats = read_run(kept) if (kept / "stats.json").is_file() else None

    page = Page(about["question"], [about["answer"].replace(" mm2", " mm²")])
    page.findings = []  # The search prints its own.
    if stats:
        speed = (label, words.beside(rows[0]["rate"], target)) if renders else (
            "for the mesh", words.scaled(stats["seconds"], "s"))
        add_tiles(page, speed, [stats])
    page.remarks(text for name, text in about.items() if name.startswith("notes."))
    ran = [stats] if stats else [read_run(row["folder"]) for row in rows if is_measured(row)][:1]
    add_settings(page, ran, {key: list(dict.fromkeys(row[key] for row in rows if key in row))
                             for key in keys}, "Searched", about["input"])

    drawn = [row for row in rows if is_measured(row) or ("cheaper" in row and "rate" in row)]
    if len(drawn) > 1:
        page.heading("Rate against area and power")
        add_fronts(page, [candidate_of(row, keys) for row in drawn], [AREA, POWER], label, target)
        page.note("The fronts join only the candidates that the search had to measure in full, so "
                  "others may lie above them, away from the target. Power is that of a machine "
                  "that runs as fast as its clock allows.",
                  *estimates.caveats([row for row in drawn if is_measured(row)]))
    if stats:
        page.heading(f"The {'recommended' if kept.name == 'best' else 'nearest'} machine: "
                     + words.setting(setting_of(rows[0], keys)))
        page.text(" ".join([words.limit(stats), *words.next_limit(stats),
                            f"{kept.name}/config.toml repeats this run."]))
        add_breakdown(page, stats, target)
    ranked = [row for row in rows if "rank" in row]
    for title, own in [
            ("The runners-up", ranked if len(ranked) > 1 else []),
            ("Why each cheaper machine fails", [row for row in rows if "cheaper" in row]),
            ("Candidates whose run failed", [row for row in rows if row["status"] == "failed"])]:
        if own:
            page.heading(title)
            add_candidates(page, own, keys, label, target)
    page.heading("The search")
    counts = Counter(row["status"] for row in rows)
    page.text(f"It simulated {about['frames']:,} frames, for {about['machines']:,} machines. A "
              "candidate is a machine at one clock, and results.csv has each.")
    page.add(tables.table(["candidates", "status", "which"], [
        [count, status, STATUSES.get(status)] for status, count in counts.most_common()]))
    return page
