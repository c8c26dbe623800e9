"""Cube-3's Verilog, from the command line."""
from pathlib import Path

import numpy as np

from waves import Waveform, ask_gtkwave

HEAD = "/usr/share/mricron/templates/ch2.nii.gz"


def test_a_real_scan_has_the_same_picture_and_cycles(cubesim):
    how = [HEAD, "pipelines=32", "view.azimuth=170", "view.elevation=-80"]
    rtl, model, functional = [cubesim.render(*how, "--engine", engine)
                              for engine in ["rtl", "systemc", "functional"]]
    assert rtl.image.mean() > 25
    assert np.array_equal(rtl.image, model.image) and np.array_equal(rtl.image, functional.image)
    assert {**rtl.stats, "host": 0, "engine": 0} == {**model.stats, "host": 0, "engine": 0}


def test_the_default_pipeline_count_is_one_that_is_built(cubesim):
    counts = [cubesim.render("builtin:phantom:9", *how).stats["pipelines"]
              for how in [["--check"], ["--rtl", "cfb,cone"], ["--rtl", "cone"]]]
    assert counts == [32, 8, 9]


def test_a_deadlock_names_the_units_inside_the_top(cubesim):
    message = cubesim.run("render", "builtin:sphere:8", "pipelines=8", "stall.probability=1",
                          "--engine", "rtl", status=1).stderr
    assert "deadlock" in message and "sequencer (output) cfb (idle)" in message


def test_long_work_inside_the_top_is_no_deadlock(cubesim):
    # Two planes of conflicts pass before the first pixel, and units are seldom busy meanwhile.
    Path("v_256x256x3.raw").write_bytes(bytes(range(256)) * 768)
    how = ["v_256x256x3.raw", "pipelines=8", "memory.mapping=linear", "view.azimuth=90"]
    assert (cubesim.render(*how, "--engine", "rtl").stats["cycles"]
            == cubesim.render(*how).stats["cycles"] > 3 * 256 * 256)


def test_a_unit_without_a_mapping_runs_with_any(cubesim):
    how = ["builtin:phantom:8", "pipelines=8", "memory.mapping=tiled", "--check", "--rtl"]
    assert cubesim.render(*how, "trilin").stats["checked_signals"] > 0
    assert "tiled" in cubesim.refusal("render", *how, "cfb")


def test_a_check_counts_what_the_verilog_drives_and_names_the_rest(cubesim):
    def check(units, pipelines):
        return cubesim.render("builtin:phantom:8", f"pipelines={pipelines}", "--check", "--rtl",
                              units)

    # The state, two handshakes, the ray and its scanline, and four colours.
    assert check("cone", 8).stats["checked_signals"] == 9
    nodes = check("cone", 5)
    assert nodes.stats["checked_signals"] == 4
    assert "cone: the tree's order" in nodes.stdout
    assert check("trilin", 5).stats["checked_signals"] == 3 + 3 + 5
    assert "rtl_model_parts" not in check("trilin", 5).stats


def test_waveform_equals_the_models_and_has_the_registers(cubesim):
    how = ["builtin:phantom:10", "pipelines=8", "view.azimuth=30", "stall.probability=0.2"]
    cubesim.render(*how, "--trace", "model.vcd")
    cubesim.render(*how, "--engine", "rtl", "--trace", "rtl.fst")
    model, rtl = Waveform("model.vcd"), Waveform("rtl.fst")
    shared = model.changes.keys() & rtl.changes.keys()
    assert len(shared) > 140
    assert all(model.changes[name] == rtl.changes[name] for name in shared)
    assert {value for _, value in rtl.changes["rtl_cube3.u_core.u_to_cone.count_q"]} == {0, 1, 2}

    cycle = rtl.transfers("trilin")[99]
    rows = dict(ask_gtkwave("rtl.fst", "rtl.gtkw", cycle * rtl.period + 1))
    assert rows["sample_o_2[15:0]"] == str(model.at("trilin.sample_o_2", cycle))
    assert "rtl_cube3" in rows
