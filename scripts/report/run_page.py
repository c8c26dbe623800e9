"""The report on one render or voxelize."""
from pathlib import Path
from typing import Sequence, TypeVar

import plots
import words
from page import Page
from results import Row, frame_rate, is_estimate, is_render, read_csv, read_json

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
    if "memory.modules.reads" not in stats:
        return
    accesses = [reads + writes for reads, writes
                in zip(stats["memory.modules.reads"], stats["memory.modules.writes"])]
    counts = {"accesses": accesses, "module conflicts": stats["memory.modules.conflicts"]}
    if "memory.modules.row_conflicts" in stats:
        counts["row conflicts"] = stats["memory.modules.row_conflicts"]
    page.plot("Conflicts by module" + suffix, plots.by_module(counts))


def findings(stats: Row) -> list[str]:
    if frame_rate(stats) is None:
        return ["This run has no cycles, so there is no rate and no bottleneck to give."]
    size = "" if is_estimate(stats) else f" with {stats['pipelines']} pipelines"
    sentences = [f"{stats['arch']}{size} reaches {words.rate(stats)}. The bottleneck is "
                 f"{words.bottleneck(stats)}."]
    if "frames.dropped" in stats:
        sentences.append(f"Of {stats['frames.offered']} frames, {stats['frames.dropped']} were "
                         f"dropped and {stats['frames.torn']} torn.")
    if not is_estimate(stats):
        sentences.append("One run cannot show where more pipelines stop paying; a sweep with "
                         "--vary pipelines=1:64:x2 does.")
    return sentences


def run_page(folder: Path) -> Page:
    stats = read_json(folder / "stats.json")
    page = Page(f"{stats['input']} on {stats['arch']}", findings(stats))
    frames = read_csv(folder / "frames.csv") if "frames.offered" in stats else []
    drawn = [frame for frame in frames if "file" in frame]
    single = "image.png" if is_render(stats) else "preview.png"
    page.gallery("Pictures", [(folder / Path(frame["file"]).name, f"frame {frame['frame']}")
                              for frame in spread(drawn)] or [(folder / single, single)])
    add_machine(page, stats)
    timed = [frame for frame in drawn if "conflicts" in frame]
    if len({frame["azimuth"] for frame in timed}) > 1:
        page.plot("Conflicts by view angle", plots.lines(
            {"": [(frame["azimuth"], frame["conflicts"]) for frame in timed]},
            "view.azimuth, degrees", "module conflicts in a frame"))
    page.heading("Statistics")
    page.table(["name", "value"], [(name, value) for name, value in stats.items()
                                   if not isinstance(value, list)])
    return page
