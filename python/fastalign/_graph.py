"""Defines the Graph to which every form of input is converted. It keeps the user's labels."""

import sys
import unicodedata
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError


class Arcs(NamedTuple):
    """Holds the edges as they were given, with their directions."""

    declared: str
    """Names the kind of edges, such as "directed". It is "auto" if the input does not say."""
    ends: NDArray[np.int32]
    weights: NDArray[np.float64]
    relations: NDArray[np.int32] = np.empty(0, np.int32)


@dataclass
class Graph:
    name: str
    labels: list[Any]
    ends: NDArray[np.int32]
    """Holds the ends of each edge, as an m × 2 array of positions in `labels`."""
    weights: NDArray[np.float64]
    attributes: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 0)))
    arcs: Arcs | None = None
    """Holds the directed edges, or None for a plain edge list, whose `ends` serve instead."""
    attribute_names: list[str] = field(default_factory=list)
    from_file: bool = False
    declares_nodes: bool = True
    order_is_plain: bool = True
    """True if attribute rows without labels can be assigned to the nodes without ambiguity."""
    categories: list[list[str]] = field(default_factory=list)
    """Lists each attribute column's category names. The column holds indices into them, or -1."""
    category_counts: list[int] = field(default_factory=list)
    """Counts the categories in each attribute column, once both graphs have the same columns."""

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        return {self.key(label): position for position, label in enumerate(self.labels)}

    def key(self, label: Hashable) -> Hashable:
        """Returns a label's lookup key. Labels from a file are text, so 7 finds the node "7"."""
        if self.from_file and isinstance(label, str | Integral):
            return unicodedata.normalize("NFC", str(label))
        return label

    def position(self, label: Hashable, where: str) -> int:
        position = self.positions.get(self.key(label))
        if position is None:
            raise InputError(f"{where}: unknown label {label!r} in {self.name}{self.hint(label)}")
        return position

    def hint(self, label: Hashable) -> str:
        texts = self.texts()
        if text_of(label) in texts:
            known = self.labels[texts.index(text_of(label))]
            return f"; it has the {type(known).__name__} {known!r}"
        return _core.hint(texts, text_of(label))

    def texts(self) -> list[str]:
        return [text_of(label) for label in self.labels]

    def with_valid_weights(self) -> "Graph":
        bad = np.flatnonzero(~(np.isfinite(self.weights) & (self.weights >= 0)))
        if bad.size:
            edge = tuple(self.labels[end] for end in self.ends[bad[0]])
            raise InputError(
                f"{self.name}: edge {edge!r} has weight {self.weights[bad[0]]}, but weights are "
                "finite and not negative"
            )
        return self

    def checked(self) -> "Graph":
        if not self.labels:
            raise InputError(f"{self.name} is empty")
        return self.with_valid_weights()

    def declaring(self, declared: str) -> "Graph":
        self.arcs = Arcs(declared, self.ends, self.weights)
        return self

    def native(self) -> "_core._Graph":
        arcs = self.arcs or Arcs("auto", self.ends, self.weights)
        return (
            self.texts(),
            np.ascontiguousarray(self.ends, np.int32),
            np.ascontiguousarray(self.weights),
            np.ascontiguousarray(self.attributes),
            arcs._replace(
                ends=np.ascontiguousarray(arcs.ends, np.int32),
                weights=np.ascontiguousarray(arcs.weights),
            ),
            self.category_counts,
        )


def text_of(label: Hashable) -> str:
    """Returns the label as valid UTF-8 text, for the library's messages."""
    return str(label).encode(errors="backslashreplace").decode()


def is_a(value: object, module: str, kind: str) -> bool:
    """Works like isinstance() without importing the module. If it is not loaded, returns False."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def is_sparse(value: object) -> bool:
    return is_a(value, "scipy.sparse", "spmatrix") or is_a(value, "scipy.sparse", "sparray")


def as_reals(values: Any, what: str) -> NDArray[np.float64]:
    """Copies the values as floats, so that other threads cannot change them during alignment."""
    try:
        array = np.asanyarray(values)
        if array.dtype.kind in "cmM":
            raise TypeError(f"they are {array.dtype}")
        if isinstance(array, np.ma.MaskedArray) and array.mask.any():
            raise TypeError("some are masked")
        return np.array(array, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be real numbers ({error})") from None


def distinct_labels(values: Any, what: str) -> list[Any]:
    if isinstance(values, set | frozenset) or not isinstance(values, Iterable):
        raise TypeError(f"{what} must be labels in an order, not a {type(values).__name__}")
    labels = list(values.tolist() if hasattr(values, "tolist") else values)
    seen = set()
    for label in labels:
        if label in seen:
            raise InputError(f"{what} has {label!r} twice")
        seen.add(label)
    return labels


def with_nodes(graph: Graph, nodes: Any, what: str) -> Graph:
    """Returns the graph with these nodes, in their order."""
    labels = distinct_labels(nodes, what)
    listed = Graph(what, labels, graph.ends, graph.weights, from_file=graph.from_file)
    if len(listed.positions) < len(labels):
        raise InputError(f"{what} has two labels with the same text")
    places = np.array([listed.position(label, graph.name) for label in graph.labels], np.int32)
    listed.name = graph.name
    listed.ends = places[graph.ends]
    if graph.arcs:
        listed.arcs = graph.arcs._replace(ends=places[graph.arcs.ends])
    return listed
