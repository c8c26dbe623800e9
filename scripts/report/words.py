"""Figures and bottlenecks, in words."""
from typing import Any

from results import Row, frame_rate, is_estimate, is_render

CAUSES = {
    "cfb": "the frame buffer", "fast_bus": "the Fast Bus", "controller": "the memory",
    "second_port": "the second port", "setup": "the host's set-up of triangles",
    "write_back": "write-back", "memory": "the memory",
}
STALLS = {"conflict": "module conflicts", "queue": "waiting for memory",
          "port": "writes holding the port", "hazard": "hazards"}


def number(value: Any) -> str:
    if isinstance(value, int) or (isinstance(value, float) and abs(value) >= 1000):
        return f"{value:,.0f}"
    return f"{value:.3g}" if isinstance(value, float) else str(value)


def rate_unit(row: Row) -> str:
    return "frames a second" if is_render(row) else "meshes a second"


def rate(row: Row) -> str:
    return f"{number(frame_rate(row))} {rate_unit(row)}" + (
        " (an estimate)" if is_estimate(row) else "")


def bottleneck(row: Row, otherwise: str = "the number of pipelines") -> str:
    """`otherwise` is the cause where the busiest unit is one of the pipelines' own."""
    if is_estimate(row):
        return f"{row['estimate.bottleneck']}, by the estimate".replace("_", "-")
    unit = row["bottleneck"]
    share: dict[str, float] = {name: row.get(f"units.{unit}.stalls.{name}", 0) / row["cycles"]
                               for name in STALLS}
    worst = max(share, key=lambda name: share[name])
    lost = f", and {share[worst]:.0%} lost to {STALLS[worst]}" if share[worst] >= 0.05 else ""
    busy = row[f"units.{unit}.utilisation"]
    starved = "frames.sustained_per_second" in row and busy + sum(share.values()) < 0.5
    cause = "the arrival of time steps" if starved else CAUSES.get(unit, otherwise)
    return f"{cause} ({unit}: {busy:.0%} busy{lost})"


def setting(row: Row, keys: list[str]) -> str:
    return ", ".join(f"{key}={row[key]}" for key in keys)
