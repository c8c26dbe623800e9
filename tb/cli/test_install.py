"""What the build asks of the system, and the Debian packages, unpacked somewhere else."""
import os
import shutil
import subprocess
import sys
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
    for name in ["libsystemc", "libdraco", "libgdcm", "libteem", "matplotlib", "yosys", "opensta",
                 "verilator", "g++", "numpy", "pandas", "python3-pil"]:
        assert name in needs


def test_the_package_does_not_depend_on_the_cell_library_that_debian_13_lacks(prefix):
    package = next(prefix.parent.glob("cubesim_*.deb"))
    assert "osu018" not in output_of("dpkg-deb", "--field", package, "Depends")
    assert "osu018" in output_of("dpkg-deb", "--field", package, "Recommends")


def test_the_installed_program_does_every_job(prefix, cubesim):
    program = prefix / "bin/cubesim"
    assert output_of(program, "--version").startswith("cubesim 0.")
    assert "cycles" in output_of(program, "render", write_series("scan", sample("int16")))
    assert "cycles" in output_of(program, "voxelize", "builtin:sphere-1", "--engine", "rtl",
                                 "--set", "voxelizer.size=16")
    assert "registers" in output_of(program, "synth", "scanner")
    output_of(program, "sweep", "--vary", "pipelines=1,2", "--", "render", "builtin:sphere:8")
    assert "bottleneck" in output_of(program, "report", "out")
    assert str(ROOT) not in output_of("readelf", "--dynamic", program)


def test_the_installed_program_verilates_its_installed_verilog(prefix, cubesim):
    shutil.copytree(prefix / "share/cubesim/rtl", "mine")
    with open("mine/cube3/trilin.sv", "a") as file:
        file.write("// Installed.\n")
    assert "model and RTL agree" in output_of(prefix / "bin/cubesim", "render", "builtin:sphere:8",
                                              "--rtl-dir", "mine", "--rtl", "trilin", "--check")


def test_the_module_that_the_build_made_needs_no_tools(prefix, cubesim):
    if not list(Path(PROGRAM).parent.glob("prebuilt/modules/voxelizer-*")):
        pytest.skip("CUBESIM_VOXELIZER_PIPELINES is empty")
    subprocess.run([prefix / "bin/cubesim", "voxelize", "builtin:sphere-1", "--check", "--set",
                    "voxelizer.size=16"], env={"PATH": "/nowhere"}, check=True)


def program_used_by(python, **environment):
    """Renders with the Python package, with no help in finding the program."""
    script = ("import cubesim; assert cubesim.render('builtin:sphere:8').image.any();"
              "print(cubesim.program(), end='')")
    ran = subprocess.run([python, "-Bc", script], env={"PATH": "/nowhere", **environment},
                         capture_output=True, text=True)
    return ran.stdout or ran.stderr


def virtual_environment():
    output_of(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
    return Path("venv/bin/python3").absolute()


def test_the_debian_packages_python_runs_its_own_program(prefix, cubesim):
    packages = prefix / "lib/python3/dist-packages"
    assert program_used_by(sys.executable, PYTHONPATH=packages) == str(prefix / "bin/cubesim")
    assert (packages / "cubesim/py.typed").exists()
    assert (prefix / "share/doc/cubesim/pareto.ipynb").exists()


def test_cmake_installs_the_python_package_where_the_prefixs_python_looks(cubesim):
    python = virtual_environment()
    output_of("cmake", "--install", Path(PROGRAM).parent, "--component", "program", "--prefix",
              "venv")
    assert program_used_by(python) == str(python.with_name("cubesim"))


def test_pip_installs_the_python_package_and_it_finds_the_checkouts_program(cubesim):
    checkout = Path("a checkout").absolute()
    shutil.copytree(ROOT / "scripts/python", checkout / "scripts/python",
                    ignore=shutil.ignore_patterns("build", "*.egg-info"))
    python = virtual_environment()
    said = output_of(python, "-m", "pip", "install", "--no-build-isolation", "--no-index",
                     "--no-cache-dir", checkout / "scripts/python")
    assert f"installed cubesim-{cubesim.run('--version').stdout.split()[1]}" in said
    assert list(Path("venv").glob("lib/*/*/cubesim/py.typed"))

    built = checkout / "build/cubesim"
    assert f"program is not at {built} or on PATH. Build it" in program_used_by(python)
    assert program_used_by(python, PATH=os.path.dirname(PROGRAM)) == PROGRAM
    built.parent.mkdir()
    built.symlink_to(PROGRAM)
    assert program_used_by(python, PATH=os.path.dirname(PROGRAM)) == str(built)


def test_a_testbench_builds_against_the_cmake_package(prefix, cubesim):
    shutil.copytree(ROOT / "tb/example", "example")
    output_of("cmake", "-S", "example", "-B", "built", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    assert str(ROOT / "model") not in Path("built/build.ninja").read_text()
    output_of("cmake", "--build", "built")
    assert output_of("built/testbench", "skewed").endswith(" 0 conflicts\n")
    # Seven of each eight voxels wait.
    assert output_of("built/testbench", "linear").endswith(f" {16**3 * 7 // 8} conflicts\n")


def test_the_pins_example_compares_the_model_with_its_verilog(prefix, cubesim):
    shutil.copytree(ROOT / "tb/example/pins", "example")
    output_of("cmake", "-S", "example", "-B", "built", "-GNinja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", "built")
    said = output_of("built/testbench").splitlines()[-1]
    assert said.endswith(" cycles, model and Verilog agree")
    assert said in (ROOT / "docs/guides/pins.md").read_text()
    waveform = Path("testbench.vcd").read_text()
    assert "sample_o" in waveform and waveform.count("\n#") > int(said.split()[0])


@pytest.mark.parametrize("line, offered", [
    ("re", ["render", "report", "reproduce", "replay"]), ("render --trace-", ["--trace-window"]),
    ("sweep -- voxelize --in", ["--into"]), ("render --set view.az", ["view.azimuth="]),
    ("render --set memory.timing = pc", ["pc100", "pc133"]),
    ("render --arch sl", ["slices-2d", "slices-3d"])])
def test_completion(prefix, line, offered):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cubesim "$1"; '
              'echo "${COMPREPLY[@]}"')
    assert output_of("bash", "-c", script, prefix / "share/bash-completion/completions/cubesim",
                     prefix / "bin/cubesim", *line.split()).split() == offered


@pytest.mark.parametrize("name, version, message", [
    ("fmt", "8.1.1", "needs fmt 9 or later, and found 8.1.1"),
    ("verilator", "4.038", "needs verilator 5.006 or later, and found 4.038"),
    ("verilator", "6.000", "cannot write FST waveforms with Verilator 6.000")])
def test_cmake_names_a_version_that_cannot_work(tmp_path, name, version, message):
    (tmp_path / f"{name}-config.cmake").write_text(f'set(VERILATOR_ROOT "{tmp_path}")')
    (tmp_path / f"{name}-config-version.cmake").write_text(f"set(PACKAGE_VERSION {version})")
    cmake = subprocess.run(["cmake", "-S", ROOT, "-B", tmp_path / "build", "-GNinja",
                            f"-D{name}_DIR={tmp_path}"], capture_output=True, text=True)
    assert cmake.returncode != 0 and message in " ".join(cmake.stderr.split())


@pytest.mark.parametrize("offered", [True, False])
def test_the_scripts_install_an_optional_package_where_apt_offers_it(tmp_path, offered):
    """apt knows no package until its first update, as on a new system."""
    script = """
        source "$0"
        dpkg-query() { [[ ${*: -1} == yosys ]] && echo installed; }
        apt-cache() { [[ -f updated ]] && $offered && echo "  Candidate: 1.3.17"; }
        apt-get() { touch updated; }
        env() { echo "$@"; }
        sudo() { "$@"; }
        offered=$1
        install_missing "${synth_packages[@]}"
    """
    said = subprocess.run(["bash", "-euc", script, ROOT / "scripts/setup.sh", str(offered).lower()],
                          cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    assert said.endswith("=300 opensta" + " qflow-tech-osu018" * offered + "\n")
