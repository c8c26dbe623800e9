"""Machines' rates against what they cost, and the Pareto fronts among them."""
from enum import Enum
from typing import Any, Callable, NamedTuple

import plots
import tables
import words
from page import Page
from plots import Style
from tables import BLUE, RED

FRONT = Style(BLUE, "o", "●", True)


class Status(Enum):
    """In the order of drawing."""
    BOUND = Style("#8792a0", "v", "▽"), "at most this fast: its worst view was not sought"
    OVERCLOCKED = Style(RED, "x", "×"), "above its highest clock"
    JUDGED = Style("#8792a0", "o", "○"), "off the front"
    CHOSEN = Style(plots.GOLD, "*", "★", True), "recommended"
    NEAREST = Style("white", "*", "☆", True), "nearest to the target"


class Cost(NamedTuple):
    name: str
    unit: str

    @property
    def label(self) -> str:
        return f"{self.name}, {self.unit}"


AREA, POWER = Cost("area", "mm²"), Cost("power", "W")


class Candidate(NamedTuple):
    number: int  # As in the table of all machines.
    setting: dict[str, Any]
    rate: float
    costs: dict[Cost, float]
    status: Status


def front_of(candidates: list[Candidate], cost: Cost) -> list[Candidate]:
    """From the cheapest. Only a rate that was found, at a clock that can be reached, counts."""
    front: list[Candidate] = []
    for each in sorted((each for each in candidates if cost in each.costs and each.status not in (
            Status.BOUND, Status.OVERCLOCKED)),
            key=lambda each: (each.costs[cost], -each.rate, each.number)):
        if not front or each.rate > front[-1].rate:
            front.append(each)
    return front


def point_maker(cost: Cost, label: str, target: float) -> Callable[[Candidate], plots.Point]:
    def point(each: Candidate) -> plots.Point:
        bound = each.status is Status.BOUND
        rate = words.beside(each.rate, target)
        return plots.Point(each.costs[cost], each.rate, "\n".join([
            f"{each.number}. {words.setting(each.setting)}",
            f"at most {rate} {label.split(',')[0]}" if bound else f"{rate} {label}",
            ", ".join(f"{words.number(amount)} {own.unit}" for own, amount in each.costs.items()),
            *[each.status.value[1]] * (each.status is not Status.JUDGED and not bound)]))
    return point


def add_fronts(page: Page, candidates: list[Candidate], costs: list[Cost], label: str,
               target: float) -> None:
    fronts = {cost: front_of(candidates, cost) for cost in costs}
    named = [each for each in candidates if each.status in (Status.CHOSEN, Status.NEAREST)]
    drawn = []
    used = set()
    for cost, front in fronts.items():
        groups: dict[Style, list[plots.Point]] = {
            style: [] for style in [*(each.value[0] for each in list(Status)[:3]), FRONT]}
        point = point_maker(cost, label, target)
        for each in candidates:
            if cost in each.costs:
                plain = each.status is Status.JUDGED and each in front
                style = FRONT if plain else each.status.value[0]
                groups.setdefault(style, []).append(point(each))
        groups = {style: points for style, points in groups.items() if points}
        if sum(map(len, groups.values())) > 1:
            used |= set(groups)
            labels = {str(each.number): point(each) for each in [*named, *front]}
            drawn.append(plots.pareto(groups, [*map(point, front)], labels, cost.label, label,
                                      target, [each.rate for each in candidates]))
    if drawn:
        meanings = [(FRONT, "on the front"), *(each.value for each in Status)]
        page.add(tables.key(
            (tables.mark(style.colour.replace("white", plots.INK), style.symbol), text)
            for style, text in meanings if style in used))
        page.side_by_side(*drawn)
    listed = sorted({each.number: each for some in [named, *fronts.values()]
                     for each in some}.values(), key=lambda each: each.rate)
    keys = list(dict.fromkeys(key for each in listed for key in each.setting))

    def places(each: Candidate) -> str:
        names = [cost.name for cost, front in fronts.items() if each in front]
        return "" if not costs[1:] else "both" if names[1:] else names[0] if names else "neither"

    if listed:
        names = ["#", *keys, label, *(cost.label for cost in costs), "front"]
        page.add(tables.table(names, [
            [each.number, *(tables.exact(each.setting.get(key, "")) for key in keys),
             tables.rate(each.rate, target), *map(each.costs.get, costs),
             places(each)]
            for each in listed],
            [place for place, each in enumerate(listed) if each.status is not Status.JUDGED]))
