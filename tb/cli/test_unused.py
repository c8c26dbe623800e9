"""A parameter that has no effect gets a warning, and one that gets a warning has no effect."""
import re

import pytest

VALUES = {
    "pipelines": 3, "clock.mhz": 50, "channel.depth": 1, "stall.seed": 7, "trace.lanes": 2,
    "memory.mapping": "linear", "memory.block": 2, "memory.queue_depth": 1, "memory.turn": 1,
    "dram.cl": 9, "address_trace.module": 1, "acquisition.buffering": "single",
    "acquisition.cycles_per_beam": 3, "bus.mhz": 20, "bus.cycles_per_beam": 3, "buffers.count": 2,
    "buffers.mapping": "linear", "render.gradient": 6, "render.offset": 0, "voxelizer.width": 2,
    "voxelizer.queue_depth": 1, "voxelizer.setup_cycles": 900, "voxelizer.pipelines": "separate",
    "motion.axis": "1,0,0", "motion.steps": 2, "view.roll": 20, "view.zoom": 2, "xray.white": 3,
    "transfer.function": "grey", "slice.position": 0.2, "cut.width": 1, "light.ambient": 0.6,
    "mesh.colour": "1,0,0", "mesh.cut": "true", "gl.sampling_rate": 2, "gl.proxy": "rectangles",
    "sweep_planes.normals": "buffer", "sweep_planes.iso_opacity": 0.9, "clip.keep": "outside",
    "clip.size": "0.3,0.3,0.3", "device.fragments_per_second": 1e3, "raycast.step": 2,
    "raw.spacing": "1,1,2", "latency.trilin": 9, "latency.shader": 9, "latency.region": 9,
    "latency.cut_distance": 90, "channel.trilin.depth": 1, "channel.scanner.depth": 1,
    "chip.side": 64, "chip.gradient_levels": 1, "cost.activity": 0.1, "cost.visible": 0.9,
}
RENDER = "render builtin:phantom:12 image.size=24 view.azimuth=70 view.elevation=20 "
RUNS = [RENDER, RENDER + "--engine functional", RENDER + "--engine timing",
        RENDER + "--arch cube4 memory.timing=pc133", RENDER + "--arch raycast",
        RENDER + "--arch slices-2d", RENDER + "--arch slices-3d", RENDER + "--arch marching-cubes",
        RENDER + "render.projection=max",
        "voxelize builtin:sphere-1 voxelizer.size=16 image.size=24"]


def outcome(run):
    files = {path.name: path.read_bytes() for path in run.folder.iterdir()
             if path.suffix in (".png", ".nrrd")}
    return {**run.stats, "host": 0}, files


def warned_of(run):
    return {key for keys in re.findall(r"warning: (.*): th\w+ ha\w+ no effect", run.stderr)
            for key in keys.replace("dram.*", "dram.cl").split(", ")}


@pytest.mark.parametrize("command", RUNS)
def test_just_the_parameters_without_effect_are_warned_of(cubesim, command):
    def run(keys):
        return cubesim.results(*command.split(), *(f"{key}={VALUES[key]}" for key in keys))

    plain, warned = run([]), warned_of(run(VALUES))
    assert plain.stderr == "" or warned_of(plain) == {"image.size"}
    warned &= VALUES.keys()
    assert outcome(run(warned)) == outcome(plain)
    assert [key for key in VALUES.keys() - warned if outcome(run([key])) == outcome(plain)] == []


def test_a_comparison_warns_only_of_what_no_architecture_uses(cubesim):
    run = cubesim.results("compare", "builtin:sphere:8", "--arch", "cube3,slices-3d",
                          "image.size=8", "bus.mhz=5", "gl.sampling_rate=2", "mesh.scale=2")
    assert warned_of(run) == {"mesh.scale"}
