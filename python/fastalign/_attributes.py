"""Converts Python objects to node attributes."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._categories import Columns, columns_of
from ._core import InputError
from ._graph import Graph, distinct_labels, is_a, is_sparse, text_of, with_nodes


def with_attributes(graph: Graph, source: Any, given: Any, number: int, listed: bool) -> Graph:
    """Returns the graph with the attributes `given`. `source` is the object that the graph was made
    from, and `listed` is True if the caller listed its nodes."""
    what = f"attrs{number}"
    names: list[str] = []
    labels: list[Any] | None = None
    if is_a(source, "networkx", "Graph") and are_names(given):
        keys = [given] if isinstance(given, str) else given
        labels, (rows, words) = list(source), node_data(source, keys, what)
        names = list(keys) if rows.shape[1] == len(keys) else []
    elif is_a(given, "pandas", "DataFrame") or is_a(given, "pandas", "Series"):
        labels, (rows, words) = distinct_labels(given.index, what), as_rows(given, what)
        names = [str(column) for column in getattr(given, "columns", [])]
    elif isinstance(given, Mapping) and not is_sparse(given):
        labels, (rows, words) = list(given), as_rows(list(given.values()), what)
    else:
        rows, words = as_rows(given.toarray() if is_sparse(given) else given, what)

    # An edge list omits isolated nodes, so a node that appears only in the attributes is added to
    # the graph. That is not allowed if the caller or the graph already listed all the nodes.
    may_grow = not (listed or graph.declares_nodes)
    if labels is None:
        graph = with_row_numbers(graph, len(rows), may_grow, number)
    else:
        extra = [label for label in labels if graph.key(label) not in graph.positions]
        if may_grow and extra and len(labels) - len(extra) == len(graph.labels):
            graph = with_nodes(graph, graph.labels + [graph.key(label) for label in extra], what)
        rows = in_node_order(graph, labels, rows, what)
    graph.attributes, graph.attribute_names, graph.categories = rows, names, words
    return graph


def are_names(given: Any) -> bool:
    if isinstance(given, list | tuple):
        return bool(given) and all(isinstance(name, str) for name in given)
    return isinstance(given, str)


def as_rows(values: Any, what: str) -> Columns:
    rows, words = columns_of(values, what)
    if rows.ndim == 1:
        rows = rows[:, np.newaxis]
    if rows.ndim != 2 or rows.shape[1] == 0:
        raise InputError(f"{what} has shape {rows.shape}, but needs a row of numbers for each node")
    return rows, words or [[] for _ in range(rows.shape[1])]


def node_data(source: Any, keys: list[str], what: str) -> Columns:
    for label, data in source.nodes(data=True):
        for key in keys:
            if key not in data:
                raise InputError(f"{what}: node {label!r} has no attribute {key!r}")
    parts = [
        as_rows([value for _, value in source.nodes(data=key)], f"{what} {key!r}") for key in keys
    ]
    return np.hstack([rows for rows, _ in parts]), [each for _, words in parts for each in words]


def with_row_numbers(graph: Graph, count: int, may_grow: bool, number: int) -> Graph:
    """Returns the graph with its nodes ordered to match `count` unlabelled rows of attributes."""
    if may_grow and all(
        isinstance(label, Integral) and 0 <= int(label) < count for label in graph.labels
    ):
        return with_nodes(graph, range(count), f"attrs{number}")
    if not graph.order_is_plain:
        raise InputError(
            f"attrs{number} has no labels, and it is not clear which node of {graph.name} each row "
            f"belongs to. List the nodes in the rows' order as nodes{number}, or give a dict or "
            "a DataFrame by label"
        )
    if count != len(graph.labels):
        raise InputError(f"attrs{number} has {count} rows for {len(graph.labels)} nodes")
    return graph


def in_node_order(
    graph: Graph, labels: list[Any], rows: NDArray[np.float64], what: str
) -> NDArray[np.float64]:
    row_of = {graph.key(label): row for row, label in enumerate(labels)}
    if len(row_of) < len(labels):
        raise InputError(f"{what} has two labels with the same text")
    for label in graph.labels:
        if graph.key(label) not in row_of:
            raise InputError(f"{what} has no row for node {label!r}")
    for label in labels:
        graph.position(label, what)
    return rows[[row_of[graph.key(label)] for label in graph.labels]]


def join_attributes(first: Graph, second: Graph, notes: list[str]) -> None:
    """Encodes both graphs' attributes, in place, as numeric matrices with the same columns."""
    sides = [
        (
            np.ascontiguousarray(graph.attributes),
            [text_of(name) for name in graph.attribute_names],
            [[text_of(word) for word in words] for words in graph.categories],
        )
        for graph in (first, second)
    ]
    first.attributes, second.attributes, counts, said = _core.join_attributes(sides[0], sides[1])
    first.category_counts = second.category_counts = counts
    notes += said
