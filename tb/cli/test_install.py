"""The Debian packages, unpacked somewhere else."""
import shutil
import subprocess
from pathlib import Path

import pytest

from conftest import PROGRAM, ROOT
from dicom_files import write_series
from volume_files import sample


def output_of(*words):
    return subprocess.check_output(words, text=True)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("packages")
    output_of("cpack", "--config", Path(PROGRAM).with_name("CPackConfig.cmake"), "-B", folder)
    for package in folder.glob("*.deb"):
        output_of("dpkg-deb", "--extract", package, folder)
    return folder / "usr"


def test_the_package_names_what_it_needs(prefix):
    needs = output_of("dpkg-deb", "--field", next(prefix.parent.glob("cubesim_*.deb")), "Depends")
    for name in ["libsystemc", "libassimp", "libgdcm", "libteem", "matplotlib", "yosys", "opensta"]:
        assert name in needs


def test_the_installed_program_does_every_job(prefix, cubesim):
    program = prefix / "bin/cubesim"
    assert output_of(program, "--version").startswith("cubesim 0.")
    assert "cycles" in output_of(program, "render", write_series("scan", sample("int16")))
    assert "cycles" in output_of(program, "voxelize", "builtin:sphere-1", "--engine", "rtl",
                                 "--set", "voxelizer.size=16")
    assert "MHz" in output_of(program, "synth", "scanner")
    output_of(program, "sweep", "--vary", "pipelines=1,2", "--", "render", "builtin:sphere:8")
    assert "bottleneck" in output_of(program, "report", "out")
    assert str(ROOT) not in output_of("readelf", "--dynamic", program)


def test_a_testbench_builds_against_the_cmake_package(prefix, cubesim):
    shutil.copytree(ROOT / "tb/example", "example")
    output_of("cmake", "-S", "example", "-B", "built", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert str(ROOT / "model") not in Path("built/build.ninja").read_text()
    output_of("cmake", "--build", "built")
    assert output_of("built/testbench", "skewed").endswith(" 0 conflicts\n")
    # Seven of each eight voxels wait.
    assert output_of("built/testbench", "linear").endswith(f" {16**3 * 7 // 8} conflicts\n")


@pytest.mark.parametrize("line, offered", [
    ("re", ["render", "report", "reproduce"]), ("render --trace-", ["--trace-window"]),
    ("sweep -- voxelize --in", ["--into"]), ("render --set view.az", ["view.azimuth="]),
    ("render --set memory.timing = pc", ["pc100", "pc133"]),
    ("render --arch sl", ["slices-2d", "slices-3d"])])
def test_completion(prefix, line, offered):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cubesim "$1"; '
              'echo "${COMPREPLY[@]}"')
    assert output_of("bash", "-c", script, prefix / "share/bash-completion/completions/cubesim",
                     prefix / "bin/cubesim", *line.split()).split() == offered
