"""A machine as a block diagram, with each unit's utilisation, area and energy."""
from typing import NamedTuple

import estimates
import words
from markup import Markup, tag
from results import Row, is_render, units_of
from tables import BLUE, PALE, RED

MEMORY = "voxel memory"
WIDTH, GAP, ROW_GAP, LINE, COLUMNS = 184, 30, 24, 17, 5
MUTED = "#55606e"


class Layout(NamedTuple):
    """`rows` name each unit in its place, with . for none. Data flows along each of `paths`."""
    title: str
    rows: list[str]
    paths: list[str]


CUBE3 = Layout("", ["second_port . @ . .", "sequencer controller cfb fast_bus skewed_buffer",
                    ". . cone abc_shader trilin"],
               ["sequencer controller cfb fast_bus skewed_buffer trilin abc_shader cone",
                "second_port controller", "@ cfb"])
CUBE4 = Layout("", ["second_port @ copier . .",
                    "sequencer controller fetch slice_buffer interpolator",
                    ". . compositor cut_filter shader", ". cut_setup cut_scanner cut_distance ."],
               ["sequencer controller fetch slice_buffer interpolator shader cut_filter compositor",
                "cut_setup cut_scanner cut_distance cut_filter", "second_port controller",
                "copier controller", "@ controller"])
VOXELIZER = Layout("", ["setup scanner distance_unit region density_lut",
                        ". @ memory controller write_back"],
                   ["setup scanner distance_unit region density_lut write_back",
                    "write_back controller memory @"])
MESHES = Layout("The voxelizer, which reaches the voxel memory through the same controller",
                ["setup scanner distance_unit region density_lut", ". . . memory write_back"],
                ["setup scanner distance_unit region density_lut write_back memory"])


class Block(NamedTuple):
    lines: list[str]
    busy: float | None = None
    tip: str | None = None


def unit_block(stats: Row, unit: str) -> Block:
    busy = stats.get(f"units.{unit}.utilisation")
    lines, details = [], []
    for quantity in estimates.QUANTITIES if estimates.has_cost(stats) else []:
        parts = quantity.parts(stats, unit)
        if parts:
            amount, total = sum(parts.values()), stats[quantity.total]
            lines.append(f"{quantity.text(amount)} ({words.percent(amount / (total or 1))})")
            details += [f"{name} {quantity.name}: {quantity.text(value)}"
                        for name, value in parts.items() if value]
    if estimates.has_cost(stats) and not lines:
        lines = ["no estimate"]
    if busy is not None:
        details.insert(0, f"busy in {stats[f'units.{unit}.busy']:,} of {stats['cycles']:,} cycles")
    return Block(lines, busy, "\n".join([unit, *details]))


def memory_block(stats: Row, parameters: Row) -> Block:
    count, part = stats["pipelines"], parameters.get("memory.timing", "")
    lines = [f"{count} {part} module{'s' * (count != 1)}"]
    if estimates.has_cost(stats):
        joules, total = stats.get("energy.dram_joules"), stats["energy.total_joules"]
        lines.append(f"{words.joules(joules)} ({words.percent(joules / total)})" if joules else
                     "no estimate")
    return Block(lines, stats.get("dram.pins.data"), f"{MEMORY}, which is not on the chip" + (
        "\nIt counts as busy while its pins carry data." if "dram.pins.data" in stats else ""))


def box(name: str, block: Block, corner: tuple[int, int], height: int, busiest: bool) -> Markup:
    x, y = corner
    parts = [tag("rect", x=x, y=y, width=WIDTH, height=height, rx=4,
                 fill="white" if name == MEMORY else "#f6f8fb",
                 stroke=RED if busiest else "#8792a0", stroke_width=2 if busiest else 1,
                 stroke_dasharray="5 3" if name == MEMORY else None),
             tag("text", name, x=x + 9, y=y + LINE + 1, font_weight=600)]
    y += LINE + 1
    if block.busy is not None:
        y += LINE
        length = WIDTH - 100
        parts += [tag("text", f"{words.percent(block.busy)} busy", x=x + 9, y=y),
                  tag("rect", x=x + 91, y=y - 9, width=length, height=9, fill=PALE),
                  tag("rect", x=x + 91, y=y - 9, width=length * block.busy, height=9, fill=BLUE)]
    parts += [tag("text", line, x=x + 9, y=y + LINE * place, fill=MUTED)
              for place, line in enumerate(block.lines, 1)]
    return tag("g", *parts, tip=block.tip, data_unit=name)


def arrow(start: tuple[int, int], end: tuple[int, int], height: int) -> Markup:
    """Between two boxes, given by their top left corners."""
    (x0, y0), (x1, y1) = start, end
    across, down = (x1 > x0) - (x1 < x0), (y1 > y0) - (y1 < y0)
    dx, dy = across * WIDTH / 2, down * height / 2
    x, y = WIDTH / 2, height / 2
    return tag("line", x1=x0 + x + dx, y1=y0 + y + dy, x2=x1 + x - dx, y2=y1 + y - dy,
               stroke=MUTED, stroke_width=1.5, marker_end="url(#arrow)")


def layouts_of(stats: Row, names: list[str]) -> list[Layout]:
    """Every one of `names` has a place, also if no machine's layout knows it."""
    known = ([VOXELIZER] if not is_render(stats) else [CUBE3] if stats["arch"] == "cube3" else
             [CUBE4, MESHES])
    placed = {name for layout in known for row in layout.rows for name in row.split()}
    rest = [name for name in names if name not in placed]
    return [*known, Layout("Also on the chip", [
        " ".join(rest[start:start + COLUMNS]) for start in range(0, len(rest), COLUMNS)], [])]


def diagram(stats: Row, parameters: Row) -> Markup:
    names = list(dict.fromkeys([*units_of(stats), *estimates.units_of(stats)]))
    blocks = {name: unit_block(stats, name) for name in names} | {
        "@": memory_block(stats, parameters)}
    parts: list[Markup] = []
    y = 2
    for layout in layouts_of(stats, names):
        rows = [{name: column for column, name in enumerate(row.split()) if name in blocks}
                for row in layout.rows]
        if not any(rows):
            continue
        if layout.title:
            parts.append(tag("text", layout.title, x=2, y=y + 6, fill=MUTED))
            y += 16
        height = 9 + LINE * max(1 + len(blocks[name].lines) + (blocks[name].busy is not None)
                                for row in rows for name in row)
        corners: dict[str, tuple[int, int]] = {}
        for row in filter(None, rows):
            corners |= {name: (2 + column * (WIDTH + GAP), y) for name, column in row.items()}
            y += height + (ROW_GAP if layout.paths else 10)
        for path in layout.paths:
            stops = [corners[name] for name in path.split() if name in corners]
            parts += [arrow(start, end, height) for start, end in zip(stops, stops[1:])]
        parts += [box(MEMORY if name == "@" else name, blocks[name], corner, height,
                      name == stats["bottleneck"]) for name, corner in corners.items()]
    head = tag("marker", tag("path", d="M0 0L6 3L0 6z", fill=MUTED), id="arrow", markerWidth=6,
               markerHeight=6, refX=6, refY=3, orient="auto")
    return tag("svg", head, *parts, kind="diagram", font_size=13, role="img",
               aria_label="Block diagram",
               viewBox=f"0 0 {COLUMNS * (WIDTH + GAP) - GAP + 4} {y - 6}")
