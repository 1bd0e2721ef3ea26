"""fastalign.align()."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, Literal, Protocol

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._core import InputError
from ._files import File, Path
from ._problem import Problem, Side, bundle_problem, pair_problem
from ._result import Alignment, Match
from ._settings import checked_settings
from ._worker import WORKER

DEFAULT_ANCHOR_RATIO = 0.2


class Shaped(Protocol):
    """An array, a sparse matrix, a tensor or a DataFrame."""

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
    top_k: int = 1,
    one_to_one: bool = False,
    holdout: float | None = None,
    anchor_ratio: float | None = None,
    seed: int = 0,
    products: Literal["blocked", "library", "dense"] = "blocked",
    fusion: bool = True,
    precision: Literal["f32", "f64", "mixed"] = "f32",
    device: Literal["cpu", "portable", "cuda"] = "cpu",
    block_width: int | Literal["auto"] = "auto",
    candidates: int | Literal["all"] = "all",
    threads: int | None = None,
    preset: Literal["default", "parrot"] = "default",
    alpha: float | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    lambda_p: float | None = None,
    lambda_n: float | None = None,
    lambda_a: float | None = None,
    lambda_e: float | None = None,
    damping: float | None = None,
    outer: int | None = None,
    inner: int | None = None,
    tolerance: float | None = None,
    position_tolerance: float | None = None,
) -> Alignment:
    """Finds which node of graph1 is which node of graph2.

    A graph is a networkx graph, a SciPy sparse matrix, edges (tuples, an array or a DataFrame) or
    a path. A path with no graph2 is a .mat or .npz bundle, which holds the whole problem.

    anchors, truth: pairs (label1, label2), a dict, a k × 2 array or a path. The true pairs are for
        scoring. With no anchors, `anchor_ratio` of them (0.2) are drawn as anchors, by `seed`.
    attrs1, attrs2: a row of numbers for each node, as a matrix, a dict, a DataFrame, the names of
        networkx node attributes, or a path. Anchors or attributes are needed.
    nodes1, nodes2: every node, in the order of the plan. They name the rows of a matrix.
    weight: the networkx edge attribute or the DataFrame column that holds the weights.
    holdout: the share of the anchors to hide and score on.
    candidates: K, for an approximation whose memory is linear in the graphs. The plan is then a
        SciPy sparse array with K entries in each row.
    threads: fixed by the first alignment of the process; by default, the cores available.

    The other arguments are the flags of `fastalign align`. Bad input raises InputError, which is
    a ValueError. Calls from several threads take turns.
    """
    settings = checked_settings(
        top_k=top_k,
        one_to_one=one_to_one,
        holdout=holdout,
        anchor_ratio=anchor_ratio,
        seed=seed,
        products=products,
        fusion=fusion,
        precision=precision,
        device=device,
        block_width=block_width,
        candidates=candidates,
        threads=threads,
        preset=preset,
        alpha=alpha,
        beta=beta,
        gamma=gamma,
        lambda_p=lambda_p,
        lambda_n=lambda_n,
        lambda_a=lambda_a,
        lambda_e=lambda_e,
        damping=damping,
        outer=outer,
        inner=inner,
        tolerance=tolerance,
        position_tolerance=position_tolerance,
    )
    if graph1 is None:
        raise TypeError("graph1 is None")
    if anchors is not None and anchor_ratio is not None:
        raise InputError("anchor_ratio draws the anchors from truth: give it or anchors, not both")
    if graph2 is not None:
        sides = Side(1, graph1, nodes1, attrs1), Side(2, graph2, nodes2, attrs2)
        return solve(pair_problem(*sides, anchors, truth, weight), settings)
    if any(value is not None for value in (anchors, truth, attrs1, attrs2, nodes1, nodes2)):
        raise InputError("anchors, truth, attrs and nodes go with two graphs, not with a bundle")
    return solve(bundle_problem(graph1), settings)


def sparse_plan(
    columns: NDArray[np.int32], entries: NDArray[np.float32], shape: tuple[int, int]
) -> Any:
    # Imported here, so that `import fastalign` does not wait for SciPy.
    from scipy.sparse import csr_array

    starts = np.arange(0, len(columns) + 1, len(columns) // shape[0])
    plan = csr_array((entries, columns, starts), shape=shape)
    plan.sort_indices()
    return plan


def solve(problem: Problem, settings: dict[str, Any]) -> Alignment:
    if "anchor_ratio" in settings and len(problem.truth) == 0:
        raise InputError("anchor_ratio needs true pairs to draw from: give truth")
    if len(problem.truth) > 0 and not problem.has_anchors:
        settings.setdefault("anchor_ratio", DEFAULT_ANCHOR_RATIO)
    arrays = problem.first.native(), problem.second.native(), problem.anchors, problem.truth
    outcome = WORKER.call(lambda stop: _core.align(*arrays, settings, stop))
    nodes1, nodes2 = problem.first.labels, problem.second.labels

    def labelled(pairs: NDArray[np.int32]) -> list[tuple[Any, Any]]:
        return [(nodes1[i], nodes2[j]) for i, j in pairs]

    if holdout := outcome["holdout"]:
        holdout.update(share=settings["holdout"], hidden=labelled(holdout["hidden"]))
    if matching := outcome["one_to_one"]:
        for key, nodes in (("unmatched1", nodes1), ("unmatched2", nodes2)):
            matching[key] = [nodes[position] for position in matching[key]]
    axes = {name: settings[name] for name in ("products", "fusion", "precision", "device")}
    axes["candidates"] = settings.get("candidates", "all")
    if "candidates" in settings:
        columns, entries = outcome["plan"]
        outcome["plan"] = sparse_plan(columns, entries, (len(nodes1), len(nodes2)))
    return Alignment(
        matches=[Match(nodes1[i], nodes2[j], *rest) for i, j, *rest in outcome.pop("matches")],
        nodes1=nodes1,
        nodes2=nodes2,
        anchors=labelled(outcome.pop("anchors")),
        config=axes | outcome.pop("tuning"),
        notes=problem.notes,
        **outcome,
    )
