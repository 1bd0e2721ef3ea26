"""Tests the benchmark suite without anchors, and its adapters for other aligners."""

import json
import sys

import pytest

nx = pytest.importorskip("networkx")

# PRED and TORCH fake the parts of the FUGAL aligner and of PyTorch that the adapter uses. The fake
# aligner matches nodes by degree.
PRED = """
def fugal(first, second, mu, niter):
    assert list(first) == sorted(first) and (mu, niter) == (0.5, 15)
    return list(zip(sorted(first, key=first.degree), sorted(second, key=second.degree)))
def predict_alignment(queries, targets, mu=1, niter=15): ...
"""
TORCH = "__version__ = '0'\nset_flush_denormal = set_num_threads = lambda value: None\n"


def test_it_lists_our_defaults_and_the_peers_that_need_no_anchors(fastalign):
    names = fastalign(
        "bench", "unanchored", "--peer-scipy", "--benchmark_list_tests"
    ).stdout.split()
    assert sorted({name.split("/")[1] for name in names}) == ["method:fastalign", "method:scipy"]
    assert len(names) == 12
    failure = fastalign("bench", "unanchored", "--peer-fugal", ".", status=2)
    assert "not a checkout of FUGAL" in failure.stderr


def test_each_method_is_scored_by_its_matching(fastalign, tmp_path):
    # All degrees differ, except those of nodes 4 and 5, which are left out of the true pairs.
    graph = nx.Graph((u, v) for u in range(10) for v in range(u) if u + v >= 9)
    nx.write_edgelist(graph, tmp_path / "a", data=False)
    (tmp_path / "b").write_text("".join(f"n{u} n{v}\n" for u, v in list(graph.edges)[::-1]))
    (tmp_path / "truth").write_text("".join(f"{k} n{k}\n" for k in graph if k not in (4, 5)))
    (tmp_path / "clone" / "helpers").mkdir(parents=True)
    (tmp_path / "clone" / "helpers" / "pred.py").write_text(PRED)
    (tmp_path / "clone" / "torch.py").write_text(TORCH)
    (tmp_path / "settings").write_text('{"fugal": {"*": {"mu": 0.5}}}')
    done = fastalign(
        *[
            "bench",
            "unanchored",
            "--graphs",
            "a",
            "b",
            "--truth",
            "truth",
            "--anchor-ratio",
            "0",
            "--repetitions",
            "1",
        ],
        *[
            "--peer-scipy",
            "--peer-fugal",
            "clone",
            "--peer-settings",
            "settings",
            "--no-calibration",
        ],
        *("--threads", 1, "--peer-python", sys.executable, "--out", "out.json"),
    )
    rows = json.loads((tmp_path / "out.json").read_text())["benchmarks"]
    accuracy = {row["axes"]["method"]: row["one_to_one_accuracy"] for row in rows}
    assert accuracy == pytest.approx({"fastalign": 1, "fugal": 1, "scipy": 1})
    assert "one-to-one" in done.stdout
