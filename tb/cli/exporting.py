"""Exports testbenches, plants faults in their Verilog, and runs them."""
import subprocess


def export(cubesim, *words):
    """The folder of `cubesim export WORDS`."""
    return cubesim.results("export", *words).folder


def make(folder, *words):
    """All that it printed is in `stdout`."""
    return subprocess.run(["make", "-s", "-C", folder, *words], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, timeout=300)


def plant(path, sound, faulty):
    text = path.read_text()
    assert text.count(sound) == 1, f"{path} has {sound!r} {text.count(sound)} times"
    path.write_text(text.replace(sound, faulty))
