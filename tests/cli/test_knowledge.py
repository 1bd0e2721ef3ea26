"""Tests alignment from structure, priors and categories, and the warnings about a weak result."""

import csv
import json
import random
import re

import numpy as np
import pytest
from scipy.io import savemat

nx = pytest.importorskip("networkx")
STAR = nx.star_graph(6)


def write(folder, name, rows, delimiter="\t"):
    (folder / name).write_text("".join(delimiter.join(map(str, row)) + "\n" for row in rows))


def write_pair(folder, first, second=None):
    """Writes two edge lists and their true pairs. Node k is "a{k}" in graph 1 and "b{k}" in graph
    2, whose lines are shuffled."""
    edges = list((second or first).edges)
    random.Random(0).shuffle(edges)
    write(folder, "a", [(f"a{u}", f"a{v}") for u, v in first.edges])
    write(folder, "b", [(f"b{u}", f"b{v}") for u, v in edges])
    write(folder, "truth", [(f"a{k}", f"b{k}") for k in first])


@pytest.fixture
def align(fastalign):
    def run(*flags, sources=("a", "b")):
        done = fastalign("align", *sources, "-q", "--threads", 1, "--json", "-", *flags)
        record = json.loads(done.stdout)
        assert all(warning in done.stderr for warning in record["warnings"])
        return record | {"said": done.stderr}

    return run


SCORED = ("--truth", "truth", "--anchor-ratio", 0)


def test_two_edge_lists_are_enough(align, tmp_path):
    write_pair(tmp_path, nx.gnm_random_graph(80, 400, seed=1))
    record = align(*SCORED)
    assert record["metrics"]["hits_at_1"] == 1
    assert record["warnings"] == []
    assert record["problem"]["from_structure"]
    assert "from structure" in record["said"]
    assert [(run["by"], run["kept"]) for run in record["attempts"]] == [("structure", True)]
    assert "kept the plan by structure" in record["said"]
    for flags in (("--schedule", "fixed"), ("--preset", "default"), ("--tolerance", 0)):
        fixed = align(*flags)
        assert fixed["parameters"]["schedule"] == "fixed"
        assert (fixed["parameters"]["outer"], fixed["problem"]["added_anchors"]) == (30, 40)
    assert (record["problem"]["anchors"], record["problem"]["test_pairs"]) == (0, 80)
    assert len(align("--outer", 7, "--refine", 0)["changes"]) == 7


def hits(evalues=False):
    """Returns prior scores that pair each leaf of STAR strongly with its true match, and weakly
    with the next leaf."""
    right, wrong = ("1e-80", "2e-12") if evalues else (300, 45.5)
    return [
        (f"a{k}", f"b{j}", score)
        for k in range(1, 7)
        for j, score in ((k, right), (k % 6 + 1, wrong))
    ]


def blast_rows():
    # These rows imitate BLAST's tabular output. Its percent-identity and length columns favour the
    # wrong match, so the test fails if either is read as the score.
    return [
        (a, b, 400 - bits, 900 - int(bits), 3, 0, 1, 99, 1, 99, evalue, bits)
        for (a, b, bits), (*_, evalue) in zip(hits(), hits(evalues=True), strict=True)
    ]


NAMES = "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore"
PRIORS = {
    "plain": hits(),
    "header": [("gene1", "gene2", "similarity"), *hits()],
    "reversed": [(b, a, score) for a, b, score in hits()],
    "repeats_and_strangers": [*hits(), ("a1", "b1", 2), ("a1", "b99", 9000), ("a98", "a1", 1)],
    "named_evalues": [("query", "target", "E-value"), *hits(evalues=True)],
    "commented_header": [("#query", "target", "evalue"), *hits(evalues=True)],
    "evalue_first": [("evalue", "target", "query"), *(row[::-1] for row in hits(evalues=True))],
    "blast": blast_rows(),
    "blast_with_a_gap": [(*row[:2], "n/a", *row[3:]) for row in blast_rows()[:1]]
    + blast_rows()[1:],
    "blast_with_header": [NAMES.split(), *blast_rows()],
    "blast_with_comments": [
        ("# BLASTP 2.15.0+",),
        ("# 0 hits found",),
        ("# Fields: subject acc.ver, query acc.ver, evalue",),
        *((b, a, score) for a, b, score in hits(evalues=True)),
        ("# BLAST processed 6 queries",),
    ],
}


@pytest.mark.parametrize("form", PRIORS)
def test_a_prior_tells_twins_apart(align, tmp_path, form):
    write_pair(tmp_path, STAR)
    write(tmp_path, "prior", PRIORS[form])
    record = align(*SCORED, "--prior", "prior")
    assert record["metrics"]["hits_at_1_worst_ties"] == 1
    assert (record["problem"]["prior_scores"], record["problem"]["twins1"]) == (12, 0)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (hits(evalues=True), "look like E-values.*--prior-kind evalue"),
        ([("node1", "node2", "distance"), *hits()], "'distance' would be lower"),
        ([("a1", "b1", 3), ("a2", "b2", -3)], "prior:2: score '-3' is negative"),
        ([("a1", "b1", 3), ("a2", "b2")], "prior:2: a prior needs a score"),
        ([("a1", "b1", 0)], "no score above 0"),
        ([("A1", "b1", 3)], "no line names a node of each graph.*nearest label is 'a1'"),
    ],
)
def test_bad_priors(fastalign, tmp_path, rows, message):
    write_pair(tmp_path, STAR)
    write(tmp_path, "prior", rows)
    assert re.search(message, fastalign("align", "a", "b", "--prior", "prior", status=2).stderr)


def test_the_kind_of_a_prior_can_be_stated(align, tmp_path):
    write_pair(tmp_path, STAR)
    write(
        tmp_path, "prior", [(a, b, "0.0" if e == "1e-80" else e) for a, b, e in hits(evalues=True)]
    )
    for kind, accuracy in (("evalue", 1), ("score", 1 / 7)):
        record = align(*SCORED, "--prior", "prior", "--prior-kind", kind)
        assert record["metrics"]["hits_at_1"] == pytest.approx(accuracy)


def test_the_prior_of_a_bundle_is_used_when_asked(align, fastalign, tmp_path):
    first, second = (nx.to_numpy_array(nx.star_graph(leaves)) for leaves in (6, 7))
    truth = np.array([[1, 1], *([k, k + 1] for k in range(2, 8))])
    h = np.full((8, 7), 0.01)
    h[truth[:, 1] - 1, truth[:, 0] - 1] = 0.3
    savemat(tmp_path / "final.mat", {"x": first, "y": second, "H": h, "gndtruth": truth})
    asked, plain = (
        align("--anchor-ratio", 0, *flags, sources=["final.mat"])
        for flags in (["--prior", "H"], [])
    )
    assert (asked["metrics"]["hits_at_1"], asked["problem"]["prior_scores"]) == (1, 56)
    assert plain["metrics"]["hits_at_1"] < 0.5
    savemat(tmp_path / "other.mat", {"x": first, "y": second, "H": h > 0.1, "gnd": truth})
    assert "has no prior" in fastalign("align", "other.mat", "--prior", "H", status=2).stderr


WORDS = ["hub", "kinase", "ion channel", "user", "β-barrel", "7", ""]


@pytest.mark.parametrize(
    ("header", "row", "flags", "width"),
    [
        (["id", "family"], lambda k: [WORDS[k]], [], 6),
        (["sample", "family"], lambda k: [WORDS[k]], [], 6),
        ([], lambda k: [WORDS[k].replace("7", "seven")], [], 6),
        (["id", "x", "y"], lambda k: ["abc"[k % 3], "xyz"[k // 3]], [], 6),
        (
            ["id", "mass", "family"],
            lambda k: [0.5, WORDS[k]],
            ["--columns", "attrs=id,family,mass"],
            7,
        ),
    ],
)
def test_words_are_categories(align, tmp_path, header, row, flags, width):
    write_pair(tmp_path, STAR)
    write(tmp_path, "x1", [header] * bool(header) + [[f"a{k}", *row(k)] for k in range(7)], ",")
    write(
        tmp_path,
        "x2",
        [header] * bool(header) + [[f"b{k}", *row(k)] for k in [5, 3, 6, 1, 0, 2, 4]],
        ",",
    )
    record = align(*SCORED, "--attrs1", "x1", "--attrs2", "x2", *flags)
    assert (record["problem"]["attributes"], record["problem"]["n1"]) == (width, 7)
    assert record["metrics"]["hits_at_1_worst_ties"] == 1


def with_column(folder, nodes, value1, value2=None):
    write(folder, "x1", [("id", "kind"), *((f"a{k}", value1(k)) for k in range(nodes))])
    write(folder, "x2", [("id", "kind"), *((f"b{k}", (value2 or value1)(k)) for k in range(nodes))])
    return "--attrs1", "x1", "--attrs2", "x2"


def test_a_single_column(align, fastalign, tmp_path):
    write_pair(tmp_path, nx.gnm_random_graph(40, 100, seed=1))
    classes = align(*SCORED, *with_column(tmp_path, 40, lambda k: k % 8 + 1))
    assert classes["metrics"]["hits_at_1"] == 1
    assert "taken as categories" in classes["said"]
    measured = align(*SCORED, *with_column(tmp_path, 40, lambda k: k + 0.5))
    assert (measured["metrics"]["hits_at_1"], measured["warnings"]) == (1, [])
    unshared = align(*with_column(tmp_path, 40, lambda k: "ab"[k % 2], lambda k: "xy"[k % 2]))
    assert "share none of its words" in unshared["said"]
    assert unshared["problem"]["attributes"] == 0
    folded = align(*with_column(tmp_path, 40, lambda k: "ab"[k % 2], lambda k: "AB"[k % 2]))
    assert (folded["problem"]["attributes"], folded["warnings"]) == (2, [])
    mixed = align(*with_column(tmp_path, 40, lambda k: "ab"[k % 2], lambda k: "abB"[k % 3]))
    assert "'b' and 'B' are different" in mixed["warnings"][0]
    for value, message in [
        (lambda k: "x", "has words such as 'x' in graph 2"),
        (lambda k: k or "NA", "x2:2: attribute 'NA' is not a number"),
    ]:
        flags = with_column(tmp_path, 40, lambda k: k, value)
        assert message in fastalign("align", "a", "b", *flags, status=2).stderr


@pytest.mark.parametrize("flags", [["--top-k", 3], ["--one-to-one"]])
def test_min_score_leaves_out_just_the_lower_scores(align, tmp_path, flags):
    write_pair(tmp_path, nx.karate_club_graph())

    def matches(*more):
        record = align("-o", "m.tsv", *flags, *more)
        return record, list(csv.reader((tmp_path / "m.tsv").open(), delimiter="\t"))[1:]

    (_, every), (record, sure) = matches(), matches("--min-score", 0.6)
    assert sure == [row for row in every if float(row[3]) >= 0.6]
    assert 0 < len(sure) < 34
    assert record["problem"]["twins1"] == record["problem"]["twins2"] == 11
    if record["one_to_one"]:
        assert len(record["one_to_one"]["unmatched1"]) == 34 - len(sure)


def test_min_score_gives_the_accuracy_of_what_it_keeps(align, tmp_path):
    write_pair(tmp_path, nx.karate_club_graph())
    said = align(*SCORED, "--one-to-one", "--min-score", 0.6)["one_to_one"]
    assert 0 < said["pairs"] < 34
    assert said["accuracy_of_kept"] == pytest.approx(said["accuracy"] * 34 / said["pairs"])


@pytest.mark.parametrize(
    ("flags", "key"), [([], "hits_at_1"), (["--one-to-one"], "one_to_one_accuracy")]
)
def test_bands_divide_the_hidden_anchors(align, flags, key):
    record = align("--er", 400, "--degree", 3, "--holdout", 0.5, "--refine", 1, *flags, sources=[])
    holdout = record["holdout"]
    bands = [band for band in holdout["bands"] if band["pairs"]]
    assert sum(band["pairs"] for band in bands) == holdout["pairs"] == 40
    assert sum(band["pairs"] * band["accuracy"] for band in bands) == pytest.approx(
        40 * holdout[key]
    )
    assert bands[0]["accuracy"] > bands[-1]["accuracy"]
    assert "by score" in record["said"]
    assert record["problem"]["test_pairs"] == 360
    assert record["problem"]["added_anchors"] > 0


def warned(record, words):
    return any(words in warning for warning in record["warnings"])


@pytest.mark.parametrize("flags", [[], ["--one-to-one"]])
def test_unrelated_graphs_are_called_so(align, tmp_path, flags):
    write_pair(tmp_path, *(nx.gnm_random_graph(150, 500, seed=seed) for seed in (1, 2)))
    assert warned(align(*flags), "than by chance")
    assert align("--er", 150, *flags, sources=[])["warnings"] == []


def test_a_moving_plan_names_the_flag_that_settles_it(align):
    few = ("--er", 300, "--degree", 6, "--anchor-ratio", 0.02)
    assert warned(align(*few, "--outer", 5, sources=[]), "try --outer 20")
    assert not warned(align(*few, "--outer", 80, sources=[]), "still moving")


def test_sinkhorn_far_from_its_marginals(align, tmp_path):
    whole = nx.gnm_random_graph(60, 150, seed=1)
    write_pair(
        tmp_path,
        whole.subgraph(node for node in range(30) if any(k < 30 for k in whole[node])),
        whole,
    )
    weak = ("--truth", "truth", "--lambda-p", 1e-4, "--lambda-n", 1e-4, "--lambda-a", 1e-4)
    assert warned(align(*weak), "Sinkhorn has not converged")
    assert not warned(align(*weak, "--inner", 2000), "Sinkhorn")


def test_coarse_attributes_for_the_sparse_plan(align, tmp_path):
    write_pair(tmp_path, nx.gnm_random_graph(60, 200, seed=1))
    flags = with_column(tmp_path, 60, lambda k: "ab"[k % 2])
    assert warned(align(*flags, "--candidates", 8), "too coarse")
    for more in ([], ["--candidates", 60], ["--candidates", 8, "--truth", "truth"]):
        assert not warned(align(*flags, *more), "too coarse")
