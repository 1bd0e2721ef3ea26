"""Tests that one problem gives the same plan in every file format."""

import gzip
import json

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from saved_forms import UNWEIGHTED, WEIGHTED, adjacency, gzipped, lines, save_mat73, saved

# Nodes first appear in numerical order, so that every file format gives them the same order.
EDGES1 = [
    (1, 2, 0.5),
    (2, 3, 2.0),
    (3, 4, 1.25),
    (2, 5, 4.0),
    (5, 6, 1.5),
    (6, 3, 3.0),
    (6, 6, 2.0),
]
EDGES2 = [(1, 2, 1.5), (2, 3, 4.0), (3, 4, 2.0), (4, 5, 1.25), (3, 6, 0.5), (6, 7, 0.25)]
X1, X2 = np.arange(18).reshape(6, 3) % 5 - 1, np.arange(21).reshape(7, 3) % 4 - 1
ANCHORS = np.array([[1, 6], [4, 5]])
ATTRS = ("--attrs1", "x1", "--attrs2", "x2")


def plan_of(fastalign, *arguments, **options):
    fastalign(
        "align", *arguments, "--threads", 1, "--outer", 3, "--plan", "s.npy", text=False, **options
    )
    return np.load(fastalign.folder / "s.npy")


def table(x):
    return "".join(f"{k} {' '.join(map(str, row))}\n" for k, row in enumerate(x, 1)).encode()


def align_files(fastalign, write, weighted=True, attributes=None, piped=False):
    graphs = [[(u, v, w if weighted else 1) for u, v, w in edges] for edges in (EDGES1, EDGES2)]
    files = {"g1": write(graphs[0]), "g2": write(graphs[1]), "anchors": b"1 6\n4 5\n"}
    if attributes:
        files.update(x1=attributes(X1), x2=attributes(X2))
    for name, content in files.items():
        (fastalign.folder / name).write_bytes(content)
    flags = ("g2", "--anchors", "anchors", *(ATTRS if attributes else ()))
    if piped:
        return plan_of(fastalign, "-", *flags, input=files["g1"])
    return plan_of(fastalign, "g1", *flags)


@pytest.fixture(scope="module")
def plans(module_fastalign):
    plain = lines("{u} {v} {w}\n")
    plans = {
        "weighted": align_files(module_fastalign, plain),
        "unweighted": align_files(module_fastalign, plain, weighted=False),
        "attributes": align_files(module_fastalign, plain, attributes=table),
    }
    assert len({plan.tobytes() for plan in plans.values()}) == len(plans)
    return plans


@pytest.mark.parametrize("form", WEIGHTED | UNWEIGHTED)
def test_graphs(fastalign, plans, form):
    write, weighted = (WEIGHTED | UNWEIGHTED)[form], form in WEIGHTED
    expected = plans["weighted" if weighted else "unweighted"]
    assert np.array_equal(align_files(fastalign, write, weighted), expected)
    assert np.array_equal(align_files(fastalign, gzipped(write), weighted, piped=True), expected)


ATTRIBUTES = {
    **{
        kind: lambda x, kind=kind: saved(np.save, x.astype(kind))
        for kind in ("<f8", ">f8", "<f4", ">f2", "i1", ">i2", "<i4", ">i8")
    },
    "fortran": lambda x: saved(np.lib.format.write_array, np.asfortranarray(x), version=(3, 0)),
    "gzipped": lambda x: gzip.compress(saved(np.save, x)),
    "mtx array": lambda x: saved(scipy.io.mmwrite, x),
    "mtx": lambda x: saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(x / 1)),
}


@pytest.mark.parametrize("form", ATTRIBUTES)
def test_attributes(fastalign, plans, form):
    plan = align_files(fastalign, WEIGHTED["tsv"], attributes=ATTRIBUTES[form])
    assert np.array_equal(plan, plans["attributes"])


def mat_variables(convert):
    h = np.zeros((7, 6))
    h[ANCHORS[:, 1] - 1, ANCHORS[:, 0] - 1] = 1
    matrices = {"a": adjacency(EDGES1), "b": adjacency(EDGES2), "H": h}
    matrices.update(a_node_feat=X1, b_node_feat=X2)
    return {name: convert(matrix) for name, matrix in matrices.items()}


def npz_arrays(kind="<i8", order="C"):
    arrays = {"x1": X1, "x2": X2, "pos_pairs": (ANCHORS - 1).astype(kind)}
    for number, edges in enumerate(map(np.array, (EDGES1, EDGES2)), 1):
        arrays[f"edge_index{number}"] = (edges[:, :2].T - 1).astype(kind)
        arrays[f"edge_weight{number}"] = edges[:, 2]
    return {name: np.array(array, order=order) for name, array in arrays.items()}


BUNDLES = {
    "mat": lambda: saved(scipy.io.savemat, mat_variables(np.asarray)),
    "sparse mat": lambda: saved(
        scipy.io.savemat, mat_variables(scipy.sparse.csc_matrix), do_compression=True
    ),
    "npz": lambda: saved(np.savez, **npz_arrays()),
    "compressed npz": lambda: saved(np.savez_compressed, **npz_arrays("<i4", "F")),
    "big-endian npz": lambda: saved(np.savez, **npz_arrays(">u2")),
}


@pytest.mark.parametrize("form", BUNDLES)
def test_bundles(fastalign, plans, form):
    content = BUNDLES[form]()
    (fastalign.folder / "bundle").write_bytes(content)
    assert np.array_equal(plan_of(fastalign, "bundle"), plans["attributes"])
    assert np.array_equal(
        plan_of(fastalign, "-", input=gzip.compress(content)), plans["attributes"]
    )


@pytest.mark.parametrize("convert", [np.asarray, scipy.sparse.csc_matrix])
def test_bundles_of_version_73(fastalign, plans, convert):
    fastalign.needs("matio")
    save_mat73(fastalign.folder / "bundle", mat_variables(convert))
    assert np.array_equal(plan_of(fastalign, "bundle"), plans["attributes"])


def test_the_format_flag_is_for_the_graphs_unless_it_names_a_file(fastalign):
    (fastalign.folder / "g").write_text("a binds b c\nb binds a\n")
    (fastalign.folder / "known").write_text("a a\n")
    command = ("align", "g", "g", "--anchors", "known", "--json", "-", "--format")
    assert json.loads(fastalign(*command, "sif").stdout)["problem"]["edges2"] == 2
    assert "--format graph2=sif" in fastalign(*command, "graph1=sif", status=2).stderr
    assert "choose from table, mtx" in fastalign(*command, "dot", status=2).stderr
    error = fastalign(*command, "sif", "--format", "anchors=mtx", status=2).stderr
    assert "known: --format names a format" in error
