"""Defines the result types of align()."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Match(NamedTuple):
    node1: Any
    node2: Any
    rank: int
    """Gives this match's position among the matches of node1, where 1 is the best."""
    score: float
    """Gives the pair's entry in the transport plan, divided by the sum of its row."""


@dataclass(frozen=True, eq=False, repr=False)
class Alignment:
    """Holds the result, in the caller's labels. `pandas.DataFrame(result.matches)` is a table."""

    matches: list[Match]
    plan: NDArray[np.floating[Any]] | Any
    """Holds the n1 × n2 transport plan, with rows in the order of nodes1 and columns in that of
    nodes2. With `candidates`, it is a scipy.sparse.csr_array of the entries that were kept."""
    nodes1: list[Any]
    nodes2: list[Any]
    anchors: list[tuple[Any, Any]]
    """Lists the anchors that the alignment used, without any that `holdout` hid."""
    problem: dict[str, int]
    """Counts the nodes, edges, attributes, anchors and test pairs."""
    metrics: dict[str, Any] | None
    """Holds the scores on the true pairs that are not anchors, and on any held-out anchors."""
    holdout: dict[str, Any] | None
    """Holds the scores on only those anchors that `holdout` hid from the alignment."""
    one_to_one: dict[str, Any] | None
    """Describes the one-to-one matching: its conserved edges, accuracy and unmatched nodes."""
    seconds: dict[str, float]
    changes: list[float]
    """Lists the L1 change of the plan in each outer iteration."""
    marginal_error: dict[str, float]
    config: dict[str, Any]
    parameters: dict[str, float]
    notes: list[str]
    """Says what was detected, merged or ignored in the input."""
    steps: list[dict[str, Any]] = field(default_factory=list)
    """Lists the seconds, bytes and FLOPs of each step of the algorithm."""
    attempts: list[dict[str, Any]] = field(default_factory=list)
    """Describes each solver run that was tried. The last one produced the plan."""
    record: dict[str, Any] = field(default_factory=dict)
    """Holds everything that `fastalign align --json` writes."""

    @property
    def warnings(self) -> list[str]:
        """Lists faults in the input, and signs that the alignment is unreliable."""
        return list(self.record.get("warnings", []))

    @property
    def approximate(self) -> bool:
        """True if `candidates` selected the approximate sparse plan in place of the exact model."""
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
