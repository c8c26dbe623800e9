"""The parameters that size a chip's memories: chip.side and chip.gradient_levels."""
import re

import pytest

from exporting import export, make

SCENE = ["builtin:phantom:6", "pipelines=2", "image.size=16", "view.azimuth=40",
         "view.elevation=15"]
SMALL = "chip.gradient_levels=1"


@pytest.mark.parametrize("arch", ["cube3", "cube4"])
def test_one_gradient_level_changes_no_picture_and_no_cycle(cubesim, arch):
    full, small = (cubesim.render(*SCENE, "--arch", arch, *more) for more in ([], [SMALL]))
    assert full.image.max() > 0 and (small.image == full.image).all()
    assert small.stats["cycles"] == full.stats["cycles"]


@pytest.mark.parametrize("words", ["render", "render --engine timing", "render --arch cube4",
                                   "export"])
def test_one_gradient_level_refuses_a_curve_over_the_gradient(cubesim, words):
    message = cubesim.refusal(*words.split(), *SCENE, SMALL, "transfer.gradient=edges")
    assert "transfer.gradient: a chip with chip.gradient_levels=1" in message


def test_one_gradient_level_takes_what_needs_no_more(cubesim):
    for more in (["transfer.gradient=[[0, 0.5]]"],
                 ["transfer.gradient=edges", "render.projection=max"],
                 ["transfer.gradient=edges", "--arch", "raycast"]):
        assert cubesim.render(*SCENE, SMALL, *more).image.max() > 0


@pytest.mark.parametrize("arch", ["cube3", "cube4"])
def test_the_small_chip_draws_the_models_picture(cubesim, arch):
    folder = export(cubesim, *SCENE, "--arch", arch, SMALL, "chip.side=20")
    parameters = dict(re.findall(r"(\w+) = (\d+)", (folder / "tb/parameters.svh").read_text()))
    assert (parameters["GradientLevels"], parameters["Side"]) == ("1", "32")
    done = make(folder, "icarus", "DEPTH=0")
    assert done.returncode == 0 and "PASS" in done.stdout, done.stdout


def test_a_chip_that_is_too_small_for_the_volume_is_refused(cubesim):
    assert "chip.side: the volume's longest side is 6" in cubesim.refusal(
        "export", *SCENE, "chip.side=5")
