"""What DRAM timing costs the simulator, and what the simulated Cube-4 gets from each memory."""
from measure import Runner, heading, row

TIMINGS = ["ideal", "pc100", "pc133", "ddr4-3200", "hbm2"]
RUNS = {
    "Cube-3, 256 pipelines, along z": "render builtin:phantom:256",
    "Cube-3, 256 pipelines, along x": "render builtin:phantom:256 --set view.azimuth=90",
    "Cube-3, 256 pipelines, 70°, 20°": "render builtin:phantom:256 --set view.azimuth=70 "
                                       "--set view.elevation=20",
    "Cube-3, 8 pipelines, along x": "render builtin:phantom:128 --set view.azimuth=90 "
                                    "--set pipelines=8",
    "Cube-4, 4 pipelines, along z": "render builtin:phantom:128 --arch cube4",
    "Cube-4, 64 pipelines, along x": "render builtin:phantom:256 --arch cube4 --set pipelines=64 "
                                     "--set view.azimuth=90",
    "voxelizer, 8 pipelines": "voxelize builtin:sphere-3 --set pipelines=8",
}
VOLUMEPRO = "render builtin:phantom:256 --preset volumepro --set image.size=8"


def run(runner: Runner) -> None:
    heading("run", "ideal, ns a cycle", *[f"{name} ÷ ideal (≤ 3)" for name in TIMINGS[1:]])
    for name, line in RUNS.items():
        runs = runner.best(*[f"{line} --threads 1 --set image.size=8 --set memory.timing={timing}"
                             for timing in TIMINGS])
        ideal, *others = [each["seconds"] / each["cycles"] for each in runs]
        row(name, f"{ideal * 1e9:.0f}", *[f"{other / ideal:.2f}" for other in others])


def scaling(runner: Runner) -> None:
    """Simulated, so one run of each is exact."""
    heading("pipelines", *TIMINGS)
    for pipelines in [1, 2, 4, 8, 16, 32, 64]:
        line = f"{VOLUMEPRO} --set pipelines={pipelines} --set memory.timing="
        rates = [[runner.cubesim(f"{line}{timing} --set view.azimuth={azimuth}")
                  ["frames_per_second"] for azimuth in [0, 90]] for timing in TIMINGS]
        row(str(pipelines), *[f"{along_z:.1f} / {along_x:.1f}" for along_z, along_x in rates])


def sharing(runner: Runner) -> None:
    """Simulated too."""
    heading("mesh", "memory", "shared", "separate", "gain", "renderer waits for the arbiter")
    for mesh, scale in [("sphere-3", 0.3), ("sphere-3", 1), ("sphere-6", 0.6)]:
        for timing in ["ideal", "pc133", "ddr4-3200"]:
            shared, separate = [runner.cubesim(
                f"{VOLUMEPRO} --mesh builtin:{mesh} --set voxelizer.placement=fit "
                f"--set mesh.scale={scale} --set motion.degrees=40 --set series.frames=6 "
                f"--set memory.timing={timing} --set voxelizer.pipelines={kind}")
                for kind in ["shared", "separate"]]
            rates = [each["frames"]["sustained_per_second"] for each in (shared, separate)]
            waits = separate["memory"]["ports"]["render"]["contention"] / separate["cycles"]
            row(f"{mesh} at {scale}", timing, *[f"{rate:.1f}" for rate in rates],
                f"{rates[1] / rates[0] - 1:.0%}", f"{waits:.0%}")
