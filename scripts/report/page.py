"""One HTML file with everything in it. All text is escaped here, and nowhere else."""
import base64
from html import escape
from pathlib import Path
from typing import Any, Iterable

from words import number

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 62rem; margin: 2rem auto;
       padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin-top: 2.2rem; }
#finding { background: #eef4fb; border-left: 4px solid #2a6fb0; padding: .3rem 1rem; }
img { max-width: 100%; } .note, figcaption { color: #55606e; font-size: .85rem; }
.gallery { display: flex; flex-wrap: wrap; gap: .6rem; }
.gallery figure { margin: 0; width: 15rem; }
.gallery img { width: 100%; } .table { overflow-x: auto; }
table { border-collapse: collapse; font-size: .85rem; overflow-wrap: normal; }
th, td { text-align: left; padding: .2rem .6rem; border-bottom: 1px solid #d8dee6; }
"""


def image(kind: str, content: bytes, text: str) -> str:
    return (f'<img alt="{escape(text)}" '
            f'src="data:image/{kind};base64,{base64.b64encode(content).decode()}">')


class Page:
    def __init__(self, title: str, findings: list[str]) -> None:
        self.title = title
        self.findings = findings
        self.parts: list[str] = []

    def heading(self, text: str) -> None:
        self.parts.append(f"<h2>{escape(text)}</h2>")

    def note(self, text: str) -> None:
        self.parts.append(f'<p class="note">{escape(text)}</p>')

    def plot(self, title: str, svg: bytes) -> None:
        self.heading(title)
        self.parts.append(image("svg+xml", svg, title))

    def picture(self, path: Path, caption: str) -> None:
        if path.is_file():
            self.parts.append(image("png", path.read_bytes(), caption))
            self.note(caption)

    def gallery(self, title: str, pictures: Iterable[tuple[Path, str]]) -> None:
        figures = [f"<figure>{image('png', path.read_bytes(), caption)}"
                   f"<figcaption>{escape(caption)}</figcaption></figure>"
                   for path, caption in pictures if path.is_file()]
        if figures:
            self.heading(title)
            self.parts.append(f'<div class="gallery">{"".join(figures)}</div>')

    def table(self, names: Iterable[str], lines: Iterable[Iterable[Any]]) -> None:
        def line(tag: str, cells: Iterable[Any]) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(number(cell))}</{tag}>" for cell in cells)

        body = "\n".join(line("td", cells) for cells in lines)
        self.parts.append(f'<div class="table"><table>{line("th", names)}\n{body}</table></div>')

    def html(self) -> str:
        finding = "".join(f"<p>{escape(sentence)}</p>" for sentence in self.findings)
        return "\n".join([
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">",
            f"<title>{escape(self.title)}</title><style>{STYLE}</style>",
            f'<h1>{escape(self.title)}</h1><section id="finding">{finding}</section>',
            *self.parts, "</html>\n"])
