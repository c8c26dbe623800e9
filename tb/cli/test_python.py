"""The Python package, against the command line and against geometry."""
import contextlib
import io
import json
import os
import pickle
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from conftest import PROGRAM, ROOT
from test_busy_slurm import cluster  # noqa: F401  A fixture.

SOURCE = ROOT / "scripts/python"
sys.path.insert(0, str(SOURCE))
import cubesim as api  # noqa: E402  The name cubesim is the command line's fixture.

pytestmark = pytest.mark.filterwarnings("error::cubesim.CubesimWarning")

SMALL = {"volume.spacing": (1, 1, 1), "image.size": 32}
FLAT = {**SMALL, "render.projection": "max"}
NOISE = np.random.default_rng(1).integers(0, 100, (6, 8, 10), dtype=np.uint8)
BOX = (np.array([[x, y, z] for z in (5, 6) for y in (0, 2) for x in (-4, 0)]),
       np.array([[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2],
                 [1, 3, 7, 5]]))
SOLID = {"voxelizer.pitch": 0.25, "voxelizer.fill": True, "image.size": 16}


@pytest.fixture(autouse=True)
def temporary(cubesim, tmp_path, monkeypatch):
    """No test may leave anything in the temporary folder."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setenv("CUBESIM", PROGRAM)
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield folder
    assert list(folder.iterdir()) == []


def without_host(stats):
    return {name: value for name, value in stats.items() if name not in ("host", "input")}


def test_a_run_is_the_command_lines(cubesim, temporary):
    NOISE.tofile("v_10x8x6_uint8.raw")
    theirs = cubesim.render("v_10x8x6_uint8.raw", "--preset", "volumepro", "pipelines=2",
                            "volume.spacing=1,2,3", "view.azimuth=30")
    run = api.render(NOISE, {"pipelines": 2, "volume.spacing": (1, 2, 3), "view": {"azimuth": 30}},
                     preset="volumepro")
    assert without_host(run.stats) == without_host(theirs.stats) and run.stats["arch"] == "cube4"
    assert run.image.dtype == np.uint8 and run.image.any() and (run.image == theirs.image).all()
    assert run.folder is run.frames is run.views is None
    assert "volume.npy, 10 x 8 x 6" in repr(run) and "stats.json" not in repr(run)
    assert str(temporary) not in repr(run) + json.dumps(run.stats)
    again = pickle.loads(pickle.dumps(api.render(NOISE, run.params)))
    assert without_host(again.stats) == without_host(run.stats) and again.pngs == run.pngs


def test_an_array_is_z_y_x_and_its_spacing_x_y_z():
    """A bright voxel lands where the manual's camera puts it."""
    volume = np.zeros((9, 13, 17))
    volume[2, 9, 3] = 1
    spacing = np.array([1, 1.5, 2])
    size = np.array([17, 13, 9])
    x, y, z = (np.array([3, 9, 2]) - (size - 1) / 2) * spacing / np.linalg.norm(size * spacing)
    for azimuth, right in [(0, x), (90, -z)]:
        image = api.render(volume, {**FLAT, "image.size": 64, "volume.spacing": spacing,
                                    "view.azimuth": azimuth}).image[..., 0]
        middle = [np.average(index, weights=image) for index in np.indices(image.shape)]
        assert middle == pytest.approx([31.5 + 64 * y, 31.5 + 64 * right], abs=1.5)


def test_every_dtype_and_memory_order_draws_the_same():
    def drawn(volume, **more):
        return api.render(volume, {**FLAT, **more}, engine="functional").pngs

    wide = np.zeros((12, 8, 30))
    wide[::2, ::-1, ::3] = NOISE
    np.save("mapped.npy", NOISE)
    expected = drawn(NOISE)
    for volume in [*map(NOISE.astype, "i1 i2 u2 i4 u4 i8 u8 f2 f4 f8 >i2 >f8".split()),
                   np.asfortranarray(NOISE), wide[::2, ::-1, ::3], NOISE.tolist(), list(NOISE),
                   NOISE.transpose(1, 2, 0).copy().transpose(2, 0, 1), np.ma.array(NOISE),
                   np.load("mapped.npy", mmap_mode="r")]:
        assert drawn(volume) == expected
    assert drawn(NOISE * 1j, **{"volume.component": 1}) == expected
    assert drawn(NOISE > 90) == drawn((NOISE > 90).astype("u1")) != expected
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*(finite|NaN)")
        assert (drawn(np.ma.masked_greater(NOISE, 50)) == drawn(np.where(NOISE > 50, np.nan, NOISE))
                != expected)


def test_a_series_gives_its_frames_in_order():
    steps = np.stack([NOISE, NOISE[:, ::-1], NOISE[:, :, ::-1]])
    run = api.render(steps, FLAT)
    assert list(run.frames.step) == [0, 1, 2] and run.images.shape == (3, 32, 32, 3)
    assert (run.image == run.images[0]).all() and len(set(run.pngs)) == 3
    for index, step in enumerate(steps):
        assert (run.images[index] == api.render(step, FLAT).image).all()
        np.save(f"step{index}.npy", step)
    assert api.render(sorted(Path().glob("step*")), FLAT).pngs == run.pngs
    assert api.render(list(steps), FLAT).pngs == run.pngs


def test_values_of_every_kind_arrive():
    given = {"pipelines": np.uint8(2), "view.azimuth": np.float32(0.1), "view.roll": Fraction(1, 3),
             "view.elevation": np.array(-1e-7), "view.zoom": 0.1 + 0.2, "arch": np.str_("cube3"),
             "volume.spacing": np.array([1, 2, 3], np.float16), "section.max": [1, 1, np.int8(1)],
             "transfer.function": np.array([[0, 0, 0, 0, 0], [99, 1, 1, 1, 0.5]]),
             "bus.mhz": None, "image.size": "16", "voxelizer.fill": np.False_,
             "section.min": "0, 0,0.5", "transfer.gradient": "[[0, 0.5], [9, 1]]"}
    held = api.render(NOISE, given, preset="cube3-128").params
    assert {key: held[key] for key in given} == {
        "pipelines": 2, "view.azimuth": 0.1, "view.roll": 1 / 3, "view.elevation": -1e-7,
        "view.zoom": 0.1 + 0.2, "arch": "cube3", "volume.spacing": [1, 2, 3],
        "section.max": [1, 1, 1], "transfer.function": [[0, 0, 0, 0, 0], [99, 1, 1, 1, 0.5]],
        "bus.mhz": 8, "image.size": 16, "voxelizer.fill": False, "section.min": [0, 0, 0.5],
        "transfer.gradient": [[0, 0.5], [9, 1]]}
    with pytest.raises(TypeError, match="view.zoom: .* not object"):
        api.render(NOISE, {"view.zoom": object()})
    with pytest.raises(TypeError, match="must be a dict"):
        api.render(NOISE, "pipelines=2")


def test_awkward_names_arrive(monkeypatch):
    name = """-a, "b" [c]: 'd'=\\é #\t"""
    np.save(name + ".npy", NOISE)
    shutil.copy(ROOT / "model/cost/coefficients.json", name)
    run = api.render(Path(name + ".npy"), {**SMALL, "cost.coefficients": name}, output=name + "out")
    assert run.params["cost.coefficients"] == name and (run.folder / "image.png").exists()
    table = api.sweep(None, SMALL, vary={"input": [name + ".npy", NOISE],
                                         "cost.coefficients": [Path(name), "none"]})
    assert list(table.input) == [f"./{name}.npy"] * 2 + ["input1.npy"] * 2
    assert list(table["area.total_mm2"].notna()) == [True, False] * 2
    monkeypatch.setenv("HOME", os.getcwd())
    assert api.render(f"~/{name}.npy", SMALL).pngs == run.pngs


def test_engines_options_and_a_folder_that_is_used_again():
    series = api.render(NOISE, {**SMALL, "series.frames": 2, "turntable.degrees": 90}, output="o")
    run = api.render(NOISE, SMALL, output=Path("o"), threads=np.int64(1), check=False,
                     trace=Path("wave.vcd"))
    assert len(series.pngs) == 2 and len(run.pngs) == 1 and run.frames is None
    assert Path("o/image.png").read_bytes() == run.pngs[0] and Path("wave.vcd").exists()
    assert run.folder == Path("o").absolute() and "stats.json" in run.summary
    timed = api.render("10x8x6", engine="timing", output="o")
    assert timed.image is None and len(timed.images) == 0 and "<img" not in timed._repr_html_()
    assert timed.stats["cycles"] == run.stats["cycles"]
    worst = api.render("8", engine="timing", arch="cube4", worst_view=True)
    assert len(worst.views) == worst.stats["views"]["count"]


def test_a_mesh_fills_the_voxels_that_lie_in_it():
    solid = api.voxelize(BOX, {**SOLID, "voxelizer.levels": 2})
    grid, coarse = solid.levels
    assert list(grid.spacing) == [0.25] * 3 and list(coarse.spacing) == [0.5] * 3
    centres = grid.origin + np.argwhere(solid.volume >= 128)[:, ::-1] @ grid.axes
    assert centres.min(0) == pytest.approx([-4, 0, 5], abs=0.26)
    assert centres.max(0) == pytest.approx([0, 2, 6], abs=0.26)
    assert solid.image.shape == (16, 16, 3) and solid.stats["triangles"] == 12

    vertices, quads = BOX
    ragged = [[0, 2, 3], [0, 3, 1], *quads[1:].tolist()]
    for mesh in [(vertices.astype("f4"), np.asfortranarray(quads, "u1")),
                 [vertices.tolist(), ragged], SimpleNamespace(vertices=vertices, faces=quads)]:
        assert (api.voxelize(mesh, SOLID).volume == solid.volume).all()


def test_a_voxelization_goes_on_with_its_position(cubesim):
    solid = api.voxelize(BOX, SOLID, output="o")
    theirs = cubesim.render("o/volume.nrrd", "image.size=32")
    assert (api.render(solid, {"image.size": 32}).image == theirs.image).all()
    merged = api.voxelize(BOX, {"image.size": 16}, into=solid.levels[0])
    assert (merged.levels[0].origin == solid.levels[0].origin).all()
    assert (merged.volume >= solid.volume).all() and (merged.volume > solid.volume).any()
    mixed = api.render(solid, {"image.size": 32}, arch="cube4", mesh=BOX)
    assert mixed.stats["triangles"] == 12


@pytest.mark.parametrize("call, message", [
    (lambda: api.render(NOISE, {"pipeline": 2}), "^unknown parameter 'pipeline'; did you mean"),
    (lambda: api.render(NOISE, {"pipelines": True}), "expected a number and found true"),
    (lambda: api.render(NOISE, {"view.zoom": np.nan}), "not a finite number"),
    (lambda: api.render(NOISE, {"view.zoom": None}), 'found "auto"'),
    (lambda: api.render(NOISE, {"arch": 'a,"b'}), "'a,\"b' is not one of"),
    (lambda: api.render(NOISE, preset=""), "unknown preset ''"),
    (lambda: api.render(NOISE, colour="red"), "--colour"),
    (lambda: api.render("absent.nrrd"), "^absent.nrrd: "),
    (lambda: api.render(np.zeros(5)), "^volume.npy: its array has 1 dimensions"),
    (lambda: api.render(np.zeros((0, 4, 4))), "^volume.npy: "),
    (lambda: api.render(NOISE.astype(str)), "its dtype is"),
    (lambda: api.render(None), "found NoneType"),
    (lambda: api.render([NOISE, NOISE[1:]]), "^volume.npy: "),
    (lambda: api.render(BOX), "^mesh.ply: "),
    (lambda: api.voxelize((BOX[0], BOX[1] + 2**32)), "index 4294967296 is out of range"),
    (lambda: api.voxelize((BOX[0], BOX[1] + 0.5)), "not whole"),
    (lambda: api.voxelize((BOX[0].T, BOX[1])), r"shape \(3, 8\)"),
    (lambda: api.voxelize((BOX[0], [0, 1, 2])), "not a row of indices"),
    (lambda: api.voxelize(NOISE), r"\(vertices, faces\)"),
    (lambda: api.sweep("builtin:sphere:8", vary={"pipelines": []}), "^vary: pipelines: .* empty"),
    (lambda: api.sweep("builtin:sphere:8", vary={"pipelines": [2, 0]}), "0 is out of range"),
    (lambda: api.sweep("builtin:sphere:8", vary={"pipelines": [2]}, slurm={}), "needs output"),
    (lambda: api.explore(NOISE.shape, target_fps=1), "give a size as a string, with x first"),
    (lambda: api.explore("8"), "needs a target"),
    (lambda: api.params("veiw"), "no parameter starts with")])
def test_bad_input_raises_with_the_cause(call, message):
    with pytest.raises(api.InputError, match=message):
        call()


def test_warnings_point_at_the_callers_line():
    with pytest.warns(api.CubesimWarning) as caught:
        api.render(NOISE, {"voxelizer.fill": True}, engine="timing")
    assert [str(each.message).split(":")[0] for each in caught] == ["volume.npy", "voxelizer.fill"]
    assert {each.filename for each in caught} == {__file__}


def test_a_crash_is_a_run_error_and_leaves_nothing(monkeypatch):
    Path("crash").write_text("#!/bin/sh\nmktemp\nkill -KILL $$\n")
    Path("crash").chmod(0o755)
    monkeypatch.setenv("CUBESIM", "./crash")
    with pytest.raises(api.RunError, match="signal 9"):
        api.render(NOISE)
    monkeypatch.setenv("CUBESIM", "./absent")
    with pytest.raises(api.ProgramNotFoundError, match="CUBESIM is './absent'"):
        api.params()


def test_a_sweeps_rows_are_single_runs():
    table = api.sweep(NOISE, {"image.size": 8}, vary={
        "pipelines": np.array([2, 4]), "volume.spacing": [(1, 1, 1), (1, 2, 3.5)],
        "bus.mhz": [None, 50]})
    assert len(table) == 8 and set(table.status) == {"done"} and set(table.failure) == {""}
    assert "folder" not in table and "8 run" in table.attrs["summary"]
    keys = ["pipelines", "volume.spacing", "bus.mhz"]
    assert list(table[keys].iloc[-2]) == [4, (1, 2, 3.5), "auto"]
    for _, row in table.iloc[[0, -1]].iterrows():
        stats = api.render(NOISE, row[keys]).stats
        assert (row.cycles, row.frames_per_second, row.base_plane_axes, row["area.total_mm2"]) == (
            stats["cycles"], stats["frames_per_second"], "+z", stats["area"]["total_mm2"])
    meshes = api.sweep(BOX, {"image.size": 8, "voxelizer.size": 16},
                       vary={"pipelines": "1:4:x4", "voxelizer": {"fill": (True, False)}})
    assert list(zip(meshes.pipelines, meshes["voxelizer.fill"])) == [
        (1, True), (1, False), (4, True), (4, False)]


def test_a_target_gives_a_verdict():
    table = api.sweep(NOISE, SMALL, vary={"pipelines": [2]}, target_fps=1)
    assert "reach" in table.attrs["summary"] and "report.html" not in table.attrs["summary"]


def test_a_kept_sweep_carries_on_only_with_the_same_array(no_plots):
    def sweep(volume):
        with pytest.warns(api.CubesimWarning, match="no report.html"):
            return api.sweep(volume, SMALL, vary={"pipelines": range(2, 4)}, output="s")

    assert Path("s", sweep(NOISE).folder[0], "image.png").exists()
    assert "0 run, 2 kept" in sweep(NOISE.copy()).attrs["summary"]
    assert "2 run, 0 kept" in sweep(NOISE[::-1]).attrs["summary"]


def test_slurms_nodes_find_an_array_after_the_call_has_returned(cluster):  # noqa: F811
    def sweep(**slurm):
        return api.sweep(NOISE, SMALL, vary={"pipelines": [2]}, output="s",
                         slurm={"partition": "short", "retry_time": 6, **slurm})

    assert list(sweep(detach=True).status) == ["queued"]
    assert list(sweep().status) == ["done"]
    assert [job["partition"] for job in cluster["submitted"]] == ["short"]


def test_no_report(cubesim):
    cubesim.run("sweep", "--no-report", "--vary=pipelines=2", "--", "render", "builtin:sphere:8")
    assert Path("out/results.csv").exists() and not Path("out/report.html").exists()
    assert "excludes" in cubesim.refusal("sweep", "--no-report", "--target-fps", 1)


def test_failed_points_are_rows_and_a_warning():
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (150000, before[1]))
    try:
        with pytest.warns(api.CubesimWarning, match="image.size=2048 failed"):
            table = api.sweep("builtin:phantom:16", vary={"image.size": [16, 2048]})
        with pytest.raises(api.RunError, match="File too large"):
            api.sweep("builtin:phantom:16", vary={"image.size": 2048})
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert list(table.status) == ["done", "failed"] and "File too large" in table.failure[1]
    assert list(table.cycles.isna()) == [False, True]


def test_explore_with_and_without_an_answer():
    held = {"arch": "cube4", "volume.spacing": (1, 1, 1)}
    vary = {"pipelines": [1, 2, 4]}
    rates = api.sweep(NOISE, held, vary=vary, engine="timing", worst_view=True).frames_per_second
    found = api.explore(NOISE, held, target_fps=rates[:2].mean(), vary=vary)
    assert (found.outcome, found.best.params["pipelines"], found.nearest) == ("found", 2, None)
    assert list(found.table.status) == ["misses", "passes", "passes"]
    assert "winner" in found._repr_html_()
    missed = api.explore(NOISE, held, target_fps=2 * rates[2], vary=vary)
    assert (missed.outcome, missed.best, missed.nearest.params["pipelines"]) == ("none", None, 4)
    assert "No machine reaches" in repr(missed)
    mesh = api.explore(BOX, {"voxelizer.size": 16, "image.size": 8}, target_seconds=0.001,
                       minimize="power", vary={"pipelines": [1], "clock.mhz": None})
    assert mesh.best.stats["seconds"] <= 0.001 and mesh.best.params["clock.mhz"] < 100


def test_params_agree_with_the_plain_listing(cubesim):
    listed = api.params(preset="vg500")
    preset = api.presets()["vg500"]
    assert list(listed) == re.findall(r"^\| `(.*?)`", cubesim.run("params", "--markdown").stdout,
                                      re.M)
    plain = tomllib.loads(re.sub(r"  \(.*\n.*", "", cubesim.run("params").stdout.split("\n\n")[0]))
    for key, each in listed.items():
        default = plain
        for word in key.split("."):
            default = default[word]
        assert each["default"] == default
        assert each["value"] == preset.get(key, default)
    assert listed["clock.mhz"]["value"] == 125 and listed["clock.mhz"]["unit"] == "MHz"
    assert "<td" in listed._repr_html_() and set(api.params("clock")) == {"clock.mhz"}


def test_threads_do_not_mix_their_runs():
    def picture(azimuth):
        return api.render(NOISE, {**SMALL, "view.azimuth": azimuth}, threads=1).pngs[0]

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(picture, range(0, 80, 20)))
    assert together == [picture(azimuth) for azimuth in range(0, 80, 20)]
    assert len(set(together)) == 4


def processes_in(session):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            state, _, _, own_session = stat.read_text().rpartition(")")[2].split()[:4]
            found += [stat.parent.name] if int(own_session) == session and state != "Z" else []
    return found


SLOW = "np.eye(64)[None].repeat(64, 0), {'series.frames': 10**5, 'turntable.degrees': 360}"
SWEEP = f"cubesim.sweep({SLOW}, vary={{'pipelines': [2, 4]}}, jobs=2)"


@pytest.mark.parametrize("call, processes, send", [
    (f"cubesim.render({SLOW})", 2, os.kill), (SWEEP, 4, os.kill),
    (f"with ThreadPoolExecutor() as pool: pool.submit(lambda: {SWEEP}).result()", 4, os.killpg)],
    ids=["render", "sweep", "a terminal's, with a thread"])
def test_ctrl_c_leaves_no_process_and_no_file(temporary, call, processes, send):
    script = ("import cubesim, signal, numpy as np\n"
              "from concurrent.futures import ThreadPoolExecutor\n"
              "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
              f"try:\n  {call}\nexcept KeyboardInterrupt:\n  print('stopped', flush=True); input()")
    with subprocess.Popen([sys.executable, "-Bc", script], start_new_session=True, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          env={**os.environ, "PYTHONPATH": str(SOURCE)}) as python:
        try:
            while len(processes_in(python.pid)) < processes or not any(temporary.rglob("*png*")):
                assert python.poll() is None
                time.sleep(0.05)
            send(python.pid, signal.SIGINT)
            assert python.stdout.readline() == "stopped\n"
            assert processes_in(python.pid) == [str(python.pid)] and not any(temporary.iterdir())
        finally:
            os.killpg(python.pid, signal.SIGKILL)


def test_the_guide_prints_what_it_shows():
    page = (ROOT / "docs/guides/python.md").read_text()
    examples = re.findall(r"```python\n([^`]*)```\n\n```\n([^`]*)```", page)
    assert len(examples) == page.count("```python") > 0
    names = {}
    for code, shown in examples:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        assert printed.getvalue() == shown


def test_the_notebook_shows_a_run_a_table_and_a_plot(tmp_path, monkeypatch):
    import nbclient
    import nbformat
    from ipykernel.kernelspec import write_kernel_spec
    write_kernel_spec(tmp_path / "kernels/python3")  # This Python, whatever the user's own is.
    for name in ["JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]:
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(SOURCE))
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    notebook = nbformat.read(SOURCE / "pareto.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("0 < len(front) < len(table)"))
    nbclient.execute(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert "Warning" not in "".join(output.get("text", "") for output in outputs)
    run, table, plot, has_front = (output.data for output in outputs if "data" in output)
    assert "data:image/png;base64,iVBOR" in run["text/html"] and "frame rate" in run["text/html"]
    assert "<table" in table["text/html"] and "image/png" in plot
    assert has_front["text/plain"] == "True"
