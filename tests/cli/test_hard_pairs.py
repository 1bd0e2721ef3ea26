"""Tests the sparse approximation on the graphs that are hardest for it, and its memory use."""

import json
import random
from pathlib import Path

import pytest


def random_edges(nodes, rng):
    ends = ((k % nodes, rng.randrange(nodes)) for k in range(5 * nodes))
    return sorted({(min(pair), max(pair)) for pair in ends if pair[0] != pair[1]})


def clique(rng):
    dense = [(i, j) for i in range(40) for j in range(i)]
    sparse = random_edges(1000, rng)
    return dense + sparse, dense + [edge for edge in sparse if rng.random() < 0.9]


def grid(_):
    edges = [(i, i + 1) for i in range(900) if (i + 1) % 30] + [(i, i + 30) for i in range(870)]
    return edges, edges


def path(_):
    edges = [(i, i + 1) for i in range(1000)]
    return edges, edges


def inside(rng):
    whole, piece = random_edges(3000, rng), {0}
    while len(piece) < 150:
        frontier = sorted({v for edge in whole if piece & set(edge) for v in edge} - piece)
        piece.update(rng.sample(frontier, min(len(frontier), 15)))
    return [edge for edge in whole if piece.issuperset(edge)], whole


def write_pair(folder, first, second, rng):
    nodes = sorted({node for edge in second for node in edge})
    name = {node: f"n{k}" for k, node in enumerate(rng.sample(nodes, len(nodes)))}
    tables = {
        "a": rng.sample(first, len(first)),
        "b": [(name[u], name[v]) for u, v in rng.sample(second, len(second))],
        "truth": [(v, name[v]) for v in sorted({v for edge in first for v in edge} & set(name))],
    }
    for file, rows in tables.items():
        (folder / file).write_text("".join(f"{u} {v}\n" for u, v in rows))
    return name


def align(fastalign, *flags):
    done = fastalign("align", *flags, "--candidates", 32, "--json", "-")
    return json.loads(done.stdout)


def skip_under_sanitizers(fastalign):
    if b"__asan_init" in Path(fastalign.binary).read_bytes():
        pytest.skip("AddressSanitizer takes memory of its own")


@pytest.mark.parametrize(
    ("make", "anchor_ratio", "least"),
    [(clique, 0, 0.9), (grid, 0.01, 0.78), (path, 0.1, 0.9), (inside, 0.2, 0.12)],
)
def test_hard_pairs(fastalign, tmp_path, make, anchor_ratio, least):
    rng = random.Random(0)
    write_pair(tmp_path, *make(rng), rng)
    result = align(fastalign, "a", "b", "--truth", "truth", "--anchor-ratio", anchor_ratio)
    assert result["metrics"]["mrr"] >= least


def test_weak_evidence_without_anchors(fastalign):
    skip_under_sanitizers(fastalign)
    assert align(fastalign, "--er", 15000, "--anchor-ratio", 0)["metrics"]["mrr"] > 0.99


def test_dense_weighted_graphs_are_sent_to_the_exact_model(fastalign, tmp_path):
    rng = random.Random(0)
    edges = [(i, j, rng.random()) for i in range(80) for j in range(i)]
    (tmp_path / "a").write_text("".join(f"{i} {j} {w}\n" for i, j, w in edges))
    rng.shuffle(edges)
    (tmp_path / "b").write_text("".join(f"n{i} n{j} {w}\n" for i, j, w in edges))
    assert any("use the exact model" in text for text in align(fastalign, "a", "b")["warnings"])


def test_many_categories_take_little_memory(fastalign, tmp_path):
    skip_under_sanitizers(fastalign)
    rng = random.Random(0)
    edges = random_edges(30_000, rng)
    name = write_pair(tmp_path, edges, edges, rng)
    (tmp_path / "x1").write_text("id kind\n" + "".join(f"{v} k{v // 4}\n" for v in name))
    (tmp_path / "x2").write_text("id kind\n" + "".join(f"{name[v]} k{v // 4}\n" for v in name))
    files = ("a", "b", "--attrs1", "x1", "--attrs2", "x2", "--truth", "truth")
    result = align(fastalign, *files, "--anchor-ratio", 0, "--threads", 2)
    assert result["problem"]["attributes"] == 7500
    assert result["metrics"]["mrr"] > 0.99
    assert result["peak_rss_bytes"] < 300e6


@pytest.mark.parametrize(
    "sweep",
    [
        {"sizes": 5000},
        {"sizes": 100_000, "candidates": 32},
        {"sizes": 50_000, "candidates": 32, "graph": "er-attributes"},
    ],
)
def test_the_estimate_of_memory_is_near_the_peak(fastalign, tmp_path, sweep):
    skip_under_sanitizers(fastalign)
    study = {"sweeps": [{"threads": 1, "outer": 2, **sweep}]}
    (tmp_path / "study.json").write_text(json.dumps(study))
    done = fastalign("bench", "study.json", "--repetitions", 1, "--no-calibration", "-o", "-")
    row = json.loads(done.stdout)["benchmarks"][0]
    assert 0.7 < row["estimated_bytes"] / row["peak_rss_bytes"] < 1.5
