"""The proofs hold for the Verilog, and each fails on a copy with a fault in it."""
import subprocess
from pathlib import Path

import pytest
from exporting import plant
from own_rtl import copy_rtl

SMALL = {"channel": "Depth=3", "skew": "Lanes=8", "rotator": "Lanes=8", "region": "Lanes=1"}


def prove(rtl, *words):
    return subprocess.run([Path(rtl, "formal/prove.sh"), *words], capture_output=True, text=True,
                          timeout=300)


@pytest.mark.parametrize("words", ["channel", "skew Lanes=8", "skew Lanes=128", "rotator Lanes=8",
                                   "region"])
def test_every_proof_holds(cubesim, words):
    run = prove(cubesim.root / "rtl", *words.split())
    assert run.returncode == 0, run.stdout + run.stderr
    assert run.stdout.startswith(f"proved  {words}")
    assert not list(Path().iterdir())


FAULTS = {
    "an entry is lost": (
        "channel", "common/channel.sv", "if (push) slots", "if (push && !pop) slots"),
    "an entry is repeated": (
        "channel", "common/channel.sv", "slots[tail_slot] <= in_data",
        "slots[tail_slot] <= count_q == 2 ? out_data : in_data"),
    "the newest entry overtakes": (
        "channel", "common/channel.sv", "slots[head_slot]",
        "slots[tail_slot == 0 ? Depth - 1 : tail_slot - 1]"),
    "a full queue takes an entry": (
        "channel", "common/channel.sv", "count_q != CountBits'(Depth) && ", ""),
    "the ring is a slot short": ("channel", "common/ring_pointer.sv", "Depth - 1", "Depth - 2"),
    "y is left out of the skew": ("skew", "cube3/cfb_address.sv", "y >> shift", "0"),
    "z is left out of the skew": ("skew", "cube3/cfb_address.sv", "z >> shift", "0"),
    "one coordinate is skewed wrongly": (
        "skew", "cube3/cfb_address.sv", "x >> shift", "x == 1234 ? 0 : x >> shift"),
    "the reads are rotated backwards": (
        "rotator", "cube3/cfb_rotator.sv", "LaneBits'(0) - first_bank", "first_bank"),
    "a module gets another lane's address": (
        "rotator", "cube3/cfb_rotator.sv", "(bank) - first_bank", "(bank) + first_bank"),
    "the apex is taken for the face": (
        "region", "cube4/region_lane.sv", " || past_apex)", ")"),
    "a corner has no region": (
        "region", "cube4/region_lane.sv", "at_end       = RegionBits'(cube4_pkg::RegionCornerDB)",
        "at_end = '0"),
    "two edges are exchanged": ("region", "cube4/region.sv", "{g, f, e}", "{f, g, e}")}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_has_a_counterexample(cubesim, fault):
    name, path, sound, faulty = FAULTS[fault]
    copy = copy_rtl("my rtl")
    plant(copy / path, sound, faulty)
    run = prove(copy, name, SMALL[name])
    assert run.returncode == 1 and "the counterexample is in" in run.stdout
    assert "$enddefinitions" in Path(f"{name}_proof.vcd").read_text()


@pytest.mark.parametrize("words, status, message", [
    (["chanel"], 2, "is not one of"), (["channel", "Depth=0"], 2, "expected NAME=NUMBER"),
    (["channel", "Dept=2"], 1, "Dept")])
def test_bad_usage_proves_nothing(cubesim, words, status, message):
    run = prove(cubesim.root / "rtl", *words)
    assert run.returncode == status and message in run.stdout + run.stderr
    assert "proved" not in run.stdout
