"""Checks the types of align()'s settings. The library checks their values."""

from numbers import Integral, Real
from typing import Any

import numpy as np

from ._core import InputError

MOST = 2**31 - 1
COUNTS = {
    "top_k": (1, MOST),
    "outer": (1, MOST),
    "inner": (1, MOST),
    "threads": (1, MOST),
    "block_width": (1, MOST),
    "candidates": (1, MOST),
    "seed": (0, 2**64 - 1),
}
NAMES = ("preset", "products", "precision", "device")
SWITCHES = ("fusion", "one_to_one")


def checked_settings(**given: Any) -> dict[str, Any]:
    """As plain Python values, and without those that are None."""
    for name, word in (("block_width", "auto"), ("candidates", "all")):
        if given[name] == word:
            given[name] = None
    settings = {
        name: checked(name, value)
        for name, value in given.items()
        if value is not None or name in (*NAMES, *SWITCHES, "top_k", "seed")
    }
    if settings["one_to_one"] and settings["top_k"] != 1:
        raise InputError("one_to_one gives each node one match, so top_k must be 1")
    return settings


def checked(name: str, value: Any) -> Any:
    if name in NAMES:
        if not isinstance(value, str):
            raise TypeError(f"{name} must be a name, not {value!r}")
        return str(value)
    is_switch = isinstance(value, bool | np.bool_)
    if name in SWITCHES:
        if not is_switch:
            raise TypeError(f"{name} must be True or False, not {value!r}")
        return bool(value)
    if name in COUNTS:
        if is_switch or not isinstance(value, Integral):
            raise TypeError(f"{name} must be a whole number, not {value!r}")
        least, most = COUNTS[name]
        if not least <= int(value) <= most:
            raise InputError(f"{name} is {value}, but must be from {least} to {most}")
        return int(value)
    if is_switch or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(value)
