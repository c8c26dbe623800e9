"""The manual agrees with the program."""
import re
import shlex


def test_parameter_reference_is_the_programs(cubesim):
    assert cubesim.run("params", "--markdown").stdout in (
        cubesim.root / "docs" / "parameters.md").read_text()


def test_every_statistic_is_documented(cubesim):
    page = (cubesim.root / "docs" / "statistics.md").read_text()
    explained = cubesim.render("builtin:sphere:8", "--explain").stdout
    names = re.findall(r"^(\S+) = ", explained, re.M)
    assert "units.cfb.stalls.conflict" in names
    for name in names:
        assert "`" + re.sub(r"^units\.\w+", "units.NAME", name) + "`" in page


def test_every_example_runs(cubesim):
    pages = [cubesim.root / "README.md", *sorted((cubesim.root / "docs").glob("*.md"))]
    text = "".join(page.read_text() for page in pages)
    text += "".join(cubesim.run(name, "--help").stdout for name in ["render", "info", "params"])
    examples = re.findall(r"^(?:build/|  )cubesim (.*)", text.replace("\\\n", " "), re.M)
    assert len(examples) > 10
    for example in examples:
        words = [word for word in shlex.split(example, comments=True) if word != "--set"]
        assert cubesim.run(*words).stdout
