"""Waveforms hold the run's true values, and open in GTKWave with the layout in traces/."""
import collections
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from volume_files import write_nrrd
from waves import Waveform, ask_gtkwave

VOXELS = np.random.default_rng(2).integers(0, 65536, (8, 8, 8)).astype("uint16")
VOXELS.flat[:2] = 0, 65535  # So that a voxel's code is its value.


def trace(cubesim, name, *words):
    run = cubesim.render(write_nrrd("v.nrrd", VOXELS), "render.projection=max", "--trace", name,
                         *words)
    return run, Waveform(name)


@pytest.mark.parametrize("name", ["w.vcd", "w.fst"])
@pytest.mark.parametrize("stalls", [0, 0.4])
def test_values_are_the_volumes_and_the_counters(cubesim, name, stalls):
    run, wave = trace(cubesim, name, f"stall.probability={stalls}")
    assert wave.cycles() == range(run.stats["cycles"])

    beams = wave.transfers("cfb")
    assert len(beams) == 64
    for cycle in beams:
        y, z = wave.at("cfb.y_o", cycle), wave.at("cfb.z_o", cycle)
        assert [wave.at(f"cfb.voxel_o_{x}", cycle) for x in range(8)] == list(VOXELS[z, y])
        assert [wave.at(f"cfb.module_{x}", cycle) for x in range(8)] == [
            (x + y + z) % 8 for x in range(8)]

    # Rays and scanlines count from one before the volume.
    padded = np.pad(VOXELS, ((0, 0), (1, 1), (1, 2)))
    for cycle in wave.transfers("trilin"):
        ray = padded[:, wave.at("trilin.scanline_o", cycle), wave.at("trilin.ray_o", cycle)]
        assert [wave.at(f"trilin.sample_o_{k}", cycle) for k in range(8)] == list(ray)
    pixels = [wave.at("cone.red_o", cycle) for cycle in wave.transfers("cone")]
    assert pixels == list(padded.max(axis=0)[:9, :9].ravel())

    for unit, counters in run.stats["units"].items():
        states = collections.Counter(wave.text(f"{unit}.state", cycle) for cycle in wave.cycles())
        assert states == collections.Counter(busy=counters["busy"], idle=counters["idle"],
                                             **counters["stalls"])
    for sender, receiver in [("sequencer", "cfb"), ("trilin", "abc_shader"), ("cone", "host")]:
        taken = [cycle for cycle in wave.cycles() if wave.at(f"{receiver}.in_valid_i", cycle)
                 and wave.at(f"{receiver}.in_ready_o", cycle)]
        assert len(taken) == len(wave.transfers(sender))


def test_tracing_changes_nothing(cubesim):
    how = ["builtin:phantom:12", "view.fov=40", "view.azimuth=45", "bus.mhz=37", "pipelines=5"]
    plain, traced = cubesim.render(*how), cubesim.render(*how, "--trace", "w.vcd")
    assert {**plain.stats, "host": 0} == {**traced.stats, "host": 0}
    assert np.array_equal(plain.image, traced.image)
    rises = [moment for moment, level in Waveform("w.vcd").changes["clocks.bus_clk"] if level]
    assert rises[:3] == [0, 27027, 54054]


@pytest.mark.parametrize("name", ["w.vcd", "w.fst"])
def test_window_holds_its_cycles_and_no_others(cubesim, name):
    _, whole = trace(cubesim, "whole.vcd")
    _, part = trace(cubesim, name, "--trace-window", "40:60")
    assert part.cycles() == range(40, 60)
    for wire in whole.changes:
        if wire.startswith(("trilin", "cfb", "clocks")):
            assert [part.at(wire, cycle) for cycle in range(40, 60)] == [
                whole.at(wire, cycle) for cycle in range(40, 60)], wire
    late, _ = trace(cubesim, name, "--trace-window", "9000:")
    assert "before --trace-window" in late.stderr


@pytest.mark.parametrize("name", ["w.vcd", "w.fst"])
def test_a_waveform_at_its_limit_is_still_valid(cubesim, name):
    run = cubesim.render("builtin:marschner-lobb:96", "pipelines=8", "trace.max_megabytes=1",
                         "--trace", name)
    assert "--trace-window" in run.stderr
    assert Path(name).stat().st_size < 4e6
    assert 100 < len(Waveform(name).cycles()) < run.stats["cycles"]


def interrupt(cubesim, is_due, *words):
    """Interrupts a run that would take hours, and gives what it said."""
    line = cubesim.command("render", "builtin:phantom:32", "pipelines=1", "series.frames=1000000",
                           "image.size=8", "memory.timing=pc133", *words)
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as process:
        while not is_due():
            assert process.poll() is None
            time.sleep(0.002)
        process.terminate()
        said = process.stderr.read()
    assert process.returncode == -signal.SIGTERM
    return said


def has_drawn_a_frame():
    return any(Path("out").glob(".image*"))


@pytest.mark.parametrize("kind", ["vcd", "fst"])
def test_an_interrupt_leaves_a_partial_waveform_and_nothing_else(cubesim, kind):
    Path(f"w.{kind}").write_text("earlier")
    said = interrupt(cubesim, has_drawn_a_frame, "--trace", f"w.{kind}", "--trace-window", "0:500",
                     "--address-trace", "addresses")
    assert f"w.partial.{kind} has its waveform up to cycle 499" in said
    assert set(os.listdir()) == {"out", f"w.{kind}", f"w.partial.{kind}", "w.partial.gtkw"}
    assert not os.listdir("out") and Path(f"w.{kind}").read_text() == "earlier"
    assert Waveform(f"w.partial.{kind}").cycles() == range(500)


def test_an_interrupt_in_the_midst_of_tracing_ends_the_waveform_at_a_whole_cycle(cubesim):
    said = interrupt(cubesim, lambda: any(path.stat().st_size for path in Path().glob(".w.vcd*")),
                     "--trace", "w.vcd")
    wave = Waveform("w.partial.vcd")
    last = wave.cycles()[-1]
    assert said.endswith(f"up to cycle {last}\n") and wave.at("clocks.cycle", last) == last


def test_an_interrupt_before_the_window_leaves_nothing(cubesim):
    said = interrupt(cubesim, has_drawn_a_frame, "--trace", "w.fst",
                     "--trace-window", "90000000000:")
    assert "there is no waveform" in said and os.listdir() == ["out"]


@pytest.mark.parametrize("name", ["w.vcd", "w.fst"])
def test_gtkwave_shows_each_unit_as_a_group(cubesim, name):
    run, wave = trace(cubesim, name)
    layout = cubesim.root / "traces" / "cube3.gtkw"
    assert layout.read_text() == Path("w.gtkw").read_text()

    cycle = wave.transfers("cfb")[21]
    rows = ask_gtkwave(name, layout, cycle * wave.period + 1)
    names = [row[0] for row in rows]
    assert len(rows) == len(wave.changes) + 2 * (len(run.stats["units"]) + 2)
    assert all(names.count(unit) == 2 for unit in run.stats["units"])  # It opens and closes.
    cfb = dict(rows[names.index("cfb"):names.index("fast_bus")])
    assert (cfb["state[63:0]"], cfb["y_o[15:0]"], cfb["z_o[15:0]"]) == ("busy", "2", "5")
    assert cfb["voxel_o_3[15:0]"] == str(VOXELS[5, 2, 3])


@pytest.mark.parametrize("unit", ["sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin",
                                  "abc_shader", "cone"])
def test_each_testbench_can_write_its_own_waveform(cubesim, unit):
    subprocess.run([cubesim.program + "_tests", f"{unit}:*", "--waves", "waves"], check=True)
    assert Waveform(min(Path("waves").glob("*.vcd"))).transfers(unit)
