"""The report on an address trace's replay."""
from pathlib import Path

import words
from breakdown import add_dram
from page import Page
from results import read_run
from run_page import add_statistics
from settings import add_settings


def replay_page(folder: Path) -> Page:
    stats = read_run(folder)
    energy = stats.get("energy.dram_joules")
    page = Page(f"How long does one DRAM module take over {stats['input']}?", [
        f"Its {stats['replay.requests']:,} requests take {words.scaled(stats['seconds'], 's')}, "
        f"and the data pins are in use for {words.percent(stats['dram.pins.data'])} of that time. "
        f"A request takes {words.number(stats['memory.latency.mean'])} of the DRAM's clocks on "
        f"average, and {stats['memory.latency.max']:,} at most.",
        *([f"From the data sheet's currents, the module uses {words.joules(energy)}."]
          if energy else [])])
    add_settings(page, [stats], {})
    page.heading("The module")
    add_dram(page, stats)
    add_statistics(page, stats)
    return page
