"""Reads what cubesim wrote. A row maps each statistic's dotted name to its value.

A row's "folder" is the path of its run's files.
"""
import csv
import json
import math
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

Row = dict[str, Any]
SCHEMA_VERSION = 1
TEXT_COLUMNS = {"input", "mesh", "into", "failure", "cost.coefficients"}


class Refusal(Exception):
    """The user's folder or option is at fault."""


def flatten(node: Row, prefix: str = "") -> Row:
    row: Row = {}
    for key, value in node.items():
        row |= flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {
            prefix + key: value}
    return row


def read_json(path: Path) -> Row:
    try:
        document = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise Refusal(f"{path}: cannot read it: {error}") from error
    if not isinstance(document, dict):
        raise Refusal(f"{path}: it is not a JSON object")
    if document.get("schema_version", SCHEMA_VERSION) != SCHEMA_VERSION:
        raise Refusal(f"{path}: it is from a newer cubesim; this one reads schema_version "
                      f"{SCHEMA_VERSION}")
    return flatten(document)


@cache
def cell_value(text: str, is_text: bool) -> Any:
    for number in () if is_text else (int, float):
        try:
            if math.isfinite(number(text)):
                return number(text)
        except (ValueError, OverflowError):
            pass
    # The apostrophe keeps a spreadsheet from running it as a formula.
    return text[1:] if text[:1] == "'" and text[1:].lstrip()[:1] in tuple("=+-@") else text


def read_csv(path: Path) -> list[Row]:
    """Empty cells are left out."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return [{name: cell_value(text, name in TEXT_COLUMNS) for name, text in line.items()
                     if text} for line in csv.DictReader(file)]
    except (OSError, ValueError, csv.Error) as error:
        raise Refusal(f"{path}: cannot read it: {error}") from error


def read_points(folder: Path) -> list[Row]:
    """The results.csv of a sweep or a search."""
    rows = read_csv(folder / "results.csv")
    for row in rows:
        row["folder"] = folder / "points" / Path(str(row.get("folder", "none"))).name
    return rows


def read_run(folder: Path) -> Row:
    return read_json(folder / "stats.json") | {"folder": folder}


@cache
def parsed(toml: str) -> Row:
    return flatten(tomllib.loads(toml))


@cache
def read_toml(path: Path) -> Row:
    """Empty if there is no such file."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        # A sweep's files have most of their tables in common, so each table is parsed only once.
        # A string of several lines could hide what looks like the start of one.
        whole = "'''" in text or '"""' in text
        return {key: value for table in ([text] if whole else re.split(r"\n(?=\[[a-z])", text))
                for key, value in parsed(table).items()}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError) as error:
        raise Refusal(f"{path}: cannot read it: {error}") from error


def parameters_of(row: Row) -> Row:
    """As the run resolved them. Empty if its config.toml is gone."""
    return read_toml(row["folder"] / "config.toml")


def frames_of(row: Row) -> list[Row]:
    """Those of a series that were drawn."""
    frames = read_csv(row["folder"] / "frames.csv") if "frames.offered" in row else []
    return [frame for frame in frames if frame["outcome"] != "dropped"]


def setting(row: Row, keys: list[str]) -> str:
    return ", ".join(f"{key}={row[key]}" for key in keys)


def grouped(rows: list[Row], keys: list[str]) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(setting(row, keys), []).append(row)
    return groups


def kind_of(folder: Path) -> str:
    """Of the latest results there."""
    kinds = {"sweep.json": "sweep", "explore.json": "search", "reproduce.json": "reproduction",
             "stats.json": "run"}
    found = [folder / name for name in kinds if (folder / name).is_file()]
    if not found:
        raise Refusal(f"{folder}: there are no results here: no {', '.join(kinds)}")
    latest = max(found, key=lambda path: path.stat().st_mtime_ns)
    about = read_json(latest)
    if any(name.startswith("synth.") for name in about):
        raise Refusal(f"{folder}: these are figures from synth; give them to a sweep's report "
                      "with --synth")
    if "testbench.top" in about:
        raise Refusal(f"{folder}: this is an exported testbench; run make there")
    if "replay.requests" in about:
        return "replay"
    return "comparison" if "compared" in about else kinds[latest.name]


def units_of(row: Row) -> list[str]:
    return [name.split(".")[1] for name in row
            if name.startswith("units.") and name.endswith(".busy")]


def channels_of(row: Row) -> list[str]:
    return [name.removeprefix("channels.").removesuffix(".peak_occupancy") for name in row
            if name.startswith("channels.") and name.endswith(".peak_occupancy")]


def frame_rate(row: Row) -> float | None:
    """For the voxelizer, meshes a second."""
    for name in ["frames.sustained_per_second", "frames_per_second", "estimate.frames_per_second"]:
        if name in row:
            return float(row[name])
    return 1 / float(row["seconds"]) if "seconds" in row else None


def slowest_frame(row: Row) -> float:
    """The rate of a timed series' longest frame. Older results have it only in frames.csv."""
    if "frames.slowest_per_second" in row:
        return float(row["frames.slowest_per_second"])
    frames = frames_of(row)
    starts, ends = ([frame[f"{edge}_cycle"] for frame in frames] for edge in ["start", "end"])
    # Unless a device sets the pace, a frame's wait for its time step is the machine's own doing.
    if parameters_of(row).get("acquisition.rate") == "auto":
        starts[1:] = ends[:-1]
    longest = max(end - start for start, end in zip(starts, ends))
    return float(row["cycles"] / row["seconds"] / longest)


def slowest_rate(row: Row) -> float:
    """What a target is held against."""
    rate = frame_rate(row) or 0
    return min(rate, slowest_frame(row)) if "frames.sustained_per_second" in row else rate


def is_estimate(row: Row) -> bool:
    return "estimate.frames_per_second" in row


def is_render(row: Row) -> bool:
    return "volume_voxels" in row or "rays" in row
