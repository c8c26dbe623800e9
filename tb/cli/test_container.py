"""A container's limits, from control groups that the tests make up."""
import json
import os
import subprocess
import time
from glob import glob
from pathlib import Path

import pytest

CORES = len(os.sched_getaffinity(0))
GB = 2 ** 30
V2 = "0::/pod/box\n"
V1 = "5:memory:/pod/box\n4:cpu,cpuacct:/pod/box\n0::/\n"
# A container that is shown only the branch /pod.
BRANCH = "40 31 0:29 /pod /sys/fs/cgroup/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct\n"


def container(groups, files, mounts=""):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | {"proc/self/cgroup": groups, "proc/self/mountinfo": mounts}).items():
        Path("root", name).parent.mkdir(parents=True, exist_ok=True)
        Path("root", name).write_text(f"{text}\n")
    # The report is no part of these tests, and takes longer than the sweep.
    Path("root/matplotlib.py").write_text("raise SystemExit")
    root = os.path.abspath("root")
    return os.environ | {"CUBESIM_CGROUP_ROOT": root, "PYTHONPATH": root}


def quota(folder, microseconds):
    return {f"{folder}/cpu.cfs_quota_us": microseconds, f"{folder}/cpu.cfs_period_us": 100000}


def most_at_once(cubesim, env, *words):
    """A point's folder has a hidden file in it from its start to its end."""
    seen = 0
    with subprocess.Popen(cubesim.command(
            "sweep", *words, "--vary=view.azimuth=10,20", "--", "render", "builtin:phantom:96",
            "pipelines=2"), env=env) as process:
        while process.poll() is None:
            seen = max(seen, len({os.path.dirname(path) for path in glob("out/points/*/.*")
                                  if os.path.exists(path)}))
            time.sleep(0.005)
    assert process.returncode == 0
    return seen


@pytest.mark.parametrize("groups, files, mounts, cores", [
    (V2, {"pod/box/cpu.max": "50000 100000"}, "", 1),
    (V2, {"pod/box/cpu.max": "max 100000", "pod/cpu.max": "200000 200000"}, "", 1),
    (V2, {"pod/box/cpu.max": "150000 100000"}, "", 2),
    (V2, {"pod/box/cpu.max": "max 100000", "pod/other/cpu.max": "1000 100000"}, "", CORES),
    ("0::/\n", {"cpu.max": "100000 100000"}, "", 1),
    (V1, quota("cpu/pod/box", -1) | quota("cpu/pod", 100000), "", 1),
    (V1, quota("cpu/pod/box", -1), "", CORES),
    (V1, quota("cpu,cpuacct/box", 100000), BRANCH, 1)])
def test_the_threads_are_those_of_the_quota(cubesim, groups, files, mounts, cores):
    cubesim.run("render", "builtin:sphere:8", env=container(groups, files, mounts))
    assert json.loads(Path("out/stats.json").read_text())["host"]["threads"] == min(cores, CORES)


def test_the_quota_holds_jobs_back(cubesim):
    assert most_at_once(cubesim, container(V2, {"pod/cpu.max": "100000 100000"})) == 1


@pytest.mark.parametrize("cache, at_once", [(0, 1), (7 * GB, 2)])
@pytest.mark.parametrize("groups, folder, limit, used, prefix", [
    (V2, "pod", "memory.max", "memory.current", ""),
    (V1, "memory/pod", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")],
    ids=["v2", "v1"])
def test_memory_in_use_holds_jobs_back_and_cache_does_not(cubesim, groups, folder, limit, used,
                                                          prefix, cache, at_once):
    env = container(groups, {f"{folder}/{limit}": 8 * GB, f"{folder}/{used}": 8 * GB - 1000,
                             f"{folder}/memory.stat": f"anon 1\n{prefix}inactive_file {cache}"})
    assert most_at_once(cubesim, env, "--jobs", 2) == at_once
