"""Tests the one-to-one matching, `--holdout`, and the labels in each output of `align`."""

import csv
import itertools
import json
import math
import random

import numpy as np
import pytest

GRAPHS = ("align", "g1", "g2", "--threads", 1, "--quiet")
PAIR = (*GRAPHS, "--anchors", "anchors")
PLAIN = ["7", "0", "12345678901", "TP53", "p53", "e1", "1a", "3t3", "may", "node_1", "a=b", "it's"]
QUOTED = ["tab\there", '"quoted"', 'a "b"', "two\nlines", "a,b", "a;b", " padded ", "München"]
FORMULAS = ["=A1", "+1", "-x", "@SUM(A1)", "\t=A1", "\nx", " =A1", "＝A1", '=HYPERLINK("a","b")']
NUMBERS = ["007", "1.10", "2310009E13", "1e-5", "123456789012", "1,000", "50%", "(5)", "€5"]
DATES = ["1-2", "SEPT2", "MARCH1", "1-Mar", "12:30", "3 PM", "2020-01-02T10:00:00"]
GUARDED = [*FORMULAS, *NUMBERS, *DATES, "TRUE", "#N/A", "'x", "'=A1"]


def write(path, rows, header=("source", "target")):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([header, *rows])


def read(path):
    delimiter = "," if path.suffix.lower() == ".csv" else "\t"
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file, delimiter=delimiter, strict=True))


def pairs_in(path):
    return [(row["node1"], row["node2"]) for row in read(path)]


def report(fastalign, *arguments):
    result = fastalign(*arguments, "--json", "-")
    return json.loads(result.stdout), result.stderr


def true_pairs(nodes):
    return [(f"a{node}", f"b{node}") for node in nodes]


@pytest.fixture(autouse=True)
def edges(tmp_path):
    """Writes 20 anchors and graphs of 65 and 60 nodes, which differ enough to cause some errors."""
    draw = random.Random(0)
    shared = [draw.sample(range(60), 2) for _ in range(30)]
    graphs = []
    for number, name, size in ((1, "a", 65), (2, "b", 60)):
        own = [(node, draw.randrange(node)) for node in range(1, size)]
        graphs.append([(f"{name}{i}", f"{name}{j}") for i, j in shared * 2 + own])
        write(tmp_path / f"g{number}", graphs[-1])
        (tmp_path / f"n{number}").write_text("".join(f"{name}{k}\n" for k in range(size)))
    write(tmp_path / "anchors", true_pairs(range(20)))
    write(tmp_path / "truth", true_pairs(range(60)))
    return [set(map(frozenset, graph)) for graph in graphs]


def test_a_matching_agrees_with_what_is_said_of_it(fastalign, tmp_path, edges):
    result, summary = report(fastalign, *PAIR, "--truth", "truth", "--one-to-one", "-o", "m.tsv")
    pairs = pairs_in(tmp_path / "m.tsv")
    partner = dict(pairs)
    assert len(pairs) == len(partner) == len(set(partner.values())) == 60
    assert set(true_pairs(range(20))) <= set(pairs)
    mapped = {frozenset(map(partner.get, edge)) for edge in edges[0] if edge <= partner.keys()}
    conserved = len(mapped & edges[1])
    said = result["one_to_one"]
    assert sorted(said.pop("unmatched1")) == sorted({f"a{k}" for k in range(65)} - partner.keys())
    assert said == {
        "pairs": 60,
        "conserved_edges": conserved,
        "edge_correctness": conserved / len(edges[0]),
        "s3": conserved / len(mapped | edges[1]),
        "accuracy": len(set(true_pairs(range(20, 60))) & set(pairs)) / 40,
        "unmatched2": [],
    }
    assert 0 < said["accuracy"] < 1
    assert f"conserving {said['edge_correctness']:.1%} of graph 1's edges" in summary
    assert "unmatched 5 nodes of graph 1" in summary


def test_what_was_not_asked_for_or_cannot_be_measured_is_null(fastalign, tmp_path):
    result, _ = report(fastalign, *PAIR)
    assert (result["one_to_one"], result["holdout"]) == (None, None)
    write(tmp_path / "g1", [(f"a{k}", f"a{k}") for k in range(20)])
    result, summary = report(fastalign, *PAIR, "--one-to-one", "--top-k", 1)
    said = result["one_to_one"]
    assert (said["pairs"], said["edge_correctness"], said["accuracy"]) == (20, None, None)
    assert "matching  20 pairs\n" in summary


def test_hidden_anchors_are_hidden_from_the_alignment(fastalign, tmp_path):
    flags = ("--one-to-one", "-o", "m.tsv", "--plan", "s.npy", "--nodes1", "n1", "--nodes2", "n2")
    result, summary = report(fastalign, *PAIR, "--holdout", 0.5, *flags)
    holdout = result["holdout"]
    hidden = set(map(tuple, holdout["hidden"]))
    assert len(hidden) == holdout["pairs"] == result["problem"]["test_pairs"] == 10
    assert result["problem"]["anchors"] == 10
    # The output lists the held-out anchors as they were given, even those that the alignment
    # missed.
    assert hidden <= set(pairs_in(tmp_path / "m.tsv"))
    assert holdout["one_to_one_accuracy"] == result["one_to_one"]["accuracy"] < 1
    fastalign(*PAIR, "--holdout", 0.5, "--min-score", 0.9, "-o", "best.tsv")
    assert hidden <= set(pairs_in(tmp_path / "best.tsv"))
    plan = np.load(tmp_path / "s.npy")
    rows = [int(label[1:]) for label, _ in hidden]
    assert holdout["hits_at_1"] == pytest.approx(np.mean(plan[rows].argmax(axis=1) == rows))
    assert holdout["mrr"] == result["metrics"]["mrr"]
    for name in ("hits_at_1", "hits_at_10", "one_to_one_accuracy"):
        # Each end of a Wilson interval lies 1.96 standard errors from the observed proportion, with
        # the error evaluated at that end.
        low, high = holdout[f"{name}_interval"]
        assert low < high
        for end in (low, high):
            error = math.sqrt(end * (1 - end) / 10)
            assert abs(end - holdout[name]) == pytest.approx(1.96 * error, abs=1e-4)
    low, high = holdout["hits_at_1_interval"]
    assert "hid 10 of 20 anchors" in summary
    assert f"expect {math.floor(100 * low)}% to {math.ceil(100 * high)}%" in summary
    assert "the hidden anchors as you gave them" in summary

    write(tmp_path / "anchors", set(true_pairs(range(20))) - hidden)
    fastalign(*PAIR, *flags)
    assert np.array_equal(np.load(tmp_path / "s.npy"), plan)


def test_the_holdout_follows_the_seed_and_not_the_truth(fastalign):
    alone, scored, other = (
        report(fastalign, *PAIR, "--holdout", 0.25, *flags)[0]
        for flags in ((), ("--truth", "truth"), ("--seed", 1))
    )
    assert alone["holdout"] == scored["holdout"]
    assert alone["holdout"]["hidden"] != other["holdout"]["hidden"]
    assert scored["problem"]["test_pairs"] == 45


def test_drawn_anchors_can_be_hidden(fastalign):
    result, _ = report(fastalign, "align", "--er", 100, "--threads", 1, "--holdout", 0.01)
    assert (result["problem"]["anchors"], result["holdout"]["pairs"]) == (19, 1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((*PAIR, "--one-to-one", "--top-k", 2), "does not go with --top-k"),
        ((*PAIR, "--holdout", 0), "holdout is 0, but must be a share"),
        ((*PAIR, "--holdout", 20), "holdout is 20, but must be a share"),
        ((*PAIR, "--holdout", "nan"), "holdout is nan"),
        ((*PAIR, "--holdout", "20%"), "--holdout is '20%'"),
        ((*PAIR, "--holdout", ""), "--holdout"),
        ((*PAIR, "--holdout", 1), "would hide every anchor"),
        ((*GRAPHS, "--holdout", 0.2), "needs anchors to hide"),
    ],
)
def test_bad_usage_is_refused(fastalign, tmp_path, arguments, cause):
    assert cause in fastalign(*arguments, "-o", "m.csv", status=2).stderr
    assert not (tmp_path / "m.csv").exists()


def test_many_matches_are_written_in_order(fastalign, tmp_path):
    fastalign("align", "--er", 300, "--threads", 2, "--outer", 1, "--top-k", 999, "-o", "m.tsv")
    rows = [(row["node1"], int(row["rank"])) for row in read(tmp_path / "m.tsv")]
    assert rows == [(str(node), rank) for node in range(300) for rank in range(1, 301)]


def write_labelled_pair(folder, labels):
    """Writes a path through the labels as both graphs, with each node anchored to itself."""
    for name in ("g1", "g2"):
        write(folder / name, itertools.pairwise(labels))
    write(folder / "anchors", zip(labels, labels, strict=True))


@pytest.mark.parametrize("flags", [(), ("--one-to-one",)])
def test_csv_guards_what_a_spreadsheet_would_change_and_tsv_nothing(fastalign, tmp_path, flags):
    labels = PLAIN + QUOTED + GUARDED
    write_labelled_pair(tmp_path, labels)
    assert "apostrophe" not in fastalign(*PAIR, *flags, "-o", "m.tsv").stdout
    assert pairs_in(tmp_path / "m.tsv") == [(label, label) for label in labels]
    assert "'=A1', have an apostrophe" in fastalign(*PAIR, *flags, "-o", "m.CSV").stdout
    cells = PLAIN + QUOTED + ["'" + label for label in GUARDED]
    assert pairs_in(tmp_path / "m.CSV") == [(cell, cell) for cell in cells]
    numbers = [[list(row.values())[2:] for row in read(tmp_path / n)] for n in ("m.tsv", "m.CSV")]
    assert numbers[0] == numbers[1]


@pytest.mark.parametrize(("label", "start"), [("Köln", b"\xef\xbb\xbfnode1,"), ("x", b"node1,")])
def test_csv_has_a_byte_order_mark_only_where_it_needs_one(fastalign, tmp_path, label, start):
    write_labelled_pair(tmp_path, ["a", "b", label])
    assert "apostrophe" not in fastalign(*PAIR, "-o", "m.csv").stdout
    assert (tmp_path / "m.csv").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("name", "labels"),
    [("m.tsv", PLAIN + QUOTED + FORMULAS + NUMBERS), ("m.csv", [*PLAIN, *QUOTED, "#tag", "a # b"])],
)
@pytest.mark.parametrize("flags", [(), ("--columns", "anchors=node1,node2")])
def test_a_matching_can_be_read_back_as_anchors(fastalign, tmp_path, name, labels, flags):
    write_labelled_pair(tmp_path, labels)
    fastalign(*PAIR, "--one-to-one", "-o", name)
    result, _ = report(fastalign, *GRAPHS, "--anchors", name, *flags, "--truth", "anchors")
    assert (result["problem"]["anchors"], result["problem"]["test_pairs"]) == (len(labels), 0)


def test_a_tsv_with_comment_marks_is_read_back_with_a_flag(fastalign, tmp_path):
    write_labelled_pair(tmp_path, ["a", "#tag", "% b", "c # d"])
    fastalign(*PAIR, "--one-to-one", "-o", "m.tsv")
    result, _ = report(fastalign, *GRAPHS, "--anchors", "m.tsv", "--comments", "anchors=no")
    assert result["problem"]["anchors"] == 4


def test_labels_survive_the_json_and_the_summary(fastalign, tmp_path):
    labels = ["a", "b", *QUOTED, *GUARDED]
    write_labelled_pair(tmp_path, labels)
    hidden = report(fastalign, *PAIR, "--holdout", 0.99)[0]["holdout"]["hidden"]
    assert len(hidden) == len(labels) - 1
    assert all(one == two and one in labels for one, two in hidden)
    write(tmp_path / "g2", [("a", "b")])
    write(tmp_path / "anchors", [("a", "a"), ("b", "b")])
    write(tmp_path / "g1", [("a", "b"), *(("b", label) for label in labels[3:])])
    result, summary = report(fastalign, *PAIR, "--one-to-one")
    assert result["one_to_one"]["unmatched1"] == labels[3:]
    assert """'"quoted"', 'a "b"', 'two\\nlines', ...""" in summary
