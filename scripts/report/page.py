"""One HTML file with everything in it: a question, its answer, and then the evidence."""
import base64
from hashlib import sha256
from pathlib import Path
from typing import Any, Collection, Iterable

import tables
from browser import SCRIPT, STYLE
from markup import Markup, joined, tag

MOST_LINES = 1000
MOST_PRINTED = 50  # As in the style sheet.
MOST_PICTURES = 7


def encoded(content: bytes) -> str:
    return base64.b64encode(content).decode()


def image(path: Path, text: str) -> Markup:
    return tag("img", alt=text, src=f"data:image/png;base64,{encoded(path.read_bytes())}")


def pairs(items: Iterable[tuple[str, str]], kind: str) -> Markup:
    return tag("dl", *(tag("div", tag("dt", name), tag("dd", text)) for name, text in items),
               kind=kind)


class Page:
    def __init__(self, question: str, answer: list[str]) -> None:
        self.question = question
        self.answer = answer
        self.findings = list(answer)  # For the terminal.
        self.parts: list[Markup] = []

    def add(self, *parts: Markup) -> None:
        self.parts += parts

    def heading(self, text: str) -> None:
        self.add(tag("h2", text))

    def subheading(self, text: str) -> None:
        self.add(tag("h3", text))

    def text(self, *paragraphs: str) -> None:
        """It stays on the sheet of what follows."""
        self.add(*(tag("p", paragraph, kind="lead") for paragraph in paragraphs))

    def paragraphs(self, *paragraphs: str) -> None:
        self.add(*(tag("p", paragraph) for paragraph in paragraphs))

    def remarks(self, sentences: Iterable[str]) -> None:
        if items := [tag("li", sentence) for sentence in sentences]:
            self.add(tag("ul", *items))

    def long_table(self, names: list[str], lines: list[list[Any]],
                   chosen: Collection[int] = ()) -> None:
        self.add(tag("div", tables.table(names, lines[:MOST_LINES], chosen), kind="abridged"))
        if len(lines) > MOST_PRINTED:
            self.add(tag("p", f"Only the first {MOST_PRINTED} of {len(lines):,} lines are printed.",
                         kind="note printed"))
        if len(lines) > MOST_LINES:
            self.note(f"The page holds the first {MOST_LINES:,} of {len(lines):,}; results.csv has "
                      "all.")

    def note(self, *sentences: str) -> None:
        if sentences:
            self.add(tag("p", " ".join(sentences), kind="note"))

    def side_by_side(self, *parts: Markup) -> None:
        self.add(tag("div", *parts, kind="plots"))

    def folded(self, title: str, content: Markup) -> None:
        self.add(tag("details", tag("summary", title), content))

    def picture(self, path: Path, caption: str) -> None:
        if path.is_file():
            self.add(image(path, caption))
            self.note(caption)

    def gallery(self, title: str, pictures: Iterable[tuple[Path, str]]) -> None:
        figures = [tag("figure", image(path, caption), tag("figcaption", caption))
                   for path, caption in pictures if path.is_file()]
        if figures:
            self.heading(title)
            self.add(tag("div", *figures, kind="gallery"))

    def html(self) -> str:
        policy = ("default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
                  f"script-src 'sha256-{encoded(sha256(SCRIPT.encode()).digest())}'")
        return "\n".join([
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            joined(tag("title", self.question), tag("style", Markup(STYLE))),
            tag("h1", self.question),
            tag("section", *(tag("p", text) for text in self.answer), id="finding"),
            *self.parts, tag("div", id="tip", hidden=""), tag("script", Markup(SCRIPT)),
            "</html>\n"])
