"""A run's estimates of area, energy and clock, and what must be said beside them."""
from typing import Callable, Iterable, NamedTuple

import words
from results import Row

BEFORE_LAYOUT = ("Area, energy, power and the highest clock are estimates before layout, with no "
                 "wires and no clock tree.")


class Quantity(NamedTuple):
    name: str
    suffix: str
    text: Callable[[float], str]

    @property
    def total(self) -> str:
        return f"{self.name}.total_{self.suffix}"

    def parts(self, stats: Row, unit: str = "") -> dict[str, float]:
        """Of a unit, or of the machine."""
        start = f"{self.name}.units.{unit}" if unit else self.name
        names = {part: f"{start}.{part.lower()}_{self.suffix}"
                 for part in ["logic", "SRAM", "DRAM"]}
        return {part: stats[name] for part, name in names.items() if name in stats}


QUANTITIES = [Quantity("area", "mm2", words.area), Quantity("energy", "joules", words.joules)]


def has_cost(row: Row) -> bool:
    return "area.total_mm2" in row


def units_of(row: Row) -> list[str]:
    return list(dict.fromkeys(name.split(".")[2] for name in row
                              if name.startswith(("area.units.", "energy.units."))))


def overclocked(row: Row, parameters: Row) -> list[str]:
    """A sentence for each clock that is above what the Verilog is estimated to reach."""
    if "clock.max_mhz" not in row:
        return []
    mhz = parameters.get("clock.mhz") or round(row["cycles"] / row["seconds"] / 1e6, 6)
    bus = parameters.get("bus.mhz", "auto")
    clocks = [
        ("clock", mhz, row["clock.max_mhz"], row.get("clock.limiting_unit", "the Verilog")),
        ("bus clock", mhz if bus == "auto" else bus, row.get("clock.bus_max_mhz"), "fast_bus")]
    return [f"Its {name} of {words.value(own)} MHz is above the {words.beside(most, own)} MHz that "
            f"{unit} is estimated to reach." for name, own, most, unit in clocks
            if most is not None and own > most]


def texts(rows: Iterable[Row], name: str) -> list[str]:
    return list(dict.fromkeys(str(row[name]).rstrip(".") for row in rows if name in row))


def extrapolated(rows: Iterable[Row]) -> list[str]:
    first, *others = texts(rows, "cost.extrapolated") or [""]
    more = f" (and {len(others)} more such)" if others else ""
    return [f"Extrapolated: {first}{more}."] if first else []


def caveats(rows: list[Row]) -> list[str]:
    """For wherever these rows' figures are shown."""
    if not any(map(has_cost, rows)):
        return []
    libraries = texts(rows, "cost.library")
    return [BEFORE_LAYOUT, *([f"They are for {words.listed(libraries)}."] if libraries else []),
            *(f"Not counted: {text}." for text in texts(rows, "cost.omits")), *extrapolated(rows)]
