"""Tests that directed and typed edges give the same plan from every kind of Python container."""

import fastalign as fa
import networkx as nx
import numpy as np
import pandas as pd
import pytest

ARCS = list(nx.gnm_random_graph(25, 70, seed=2, directed=True).edges)
TRIPLES = [(f"n{u}", f"r{(u + 2 * v) % 3}", f"n{v}") for u, v in ARCS]
NODES = [f"n{k}" for k in range(25)]


def aligned(graph, **options):
    anchors = {node: node for node in NODES[:4]}
    settings = {"nodes1": NODES, "nodes2": NODES, "outer": 3, "precision": "f64"}
    return fa.align(graph, graph, anchors, **settings, **options)


def assert_plan(result, edges, expected):
    assert result.record["parameters"]["edges"] == edges
    assert np.abs(result.plan - expected.plan).sum() < 1e-9


def with_attribute(name):
    return nx.MultiDiGraph([(head, tail, {name: r}) for head, r, tail in TRIPLES])


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (TRIPLES, {}),
        (np.array(TRIPLES), {}),
        (pd.DataFrame(TRIPLES), {}),
        (pd.DataFrame(TRIPLES, columns=["head", "relation", "tail"]).iloc[:, ::-1], {}),
        (pd.DataFrame(TRIPLES, columns=["s", "p", "o"]), {}),
        (pd.DataFrame(TRIPLES, columns=["source", "how", "target"]), {"relation": "how"}),
        (pd.DataFrame(TRIPLES, columns=["source", "how", "target"]), {"edges": "typed"}),
        (with_attribute("relation"), {}),
        (with_attribute("type"), {"edges": "typed"}),
        (nx.MultiDiGraph([(head, tail, r, {}) for head, r, tail in TRIPLES]), {}),
    ],
)
def test_each_form_of_triples(tmp_path, graph, options):
    (tmp_path / "g").write_text("".join("\t".join(triple) + "\n" for triple in TRIPLES))
    assert_plan(aligned(graph, **options), "typed", aligned(tmp_path / "g", edges="typed"))


def test_each_form_of_directed_graph():
    pairs = [(head, tail) for head, _, tail in TRIPLES]
    expected = aligned(pairs, edges="directed")
    assert np.abs(expected.plan - aligned(TRIPLES).plan).sum() > 1e-3
    assert_plan(aligned(TRIPLES, edges="directed"), "directed", expected)
    assert_plan(aligned(nx.DiGraph(pairs)), "directed", expected)
    assert_plan(aligned(nx.to_numpy_array(nx.DiGraph(pairs), NODES)), "directed", expected)
    assert_plan(aligned(nx.Graph(pairs)), "undirected", aligned(pairs, edges="undirected"))


def test_missing_relations_are_refused():
    with pytest.raises(fa.InputError, match="graph1 has none"):
        aligned(nx.DiGraph(with_attribute("colour")), edges="typed")
    with pytest.raises(fa.InputError, match="have no 'color'"):
        aligned(with_attribute("colour"), relation="color")
