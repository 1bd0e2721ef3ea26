"""Converts Python objects to prior similarity scores for pairs of nodes."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _core
from ._core import InputError
from ._edges import labels_in
from ._graph import Graph, as_reals, is_a, is_sparse
from ._pairs import pairs_from


def prior_from(value: Any, kind: str, first: Graph, second: Graph) -> "_core._Prior":
    if is_a(value, "pandas", "DataFrame"):
        if value.shape[1] != 3:
            raise InputError(f"prior has {value.shape[1]} columns, not two labels and a score")
        ends = (labels_in(value.iloc[:, k].to_numpy(), "prior") for k in (0, 1))
        value = zip(*ends, value.iloc[:, 2], strict=True)
    is_mapping = isinstance(value, Mapping) or is_a(value, "pandas", "Series")
    # A SciPy DOK sparse matrix is also a Mapping, but its keys are row and column indices and not
    # node labels, so it is read as a matrix.
    if is_sparse(value) or (not is_mapping and hasattr(value, "__array__")):
        pairs, scores = matrix_entries(value, first, second)
    else:
        rows = list(value.items()) if is_mapping else scored_pairs(value)
        pairs = pairs_from([pair for pair, _ in rows], "prior", first, second)
        scores = as_reals([score for _, score in rows], "prior scores")
    if scores.ndim != 1 or not np.all(np.isfinite(scores) & (scores >= 0)):
        raise InputError("prior scores must be finite numbers, and not negative")
    return _core.convert_prior((np.ascontiguousarray(pairs, np.int32), scores), kind)


def scored_pairs(value: Any) -> list[tuple[Any, Any]]:
    if not isinstance(value, Iterable):
        raise TypeError(
            f"prior must be triples, a dict, a matrix or a path, not a {type(value).__name__}"
        )
    rows = list(value)
    for row in rows:
        if not isinstance(row, tuple | list) or len(row) != 3:
            raise InputError(f"prior: {row!r} is not two labels and a score")
    return [((one, other), score) for one, other, score in rows]


def matrix_entries(matrix: Any, first: Graph, second: Graph) -> "_core._Prior":
    shape = len(first.labels), len(second.labels)
    if tuple(matrix.shape) != shape:
        raise InputError(f"prior has shape {tuple(matrix.shape)}, but as a matrix it needs {shape}")
    for number, graph in enumerate((first, second), 1):
        if not graph.order_is_plain:
            raise InputError(
                f"prior has no labels, and the order of the nodes of {graph.name} is not clear. "
                f"List them as nodes{number}, or give (label1, label2, score) triples"
            )
    if is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        return np.c_[entries.row, entries.col], as_reals(entries.data, "prior scores")
    dense = as_reals(matrix, "prior scores")
    return np.argwhere(dense).astype(np.int32), dense[dense != 0]
