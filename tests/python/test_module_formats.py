"""Tests reading the files that networkx writes, and the reading options of fastalign.File."""

import json

import fastalign as fa
import networkx as nx
import numpy as np
import pytest
import scipy.sparse

WRITERS = {
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "pajek": nx.write_pajek,
    "adjlist": nx.write_adjlist,
    "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "matrix": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
}
RING = [(k, (k + 1) % 6) for k in range(6)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("form", WRITERS)
def test_the_plan_is_that_of_the_graph_itself(tmp_path, form, kind):
    graph = nx.gnm_random_graph(30, 60, seed=1, directed=kind is nx.DiGraph)
    graph = nx.relabel_nodes(graph, lambda node: f"gène{node}")
    graph.add_node("alone")
    for k, edge in enumerate(graph.edges if form != "adjlist" else []):
        graph.edges[edge]["weight"] = 0.5 + k % 4
    WRITERS[form](graph, tmp_path / "g")
    anchors = {node: node for node in list(graph)[:5]}
    read = fa.align(tmp_path / "g", graph, anchors, nodes1=list(graph))
    edges = "directed" if kind is nx.DiGraph and form != "adjlist" else "undirected"
    assert read.record["parameters"]["edges"] == edges
    assert np.array_equal(read.plan, fa.align(graph, graph, anchors, edges=edges).plan)


def test_weights_and_repeats(tmp_path):
    (tmp_path / "g").write_text("0 1 -2\n1 0 1\n1 2 1\n")
    with pytest.raises(fa.InputError, match=r"graph1=File\(\.\.\., weights='absolute'\)"):
        fa.align(tmp_path / "g", RING, {0: 0})
    read = fa.align(fa.File(tmp_path / "g", weights="absolute", repeats="sum"), RING, {0: 0})
    assert np.array_equal(read.plan, fa.align([(0, 1, 3), (1, 2, 1)], RING, {0: 0}).plan)
    with pytest.raises(fa.InputError, match="choose from auto, largest, sum"):
        fa.align(fa.File(tmp_path / "g", repeats="mean"), RING, {0: 0})


def test_a_binary_matrix(tmp_path):
    scipy.sparse.save_npz(tmp_path / "a.npz", scipy.sparse.csr_matrix(np.eye(3, k=1)))
    assert fa.align(tmp_path / "a.npz", RING, {0: 0}).nodes1 == ["0", "1", "2"]
    np.savez(tmp_path / "b.npz", a=np.eye(3, k=1), b=np.eye(2, k=1))
    file = fa.File(tmp_path / "b.npz", variable="b", first_node=1)
    assert fa.align(file, RING, {1: 0}).nodes1 == ["1", "2"]


@pytest.mark.parametrize("graphs_are_files", [False, True])
def test_absent_nodes(tmp_path, graphs_are_files):
    (tmp_path / "g").write_text("".join(f"{u} {v}\n" for u, v in RING))
    (tmp_path / "k").write_text("0 0\n9 1\n2 2\n")
    graph = tmp_path / "g" if graphs_are_files else RING
    with pytest.raises(fa.InputError, match=r"anchors=File\(\.\.\., absent='skip'\)"):
        fa.align(graph, graph, tmp_path / "k")
    result = fa.align(graph, graph, fa.File(tmp_path / "k", absent="skip"))
    assert len(result.anchors) == 2
    assert "skipped 1 of 3 pairs" in result.notes[-1]
