"""Runs the real program, as a user would, in a folder of the test's own."""
import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("CUBESIM", str(ROOT / "build" / "cubesim"))

# As in support/main.cpp: all tests share the build's own cache of Verilated modules.
os.environ["CUBESIM_CACHE"] = str(Path(PROGRAM).resolve().with_name("rtl-cache"))
os.environ["CUBESIM_CXXFLAGS"] = "-O1"


class Result:
    def __init__(self, folder, process):
        self.folder = folder
        self.stdout = process.stdout
        self.stderr = process.stderr

    @property
    def stats(self):
        return json.loads((self.folder / "stats.json").read_text())

    @property
    def image(self):
        return np.asarray(Image.open(self.folder / "image.png")).astype(int)


class Cubesim:
    """Words with an = in them, and no leading dash, are passed with --set."""

    program = PROGRAM
    root = ROOT

    def __init__(self):
        self.runs = 0

    def command(self, *words):
        arguments = [PROGRAM]
        for word in map(str, words):
            arguments += ["--set", word] if "=" in word and word[0] != "-" else [word]
        return arguments

    def run(self, *words, status=0, timeout=300, **options):
        process = subprocess.run(self.command(*words), capture_output=True, text=True,
                                 errors="replace", timeout=timeout, **options)
        assert process.returncode == status, process.stderr
        return process

    def results(self, *words):
        self.runs += 1
        folder = Path(f"run{self.runs}")
        return Result(folder, self.run(*words, "-o", folder))

    def render(self, *words):
        return self.results("render", *words)

    def info(self, *words):
        return json.loads(self.run("info", "--json", *words).stdout)

    def peak_bytes(self, *words, **options):
        """Linux counts a starter's peak as its child's, so a small program starts this run."""
        subprocess.run(["time", "--format=%M", "--output=peak", *self.command(*words)],
                       stdout=subprocess.DEVNULL, check=True, **options)
        return int(Path("peak").read_text()) * 1024

    def refusal(self, *words, **options):
        """The message of a command that must end with status 2 and print no result."""
        process = self.run(*words, status=2, **options)
        assert process.stdout == ""
        return process.stderr


@pytest.fixture
def cubesim(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Cubesim()


@pytest.fixture
def no_plots(tmp_path_factory, monkeypatch):
    """Sweeps go without their report, which takes longer than a small sweep."""
    folder = tmp_path_factory.mktemp("python")
    (folder / "matplotlib.py").write_text("raise SystemExit")
    monkeypatch.setenv("PYTHONPATH", str(folder))


@pytest.fixture
def data():
    if "CUBESIM_DATA" not in os.environ:
        pytest.skip("CUBESIM_DATA is not set")
    return Path(os.environ["CUBESIM_DATA"]).resolve()
