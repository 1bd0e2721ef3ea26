"""Tests that bad or ambiguous arguments raise an ordinary exception that names the cause."""

import os

import fastalign as fa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

PATH = [("Tp53", "b"), ("b", "c"), ("c", "d")]
NUMBERED = [(0, 1), (1, 2), (2, 3)]
GOOD = {"graph1": PATH, "graph2": NUMBERED, "anchors": {"b": 1}}
ROWS = np.eye(4)
BY_LABEL = dict(zip(["Tp53", "b", "c", "d"], ROWS, strict=True))

LONG_PATH = sparse.eye(400_000, k=1)
REFUSED = [
    ({"graph2": np.array([[0, 1], [1, 2]])}, "more than one way"),
    ({"graph2": [[0, 1, 2], [1, 2, 3]]}, "more than one way"),
    ({"graph2": np.ones((3, 3))}, "more than one way"),
    ({"graph2": pd.DataFrame(np.ones((3, 3)))}, "more than one way"),
    ({"graph2": np.ones((5, 4))}, r"shape \(5, 4\)"),
    ({"graph2": sparse.csr_array(np.ones((4, 2)))}, "adjacency matrix is square"),
    ({"graph2": sparse.csr_array(ROWS * 1j)}, "must be real numbers"),
    ({"graph2": np.array([[0, 1.5]])}, "label 1.5"),
    ({"graph2": np.array([[1, 2**24 + 1]], np.float32)}, "float32 holds exactly"),
    ({"graph2": [(0, 1, 1, 1)]}, r"is not \(label, label\)"),
    ({"graph2": ["01", "12"]}, "an edge is"),
    ({"graph2": [(0, 1, -1)]}, r"edge \(0, 1\) has weight -1"),
    ({"graph2": nx.Graph([(0, 1, {"weight": np.nan})])}, "has weight nan"),
    ({"graph2": [(0, 1, "heavy")]}, "weights of graph2 must be real numbers"),
    ({"graph2": [(1, None)]}, "missing label"),
    ({"graph2": pd.DataFrame({"a": ["x"], "b": [None]})}, "missing label"),
    ({"graph2": pd.DataFrame({"a": [0], "b": [1], "year": [1999]})}, "has the columns"),
    ({"graph2": nx.Graph()}, "graph2 is empty"),
    ({"graph2": []}, "graph2 is empty"),
    ({"anchors": {"Tp35": 0}}, "unknown label 'Tp35' in graph1; the nearest label is 'Tp53'"),
    ({"anchors": {"b": "1"}}, "unknown label '1' in graph2; it has the int 1"),
    ({"anchors": {1: "b"}}, "has the label of graph2 first"),
    ({"anchors": [("b", 1), ("b", 2)]}, "node 'b' of graph 1 is anchored to both"),
    ({"anchors": ["b1"]}, "not a pair"),
    ({"anchors": np.zeros((2, 5))}, "k × 2"),
    ({"min_score": 2}, "min_score is 2, but must be from 0 to 1"),
    ({"prior_kind": "evalue"}, "prior_kind needs a prior"),
    ({"truth": {"b": 9}}, "truth: unknown label 9"),
    ({"nodes2": [0, 1, 2]}, "unknown label 3 in nodes2"),
    ({"nodes2": [0, 1, 2, 3, 3]}, "nodes2 has 3 twice"),
    ({"graph2": ROWS, "nodes2": [0, 1]}, "4 rows, but 2 nodes"),
    ({"attrs1": ROWS}, "both graphs or neither"),
    ({"attrs1": ROWS, "attrs2": ROWS}, "not clear which node of graph1"),
    ({"attrs1": BY_LABEL, "attrs2": ROWS, "graph2": nx.Graph(NUMBERED[::-1])}, "not clear which"),
    ({"attrs1": BY_LABEL, "attrs2": ROWS, "graph2": [(1, 2), (3, 4)]}, "not clear which"),
    ({"attrs1": BY_LABEL, "attrs2": ROWS[:3]}, "3 rows for 4 nodes"),
    ({"attrs1": BY_LABEL, "attrs2": ROWS[:, :3]}, "unequal widths"),
    ({"attrs1": BY_LABEL, "attrs2": ROWS * np.nan}, "not finite"),
    ({"attrs1": BY_LABEL, "attrs2": np.ma.masked_equal(ROWS, 0)}, "some are masked"),
    ({"attrs1": {"b": 1}, "attrs2": ROWS}, "no row for node 'Tp53'"),
    ({"attrs1": "x", "attrs2": ROWS, "graph1": nx.Graph(PATH)}, "has no attribute 'x'"),
    ({"graph2": None}, "not with a bundle"),
    ({"anchor_ratio": 0.5}, "not both"),
    ({"anchor_ratio": 0.5, "anchors": None}, "needs true pairs"),
    ({"holdout": 20}, "holdout"),
    ({"holdout": 1}, "anchor"),
    ({"top_k": 0}, "top_k is 0"),
    ({"top_k": 2, "one_to_one": True}, "top_k must be 1"),
    ({"beta": np.nan}, "beta is nan"),
    ({"seed": -1}, "seed is -1"),
    ({"precision": "f16"}, "f32, f64, mixed"),
    ({"device": "tpu"}, "choose from cpu"),
    ({"precision": "mixed", "products": "dense"}, "mixed"),
    ({"block_width": 7}, "7"),
    ({"lambda_p": -1}, "^lambda_p is -1"),
    ({"candidates": 2, "top_k": 3}, "^top_k=3 is more than the candidates=2"),
    ({"candidates": 2, "fusion": False}, "^candidates does not go with fusion=False"),
    ({"candidates": 2, "precision": "f64"}, "precision='f64'"),
    ({"candidates": 2, "block_width": 8}, "with block_width:"),
    ({"graph1": sparse.eye(400_000), "graph2": sparse.eye(400_000), "anchors": {0: 0}}, "GB|TB"),
    ({"graph1": LONG_PATH, "graph2": LONG_PATH, "anchors": {0: 0}}, "GB|TB"),
]


@pytest.mark.parametrize(("change", "message"), REFUSED)
def test_refused(change, message):
    with pytest.raises(fa.InputError, match=message) as caught:
        fa.align(**GOOD | change)
    assert isinstance(caught.value, ValueError)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    "change",
    [
        {"graph2": 3},
        {"graph2": {0: [1]}},
        {"graph2": nx.MultiGraph(NUMBERED).edges},
        {"anchors": 3},
        {"nodes2": {0, 1, 2, 3}},
        {"fusion": "off"},
        {"outer": 2.5},
        {"alpha": "1"},
        {"precision": None},
        {"lambda_q": 1},
    ],
)
def test_wrong_types(change):
    with pytest.raises(TypeError, match=next(iter(change))):
        fa.align(**GOOD | change)


def test_files(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        fa.align(tmp_path / "absent", NUMBERED, {"b": 1})
    path = tmp_path / os.fsdecode(b"caf\xe9")
    path.write_text("a b 1\nb c -1\n")
    with pytest.raises(fa.InputError, match=r"caf\\xe9:2: weight '-1' is negative"):
        fa.align(path, NUMBERED, {"b": 1})
    path.write_text("from to\nto be\n")
    with pytest.raises(fa.InputError, match=r"graph1=File\(\.\.\., header=False\)"):
        fa.align(path, NUMBERED, {"be": 1})
    path.write_text("a pp b 2\nb pp c 3\n")
    with pytest.raises(fa.InputError, match=r"graph1=File\(\.\.\., columns=\[1, \d"):
        fa.align(path, NUMBERED, {"b": 1})
    path.write_text("b 1\nc 9\n")
    with pytest.raises(fa.InputError, match=":2: unknown label '9' in graph2"):
        fa.align(PATH, NUMBERED, path)
    with pytest.raises(fa.InputError, match="the same as text"):
        fa.align(PATH, [(1, "1")], path)


def test_the_arguments_that_the_others_spoil_are_good():
    assert fa.align(**GOOD).mapping["b"] == 1
    assert fa.align(**GOOD, attrs1=BY_LABEL, attrs2=ROWS).mapping["d"] == 3
