"""The report on a sweep."""
from hashlib import sha256
from pathlib import Path

import plots
import sweep_findings as found
import views
import words
from cost import is_work
from page import Page
from results import (Refusal, Row, frame_rate, grouped, is_estimate, read_csv, read_json, read_run,
                     setting)
from run_page import add_machine, spread
from verdict import Machine, machines_of, recommended, verdict

MOST_LINES = 200
SMALL_AREA = 0.01  # In mm².


def curves(rows: list[Row], keys: list[str], x: str, value: str | None = None) -> plots.Curves:
    """Of the rate, or of a statistic."""
    groups = grouped(rows, [key for key in keys if key != x])
    return {label: [(row[x], row[value] if value else found.rate_of(row)) for row in group]
            for label, group in groups.items()}


def add_plot(page: Page, title: str, shown: plots.Curves, x_label: str, y_label: str) -> None:
    numeric = x_label != "input" and all(
        not isinstance(x, str) for points in shown.values() for x, _ in points)
    page.plot(title, (plots.lines if numeric else plots.bars)(shown, x_label, y_label))
    note_left_out(page, shown)


def note_left_out(page: Page, shown: plots.Curves) -> None:
    if len(shown) > plots.MOST_CURVES:
        page.note(f"The first {plots.MOST_CURVES} of {len(shown)} curves; results.csv has all.")


def add_throughput(page: Page, timed: list[Row], keys: list[str], label: str) -> None:
    scaling = {name: [(row["pipelines"], found.rate_of(row)) for row in group]
               for name, group in found.scaling_groups(timed, keys).items()}
    if scaling:
        page.plot("Throughput against pipelines", plots.scaling(scaling, label))
        note_left_out(page, scaling)
    else:
        first = keys[0]
        add_plot(page, f"Throughput against {first}", curves(timed, keys, first), first, label)
    counted = [row for row in timed if "memory.conflicts" in row]
    for angle in ["view.azimuth", "view.elevation"]:
        if angle in keys and counted:
            shown = curves(counted, keys, angle, "memory.conflicts")
            worst_first = sorted(shown.items(), key=lambda item: -max(y for _, y in item[1]))
            add_plot(page, f"Conflicts by {angle}", dict(worst_first), f"{angle}, degrees",
                     "module conflicts")


def add_area(page: Page, machines: list[Machine], areas: found.Areas, label: str) -> None:
    points, too_fast = [], []
    for machine in machines if areas else []:
        name, row = machine.name or "the one machine", machine.slowest
        if synthesis := found.synthesis_of(row, areas):
            points.append((synthesis["area"], machine.rate, name))
            if "cycles" in row and row["cycles"] / row["seconds"] > 1e6 * synthesis["mhz"]:
                too_fast.append(name)
    if not points:
        return
    unit, scale = ("µm²", 1e6) if min(points)[0] < SMALL_AREA else ("mm²", 1)
    points = [(scale * area, rate, name) for area, rate, name in points]
    front = found.pareto_front(points)
    page.plot("Throughput against area", plots.pareto(points, front, unit, label))
    page.table(["on the front", unit, label], [(name, area, rate) for area, rate, name in front])
    page.note("Area is that of the pipeline count's cells, without memories, so a faster "
              "clock or DRAM costs nothing here. A configuration's rate is that of its slowest "
              "frame over the work that was varied.")
    if too_fast:
        page.note(f"Clocked faster than synthesis allows: {'; '.join(too_fast)}.")


def add_points(page: Page, rows: list[Row], keys: list[str]) -> None:
    page.heading("Points")
    limit = {"limited_by": "limited by"} if any("limited_by" in row for row in rows) else {
        "bottleneck": "busiest unit"}
    columns = limit | {"memory.conflicts": "conflicts", "status": "status", "failure": "failure"}
    page.table([*keys, "rate", *columns.values()], [
        [*(str(row[key]) for key in keys), words.rate(row) if frame_rate(row) else "",
         *(row.get(name, "") for name in columns)]
        for row in sorted(rows, key=lambda row: bool(row["status"] == "done"))[:MOST_LINES]])
    if len(rows) > MOST_LINES:
        page.note(f"The first {MOST_LINES} of {len(rows)}; results.csv has all.")


def findings(rows: list[Row], keys: list[str], machines: list[Machine], target: float) -> list[str]:
    timed = [row for row in rows if frame_rate(row)]
    missing = [row for row in rows if row["status"] != "done"]
    if target > 0 and not timed and not missing:
        raise Refusal("--target-fps: no point has cycles, so there is no rate to judge")
    sentences = found.main_findings(timed, keys) if timed else [
        "No finished point has cycles, so there is no rate and no limit to give."]
    if target > 0:
        sentences += verdict(machines, target) if machines else [
            "There is no verdict: no configuration has a rate for all of its points."]
    if timed:
        works = grouped(timed, list(filter(is_work, keys)))
        sentences += views.coverage([same[0] for same in works.values()])
    if missing:
        sentences.append(f"{len(missing)} of {len(rows)} points have no result.")
    if missing and machines and target > 0:
        unjudged = len(grouped(missing, [key for key in keys if not is_work(key)]))
        sentences[-1] += (f" That leaves {unjudged} of the configurations unjudged, and a smaller "
                          "one that passes may be among them.")
    return sentences


def add_details(page: Page, timed: list[Row], keys: list[str], chosen: list[Machine]) -> None:
    # The widest machines show what finally holds the design back.
    widest = max(row["pipelines"] if isinstance(row.get("pipelines"), int) else 0
                 for row in timed) if "pipelines" in keys else 0
    ends = [row for row in timed if row.get("pipelines") == widest] or timed
    searched = list(filter(views.was_searched, chosen[0].rows if chosen else ends))
    if searched:
        mapped = min(searched, key=found.rate_of)
        views.add_map(page, mapped, f": {setting(mapped, keys)}")
    for row in {id(row): row for row in [min(ends, key=found.rate_of),
                                         max(ends, key=found.rate_of)]}.values():
        add_machine(page, read_run(row["folder"]), f": {setting(row, keys)}")


def sweep_page(folder: Path, target: float, synth: list[Path]) -> Page:
    about, rows = read_json(folder / "sweep.json"), read_csv(folder / "results.csv")
    keys = about["varied"].split()
    for row in rows:
        row["folder"] = folder / "points" / Path(str(row["folder"])).name
    done = [row for row in rows if row["status"] == "done"]
    timed = [row for row in done if frame_rate(row)]
    machines = machines_of(timed, keys, [row for row in rows if row["status"] != "done"])
    areas, unmapped = found.read_areas(folder, synth) if timed else ({}, [])
    page = Page(f"{about['command']} {about['input']}, over {', '.join(keys)}",
                findings(rows, keys, machines, target) + unmapped)
    if timed:
        label = words.rate_unit(timed[0]) + (
            ", estimated for OpenGL" if any(map(is_estimate, timed)) else "")
        add_throughput(page, timed, keys, label)
        add_area(page, machines, areas, label)
        add_details(page, timed, keys, recommended(machines, target) if target > 0 else [])
    pictures: dict[bytes, tuple[Path, str]] = {}
    for row in done:
        for path in sorted(row["folder"].glob("*.png"))[:1]:
            content = sha256(path.read_bytes()).digest()
            pictures.setdefault(content, (path, setting(row, keys)))
    page.gallery("Pictures that differ", spread(list(pictures.values())))
    add_points(page, rows, keys)
    return page
