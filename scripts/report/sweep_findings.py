"""What a sweep shows: where pipelines stop paying, the Pareto front, the smallest that will do."""
import math
from pathlib import Path

import words
from results import Refusal, Row, frame_rate, is_render, read_json

# These choose the work, and the rest the machine. A machine must keep up with all of its work.
WORK = ("view.", "time.", "turntable.", "transfer.", "iso.", "threshold.", "section.", "slice.",
        "cut.", "clip.", "light.", "mesh.", "motion.", "image.", "stall.", "raw.", "series.",
        "render.projection", "voxelizer.size", "voxelizer.width", "voxelizer.thickness",
        "voxelizer.fill", "voxelizer.levels", "voxelizer.placement", "sweep_planes.iso_values")
PAYS = 0.25  # Of ideal scaling, as an exponent: 19% more for twice the pipelines.
MOST_SENTENCES = 6
Areas = dict[tuple[str, int], Row]


def rate_of(row: Row) -> float:
    return frame_rate(row) or 0


def grouped(rows: list[Row], keys: list[str]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(words.setting(row, keys), []).append(row)
    return groups


def knee(rows: list[Row]) -> str:
    """`rows` differ only in their pipelines."""
    rows = sorted(rows, key=lambda row: int(row["pipelines"]))

    def pays(fewer: Row, more: Row) -> bool:
        return math.log(rate_of(more) / rate_of(fewer)) >= PAYS * math.log(
            more["pipelines"] / fewer["pipelines"])

    stop = next(row for place, row in enumerate(rows)
                if not any(pays(row, more) for more in rows[place + 1:]))
    last = rows[-1]
    if stop is last:
        return (f"more pipelines still pay at {last['pipelines']}, with {words.rate(last)}. "
                f"The bottleneck there is {words.bottleneck(last)}.")
    return (f"more pipelines stop paying after {stop['pipelines']}, at "
            f"{words.rate(stop)}; {last['pipelines']} give "
            f"{rate_of(last) / rate_of(stop) - 1:+.0%}. The bottleneck there is "
            f"{words.bottleneck(last, 'work that more pipelines do not divide')}.")


def scaling_groups(rows: list[Row], keys: list[str]) -> dict[str, list[Row]]:
    if "pipelines" not in keys:
        return {}
    counted = [row for row in rows if isinstance(row["pipelines"], int) and "cycles" in row]
    groups = grouped(counted, [key for key in keys if key != "pipelines"])
    return {label: group for label, group in groups.items() if len(group) > 1}


def main_findings(rows: list[Row], keys: list[str]) -> list[str]:
    groups = sorted(scaling_groups(rows, keys).items(), key=lambda item: max(map(rate_of, item[1])))
    if not groups:
        ends = {"fastest": max(rows, key=rate_of), "slowest": min(rows, key=rate_of)}
        return [f"The {name} is {words.setting(row, keys)}, at {words.rate(row)}. Its bottleneck "
                f"is {words.bottleneck(row)}." for name, row in ends.items()]
    alike: dict[str, list[str]] = {}
    for label, group in groups:
        alike.setdefault(knee(group), []).append(label)
    sentences = [
        f"With {labels[0]}{f' (and {len(labels) - 1} more)' if labels[1:] else ''}, {text}"
        if labels[0] else text[0].upper() + text[1:] for text, labels in alike.items()]
    if len(sentences) > MOST_SENTENCES:
        return [f"Of {len(groups)} settings, these are the slowest and the fastest.",
                sentences[0], sentences[-1]]
    return sentences


def read_areas(folder: Path, given: list[Path]) -> Areas:
    areas: Areas = {}
    beside = sorted(folder.glob("synth*/stats.json"))
    for path in [*beside, *(each / "stats.json" for each in given)]:
        stats = read_json(path)
        tops = [top for top in ["cube3", "voxelizer"] if f"synth.{top}.area" in stats]
        if not tops and path.parent in given:
            raise Refusal(f"--synth: {path} has no area of cube3 or voxelizer")
        for top in tops:
            pipelines = stats[f"synth.{top}.pipelines"]
            own = {"area": stats[f"synth.{top}.area"] / 1e6, "mhz": stats[f"synth.{top}.max_mhz"]}
            if areas.setdefault((top, pipelines), own) != own:
                raise Refusal(f"{path} gives {top} with {pipelines} pipelines a second area; a "
                              "report takes one for each count")
    return areas


def synthesis_of(row: Row, areas: Areas) -> Row | None:
    top = row["arch"] if is_render(row) else "voxelizer"
    return areas.get((top, row.get("pipelines", 0)))


def machines(rows: list[Row], keys: list[str], failed: list[Row]) -> dict[str, Row]:
    """Each configuration's slowest point. One with a point that has no result is left out."""
    own = [key for key in keys if not key.startswith(WORK)]
    unknown = grouped(failed, own)
    return {label or "the one machine": min(group, key=rate_of)
            for label, group in grouped(rows, own).items() if label not in unknown}


def pareto_front(points: list[tuple[float, float, str]]) -> list[tuple[float, float, str]]:
    front: list[tuple[float, float, str]] = []
    for point in sorted(points, key=lambda point: (point[0], -point[1])):
        if not front or point[1] > front[-1][1]:
            front.append(point)
    return front


def smallest_for(target: float, slowest: dict[str, Row], keys: list[str]) -> str:
    """By pipelines, and of equals the one with least to spare."""
    goal = f"{target:g} {words.rate_unit(next(iter(slowest.values())))}"
    enough = [label for label, row in slowest.items() if rate_of(row) >= target]
    work = [key for key in keys if key.startswith(WORK)]

    def describe(label: str) -> str:
        worst = f" at its worst, {words.setting(slowest[label], work)}" if work else ""
        return f"{label}, with {words.rate(slowest[label])}{worst}."

    def size(label: str) -> tuple[float, float]:
        count = slowest[label].get("pipelines")
        return count if isinstance(count, int) else math.inf, rate_of(slowest[label])

    if not enough:
        return f"No configuration reaches {goal}. The nearest is " + describe(
            max(slowest, key=lambda label: rate_of(slowest[label])))
    return f"The smallest configuration that reaches {goal} is " + describe(min(enough, key=size))
