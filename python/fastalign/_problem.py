"""Assembles an alignment problem from any mix of files and Python objects."""

import os
import unicodedata
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._attributes import join_attributes, with_attributes
from ._core import InputError
from ._edges import graph_from
from ._files import Source, source_of
from ._graph import Arcs, Graph, is_a, with_nodes
from ._pairs import knows, pairs_from
from ._plots.results import counted
from ._prior import prior_from
from ._relations import EdgeData
from ._worker import WORKER


class Side(NamedTuple):
    """Holds the arguments of align() that describe one of the two graphs."""

    number: int
    graph: Any
    nodes: Any
    attrs: Any
    data: EdgeData

    def files(self) -> "_core._Files":
        # With a networkx graph, a string in `attrs` names a node attribute and not a file.
        is_name = is_a(self.graph, "networkx", "Graph") and isinstance(self.attrs, str)
        return (
            source_of(self.graph, f"graph{self.number}", self.data.are_typed),
            source_of(self.nodes, f"nodes{self.number}"),
            None if is_name else source_of(self.attrs, f"attrs{self.number}"),
        )

    def is_all_files(self) -> bool:
        given = (self.graph, self.nodes, self.attrs)
        return all(file or value is None for file, value in zip(self.files(), given, strict=True))


@dataclass
class Problem:
    first: Graph
    second: Graph
    anchors: NDArray[np.int32]
    truth: NDArray[np.int32]
    has_anchors: bool
    """False if the anchors are still to be drawn from the true pairs."""
    notes: list[str]
    prior: "_core._Prior" = field(default_factory=lambda: (np.empty((0, 2), np.int32), np.empty(0)))

    def take_prior(self, prior: Any, kind: str) -> None:
        file = source_of(prior, "prior")
        if file is None:
            self.prior = prior_from(prior, kind, self.first, self.second)
            return
        one, other = by_text(self.first, file).labels, by_text(self.second, file).labels
        self.prior, notes = WORKER.call(lambda stop: _core.read_prior(file, kind, one, other))
        self.notes += notes


def bundle_problem(bundle: Any, with_prior: bool, prior_kind: str) -> Problem:
    file = source_of(bundle, "")
    if file is None:
        raise TypeError("align() needs two graphs, or the path of a .mat or .npz bundle")
    loaded, has_anchors, prior, notes = WORKER.call(
        lambda stop: _core.read_bundle(file, with_prior, prior_kind)
    )
    problem = problem_of(loaded, has_anchors, notes)
    problem.prior = prior
    return problem


def pair_problem(one: Side, other: Side, anchors: Any, truth: Any) -> Problem:
    if (one.attrs is None) != (other.attrs is None):
        raise InputError("attributes are needed for both graphs or neither: give attrs1 and attrs2")
    anchor_file, truth_file = source_of(anchors, "anchors"), source_of(truth, "truth")
    if one.is_all_files() and other.is_all_files():
        files = one.files(), other.files(), anchor_file, truth_file
        loaded, notes = WORKER.call(lambda stop: _core.read_problem(*files))
        problem = problem_of(loaded, anchors is not None, notes)
        if anchor_file is None:
            problem.anchors = pairs_from(anchors, "anchors", problem.first, problem.second)
        if truth_file is None:
            problem.truth = pairs_from(truth, "truth", problem.first, problem.second)
        return problem

    notes = []
    first, second = graph_of(one, notes), graph_of(other, notes)
    join_attributes(first, second, notes)
    anchor_pairs, true_pairs = (
        read_pairs(file, first, second, notes) if file else pairs_from(value, role, first, second)
        for role, value, file in [("anchors", anchors, anchor_file), ("truth", truth, truth_file)]
    )
    return Problem(first, second, anchor_pairs, true_pairs, anchors is not None, notes)


def problem_of(loaded: "_core._Problem", has_anchors: bool, notes: list[str]) -> Problem:
    first, second, anchors, truth = loaded
    return Problem(file_graph(first, 1), file_graph(second, 2), anchors, truth, has_anchors, notes)


def file_graph(arrays: "_core._Graph", number: int) -> Graph:
    labels = arrays[0]
    # This checks whether the node labels are just 0, 1, 2, ... or 1, 2, 3, ..., as in a Matrix
    # Market file. If so, it is clear which node each row of an attribute matrix belongs to.
    is_numbered = any(
        all(label == str(node) for node, label in enumerate(labels, start)) for start in (0, 1)
    )
    return Graph(
        f"graph{number}",
        *arrays[:4],
        Arcs(*arrays[4]),
        category_counts=arrays[5],
        from_file=True,
        declares_nodes=False,
        order_is_plain=is_numbered,
    )


def graph_of(side: Side, notes: list[str]) -> Graph:
    files = edges_file, nodes_file, attrs_file = side.files()
    number = side.number
    if edges_file is None and (nodes_file or attrs_file):
        raise InputError(f"nodes{number} and attrs{number} can be files only if graph{number} is")
    if edges_file is None:
        graph = graph_from(side.graph, number, side.nodes, side.data, notes)
        if zeros := np.count_nonzero(graph.weights == 0):
            notes.append(f"{graph.name}: dropped {counted(zeros, 'edge')} of weight 0")
    else:
        arrays, names, categories, said = WORKER.call(lambda stop: _core.read_graph(files))
        notes += said
        graph = file_graph(arrays, number)
        graph.attribute_names, graph.categories = names, categories
        graph.order_is_plain |= nodes_file is not None
        if side.nodes is not None and nodes_file is None:
            if attrs_file:
                raise InputError(f"nodes{number} must be a file if attrs{number} is")
            graph = with_nodes(graph, side.nodes, f"nodes{number}")
    if side.attrs is not None and attrs_file is None:
        count = len(graph.labels)
        graph = with_attributes(graph, side.graph, side.attrs, number, side.nodes is not None)
        if added := len(graph.labels) - count:
            notes.append(f"attrs{number} adds {counted(added, 'node')} without edges")
    return graph.checked()


def read_pairs(file: Source, first: Graph, second: Graph, notes: list[str]) -> NDArray[np.int32]:
    """Reads pairs from a file, and finds each node by its label as text."""
    one, other = by_text(first, file), by_text(second, file)
    rows, note = WORKER.call(lambda stop: _core.read_pairs(file, one.labels, other.labels))
    notes.append(note)
    path = os.fsdecode(file.path)
    kept = [row for row in rows if knows(one, row[1], other, row[2])]
    share = f"{len(rows) - len(kept)} of {len(rows)} pairs with an absent node"
    if file.absent == "skip" and 0 < len(kept) < len(rows):
        notes[-1] += f", skipped {share}"
        if 2 * len(kept) < len(rows):
            notes.append(f"warning: {path}: skipped {share}")
        rows = kept
    try:
        pairs = [
            (one.position(label1, f"{path}:{line}"), other.position(label2, f"{path}:{line}"))
            for line, label1, label2 in rows
        ]
    except InputError as error:
        advice = f"; to skip the {share}, pass {file.role}=File(..., absent='skip')"
        raise InputError(f"{error}{advice if kept else ''}") from None
    return np.array(pairs, np.int32).reshape(-1, 2)


def by_text(graph: Graph, file: Source) -> Graph:
    texts = [unicodedata.normalize("NFC", text) for text in graph.texts()]
    if len(set(texts)) < len(texts):
        raise InputError(
            f"{file.role} cannot be a file: two labels of {graph.name} are the same as text"
        )
    return Graph(graph.name, texts, graph.ends, graph.weights, from_file=True)
