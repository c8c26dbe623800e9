"""The manual agrees with the program."""
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from conftest import ROOT
from manual import PAGES, Example, ManualError, Reader, linked_text, links_in, parts_of, target_of

GUIDES = [page for page in PAGES
          if page.parent.name == "guides" or page.name in ["README.md", "how-cube3-works.md"]]
# These describe an interface, so their numbers are definitions and not results. Their examples need
# a compiler, the Python package or a display. The test named here holds the output that they show.
INTERFACES = {"pins.md": "test_install.py", "tlm.md": "test_tlm_example.py",
              "python.md": "test_python.py", "viewer.md": None, "inventor.md": None}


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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_page_says_what_the_program_does(cubesim, page):
    Reader(page).follow(with_numbers=page in GUIDES and page.name not in INTERFACES)


@pytest.mark.parametrize("page", GUIDES, ids=lambda page: page.name)
def test_no_command_of_a_guide_is_passed_over(page):
    examples = [part for part in parts_of(page.read_text()) if isinstance(part, Example)]
    if test := INTERFACES.get(page.name):
        assert f"docs/guides/{page.name}" in (ROOT / "tb/cli" / test).read_text()
    elif page.name in INTERFACES:
        assert not any(example.shown for example in examples)
    else:
        assert any(example.shown for example in examples)
        assert [command for example in examples for command in example.commands
                if not re.match(f"{Reader.RUNS}|scripts/test.sh", command)] == []


def test_the_examples_in_the_help_run(cubesim):
    text = "".join(cubesim.run(name, "--help").stdout
                   for name in ["render", "voxelize", "compare", "sweep", "explore", "report",
                                "reproduce", "synth", "replay", "info", "params"])
    examples = re.findall(r"^  cubesim (.*)", text.replace("\\\n", " "), re.M)
    assert len(examples) > 10
    for example in examples:
        assert subprocess.check_output([cubesim.program, *shlex.split(example, comments=True)])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    for link in links_in(page.read_text()):
        linked_text(page, link)


def test_the_readme_lists_every_page_and_every_picture_is_shown():
    linked = {page: {target_of(page, link)[0] for link in links_in(page.read_text())}
              for page in PAGES}
    assert set(PAGES[1:]) - linked[ROOT / "README.md"] == set()
    assert set((ROOT / "docs/images").iterdir()).difference(*linked.values()) == set()


def test_the_pages_that_the_sources_name_exist():
    named = subprocess.check_output(["grep", "-rhoIE", r"\bdocs/[a-z0-9/-]+\.md", "model", "rtl",
                                     "scripts", "tb"], cwd=ROOT, text=True).split()
    assert {name for name in named if not (ROOT / name).exists()} == set()


TRUE_PAGE = """# A page

It is about 512 voxels.

## A run

```sh
build/cubesim render 8 --engine timing --set pipelines=4 --set memory.mapping=linear \\
  --set view.azimuth=90
```

```
volume       8, 8 x 8 x 8
conflicts    384 in 512 frame buffer reads...
```

Cube-3 has 384 conflicts, which is 75% of the reads.
<!-- 75 = 100 * 384 / 512 -->

## More

It has [4 pipelines](#a-run).
"""


@pytest.mark.parametrize("true, false, complaint", [
    ("render 8", "render 8 --no-such-option", "ends with status 2"),
    ("384 in", "385 in", "but the output is"),
    ("reads...", "reads", "but the output is"),
    ("volume       8, 8 x 8 x 8", "host time...", "but the output is"),
    ("about 512", "about 513", "513.0. has no source"),
    ("has 384", "has 383", "383.0. has no source"),
    ("has 384 conflicts", "is nine times as slow", "9. has no source"),
    ("75", "76", "gives 75"),
    ("384 / 512", "3 / 4", "3.0. in .* has no source"),
    ("75 =", "assert 1 >", "gives False"),
    ("[4 pipelines](#a-run)", "4 pipelines", "4.0. has no source"),
    ("#a-run", "#no-page", "leads nowhere"),
    ("#a-run", "other.md", "leads nowhere")])
def test_a_page_with_a_mistake_is_caught(cubesim, true, false, complaint):
    page = Path("page.md").resolve()
    page.write_text(TRUE_PAGE.replace(true, false))
    with pytest.raises(ManualError, match=complaint):
        Reader(page).follow(with_numbers=True)


def test_the_page_without_a_mistake_passes(cubesim):
    page = Path("page.md").resolve()
    page.write_text(TRUE_PAGE)
    Reader(page).follow(with_numbers=True)
