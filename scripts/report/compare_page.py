"""The report on a comparison."""
from pathlib import Path

import plots
import views
import words
from page import Page
from results import Row, frame_rate, is_estimate, read_json, read_run
from run_page import add_machine

COLUMNS = {
    "arch": "", "comparison.error.mean": "error", "comparison.unlit_error.mean": "error, unlit",
    "pipelines": "pipelines", "comparison.accesses_per_voxel": "accesses a voxel",
    "comparison.bus_bytes_per_voxel": "bus bytes a voxel", "memory.conflicts": "conflicts",
    "comparison.seconds_per_frame": "seconds a frame", "comparison.time_is": "which is",
}


def findings(rows: list[Row]) -> list[str]:
    timed = sorted(filter(frame_rate, rows), key=lambda row: -(frame_rate(row) or 0))
    sentences = [f"{row['arch']} reaches {words.rate(row)}. {words.limit(row)}"
                 for row in timed]
    sentences += views.coverage(timed[:1]) if timed else []
    measured = [row for row in rows if "comparison.error.mean" in row and row["arch"] != "raycast"]
    if measured:
        best = min(measured, key=lambda row: float(row["comparison.error.mean"]))
        sentences.append(f"Nearest to the ray caster is {best['arch']}, at "
                         f"{best['comparison.error.mean']:.1f} levels of 255 over lit pixels.")
    return sentences or ["None of these has a time or an error to give."]


def compare_page(folder: Path) -> Page:
    about = read_json(folder / "stats.json")
    names = [Path(name).name for name in about["compared"].split()]
    rows = [read_run(folder / name) for name in names]
    page = Page(f"{about['input']} on {len(names)} architectures", findings(rows))
    page.heading("Figures")
    page.table(COLUMNS.values(), [[row.get(name, "") for name in COLUMNS] for row in rows])
    page.note("Errors are mean levels of 255 from the ray caster, over lit pixels. Slices cannot "
              "be lit, so they are also held to its unlit picture.")
    page.gallery("Pictures", [(folder / name / "image.png", name) for name in names])
    page.gallery("Differences from the ray caster, times 4",
                 [(folder / name / "difference.png", name) for name in names if name != "raycast"])
    times: plots.Curves = {}
    for row in rows:
        if "comparison.time_is" in row:
            times.setdefault("", []).append((
                row["arch"] + ("\n(estimate)" if is_estimate(row) else "\n(simulated)"),
                1e3 * row["comparison.seconds_per_frame"]))
    if times:
        page.plot("Frame time", plots.bars(times, "", "ms"))
    for row in rows:
        add_machine(page, row, f": {row['arch']}")
    return page
