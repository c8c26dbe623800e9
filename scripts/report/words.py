"""Figures and limits, in words."""
import math
import re
from itertools import groupby
from typing import Any, Iterable, Sequence

from results import Row, frame_rate, is_estimate, is_render

STALLS = {"conflict": "module conflicts", "queue": "waiting for memory",
          "port": "writes holding the port", "hazard": "hazards"}

PREFIXES = ["f", "p", "n", "µ", "m", "", "k"]
MOST_VALUES = 24


def is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def number(value: Any) -> str:
    if isinstance(value, int) or (isinstance(value, float) and abs(value) >= 999.5):
        return f"{value:,.0f}"
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def exact(value: float) -> str:
    """With every digit that it takes to give the same number back."""
    return repr(value).removesuffix(".0")


def value(given: Any) -> str:
    """As a user would type it."""
    if isinstance(given, bool):
        return str(given).lower()
    if isinstance(given, list):
        return f"[{', '.join(map(value, given))}]"
    return exact(given) if is_number(given) else given if isinstance(given, str) else str(given)


def values(given: Sequence[Any], last_word: str = "") -> str:
    """A long list of numbers is given by its ends."""
    numbers = [each for each in given if is_number(each)]
    if 0 < len(numbers) < len(given):
        return f"{values(numbers)}, {values([each for each in given if not is_number(each)])}"
    if numbers:
        given = sorted(given)
        ends = f"{given[0]:g} to {given[-1]:g}"
        steps = [after - before for before, after in zip(given, given[1:])]
        if len(given) > 4 and all(math.isclose(step, steps[0]) for step in steps):
            return f"{ends} in steps of {steps[0]:g}"
        if len(given) > MOST_VALUES:
            return f"{ends} ({len(given)} values)"
    return listed(map(value, given), last_word) if last_word else ", ".join(map(value, given))


def setting(given: dict[str, Any]) -> str:
    return ", ".join(f"{key}={value(each)}" for key, each in given.items())


def percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else f"{share:.0%}"


def prefix(amount: float) -> tuple[str, float]:
    """The SI prefix that suits an amount, and its factor."""
    none = PREFIXES.index("")
    step = math.floor(math.log10(float(f"{amount:.3g}")) / 3) if amount > 0 else 0
    step = max(-none, min(step, 1))
    return PREFIXES[none + step], 1000.0 ** step


def scaled(amount: float, unit: str) -> str:
    name, factor = prefix(amount)
    return f"{number(amount / factor)} {name}{unit}"


def joules(amount: float) -> str:
    return scaled(amount, "J")


def watts(amount: float) -> str:
    return scaled(amount, "W")


def area(mm2: float) -> str:
    return f"{number(mm2)} mm²"


def subject(name: Any) -> str:
    """An input, which for the timing engine can be a size."""
    if re.fullmatch(r"\d+", str(name)):
        return f"a volume of {name}³"
    if re.fullmatch(r"\d+x\d+x\d+", str(name)):
        return f"a volume of {name.replace('x', ' × ')}"
    return str(name)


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


def pipelines(count: int) -> str:
    return f"{count} pipeline{'s' * (count != 1)}"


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
