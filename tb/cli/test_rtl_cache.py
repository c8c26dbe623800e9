"""The cache of Verilated modules. Each test has one of its own, and builds the smallest module."""
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

RUN = ["voxelize", "builtin:sphere-1", "voxelizer.size=12", "--rtl", "write_back", "--check"]


@pytest.fixture
def cache(cubesim, monkeypatch, tmp_path):
    """It borrows the shared cache's precompiled header, which takes longer than the module."""
    headers = Path(os.environ["CUBESIM_CACHE"], "headers")
    headers.mkdir(parents=True, exist_ok=True)
    folder = tmp_path / "a cache"
    folder.mkdir()
    (folder / "headers").symlink_to(headers)
    monkeypatch.setenv("CUBESIM_CACHE", str(folder))
    return folder


def tools(**scripts):
    """An environment in which only these programs are on PATH."""
    Path("bin").mkdir(exist_ok=True)
    for name, script in scripts.items():
        Path("bin", name).write_text(f"#!/bin/sh\nPATH='{os.environ['PATH']}'\n{script}\n")
        Path("bin", name).chmod(0o755)
    return {**os.environ, "PATH": str(Path("bin").resolve()), "CXX": ""}


def builds(process):
    return process.stderr.count("cubesim: Verilating write_back")


def test_a_module_is_built_once_and_again_if_it_is_damaged(cubesim, cache):
    first = cubesim.results(*RUN)
    assert f"Verilating write_back (QueueDepth=16) into {cache}" in first.stderr
    assert cubesim.results(*RUN).stderr == ""
    assert cubesim.run(*RUN, env=tools()).stderr == ""

    [library] = cache.glob("modules/*/*.so")
    library.write_bytes(library.read_bytes()[:9000])
    old, foreign = cache / "modules/old", cache / "modules/not ours"
    shutil.copytree(library.parent, old)
    foreign.mkdir()
    for folder in old, foreign:
        os.utime(folder, (0, time.time() - 31 * 86400))
    assert builds(cubesim.run(*RUN)) == 1
    assert foreign.exists() and not old.exists()

    # Another compiler does not get this one's library.
    other = tools(**{"g++": 'test "$1" = --version && echo another'})
    assert "verilator is missing" in cubesim.refusal(*RUN, env=other)


def test_parallel_points_build_each_module_once(cubesim, cache, no_plots):
    sweep = cubesim.run("sweep", "--jobs=4", "--vary=voxelizer.queue_depth=2,3",
                        "--vary=pipelines=1,2", "--", *RUN)
    assert "4 run" in sweep.stdout and builds(sweep) == 2


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupt_stops_the_compiler_and_leaves_no_module(cubesim, cache, how, tmp_path):
    os.mkfifo("alive")
    stuck = tools(verilator='exec verilator "$@"', **{
        "g++": f'test "$1" = --version && exec g++ "$1"; sleep 200 3>"{tmp_path}/alive" & wait'})
    Path("scratch").mkdir()
    with subprocess.Popen(cubesim.command(*RUN), env={**stuck, "TMPDIR": "scratch"},
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        with open("alive") as alive:
            run.send_signal(how)
            # The pipe ends when the compiler's own child does.
            subprocess.run(["cat"], stdin=alive, timeout=60, check=True)
    assert run.returncode == -how and not list(cache.glob("modules/*/*.so"))
    if how == signal.SIGINT:
        assert not list(Path("scratch").iterdir())
    else:
        assert builds(cubesim.run(*RUN)) == 1


@pytest.mark.parametrize("scripts, cause", [
    ({}, "a C++ compiler is missing; on Debian: apt-get install g++"),
    ({"g++": 'exec g++ "$@"'}, "verilator is missing; on Debian: apt-get install verilator"),
    ({"g++": 'exec g++ "$@"', "verilator": "echo Verilator 4.038 2020-07-11"},
     "PATH has 'Verilator 4.038")])
def test_a_missing_tool_is_named(cubesim, cache, scripts, cause):
    assert cause in cubesim.refusal(*RUN, env=tools(**scripts))


def test_a_cache_that_cannot_be_written(cubesim, tmp_path):
    Path("file").touch()
    assert "CUBESIM_CACHE: cannot write" in cubesim.refusal(
        *RUN, env={**os.environ, "CUBESIM_CACHE": "file/cache"})
    # The default one does not stop a run.
    homeless = {**os.environ, "CUBESIM_CACHE": "", "XDG_CACHE_HOME": str(tmp_path / "file")}
    run = cubesim.run(*RUN, env=homeless)
    assert f"cannot write the cache of Verilated modules ({tmp_path}/file/cubesim" in run.stderr
    assert "model and RTL agree" in run.stdout
