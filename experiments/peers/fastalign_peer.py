"""Lets `fastalign bench` run a Python aligner, as docs/peers.md describes. It needs only NumPy."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

PROTOCOL = 1


class Skip(Exception):
    """The aligner cannot run this case, for the reason given."""


@dataclass
class Graph:
    nodes: int
    edges: NDArray[np.int64]  # of shape (2, edge count), with each edge in both directions
    weights: NDArray[np.float64]
    attributes: NDArray[np.float64]  # one row for each node, possibly with no columns


@dataclass
class Task:
    method: str
    dataset: str  # the dataset's name, or empty for generated graphs
    seed: int
    threads: int
    device: str
    precision: str
    checkout: str
    settings: dict[str, Any]
    graph1: Graph
    graph2: Graph
    anchors: NDArray[np.int64]  # one row (node of graph 1, node of graph 2) for each anchor


class Clock:
    """Measures wall and CPU seconds. Starting or stopping it twice in a row has no effect."""

    def __init__(self) -> None:
        self.seconds = self.cpu_seconds = 0.0
        self.since: tuple[float, float] | None = None

    def start(self) -> None:
        self.since = self.since or (time.perf_counter(), time.process_time())

    def stop(self) -> None:
        if self.since:
            self.seconds += time.perf_counter() - self.since[0]
            self.cpu_seconds += time.process_time() - self.since[1]
        self.since = None


clock = Clock()


def dense_adjacency(graph: Graph, nodes: int) -> NDArray[np.float64]:
    matrix = np.zeros((nodes, nodes))
    matrix[tuple(graph.edges)] = graph.weights
    return matrix


def matching_matrix(pairs: Iterable[tuple[int, int]], task: Task) -> NDArray[np.bool_]:
    """Turns a matching into a score matrix, leaving out the pairs with a padding node."""
    matrix = np.zeros((task.graph1.nodes, task.graph2.nodes), np.bool_)
    for row, column in pairs:
        if row < task.graph1.nodes and column < task.graph2.nodes:
            matrix[row, column] = True
    return matrix


def read_array(entry: dict[str, Any]) -> NDArray[Any]:
    return np.fromfile(entry["path"], entry["type"]).reshape(entry["shape"])


def read_task(request: dict[str, Any]) -> Task:
    if request["protocol"] != PROTOCOL:
        raise ValueError(f"this adapter speaks protocol {PROTOCOL}, not {request['protocol']}")
    values = {key: request[key] for key in Task.__annotations__}
    for name in ("graph1", "graph2"):
        arrays = (read_array(request[name][key]) for key in ("edges", "weights", "attributes"))
        values[name] = Graph(request[name]["nodes"], *arrays)
    values["anchors"] = read_array(request["anchors"])
    return Task(**values)


def write_matrix(path: str, matrix: NDArray[Any], task: Task) -> str:
    """Writes the scores and returns their type. It keeps their precision, to avoid new ties."""
    shape = (task.graph1.nodes, task.graph2.nodes)
    if matrix.shape != shape or matrix.dtype.kind not in "biuf":
        raise ValueError(f"the matrix is {matrix.shape} of {matrix.dtype}, not {shape} of reals")
    kind = "<f4" if np.can_cast(matrix.dtype, "<f4") else "<f8"
    with open(path, "wb") as file:
        # This writes row by row, since a whole copy would count as the aligner's memory.
        for row in matrix:
            file.write(row.astype(kind).tobytes())
    return kind


def serve(
    align: Callable[[Task], Any], prepare: Callable[[Task], dict[str, Any]] = lambda task: {}
) -> None:
    """Times `align`, which returns the n1 × n2 scores. `prepare` runs first and is not timed;
    what it returns is recorded."""
    # The JSON reply goes to the original standard output. Whatever the aligner prints is redirected
    # to standard error, so that it cannot corrupt the reply.
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    def say(**keys: Any) -> None:
        print(json.dumps(keys, default=str), file=channel, flush=True)

    request = json.load(sys.stdin)
    task = read_task(request)
    try:
        say(about=prepare(task))
        clock.stop()
        clock.seconds = clock.cpu_seconds = 0.0
        clock.start()
        matrix = align(task)
        clock.stop()
        kind = write_matrix(request["matrix"], np.asarray(matrix), task)
        say(seconds=clock.seconds, cpu_seconds=clock.cpu_seconds, type=kind)
    except Skip as reason:
        say(skipped=str(reason))
    except MemoryError as error:
        say(out_of_memory=str(error) or "an allocation failed")
