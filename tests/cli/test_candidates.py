"""Tests the sparse approximation, `--candidates`, through `align`, `bench` and `report`."""

import csv
import json
import resource
from pathlib import Path

import numpy as np
import pytest
import scipy.io

SPARSE = ("align", "--er", 300, "--candidates", 8, "--threads", 1)


def report(fastalign, *arguments):
    return json.loads(fastalign(*arguments, "--json", "-").stdout)


def table(path, delimiter="\t"):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def test_every_output_says_that_it_is_approximate(fastalign, tmp_path):
    done = fastalign(*SPARSE, "--json", "r.json", "--plan", "s.mtx")
    result = json.loads((tmp_path / "r.json").read_text())
    assert "approximate" in done.stdout
    assert "of the test pairs are among the candidates" in done.stdout
    assert "approximate" in (tmp_path / "s.mtx").read_text().splitlines()[1]
    assert (result["approximate"], result["config"]["candidates"]) == (True, 8)
    assert result["parameters"]["gamma"] == 0
    assert result["metrics"]["candidate_recall"] >= result["metrics"]["mrr"] > 0.95


@pytest.mark.parametrize("flags", [(), ("--candidates", "all")])
def test_the_exact_model_is_the_default(fastalign, flags):
    result = report(fastalign, "align", "--er", 50, *flags)
    assert (result["approximate"], result["config"]["candidates"]) == (False, "all")


def test_the_matches_are_the_best_entries_of_the_plan(fastalign, tmp_path):
    (tmp_path / "nodes").write_text("".join(f"{node}\n" for node in range(40)))
    edges = [(i, (i + 1) % 37) for i in range(37)] + [(i, i * i % 37) for i in range(37)]
    (tmp_path / "g").write_text("".join(f"{i} {j}\n" for i, j in edges))
    (tmp_path / "known").write_text("0 0\n5 5\n11 11\n")
    files = ("g", "g", "--nodes1", "nodes", "--nodes2", "nodes", "--anchors", "known")
    fastalign("align", *files, "--candidates", 5, "--top-k", 3, "-o", "m.tsv", "--plan", "s.mtx")
    plan = scipy.io.mmread(tmp_path / "s.mtx")
    assert (plan.shape, plan.nnz) == ((40, 40), 200)
    entries = plan.toarray()
    matches = table(tmp_path / "m.tsv")
    assert len(matches) == 120
    for match in matches:
        row = entries[int(match["node1"])]
        assert row[int(match["node2"])] == np.sort(row)[-int(match["rank"])]
        assert float(match["score"]) == pytest.approx(40 * row[int(match["node2"])], rel=1e-5)


def test_one_to_one_and_holdout(fastalign, tmp_path):
    result = report(fastalign, *SPARSE, "--one-to-one", "--holdout", 0.2, "-o", "m.tsv")
    matches = table(tmp_path / "m.tsv")
    assert len({m["node1"] for m in matches}) == len({m["node2"] for m in matches}) == 300
    assert result["one_to_one"]["accuracy"] > 0.95
    assert (result["holdout"]["pairs"], result["holdout"]["hits_at_1"]) == (12, 1)


def test_a_run_repeats_bit_for_bit(fastalign):
    command = ("align", "--er", 2000, "--candidates", 16, "--threads", 2, "--plan", "-")
    assert fastalign(*command).stdout == fastalign(*command).stdout


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (("--precision", "f64"), "--precision f64"),
        (("--device", "portable"), "--device portable"),
        (("--products", "dense"), "--products dense"),
        (("--fusion", "off"), "--fusion off"),
        (("--block-width", 32), "--block-width"),
        (("--gamma", 0.5), "--gamma"),
        (("--preset", "parrot"), "--gamma 0"),
        (("--position-tolerance", 1e-9), "--position-tolerance"),
        (("--top-k", 9), "--top-k 9"),
        (("--plan", "s.npy"), "FILE.mtx"),
    ],
)
def test_flags_that_it_cannot_honour_are_refused(fastalign, tmp_path, flags, named):
    message = fastalign(*SPARSE, *flags, status=2).stderr
    assert named in message
    assert "--candidates" in message
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("value", [0, -1, 4097, "some", 1.5])
def test_a_bad_count_is_refused(fastalign, value):
    assert "1 to 4096" in fastalign("align", "--er", 9, f"--candidates={value}", status=2).stderr


def test_too_large_a_problem_suggests_the_flag_unless_it_was_given(fastalign):
    assert "--candidates 32" in fastalign("align", "--er", 10**7, status=2).stderr
    message = fastalign("align", "--er", 2 * 10**9, "--candidates", 4096, status=2).stderr
    assert "of memory" in message
    assert "--candidates" not in message


def skip_if_sanitized(fastalign):
    if b"__asan_init" in Path(fastalign.binary).read_bytes():
        pytest.skip("AddressSanitizer takes memory of its own")


def test_the_memory_estimate_covers_what_it_adds_to_the_peak(fastalign):
    skip_if_sanitized(fastalign)
    flags = ("--sizes", "100,20000", "--candidates", 32, "--repetitions", 1, "--threads", 1)
    done = fastalign("bench", "scaling", *flags, "--no-calibration", "--out", "-")
    small, large = json.loads(done.stdout)["benchmarks"]
    assert (
        0.5 < (large["peak_rss_bytes"] - small["peak_rss_bytes"]) / large["estimated_bytes"] < 1.2
    )


def test_it_aligns_more_nodes_than_the_exact_model_has_memory_for(fastalign):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))

    command = ("align", "--er", 12000, "--threads", 1, "--outer", 3)
    options = {"preexec_fn": limit, "env": {"OMP_NUM_THREADS": 1}}
    skip_if_sanitized(fastalign)
    fastalign(*command, status=2, **options)
    fastalign(*command, "--candidates", 8, "--one-to-one", "-o", "m.tsv", **options)


def test_bench_shows_it_beside_the_exact_model(fastalign, tmp_path):
    axes = ("--sizes", 300, "--graph", "er-hub,er-attributes", "--candidates", "all,8,32")
    done = fastalign("bench", "accuracy", *axes, "--seeds", 1, "--no-calibration", "-o", "b.json")
    assert "approximate" in done.stdout
    rows = json.loads((tmp_path / "b.json").read_text())["benchmarks"]
    assert [row["axes"].get("candidates") for row in rows] == 2 * [None, 8, 32]
    for row in rows:
        marks = ("/candidates:" in row["name"], "approximate" in row, "candidate_recall" in row)
        assert set(marks) == {"candidates" in row["axes"]}
        assert row["mrr"] > 0.9
    fastalign("report", "b.json")
    models = [row["model"] for row in table(tmp_path / "report" / "candidates.csv", ",")]
    assert models == 2 * ["approximate, K = 8", "approximate, K = 32", "exact"]
    assert (tmp_path / "report" / "candidates.png").exists()


def test_scaling_runs_it_to_a_million_nodes(fastalign):
    def names(*flags):
        return fastalign("bench", "scaling", "--benchmark_list_tests", *flags).stdout.split()

    assert any("size:1000000/" in name and "/candidates:32/" in name for name in names())
    assert not any("size:1000000/" in name for name in names("--candidates", "all"))
    assert not any("candidates" in name for name in names("--sizes", 99))
    assert all("/candidates:4/" in name for name in names("--sizes", 99, "--candidates", 4))
