"""Runs SciPy's quadratic_assignment: the FAQ method of Vogelstein et al. (2015)."""

import sys
from typing import Any

import numpy as np
from fastalign_peer import Skip, Task, dense_adjacency, matching_matrix, serve

try:
    import scipy
    from scipy.optimize import quadratic_assignment
except ModuleNotFoundError:
    scipy = None


def prepare(task: Task) -> dict[str, Any]:
    if scipy is None:
        raise Skip(f"{sys.executable} cannot import SciPy: pass --peer-python PYTHON")
    if task.device != "cpu":
        raise Skip("SciPy runs on the CPU alone")
    quadratic_assignment(np.eye(8), np.eye(8))
    return {"scipy": scipy.__version__, "settings": {"maximize": True} | task.settings}


def align(task: Task) -> Any:
    """Pads the smaller graph with isolated nodes, and gives SciPy the anchors as fixed matches."""
    nodes = max(task.graph1.nodes, task.graph2.nodes)
    first, second = (dense_adjacency(graph, nodes) for graph in (task.graph1, task.graph2))
    options = {"maximize": True, "partial_match": task.anchors} | task.settings
    found = quadratic_assignment(first, second, options=options)
    return matching_matrix(enumerate(found.col_ind), task)


if __name__ == "__main__":
    serve(align, prepare)
