"""Finds the program that belongs to this copy of the package."""
import json
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlparse

from ._errors import ProgramNotFoundError

PACKAGE = Path(__file__).resolve().parent


def _source_folders() -> Iterator[Path]:
    """Where a checkout's scripts/python may be: here, or where pip installed the package from."""
    yield PACKAGE.parent
    for record in PACKAGE.parent.glob("cubesim-*.dist-info/direct_url.json"):  # PEP 610.
        url = urlparse(json.loads(record.read_text())["url"])
        if url.scheme == "file":
            yield Path(unquote(url.path))


def _own_programs() -> Iterator[Path]:
    note = PACKAGE / "program.txt"  # `cmake --install` writes it.
    if note.exists():
        yield (PACKAGE / note.read_text()).resolve()
    for folder in _source_folders():
        if folder.parts[-2:] == ("scripts", "python"):
            yield folder.parents[1] / "build" / "cubesim"


def program() -> Path:
    """The program that the package runs.

    That is the one named by the environment variable CUBESIM, or else the one that was installed
    with the package or built in its checkout, or else the first on PATH.
    """
    if chosen := os.environ.get("CUBESIM"):
        if found := shutil.which(os.path.expanduser(chosen)):
            return Path(found).absolute()
        raise ProgramNotFoundError(
            f"the environment variable CUBESIM is '{chosen}', which is not a program")
    places = [str(path) for path in _own_programs()]
    for place in [*places, "cubesim"]:
        if found := shutil.which(place):
            return Path(found).absolute()
    raise ProgramNotFoundError(
        f"the cubesim program is not {''.join(f'at {place} or ' for place in places)}on PATH. "
        "Build it with scripts/run.sh, install it, or set the environment variable CUBESIM to it")
