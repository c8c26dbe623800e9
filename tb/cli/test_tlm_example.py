"""tb/example/tlm, built against the installed library and compared with the program."""
import gzip
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from conftest import PROGRAM, ROOT

ZERO_DELAY = ["beat=0", "latency=0", "traffic=0"]


@pytest.fixture(scope="module")
def testbench(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tlm")
    for words in (["--install", Path(PROGRAM).parent, "--component", "dev", "--prefix", folder],
                  ["-S", ROOT / "tb/example/tlm", "-B", folder / "built", "-GNinja",
                   f"-DCMAKE_PREFIX_PATH={folder}"],
                  ["--build", folder / "built"]):
        subprocess.run(["cmake", *words], check=True)
    return folder / "built/testbench"


def cycles_of(testbench, *words):
    said = subprocess.check_output([testbench, *words], text=True, timeout=120)
    return [int(number) for number in re.findall(r"^(\d+) cycles", said, re.MULTILINE)]


def test_the_frame_slows_as_the_other_master_takes_the_bus(testbench, cubesim):
    cycles = cycles_of(testbench)
    ideal = cubesim.render("builtin:phantom:32", "arch=cube4", "pipelines=8")
    assert np.array_equal(np.asarray(Image.open("picture.ppm")), ideal.image)
    # The machine needs every beat of the bus, and gets what the other master leaves.
    assert cycles[0] > ideal.stats["cycles"]
    assert [cycles[0] / each for each in cycles] == pytest.approx([1, 0.75, 0.5], abs=0.05)
    guide = (ROOT / "docs/guides/tlm.md").read_text()
    assert [int(number) for number in re.findall(r"^(\d+) cycles", guide, re.MULTILINE)] == cycles


@pytest.mark.parametrize("transport", ["four-phase", "blocking"])
@pytest.mark.parametrize("words, latency", [
    (["arch=cube3", "view.azimuth=30", "view.elevation=20"], 2),
    (["arch=cube4", "view.azimuth=70", "render.projection=xray"], 0)])
def test_a_zero_delay_memory_is_ideal_memory(testbench, cubesim, words, latency, transport):
    words = [*words, "pipelines=4", "image.size=64"]
    ideal = cubesim.render("builtin:phantom:20", *words)
    assert cycles_of(testbench, "input=builtin:phantom:20", f"tlm.transport={transport}",
                     *ZERO_DELAY, *words) == [ideal.stats["cycles"] + latency]
    assert np.array_equal(np.asarray(Image.open("picture.ppm")), ideal.image)


def test_the_voxelizer_writes_the_programs_volume(testbench, cubesim):
    words = ["pipelines=8", "voxelizer.size=24"]
    ideal = cubesim.results("voxelize", "builtin:sphere-3", *words)
    header, data = (ideal.folder / "volume.nrrd").read_bytes().split(b"\n\n", 1)
    assert cycles_of(testbench, "arch=voxelizer", *ZERO_DELAY, *words) == [
        ideal.stats["cycles"] + 2]
    cycles = cycles_of(testbench, "arch=voxelizer", *words)
    assert ideal.stats["cycles"] < cycles[0] < cycles[1] < cycles[2]
    assert Path("volume.raw").read_bytes() == (gzip.decompress(data) if b"gz" in header else data)


@pytest.mark.parametrize("word, message", [
    ("memory.timing=pc100", "memory.timing: the platform's memory takes the place"),
    ("tlm.outstandig=4", "tlm.outstanding"),
    ("tlm.timeout=3", "the memory has answered nothing for 3 cycles")])
def test_what_cannot_run_is_named(testbench, cubesim, word, message):
    run = subprocess.run([testbench, "input=builtin:sphere:8", word],
                         capture_output=True, text=True, timeout=120)
    assert run.returncode == 1 and message in run.stderr
    assert not Path("picture.ppm").exists()
