from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._files import Source

_Pairs: TypeAlias = NDArray[np.int32]
# This holds a graph's declared kind of edges, such as "directed", and the ends, weights and
# optional relation types of its directed edges.
_Arcs: TypeAlias = tuple[str, _Pairs, NDArray[np.float64], NDArray[np.int32]]
# This holds a graph's labels, edge ends, edge weights, attributes and directed edges, and each
# attribute's count of categories.
_Graph: TypeAlias = tuple[
    list[str], _Pairs, NDArray[np.float64], NDArray[np.float64], _Arcs, list[int]
]
# This holds the two graphs, the anchors and the true pairs.
_Problem: TypeAlias = tuple[_Graph, _Graph, _Pairs, _Pairs]
# This holds the node pairs that have a prior similarity score, and the score of each.
_Prior: TypeAlias = tuple[_Pairs, NDArray[np.float64]]
# This holds each node's attribute values, the columns' names, and each column's category names.
_Attributes: TypeAlias = tuple[NDArray[np.float64], list[str], list[list[str]]]
# This holds one graph's files of edges, nodes and attributes.
_Files: TypeAlias = tuple[Source | None, Source | None, Source | None]

version: str

class InputError(ValueError): ...

class Stop:
    def request(self) -> None: ...
    @property
    def requested(self) -> bool: ...

def read_graph(files: _Files) -> tuple[_Graph, list[str], list[list[str]], list[str]]: ...
def read_problem(
    first: _Files, second: _Files, anchors: Source | None, truth: Source | None
) -> tuple[_Problem, list[str]]: ...
def read_bundle(
    file: Source, with_prior: bool, kind: str
) -> tuple[_Problem, bool, _Prior, list[str]]: ...
def read_prior(
    file: Source, kind: str, names1: list[str], names2: list[str]
) -> tuple[_Prior, list[str]]: ...
def convert_prior(prior: _Prior, kind: str) -> _Prior: ...
def read_pairs(
    file: Source, names1: list[str], names2: list[str]
) -> tuple[list[tuple[int, str, str]], str]: ...
def join_attributes(
    first: _Attributes, second: _Attributes
) -> tuple[NDArray[np.float64], NDArray[np.float64], list[int], list[str]]: ...
def settle_weights(
    ends: _Pairs, values: NDArray[np.float64], missing: list[int], name: str
) -> tuple[NDArray[np.float64], list[str]]: ...
def names_relation(name: str) -> bool: ...
def may_name_relation(name: str) -> bool: ...
def hint(names: list[str], label: str) -> str: ...
def table_keywords() -> dict[str, tuple[str, Any]]: ...
def align(
    first: _Graph,
    second: _Graph,
    anchors: _Pairs,
    truth: _Pairs,
    prior: _Prior,
    has_anchors: bool,
    settings: dict[str, Any],
    stop: Stop,
) -> tuple[Any, list[tuple[int, int, int, float]], _Pairs, str]: ...
