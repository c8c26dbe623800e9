"""The best layout and controller for each machine on each part, and what Cube-3's skew is worth.

A renderer is judged by the slowest of some views. The rate at any one is an upper bound on that, so
the design with the best bound is tried at a further view, until one has been tried at all.
"""
from dataclasses import dataclass, field
from itertools import groupby, product

from measure import Runner, heading, row

# SDRAM serves pipelines at VolumePro's clock. The others need faster ones to be the limit at all.
CLOCKS = {"pc100": 125, "pc133": 125, "ddr4-3200": 1000, "hbm2": 1000, "hbm2-pc": 1000}
VOLUME = "render 128 --engine timing --threads 1 --set pipelines=16"
AXES = ["--set view.azimuth=90", "--set view.elevation=90", "--set view.azimuth=0"]
# Cube-3 is slowest near the corners and edges of the cube of directions, on each of their sides.
OBLIQUE = [f"--set view.azimuth={azimuth} --set view.elevation={elevation}"
           for azimuth, elevation in [(45.1, 35.2), (44.9, 35.2), (45, 35.4), (45.1, 0), (44.9, 0),
                                      (90, 44.9), (0, 44.9), (70, 20)]]
MACHINES = {"Cube-3": VOLUME, "Cube-4": f"{VOLUME} --arch cube4",
            "voxelizer": "voxelize builtin:sphere-3 --threads 1 --set voxelizer.size=128 "
                         "--set pipelines=8 --set image.size=1"}
VIEWS = {"Cube-3": [*OBLIQUE, *AXES], "Cube-4": AXES, "voxelizer": [""]}
# The first of each is the default.
CHOICES = {"memory.layout": ["raster", "page-blocks", "mini-blocks", "mini-blocks-unskewed"],
           "dram.scheduler": ["in-order", "fr-fcfs"],
           "dram.page_policy": ["open", "closed"],
           "dram.address_map": ["row-bank-group-column", "row-bank-column-group",
                                "row-column-bank-group", "xor"],
           "dram.write_batch": ["1", "32"]}
AS_GOOD = 0.98


@dataclass
class Design:
    """`rate` is the least so far, over the trials that are done."""
    changes: dict[str, str]
    trials: list[str] = field(default_factory=list)
    rate: float = float("inf")

    def rate_of(self, runner: Runner, line: str) -> float:
        settings = "".join(f" --set {key}={value}" for key, value in self.changes.items())
        return 1 / float(runner.cubesim(line + settings)["cycles"])

    def try_next(self, runner: Runner) -> None:
        self.rate = min(self.rate, self.rate_of(runner, self.trials.pop(0)))

    def holds(self, runner: Runner, rate: float = 0) -> bool:
        while self.trials and self.rate >= rate:
            self.try_next(runner)
        return self.rate >= rate

    def __str__(self) -> str:
        names = {"dram.page_policy": "`closed` pages", "dram.write_batch": "batches of 32"}
        return ", ".join(names.get(key, f"`{value}`")
                         for key, value in self.changes.items()) or "the default"


def designs_for(machine: str, fixed: str) -> list[Design]:
    """Those with fewest changes come first."""
    designs = []
    for values in product(*CHOICES.values()):
        changes = {key: value for key, value in zip(CHOICES, values) if value != CHOICES[key][0]}
        chooses_banks = changes.get("memory.layout") in ("page-blocks", "mini-blocks")
        if chooses_banks and "dram.address_map" in changes:
            continue
        if machine == "voxelizer" or "dram.write_batch" not in changes:
            trials = [f"{MACHINES[machine]} {view} {fixed}" for view in VIEWS[machine]]
            designs.append(Design(changes, trials))
    return sorted(designs, key=lambda design: len(design.changes))


def best_of(runner: Runner, designs: list[Design]) -> list[Design]:
    """The simplest that are as good as any, the fastest first. The default gets its rate too."""
    designs[0].holds(runner)
    while (leader := max(designs, key=lambda design: design.rate)).trials:
        leader.try_next(runner)
    for _, equally_simple in groupby(designs, key=lambda design: len(design.changes)):
        if good := [each for each in equally_simple if each.holds(runner, AS_GOOD * leader.rate)]:
            break
    return sorted(good, key=lambda design: -design.rate)


def on_ideal_memory(runner: Runner, machine: str, fixed: str = "") -> float:
    design = designs_for(machine, fixed)[0]
    design.holds(runner)
    return design.rate


def on_part(part: str) -> str:
    """Queues count bursts throughout, so that a scheduler is not credited with a deeper queue."""
    return (f"--set memory.timing={part} --set clock.mhz={CLOCKS[part]} "
            "--set memory.queue_unit=bursts")


def best_designs(runner: Runner) -> dict[str, float]:
    """Returns Cube-3's best rate on each part."""
    rates: dict[str, float] = {}
    heading("machine", "part", "default", "best", "with", "at its `--worst-view`")
    for machine in MACHINES:
        ideal = on_ideal_memory(runner, machine)
        for part in CLOCKS:
            designs = designs_for(machine, on_part(part))
            good = best_of(runner, designs)
            best = good[0]
            searched = ""
            if machine != "voxelizer":
                worst = best.rate_of(runner, f"{MACHINES[machine]} {on_part(part)} --worst-view")
                searched = f"{worst / ideal:.0%}"
            row(machine, part, f"{designs[0].rate / ideal:.0%}", f"{best.rate / ideal:.0%}",
                "; or ".join(map(str, good)), searched)
            if machine == "Cube-3":
                rates |= {"ideal": ideal, part: best.rate}
    return rates


def worth_of_the_skew(runner: Runner, skewed: dict[str, float]) -> None:
    linear = "--set memory.mapping=linear"
    heading("memory", "skewed ÷ linear", "linear's best design")
    row("ideal", f"{skewed['ideal'] / on_ideal_memory(runner, 'Cube-3', linear):.1f}", "")
    for part in CLOCKS:
        good = best_of(runner, designs_for("Cube-3", f"{on_part(part)} {linear}"))
        row(part, f"{skewed[part] / good[0].rate:.1f}", "; or ".join(map(str, good)))


def steps_to_volumepro(runner: Runner) -> None:
    heading("layout", "burst", "along x", "along y", "along z", "worst view")
    for layout, burst in [("raster", 8), ("raster", 4), ("raster", 1), ("mini-blocks-unskewed", 8),
                          ("mini-blocks", 8), ("page-blocks", 8)]:
        line = (f"render 256 --engine timing --preset vg500 --set memory.layout={layout} "
                f"--set dram.burst={burst}")
        row(f"`{layout}`", str(burst), *[
            f"{runner.cubesim(f'{line} {view}')['frames_per_second']:.1f}"
            for view in [*AXES, "--worst-view"]])


def price_of_sections(runner: Runner) -> None:
    heading("`sections.width`", "voxels in a slice buffer", "read again", "frames a second")
    for width in ["auto", 124, 60, 28, 32, 12]:
        stats = runner.cubesim(
            f"render 256 --engine timing --preset vg500 --worst-view --set sections.width={width}")
        row(str(width), f"{stats['sections']['slice_voxels']:,}",
            f"{stats['sections']['reread_voxels'] / stats['volume_voxels']:.1%}",
            f"{stats['frames_per_second']:.1f}")


def run(runner: Runner) -> None:
    """All simulated, so one run of each is exact."""
    steps_to_volumepro(runner)
    price_of_sections(runner)
    worth_of_the_skew(runner, best_designs(runner))
