"""Sweeps on a cluster that is slow, full or oddly set up, with mock commands."""
import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pandas
import pytest
from own_rtl import change_output, copy_rtl
from slurm_cluster import wait_until

MOCK = Path(__file__).with_name("slurm_mock.py")
DOWN = "Unable to contact slurm controller (connect failure)"


class Cluster:
    def __init__(self, cubesim, home):
        self.cubesim, self.file = cubesim, home / "slurm.json"
        self.file.write_text(json.dumps({
            "tasks": [], "submitted": [], "job": 100, "most_queued": 0, "faults": {}, "limit": 999,
            "reason": "AssocMaxSubmitJobLimit", "others": 0, "paused": False, "ending": None,
            "forgets": False, "late": None}))
        for name in ["sbatch", "squeue", "scontrol"]:
            (home / name).write_text(
                f'#!/bin/sh\nexec "{sys.executable}" -SB "{MOCK}" "{self.file}" {name} "$@"\n')
            (home / name).chmod(0o755)

    def __getitem__(self, key):
        return json.loads(self.file.read_text())[key]

    def set(self, **changes):
        self.file.write_text(json.dumps(json.loads(self.file.read_text()) | changes))

    def words(self, *words, points=2, retry=6):
        return ["sweep", "-o", "s", "--executor", "slurm", "--retry-time", retry, *words,
                f"--vary=pipelines=1:{points}", "--", "render", "builtin:sphere:8", "image.size=8"]

    def sweep(self, *words, status=0, **options):
        process = self.cubesim.run(*self.words(*words, **options), status=status)
        return process.stdout + process.stderr

    def start(self, *words, **options):
        return subprocess.Popen(self.cubesim.command(*self.words(*words, **options)),
                                stderr=subprocess.PIPE, text=True)


@pytest.fixture
def cluster(cubesim, tmp_path, monkeypatch, no_plots):
    home = tmp_path / "bin"
    home.mkdir()
    monkeypatch.setenv("PATH", f"{home}:{os.environ['PATH']}")
    return Cluster(cubesim, home)


def table():
    return pandas.read_csv("s/results.csv")


def statuses():
    return list(table().status)


def test_every_command_is_tried_again_and_nothing_runs_twice(cluster):
    cluster.set(faults={"scontrol": ["before", DOWN], "sbatch": ["before", "after"],
                        "squeue": ["before", None, None, "anything at all", "before"]})
    assert "Socket timed out" in cluster.sweep()
    assert statuses() == ["done"] * 2 and len(cluster["tasks"]) == 2
    assert not any(cluster["faults"].values())


def test_a_lasting_failure_ends_the_sweep_and_the_next_call_finds_its_job(cluster):
    cluster.set(faults={"sbatch": ["after"], "squeue": [DOWN] * 999}, paused=True)
    printed = cluster.sweep(retry=0.3, status=1)
    assert DOWN in printed and "gave up after 0.3 s" in printed
    cluster.set(faults={})
    assert "2 in Slurm's queue" in cluster.sweep("--detach") and len(cluster["tasks"]) == 2


def test_a_failure_that_will_not_pass_is_not_tried_again(cluster):
    cluster.set(faults={"scontrol": ["Unable to process configuration file", None],
                        "sbatch": ["Invalid account or account/partition combination specified"]})
    assert "configuration file" in cluster.sweep(status=1)
    assert "Invalid account" in cluster.sweep(status=2) and not cluster["tasks"]
    assert not list(Path("s/slurm").iterdir())


@pytest.mark.parametrize("command", ["sbatch", "squeue"])
def test_an_interrupt_does_not_wait_for_a_command(cluster, command):
    cluster.set(faults={command: ["hang"] * 9}, paused=True)
    with cluster.start() as process:
        wait_until(Path("bin/slurm.json.hangs").exists, "the command did not begin")
        process.terminate()
        assert process.wait(120) == -signal.SIGTERM
    assert "failed" not in statuses()
    cluster.set(faults={})
    assert "2 in Slurm's queue" in cluster.sweep("--detach") and len(cluster["tasks"]) == 2


def test_an_interrupt_does_not_wait_for_the_next_try(cluster):
    cluster.set(faults={"scontrol": [DOWN] * 9})
    with cluster.start(retry=600000) as process:
        assert "trying again" in process.stderr.readline()
        process.terminate()
        assert process.wait(120) == -signal.SIGTERM
    assert statuses() == ["waiting"] * 2


@pytest.mark.parametrize("reason, others", [("QOSMaxSubmitJobPerUserLimit", 0),
                                            ("AssocMaxSubmitJobLimit", 3)])
def test_the_queue_is_fed_as_it_drains(cluster, reason, others):
    cluster.set(limit=3, reason=reason, others=others)
    assert reason in cluster.sweep(points=4)
    assert statuses() == ["done"] * 4 and len(cluster["tasks"]) == 4
    assert cluster["most_queued"] == (1 if others else 3)


def test_detaching_leaves_waiting_what_has_no_room(cluster):
    cluster.set(limit=5, paused=True)
    for how in ["--detach", "--detach", "--collect"]:
        assert "0 failed, 5 in Slurm's queue, 3 still to submit" in cluster.sweep(how, points=8)
        assert statuses() == ["queued"] * 5 + ["waiting"] * 3
    cluster.set(paused=False)
    cluster.sweep("--detach", points=8)
    assert statuses() == ["done"] * 5 + ["queued"] * 3 and len(cluster["tasks"]) == 8


@pytest.mark.parametrize("reason", ["AssocMaxSubmitJobLimit", "QOSMaxWallDurationPerJobLimit", ""])
def test_a_limit_that_no_waiting_lifts_is_passed_on(cluster, reason):
    cluster.set(limit=0, reason=reason)
    assert f"{reason}; sbatch: error: Batch job submission failed" in cluster.sweep(
        status=2).replace(":;", ": ;")


@pytest.mark.parametrize("forgets", [False, True])
def test_results_that_arrive_late_are_waited_for(cluster, forgets):
    cluster.set(late=[os.path.abspath("s/points"), os.path.abspath("on the way")], forgets=forgets)
    with cluster.start(points=1) as process:
        assert "waiting up to 120 s" in process.stderr.readline()
        Path("on the way").rename("s/points")
        assert process.wait() == 0
    assert statuses() == ["done"] and len(cluster["tasks"]) == 1


def test_results_that_never_arrive_fail_with_that_cause(cluster):
    cluster.set(ending=["COMPLETED", ""])
    cluster.sweep("--detach")
    cluster.sweep("--collect")
    assert "no result reached this computer in 0.1 s" in cluster.sweep(
        "--collect", "--latency-wait", 0.1, status=1)


@pytest.mark.parametrize("state, log, forgets, cause", [
    ("TIMEOUT", "", False, "time limit"), ("OUT_OF_MEMORY", "", False, "out of memory"),
    ("TIMEOUT", "slurmstepd: error: *** JOB 101 ON n1 CANCELLED AT 2025-01-01T00:00:00 DUE TO "
     "TIME LIMIT ***", True, "time limit"),
    ("OUT_OF_MEMORY", "slurmstepd: error: Detected 1 oom_kill event in StepId=101.batch. Some of "
     "the step tasks have been OOM Killed.", True, "out of memory")])
def test_slurms_cause_is_kept(cluster, state, log, forgets, cause):
    cluster.set(ending=[state, log], forgets=forgets)
    cluster.sweep("--detach", points=1)
    cluster.sweep("--collect", points=1)
    for _ in range(2):
        cluster.sweep("--collect", points=1, status=1)
        assert cause in table().failure[0]
        cluster.set(tasks=[])
    assert Path("s/slurm/101_0.log").read_text() == log


@pytest.mark.parametrize("name", ["SBATCH_CLUSTERS", "SLURM_CLUSTERS", "SQUEUE_PARTITION"])
def test_the_environment_hides_no_job(cluster, monkeypatch, name):
    cluster.set(paused=True, faults={"sbatch": ["after"]})
    for variable in [name, "SBATCH_WAIT", "SBATCH_ACCOUNT"]:
        monkeypatch.setenv(variable, "far")
    cluster.sweep("--detach")
    assert "2 in Slurm's queue" in cluster.sweep("--detach")
    monkeypatch.delenv(name)
    assert "2 in Slurm's queue" in cluster.sweep("--detach")
    submitted, = cluster["submitted"]
    assert submitted.get("clusters") == ("far" if "CLUSTERS" in name else None)
    assert {"SBATCH_WAIT", "SBATCH_ACCOUNT"} & set(submitted["environment"]) == {"SBATCH_ACCOUNT"}


def test_the_first_releases_records_carry_on(cluster, monkeypatch):
    """It kept only JOB.points, whichever cluster the job went to."""
    cluster.set(paused=True)
    monkeypatch.setenv("SBATCH_CLUSTERS", "far")
    cluster.sweep("--detach")
    shutil.move("s/slurm/101@far.points", "s/slurm/101.points")
    assert "2 in Slurm's queue" in cluster.sweep("--detach")
    cluster.set(paused=False)
    cluster.sweep()
    assert statuses() == ["done"] * 2 and len(cluster["tasks"]) == 2


def test_a_task_runs_the_users_verilog(cluster, cubesim):
    change_output(copy_rtl() / "cube3/trilin.sv", "sample_o", "exact & 16'hf000")
    cubesim.run(*cluster.words(), "--rtl-dir", "mine", "--rtl", "trilin")
    assert list(table()["rtl_difference.changed"] > 0) == [True, True]


def test_options_reach_sbatch_and_the_command_line_wins(cluster):
    Path("s.toml").write_text('[slurm]\naccount = "lab"\nqos = "low"\nlatency_wait = 5\n'
                              'sbatch = ["--nice=5", "--comment", "a b", "--exclusive"]\n')
    cluster.sweep("--file", "s.toml", "--qos", "high", "--sbatch=--nice=7", "--sbatch",
                  "--constraint x", "--detach")
    assert {"account": "lab", "qos": "high", "nice": "7", "comment": "a b", "exclusive": "",
            "constraint": "x"}.items() <= cluster["submitted"][0].items()


@pytest.mark.parametrize("word, message", [
    ("--array=1-5", "--array cannot"), ("-Jname", "--job-name cannot"),
    ("--out=x", "--output cannot"), ("nice", "'nice' is not an option")])
def test_options_that_would_lose_the_jobs_are_refused(cluster, word, message):
    assert message in cluster.sweep(f"--sbatch={word}", status=2) and not Path("s").exists()
