"""Writes arrays to files that the program reads. It checks their contents itself."""
import hashlib
import os
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import FileName, file_name, is_name
from ._errors import InputError
from ._process import Call
from ._results import Grid, Voxelization

_MASKED: Any = np.ma  # NumPy 1.24 gives these functions no types.


class HasFaces(Protocol):
    """Such as a mesh of the trimesh library."""

    @property
    def vertices(self) -> ArrayLike: ...

    @property
    def faces(self) -> ArrayLike: ...


Volume: TypeAlias = FileName | Sequence[FileName] | ArrayLike | Grid | Voxelization
Mesh: TypeAlias = FileName | tuple[ArrayLike, ArrayLike] | HasFaces


def is_mesh_in_memory(source: Any) -> bool:
    if isinstance(source, tuple) and len(source) == 2:
        return not is_name(source[0]) and np.ndim(source[0]) == 2
    return hasattr(source, "vertices") and hasattr(source, "faces")


def _write_array(path: Path, source: Any) -> None:
    try:
        array = _MASKED.asanyarray(source)
    except ValueError as error:
        raise InputError(f"{path.name}: {error}") from None
    if array.dtype.hasobject:
        raise InputError(f"{path.name}: expected a file's name or an array of numbers, and found "
                         f"{type(source).__name__}, which holds Python objects")
    if _MASKED.is_masked(array):  # The program takes NaN for an empty voxel.
        array = array.astype(np.result_type(array.dtype, np.float32)).filled(np.nan)
    np.save(path, _MASKED.getdata(array, subok=False))


def _write_ply(path: Path, mesh: Any) -> None:
    try:
        vertices, faces = mesh if isinstance(mesh, (tuple, list)) else (mesh.vertices, mesh.faces)
        points = np.asarray(vertices).astype("<f8", casting="same_kind")
        if points.ndim != 2 or points.shape[1] != 3:
            raise ValueError(f"the vertices have the shape {points.shape}")
        uniform = getattr(faces, "ndim", 0) == 2
        blocks = [np.asarray(faces)] if uniform else [np.asarray([face]) for face in faces]
        rows = [_ply_faces(block) for block in blocks]
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"{path.name}: a mesh is a file's name or (vertices, faces), with a row "
                         f"of x, y, z for each vertex and a row of indices for each face; {error}"
                         ) from None
    with path.open("wb") as file:
        # Indices are doubles, so that the program sees a bad one as it was given.
        file.write(f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
                   "property double x\nproperty double y\nproperty double z\n"
                   f"element face {sum(map(len, blocks))}\n"
                   "property list uint double vertex_indices\nend_header\n".encode())
        file.writelines([points.tobytes(), *rows])


def _ply_faces(block: Any) -> bytes:
    """Faces with the same number of corners."""
    if block.ndim != 2:
        raise ValueError("a face is not a row of indices")
    count, corners = block.shape
    rows = np.empty(count, [("corners", "<u4"), ("indices", "<f8", (corners,))])
    rows["corners"] = corners
    np.copyto(rows["indices"], block, casting="same_kind")
    return rows.tobytes()


class Inputs:
    """Gives the names under which the program finds a call's inputs.

    A sweep knows its finished points by their inputs' names and contents, and Slurm's nodes read
    the inputs later. So with `lasting`, arrays go into a kept folder, named by their contents.
    """

    def __init__(self, call: Call, lasting: bool = False) -> None:
        self._scratch = call.scratch
        self._store = call.kept / "inputs" if lasting and call.kept else None

    def any(self, source: Any, stem: str | None = None) -> list[str]:
        """A volume, a series of them or a mesh."""
        if is_mesh_in_memory(source):
            return [self.mesh(source, stem or "mesh")]
        if isinstance(source, (list, tuple)) and source and all(map(is_name, source)):
            return [file_name(name) for name in source]
        sides = source if isinstance(source, tuple) else (source,)
        if sides and all(isinstance(side, (int, np.integer)) for side in sides):
            # An array's shape is in the other order, so a tuple could mean either.
            raise InputError(f"{source} is no volume; give a size as a string, with x first, such "
                             'as "256x256x113"')
        return [self.volume(source, stem or "volume")]

    def volume(self, source: Any, stem: str) -> str:
        if is_name(source):
            return file_name(source)
        if isinstance(source, (Grid, Voxelization)):
            path = self._scratch / f"{stem}.nrrd"
            (source if isinstance(source, Grid) else source.levels[0]).save(path)
        else:
            path = self._scratch / f"{stem}.npy"
            _write_array(path, source)
        return self._placed(path)

    def mesh(self, source: Any, stem: str) -> str:
        if is_name(source):
            return file_name(source)
        path = self._scratch / f"{stem}.ply"
        _write_ply(path, source)
        return self._placed(path)

    def in_options(self, options: dict[str, Any]) -> dict[str, Any]:
        """The options, with a name for each further input."""
        writers = {"mesh": self.mesh, "clip": self.mesh, "into": self.volume}
        return {name: writers[name](value, name) if name in writers and value is not None else value
                for name, value in options.items()}

    def _placed(self, path: Path) -> str:
        if self._store is None:
            return str(path)
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:16]
        stored = self._store / f"{path.stem}-{digest}{path.suffix}"
        if not stored.exists():
            partial = self._store / f".{self._scratch.name}"
            try:
                self._store.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"{self._store}: {error.strerror}") from None
            try:
                shutil.move(path, partial)
                os.replace(partial, stored)
            finally:
                partial.unlink(missing_ok=True)
        return str(stored)
