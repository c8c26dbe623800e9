"""What DRAM timing costs the simulator, and what the simulated Cube-4 gets from each memory."""
import tempfile
from pathlib import Path
from random import Random

from measure import Runner, heading, row

TIMINGS = ["ideal", "pc100", "pc133", "ddr4-3200", "hbm2"]
RUNS = {
    "Cube-4, 4 pipelines, along z": "render builtin:phantom:128 --arch cube4",
    "Cube-4, 16 pipelines, along x": "render builtin:phantom:160 --arch cube4 --set pipelines=16 "
                                     "--set view.azimuth=90",
    "Cube-3, 8 pipelines, along x": "render builtin:phantom:128 --set view.azimuth=90 "
                                    "--set pipelines=8",
    "Cube-3, 16 pipelines, 70°, 20°": "render builtin:phantom:128 --set view.azimuth=70 "
                                      "--set view.elevation=20 --set pipelines=16",
    "voxelizer, 8 pipelines": "voxelize builtin:sphere-3 --set pipelines=8 "
                              "--set voxelizer.size=128",
    "Cube-3, 256 pipelines, along z": "render builtin:phantom:256",
    "Cube-3, 256 pipelines, 70°, 20°": "render builtin:phantom:256 --set view.azimuth=70 "
                                       "--set view.elevation=20",
}
POLICIES = {
    "in-order": ["", "--set dram.page_policy=closed", "--set memory.layout=mini-blocks"],
    "fr-fcfs": ["", "--set dram.page_policy=closed", "--set memory.layout=page-blocks",
                "--set dram.address_map=xor --set dram.write_batch=16"]}
VOLUMEPRO = "render builtin:phantom:256 --preset volumepro --set image.size=8"


def run(runner: Runner) -> None:
    """For each scheduler, the cheapest and the dearest of its policies on three parts."""
    heading("run", "ideal, ns a cycle", *[f"{name} ÷ ideal (≤ 3)" for name in POLICIES])
    for name, command in RUNS.items():
        line = f"{command} --threads 1 --set image.size=8"
        cells = []
        for scheduler, policies in POLICIES.items():
            ideal, *others = [each["seconds"] / each["cycles"] for each in runner.best(line, *[
                f"{line} --set memory.timing={part} --set dram.scheduler={scheduler} {policy}"
                for part in ["pc133", "ddr4-3200", "hbm2"] for policy in policies])]
            cells.append(f"{min(others) / ideal:.1f} to {max(others) / ideal:.1f}")
        row(name, f"{ideal * 1e9:.0f}", *cells)
    replay(runner)


def replay(runner: Runner) -> None:
    heading("scheduler", "a million requests", "time, 10 million ÷ 1 million", "memory, the same")
    random = Random(1)
    with tempfile.TemporaryDirectory() as folder:
        for name, millions in [("short", 1), ("long", 10)]:
            with open(Path(folder, name), "w") as trace:
                trace.writelines(f"0x{random.getrandbits(20) * 64:X} "
                                 f"{'WRITE' if random.random() < 0.3 else 'READ'} 0\n"
                                 for _ in range(millions * 10 ** 6))
        for scheduler in POLICIES:
            short, long = runner.best(*[
                f"replay {folder}/{name} --set memory.timing=ddr4-3200 "
                f"--set dram.scheduler={scheduler}" for name in ["short", "long"]])
            row(scheduler, f"{short['seconds']:.2f} s", f"{long['seconds'] / short['seconds']:.1f}",
                f"{long['megabytes'] / short['megabytes']:.2f}")


def scaling(runner: Runner) -> None:
    """Simulated, so one run of each is exact."""
    heading("pipelines", *TIMINGS)
    for pipelines in [1, 2, 4, 8, 16, 32, 64]:
        line = (f"render 256 --engine timing --preset volumepro --set pipelines={pipelines} "
                "--set memory.timing=")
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
