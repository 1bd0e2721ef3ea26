"""Tests when edge directions and relation types are used, and that every format supplies them."""

import itertools
import json
import random

import numpy as np
import pytest
import scipy.io
import scipy.sparse

nx = pytest.importorskip("networkx")
N = 30
EDGES = list(nx.gnm_random_graph(N, 60, seed=1).edges)
BACK = [(v, u) for u, v in EDGES]
ARCS = EDGES[:40] + BACK[30:]
TRIPLES = [(f"n{u}", f"r{(u + v) % 3}", f"n{v}") for u, v in ARCS]


def lines(form, rows, header=""):
    return lambda path: path.write_text(header + "".join(form.format(*row) for row in rows))


def matrix(arcs):
    return scipy.sparse.coo_matrix((np.ones(len(arcs)), tuple(zip(*arcs, strict=True))), (N, N))


def matrix_market(arcs):
    def write(path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, matrix(arcs))

    return write


def knowledge_graph():
    return nx.MultiDiGraph([(head, tail, {"relation": r}) for head, r, tail in TRIPLES])


@pytest.fixture
def align(fastalign):
    def run(*arguments):
        done = fastalign("align", *arguments, "-q", "--threads", 1, "--json", "-")
        record = json.loads(done.stdout)
        assert f"\nedges     {record['parameters']['edges']}" in done.stderr
        return record

    return run


@pytest.mark.parametrize(
    ("used", "write"),
    [
        ("undirected", lines("{} {}\n", EDGES)),
        ("undirected", lines("{} {}\n", EDGES + BACK[:1])),
        ("undirected", lines("{} {}\n", EDGES + BACK)),
        ("directed", lines("{} {}\n", ARCS)),
        ("directed", lines("{} {}\n", EDGES, "% asym unweighted\n")),
        ("directed", lines("{},{},Directed\n", EDGES, "Source,Target,Type\n")),
        ("undirected", lambda path: nx.write_graphml(nx.Graph(EDGES), path)),
        ("undirected", lambda path: nx.write_graphml(nx.DiGraph(EDGES + BACK), path)),
        ("directed", lambda path: nx.write_graphml(nx.DiGraph(EDGES), path)),
        ("directed", lambda path: nx.write_gml(nx.DiGraph(EDGES), path)),
        ("directed", lambda path: nx.write_gexf(nx.DiGraph(EDGES), path)),
        ("directed", lambda path: nx.write_pajek(nx.DiGraph(EDGES), path)),
        ("directed", matrix_market(ARCS)),
        ("undirected", matrix_market(EDGES + BACK)),
        ("directed", lambda path: np.savetxt(path, matrix(ARCS).toarray(), "%d")),
    ],
)
def test_auto_takes_the_directions_that_files_show(align, tmp_path, used, write):
    write(tmp_path / "g")
    record = align("g", "g")
    assert record["parameters"]["edges"] == used
    assert not any("direct" in warning for warning in record["warnings"])
    assert align("g", "g", "--edges", "undirected")["parameters"]["edges"] == "undirected"


@pytest.mark.parametrize(
    "write",
    [
        lines("{},{},{}\n", TRIPLES, "head,relation,tail\n"),
        lines("{0}\t{2}\t{1}\n", TRIPLES, "subject\tobject\tpredicate\n"),
        lines("<{}> <{}> <{}> .\n", TRIPLES, '# A note\n<n0> <name> "a \\" b"@en .\n'),
        lambda path: nx.write_graphml(knowledge_graph(), path),
        lambda path: nx.write_gml(knowledge_graph(), path),
        lambda path: path.write_text(json.dumps(nx.node_link_data(knowledge_graph()))),
    ],
)
def test_every_form_of_triples_gives_one_plan(align, tmp_path, write):
    lines("{}\t{}\t{}\n", TRIPLES)(tmp_path / "plain")
    lines("n{0} n{0}\n", [(k,) for k in range(5)])(tmp_path / "anchors")
    lines("n{}\n", [(k,) for k in range(N)])(tmp_path / "nodes")
    write(tmp_path / "other")
    plans = []
    for name, flags in (("plain", ["--edges", "typed"]), ("other", [])):
        flags += ["--nodes1", "nodes", "--nodes2", "nodes", "--anchors", "anchors", "--outer", 3]
        record = align(name, name, *flags, "--precision", "f64", "--plan", "plan.npy")
        assert record["parameters"]["edges"] == "typed"
        plans.append(np.load(tmp_path / "plan.npy"))
    assert np.abs(plans[0] - plans[1]).sum() < 1e-9


def test_a_tournament_as_two_plain_lists(align, tmp_path):
    rng = random.Random(0)
    games = [tuple(rng.sample(pair, 2)) for pair in itertools.combinations(range(N), 2)]
    lines("a{} a{}\n", games)(tmp_path / "a")
    lines("b{} b{}\n", rng.sample(games, len(games)))(tmp_path / "b")
    lines("a{0} b{0}\n", [(k,) for k in range(N)])(tmp_path / "truth")
    record = align("a", "b", "--truth", "truth")
    assert (record["parameters"]["edges"], record["metrics"]["hits_at_1"]) == ("directed", 1)
    assert record["attempts"][0]["edges"] == "undirected"


def test_typed_edges_need_relations(fastalign, tmp_path):
    nx.write_graphml(nx.DiGraph(EDGES), tmp_path / "g")
    refusal = fastalign("align", "g", "g", "--edges", "typed", status=2)
    assert "needs a relation for each edge" in refusal.stderr
