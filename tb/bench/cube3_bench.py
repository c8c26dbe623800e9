"""Cube-3 at 512^3 with 512 pipelines, on one thread, from views that ratios_bench leaves out."""
from measure import Runner, heading, row

VOLUME_MEGABYTES = 2 * 512 ** 3 / 1e6
VIEWS = {
    "along z": "",
    "44°, 35°": "--set view.azimuth=44 --set view.elevation=35",
    "70°, 20°": "--set view.azimuth=70 --set view.elevation=20",
    "20°, perspective": "--set view.azimuth=20 --set view.fov=30",
}


def run(runner: Runner) -> None:
    heading("volume", "view", "`systemc`, s", "million samples/s", "scalar ÷ vector (≥ 3)",
            f"peak MB (≤ {2 * VOLUME_MEGABYTES + 100:.0f})")
    for volume in ["marschner-lobb", "phantom"]:
        for name, view in VIEWS.items():
            line = f"render builtin:{volume}:512 --threads 1 {view}"
            timed, scalar = runner.best(line, line + " --simd scalar")
            seconds = timed["seconds"]
            row(volume, name, f"{seconds:.2f}", f"{timed['samples'] / seconds / 1e6:.0f}",
                f"{scalar['seconds'] / seconds:.1f}", f"{timed['megabytes']:.0f}")
    print("\nVector instructions:", timed["host"]["simd"])
