"""The settings that some runs were made with."""
from functools import cache
from pathlib import Path
from typing import Any

import words
from cost import matches
from page import Page, pairs
from results import Row, is_render, parameters_of, read_toml

# These are shown even at their defaults.
TIMED = ["pipelines", "clock.mhz", "memory.timing", "memory.mapping", "memory.layout",
         "channel.depth"]
DRAM = ["dram.scheduler", "dram.page_policy"]
VIEW = ["view.azimuth", "view.elevation"]
HIDDEN = ("schema_version", "trace.*", "address_trace.*")


@cache
def defaults() -> Row:
    """The program puts them beside this file."""
    return read_toml(Path(__file__).with_name("defaults.toml"))


def principal_keys(row: Row) -> list[str]:
    if "replay.requests" in row:
        return ["memory.timing", *DRAM]
    work = ["arch", *VIEW, "view.fov"] if is_render(row) else ["voxelizer.size"]
    return [*TIMED * ("cycles" in row), *DRAM * ("dram.clocks" in row), *work, "engine"]


def shown(key: str, values: list[Any]) -> str:
    if key.startswith("transfer.") and isinstance(values[0], list):
        return "control points, in config.toml"
    return words.values(values)


def settings_of(rows: list[Row]) -> dict[str, list[Any]]:
    """Each principal or changed parameter, with the values that it takes."""
    configs = list(filter(None, map(parameters_of, rows)))
    principal = dict.fromkeys(key for row in rows for key in principal_keys(row))
    searched = all("views.count" in row for row in rows)  # The search chose the angles.
    settings = {}
    for key in principal | dict.fromkeys(configs[0] if configs else []):
        values: list[Any] = []
        for config in configs:
            if key in config and config[key] not in values:
                values.append(config[key])
        # A run writes "none" as the control points that it stands for.
        usual = [defaults().get(key), *[[[0, 1]]] * (key == "transfer.gradient")]
        changed = key in defaults() and any(value not in usual for value in values)
        if values and (key in principal or changed) and not (
                matches(key, HIDDEN) or (searched and key in VIEW)):
            settings[key] = values
    return settings


def add_settings(page: Page, rows: list[Row], varied: dict[str, list[Any]], how: str = "Varied",
                 given: str = "") -> None:
    """`rows` are runs that finished. `given` is the input, if they may not have it."""
    files = {name: list(dict.fromkeys(row[name] for row in rows if name in row))
             for name in ["input", "mesh", "into", "clip", "rtl_dir"]}
    files["input"] = [given] if given else files["input"]
    settings = {key: values for key, values in (files | settings_of(rows)).items()
                if values and key not in varied}
    following = {key: values for key, values in settings.items() if len(values) > 1}
    fixed = {key: values for key, values in settings.items() if len(values) == 1}
    page.heading("Settings")
    for title, group in [(how, varied), ("Following from those", following), ("Fixed", fixed)]:
        if group := {key: values for key, values in group.items() if values}:
            if varied:
                page.subheading(title)
            page.add(pairs(((key, shown(key, values)) for key, values in group.items()),
                           "settings"))
    if rows and not all(map(parameters_of, rows)):
        page.note("A config.toml is missing, so there may be other settings.")
    elif rows and defaults():
        page.note("All other parameters have their defaults.")
