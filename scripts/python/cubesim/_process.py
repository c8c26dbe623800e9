"""One call of the program: its temporary folder, its process and its messages."""
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path
from types import FrameType

from ._arguments import FileName, file_name
from ._errors import CubesimWarning, InputError, RunError
from ._locate import program

FAILED_RUN = 1
BAD_INPUT = 2
SECONDS_TO_STOP = 20  # An interrupted sweep first writes its table and its report.


def warn(message: str) -> None:
    """The warning points at the user's line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, CubesimWarning, stacklevel=level)


def _run_to_the_end(words: Sequence[str], environment: dict[str, str]) -> tuple[int, str, str]:
    # The child stays in our process group, so that Ctrl-C at a terminal reaches it even if it was
    # started by a thread, to which Python gives no KeyboardInterrupt.
    with subprocess.Popen(words, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as child:
        try:
            printed, messages = child.communicate()
        except BaseException:
            try:
                child.terminate()
                # The pipes stay open until the program's own children have ended too.
                child.communicate(timeout=SECONDS_TO_STOP)
            except subprocess.TimeoutExpired:
                pass
            finally:
                child.kill()
                child.wait()
            raise
    return child.returncode, printed, messages


def _identity(path: Path) -> tuple[int, int]:
    status = path.lstat()
    return status.st_ino, status.st_mtime_ns


class Call:
    """A context manager. The results go to `output`, or else to a folder that ends with it."""

    def __init__(self, output: FileName | None = None) -> None:
        self.kept = None if output is None else Path(file_name(output)).absolute()
        self.printed = ""
        self.failure = ""

    def __enter__(self) -> "Call":
        self._temporary = tempfile.TemporaryDirectory(prefix="cubesim-")
        self.scratch = Path(self._temporary.name).absolute()
        self.folder = self.kept or self.scratch / "results"
        return self

    def __exit__(self, *exception: object) -> None:
        self._temporary.cleanup()

    def run(self, words: Sequence[str], *, may_fail: bool = False, local: bool = True) -> None:
        """With `may_fail`, the message of a failed run is left in `failure` and not raised."""
        environment = dict(os.environ)
        if local:  # Even a killed program then leaves nothing. Slurm's nodes lack this folder.
            environment["TMPDIR"] = str(self.scratch)
        self._earlier = {path: _identity(path) for path in self._entries()}
        status, self.printed, said = _run_to_the_end([str(program()), *words], environment)
        if status == -signal.SIGINT:
            raise KeyboardInterrupt

        others = []
        for message in re.split(r"^cubesim: ", self.tidy(said), flags=re.MULTILINE):
            if message.startswith("warning: "):
                warn(message.removeprefix("warning: ").strip())
            elif message.strip():
                others.append(message.strip())
        if status == 0:
            sys.stderr.writelines(f"cubesim: {message}\n" for message in others)
            return
        if status < 0:
            others.append(f"the program was ended by signal {-status}: {signal.strsignal(-status)}")
        self.failure = "\n".join(others) or f"the program ended with status {status}"
        if not (may_fail and status == FAILED_RUN):
            raise (InputError if status == BAD_INPUT else RunError)(self.failure)

    def tidy(self, text: str) -> str:
        """Takes the temporary folder out of file names, which leaves `volume.npy` for an array."""
        return text.replace(f"{self.scratch}/", "")

    def summary(self) -> str:
        """What the program printed, without the lines that point to files that will be gone."""
        lines = self.printed.splitlines()
        return self.tidy("\n".join(
            line for line in lines if self.kept or str(self.folder) not in line))

    def written(self) -> dict[str, Path]:
        """What this run put in its folder, by name. A kept folder may hold older results too."""
        return {path.name: path for path in self._entries()
                if self._earlier.get(path) != _identity(path)}

    def _entries(self) -> list[Path]:
        try:
            return sorted(self.folder.iterdir())
        except OSError:  # The program makes the folder, or says why it cannot.
            return []
