"""Tests alignment from structure alone, and from priors and categories given as Python objects."""

import fastalign
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

FIRST = nx.star_graph(4)
SECOND = nx.star_graph(5)
ANSWER = {0: 0, 1: 3, 2: 1, 3: 5, 4: 2}
TRIPLES = [(one, other, 30.0) for one, other in ANSWER.items()]
MATRIX = np.zeros((5, 6))
MATRIX[list(ANSWER), list(ANSWER.values())] = 30


def test_two_graphs_are_enough():
    first = nx.gnm_random_graph(40, 120, seed=1)
    result = fastalign.align(first, nx.relabel_nodes(first, str))
    assert result.mapping == {node: str(node) for node in first}
    assert result.warnings == []
    assert result.attempts[-1]["by"] == "structure"
    assert "from structure" in result.notes[-1]
    assert len(fastalign.align(first, first, refine=0).changes) == 30


@pytest.mark.parametrize(
    "prior",
    [
        TRIPLES,
        {(one, other): score for one, other, score in TRIPLES},
        pd.DataFrame(TRIPLES),
        MATRIX,
        scipy.sparse.csr_matrix(MATRIX),
    ],
)
def test_forms_of_a_prior(prior):
    assert fastalign.align(FIRST, SECOND, prior=prior).mapping == ANSWER


def test_evalues_in_a_file_or_a_list(tmp_path):
    evalues = [(one, other, 1e-40) for one, other in ANSWER.items()] + [(1, 1, 0.01)]
    path = tmp_path / "hits"
    path.write_text("".join(f"{one} {other} {value}\n" for one, other, value in evalues))
    for prior in (evalues, path):
        with pytest.raises(fastalign.InputError, match="prior_kind='evalue'"):
            fastalign.align(FIRST, SECOND, prior=prior)
        assert fastalign.align(FIRST, SECOND, prior=prior, prior_kind="evalue").mapping == ANSWER


@pytest.mark.parametrize(
    ("prior", "message"),
    [
        ([(1, 2)], "two labels and a score"),
        ([(1, 2, -1)], "not negative"),
        (MATRIX.T, "shape"),
        ([(1, 9, 1)], "unknown label 9"),
    ],
)
def test_bad_priors(prior, message):
    with pytest.raises(fastalign.InputError, match=message):
        fastalign.align(FIRST, SECOND, prior=prior)


def test_words_are_one_hot_over_both_graphs(tmp_path):
    words1 = {0: "hub", 1: "a", 2: "b", 3: "c", 4: "d"}
    words2 = {4: None} | {ANSWER[node]: word for node, word in words1.items()}
    first, second = FIRST.copy(), SECOND.copy()
    nx.set_node_attributes(first, words1, "kind")
    nx.set_node_attributes(second, words2, "kind")
    frame1, frame2 = (
        pd.DataFrame({"kind": pd.Series(words), "mass": 0.5}) for words in (words1, words2)
    )
    for attrs1, attrs2, width in [
        (words1, words2, 5),
        ("kind", "kind", 5),
        (frame1, frame2[["mass", "kind"]], 6),
    ]:
        result = fastalign.align(first, second, attrs1=attrs1, attrs2=attrs2)
        assert (result.mapping, result.problem["attributes"]) == (ANSWER, width)
    nx.write_edgelist(first, tmp_path / "edges", data=False)
    frame1.kind.to_csv(tmp_path / "kinds", index_label="id")
    result = fastalign.align(tmp_path / "edges", second, attrs1=tmp_path / "kinds", attrs2="kind")
    assert result.mapping == {str(node): match for node, match in ANSWER.items()}


def test_min_score_and_directions():
    result = fastalign.align(nx.DiGraph(list(FIRST.edges)), FIRST, min_score=0.5)
    assert result.mapping == {0: 0}
    assert result.problem["twins1"] == 4
    assert result.record["parameters"]["edges"] == "undirected"


PATH = [(0, 1), (1, 2), (2, 3), (3, 4)]


def plan_of(first, second=None, **options):
    return fastalign.align(
        first, first if second is None else second, {0: 0}, outer=3, **options
    ).plan


def test_a_dok_matrix_is_a_matrix_and_no_dict_of_labels():
    named = [(f"n{u}", f"n{v}") for u, v in PATH]
    options = {"nodes1": [f"n{k}" for k in range(5)], "nodes2": [f"n{k}" for k in range(5)]}
    scores = np.eye(5)[::-1] + np.eye(5, k=1)
    for role in ({"prior"}, {"attrs1", "attrs2"}):
        dense, dok = (
            fastalign.align(named, named, **options, **dict.fromkeys(role, form)).plan
            for form in (scores, scipy.sparse.dok_array(scores))
        )
        assert np.array_equal(dense, dok)


def test_weights_are_settled_as_the_command_settles_them():
    def weighted(*weights):
        return [(*edge, weight) for edge, weight in zip(PATH, weights, strict=True)]

    some_missing = [*weighted(0.01, 0.02, 0.03, 0)[:3], PATH[3]]
    assert np.array_equal(plan_of(some_missing), plan_of(weighted(0.01, 0.02, 0.03, 0.02)))
    distances = weighted(*({"distance": d} for d in (0, 10, 10, 30)))
    assert np.array_equal(
        plan_of(distances, weight="distance"), plan_of(weighted(1, 0.5, 0.5, 0.25))
    )
    log = PATH + 7 * PATH[:1]
    assert np.array_equal(plan_of(log), plan_of(weighted(8, 1, 1, 1)))
    assert np.array_equal(plan_of(log, PATH), plan_of(PATH))
