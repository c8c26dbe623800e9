"""The viewer on the MRI head, dragged by xdotool under Xvfb, with OpenGL in software."""
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measure import Runner, heading, row

HEAD = "/usr/share/mricron/templates/ch2.nii.gz"
MOVES_A_SECOND = 60
FRAMES = 1000


@contextmanager
def running(words: list[str], environment: dict[str, str],
            errors: int | None = None) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(words, env=environment, stdout=subprocess.PIPE, stderr=errors,
                          text=True) as process:
        try:
            yield process
        finally:
            process.terminate()


class Viewer:
    def __init__(self, process: "subprocess.Popen[str]", environment: dict[str, str]) -> None:
        self.process = process
        self.environment = environment
        self.wait_for("picture", 0)
        self.window = self.xdotool("search", "--onlyvisible", "--name", " - cubesim$").strip()

    def xdotool(self, *words: str) -> str:
        return subprocess.check_output(["xdotool", *words], env=self.environment, text=True)

    def times(self, event: str, after: float) -> list[float]:
        """When the window showed such a picture, by the clock of time.monotonic()."""
        log = Path(self.environment["CUBESIM_VIEW_LOG"])
        lines = [line.split() for line in log.read_text().splitlines()] if log.exists() else []
        return [float(line[0]) for line in lines if line[1:] == [event] and float(line[0]) > after]

    def wait_for(self, event: str, after: float) -> float:
        deadline = time.monotonic() + 120
        while not (times := self.times(event, after)):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"the viewer showed no {event}")
            time.sleep(0.05)
        return times[0]

    def drag(self, seconds: int) -> tuple[int, float, float]:
        """The pictures shown during a drag, its length, and the wait for the full picture."""
        words = ["mousemove", "--window", self.window, "480", "280", "mousedown", "1"]
        for move in range(seconds * MOVES_A_SECOND):
            step = "3" if move // 45 % 2 == 0 else "-3"  # To and fro, and ever lower.
            words += ["sleep", str(1 / MOVES_A_SECOND), "mousemove_relative", "--", step,
                      str(move % 2 if move % 240 < 200 else -2)]
        start = time.monotonic()
        self.xdotool(*words, "mouseup", "1")
        end = time.monotonic()
        shown = sum(when <= end for when in self.times("draft", start))
        return shown, end - start, self.wait_for("picture", end) - end

    def megabytes(self) -> float:
        """Resident in the viewer and its server, once the simulation of the view has ended."""
        while "simulating" in self.xdotool("getwindowname", self.window):
            time.sleep(0.05)
        task = Path(f"/proc/{self.process.pid}/task")
        children = [pid for each in task.glob("*/children") for pid in each.read_text().split()]
        pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1])
                    for pid in [str(self.process.pid), *children])
        return pages * os.sysconf("SC_PAGESIZE") / 1e6


@contextmanager
def head_in_viewer(build: Path, arch: str) -> Iterator[Viewer]:
    screen = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp",
              "-noreset"]
    with (tempfile.TemporaryDirectory() as folder,
          running(screen, {**os.environ}, subprocess.DEVNULL) as server):
        assert server.stdout is not None
        environment = {**os.environ, "DISPLAY": ":" + server.stdout.readline().strip(),
                       "CUBESIM_VIEW_LOG": f"{folder}/log"}
        words = [str(build / "cubesim"), "view", HEAD, "--arch", arch, "--set", "view.from=front"]
        with running(words, environment) as process:
            yield Viewer(process, environment)


def run(runner: Runner) -> None:
    heading("architecture", "pictures a second while turning",
            "seconds from the last move to the full picture", "the longest of those")
    for arch in ["cube3", "cube4", "raycast"]:
        with head_in_viewer(runner.build, arch) as viewer:
            shown, seconds, waits = zip(*[viewer.drag(2) for _ in range(runner.repeats)])
        row(arch, f"{sum(shown) / sum(seconds):.1f}", f"{statistics.median(waits):.2f}",
            f"{max(waits):.2f}")

    heading("pictures shown", "MB in the viewer and its server")
    with head_in_viewer(runner.build, "cube3") as viewer:
        first = total = viewer.drag(4)[0]
        row(str(total), f"{viewer.megabytes():.1f}")
        for goal in [FRAMES // 2, FRAMES]:
            while total < first + goal:
                total += viewer.drag(4)[0]
            row(str(total), f"{viewer.megabytes():.1f}")
