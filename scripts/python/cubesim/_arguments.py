"""Spells Python's values for the command line. Only the program knows what they mean."""
import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

FileName: TypeAlias = str | os.PathLike[str]
Params: TypeAlias = Mapping[str, Any]


def is_name(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _expanded(name: Any) -> str:
    """There is no shell to expand ~."""
    return os.path.expanduser(os.fsdecode(name))


def file_name(name: Any) -> str:
    """A name that cannot be taken for an option."""
    text = _expanded(name)
    return "./" + text if text.startswith("-") else text


def is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not is_name(value) and getattr(value, "ndim", 1) > 0


def flattened(params: Params | None, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """{"view": {"azimuth": 30}} is {"view.azimuth": 30}, as in TOML."""
    if params is not None and not hasattr(params, "items"):
        raise TypeError(f"parameters must be a dict, not {type(params).__name__}")
    for key, value in () if params is None else params.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def quoted(text: str) -> str:
    """A TOML string, with escapes for all that divides a list of values or a range."""
    return '"' + re.sub(r'["\\,:\[\]\x00-\x1f\x7f]', lambda at: f"\\u{ord(at[0]):04x}", text) + '"'


def spelled(key: str, value: Any) -> str:
    """A parameter's value, as --set and --vary take it."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if value is None:
        return "auto"
    if isinstance(value, (bool, np.bool_)):
        return json.dumps(bool(value))
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, (np.floating, Decimal)):
        return str(value)  # A float32's 0.1 stays 0.1.
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, str):
        if re.fullmatch(r"[\w.+-]+|\[[][\d\s.,e+-]*\]", value):
            return value
        # "1,1,2" is a list, as on the command line.
        return f"[{value}]" if re.fullmatch(r"[\d .e+-]+(,[\d .e+-]+)+", value) else quoted(value)
    if is_name(value):
        return quoted(file_name(value))
    if is_list(value) and not isinstance(value, (Mapping, Set)):
        rows = np.asarray(value) if hasattr(value, "__array__") else value
        return "[" + ",".join(spelled(key, item) for item in rows) + "]"
    raise TypeError(f"{key}: a value must be a number, a bool, a string, a path, a list or None, "
                    f"not {type(value).__name__}")


def option_words(options: Mapping[str, Any]) -> list[str]:
    """rtl_dir="x" is --rtl-dir=x. True gives a flag, a list repeats it, None and False omit it."""
    words = []
    for name, given in options.items():
        flag = "--" + name.replace("_", "-")
        for value in given if is_list(given) else [given]:
            if value is None or isinstance(value, (bool, np.bool_)):
                words += [flag] if value else []
                continue
            text = _expanded(value) if is_name(value) else spelled(name, value)
            words += [f"{flag}={text}"] if text else [flag, ""]
    return words


def setting_words(params: Params | None, options: Mapping[str, Any]) -> list[str]:
    return [*option_words(options),
            *(f"--set={key}={spelled(key, value)}" for key, value in flattened(params))]


def axis_values(key: str, values: Any) -> str | list[str]:
    """A string is in the program's own notation, such as "1:16:x2"."""
    if isinstance(values, str):
        return values
    return [spelled(key, value) for value in (values if is_list(values) else [values])]


def vary_words(vary: Params | Iterable[str] | None) -> list[str]:
    """For explore, where a key with no values has its usual ones."""
    if vary is not None and not isinstance(vary, Mapping):
        return option_words({"vary": vary})
    words = []
    for key, given in flattened(vary):
        values = axis_values(key, given)
        text = values if isinstance(values, str) else ",".join(values)
        words.append(f"--vary={key}" if given is None else f"--vary={key}={text}")
    return words


def sweep_file(axes: Mapping[str, str | Sequence[str]]) -> str:
    """For `sweep --file`. Unlike --vary, it takes inputs with commas in their names."""
    lines = ["[vary]"]
    for key, values in axes.items():
        text = quoted(values) if isinstance(values, str) else f"[{','.join(map(quoted, values))}]"
        lines.append(f"{quoted(key)} = {text}")
    return "\n".join(lines) + "\n"
