"""Figures and limits, in words."""
from itertools import groupby
from typing import Any, Iterable

from results import Row, frame_rate, is_estimate, is_render

STALLS = {"conflict": "module conflicts", "queue": "waiting for memory",
          "port": "writes holding the port", "hazard": "hazards"}


def number(value: Any) -> str:
    if isinstance(value, int) or (isinstance(value, float) and abs(value) >= 999.5):
        return f"{value:,.0f}"
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def exact(value: float) -> str:
    """With every digit that it takes to give the same number back."""
    return repr(value).removesuffix(".0")


def beside(value: float, target: float) -> str:
    """Rounded, but never to the other side of the target."""
    for text in [number(value), f"{value:,.6g}"]:
        if (float(text.replace(",", "")) >= target) == (value >= target):
            return text
    return exact(value)


def listed(items: Iterable[str], last_word: str = "and") -> str:
    *others, last = items
    return f"{', '.join(others)} {last_word} {last}" if others else last


def counts(rising: list[int]) -> str:
    """Such as "1 to 4, 8 and 16"."""
    parts: list[str] = []
    for _, pairs in groupby(enumerate(rising), key=lambda pair: pair[1] - pair[0]):
        run = [str(count) for _, count in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return listed(parts)


def rate_unit(row: Row) -> str:
    return "frames a second" if is_render(row) else "meshes a second"


def rate(row: Row) -> str:
    return f"{number(frame_rate(row))} {rate_unit(row)}" + (
        " (an estimate)" if is_estimate(row) else
        " on average" if "frames.sustained_per_second" in row else "")


def busiest(row: Row) -> str:
    unit = row["bottleneck"]
    share: dict[str, float] = {name: row.get(f"units.{unit}.stalls.{name}", 0) / row["cycles"]
                               for name in STALLS}
    worst = max(share, key=lambda name: share[name])
    lost = f", and {share[worst]:.0%} lost to {STALLS[worst]}" if share[worst] >= 0.05 else ""
    return f"{unit} ({row[f'units.{unit}.utilisation']:.0%} busy{lost})"


def limit(row: Row, lead: str = "The") -> str:
    """Sentences. Results that do not say what limits them get no guess at it."""
    if is_estimate(row):
        part = row["estimate.bottleneck"].replace("_", "-")
        return f"{lead} largest part of the estimate is {part}."
    if "limited_by" not in row:
        return f"{lead} busiest unit is {busiest(row)}."
    note = f" {row['limit.note']}" if "limit.note" in row else ""
    return f"{lead} bottleneck is {row['limit.cause']} ({row['limited_by']}).{note}"


def next_limit(row: Row) -> list[str]:
    if "limit.next_cause" not in row or "limit.headroom" not in row:
        return []
    name = f" ({row['limit.next']})" if "limit.next" in row else ""
    return [f"The next limit is {row['limit.next_cause']}{name}, which has headroom for "
            f"{row['limit.headroom']:.2f} times this rate."]
