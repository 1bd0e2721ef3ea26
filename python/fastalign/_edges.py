"""Builds graphs from networkx graphs, matrices, and edges in arrays, lists or tables."""

from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError
from ._graph import Graph, as_reals, distinct_labels, is_a, is_sparse, text_of, with_nodes
from ._relations import EdgeData, is_word, with_relations

VIEWS = "networkx.classes.reportviews"
#: These are the usual names of the two columns that hold the ends of an edge.
ENDS = [("source", "target"), ("head", "tail"), ("subject", "object"), ("h", "t"), ("s", "o")]


def graph_from(value: Any, number: int, nodes: Any, data: EdgeData, notes: list[str]) -> Graph:
    name = f"graph{number}"
    if is_a(value, "networkx", "Graph"):
        graph = from_networkx(value, name, data, notes)
    elif is_a(value, "pandas", "DataFrame"):
        graph = from_table(value, name, data, notes)
    else:
        value = as_array_or_tuples(value, name)
        if isinstance(value, list):
            graph = from_tuples(value, name, data, notes)
        elif is_sparse(value) or (value.ndim == 2 and value.shape[0] == value.shape[1] > 3):
            labels = None if nodes is None else distinct_labels(nodes, f"nodes{number}")
            data.check_unneeded(name)
            return from_matrix(value, name, labels)
        elif value.ndim == 2 and value.shape[1] in (3, 4) and are_triples(value[:1], data):
            graph = from_triples(value.T, name)
        else:
            data.check_unneeded(name)
            graph = from_array(value, name)
    return graph if nodes is None else with_nodes(graph, nodes, f"nodes{number}")


def as_array_or_tuples(value: Any, name: str) -> Any:
    """Returns a list of edges if every row is a tuple, and otherwise an array or sparse matrix. A
    list of lists becomes an array, since it may be edges or an adjacency matrix."""
    if is_sparse(value):
        return value
    # networkx's graph.edges is a Mapping, but is accepted as a list of edges. A multigraph's is
    # not, because its edge keys would be mistaken for weights.
    if is_a(value, VIEWS, "OutEdgeView") and not is_a(value, VIEWS, "OutMultiEdgeView"):
        return list(value)
    if hasattr(value, "__array__"):
        return np.asarray(value)
    if isinstance(value, Mapping) or not isinstance(value, Iterable):
        raise TypeError(
            f"{name} must be a networkx graph, a SciPy sparse matrix, edges or a path, not "
            f"a {type(value).__name__}"
        )
    rows = list(value)
    if all(isinstance(row, tuple) for row in rows):
        return rows
    if any(isinstance(row, str | bytes) or not hasattr(row, "__len__") for row in rows):
        raise InputError(f"{name}: an edge is (label, label) or (label, label, weight)")
    if len({len(row) for row in rows}) > 1:
        raise InputError(f"{name} has rows of unequal length; give the edges as tuples")
    array = np.empty((len(rows), len(rows[0])), object)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row.tolist() if hasattr(row, "tolist") else row):
            array[index, column] = cell
    return array


def from_edges(firsts: list[Any], seconds: list[Any], weights: Any, name: str) -> Graph:
    """Builds a graph from the labels of its edges' two ends. The nodes are sorted if the labels are
    integers, and are otherwise in order of first appearance."""
    ends = [label for edge in zip(firsts, seconds, strict=True) for label in edge]
    labels = list(dict.fromkeys(ends))
    if any(label is None or label != label for label in labels):
        raise InputError(f"{name} has an edge with a missing label (None or NaN)")
    if all(isinstance(label, Integral) for label in labels):
        labels.sort()
    positions = {label: position for position, label in enumerate(labels)}
    return Graph(
        name,
        labels,
        np.array([positions[end] for end in ends], np.int32).reshape(-1, 2),
        np.ones(len(firsts)) if weights is None else as_weights(weights, name),
        declares_nodes=False,
        order_is_plain=labels == list(range(len(labels))),
    )


def as_weights(values: Any, name: str) -> NDArray[np.float64]:
    weights = as_reals(values, f"the weights of {name}")
    if weights.ndim != 1:
        raise InputError(f"{name}: a weight is one number")
    return weights


def with_strengths(graph: Graph, missing: list[int], called: Any, notes: list[str]) -> Graph:
    """Fills in the `missing` edge weights. If the weights' name, `called`, says that they are
    distances or p-values, converts them so that a larger weight is a stronger edge."""
    graph.weights, said = _core.settle_weights(
        graph.with_valid_weights().ends,
        graph.weights,
        missing,
        "" if called is None else text_of(called),
    )
    notes += [f"{graph.name}: {remark}" for remark in said]
    return graph


def are_triples(rows: Any, data: EdgeData) -> bool:
    """Returns True if the rows are (source, edge type, target) and not (source, target, weight).
    It judges by the first row, in which a third item that is not a number suggests a target."""
    if len(rows) == 0 or len(rows[0]) not in (3, 4) or isinstance(rows[0][-1], dict):
        return False
    return data.are_typed or (isinstance(rows[0][0], str) and is_word(rows[0][2]))


def from_triples(columns: Any, name: str) -> Graph:
    """Builds a graph from columns of source nodes, edge types, targets and optional weights."""
    heads, tails = (
        labels_in(column, name) if isinstance(column, np.ndarray) else list(column)
        for column in (columns[0], columns[2])
    )
    graph = from_edges(heads, tails, columns[3] if len(columns) > 3 else None, name)
    return with_relations(graph, columns[1])


def from_tuples(edges: list[tuple[Any, ...]], name: str, data: EdgeData, notes: list[str]) -> Graph:
    if are_triples(edges, data) and len({len(edge) for edge in edges}) == 1:
        return from_triples(list(zip(*edges, strict=True)), name)
    for edge in edges:
        if len(edge) not in (2, 3):
            raise InputError(f"{name}: {edge!r} is not (label, label) or (label, label, weight)")
    weight = data.weight
    thirds: list[Any] = [edge[2] if len(edge) == 3 else {} for edge in edges]
    weights = [third.get(weight, 1) if isinstance(third, dict) else third for third in thirds]
    graph = from_edges([edge[0] for edge in edges], [edge[1] for edge in edges], weights, name)
    dicts = {k: third for k, third in enumerate(thirds) if isinstance(third, dict)}
    missing = [k for k, third in dicts.items() if weight not in third]
    graph = with_strengths(graph, missing, weight if len(missing) < len(dicts) else None, notes)
    key = data.relation_among(dict.fromkeys(key for each in dicts.values() for key in each), name)
    if key is None:
        data.check_unneeded(name)
        return graph
    return with_relations(graph, (dicts.get(k, {}).get(key) for k in range(len(edges))))


def from_array(array: NDArray[Any], name: str) -> Graph:
    if array.shape in ((2, 2), (2, 3), (3, 3)):
        raise InputError(
            f"{name} has shape {array.shape}, which can be read in more than one way. Give edges "
            "as a list of tuples, or an adjacency matrix as scipy.sparse.csr_array(...)"
        )
    if array.ndim == 2 and array.shape[0] == 2:
        array = array.T
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise InputError(
            f"{name} has shape {array.shape}, but edges are m × 2, m × 3 with weights, or 2 × m, "
            "and an adjacency matrix is square"
        )
    firsts, seconds = (labels_in(array[:, column], name) for column in (0, 1))
    return from_edges(firsts, seconds, array[:, 2] if array.shape[1] == 3 else None, name)


def labels_in(column: NDArray[Any], name: str) -> list[Any]:
    """Returns a column's labels. Floats become integers, since an array with weights holds its node
    numbers as floats."""
    if column.dtype.kind != "f":
        return list(column.tolist())
    exact = (column == np.round(column)) & (abs(column) < 2.0 ** (np.finfo(column.dtype).nmant + 1))
    if not exact.all():
        raise InputError(
            f"{name} has the label {column[~exact][0]}, which is not a whole number that "
            f"{column.dtype} holds exactly"
        )
    return list(column.astype(np.int64).tolist())


def from_table(table: Any, name: str, data: EdgeData, notes: list[str]) -> Graph:
    columns, weight = list(table.columns), data.weight
    if table.index.equals(table.columns) and not data.are_typed:
        if columns == list(range(len(columns))) and len(columns) <= 3:
            return from_array(table.to_numpy(), name)
        return from_matrix(table.to_numpy(), name, distinct_labels(columns, name))
    others = [column for column in columns if column != weight]
    named = next((list(pair) for pair in ENDS if set(pair) <= set(others)), None)
    relation = data.relation_among(others if named or len(others) > 2 else [], name)
    if relation is None and len(others) == 3:
        middle = next(column for column in others if column not in (named or others[::2]))
        is_triple = named != list(ENDS[0]) and middle == others[1]
        if data.are_typed or (is_triple and (named or are_triples(table[others].values[:1], data))):
            relation = middle
    others = [column for column in others if column != relation]
    ends = named or others
    if len(ends) != 2 or not table.columns.is_unique:
        raise InputError(
            f"{name} has the columns {columns}. Call those of the labels 'source' and 'target', "
            "or keep only them and those that `weight` and `relation` name"
        )
    if ignored := [column for column in others if column not in ends]:
        notes.append(f"{name}: ignored the columns {ignored}; `weight` names that of the weights")
    if table[ends].isna().any(axis=None):
        raise InputError(f"{name} has an edge with a missing label")
    firsts, seconds = (labels_in(table[end].to_numpy(), name) for end in ends)
    graph = from_edges(firsts, seconds, table[weight] if weight in columns else None, name)
    if weight in columns:
        graph = with_strengths(graph, [], weight, notes)
    if relation is None:
        data.check_unneeded(name)
        return graph
    notes.append(f"{name}: relations from {relation!r}")
    return with_relations(graph, table[relation])


def from_networkx(source: Any, name: str, data: EdgeData, notes: list[str]) -> Graph:
    labels, weight = list(source), data.weight
    positions = {label: position for position, label in enumerate(labels)}
    edges = list(source.edges(data=True))
    missing = [k for k, (*_, each) in enumerate(edges) if weight is None or weight not in each]
    # Without this note, a misspelt name for the weight attribute would go unnoticed.
    if weight not in (None, "weight") and len(missing) == len(edges) > 0:
        notes.append(f"{name}: the edges have no {weight!r}, and weigh 1")
    is_numbered = all(isinstance(label, Integral) for label in labels)
    graph = Graph(
        name,
        labels,
        np.array([(positions[u], positions[v]) for u, v, _ in edges], np.int32).reshape(-1, 2),
        as_weights([1 if weight is None else each.get(weight, 1) for *_, each in edges], name),
        # With unsorted integer labels, attribute row i could mean node i or the i-th node.
        order_is_plain=not is_numbered or labels == sorted(labels),
    )
    graph = with_strengths(graph, missing, weight, notes)
    key = data.relation_among(dict.fromkeys(key for *_, each in edges for key in each), name)
    if key is not None:
        notes.append(f"{name}: relations from {key!r}")
        return with_relations(graph, (each.get(key) for *_, each in edges), source.is_directed())
    if source.is_multigraph():
        # networkx's automatic edge keys are integers, so integer keys are not taken as relations
        # unless the caller asked for typed edges.
        keys = [key for *_, key in source.edges(keys=True)]
        if data.are_typed or not all(isinstance(key, Integral) for key in keys):
            notes.append(f"{name}: relations from the keys of its edges")
            return with_relations(graph, keys, source.is_directed())
        notes.append(f"{name} is a {type(source).__name__}: parallel edges are one edge")
    data.check_unneeded(name)
    return graph.declaring("directed" if source.is_directed() else "undirected")


def from_matrix(matrix: Any, name: str, labels: list[Any] | None) -> Graph:
    size = matrix.shape[0]
    if matrix.shape != (size, size):
        raise InputError(f"{name} has shape {matrix.shape}, but an adjacency matrix is square")
    if labels is not None and len(labels) != size:
        raise InputError(f"{name} has {size} rows, but {len(labels)} nodes are listed")
    if is_sparse(matrix):
        entries = matrix.tocoo(copy=True)
        # Repeated entries add up, as they do in SciPy.
        entries.sum_duplicates()
        rows, columns, weights = entries.row, entries.col, as_weights(entries.data, name)
    else:
        dense = as_reals(matrix, f"the entries of {name}")
        rows, columns = dense.nonzero()
        weights = dense[rows, columns]
    ends = np.column_stack([rows, columns]).astype(np.int32)
    graph = Graph(name, list(range(size)) if labels is None else labels, ends, weights)
    # A matrix with only one triangle filled usually stores an undirected graph. One with both is
    # declared directed, and the C++ library then detects whether it is symmetric.
    sides = np.sign(rows - columns)[weights != 0]
    return graph.declaring("directed" if (sides < 0).any() and (sides > 0).any() else "auto")
