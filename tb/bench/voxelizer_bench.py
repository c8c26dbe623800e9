"""The voxelizer against a bare SystemC clock, and the paper's models on it."""
import os

from measure import Runner, heading, row


def paper_models() -> list[tuple[str, str, int, float]]:
    """Name, mesh, size and the paper's software seconds. The triceratops needs CUBESIM_DATA."""
    models = [("sphere-3", "builtin:sphere-3", 256, 1.8),
              ("sphere-7", "builtin:sphere-7", 256, 16.7)]
    if "CUBESIM_DATA" in os.environ:
        models.append(("triceratops", os.environ["CUBESIM_DATA"] + "/meshes/triceratops.obj",
                       512, 5.8))
    return models


def run(runner: Runner) -> None:
    _, mesh, size, _ = paper_models()[-1]
    line = f"voxelize {mesh} --set voxelizer.size={size}"
    heading("pipelines", "`systemc`, million cycles/s (≥ 2)", "÷ a bare `sc_clock` (≥ 0.2)",
            "peak MB")
    for pipelines in ["4", "8"]:
        timed = f"{line} --set pipelines={pipelines}"
        ours, clock = runner.best(timed, runner.peer("bare_clock"))
        rate = ours["cycles"] / ours["seconds"]
        row(pipelines, f"{rate / 1e6:.1f}", f"{rate * clock['seconds'] / clock['count']:.2f}",
            f"{ours['megabytes']:.0f}")


def hardware_times(runner: Runner) -> None:
    """Simulated, so one run of each is exact."""
    counts = [1, 2, 4, 8]
    heading("model", "size", "million voxels scanned", *[f"p = {count}, ms" for count in counts],
            "the paper's software, s")
    for name, mesh, size, software in paper_models():
        runs = [runner.cubesim(f"voxelize {mesh} --set voxelizer.size={size} --set clock.mhz=125 "
                               f"--set pipelines={count}") for count in counts]
        row(name, str(size), f"{runs[0]['voxels']['scanned'] / 1e6:.1f}",
            *[f"{run['cycles'] / 125e3:.1f}" for run in runs], str(software))
