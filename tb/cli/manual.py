"""Reads the manual's pages, and follows one as a reader would.

A `sh` block holds commands. A plain block right after it shows lines of their output, whole and in
order; `...` stands for any text within a line.

In a guide, each number in the prose must also have a source. That is a command or an output in its
section, a section that its paragraph links to, or a comment that works it out. An opening without
commands states the page's question, and may draw on the whole page. These are such comments:

    <!-- 3.7 = 2782.9 / 745.08 -->
    <!-- assert sum(points("out/parts").frames_per_second >= 1500) == 1 -->

The expression is Python, and runs after the commands above it. `Reader.evaluate` lists its
functions. A number in it needs a source too, anywhere above it on the page.
"""
import re
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pandas

from conftest import PROGRAM, ROOT
from waves import Waveform, ask_gtkwave

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]

FENCE = r"^```(\w*)\n(.*?)^```$"
LINK = r'\]\(([^)\s]+)\)|<img src="([^"]+)"'
NUMBER = r"\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:\.\d+)?"
WORDS = dict(zip("two three four five six seven eight nine ten eleven twelve".split(),
                 range(2, 13)))


class ManualError(AssertionError):
    """The page says something that the program does not."""


@dataclass
class Example:
    commands: list[str]
    shown: list[str]


def numbers_in(text):
    return {float(number.replace(",", "")) for number in re.findall(NUMBER, text)}


def numbers_stated(prose):
    """Leaves out those in names, such as Cube-3, PC133 and 2-D, and in the targets of links."""
    prose = re.sub(r"\]\([^)]*\)|<img[^>]*>|[A-Za-z_][\w.]*-?\d[\d.]*|\d-D", "", prose, flags=re.A)
    spelt = re.findall(rf"\b({'|'.join(WORDS)}) (?:times|cycles|pipelines|frames)\b", prose.lower())
    return numbers_in(prose) | {WORDS[word] for word in spelt}


def parts_of(text):
    """Yields each Example, and as text each heading, comment, list item and other paragraph."""
    example = r"^```sh\n(.*?)^```$(?:\n\n```\n(.*?)^```$)?"
    end = 0
    for block in re.finditer(f"{example}|{FENCE}|\\Z", text, re.M | re.S):
        prose = re.split(r"\n\n|\n(?=- |<!--)|(?<=-->)\n", text[end:block.start()])
        yield from filter(None, map(str.strip, prose))
        if block[1]:
            yield Example(block[1].replace("\\\n", " ").splitlines(),
                          [line for line in (block[2] or "").splitlines() if line])
        end = block.end()


@cache
def sections_of(page):
    """The text under each anchor as GitHub names them, down to the next heading of its rank."""
    text = page.read_text()
    prose = re.sub(FENCE, lambda block: " " * len(block[0]), text, flags=re.M | re.S)
    headings = list(re.finditer(r"^(#+) (.*)", prose, re.M))
    sections = {"": text}
    for index, heading in enumerate(headings):
        title = re.sub(r"[^a-z0-9_ -]|\]\(.*?\)", "", heading[2].lower()).replace(" ", "-")
        anchor = next(name for name in [title, *(f"{title}-{n}" for n in range(1, len(headings)))]
                      if name not in sections)
        ends = [later.start() for later in headings[index + 1:] if len(later[1]) <= len(heading[1])]
        sections[anchor] = text[heading.start():min(ends, default=len(text))]
    return sections


def links_in(text):
    prose = re.sub(FENCE, "", text, flags=re.M | re.S)
    return [link for link in map("".join, re.findall(LINK, prose)) if "://" not in link]


def target_of(page, link):
    name, _, anchor = link.partition("#")
    return (page.parent / name).resolve() if name else page, anchor


def linked_text(page, link):
    """Raises ManualError if the link leads nowhere."""
    target, anchor = target_of(page, link)
    sections = sections_of(target) if target.suffix == ".md" and target.exists() else {"": ""}
    if not target.exists() or anchor not in sections:
        raise ManualError(f"{page.name}: the link {link} leads nowhere")
    return sections[anchor]


class Reader:
    """Follows one page, in a working folder that looks like a checkout after a build."""

    RUNS = r"build/cubesim |cp -r rtl |sed -i |gtkwave |scripts/run\.sh(?! view)"

    def __init__(self, page):
        self.page = page
        self.table = ""
        self.on_page = {1, 100}
        self.in_section = set()
        self.stated = []
        self.opening = None
        Path("build").symlink_to(Path(PROGRAM).resolve().parent)
        Path("traces").symlink_to(ROOT / "traces")
        shutil.copytree(ROOT / "rtl", "rtl")
        Path("scripts").mkdir()
        shutil.copy(ROOT / "scripts/run.sh", "scripts")
        Path("scripts/setup.sh").write_text(
            "build=build\n" + "".join(f"{job}() {{ :; }}\n"
                                      for job in ["install_missing", "configure", "compile"]))

    def follow(self, with_numbers):
        for part in parts_of(self.page.read_text()):
            if isinstance(part, Example):
                self.run(part)
            elif part.startswith("<!--"):
                self.work_out(part.removeprefix("<!--").removesuffix("-->").strip())
            elif part.startswith("#"):
                self.end_section()
            elif with_numbers:
                self.read(part)
        self.end_section()
        self.hold(self.opening or [], self.on_page)

    def run(self, example):
        commands = [command for command in example.commands if re.match(self.RUNS, command)]
        if not commands:
            return
        fails = any(re.match("cubesim: (?!warning)", line) for line in example.shown)
        printed = "".join(self.output_of(command, fails and command is commands[-1])
                          for command in commands)
        lines = iter(printed.splitlines())
        for shown in example.shown:
            pattern = ".*".join(map(re.escape, shown.split("...")))
            if not any(re.fullmatch(pattern, line.rstrip()) for line in lines):
                raise ManualError(f"{self.page.name} shows\n{shown}\nbut the output is\n{printed}")
        self.know(numbers_in("\n".join(commands + example.shown)))

    def output_of(self, command, fails):
        if command.startswith("gtkwave "):
            if not ask_gtkwave(*command.split()[1:3], 0):
                raise ManualError(f"{self.page.name}: {command} shows no signal")
            return ""
        process = subprocess.run(command, shell=True, text=True, timeout=500,
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if bool(process.returncode) != fails:
            raise ManualError(f"{self.page.name}: {command} ends with status "
                              f"{process.returncode}:\n{process.stdout}")
        return process.stdout

    def know(self, numbers):
        self.in_section |= numbers
        self.on_page |= numbers

    def read(self, paragraph):
        if paragraph.startswith("|"):
            self.table = paragraph
        cited = "\n".join(linked_text(self.page, link) for link in links_in(paragraph))
        self.stated.append((numbers_stated(paragraph) - numbers_in(cited), paragraph))

    def work_out(self, comment):
        claim = re.fullmatch(rf"(?:assert|({NUMBER}) =) (.*)", comment)
        if not claim:
            raise ManualError(f"{self.page.name}: the comment '{comment}' is not a claim")
        number, expression = claim.groups()
        if unknown := numbers_stated(re.sub('"[^"]*"', "", expression)) - self.on_page:
            raise ManualError(f"{self.page.name}: {unknown} in '{comment}' has no source")
        value = self.evaluate(expression)
        if number:
            holds = f"{value:.{len(number.partition('.')[2])}f}" == number.replace(",", "")
            self.know(numbers_in(number))
        else:
            holds = value
        if not holds:
            raise ManualError(f"{self.page.name}: '{comment}' gives {value}")

    def evaluate(self, expression):
        return eval(expression, {"points": lambda sweep: pandas.read_csv(f"{sweep}/results.csv"),
                                 "wave": cache(Waveform), "table_is_in": self.table_is_in})

    def table_is_in(self, waveform):
        """The last table has a cycle in its first column, then signals, and at last a remark."""
        wave = Waveform(waveform)
        names, _, *rows = [[cell.strip(" `") for cell in row.split("|")[1:-2]]
                           for row in self.table.splitlines()]
        self.know(numbers_in(str(rows)))
        return rows and all(
            values == [str((wave.text if name.endswith("state") else wave.at)(name, int(cycle)))
                       for name in names[1:]] for cycle, *values in rows)

    def end_section(self):
        if self.opening is None and self.stated:
            self.opening = []
            if not self.in_section:
                self.opening, self.stated = self.stated, []
        self.hold(self.stated, self.in_section)
        self.in_section, self.stated = set(), []

    def hold(self, stated, sources):
        for numbers, paragraph in stated:
            if unknown := numbers - sources:
                raise ManualError(f"{self.page.name}: {unknown} has no source in\n{paragraph}")
