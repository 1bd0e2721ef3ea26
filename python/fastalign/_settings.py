"""Checks the types of align()'s settings. The library checks their values."""

from numbers import Integral, Real
from typing import Any

import numpy as np

from ._core import InputError, table_keywords

#: This maps each setting to its type and default. An integer's default may be a word, such as
#: "auto".
KEYWORDS: dict[str, tuple[str, Any]] = {
    "top_k": ("int", 1),
    "one_to_one": ("bool", False),
    "min_score": ("float", None),
    "holdout": ("float", None),
    "anchor_ratio": ("float", None),
    "seed": ("int", 0),
    "threads": ("int", None),
    "preset": ("str", None),
    **table_keywords(),
}
TYPES: dict[str, tuple[Any, type, str]] = {
    "str": (str, str, "a name"),
    "bool": (bool | np.bool_, bool, "True or False"),
    "int": (Integral, int, "a whole number"),
    "float": (Real, float, "a number"),
}


def checked_settings(given: dict[str, Any]) -> dict[str, Any]:
    """Returns the settings as plain Python values. Numeric settings that are left unset or
    automatic are omitted, so that the C++ library chooses them."""
    settings = {}
    for name, value in given.items():
        if name not in KEYWORDS:
            raise TypeError(f"align() got an unexpected keyword argument {name!r}")
        kind, default = KEYWORDS[name]
        may_be_unset = default is None or (kind == "int" and isinstance(default, str))
        if may_be_unset and (value is None or (isinstance(value, str) and value == default)):
            continue
        if name == "block_width" and isinstance(value, str) and value == "guess":
            settings[name] = value
            continue
        accepted, plain, words = TYPES[kind]
        if not isinstance(value, accepted) or isinstance(value, bool | np.bool_) != (plain is bool):
            raise TypeError(f"{name} must be {words}, not {value!r}")
        settings[name] = plain(value)
        least, most = (0, 2**64 - 1) if name == "seed" else (1, 2**31 - 1)
        least = 0 if name in ("refine", "preload") else least
        if plain is int and not least <= int(value) <= most:
            raise InputError(f"{name} is {value}, but must be from {least} to {most}")
    return settings
