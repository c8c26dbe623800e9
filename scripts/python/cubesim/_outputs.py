"""Reads the files that the program has written."""
from __future__ import annotations

import io
import json
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arguments import flattened
from ._process import Call
from ._results import Exploration, Grid, Rendering, Run, Voxelization

if TYPE_CHECKING:
    import pandas


def _text(call: Call, path: Path) -> str:
    return call.tidy(path.read_bytes().decode(errors="replace"))


def _numbered(files: Mapping[str, Path], pattern: str) -> list[Path]:
    """In the order of their numbers, which may outgrow the zeros before them."""
    names = [name for name in files if re.fullmatch(pattern, name)]
    return [files[name] for name in sorted(names, key=lambda name: (len(name), name))]


def _read_run(call: Call, folder: Path, summary: str, pictures: Iterable[Path]) -> Run:
    params = dict(flattened(tomllib.loads(_text(call, folder / "config.toml"))))
    del params["schema_version"]
    return Run(json.loads(_text(call, folder / "stats.json")), params, summary,
               folder if call.kept else None, [path.read_bytes() for path in pictures])


def _unguarded(cell: Any) -> Any:
    """The file has an apostrophe before text such as "+z", which a spreadsheet would run."""
    return re.sub(r"^'(?=\s*[-=+@])", "", cell) if isinstance(cell, str) else cell


def _read_csv(call: Call, path: Path, texts: Iterable[str] = ()) -> pandas.DataFrame:
    import pandas  # It takes longer to import than a small run takes.
    table = pandas.read_csv(io.StringIO(_text(call, path)), keep_default_na=False, na_values=[""],
                            float_precision="round_trip", low_memory=False,
                            dtype=dict.fromkeys(texts, str))
    for name in table.columns:
        if table[name].dtype.kind == "O":
            table[name] = table[name].map(_unguarded)
    return table.copy()  # In one block, so that pandas lets users add columns without a warning.


def _varied_value(cell: Any) -> Any:
    """Lists become tuples, by which pandas can group."""
    if isinstance(cell, list):
        return tuple(map(_varied_value, cell))
    if not isinstance(cell, str):
        return cell
    try:
        value = json.loads(cell)
    except ValueError:
        return cell
    return _varied_value(value) if isinstance(value, (list, int, float)) else cell


def read_results(call: Call, about: str) -> pandas.DataFrame:
    """results.csv. The JSON file `about` says which of its columns were varied."""
    names = ["input", "preset"]
    table = _read_csv(call, call.folder / "results.csv", [*names, "failure", "reason"])
    for key in json.loads(_text(call, call.folder / about))["varied"].split():
        if key in table and key not in names:
            table[key] = table[key].map(_varied_value)
    for name in table.columns.intersection(["failure", "reason"]):
        table[name] = table[name].fillna("")
    if not call.kept:
        table = table.drop(columns="folder", errors="ignore")
    table.attrs["summary"] = call.summary()
    return table


def read_rendering(call: Call) -> Rendering:
    files = call.written()
    run = _read_run(call, call.folder, call.summary(), _numbered(files, r"image(-\d+)?\.png"))
    frames, views = (_read_csv(call, files[name]) if name in files else None
                     for name in ["frames.csv", "views.csv"])
    return Rendering(**vars(run), frames=frames, views=views)


def _read_grid(path: Path) -> Grid:
    """Only the kind of NRRD that `voxelize` writes."""
    with path.open("rb") as file:
        lines = [line.decode().strip() for line in iter(file.readline, b"\n")]
        fields = dict(line.split(": ", 1) for line in lines[1:])
        voxels = np.fromfile(file, np.uint8)

    def numbers(name: str) -> list[float]:
        return [float(word) for word in re.findall(r"[^\s(),]+", fields[name])]

    return Grid(voxels.reshape([int(size) for size in reversed(numbers("sizes"))]),
                np.array(numbers("space origin")),
                np.array(numbers("space directions")).reshape(3, 3), fields.get("space", ""))


def read_voxelization(call: Call) -> Voxelization:
    files = call.written()
    run = _read_run(call, call.folder, call.summary(), [files["preview.png"]])
    levels = [_read_grid(path) for path in _numbered(files, r"volume(-x?\d+)?\.nrrd")]
    levels.sort(key=lambda grid: float(grid.spacing.min()))
    return Voxelization(**vars(run), levels=levels)


def read_exploration(call: Call) -> Exploration:
    answer = json.loads(_text(call, call.folder / "explore.json"))

    def run_in(name: str) -> Run | None:
        folder = call.folder / name
        if not (folder / "stats.json").exists():
            return None
        return _read_run(call, folder, answer["answer"], folder.glob("preview.png"))

    return Exploration(answer["outcome"], run_in("best"), run_in("nearest"),
                       read_results(call, "explore.json"), answer, call.summary(), call.kept)
