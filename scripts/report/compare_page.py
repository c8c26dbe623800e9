"""The report on a comparison."""
from pathlib import Path
from typing import Any

import estimates
import tables
import views
import words
from breakdown import add_breakdown
from page import Page
from results import Row, frame_rate, is_estimate, parameters_of, read_json, read_run
from settings import add_settings

SAME_SIZE = 1.1  # Areas within this factor.
ERRORS = {"comparison.error.mean": "error", "comparison.unlit_error.mean": "error, unlit",
          "comparison.accesses_per_voxel": "accesses a voxel",
          "comparison.bus_bytes_per_voxel": "bus bytes a voxel", "memory.conflicts": "conflicts"}


def size(row: Row) -> str:
    area = f" and {words.area(row['area.total_mm2'])}" if estimates.has_cost(row) else ""
    return words.pipelines(row["pipelines"]) + area


def sizes(timed: list[Row]) -> list[str]:
    """What keeps an order of rates from being an order of architectures."""
    chips = [row for row in timed if not is_estimate(row)]
    areas = [row["area.total_mm2"] for row in chips if estimates.has_cost(row)]
    unequal = len({row["pipelines"] for row in chips}) > 1
    sentences = []
    if unequal or (areas and max(areas) > SAME_SIZE * min(areas)):
        sentences.append(
            "These are machines of different sizes, so the faster need not be the better design: "
            + "; ".join(f"{row['arch']} has {size(row)}" for row in chips) + "."
            + " To give them the same number, set pipelines." * unequal)
    if chips and len(chips) < len(timed):
        sentences.append("The OpenGL paths run on the card that device.* describes, whose size and "
                         "energy are not known.")
    return sentences


def reach(row: Row) -> str:
    if is_estimate(row):
        return f"{row['arch']} reaches {words.rate(row)}. {words.limit(row)}"
    energy = (f", at {words.joules(row['energy.frame_joules'])} a frame"
              if estimates.has_cost(row) else "")
    return " ".join([f"{row['arch']} with {words.pipelines(row['pipelines'])} reaches "
                     f"{words.rate(row)}{energy}.", words.limit(row),
                     *estimates.overclocked(row, parameters_of(row))])


def findings(rows: list[Row], timed: list[Row]) -> list[str]:
    sentences = [*sizes(timed), *map(reach, timed)]
    sentences += views.coverage(timed[:1], can_search=False) if timed else []
    measured = [row for row in rows if "comparison.error.mean" in row and row["arch"] != "raycast"]
    if measured:
        best = min(measured, key=lambda row: float(row["comparison.error.mean"]))
        sentences.append(f"Nearest to the ray caster is {best['arch']}, at "
                         f"{best['comparison.error.mean']:.1f} levels of 255 over lit pixels.")
    sentences += estimates.extrapolated(rows)
    return sentences or ["None of these has a time or an error to give."]


def add_rates(page: Page, timed: list[Row]) -> None:
    most = max(frame_rate(row) or 0 for row in timed)
    prefix, scale = words.prefix(min(
        (row["energy.frame_joules"] for row in timed if estimates.has_cost(row)), default=1))

    def line(row: Row) -> list[Any]:
        rate = frame_rate(row) or 0
        start = [row["arch"], tables.bar(rate, most, "frames a second")]
        if is_estimate(row):
            return [*start, "an estimate", *[None] * 6]
        costs = [row["area.total_mm2"], rate / row["area.total_mm2"],
                 row["energy.frame_joules"] / scale, row["power.watts"]
                 ] if estimates.has_cost(row) else [None] * 4
        return [*start, "simulated", row["pipelines"], rate / row["pipelines"], *costs]

    page.heading("Rate, size and energy")
    page.add(tables.table(
        ["architecture", "frames a second", "which is", "pipelines", "rate for each pipeline",
         "area, mm²", "rate for each mm²", f"{prefix}J a frame", "power, W"], map(line, timed)))
    page.note(*estimates.caveats(timed))


def compare_page(folder: Path) -> Page:
    about = read_json(folder / "stats.json")
    names = [Path(name).name for name in about["compared"].split()]
    rows = [read_run(folder / name) for name in names]
    timed = sorted(filter(frame_rate, rows), key=lambda row: -(frame_rate(row) or 0))
    page = Page(f"How do {len(names)} architectures compare on {about['input']}?",
                findings(rows, timed))
    page.answer += [estimates.BEFORE_LAYOUT] * any(map(estimates.has_cost, rows))
    # Its own config.toml has what the user set, and not what the comparison set for each.
    add_settings(page, [row | {"folder": folder} for row in rows], {"arch": names}, "Compared")
    if timed:
        add_rates(page, timed)
    page.heading("Errors and traffic")
    page.add(tables.table(["architecture", *ERRORS.values()],
                          [[row["arch"], *map(row.get, ERRORS)] for row in rows]))
    page.note("Errors are mean levels of 255 from the ray caster, over lit pixels. Slices cannot "
              "be lit, so they are also held to its unlit picture.")
    page.gallery("Pictures", [(folder / name / "image.png", name) for name in names])
    page.gallery("Differences from the ray caster, times 4",
                 [(folder / name / "difference.png", name) for name in names if name != "raycast"])
    for row in sorted(timed, key=is_estimate):
        page.heading(row["arch"] if is_estimate(row) else
                     f"{row['arch']}, with {words.pipelines(row['pipelines'])}")
        add_breakdown(page, row)
    return page
