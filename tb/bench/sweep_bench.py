"""A sweep of 1000 small points, against a shell's loop over the same runs."""
import subprocess
import tempfile
import time
from typing import Callable

from measure import Run, Runner, heading, row


def shell(runner: Runner, script: str) -> Callable[[], Run]:
    def run() -> Run:
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            subprocess.run(["bash", "-ec", script, runner.build.resolve() / "cubesim"], cwd=folder,
                           check=True, stdout=subprocess.DEVNULL)
            return {"seconds": time.perf_counter() - start}
    return run


def run(runner: Runner) -> None:
    heading("a point", "by hand, s", "one job, s", "two jobs, s", "one job ÷ by hand (< 1.1)",
            "one job ÷ two (≥ 1.8)")
    for side, pixels in [(32, 64), (64, 512)]:
        render = f"render builtin:phantom:{side} --threads 1 --set image.size={pixels}"
        by_hand = (f'for a in {{0..99}}; do for e in {{0..9}}; do "$0" {render} -o $a-$e '
                   "--set view.azimuth=$a --set view.elevation=$e; done; done")
        swept = [f'"$0" sweep --jobs {jobs} --vary view.azimuth=0:99 --vary view.elevation=0:9 '
                 f"-- {render}" for jobs in [1, 2]]
        hand, one, two = (best["seconds"] for best in runner.best(
            *(shell(runner, script) for script in [by_hand, *swept])))
        row(f"{side}³ to {pixels}²", f"{hand:.1f}", f"{one:.1f}", f"{two:.1f}",
            f"{one / hand:.2f}", f"{one / two:.2f}")
