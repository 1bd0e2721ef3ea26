"""Tests whole problems in .npz files, and attribute matrices without node labels."""

import json
import os

import numpy as np
import pytest
import scipy.sparse
from saved_forms import saved

PATH = np.array([[0, 1, 2], [1, 2, 3]])
ARRAYS = {
    "edge_index1": PATH,
    "edge_index2": PATH.T,
    "pos_pairs": [[0, 0]],
    "test_pairs": [[1, 1], [4, 2]],
}


def run(fastalign, change, *flags, status=0):
    arrays = {name: value for name, value in (ARRAYS | change).items() if value is not ...}
    np.savez(fastalign.folder / "b.npz", **arrays)
    return fastalign("align", "b.npz", "--threads", 1, *flags, status=status)


def test_nodes_are_labelled_from_0_and_pairs_may_name_isolated_ones(fastalign):
    rows = [line.split("\t") for line in run(fastalign, {}, "-o", "-").stdout.splitlines()[1:]]
    assert [row[0] for row in rows] == list("01234")
    assert rows[0][1] == "0"


def test_anchors_are_drawn_if_there_are_none(fastalign):
    change = {"pos_pairs": ..., "test_pairs": np.arange(5).repeat(2).reshape(5, 2)}
    problem = json.loads(run(fastalign, change, "--json", "-").stdout)["problem"]
    assert (problem["anchors"], problem["test_pairs"], problem["split"]) == (1, 4, "random")


def test_pickles_are_skipped_unread(fastalign):
    class Marker:
        def __reduce__(self):
            return os.mkdir, (str(fastalign.folder / "unpickled"),)

    result = run(fastalign, {"x1": Marker(), "x2": None, "notes": Marker()})
    assert "skipped pickled 'x1' 'x2', ignored 'notes'" in result.stderr
    assert not (fastalign.folder / "unpickled").exists()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            {"edge_index2": ..., "edges": PATH},
            "needs an array called edge_index2, but this has 'edges'",
        ),
        ({"edge_index1": None}, "edge_index1 holds pickled objects"),
        ({"edge_index1": -PATH}, "edge_index1: [1, 0] is -1"),
        ({"edge_index1": PATH / 2}, "edge_index1: [1, 0] is 0.5"),
        ({"edge_index1": np.eye(3)}, "need two rows or two columns"),
        ({"edge_index1": PATH.astype(str)}, "expected a matrix of real numbers"),
        ({"edge_weight1": [1, 2]}, "one weight for each of 3 edges"),
        ({"edge_weight1": [1, 2, np.nan]}, "edge_weight1: [2] is nan"),
        (
            {"x1": np.ones((4, 2)), "x2": np.ones((4, 2))},
            "x1: 4 rows, but an edge or a pair names node 4",
        ),
        ({"x1": np.ones((5, 2))}, "unequal widths"),
        ({"x1": np.full((5, 2), np.inf, "f2")}, "x1: [0, 0] is not finite"),
        ({"pos_pairs": [[0, 0], [0, 1], [2, 2]]}, "anchored to both"),
    ],
)
def test_a_bad_bundle_is_refused(fastalign, change, cause):
    error = run(fastalign, change, status=2).stderr
    assert error.startswith("fastalign: b.npz: ")
    assert cause in error


def test_a_damaged_or_foreign_archive_is_refused(fastalign):
    whole = saved(np.savez, **ARRAYS)
    at = whole.index(PATH.tobytes())
    for content, cause in [
        (whole[:-30], "damaged or cut short"),
        (whole[:at] + b"\1" + whole[at + 1 :], "CRC"),
        (saved(scipy.sparse.save_npz, scipy.sparse.eye(2, format="csr")), "one SciPy matrix"),
        (b"a b\n", "not a .mat bundle or a .npz one"),
    ]:
        (fastalign.folder / "b.npz").write_bytes(content)
        assert cause in fastalign("align", "b.npz", status=2).stderr


LEDA = "LEDA.GRAPH\nstring\nvoid\n3\n|{%s}|\n|{%s}|\n|{%s}|\n0\n"


def align_rows(fastalign, graph, nodes, matrix, status=0):
    """Aligns `graph`, with the attributes `matrix`, to a graph whose node r{k} has the k-th one-hot
    attribute vector. The matches then show which row of `matrix` each node was given."""
    files = {"g": graph, "nodes": nodes or "", "h": "r0 r0\nr1 r1\nr2 r2\n"}
    files["y"] = "r0 1 0 0\nr1 0 1 0\nr2 0 0 1\n"
    for name, content in files.items():
        (fastalign.folder / name).write_text(content)
    np.save(fastalign.folder / "x.npy", matrix)
    flags = ("--attrs1", "x.npy", "--attrs2", "y", *(("--nodes1", "nodes") if nodes else ()))
    return fastalign("align", "g", "h", *flags, "--threads", 1, "-o", "-", status=status)


@pytest.mark.parametrize(
    ("graph", "nodes", "owners"),
    [
        ("2 2\n0 0\n1 1\n", None, "012"),
        ("3 3\n1 1\n2 2\n", None, "123"),
        ("2 2\n0 0\n", None, "012"),
        ("a a\nb b\nc c\n", "c\na\nb\n", "cab"),
        ("0 0\n1 1\n2 2\n", '{"0": 2, "1": 0, "2": 1}', "120"),
        (LEDA % tuple("bca"), None, "bca"),
    ],
)
def test_which_row_is_which_node(fastalign, graph, nodes, owners):
    rows = align_rows(fastalign, graph, nodes, np.eye(3)).stdout.splitlines()[1:]
    matches = dict(row.split("\t")[:2] for row in rows)
    assert matches == {owner: f"r{k}" for k, owner in enumerate(owners)}


@pytest.mark.parametrize(
    ("graph", "nodes", "matrix", "cause"),
    [
        (
            "a b\nb c\n",
            None,
            np.eye(3),
            "not row numbers: list the nodes in the order of the rows, in --nodes1",
        ),
        ("1 2\n", None, np.eye(3), "the labels run from 1 to 2 and there are 3 rows"),
        ("0 3\n", None, np.eye(3), "the labels run from 0 to 3"),
        ("00 01\n01 02\n", None, np.eye(3), "not row numbers"),
        (LEDA % (2, 0, 1), None, np.eye(3), "not have its nodes in the order of their numbers"),
        ("a b\n", "a\nb\n", np.eye(3), "3 rows, but the node list has 2 nodes"),
        ("a b\n", "a\nb\na\nc\n", np.eye(3), "nodes repeats a node"),
        ("a b\n", '{"a": 1, "b": 2}', np.eye(2), "the places must count from 0"),
        ("a b\n", '{"a": {"b": 0}}', np.eye(2), "expected one object"),
        ("0 1\n", None, np.array([{}, {}]), "pickled objects, which are never loaded"),
        ("0 1\n", None, np.ones((2, 2, 2)), "of shape (2, 2, 2)"),
    ],
)
def test_rows_that_cannot_be_placed_are_refused(fastalign, graph, nodes, matrix, cause):
    assert cause in align_rows(fastalign, graph, nodes, matrix, status=2).stderr
