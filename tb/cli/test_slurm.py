"""Sweeps on a real Slurm."""
import os
import shutil
import signal
import subprocess
from pathlib import Path

import pandas
import pytest
from slurm_cluster import ARRAY_LIMIT, cluster, loopback_address, output_of, wait_until

RENDER = ["--", "render", "builtin:phantom:16", "image.size=16"]


@pytest.fixture(scope="module", autouse=True)
def slurm():
    if not loopback_address():
        pytest.skip("the host's name is not a loopback address")
    with pytest.MonkeyPatch.context() as monkeypatch, cluster(monkeypatch):
        yield


def queue(form):
    return output_of("squeue", "--noheader", "--array", "--format", form).splitlines()


def results(folder):
    table = pandas.read_csv(Path(folder, "results.csv"))
    return table.drop(columns=[name for name in table if name.startswith("host.")])


def test_results_equal_the_local_ones_whatever_the_names(cubesim):
    folder, volume = "it's $(touch a) %j `touch b`", "v'; touch c; '.raw"
    Path(volume).write_bytes(bytes(range(64)))
    words = ["--vary=preset=cube3-128,volumepro", f"--vary=input={volume},builtin:sphere:8",
             "--vary=pipelines=2", "--", "render", "raw.size=4,4,4", "image.size=16"]
    cubesim.run("sweep", "-o", "local", *words)
    cubesim.run("sweep", "-o", folder, "--executor", "slurm", *words)
    pandas.testing.assert_frame_equal(results(folder), results("local"))
    assert list(results(folder).status) == ["done"] * 4
    arrays = [len(path.read_text().split()) for path in Path(folder).glob("slurm/*.points")]
    assert sorted(arrays) == [1, ARRAY_LIMIT]
    assert len(list(Path(folder).glob("slurm/*_*.log"))) == 4
    assert {path.name for path in Path().iterdir()} == {folder, volume, "local"}


def test_detach_collect_and_submit_again(cubesim, monkeypatch):
    monkeypatch.setenv("SBATCH_WAIT", "1")

    def sweep(*words, status=0):
        process = cubesim.run("sweep", "-o", "s", "--executor", "slurm", "--vary=pipelines=1,2",
                              *words, *RENDER, status=status)
        return process.stdout + process.stderr

    options = ["--partition", "paused", "--time", "7", "--memory", "300M", "--detach",
               "--account", "lab", "--sbatch=--comment=a b"]
    assert "2 in Slurm's queue" in sweep(*options)
    sweep(*options)
    Path("s/results.csv").unlink()
    Path("s/.lock").unlink()
    with subprocess.Popen(cubesim.command("sweep", "-o", "s", "--executor", "slurm",
                                          "--vary=pipelines=1,2", *RENDER)) as waiting:
        wait_until(Path("s/.lock").exists, "the sweep did not begin")
        waiting.terminate()
    assert waiting.returncode == -signal.SIGTERM and list(results("s").status) == ["queued"] * 2
    assert queue("%P %l %m %a %k") == ["paused 7:00 300M lab a b"] * 2

    output_of("scancel", queue("%i")[0])
    output_of("scontrol", "update", "PartitionName=paused", "State=UP")
    wait_until(lambda: not queue("%i"), "the queue did not empty")
    assert "1 of 2 points failed" in sweep("--collect", status=1)
    assert sorted(results("s").status) == ["done", "failed"] and not queue("%i")

    printed = sweep()
    assert "again" in printed and "1 run, 1 kept" in printed
    assert list(results("s").status) == ["done"] * 2


def test_a_job_is_found_though_sbatch_timed_out(cubesim):
    Path("sbatch").write_text(f"#!/bin/sh\n{shutil.which('sbatch')} \"$@\" >/dev/null\n"
                              "echo 'sbatch: error: Socket timed out on send/recv operation'\n"
                              "exit 1\n")
    Path("sbatch").chmod(0o755)
    cubesim.run("sweep", "-o", "a\\b", "--executor", "slurm", "--vary=pipelines=1", *RENDER,
                env=os.environ | {"PATH": f"{os.getcwd()}:{os.environ['PATH']}",
                                  "SQUEUE_PARTITION": "paused"})
    assert list(results("a\\b").status) == ["done"]
    assert len(list(Path("a\\b").glob("slurm/*_0.log"))) == 1


def test_slurms_refusal_is_passed_on(cubesim):
    assert "nvalid partition" in cubesim.refusal(
        "sweep", "--executor", "slurm", "--partition", "none", "--vary=pipelines=1", *RENDER)
