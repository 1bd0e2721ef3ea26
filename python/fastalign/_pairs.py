"""Converts Python objects to anchors and true pairs."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import InputError
from ._edges import labels_in
from ._graph import Graph, is_a


def pairs_from(value: Any, what: str, first: Graph, second: Graph) -> NDArray[np.int32]:
    """Returns the pairs as a k × 2 array of node indices."""
    pairs = []
    for pair in rows_of(value, what):
        if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
            raise InputError(f"{what}: {pair!r} is not a pair of labels")
        one, other = pair
        if not knows(first, one, second, other) and knows(first, other, second, one):
            raise InputError(f"{what}: {pair!r} has the label of graph2 first")
        pairs.append((first.position(one, what), second.position(other, what)))
    return np.array(pairs, np.int32).reshape(-1, 2)


def knows(first: Graph, one: Any, second: Graph, other: Any) -> bool:
    return first.key(one) in first.positions and second.key(other) in second.positions


def rows_of(value: Any, what: str) -> Iterable[Any]:
    if value is None:
        return []
    if isinstance(value, Mapping) or is_a(value, "pandas", "Series"):
        return list(value.items())
    if hasattr(value, "__array__"):
        is_table = is_a(value, "pandas", "DataFrame")
        array: Any = value if is_table else np.asarray(value)
        if array.size == 0:
            return []
        if array.ndim != 2 or array.shape[1] != 2:
            raise InputError(
                f"{what} has shape {array.shape}, but needs a row for each pair: k × 2"
            )
        columns = (array.iloc[:, k].to_numpy() if is_table else array[:, k] for k in (0, 1))
        return zip(*(labels_in(column, what) for column in columns), strict=True)
    if not isinstance(value, Iterable):
        raise TypeError(f"{what} must be pairs, a dict or a path, not a {type(value).__name__}")
    return value
