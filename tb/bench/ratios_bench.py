"""The simulator's speed targets, each as a ratio of runs made in turn."""
import math
import os
import tempfile
from functools import partial
from pathlib import Path

from measure import Run, Runner, heading, row

OBLIQUE = ["view.azimuth=30", "view.elevation=20"]
VOLUMES = ["marschner-lobb", "phantom"]


def render(volume: str, *assignments: str, threads: int = 1) -> str:
    return " --set ".join([f"render builtin:{volume} --threads {threads}", *assignments])


def a_sample(run: Run) -> float:
    return float(run["seconds"] / run["samples"])


def at_least(name: str, target: float, ratio: float) -> None:
    row(name, f"≥ {target:g}", f"{ratio:.2f}", "" if ratio >= target else "missed")


def at_most(name: str, target: float, ratio: float) -> None:
    row(name, f"≤ {target:g}", f"{ratio:.2f}", "" if ratio <= target else "missed")


def against_peers(runner: Runner, name: str) -> None:
    volume = f"{name}:512"
    # A pixel for each voxel of the diagonal, and a slice for each voxel: as many samples.
    slices = [*OBLIQUE, "image.size=887", "device.texture_megabytes=1000"]
    drawn = runner.cubesim(render(volume, "arch=slices-3d", *slices, threads=2))
    timed, peer, one, two = runner.best(
        render(volume, *OBLIQUE), runner.llvmpipe(1, f"builtin:{volume}", "plain", *slices),
        *[render(volume, *OBLIQUE, "engine=functional", threads=count) for count in [1, 2]])
    peer["samples"] = drawn["gl"]["texel_fetches"] / 8
    row(f"{name}: `systemc`, seconds", "", f"{timed['seconds']:.2f}", "")
    at_least(f"{name}: llvmpipe ÷ `systemc`, a sample", 4, a_sample(peer) / a_sample(timed))
    at_least(f"{name}: `functional`, one thread ÷ two", 1.8, one["seconds"] / two["seconds"])


def views_and_sizes(runner: Runner, name: str) -> None:
    along_z, along_x, perspective = runner.best(*[
        render(f"{name}:512", view) for view in ["view.fov=0", "view.azimuth=90", "view.fov=30"]])
    for view, each in [("along x", along_x), ("perspective", perspective)]:
        at_most(f"{name}: {view} ÷ along z, a sample", 1.5, a_sample(each) / a_sample(along_z))
    small, large = runner.best(*[render(f"{name}:{side}", *OBLIQUE) for side in [256, 1024]])
    at_most(f"{name}: 1024³ ÷ 256³, a sample", 1.3, a_sample(large) / a_sample(small))
    # Against a volume of bytes this would be twice as much; the machine's voxels have 16 bits.
    at_most(f"{name}: 1024³, memory ÷ (twice the volume + 100 MB)", 1,
            large["megabytes"] / (4 * 1024**3 / 1e6 + 100))


def against_verilog(runner: Runner) -> None:
    for name, target, line in [
            ("Cube-3, 32 pipelines", 10, render("phantom:96", *OBLIQUE, "pipelines=32")),
            ("voxelizer, 8 pipelines", 10, "voxelize builtin:sphere-3 --set pipelines=8")]:
        model, verilog = runner.best(
            line, partial(runner.cubesim, line + " --engine rtl", "rtl_peer"))
        if model["cycles"] != verilog["cycles"]:
            raise SystemExit(f"the Verilog took other cycles than the model: {line}")
        at_least(f"{name}: `rtl` ÷ `systemc`", target, verilog["seconds"] / model["seconds"])


def behind_pins(runner: Runner) -> None:
    for machine in ["cube3", "cube4", "voxelizer"]:
        fast, pins = runner.best(*[runner.peer("pins_peer", machine, way)
                                   for way in ["fast", "pins"]])
        at_most(f"{machine}, 8 pipelines: behind pins ÷ the fast path", 3,
                pins["seconds"] / fast["seconds"])


def against_openvdb(runner: Runner) -> None:
    data = os.environ.get("CUBESIM_DATA")
    if not data:
        row("against OpenVDB", "", "", "left out: CUBESIM_DATA is not set")
        return
    for name, size in [("triceratops", 512), ("stanford-bunny", 256)]:
        mesh = f"{data}/meshes/{name}.obj"
        line = f"voxelize {mesh} --set voxelizer.size={size} --engine functional --threads "
        one, two, *peers = runner.best(line + "1", line + "2", *[
            runner.peer("openvdb_peer", mesh, str(size), threads) for threads in "12"])
        for threads, ours, peer in zip(["one thread", "two threads"], [one, two], peers):
            at_least(f"{name} at {size}, {threads}: OpenVDB ÷ `functional`", 10,
                     peer["seconds"] / ours["seconds"])
        at_least(f"{name} at {size}: `functional`, one thread ÷ two", 1.8,
                 one["seconds"] / two["seconds"])


def write_torus(folder: str, across: int) -> Path:
    """Tilted, and of 4 × across² triangles."""
    around = 2 * across
    lines = []
    for i in range(around):
        for j in range(across):
            turn, roll = math.tau * i / around, math.tau * j / across
            radius = 2 + math.cos(roll)
            y, z = radius * math.sin(turn), math.sin(roll)
            lines.append(f"v {radius * math.cos(turn)} {0.8 * y - 0.6 * z} {0.6 * y + 0.8 * z}")
    for i in range(around):
        for j in range(across):
            corners = [(i + a) % around * across + (j + b) % across + 1
                       for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]]
            lines.append("f " + " ".join(map(str, corners)))
    path = Path(folder, f"torus-{across}.obj")
    path.write_text("\n".join(lines) + "\n")
    return path


def more_triangles(runner: Runner) -> None:
    with tempfile.TemporaryDirectory() as folder:
        meshes = [write_torus(folder, across) for across in [16, 51, 161]]
        for engine in ["systemc", "functional"]:
            runs = runner.best(*[f"voxelize {mesh} --engine {engine} --threads 1 --set pipelines=8"
                                 for mesh in meshes])
            for few, many in zip(runs, runs[1:]):
                cost = [each["seconds"] / each["voxels"]["scanned"] for each in (few, many)]
                at_most(f"`{engine}`: {many['triangles']} triangles ÷ {few['triangles']}, "
                        "a scanned voxel", 1.3, cost[1] / cost[0])


def run(runner: Runner) -> None:
    heading("time", "target", "measured", "")
    for name in VOLUMES:
        against_peers(runner, name)
        views_and_sizes(runner, name)
    against_verilog(runner)
    behind_pins(runner)
    against_openvdb(runner)
    more_triangles(runner)
