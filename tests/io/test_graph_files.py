"""Tests binary graph files, Excel workbooks and their flags, through the command line."""

import gzip
import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from saved_forms import save_mat73, saved
from workbooks import workbook

PATH = np.diag([1.0, 2, 0], 1) + np.diag([1.0, 2, 0], -1)
EDGES = [("source", "target"), ("a", "b"), ("b", "c d"), ("c d", 7)]


def align(fastalign, graph, *flags, anchors=b"1 1\n", status=0):
    """Aligns a graph file with itself, and returns the JSON result or else the error message."""
    (fastalign.folder / "g").write_bytes(graph)
    (fastalign.folder / "k").write_bytes(anchors)
    done = fastalign("align", "g", "g", "--anchors", "k", "--json", "-", *flags, status=status)
    return done.stderr if status else json.loads(done.stdout)


def size(record):
    return record["problem"]["n1"], record["problem"]["edges1"]


MATRICES = {
    "npy": saved(np.save, PATH),
    "npy of booleans": saved(np.save, PATH > 0),
    "npz": saved(np.savez, A=PATH, x=np.ones((4, 2))),
    "gzipped mat": gzip.compress(saved(scipy.io.savemat, {"A": scipy.sparse.csc_matrix(PATH)})),
    **{
        form: saved(scipy.sparse.save_npz, scipy.sparse.coo_matrix(PATH).asformat(form))
        for form in ("csr", "csc", "coo")
    },
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_numbered_as_its_language_does(fastalign, form):
    first = 1 if form.endswith("mat") else 0
    assert size(align(fastalign, MATRICES[form], anchors=b"%d 1\n" % first)) == (4, 2)
    other = b"%d 1\n" % (0 if first else 4)
    assert f"--first-node graph1={1 - first}" in align(
        fastalign, MATRICES[form], anchors=other, status=2
    )
    assert size(align(fastalign, MATRICES[form], "--first-node", 1 - first, anchors=other)) == (
        4,
        2,
    )


def test_a_matrix_of_version_73(fastalign):
    fastalign.needs("matio")
    save_mat73(fastalign.folder / "m", {"A": scipy.sparse.csc_matrix(PATH)})
    assert size(align(fastalign, (fastalign.folder / "m").read_bytes())) == (4, 2)


@pytest.mark.parametrize("save", [scipy.io.savemat, lambda file, named: np.savez(file, **named)])
def test_several_matrices_need_a_name(fastalign, save):
    file = saved(save, {"A": PATH, "B": np.ones((3, 3))})
    assert "'A' 'B': choose one with --variable" in align(fastalign, file, status=2)
    assert size(align(fastalign, file, "--variable", "B")) == (3, 3)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (saved(np.save, np.ones((5, 2))), "has 5 rows and 2 columns"),
        (saved(np.save, -PATH), "is negative: pass --weights"),
        (saved(np.save, PATH * np.nan), "is not finite"),
        (saved(scipy.sparse.save_npz, scipy.sparse.dia_matrix(PATH)), "save its .tocsr()"),
        (
            saved(np.savez, format="csr", shape=[1, 1], data=[1], indices=[1], indptr=[0, 1]),
            "indices: [0] is 1, which is out of range",
        ),
        (saved(np.savez, edge_index1=[[0], [1]]), "pass it as the only input"),
        (workbook(a=[["a", "b", b'<c t="e"><v>#REF!</v></c>']]), "g:1: weight '#REF!' is not"),
        (workbook(a=[[], ["a", b"<c><f>A1</f></c>"]]), "g:2: a formula has no value"),
        (workbook(a=[]), "no sheet with cells"),
    ],
    ids=range(9),
)
def test_refusals(fastalign, file, cause):
    assert cause in align(fastalign, file, status=2)


def test_sheets_are_graphs_and_anchors(fastalign):
    matrix = [[], [None, None, "a", "b", "c d"], [None, "a", 0, 1], [None, "b", 1], [None, "c d"]]
    book = workbook(Edges=EDGES, Matrix=matrix, Known=[("c d", "c d")])
    assert "'Edges' 'Matrix' 'Known': choose one with --sheet" in align(fastalign, book, status=2)
    sheets = ("--sheet", "graph1=edges", "--sheet", "graph2=2", "--sheet", "anchors=Known")
    problem = align(fastalign, book, *sheets, anchors=book)["problem"]
    assert [problem[key] for key in ("n1", "edges1", "n2", "edges2")] == [4, 3, 3, 1]


def test_notes_are_passed_over_and_an_error_is_no_comment(fastalign):
    book = workbook(Notes=[["Made today"]], Edges=[*EDGES, (b'<c t="e"><v>#N/A</v></c>', "a")])
    record = align(fastalign, book, anchors=b"a a\n")
    assert size(record) == (5, 4)
    assert "'#N/A', a spreadsheet's error" in record["warnings"][0]


def test_anchors_with_absent_nodes(fastalign):
    graph, anchors = b"a b\nb c\n", b"a a\nx b\nc c\n"
    error = align(fastalign, graph, anchors=anchors, status=2)
    assert "k:2: unknown label 'x'" in error
    assert "to skip the 1 of 3 pairs with an absent node, pass --absent anchors=skip" in error
    record = align(fastalign, graph, "--absent", "skip", anchors=anchors)
    assert (record["problem"]["anchors"], record["warnings"]) == (2, [])
    record = align(fastalign, graph, "--absent", "skip", anchors=b"a a\nx b\nb y\n")
    assert record["warnings"] == ["warning: k: 2 of 3 pairs name an absent node"]
    assert "--absent" not in align(fastalign, graph, anchors=b"x y\n", status=2)
