"""The manual agrees with the program."""
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from waves import Waveform


def test_parameter_reference_is_the_programs(cubesim):
    assert cubesim.run("params", "--markdown").stdout in (
        cubesim.root / "docs" / "parameters.md").read_text()


def test_every_statistic_is_documented(cubesim):
    page = (cubesim.root / "docs" / "statistics.md").read_text()
    explained = cubesim.render("builtin:sphere:8", "--explain").stdout
    explained += cubesim.results("voxelize", "builtin:sphere-1", "--into", "builtin:sphere:8",
                                 "--check", "voxelizer.measure_error=true", "--explain").stdout
    explained += cubesim.render("builtin:sphere:8", "--arch", "cube4", "--mesh", "builtin:rotor",
                                "series.frames=2", "acquisition.rate=1000", "memory.timing=hbm2",
                                "--explain").stdout
    explained += cubesim.render("builtin:sphere:8", "--arch", "marching-cubes", "--explain").stdout
    explained += cubesim.render("builtin:sphere:8", "--arch", "cube4", "--worst-view",
                                "--explain").stdout
    explained += cubesim.render("builtin:sphere:8", "--preset", "vg500", "--explain").stdout
    explained += cubesim.render("builtin:sphere:8", "--rtl", "trilin", "--rtl-dir",
                                cubesim.root / "rtl", "--explain").stdout
    Path("one.trace").write_text("0x0 READ 0\n")
    explained += cubesim.results("replay", "one.trace", "memory.timing=hbm2", "--explain").stdout
    explained += cubesim.results("synth", "scanner", "--explain").stdout
    names = re.findall(r"^(\S+) = ", explained, re.M)
    assert "units.cfb.stalls.conflict" in names
    for name in names:
        generic = re.sub(r"^(units|channels|synth|memory\.ports|estimate\.parts|timeline\.busy"
                         r"|area\.units|energy\.units)\.\w+",
                         r"\1.NAME", re.sub(r"\.r\d", ".rN", name))
        assert f"`{generic}`" in page


def test_every_example_runs(cubesim):
    pages = [cubesim.root / "README.md", *sorted((cubesim.root / "docs").glob("*.md"))]
    pages.remove(cubesim.root / "docs" / "tutorial.md")  # The next test runs its commands.
    text = "".join(page.read_text() for page in pages)
    text += "".join(cubesim.run(name, "--help").stdout
                    for name in ["render", "voxelize", "compare", "sweep", "explore", "report",
                                 "reproduce", "synth", "replay", "info", "params"])
    examples = re.findall(r"^(?:build/|  )cubesim (.*)", text.replace("\\\n", " "), re.M)
    assert len(examples) > 10
    for example in examples:
        if "--rtl-dir mine" in example:  # It needs the edit that comes before it.
            continue
        assert subprocess.check_output([cubesim.program, *shlex.split(example, comments=True)])


@pytest.mark.parametrize("name", ["tutorial.md", "sizing.md"])
def test_the_output_shown_is_what_the_commands_print(cubesim, name):
    page = (cubesim.root / "docs" / name).read_text().replace("\\\n", " ")
    pairs = re.findall(r"```sh\n([^`]*)```\n\n```\n([^`]*)```", page)
    assert pairs
    for commands, shown in pairs:
        printed = "".join(
            subprocess.check_output([cubesim.program, *shlex.split(line)[1:]], text=True)
            for line in commands.splitlines())
        assert [line for line in shown.splitlines() if line not in printed] == []


def test_the_guide_to_ones_own_verilog_prints_what_it_shows(cubesim):
    page = (cubesim.root / "docs/rtl.md").read_text()
    pairs = re.findall(r"```sh\n([^`]*)```\n\n```\n([^`]*)```", page)
    assert len(pairs) == 2
    shutil.copytree(cubesim.root / "rtl", "rtl")
    Path("build").symlink_to(Path(cubesim.program).parent)
    for commands, shown in pairs:
        printed = subprocess.run(["sh", "-ec", commands], stdout=subprocess.PIPE,
                                 stderr=subprocess.STDOUT, text=True).stdout
        assert shown in printed


def test_the_annotated_waveform_is_the_programs(cubesim):
    section = (cubesim.root / "docs/waveforms.md").read_text().split("## Reading one")[1]
    line = re.search("build/cubesim (.*)", section)[1]
    subprocess.run([cubesim.program, *line.split()], check=True)
    wave = Waveform(line.split()[-1])
    names, _, *rows = [[cell.strip(" `") for cell in row.split("|")]
                       for row in re.findall(r"^\|(.*)\|.*\|$", section.split("##")[0], re.M)]
    assert len(rows) > 5
    for cycle, *values in rows:
        assert values == [str((wave.text if name.endswith("state") else wave.at)(name, int(cycle)))
                          for name in names[1:]]
