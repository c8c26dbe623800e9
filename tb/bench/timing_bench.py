"""The timing engine and the worst view, against `systemc`.

CUBESIM_RELEASED may name a build of an earlier release, whose `systemc` then is the yardstick.
"""
import os
import time
from functools import partial

from measure import Run, Runner, heading
from ratios_bench import at_least, at_most

MACHINE = "--threads 1 --set pipelines=11 --set memory.timing=pc133"
OBLIQUE = "--set view.azimuth=27 --set view.elevation=24"


def whole_run(runner: Runner, line: str) -> Run:
    """By the wall clock, since `host.seconds` leaves out the search."""
    start = time.perf_counter()
    stats = runner.cubesim(line)
    return {**stats, "seconds": time.perf_counter() - start}


def run(runner: Runner) -> None:
    released = os.environ.get("CUBESIM_RELEASED")
    yardstick = "released `systemc`" if released else "`systemc`"
    head = os.environ.get("CUBESIM_DATA", "") + "/volumes/CThead.nhdr"
    cases = [("512³, 8 pipelines", 50, "render builtin:phantom:512 --threads 1 --set pipelines=8")]
    if os.path.exists(head):
        cases.append(("CThead, 11 pipelines, pc133", 10, f"render {head} {MACHINE} {OBLIQUE}"))
    heading("time", "target", "measured", "")
    for name, target, line in cases:
        full, timed = runner.best(partial(runner.cubesim, line, released or "cubesim"),
                                  line + " --engine timing")
        if full["cycles"] != timed["cycles"]:
            raise SystemExit(f"the engines took different cycles: {line}")
        at_least(f"{name}: {yardstick} ÷ `timing`", target, full["seconds"] / timed["seconds"])
    if os.path.exists(head):
        frame = runner.best(cases[-1][2])[0]
        search = whole_run(runner, f"render {head} {MACHINE} --engine timing --worst-view")
        at_most("CThead: `--worst-view` on one thread ÷ a `systemc` frame", 25,
                search["seconds"] / frame["seconds"])
