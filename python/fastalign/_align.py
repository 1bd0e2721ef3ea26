"""Defines align(), the package's main function."""

import inspect
import json
import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError
from ._files import File, Path, source_of
from ._problem import Problem, Side, bundle_problem, pair_problem
from ._relations import EdgeData
from ._result import Alignment, Match
from ._settings import KEYWORDS, checked_settings
from ._worker import WORKER


class Shaped(Protocol):
    """Matches any object with a shape, such as an array, a sparse matrix or a DataFrame."""

    @property
    def shape(self) -> Any: ...


Data = File | Path | Shaped | Iterable[Any] | Mapping[Any, Any]


def align(
    graph1: Data,
    graph2: Data | None = None,
    anchors: Data | None = None,
    *,
    truth: Data | None = None,
    attrs1: Data | None = None,
    attrs2: Data | None = None,
    nodes1: File | Path | Iterable[Hashable] | None = None,
    nodes2: File | Path | Iterable[Hashable] | None = None,
    weight: str | None = "weight",
    relation: str | None = None,
    prior: Data | None = None,
    prior_kind: str = "auto",
    **keywords: Any,
) -> Alignment:
    """Finds which node of graph1 is which node of graph2.

    A graph is a networkx graph, a SciPy sparse matrix, edges (tuples, an array or a DataFrame) or
    a path. A path with no graph2 is a .mat or .npz bundle, which holds the whole problem.

    anchors, truth: pairs (label1, label2), a dict, a k × 2 array or a path. The true pairs are for
        scoring. With no anchors, `anchor_ratio` of them (0.2) are drawn as anchors, by `seed`.
    attrs1, attrs2: a row of numbers or words for each node, as a matrix, a dict, a DataFrame, the
        names of networkx node attributes, or a path. With neither these nor anchors, attributes
        are made from the graphs' structure.
    prior: how alike pairs are thought to be, as (label1, label2, score) triples, a dict by pair,
        an n1 × n2 matrix or a path; "H" selects the matrix of that name in a .mat dataset of the
        FINAL aligner. `prior_kind` is "score" if higher is likelier, and "evalue" if lower is.
    nodes1, nodes2: every node, in the order of the plan. They name the rows of a matrix.
    weight: the networkx edge attribute or the DataFrame column that holds the weights.
    relation: the attribute or column that holds the edge types, if it is not called "relation" or
        "predicate". Edges may also be (head, relation, tail) triples.
    holdout: the share of the anchors to hide and score on.
    candidates: K, for an approximation whose memory is linear in the graphs. The plan is then a
        SciPy sparse array with K entries in each row.
    threads: fixed by the first alignment of the process; by default, the cores available.

    The other arguments are the flags of `fastalign align`. Bad input raises InputError, which is
    a ValueError. Calls from several threads take turns.
    """
    settings = checked_settings(keywords)
    if graph1 is None:
        raise TypeError("graph1 is None")
    if anchors is not None and "anchor_ratio" in settings:
        raise InputError("anchor_ratio draws the anchors from truth: give it or anchors, not both")
    if not isinstance(prior_kind, str):
        raise TypeError(f"prior_kind must be a name, not {prior_kind!r}")
    if prior is None and prior_kind != "auto":
        raise InputError("prior_kind needs a prior")
    if graph2 is not None:
        data = EdgeData(weight, relation, settings.get("edges") == "typed")
        sides = Side(1, graph1, nodes1, attrs1, data), Side(2, graph2, nodes2, attrs2, data)
        name = " and ".join(name_of(side.graph, f"graph{side.number}") for side in sides)
        problem = pair_problem(*sides, anchors, truth)
        if prior is not None:
            problem.take_prior(prior, prior_kind)
        return solve(name, problem, settings)
    if any(value is not None for value in (anchors, truth, attrs1, attrs2, nodes1, nodes2)):
        raise InputError("anchors, truth, attrs and nodes go with two graphs, not with a bundle")
    if prior is not None and not (isinstance(prior, str) and prior == "H"):
        raise InputError("the prior of a bundle is its own: give prior='H', or two graphs")
    problem = bundle_problem(graph1, prior is not None, prior_kind)
    return solve(name_of(graph1, "graph1"), problem, settings)


# This signature lets help() and editors list the settings that **keywords accepts.
vars(align)["__signature__"] = inspect.signature(align).replace(
    parameters=[
        *list(inspect.signature(align).parameters.values())[:-1],
        *(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
            for name, (_, default) in KEYWORDS.items()
        ),
    ]
)


def name_of(graph: Any, role: str) -> str:
    file = source_of(graph, role)
    return os.fsdecode(file.path) if file else role


def sparse_plan(
    columns: NDArray[np.int32], entries: NDArray[np.float32], shape: tuple[int, int]
) -> Any:
    # SciPy is imported here, so that `import fastalign` does not wait for it.
    from scipy.sparse import csr_array

    starts = np.arange(0, len(columns) + 1, len(columns) // shape[0])
    plan = csr_array((entries, columns, starts), shape=shape)
    plan.sort_indices()
    return plan


def solve(name: str, problem: Problem, settings: dict[str, Any]) -> Alignment:
    arrays = problem.first.native(), problem.second.native(), problem.anchors, problem.truth
    plan, matches, anchors, text = WORKER.call(
        lambda stop: _core.align(*arrays, problem.prior, problem.has_anchors, settings, stop)
    )
    nodes1, nodes2 = problem.first.labels, problem.second.labels

    def labelled(pairs: Iterable[Any]) -> list[tuple[Any, Any]]:
        return [(nodes1[i], nodes2[j]) for i, j in pairs]

    # The C++ library sees only numbered nodes, so the problem's name, the notes on the input and
    # the node labels are added here to the JSON summary that it returns.
    record = json.loads(text)
    record["problem"]["name"] = name
    record["input_notes"][:0] = problem.notes
    record["warnings"][:0] = [note for note in problem.notes if note.startswith("warning:")]
    if holdout := record["holdout"]:
        holdout.update({key: tuple(ends) for key, ends in holdout.items() if type(ends) is list})
        holdout["hidden"] = labelled(holdout["hidden"])
    if matching := record["one_to_one"]:
        for key, nodes in (("unmatched1", nodes1), ("unmatched2", nodes2)):
            matching[key] = [nodes[position] for position in matching[key]]
    if record["approximate"]:
        plan = sparse_plan(plan[0], plan[1], (len(nodes1), len(nodes2)))
    fields = {key: value for key, value in record.items() if key in Alignment.__dataclass_fields__}
    for key in ("problem", "parameters"):
        fields[key] = {
            k: value for k, value in record[key].items() if isinstance(value, int | float)
        }
    return Alignment(
        matches=[Match(nodes1[i], nodes2[j], rank, score) for i, j, rank, score in matches],
        plan=plan,
        nodes1=nodes1,
        nodes2=nodes2,
        anchors=labelled(anchors),
        notes=record["input_notes"],
        record=record,
        **fields,
    )
