"""What align() returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Match(NamedTuple):
    node1: Any
    node2: Any
    rank: int
    """The position among the matches of node1, from 1."""
    score: float
    """The plan's entry as a share of its row."""


@dataclass(frozen=True, eq=False, repr=False)
class Alignment:
    """The result, in the caller's own labels. `pandas.DataFrame(result.matches)` is a table."""

    matches: list[Match]
    plan: NDArray[np.floating[Any]] | Any
    """n1 × n2, with rows in the order of nodes1 and columns in that of nodes2. If approximate, it
    is a scipy.sparse.csr_array of the candidates."""
    nodes1: list[Any]
    nodes2: list[Any]
    anchors: list[tuple[Any, Any]]
    """The anchors that the alignment used, without any that were hidden."""
    problem: dict[str, int]
    """Counts of nodes, edges, attributes, anchors and test pairs."""
    metrics: dict[str, Any] | None
    """Scores on the test pairs: the true pairs that are not anchors, and the hidden anchors."""
    holdout: dict[str, Any] | None
    """Scores on the hidden anchors alone."""
    one_to_one: dict[str, Any] | None
    """The edges that the matching conserves, its accuracy, and the nodes left over."""
    seconds: dict[str, float]
    changes: list[float]
    """The L1 change of the plan in each outer iteration."""
    marginal_error: dict[str, float]
    config: dict[str, Any]
    parameters: dict[str, float]
    notes: list[str]
    """What was detected, merged or ignored in the input."""
    steps: list[dict[str, Any]] = field(default_factory=list)
    """The seconds, bytes and FLOPs of each step."""
    attempts: list[dict[str, Any]] = field(default_factory=list)
    """Each run of a solver, of which the last gave the plan."""
    record: dict[str, Any] = field(default_factory=dict)
    """All that `fastalign align --json` writes."""

    @property
    def warnings(self) -> list[str]:
        """Faults of the input, and signs that the answer is weak."""
        return list(self.record.get("warnings", []))

    @property
    def approximate(self) -> bool:
        """Whether `candidates` asked for the sparse plan in place of the exact model."""
        return bool(self.config.get("candidates", "all") != "all")

    @property
    def mapping(self) -> dict[Any, Any]:
        """Maps each matched node of graph 1 to its best match."""
        return {match.node1: match.node2 for match in self.matches if match.rank == 1}

    def __repr__(self) -> str:
        parts = [f"{len(self.nodes1)} × {len(self.nodes2)} nodes", f"{len(self.matches)} matches"]
        if self.approximate:
            parts.append(f"approximate ({self.config['candidates']} candidates)")
        if self.metrics:
            parts.append(f"MRR {self.metrics['mrr']:.4f}")
        return f"<Alignment: {', '.join(parts)}, {self.seconds['total']:.3g} s>"
