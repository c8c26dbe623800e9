"""Copies of rtl/ with an edit, as a user would make for --rtl-dir."""
import re
import shutil
from pathlib import Path

from conftest import ROOT


def copy_rtl(name="mine"):
    return Path(shutil.copytree(ROOT / "rtl", name))


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text())
    assert count > 0, pattern
    path.write_text(text)


def add_to_body(path, lines):
    """Returns the number of the line where they start."""
    edit(path, r"\nendmodule", f"\n{lines}\nendmodule")
    return path.read_text().split(lines)[0].count("\n") + 1


def change_output(path, port, expression):
    """The port gets the expression, in which `exact` is what it had before."""
    header, body = path.read_text().split("\n);\n", 1)
    body = re.sub(rf"(?<![.\w]){port}\b", "exact", body)
    path.write_text(f"{header}\n);\n  logic [$bits({port})-1:0] exact;\n{body}")
    add_to_body(path, f"  assign {port} = {expression};")
