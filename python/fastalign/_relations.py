"""Finds the edge types (relations) among a graph's table columns or edge attributes."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._core import InputError
from ._graph import Arcs, Graph, text_of


class EdgeData(NamedTuple):
    """Names the columns or edge attributes that hold a graph's weights and relation types."""

    weight: str | None
    relation: str | None
    are_typed: bool
    """True if the caller asked for typed edges, so that every edge must have a relation."""

    def relation_among(self, names: Iterable[Any], graph: str) -> Any:
        """Returns the column or attribute that holds the edge types, or None."""
        others = [name for name in names if name != self.weight]
        if self.relation is not None:
            if self.relation not in others:
                raise InputError(f"the edges of {graph} have no {self.relation!r}, but {others}")
            return self.relation
        for matches in [_core.names_relation] + self.are_typed * [_core.may_name_relation]:
            for name in others:
                if matches(text_of(name)):
                    return name
        return None

    def check_unneeded(self, graph: str) -> None:
        if self.are_typed:
            raise InputError(
                f"edges='typed' needs a relation for each edge, but {graph} has none: give "
                "(head, relation, tail) triples, or name their column or attribute with `relation`"
            )


def is_word(value: Any) -> bool:
    """True for text that is no number, and so cannot be a weight."""
    if not isinstance(value, str):
        return False
    try:
        float(value)
    except ValueError:
        return True
    return False


def with_relations(graph: Graph, relations: Iterable[Any], is_directed: bool = True) -> Graph:
    """Gives each edge its relation type. All edges with None or NaN get one shared type."""
    numbers: dict[Any, int] = {}
    kinds = np.array(
        [
            numbers.setdefault(None if isinstance(r, float) and r != r else r, len(numbers))
            for r in relations
        ],
        np.int32,
    )
    if is_directed:
        graph.arcs = Arcs(
            "typed" if len(numbers) > 1 else "directed", graph.ends, graph.weights, kinds
        )
    else:
        ends = np.concatenate([graph.ends, graph.ends[:, ::-1]])
        declared = "typed" if len(numbers) > 1 else "undirected"
        graph.arcs = Arcs(declared, ends, np.tile(graph.weights, 2), np.tile(kinds, 2))
    return graph
