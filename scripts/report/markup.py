"""HTML and SVG elements. Plain text is escaped here, and nowhere else."""
from html import escape


class Markup(str):
    """Text that is markup already."""


def joined(*parts: str) -> Markup:
    return Markup("".join(part if isinstance(part, Markup) else escape(part, quote=False)
                          for part in parts))


def tag(name: str, *content: str, **attributes: str | float | None) -> Markup:
    """In an attribute's name, _ stands for -, and `kind` for class. `tip` shows on hover."""
    names = {"kind": "class", "tip": "data-tip"}
    written = "".join(
        f' {names.get(key, key.replace("_", "-"))}='
        f'"{f"{value:.2f}" if isinstance(value, float) else escape(str(value))}"'
        for key, value in attributes.items() if value is not None)
    end = "" if name == "img" else f"{joined(*content)}</{name}>"
    return Markup(f"<{name}{written}>{end}")
