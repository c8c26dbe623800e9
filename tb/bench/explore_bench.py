"""The search for the smallest machine for the CT head, against an exhaustive one."""
import csv
import json
import os
import resource
import subprocess
import tempfile
import time
from pathlib import Path

from measure import Runner, heading, row

# The fewest that --worst-view simulates, with the run that it then gives. Cube-3 takes about twice
# as many, so the exhaustive search is made to look better than it is.
FRAMES = {"cube3": 6 * 9 + 1, "cube4": 6 + 1}


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(runner: Runner) -> None:
    head = Path(os.environ.get("CUBESIM_DATA", ""), "volumes/CThead.nhdr")
    scan = [str(head)] if head.exists() else ["256x256x113", "--set", "raw.spacing=1,1,2"]
    with tempfile.TemporaryDirectory() as folder:
        start, cpu = time.perf_counter(), cpu_seconds()
        subprocess.run([runner.build / "cubesim", "explore", *scan, "--target-fps", "30", "--set",
                        "memory.timing=pc133", "--jobs", "2", "-o", folder],
                       check=True, stdout=subprocess.DEVNULL)
        seconds, cpu = time.perf_counter() - start, cpu_seconds() - cpu
        about = json.loads(Path(folder, "explore.json").read_text())
        with open(Path(folder, "results.csv"), newline="") as file:
            exhaustive = sum(FRAMES[each["arch"]] for each in csv.DictReader(file)
                             if each["status"] not in ("refused", "over-clock"))
    heading("volume", "two jobs, s (< 180)", "CPU, s", "machines", "candidates", "frames",
            "exhaustive frames, at least", "share (< 0.1)")
    row(Path(scan[0]).name, f"{seconds:.0f}", f"{cpu:.0f}", f"{about['machines']:,}",
        f"{about['candidates']:,}", f"{about['frames']:,}", f"{exhaustive:,}",
        f"{about['frames'] / exhaustive:.4f}")
    print("\n" + about["answer"])
