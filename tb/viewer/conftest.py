"""What the tests of the node kit and of the viewer share: the programs, and a display."""

import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def program():
    """The path of cubesim."""
    return Path(os.environ["CUBESIM"]).resolve()


@pytest.fixture(scope="session")
def build(program):
    """The build folder, which holds the node kit's library and cubesim-view."""
    return Path(os.environ.get("CUBESIM_BUILD", program.parent)).resolve()


@pytest.fixture(scope="session")
def display():
    """Starts an Xvfb, and gives the environment for programs that are to use it."""
    ours, theirs = os.pipe()
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", str(theirs), "-screen", "0", "1400x1000x24", "-nolisten", "tcp",
         "-noreset"],
        pass_fds=[theirs], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    os.close(theirs)
    try:
        with os.fdopen(ours) as pipe:
            number = pipe.readline().strip()
        assert number, "Xvfb did not start"
        environment = {**os.environ, "DISPLAY": f":{number}"}
        environment.pop("WAYLAND_DISPLAY", None)
        yield environment
    finally:
        server.terminate()
        server.wait()
