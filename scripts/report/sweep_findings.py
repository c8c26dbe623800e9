"""What a sweep shows besides a verdict: where pipelines stop paying."""
import math

import words
from results import Row, frame_rate, grouped, setting

PAYS = 0.25  # Of ideal scaling, as an exponent: 19% more for twice the pipelines.
MOST_SENTENCES = 6


def rate_of(row: Row) -> float:
    return frame_rate(row) or 0


def knee(rows: list[Row]) -> str:
    """`rows` differ only in their pipelines."""
    rows = sorted(rows, key=lambda row: int(row["pipelines"]))

    def pays(fewer: Row, more: Row) -> bool:
        return math.log(rate_of(more) / rate_of(fewer)) >= PAYS * math.log(
            more["pipelines"] / fewer["pipelines"])

    stop = next(row for place, row in enumerate(rows)
                if not any(pays(row, more) for more in rows[place + 1:]))
    if stop is rows[-1]:
        return (f"more pipelines still pay at {stop['pipelines']}, the most that ran, with "
                f"{words.rate(stop)}. {words.limit(stop, 'There the')}")
    best = max(rows[rows.index(stop) + 1:], key=rate_of)
    lead = f"With {best['pipelines']} the"
    if rows[-1]["pipelines"] < 2 * stop["pipelines"]:
        return (f"{best['pipelines']} pipelines give {rate_of(best) / rate_of(stop) - 1:+.0%} over "
                f"{stop['pipelines']}, at {words.rate(stop)}. The rate rises in steps, so more "
                f"than {rows[-1]['pipelines']} may pay again. {words.limit(best, lead)}")
    return (f"more pipelines stop paying after {stop['pipelines']}, at {words.rate(stop)}; the "
            f"best of the larger counts, {best['pipelines']}, gives "
            f"{rate_of(best) / rate_of(stop) - 1:+.0%}. {words.limit(best, lead)}")


def scaling_groups(rows: list[Row], keys: list[str]) -> dict[str, list[Row]]:
    if "pipelines" not in keys:
        return {}
    counted = [row for row in rows if isinstance(row["pipelines"], int) and "cycles" in row]
    groups = grouped(counted, [key for key in keys if key != "pipelines"])
    return {label: group for label, group in groups.items() if len(group) > 1}


def main_findings(rows: list[Row], keys: list[str]) -> list[str]:
    groups = sorted(scaling_groups(rows, keys).items(), key=lambda item: max(map(rate_of, item[1])))
    if not groups:
        ends = {"fastest": max(rows, key=rate_of), "slowest": min(rows, key=rate_of)}
        if rate_of(ends["fastest"]) == rate_of(ends["slowest"]):
            return [f"Every point with a rate has {words.rate(rows[0])}. "
                    + words.limit(rows[0], f"At {setting(rows[0], keys)} the")]
        return [f"The {name} point is {setting(row, keys)}, at {words.rate(row)}. "
                f"{words.limit(row, 'Its')}" for name, row in ends.items()]
    alike: dict[str, list[str]] = {}
    for label, group in groups:
        alike.setdefault(knee(group), []).append(label)
    sentences = [
        f"With {labels[0]}{f' (and {len(labels) - 1} more)' if labels[1:] else ''}, {text}"
        if labels[0] else text[0].upper() + text[1:] for text, labels in alike.items()]
    if len(sentences) > MOST_SENTENCES:
        return [f"Of {len(groups)} settings, these two have the lowest and the highest top rate.",
                *(f"With {label}, {knee(group)}" for label, group in [groups[0], groups[-1]])]
    return sentences
