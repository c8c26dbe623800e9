"""`replay`: its results against DRAMsim3's and a run's own, and what it does with a bad trace."""
import csv
import gzip
import re
from pathlib import Path

import pytest

HBM2 = ["memory.timing=hbm2", "dram.scheduler=fr-fcfs"]
TRACE = "0x0 READ 0\n0x40 WRITE 5\n0x80000 READ 9\n"


def figures(run):
    return {**run.stats, "host": 0, "input": 0}


def test_fr_fcfs_agrees_with_dramsim3(cubesim, data):
    with open(data / "dram" / "results.csv") as file:
        rows = [row for row in csv.DictReader(file)
                if (row["queues"], row["merging"]) == ("window", "on")]
    assert len(rows) == 18
    as_theirs = {"ddr4-3200": ["dram.turnaround=1", "dram.tck=0.63"],
                 "hbm2": ["dram.command_buses=2"]}
    for row in rows:
        how = ["replay", data / "dram" / f"{row['trace']}.trace", f"memory.timing={row['part']}",
               "dram.scheduler=fr-fcfs"]
        for changes, bound in [([], 0.01), (as_theirs[row["part"]], 0)]:
            stats = cubesim.results(*how, *changes).stats
            assert [stats["dram"]["clocks"], stats["memory"]["activates"]] == pytest.approx(
                [int(row["completion"]), int(row["activates"])], rel=bound), row
            assert stats["energy"]["dram_joules"] * 1e9 == pytest.approx(
                float(row["total_nj"]), rel=0.01), row


def test_one_read_takes_the_data_sheets_time_and_energy(cubesim):
    Path("a").write_text("0x0 READ 10\n")
    stats = cubesim.results("replay", "a", "memory.timing=hbm2").stats
    assert stats["dram"]["clocks"] == 10 + 14 + 14 + 2
    assert stats["memory"]["latency"] == {"mean": 30, "p99": 30, "max": 30}
    assert stats["replay"] == {"requests": 1, "writes": 0, "mean_occupancy": 30 / 40}
    assert {name: share * 40 for name, share in stats["dram"]["pins"].items() if share} == (
        pytest.approx({"data": 2, "row_switches": 14, "idle": 24}))
    picojoules = {name: joules * 1e12 for name, joules in stats["energy"]["dram"].items()}
    assert picojoules == pytest.approx({
        "activate_joules": 1.2 * (65 * 48 - 55 * 34 - 40 * 14), "read_joules": 1.2 * 335 * 2,
        "write_joules": 0, "refresh_joules": 0, "background_joules": 1.2 * (40 * 10 + 55 * 30)})
    assert stats["energy"]["dram_joules"] * 1e12 == pytest.approx(sum(picojoules.values()))


@pytest.mark.parametrize("scheduler", ["in-order", "fr-fcfs"])
def test_a_long_rest_is_all_refreshes_and_takes_no_time_to_simulate(cubesim, scheduler):
    Path("a").write_text(f"0x0 WRITE 0\n0x0 WRITE 0\n0x0 READ {3900 * 10 ** 11 + 100}\n")
    stats = cubesim.results("replay", "a", *HBM2, f"dram.scheduler={scheduler}").stats
    assert stats["memory"]["refreshes"] == 10 ** 11
    assert stats["dram"]["merged"] == (scheduler == "fr-fcfs")
    assert stats["energy"]["dram"]["refresh_joules"] == pytest.approx(0.1 * 1.2 * 195 * 260)
    assert stats["energy"]["dram"]["write_joules"] == pytest.approx(
        1.2e-12 * 445 * 2 * (2 - stats["dram"]["merged"]))
    assert stats["dram"]["pins"]["refresh"] * stats["dram"]["clocks"] == pytest.approx(160, abs=2)


@pytest.mark.parametrize("policy", ["dram.scheduler=in-order", "dram.scheduler=fr-fcfs",
                                    "dram.scheduler=fr-fcfs dram.page_policy=closed"])
def test_a_runs_own_trace_gives_its_modules_counts(cubesim, policy):
    how = ["memory.timing=pc133", *policy.split(), "address_trace.burst_addresses=8"]
    run = cubesim.results("voxelize", "builtin:sphere-1", "voxelizer.size=20", "image.size=1",
                          "pipelines=1", *how, "--address-trace", "a.trace").stats
    again = cubesim.results("replay", "a.trace", *how).stats
    assert again["replay"]["writes"] > 0 and again["dram"]["clocks"] == run["dram"]["clocks"]
    for name in ["row_hits", "row_misses", "row_conflicts", "activates"]:
        assert again["memory"][name] == run["memory"][name]


def test_every_spelling_of_a_trace_gives_the_same(cubesim):
    Path("plain").write_text(TRACE)
    plain = figures(cubesim.results("replay", "plain", *HBM2))
    windows = "# Três\r\n\r\n" + TRACE.replace("\n", " # A note\r\n").replace(" ", "\t ")
    for content in [windows.encode("utf-8-sig"), windows.encode("utf-16"), TRACE.strip().encode(),
                    TRACE.replace("\n", "\r").replace("0x", "").encode(),
                    gzip.compress(TRACE.encode())]:
        Path("other").write_bytes(content)
        assert figures(cubesim.results("replay", "other", *HBM2)) == plain
    assert "3 requests of which 1 write" in cubesim.run("replay", "/dev/stdin", *HBM2,
                                                        input=TRACE).stdout
    at_once = []
    for text in [re.sub(r"\d\n", "0\n", TRACE), "LD 0\nST 64\nLD 0x80000", "0 R\n40 W\n0x80000 R"]:
        Path("other").write_text(text)
        at_once.append(figures(cubesim.results("replay", "other", *HBM2)))
    assert at_once == [at_once[0]] * 3 and at_once[0] != plain


@pytest.mark.parametrize("line, message", [
    ("0xZ READ 0", "the address must be a whole hexadecimal number, and is '0xZ'"),
    ("-0x40 READ 0", "the address must be"), ("0x1FFFFFFFFFFFFFFFF READ 0", "more than 64 bits"),
    ("0x40 FETCH 0", "expected READ or WRITE"), ("0x40", "found only '0x40'"),
    ("0x40 READ", "the clock is missing"), ("0x40 READ 1.5", "the clock must be"),
    ("0x40 READ -1", "the clock must be"), ("0x40 READ 9000000000000000000", "is beyond"),
    ("LD 0x40 7", "'7' follows a whole request"),
    pytest.param("0" * 70000, "over 65536 bytes", id="long")])
def test_a_bad_line_is_named_and_earlier_results_stay(cubesim, line, message):
    Path("a").write_text(TRACE)
    cubesim.run("replay", "a", *HBM2)
    before = {path: path.read_bytes() for path in Path("out").iterdir()}
    Path("a").write_bytes(("0x0 READ 0\r\n" * 20000 + line + "\r\n" + TRACE).encode())
    said = cubesim.refusal("replay", "a", *HBM2)
    assert "a: line 20001: " in said and message in said
    assert {path: path.read_bytes() for path in Path("out").iterdir()} == before


def test_other_faults_get_a_message(cubesim):
    Path("empty").write_text("# Nothing\n")
    Path("cut.gz").write_bytes(gzip.compress(TRACE.encode() * 9999)[:-30])
    for name, message in [("empty", "no requests"), ("cut.gz", "cut short"), ("absent", "absent: "),
                          (".", ".: ")]:
        assert message in cubesim.refusal("replay", name, *HBM2)
    Path("a").write_text(TRACE + TRACE)
    assert "memory.timing: ideal" in cubesim.refusal("replay", "a", "memory.timing=ideal")
    said = cubesim.results("replay", "a", "pipelines=3").stderr
    assert "is on ddr4-3200" in said and "pipelines: this has no effect on replay" in said
    assert said.count("a: line 4: its clock is before") == 1
    Path("a").write_text("0x0 READ 0\n0x8 READ 0\n")
    assert "burst_addresses=8" in cubesim.results("replay", "a", "memory.timing=pc133").stderr


@pytest.mark.parametrize("policy", ["dram.scheduler=in-order", "dram.write_batch=8"])
def test_a_longer_trace_needs_no_more_memory(cubesim, policy):
    lines = "".join(f"0x{index * 7919 % 65521 * 64:X} {'WRITE' if index % 3 else 'READ'} 0\n"
                    for index in range(20000))
    Path("short").write_text(lines)
    Path("long").write_text(lines * 30)
    short, long = (cubesim.peak_bytes("replay", name, *HBM2, policy) for name in ["short", "long"])
    assert long < short + 1.5e6
