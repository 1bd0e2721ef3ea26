"""Encodes attributes that are words as numbered categories."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import InputError
from ._graph import as_reals, is_a

Columns = tuple[NDArray[np.float64], list[list[str]]]


def columns_of(values: Any, what: str) -> Columns:
    """Returns a row of numbers for each node, and each column's category names. A word is stored as
    its index among those names."""
    try:
        return as_reals(values, what), []
    except InputError:
        table = np.array(values, dtype=object)
        if table.ndim not in (1, 2) or not any(isinstance(cell, str) for cell in table.flat):
            raise
    columns = [column_of(cells, what) for cells in table.reshape(len(table), -1).T.tolist()]
    return np.column_stack([numbers for numbers, _ in columns]), [words for _, words in columns]


def column_of(cells: list[Any], what: str) -> tuple[NDArray[np.float64], list[str]]:
    given = [cell for cell in cells if not is_missing(cell)]
    if not given or not all(isinstance(cell, str) for cell in given):
        return as_reals(cells, what), []
    places = {word: place for place, word in enumerate(dict.fromkeys(given))}
    codes = [-1 if is_missing(cell) else places[cell] for cell in cells]
    return np.array(codes, np.float64), list(places)


def is_missing(cell: Any) -> bool:
    if isinstance(cell, float):
        return bool(np.isnan(cell))
    is_pandas_na = is_a(cell, "pandas._libs.missing", "NAType")
    return cell is None or is_pandas_na or (isinstance(cell, str) and not cell)
