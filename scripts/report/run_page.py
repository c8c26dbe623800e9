"""The report on one render or voxelize."""
from pathlib import Path

import estimates
import tables
import views
import words
from breakdown import add_breakdown, add_tiles
from curves import Curves, add_lines, spread
from page import MOST_PICTURES, Page
from results import (Refusal, Row, frame_rate, frames_of, is_estimate, is_render, read_run,
                     slowest_frame)
from settings import add_settings
from verdict import Machine, cost_sentences, verdict


def question(stats: Row, target: float) -> str:
    job = f"{'render' if is_render(stats) else 'voxelize'} {words.subject(stats['input'])}"
    if target > 0:
        return f"Does {stats['arch']} {job} at {words.exact(target)} {words.rate_unit(stats)}?"
    if frame_rate(stats) is None:
        return f"What does {stats['arch']} make of {stats['input']}?"
    return f"How fast does {stats['arch']} {job}" + (
        ", and at what cost?" if estimates.has_cost(stats) else "?")


def findings(stats: Row, target: float) -> tuple[list[str], list[str]]:
    """What the run shows, and the verdict if one is asked for."""
    if frame_rate(stats) is None:
        if target > 0:
            raise Refusal(f"--target-fps: the run in {stats['folder']} has no cycles, and no rate")
        return ["This run has no cycles, so there is no rate and no limit to give."], []
    size = "" if is_estimate(stats) else f" with {words.pipelines(stats['pipelines'])}"
    where = f" in its slowest view, {views.direction(stats)}" if views.was_searched(stats) else ""
    sentences = [f"{stats['arch']}{size} reaches {words.rate(stats)}{where}.",
                 " ".join([words.limit(stats), *words.next_limit(stats)])]
    if "frames.dropped" in stats:
        sentences.append(f"Of {stats['frames.offered']} frames, {stats['frames.dropped']} were "
                         f"dropped and {stats['frames.torn']} torn. The slowest ran at "
                         f"{words.number(slowest_frame(stats))} a second.")
    machine = Machine("", [stats], [])
    if target > 0:
        return sentences, verdict([machine], target)
    return sentences + [" ".join(cost_sentences(machine))] * machine.has_cost, []


def add_statistics(page: Page, stats: Row) -> None:
    page.folded("All statistics", tables.table(["name", "value"], [
        (name, tables.exact(value) if name.endswith((".azimuth", ".elevation")) else value)
        for name, value in stats.items() if not isinstance(value, (list, Path))]))


def run_page(folder: Path, target: float) -> Page:
    stats = read_run(folder)
    shown, judged = findings(stats, target)
    coverage = views.coverage([stats]) if frame_rate(stats) else []
    page = Page(question(stats, target), judged + shown + coverage)
    page.findings = shown + judged + coverage
    if estimates.has_cost(stats):
        rate = Machine("", [stats], []).rate
        add_tiles(page, (views.rate_label([stats]), words.beside(rate, target)), [stats])
    add_settings(page, [stats], {})
    if frame_rate(stats):
        page.heading("The card" if is_estimate(stats) else "The machine")
        add_breakdown(page, stats, target)
    drawn = frames_of(stats)
    conflicts = [(frame["azimuth"], frame["conflicts"]) for frame in drawn if "conflicts" in frame]
    if len(dict(conflicts)) > 1 and any(count for _, count in conflicts):
        page.heading("Conflicts by view angle")
        add_lines(page, Curves([], {(): conflicts}, "view.azimuth", "module conflicts in a frame"))
    single = "image.png" if is_render(stats) else "preview.png"
    page.gallery("Pictures", [(folder / Path(frame["file"]).name, f"frame {frame['frame']}")
                              for frame in spread(drawn, MOST_PICTURES) if "file" in frame]
                 or [(folder / single, single)])
    add_statistics(page, stats)
    return page
