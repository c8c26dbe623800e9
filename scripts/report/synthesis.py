"""The areas and clocks that `cubesim synth` found, for a sweep's machines."""
from pathlib import Path

from fronts import Candidate, Cost, Status, add_fronts
from page import Page
from results import Refusal, Row, is_render, read_json
from verdict import Machine

MACHINES = ["cube3", "cube4", "voxelizer"]
SMALL_AREA = 0.01  # In mm².
Areas = dict[tuple[str, int], Row]


def read_areas(folder: Path, given: list[Path]) -> tuple[Areas, list[str]]:
    """Also gives a sentence for each folder that was synthesized without a cell library."""
    areas: Areas = {}
    unmapped = []
    beside = sorted(folder.glob("synth*/stats.json"))
    for path in dict.fromkeys([*beside, *(each / "stats.json" for each in given)]):
        stats = read_json(path)
        tops = [top for top in MACHINES if f"synth.{top}.area" in stats]
        if not tops and any(f"synth.{top}.gates" in stats for top in MACHINES):
            unmapped.append(f"{path.parent.name} was synthesized without a cell library, so it has "
                            "gate counts and no area. Run synth again with --liberty FILE.lib.")
        elif not tops and path.parent in given:
            raise Refusal(f"--synth: {path} has no area of cube3, cube4 or voxelizer")
        for top in tops:
            pipelines = stats[f"synth.{top}.pipelines"]
            own = {"area": stats[f"synth.{top}.area"] / 1e6, "mhz": stats[f"synth.{top}.max_mhz"]}
            if areas.setdefault((top, pipelines), own) != own:
                raise Refusal(f"{path} gives {top} with {pipelines} pipelines a second area; a "
                              "report takes one for each count")
    return areas, unmapped


def synthesis_of(row: Row, areas: Areas) -> Row | None:
    top = row["arch"] if is_render(row) else "voxelizer"
    return areas.get((top, row.get("pipelines", 0)))


def add_synthesized(page: Page, machines: list[Machine], areas: Areas, label: str,
                    target: float) -> None:
    """`machines` are in the order of their numbers."""
    known = [(number, machine, synthesis) for number, machine in enumerate(machines, 1)
             if (synthesis := synthesis_of(machine.slowest, areas))]
    if not known:
        return
    small = min(synthesis["area"] for _, _, synthesis in known) < SMALL_AREA
    cost = Cost("area of the cells", "µm²" if small else "mm²")

    def status(row: Row, mhz: float) -> Status:
        too_fast = "cycles" in row and row["cycles"] / row["seconds"] > 1e6 * mhz
        return Status.OVERCLOCKED if too_fast else Status.JUDGED

    candidates = [Candidate(number, machine.setting, machine.rate,
                            {cost: synthesis["area"] * (1e6 if small else 1)},
                            status(machine.slowest, synthesis["mhz"]))
                  for number, machine, synthesis in known]
    page.heading("Rate against synthesized area")
    add_fronts(page, candidates, [cost], label, target)
    too_fast = [machine.name or "the one machine" for (_, machine, _), each
                in zip(known, candidates) if each.status is Status.OVERCLOCKED]
    page.note("This area is that of the pipeline count's cells, before layout and without "
              "memories, so a faster clock or DRAM costs nothing here.",
              *[f"Clocked faster than synthesis allows: {'; '.join(too_fast)}."] * bool(too_fast))
