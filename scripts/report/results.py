"""Reads what cubesim wrote. A row maps each statistic's dotted name to its value."""
import csv
import json
import math
from pathlib import Path
from typing import Any

Row = dict[str, Any]
SCHEMA_VERSION = 1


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


def cell_value(text: str) -> Any:
    for number in (int, float):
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
            return [{name: cell_value(text) for name, text in line.items() if text}
                    for line in csv.DictReader(file)]
    except (OSError, ValueError, csv.Error) as error:
        raise Refusal(f"{path}: cannot read it: {error}") from error


def kind_of(folder: Path) -> str:
    """Of the latest results there."""
    kinds = {"sweep.json": "sweep", "reproduce.json": "reproduction", "stats.json": "run"}
    found = [folder / name for name in kinds if (folder / name).is_file()]
    if not found:
        raise Refusal(f"{folder}: there are no results here: no {', '.join(kinds)}")
    latest = max(found, key=lambda path: path.stat().st_mtime_ns)
    about = read_json(latest)
    if "liberty" in about:
        raise Refusal(f"{folder}: these are figures from synth; give them to a sweep's report "
                      "with --synth")
    return "comparison" if "compared" in about else kinds[latest.name]


def units_of(row: Row) -> list[str]:
    return [name.split(".")[1] for name in row
            if name.startswith("units.") and name.endswith(".busy")]


def frame_rate(row: Row) -> float | None:
    """For the voxelizer, meshes a second."""
    for name in ["frames.sustained_per_second", "frames_per_second", "estimate.frames_per_second"]:
        if name in row:
            return float(row[name])
    return 1 / float(row["seconds"]) if "seconds" in row else None


def is_estimate(row: Row) -> bool:
    return "estimate.frames_per_second" in row


def is_render(row: Row) -> bool:
    return "volume_voxels" in row or "rays" in row
