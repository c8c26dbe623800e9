"""Sweeps on this computer."""
import base64
import contextlib
import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pandas
import pytest

from mesh_files import gltf
from volume_files import nifti, sample, write

pytestmark = pytest.mark.usefixtures("no_plots")

SMALL = ["--", "render", "builtin:phantom:16", "image.size=16"]


def sweep(cubesim, *words, status=0, folder="s", **options):
    process = cubesim.run("sweep", "-o", folder, *words, status=status, **options)
    return process.stdout + process.stderr, pandas.read_csv(Path(folder, "results.csv"))


def finished():
    return {path: path.stat().st_mtime_ns for path in Path("s/points").glob("*/stats.json")}


def test_each_point_equals_a_run_by_hand(cubesim):
    _, table = sweep(cubesim, "--vary=pipelines=1:8:x2", "--vary=memory.mapping=skewed,linear",
                     *SMALL, "view.azimuth=80")
    assert list(table.pipelines) == [1, 1, 2, 2, 4, 4, 8, 8]
    assert table.cycles.dtype == np.int64 and table.frames_per_second.dtype == float
    for _, point in table.iterrows():
        run = cubesim.render(*SMALL[2:], "view.azimuth=80", f"pipelines={point.pipelines}",
                             f"memory.mapping={point['memory.mapping']}")
        assert point.cycles == run.stats["cycles"]
        assert point["memory.conflicts"] == run.stats["memory"]["conflicts"]
        assert (Path("s/points", Path(point.folder).name, "image.png").read_bytes()
                == (run.folder / "image.png").read_bytes())


@pytest.mark.parametrize("text, values", [
    ("0:0.3:0.1", [0, 0.1, 0.2, 0.3]), ("3:1:-1,7", [3, 2, 1, 7]), ("1:10:x3", [1, 3, 9]),
    ("-1:1", [-1, 0, 1])])
def test_ranges_include_their_ends(cubesim, text, values):
    _, table = sweep(cubesim, f"--vary=view.azimuth={text}", *SMALL)
    assert list(table["view.azimuth"]) == values


def test_a_file_gives_the_command_and_what_to_vary(cubesim, monkeypatch):
    monkeypatch.delenv("PYTHONPATH")  # The report gives the verdict.
    Path("study.toml").write_text('''
        command = ["voxelize", "builtin:sphere-1", "--set", "voxelizer.size=16"]
        [vary]
        pipelines = "1:4:x2"
        voxelizer.fill = [false, true]''', encoding="utf-16")
    printed, table = sweep(cubesim, "--file", "study.toml")
    assert list(table["voxelizer.fill"]) == [False, True] * 3
    assert table.cycles[0] > table.cycles[2] > table.cycles[4]
    assert "meshes a second" in printed


def test_the_input_and_the_preset_can_be_varied(cubesim):
    Path("a:1:2.raw").write_bytes(bytes(range(64)))
    Path("c.toml").write_text("bus.mhz = 50")
    own = ["--config", "c.toml", "raw.size=4,4,4", "image.size=16"]
    _, table = sweep(cubesim, "--vary=pipelines=2", "--vary=input=builtin:phantom:8,a:1:2.raw",
                     "--vary=preset=cube3-128,volumepro", "--", "render", *own)
    assert list(table.input) == ["builtin:phantom:8"] * 2 + ["a:1:2.raw"] * 2
    for _, point in table.iterrows():
        run = cubesim.render(point.input, "--preset", point.preset, "pipelines=2", *own)
        assert point.cycles == run.stats["cycles"]
        assert (Path("s", point.folder, "config.toml").read_text()
                == (run.folder / "config.toml").read_text())

    Path("study.toml").write_text("""vary.input = "builtin:phantom:8,a:1:2.raw"
                                     vary.preset = ["volumepro"]""")
    printed, _ = sweep(cubesim, "--file", "study.toml", "--", "render", "replaced.nrrd",
                       "--preset", "cube3-512", "pipelines=2", *own)
    assert "0 run, 2 kept" in printed


def test_the_timing_engine_needs_no_voxels(cubesim):
    Path("v.nhdr").write_text("NRRD0004\ntype: uchar\ndimension: 3\nsizes: 8 6 4\nencoding: raw\n"
                              "data file: v.raw\n")
    Path("v.raw").write_bytes(bytes(range(192)))
    words = ["--vary=engine=timing,systemc", "--", "render", "v.nhdr", "image.size=8"]
    _, both = sweep(cubesim, *words)
    Path("v.raw").write_bytes(bytes(reversed(range(192))))
    assert "1 run, 1 kept" in sweep(cubesim, *words)[0]
    _, bare = sweep(cubesim, "--vary=input=8x6x4,8", "--", "render", "--engine", "timing")
    assert both.cycles[0] == both.cycles[1] == bare.cycles[0] < bare.cycles[1]


def test_presets_that_are_overridden_get_a_warning(cubesim):
    printed, table = sweep(cubesim, "--vary=preset=cube3-256,cube3-512", *SMALL, "pipelines=2",
                           "clock.mhz=1", "bus.mhz=1")
    assert "preset=cube3-256 and preset=cube3-512 are the same run" in printed
    assert list(table.status) == ["done"] * 2


def test_a_lone_point_gets_the_spare_cores(cubesim):
    _, table = sweep(cubesim, "--vary=pipelines=1", *SMALL)
    assert list(table["host.threads"]) == [cubesim.render(*SMALL[2:]).stats["host"]["threads"]]
    _, table = sweep(cubesim, "--vary=pipelines=2", "--jobs", 1, *SMALL)
    assert list(table["host.threads"]) == [1]


@pytest.mark.parametrize("words, message", [
    (["--vary=pipelins=1,2"], "did you mean 'pipelines'"),
    (["--vary=pipelines=1,2,0"], "pipelines"),
    (["--vary=pipelines=1,1"], "twice"),
    (["--vary=preset=cube3-128,volumepr"], "did you mean 'volumepro'"),
    (["--vary=input=builtin:sphere:8,absent.nrrd"], "absent.nrrd"),
    (["--vary=pipelines=8:1:x2"], "never gets from 8 to 1"),
    (["--vary=view.azimuth=0:300", "--vary=view.roll=0:300"], "limit of 50000"),
    (["--vary=arch=cube3,cube4", "--vary=view.fov=0,30"], "at arch=cube4 view.fov=30"),
    (["--vary=time.step=0,1"], "at time.step=1"),
    (["--vary=pipelines=1,2", "--detach"], "need --executor slurm"),
    ([], "nothing to vary")])
def test_nothing_starts_unless_every_point_is_valid(cubesim, words, message):
    assert message in cubesim.refusal("sweep", "-o", "s", *words, *SMALL)
    assert not Path("s").exists()


@contextlib.contextmanager
def under_way(cubesim, words):
    with subprocess.Popen(cubesim.command("sweep", "-o", "s", *words), start_new_session=True,
                          stdout=subprocess.DEVNULL) as process:
        while len(finished()) < 3:
            assert process.poll() is None
            time.sleep(0.005)
        os.killpg(process.pid, signal.SIGSTOP)
        # A fork that is under way hands its child the stop, but not a SIGCONT that follows at once.
        os.waitid(os.P_PID, process.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        try:
            yield process
        finally:
            os.killpg(process.pid, signal.SIGCONT)


@pytest.mark.parametrize("send, stop", [
    (os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.killpg, signal.SIGHUP)])
def test_an_interrupted_sweep_gives_what_is_finished(cubesim, capfd, monkeypatch, send, stop):
    monkeypatch.delenv("PYTHONPATH")  # It must give the report too.
    # The last point would take hours, so it is never finished, and must not be waited for.
    words = ["--vary=series.frames=1,2,3,1000000", "--target-fps", 1, "--", "render",
             "builtin:phantom:32", "image.size=8", "pipelines=1"]
    with under_way(cubesim, words) as process:
        send(process.pid, stop)
    assert process.returncode == -stop
    assert "interrupted with 3 of 4 points finished" in capfd.readouterr().err
    table = pandas.read_csv("s/results.csv")
    assert list(table.status) == ["done"] * 3 + ["interrupted"]
    assert {str(path.relative_to("s")) for path in Path("s/points").iterdir()} == set(
        table.folder[:3])
    assert set(os.listdir("s")) == {".lock", "points", "results.csv", "sweep.json", "report.html"}
    assert "There is no verdict" in Path("s/report.html").read_text()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_sweep_carries_on(cubesim, stop):
    words = ["--vary=view.azimuth=0:99", *SMALL]
    with under_way(cubesim, words) as process:
        assert "another sweep is running" in cubesim.refusal("sweep", "-o", "s", *words)
        os.killpg(process.pid, stop)
    before = finished()
    printed, table = sweep(cubesim, *words)
    assert 3 <= len(before) < 100 and f"{len(before)} kept" in printed
    assert before.items() <= finished().items()
    assert list(table.status) == ["done"] * 100
    assert not [path for path in Path("s/points").rglob(".*")]


@pytest.mark.parametrize("changed, command", [
    ("v.hdr", ["render", "v.img"]), ("m.bin", ["voxelize", "m.gltf", "voxelizer.size=16"])])
def test_points_fail_once_a_partner_file_changes(cubesim, changed, command):
    write("v.hdr", nifti(sample(), magic=b"ni1"))
    write("v.img", sample().tobytes())
    model = json.loads(gltf())
    write("m.bin", base64.b64decode(model["buffers"][0]["uri"].split(",")[1]))
    model["buffers"][0]["uri"] = "m.bin"
    write("m.gltf", json.dumps(model))
    words = ["--vary=view.azimuth=0:99", "--", *command, "image.size=16"]
    with under_way(cubesim, words) as process:
        os.utime(changed, (0, 0))
    assert process.returncode == 1
    assert f"{changed} has changed" in pandas.read_csv("s/results.csv").failure.iloc[-1]


def test_a_point_that_cannot_write_fails_alone_and_is_tried_again(cubesim):
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (150000, 150000))

    words = ["--vary=image.size=16,2048,32", *SMALL[:3]]
    printed, table = sweep(cubesim, *words, status=1, preexec_fn=small_disk)
    assert list(table.status) == ["done", "failed", "done"]
    assert "image.size=2048 failed" in printed and "File too large" in table.failure[1]
    cubesim.run("sweep", "-o", "t", "--target-fps", 1, *words, status=1, preexec_fn=small_disk)
    assert "1 run, 2 kept" in sweep(cubesim, *words)[0]


def test_no_answer_is_stale(cubesim):
    def kept(*words, program=cubesim.program):
        line = cubesim.command("sweep", "-o", "s", "--vary=pipelines=2", "--", "render", "v.nhdr",
                               "--config", "c.toml", *words)
        return "1 kept" in subprocess.check_output([program, *line[1:]], text=True)

    Path("v.nhdr").write_text("NRRD0004\ntype: uchar\ndimension: 3\nsizes: 4 4 4\nencoding: raw\n"
                              "data file: v.raw\n")
    Path("v.raw").write_bytes(bytes(range(64)))
    Path("c.toml").write_text("image.size = 8")
    assert not kept() and kept()
    Path("v.raw").touch()
    assert kept("--threads", 2)

    stamp = Path("v.raw").stat()
    Path("v.raw").write_bytes(bytes(reversed(range(64))))
    os.utime("v.raw", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert not kept()
    Path("c.toml").write_text("image.size = 9")
    assert not kept()
    shutil.copy(cubesim.program, "rebuilt")
    with open("rebuilt", "ab") as program:
        program.write(b"\0")
    assert not kept(program="./rebuilt")


def test_a_damaged_point_is_done_again(cubesim):
    sweep(cubesim, "--vary=pipelines=1,2", *SMALL)
    path = next(iter(finished()))
    cycles = json.loads(path.read_text())["cycles"]
    path.write_text(path.read_text()[:100])
    assert "1 run, 1 kept" in sweep(cubesim, "--vary=pipelines=1,2", *SMALL)[0]
    assert json.loads(path.read_text())["cycles"] == cycles


def test_a_name_is_no_formula_in_a_spreadsheet(cubesim):
    name = '@SUM(1,2) "é"\n.raw'
    Path(name).write_bytes(bytes(range(8)))
    _, table = sweep(cubesim, "--vary=view.azimuth=-5,5", "--", "render", name, "raw.size=2,2,2")
    assert list(table.input) == ["'" + name] * 2
    assert list(table["view.azimuth"]) == [-5, 5]


def test_the_coefficients_are_part_of_a_point(cubesim):
    words = ["--vary=pipelines=2", *SMALL, "cost.coefficients=c.json"]
    Path("c.json").write_text("{}")
    assert "c.json" in cubesim.refusal("sweep", "-o", "s", *words) and not Path("s").exists()
    figures = json.loads((cubesim.root / "model/cost/coefficients.json").read_text())
    Path("c.json").write_text(json.dumps(figures))
    sweep(cubesim, *words)
    Path("c.json").write_text(json.dumps(figures | {"library": "another"}))
    printed, table = sweep(cubesim, *words)
    assert "1 run, 0 kept" in printed and table["cost.library"][0].startswith("another")
    assert "power.watts" not in sweep(cubesim, *words, "cost.coefficients=none")[1]
