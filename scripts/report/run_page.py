"""The report on one render or voxelize."""
from pathlib import Path
from typing import Sequence, TypeVar

import plots
import views
import words
from page import Page
from results import (Refusal, Row, channels_of, frame_rate, frames_of, is_estimate, is_render,
                     read_run, slowest_frame)
from verdict import Machine, verdict

MOST_PICTURES = 8
Item = TypeVar("Item")


def spread(items: Sequence[Item]) -> list[Item]:
    """A few, evenly from first to last."""
    count = min(len(items), MOST_PICTURES)
    return [items[place * (len(items) - 1) // max(count - 1, 1)] for place in range(count)]


def add_machine(page: Page, stats: Row, suffix: str = "") -> None:
    """Where one run's time went."""
    if is_estimate(stats):
        parts = [(name.split(".")[-1], 1e3 * value) for name, value in stats.items()
                 if name.startswith("estimate.parts.")]
        page.plot("The parts of the estimate" + suffix,
                  plots.bars({"": parts}, "", "ms a frame, estimated"))
    if "cycles" not in stats:
        return
    page.plot("Where each unit's cycles went" + suffix, plots.cycles(stats))
    if "timeline.stretch" in stats:
        page.plot("Unit activity over time" + suffix, plots.timeline(stats))
    if channels_of(stats):
        page.plot("How full each channel was" + suffix, plots.occupancy(stats))
    if "memory.modules.reads" not in stats:
        return
    accesses = [reads + writes for reads, writes
                in zip(stats["memory.modules.reads"], stats["memory.modules.writes"])]
    counts = {"accesses": accesses, "module conflicts": stats["memory.modules.conflicts"]}
    if "memory.modules.row_conflicts" in stats:
        counts["row conflicts"] = stats["memory.modules.row_conflicts"]
    page.plot("Conflicts by module" + suffix, plots.by_module(counts))


def findings(stats: Row, target: float) -> list[str]:
    if frame_rate(stats) is None:
        if target > 0:
            raise Refusal(f"--target-fps: the run in {stats['folder']} has no cycles, and no rate")
        return ["This run has no cycles, so there is no rate and no limit to give."]
    size = "" if is_estimate(stats) else f" with {stats['pipelines']} pipelines"
    where = f" in its slowest view, {views.direction(stats)}" if views.was_searched(stats) else ""
    sentences = [f"{stats['arch']}{size} reaches {words.rate(stats)}{where}.",
                 " ".join([words.limit(stats), *words.next_limit(stats)])]
    if "frames.dropped" in stats:
        sentences.append(f"Of {stats['frames.offered']} frames, {stats['frames.dropped']} were "
                         f"dropped and {stats['frames.torn']} torn. The slowest ran at "
                         f"{words.number(slowest_frame(stats))} a second.")
    if target > 0:
        sentences += verdict([Machine("", [stats], [])], target)
    return sentences + views.coverage([stats])


def run_page(folder: Path, target: float) -> Page:
    stats = read_run(folder)
    page = Page(f"{stats['input']} on {stats['arch']}", findings(stats, target))
    drawn = frames_of(stats)
    single = "image.png" if is_render(stats) else "preview.png"
    page.gallery("Pictures", [(folder / Path(frame["file"]).name, f"frame {frame['frame']}")
                              for frame in spread(drawn) if "file" in frame]
                 or [(folder / single, single)])
    views.add_map(page, stats)
    add_machine(page, stats)
    timed = [frame for frame in drawn if "conflicts" in frame]
    if len({frame["azimuth"] for frame in timed}) > 1:
        page.plot("Conflicts by view angle", plots.lines(
            {"": [(frame["azimuth"], frame["conflicts"]) for frame in timed]},
            "view.azimuth, degrees", "module conflicts in a frame"))
    page.heading("Statistics")
    page.table(["name", "value"], [
        (name, words.exact(value) if name.endswith((".azimuth", ".elevation")) else value)
        for name, value in stats.items() if not isinstance(value, (list, Path))])
    return page
