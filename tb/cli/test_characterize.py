"""The coefficients are made again, for a library that shares nothing with the shipped one."""
import csv
import json
from pathlib import Path

import pytest
from liberty_files import write_library

MESH = ["builtin:sphere-2", "voxelizer.size=16", "pipelines=5"]


def test_a_library_of_ones_own_prices_runs_as_synthesis_and_gates_do(cubesim):
    library = write_library()
    command = ["characterize", "voxelizer", *library, "--node", "65", "--max-pipelines", "2",
               "-o", "mine"]
    assert "where it was fitted" in cubesim.run(*command, timeout=550).stdout
    with open("mine/errors.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 32
    for row in rows:
        for figure, error in [("area.logic_mm2", 0.1), ("energy.logic_joules", 0.2),
                              ("area.sram_bits", 0)]:
            assert float(row["estimated." + figure]) == pytest.approx(
                float(row["measured." + figure]), rel=error), row

    run = cubesim.results("voxelize", *MESH, "cost.coefficients=mine/coefficients.json").stats
    assert run["cost"]["library"] == "tiny.lib at 1.2 V, and SRAM scaled to 65 nm"
    assert "pipelines is 5, and the logic was fitted from 1 to 2" in run["cost"]["extrapolated"]
    usual = cubesim.results("voxelize", *MESH).stats
    assert run["area"]["sram_mm2"] / usual["area"]["sram_mm2"] == pytest.approx((65 / 180) ** 2,
                                                                                rel=0.1)
    assert "no figures for cube3" in cubesim.refusal(
        "render", "builtin:sphere:8", "cost.coefficients=mine/coefficients.json")

    # It carries on from what it kept, and makes a damaged measurement again.
    first = Path("mine/coefficients.json").read_text()
    kept = {path: path.stat().st_mtime_ns for path in Path("mine/work").iterdir()}
    damaged = min(path for path in kept if path.name.startswith("voxelizer-1-"))
    damaged.write_text("{")
    cubesim.run(*command)
    assert Path("mine/coefficients.json").read_text() == first
    assert [path for path in kept if path.stat().st_mtime_ns != kept[path]] == [damaged]
    assert json.loads(damaged.read_text())
