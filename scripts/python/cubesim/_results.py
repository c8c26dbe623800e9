"""What the commands return, and how Jupyter shows it. Results are in memory, and need no files."""
from __future__ import annotations

import base64
import html
import io
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from ._arguments import FileName, file_name

if TYPE_CHECKING:
    import pandas


def _decoded(png: bytes) -> NDArray[np.uint8]:
    from PIL import Image
    return np.array(Image.open(io.BytesIO(png)))


def _as_html(summary: str, pngs: Iterable[bytes] = ()) -> str:
    pictures = "".join(
        f'<img alt="The picture" style="max-width: 24em" '
        f'src="data:image/png;base64,{base64.b64encode(png).decode()}">' for png in pngs)
    return ('<div style="display: flex; flex-wrap: wrap; gap: 1em; align-items: flex-start">'
            f'{pictures}<pre style="white-space: pre-wrap">{html.escape(summary)}</pre></div>')


@dataclass(eq=False, repr=False)
class Run:
    """One run of a machine.

    stats:   the statistics, nested as in stats.json.
    params:  every parameter as the run resolved it, by key. Passing it in repeats the run.
    summary: the text that the program prints.
    folder:  the folder with the run's files, if `output` asked for one.
    pngs:    the bytes of each picture's PNG file.
    """

    stats: dict[str, Any]
    params: dict[str, Any]
    summary: str
    folder: Path | None
    pngs: list[bytes]

    @cached_property
    def image(self) -> NDArray[np.uint8] | None:
        """The first picture, as [row, column, RGB]. The timing engine draws none."""
        return _decoded(self.pngs[0]) if self.pngs else None

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        return _as_html(self.summary, self.pngs[:1])


@dataclass(eq=False, repr=False)
class Rendering(Run):
    """The result of `render`.

    frames: for a series, a table of what became of each frame.
    views:  with `worst_view`, a table of the directions that were simulated.
    """

    frames: pandas.DataFrame | None
    views: pandas.DataFrame | None

    @cached_property
    def images(self) -> NDArray[np.uint8]:
        """All pictures, as [picture, row, column, RGB]. A dropped frame has none."""
        if not self.pngs:
            return np.empty((0, 0, 0, 3), np.uint8)
        return np.stack([_decoded(png) for png in self.pngs])


@dataclass(eq=False, repr=False)
class Grid:
    """Densities, and where they lie: voxels[z, y, x] is at origin + (x, y, z) @ axes.

    `space` is the name of a patient's space, or empty.
    """

    voxels: NDArray[np.uint8]
    origin: NDArray[np.float64]
    axes: NDArray[np.float64]
    space: str = ""

    @property
    def spacing(self) -> NDArray[np.float64]:
        """The distance between voxels along x, y and z."""
        return np.asarray(np.linalg.norm(self.axes, axis=1))

    def save(self, path: FileName) -> None:
        """Writes a NRRD file."""
        def vector(xyz: Iterable[float]) -> str:
            return "(" + ",".join(repr(float(each)) for each in xyz) + ")"

        voxels = np.ascontiguousarray(self.voxels, self.voxels.dtype.newbyteorder("<"))
        sample = {"float32": "float", "float64": "double"}.get(voxels.dtype.name, voxels.dtype.name)
        header = ["NRRD0004", f"type: {sample}", "dimension: 3",
                  f"space: {self.space}" if self.space else "space dimension: 3",
                  "sizes: " + " ".join(map(str, voxels.shape[::-1])),
                  "space directions: " + " ".join(map(vector, self.axes)),
                  "space origin: " + vector(self.origin), "endian: little", "encoding: raw"]
        with open(file_name(path), "wb") as file:
            file.write(("\n".join(header) + "\n\n").encode())
            file.write(voxels.data)

    def __repr__(self) -> str:
        return f"Grid(shape={self.voxels.shape}, spacing={self.spacing}, origin={self.origin})"


@dataclass(eq=False, repr=False)
class Voxelization(Run):
    """The result of `voxelize`, whose `image` is a preview. It can be passed on as a volume.

    levels: a grid for each of `voxelizer.levels`, the finest first.
    """

    levels: list[Grid]

    @property
    def volume(self) -> NDArray[np.uint8]:
        """The finest level's densities, as [z, y, x]."""
        return self.levels[0].voxels


@dataclass(eq=False, repr=False)
class Exploration:
    """The result of `explore`.

    outcome: "found", "none", or "unfinished" while Slurm is still at work.
    best:    the winner's run, if a machine reaches the target.
    nearest: otherwise the run of the machine that comes nearest, if any can run.
    table:   a row for each candidate.
    answer:  the question, the answer and its notes, as in explore.json.
    summary: the text that the program prints.
    folder:  the folder with the search's files, if `output` asked for one.
    """

    outcome: str
    best: Run | None
    nearest: Run | None
    table: pandas.DataFrame
    answer: dict[str, Any]
    summary: str
    folder: Path | None

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        run = self.best or self.nearest
        return _as_html(self.summary, run.pngs[:1] if run else [])


class Parameter(TypedDict):
    value: Any
    default: Any
    unit: str
    range: str
    meaning: str


class Parameters(dict[str, Parameter]):
    """The result of `params`: a dict by key, which Jupyter shows as a table."""

    def _repr_html_(self) -> str:
        def row(tag: str, *cells: str) -> str:
            return "<tr>" + "".join(f'<{tag} style="text-align: left">{html.escape(cell)}</{tag}>'
                                    for cell in cells) + "</tr>"

        rows = [row("td", key, json.dumps(each["value"]), each["unit"], each["range"],
                    each["meaning"]) for key, each in self.items()]
        head = row("th", "key", "value", "unit", "range", "meaning")
        return f"<table>{head}{''.join(rows)}</table>"
