"""The report on a sweep."""
from hashlib import sha256
from pathlib import Path
from typing import Any

import estimates
import synthesis
import tables
import views
import words
from breakdown import add_breakdown, add_tiles
from cost import is_work
from curves import spread
from fronts import AREA, POWER, Candidate, Status, add_fronts
from page import MOST_PICTURES, Page
from results import (Refusal, Row, frame_rate, grouped, is_estimate, read_json, read_points,
                     read_run, setting, slowest_rate)
from settings import add_settings
from sweep_findings import main_findings
from sweep_plots import add_conflicts, add_throughput
from verdict import Machine, cost_sentences, fastest, machines_of, recommended, verdict


def question(about: Row, keys: list[str], target: float) -> str:
    render = about["command"] == "render"
    subject = words.subject(about["input"])
    if "input" in keys:
        subject = "these volumes" if render else "these meshes"
    if target > 0:
        return (f"Which is the smallest machine that {'renders' if render else 'voxelizes'} "
                f"{subject} at {words.exact(target)} {'frames' if render else 'meshes'} a second?")
    return (f"How does the rate of {'rendering' if render else 'voxelizing'} {subject} depend on "
            f"{words.listed(keys)}?")


def scope(rows: list[Row], keys: list[str], machines: list[Machine], target: float) -> list[str]:
    """What the answer covers, and what it lacks."""
    timed = [row for row in rows if frame_rate(row)]
    missing = [row for row in rows if row["status"] != "done"]
    works = grouped(timed, list(filter(is_work, keys)))
    sentences = views.coverage([same[0] for same in works.values()]) if timed else []
    if missing:
        sentences.append(f"{len(missing)} of {len(rows)} points have no result.")
    if missing and machines and target > 0:
        unjudged = len(grouped(missing, [key for key in keys if not is_work(key)]))
        sentences[-1] += (f" That leaves {unjudged} of the configurations unjudged, and a smaller "
                          "one that passes may be among them.")
    return sentences


def unvaried_counts(machines: list[Machine]) -> list[int]:
    """Of pipelines, where they follow from other keys."""
    return sorted({machine.pipelines for machine in machines
                   if "pipelines" not in machine.keys and "cycles" in machine.slowest})


def place_of(machine: Machine, target: float) -> tuple[float, ...]:
    """Those that pass come first, from the smallest, and then the others from the fastest."""
    if 0 < target <= machine.rate:
        return (0, bool(machine.overclocked), machine.area, machine.pipelines, machine.watts)
    return (1, -machine.rate)


def status_of(machine: Machine, shown: Machine, target: float) -> Status:
    if machine.overclocked:
        return Status.OVERCLOCKED
    if machine is not shown or target == 0:
        return Status.JUDGED
    return Status.CHOSEN if machine.rate >= target else Status.NEAREST


def add_cost_fronts(page: Page, machines: list[Machine], label: str, target: float) -> None:
    candidates = [Candidate(number, machine.setting, machine.rate,
                            {AREA: machine.area, POWER: machine.watts},
                            status_of(machine, machines[0], target))
                  for number, machine in enumerate(machines, 1) if machine.has_cost]
    if len(candidates) < 2:
        return
    rows = [row for machine in machines for row in machine.rows if estimates.has_cost(row)]
    page.heading("Rate against area and power")
    add_fronts(page, candidates, [AREA, POWER], label, target)
    several = any(len(machine.rows) > 1 for machine in machines)
    page.note(
        "Power is that of a machine that runs as fast as it can, not only at the target.",
        *["A machine has its points' lowest rate, and their greatest area and power."] * several,
        *[f"{len(machines) - len(candidates)} of the {len(machines)} machines have no estimates, "
          "and are left out."] * (len(candidates) < len(machines)),
        *["Ideal memory takes no power here, and DRAM does."] * (
            len({"energy.dram_joules" in row for row in rows}) > 1),
        *estimates.caveats(rows))


def add_machine(page: Page, machine: Machine, role: str, target: float) -> None:
    row = machine.slowest
    page.heading(f"The {role}machine: {machine.name}" if machine.name else "The machine")
    work = [key for key in machine.keys if is_work(key)]
    page.text(" ".join([
        f"This is its slowest run, with {setting(row, work)}, at {words.rate(row)}."
        if len(machine.rows) > 1 else f"It reaches {words.rate(row)}.",
        words.limit(row), *words.next_limit(row),
        *(machine.overclocked if target > 0 else cost_sentences(machine))]))
    add_breakdown(page, read_run(row["folder"]), target)


def add_breakdowns(page: Page, machines: list[Machine], target: float) -> None:
    first = machines[0]
    if target > 0:
        role = ("nearest" if first.rate < target else "overclocked" if first.overclocked else
                "recommended")
        add_machine(page, first, f"{role} ", target)
        return
    add_machine(page, first, "fastest " if len(machines) > 1 else "", target)
    # What holds back an equally wide machine, if that is something else.
    slowest = min((each for each in machines if each.pipelines == first.pipelines),
                  key=lambda each: each.rate)
    if slowest.slowest.get("limited_by") != first.slowest.get("limited_by"):
        add_machine(page, slowest, "slowest equally wide ", target)


def limit_of(row: Row) -> Any:
    if is_estimate(row):
        return f"{row['estimate.bottleneck']}, by estimate"
    return tables.Cell(row.get("limited_by", ""), tip=row.get("limit.cause"))


def add_machines(page: Page, machines: list[Machine], label: str, target: float) -> None:
    def judgement(machine: Machine) -> tables.Cell:
        texts = (["passes" if machine.rate >= target else "misses"] * (target > 0)
                 + ["overclocked"] * bool(machine.overclocked))
        return tables.Cell(", ".join(texts), tip=" ".join(machine.overclocked) or None)

    def costs(machine: Machine) -> list[float | None]:
        return [machine.area, machine.watts, machine.max_mhz] if machine.has_cost else [None] * 3

    most = max(machine.rate for machine in machines)
    unequal = len(unvaried_counts(machines)) > 1
    page.heading("All machines")
    page.long_table(
        ["#", *machines[0].setting, "pipelines", label, AREA.label, POWER.label,
         "highest clock, MHz", "limited by", "verdict"],
        [[number, *map(tables.exact, machine.setting.values()),
          machine.pipelines if unequal and "cycles" in machine.slowest else None,
          tables.bar(machine.rate, most, label, target),
          *costs(machine), limit_of(machine.slowest), judgement(machine)]
         for number, machine in enumerate(machines, 1)],
        [0] * (target > 0))
    page.note(*[estimates.BEFORE_LAYOUT] * any(machine.has_cost for machine in machines))


def add_points(page: Page, rows: list[Row], keys: list[str], target: float) -> None:
    timed = [row for row in rows if frame_rate(row)]
    page.heading("All points")
    page.long_table(
        [*keys, words.rate_unit(timed[0]) if timed else "", "limited by", "busiest unit",
         "conflicts", "results"],
        [[*(tables.exact(row[key]) for key in keys),
          tables.rate(slowest_rate(row), target) if frame_rate(row) else None, limit_of(row),
          row.get("bottleneck"), row.get("memory.conflicts"), f"points/{row['folder'].name}"]
         for row in rows])


def add_missing(page: Page, missing: list[Row], keys: list[str]) -> None:
    if missing:
        page.heading("Points with no result")
        page.long_table([*keys, "status", "cause"], [
            [*(tables.exact(row[key]) for key in keys), row["status"], row.get("failure")]
            for row in missing])


def add_pictures(page: Page, done: list[Row], keys: list[str]) -> None:
    pictures: dict[bytes, tuple[Path, str]] = {}
    for row in done:
        for path in sorted(row["folder"].glob("*.png"))[:1]:
            content = sha256(path.read_bytes()).digest()
            pictures.setdefault(content, (path, setting(row, keys)))
    page.gallery("Pictures that differ" if len(pictures) > 1 else "The picture",
                 spread(list(pictures.values()), MOST_PICTURES))


def sweep_page(folder: Path, target: float, synth: list[Path]) -> Page:
    about, rows = read_json(folder / "sweep.json"), read_points(folder)
    keys = about["varied"].split()
    done = [row for row in rows if row["status"] == "done"]
    missing = [row for row in rows if row["status"] != "done"]
    timed = [row for row in done if frame_rate(row)]
    if target > 0 and not timed and not missing:
        raise Refusal("--target-fps: no point has cycles, so there is no rate to judge")
    machines = machines_of(timed, keys, missing)
    areas, unmapped = synthesis.read_areas(folder, synth) if timed else ({}, [])

    trends = main_findings(timed, keys) if timed else [
        "No finished point has cycles, so there is no rate and no limit to give."]
    judged = [] if target == 0 else verdict(machines, target) if machines else [
        "There is no verdict: no configuration has a rate for all of its points."]
    limits = scope(rows, keys, machines, target) + unmapped
    if len(counts := unvaried_counts(machines)) > 1:
        trends.append(f"These machines differ in size, with {words.counts(counts)} pipelines.")
    if too_fast := sum(bool(machine.overclocked) for machine in machines):
        trends.append(f"In {too_fast} of the {len(machines)} configurations, the clock is above "
                      "what the Verilog is estimated to reach.")
    page = Page(question(about, keys, target), (judged or trends) + limits)
    page.findings = trends + judged + limits

    if machines:  # The one that the verdict names first is number 1.
        first = ((recommended(machines, target) if target > 0 else []) or [fastest(machines)])[0]
        machines.sort(key=lambda machine: (machine is not first, *place_of(machine, target)))
        label = views.rate_label([machine.slowest for machine in machines])
        if target > 0 and first.has_cost:
            add_tiles(page, (label, words.beside(first.rate, target)), first.rows)
    add_settings(page, done, {key: list(dict.fromkeys(row[key] for row in rows)) for key in keys})
    if machines:
        add_cost_fronts(page, machines, label, target)
        synthesis.add_synthesized(page, machines, areas, label, target)
    if machines and target > 0:
        add_breakdowns(page, machines, target)
    if timed:
        add_throughput(page, timed, keys, machines, machines[0] if machines else None, target)
        page.paragraphs(*trends if judged else [])
        add_conflicts(page, timed, keys)
    if machines and target == 0:
        add_breakdowns(page, machines, target)
    add_pictures(page, done, keys)
    if len(machines) > 1:
        add_machines(page, machines, label, target)
    if len(done) > len(machines):
        add_points(page, done, keys, target)
    add_missing(page, missing, keys)
    return page
