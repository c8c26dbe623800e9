"""Times commands in turn, so that a slow spell of the computer hits all alike."""
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Callable

Run = dict[str, Any]


class Runner:
    def __init__(self, build: Path, repeats: int) -> None:
        self.build = build
        self.repeats = repeats

    def cubesim(self, line: str, program: str = "cubesim") -> Run:
        """The run's statistics, with `seconds` its host time and `megabytes` its peak memory."""
        with tempfile.TemporaryDirectory() as folder:
            process = subprocess.Popen([self.build / program, *line.split(), "-o", folder],
                                       stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                raise SystemExit(f"failed: {program} {line}")
            stats = json.loads(Path(folder, "stats.json").read_text())
        return {**stats, "seconds": stats["host"]["seconds"],
                "megabytes": usage.ru_maxrss * 1024 / 1e6}

    def peer(self, name: str, *words: str, **variables: str) -> Callable[[], Run]:
        """A contender that prints its seconds and a count."""
        def run() -> Run:
            printed = subprocess.run([self.build / name, *words], check=True, capture_output=True,
                                     env={**os.environ, **variables})
            seconds, count = printed.stdout.split()[-2:]
            return {"seconds": float(seconds), "count": int(count)}
        return run

    def llvmpipe(self, threads: int, *words: str) -> Callable[[], Run]:
        # With 0 it rasterizes on the calling thread. With 1 it would use that and one more.
        return self.peer("llvmpipe_peer", *words, LP_NUM_THREADS=str(threads if threads > 1 else 0))

    def best(self, *contenders: str | Callable[[], Run]) -> list[Run]:
        """The fastest run of each: a line for cubesim, or a function that runs something else."""
        rounds = [[each() if callable(each) else self.cubesim(each) for each in contenders]
                  for _ in range(self.repeats)]
        return [min(runs, key=lambda run: float(run["seconds"])) for runs in zip(*rounds)]


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)
