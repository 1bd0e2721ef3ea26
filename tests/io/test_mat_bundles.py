"""Tests that a whole problem in one .mat file gives the same plan as it does in text files."""

import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse

FIRST = np.array([[0, 2, 0, 0], [2, 0, 1, 1], [0, 1, 0, 0], [0, 1, 0, 3]])
SECOND = np.array([[0, 0, 1], [0, 0, 2], [1, 2, 0]])
FEATURES = np.array([[1, 0], [0, 2], [3, 1], [0, 0]]), np.array([[3, 1], [1, 0], [0, 2]])
ANCHORS = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0]])
TRUTH = np.array([[1, 2], [2, 3], [3, 1]])


def variables(convert=np.asarray):
    # Graph 1 is "zoo" and graph 2 is "ant", so a reader that sorted by name would swap them.
    matrices = {"zoo": FIRST, "ant": SECOND, "H": ANCHORS}
    matrices.update(zoo_node_feat=FEATURES[0], ant_node_feat=FEATURES[1])
    return {name: convert(matrix) for name, matrix in matrices.items()} | {"gnd": TRUTH}


def run(fastalign, content, *flags, status=0, **options):
    content = {name: value for name, value in content.items() if value is not None}
    scipy.io.savemat(fastalign.folder / "b.mat", content, **options)
    return fastalign("align", "b.mat", "--threads", 1, "--json", "-", *flags, status=status)


@pytest.fixture(scope="module")
def text_plan(module_fastalign):
    files = {
        "g1": "1 2 2\n2 3 1\n2 4 1\n4 4 3\n",
        "g2": "1 3 1\n2 3 2\n",
        "nodes2": "1\n2\n3\n",
        "attrs1": "1 1 0\n2 0 2\n3 3 1\n4 0 0\n",
        "attrs2": "1 3 1\n2 1 0\n3 0 2\n",
        "anchors": "1 2\n",
    }
    for name, content in files.items():
        (module_fastalign.folder / name).write_text(content)
    flags = [f"--{name}={name}" for name in list(files)[2:]]
    module_fastalign("align", "g1", "g2", *flags, "--threads", 1, "--plan", "s.npy")
    return np.load(module_fastalign.folder / "s.npy")


@pytest.mark.parametrize("options", [{}, {"do_compression": True}])
@pytest.mark.parametrize(
    "convert", [np.float64, np.float32, np.uint8, np.int16, scipy.sparse.csc_matrix]
)
def test_every_storage_gives_the_plan_of_the_text_files(fastalign, text_plan, convert, options):
    result = run(fastalign, variables(convert), "--plan", "s.npy", **options)
    assert np.array_equal(np.load(fastalign.folder / "s.npy"), text_plan)
    assert json.loads(result.stdout)["problem"]["test_pairs"] == 2
    assert "graph 1 is 'zoo' and graph 2 is 'ant', by the shape of H" in result.stderr


def test_a_dense_matrix_of_many_slabs(fastalign):
    path = np.eye(300, k=1)
    anchors = np.zeros((300, 300))
    anchors[[7, 150, 299], [7, 150, 299]] = 1
    truth = np.repeat(np.arange(1, 301), 2).reshape(300, 2)
    empty_cell = np.empty((0, 0), dtype=object)
    content = {"b": path, "a": path > 0, "a_node_feat": empty_cell, "H": anchors, "gnd": truth}
    result = run(fastalign, content, "--outer", 1, do_compression=True)
    sizes = {"edges1": 299, "edges2": 299, "anchors": 3, "test_pairs": 297}
    assert sizes.items() <= json.loads(result.stdout)["problem"].items()
    assert "graph 1 is 'a' and graph 2 is 'b', by name order" in result.stderr


def test_the_prior_of_a_final_file_is_not_anchors(fastalign):
    content = {"zoo": FIRST, "ant": SECOND, "H": np.full((3, 4), 0.1), "gndtruth": TRUTH, "n1": 4}
    content.update(zoo_node_label=FEATURES[0], ant_node_label=FEATURES[1])
    problem = json.loads(run(fastalign, content).stdout)["problem"]
    assert (problem["anchors"], problem["split"], problem["attributes"]) == (1, "random", 2)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"ant": None}, "exactly two square adjacency matrices, but this has 1"),
        ({"zoo": -FIRST}, "zoo(2, 1) is -2"),
        ({"H": np.ones((3, 5))}, "'H' (3 x 5) must be n2 x n1"),
        ({"H": ANCHORS + np.roll(ANCHORS, 1, 0)}, "node '1' of graph 1 is anchored to both"),
        ({"gnd": TRUTH - 1}, "nodes are numbered from 1"),
        ({"gnd": TRUTH + 1}, "gnd(2, 2) is 4, which is no node of 'ant'"),
        ({"ant_node_feat": FEATURES[0]}, "needs a row for each node"),
        ({"ant_node_feat": None}, "unequal widths"),
        ({"ant_node_feat": FEATURES[1] * 1j}, "is not a real numeric matrix"),
    ],
)
def test_a_bad_bundle_is_refused(fastalign, change, cause):
    error = run(fastalign, variables() | change, status=2).stderr
    assert error.startswith("fastalign: b.mat: ")
    assert cause in error


def test_version_4_is_refused(fastalign):
    assert "version 5 or later" in run(fastalign, variables(), format="4", status=2).stderr


def test_a_damaged_file_is_refused(fastalign):
    run(fastalign, variables(), do_compression=True)
    path = fastalign.folder / "b.mat"
    whole = path.read_bytes()
    for damaged in (whole[:-9], whole[:-1] + bytes([whole[-1] ^ 1]), b"a b\n", b""):
        path.write_bytes(damaged)
        assert "b.mat: " in fastalign("align", "b.mat", status=2).stderr
