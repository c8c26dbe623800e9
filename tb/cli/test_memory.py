"""DRAM parts from TOML, each module's figures, and address traces."""
import re
from pathlib import Path

import numpy as np
import pytest

MACHINES = [["render", "builtin:phantom:24", "image.size=32", "view.azimuth=70", "pipelines=8"],
            ["render", "builtin:phantom:24", "image.size=32", "--arch", "cube4"],
            ["voxelize", "builtin:sphere-2", "voxelizer.size=24", "image.size=32"]]
PC100 = """[memory]
timing = "custom"
[dram]
tck = 10
bus_bits = 16
burst = 4
page_bytes = 512
banks = 4
cl = 2
trcd = 2
trp = 2
tras = 5
trtp = 4
twr = 2
trrd_s = 2
trfc = 7
trefi = 1562
vdd = 3.3
idd0 = 95
idd2n = 35
idd3n = 35
idd4r = 120
idd4w = 120
idd5 = 190
"""


def outputs(run):
    return [path.read_bytes() for path in sorted(run.folder.iterdir())
            if path.suffix in (".png", ".nrrd")]


@pytest.mark.parametrize("machine", MACHINES)
def test_timing_changes_the_cycles_and_never_the_output(cubesim, machine):
    ideal = cubesim.results(*machine)
    assert sum(ideal.stats["memory"]["modules"]["reads"]) == ideal.stats["memory"]["reads"]
    for timing in ["pc100", "pc133", "ddr4-3200", "hbm2", "hbm2-pc"]:
        run = cubesim.results(*machine, f"memory.timing={timing}")
        memory = run.stats["memory"]
        assert outputs(run) == outputs(ideal)
        assert run.stats["cycles"] > ideal.stats["cycles"]
        assert 0 < memory["burst_bytes_per_second"] <= memory["peak_bytes_per_second"]
        assert memory["modules"]["reads"] == ideal.stats["memory"]["modules"]["reads"]
        for name, each in memory["modules"].items():
            assert len(each) == run.stats["pipelines"]
            assert sum(each) == pytest.approx(memory[name]), name


def test_a_part_from_toml_is_the_named_part_with_those_figures(cubesim):
    Path("part.toml").write_text(PC100)
    named = cubesim.results(*MACHINES[2], "memory.timing=pc100")
    own = cubesim.results(*MACHINES[2], "--config", "part.toml")
    assert {**own.stats, "host": 0} == {**named.stats, "host": 0}
    slower = cubesim.results(*MACHINES[2], "memory.timing=pc100", "dram.cl=30")
    assert slower.stats["cycles"] > named.stats["cycles"]
    assert "dram.*: these have no effect" in cubesim.results(*MACHINES[2], "dram.cl=3").stderr


@pytest.mark.parametrize("machine", MACHINES)
def test_an_address_trace_replays_to_the_modules_own_counts(cubesim, machine):
    how = [*machine, "memory.timing=ddr4-3200", "dram.trefi=1e9", "dram.page_bytes=32",
           "address_trace.module=2"]
    run = cubesim.results(*how, "--address-trace", "a.trace")
    assert {**run.stats, "host": 0} == {**cubesim.results(*how).stats, "host": 0}
    lines = [re.fullmatch(r"(0x[0-9A-F]+) (READ|WRITE) (\d+)", line).groups()
             for line in Path("a.trace").read_text().splitlines()]
    clocks = [int(clock) for _, _, clock in lines]
    assert clocks == sorted(clocks) and clocks[-1] * 0.625e-9 < run.stats["seconds"]

    found, rows = {"row_hits": 0, "row_misses": 0, "row_conflicts": 0}, {}
    for address, _, _ in lines:
        row, bank = divmod(int(address, 16) // 64 // 4, 16)
        found["row_misses" if bank not in rows else "row_hits" if rows[bank] == row
              else "row_conflicts"] += 1
        rows[bank] = row
    assert min(found.values()) > 0
    assert found == {name: run.stats["memory"]["modules"][name][2] for name in found}

    cubesim.results(*how, "address_trace.format=ramulator2", "--address-trace", "b.trace")
    assert Path("b.trace").read_text().splitlines() == [
        f"{'LD' if kind == 'READ' else 'ST'} {address}" for address, kind, _ in lines]


def test_a_trace_ends_at_its_limit_on_a_whole_line(cubesim):
    run = cubesim.render("builtin:sphere:128", "--arch", "cube4", "memory.timing=pc100",
                         "trace.max_megabytes=1", "--address-trace", "a.trace")
    assert "trace.max_megabytes" in run.stderr
    text = Path("a.trace").read_text()
    assert 1e6 <= len(text) < 1.1e6 and text.endswith("\n")
    assert np.all(np.diff([int(line.split()[0], 16) for line in text.splitlines()]) == 64)


@pytest.mark.parametrize("words, message", [
    ("memory.timing=pc133 dram.trfc=3000", "dram.trefi: 2083 clocks leave no time"),
    ("memory.timing=custom", "a custom part needs dram.tck"),
    ("memory.timing=ddr4-3200 dram.burst=1 dram.data_rate=1", "does not hold this machine's voxel"),
    ("memory.timing=hbm2 dram.cl=0", "dram.cl: 0 is out of range"),
    ("--address-trace a.trace", "set memory.timing"),
    ("--address-trace a.trace memory.timing=hbm2 --engine functional", "has no cycles"),
    ("--address-trace a.trace memory.timing=hbm2 address_trace.module=8", "beyond the last, 7"),
    ("acquisition.rate=0.01 series.frames=20000", "over a million seconds"),
])
def test_refusals(cubesim, words, message):
    assert message in cubesim.refusal("render", "builtin:sphere:8", *words.split())
    assert not [path for path in Path().rglob("*") if path.is_file()]
