"""Tests that all forms of one problem give the same result, and that ambiguous input is refused."""

import fastalign as fa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from example_pair import ANCHORS, ATTRS1, ATTRS2, EDGES1, EDGES2, IMAGE, TRUTH, N, save
from scipy import sparse


def network(edges, kind=nx.Graph):
    graph = kind()
    graph.add_nodes_from(range(N))
    graph.add_weighted_edges_from(edges)
    return graph


def matrix(edges):
    rows, columns, weights = zip(*edges, strict=True)
    return sparse.coo_matrix((weights, (rows, columns)), shape=(N, N))


def same_plan(result, *edges, **options):
    expected = fa.align(*(edges or (EDGES1, EDGES2)), ANCHORS, **options)
    return np.array_equal(result.plan, expected.plan)


GRAPHS = {
    "networkx": network,
    "directed": lambda edges: network(edges + [(v, u, w / 2) for u, v, w in edges], nx.DiGraph),
    "multigraph": lambda edges: network(
        [(u, v, w / 2) for u, v, w in edges] + edges, nx.MultiGraph
    ),
    "edge view": lambda edges: network(edges).edges(data=True),
    "one triangle": matrix,
    "csr": lambda edges: sparse.csr_array(matrix(edges) + matrix(edges).T),
    "summed entries": lambda edges: matrix([(u, v, w / 2) for u, v, w in edges] * 2),
    "dense": lambda edges: matrix(edges).toarray(),
    "float array": np.array,
    "lists": lambda edges: [list(edge) for edge in edges],
    "generator": iter,
    "edge table": lambda edges: nx.to_pandas_edgelist(network(edges)).assign(year=1).iloc[:, ::-1],
    "adjacency table": lambda edges: nx.to_pandas_adjacency(network(edges)),
}


@pytest.mark.parametrize("form", GRAPHS)
def test_each_form_of_graph(form):
    options = {"edges": "undirected"} if form == "directed" else {}
    result = fa.align(GRAPHS[form](EDGES1), GRAPHS[form](EDGES2), ANCHORS, **options)
    assert result.mapping == dict(TRUTH)
    assert same_plan(result)
    assert bool(result.notes) == (form in ("multigraph", "edge table"))


def test_unweighted_forms():
    bare1, bare2 = ([edge[:2] for edge in edges] for edges in (EDGES1, EDGES2))
    assert same_plan(fa.align(np.array(bare1), np.array(bare2).T, ANCHORS), bare1, bare2)
    assert same_plan(fa.align(network(EDGES1).edges, bare2, ANCHORS), bare1, bare2)
    ignored = fa.align(network(EDGES1), network(EDGES2), ANCHORS, weight=None)
    assert same_plan(ignored, bare1, bare2)
    assert not same_plan(ignored)
    assert "no 'wieght'" in fa.align(network(EDGES1), EDGES2, ANCHORS, weight="wieght").notes[0]


def test_an_edge_of_weight_zero_is_none():
    result = fa.align([*EDGES1, (0, 0, 0)], EDGES2, ANCHORS)
    assert same_plan(result)
    assert result.notes == ["graph1: dropped 1 edge of weight 0"]


@pytest.mark.parametrize(
    "form", [dict, set, iter, np.array, pd.DataFrame, lambda pairs: pd.Series(dict(pairs))]
)
def test_each_form_of_pairs(form):
    assert same_plan(fa.align(EDGES1, EDGES2, form(ANCHORS)))


def test_labels_are_the_callers_own_objects():
    names = [(0, "a"), frozenset({1}), 2, "2", object(), "\udc80", *range(10, N + 4)]
    first = nx.relabel_nodes(network(EDGES1), dict(enumerate(names)))
    result = fa.align(first, EDGES2, {names[i]: j for i, j in ANCHORS})
    assert result.mapping == dict(zip(names, IMAGE, strict=True))
    assert result.nodes1 == names
    assert same_plan(result)


def test_nodes_set_the_order_and_add_isolated_ones():
    nodes = [*reversed(range(N)), "alone"]
    names = [f"n{j}" for j in range(N)]
    anchors = [(i, names[j]) for i, j in ANCHORS]
    result = fa.align(EDGES1, matrix(EDGES2), anchors, nodes1=nodes, nodes2=np.array(names))
    assert (result.nodes1, result.nodes2) == (nodes, names)
    assert result.plan.argmax(axis=1)[:N].tolist() == IMAGE[::-1]


def test_files_alone_and_beside_objects(tmp_path):
    first, second = save(tmp_path / "a", EDGES1), str(save(tmp_path / "b", EDGES2, ","))
    anchors = save(tmp_path / "known", [("from", "to"), *ANCHORS], ";")
    order = save(tmp_path / "nodes", [[i] for i in range(N)])
    result = fa.align(first, second, anchors, nodes1=order, nodes2=order)
    assert result.mapping == {str(i): str(j) for i, j in TRUTH}
    assert "comma-separated" in "".join(result.notes)
    assert same_plan(result)
    assert same_plan(fa.align(first, second, ANCHORS, nodes1=order, nodes2=order))
    assert same_plan(fa.align(first, network(EDGES2), anchors, nodes1=range(N)))
    scipy.io.mmwrite(tmp_path / "b.mtx", matrix(EDGES2))
    assert same_plan(fa.align(EDGES1, tmp_path / "b.mtx", [(i, j + 1) for i, j in ANCHORS]))


def test_a_file_takes_the_table_flags(tmp_path):
    rows = [("a title",), *((str(w).replace(".", ","), "x", u, v) for u, v, w in EDGES1)]
    path = save(tmp_path / "a", rows, "|")
    file = fa.File(
        path, delimiter="|", decimal="comma", header=False, skip_lines=1, columns=[3, 4, 1]
    )
    assert same_plan(fa.align(file, EDGES2, ANCHORS, nodes1=range(N)))
    with pytest.raises(TypeError, match="header must be True or False"):
        fa.align(fa.File(path, header=0), EDGES2, ANCHORS)


def test_a_mat_bundle(tmp_path):
    path = tmp_path / "pair.mat"
    known = matrix([(j, i, 1.0) for i, j in ANCHORS])
    graphs = {"a": matrix(EDGES1), "b": matrix(EDGES2)}
    scipy.io.savemat(path, {**graphs, "H": known, "gnd": np.array(TRUTH) + 1})
    result = fa.align(path)
    assert same_plan(result)
    assert (result.nodes1[0], result.metrics["mrr"]) == ("1", 1)
    assert len(fa.align(path, anchor_ratio=0.5).anchors) == N // 2


def test_an_npz_bundle(tmp_path):
    bare1, bare2 = ([edge[:2] for edge in edges] for edges in (EDGES1, EDGES2))
    arrays = {"edge_index1": np.array(bare1).T, "edge_index2": np.array(bare2).T}
    np.savez(tmp_path / "pair.npz", **arrays, x1=ATTRS1, x2=ATTRS2, pos_pairs=ANCHORS)
    assert same_plan(fa.align(tmp_path / "pair.npz"), bare1, bare2, attrs1=ATTRS1, attrs2=ATTRS2)


def test_other_formats(tmp_path):
    nx.write_graphml(network(EDGES1), tmp_path / "a.graphml")
    assert same_plan(fa.align(tmp_path / "a.graphml", EDGES2, ANCHORS))
    file = fa.File(save(tmp_path / "a.txt", [("a", "pp", "b", "c")]), format="sif")
    assert fa.align(file, EDGES2, {"a": 0}).nodes1 == ["a", "b", "c"]
    with pytest.raises(fa.InputError, match="format must be one of"):
        fa.align(fa.File(file.path, format="dot"), EDGES2, {"a": 0})


def test_each_form_of_attributes(tmp_path):
    def agrees(first, second, attrs1, attrs2, **options):
        result = fa.align(first, second, ANCHORS, attrs1=attrs1, attrs2=attrs2, **options)
        return same_plan(result, attrs1=ATTRS1, attrs2=ATTRS2)

    assert fa.align(EDGES1, EDGES2, attrs1=ATTRS1, attrs2=ATTRS2).mapping == dict(TRUTH)
    assert not agrees(EDGES1, EDGES2, ATTRS1, ATTRS2[:, ::-1])
    backwards = dict(reversed(list(enumerate(ATTRS2))))
    assert agrees(matrix(EDGES1), EDGES2, sparse.csr_array(ATTRS1), backwards)
    table1, table2 = (pd.DataFrame(rows, columns=list("xyz")) for rows in (ATTRS1, ATTRS2))
    assert agrees(EDGES1, EDGES2, table1, table2.iloc[::-1, ::-1])
    first, second = network(EDGES1), network(EDGES2)
    nx.set_node_attributes(first, table1.to_dict("index"))
    nx.set_node_attributes(second, backwards, "vector")
    assert agrees(first, second, ["x", "y", "z"], "vector")
    table2.iloc[:, ::-1].to_csv(tmp_path / "x.csv", index_label="id")
    order = save(tmp_path / "nodes", [[i] for i in range(N)])
    assert agrees(
        first, save(tmp_path / "b", EDGES2), list("xyz"), tmp_path / "x.csv", nodes2=order
    )


def test_attributes_can_add_an_isolated_node():
    more = np.vstack([ATTRS1, [1, 0, 0]])
    for attrs1 in (more, dict(enumerate(more))):
        result = fa.align(EDGES1, EDGES2, attrs1=attrs1, attrs2=ATTRS2)
        assert result.nodes1 == list(range(N + 1))
        assert result.notes[0] == "attrs1 adds 1 node without edges"
