"""Tests `bench` and `tune` on the user's graphs, and repetitions spread over processes."""

import json
import sys

import pytest
from bench_results import SMALL, first_rows, load, parse

RING = "".join(f"n{i} n{(i + step) % 40}\n" for i in range(40) for step in (1, 2 + i % 5))
GRAPHS = ("--graphs", "a.txt", "my b.txt")
QUICKLY = ("--repetitions", 2, "--threads", 1, "--no-calibration")


@pytest.fixture(autouse=True)
def _files(tmp_path):
    for name in ("a.txt", "my b.txt"):
        (tmp_path / name).write_text(RING)
    (tmp_path / "pairs.txt").write_text("".join(f"n{i} n{i}\n" for i in range(40)))


def test_bench_scores_as_align_does_and_reads_a_pipe_once(fastalign):
    flags = ("--truth", "pairs.txt", "--anchor-ratio", 0.3, "--seed", 4)
    aligned = json.loads(fastalign("align", "a.txt", "my b.txt", *flags, "--json", "-").stdout)
    words = ("bench", "scaling", "--graphs", "-", "my b.txt", *flags, *QUICKLY, "--out", "-")
    rows = parse(fastalign(*words, input=RING).stdout)["benchmarks"]
    assert [row["mrr"] for row in rows] == [pytest.approx(aligned["metrics"]["mrr"])] * 2
    assert rows[0]["name"].startswith("align/graphs:-_and_my_b/seed:4/")
    assert rows[0]["problem"]["anchors"] == 12


def test_graphs_without_true_pairs_are_timed_and_reported(fastalign, tmp_path):
    suites = ("ablation", "accuracy", "--out", "r.json")
    fastalign("bench", *suites, *GRAPHS, "--anchors", "pairs.txt", *QUICKLY)
    rows = first_rows(load(tmp_path / "r.json"))
    assert any(row["real_time"] > 0 for row in rows)
    assert not any("mrr" in row for row in rows)
    assert "give --truth" in rows[-1]["skipped"]
    fastalign("report", "r.json", env={"FASTALIGN_PYTHON": sys.executable})
    assert (tmp_path / "report/ablation.png").exists()


@pytest.mark.parametrize(("flags", "anchors"), [((), 0), (("--anchor-ratio", 0.5), 20)])
def test_the_unanchored_suite_draws_no_anchors_unasked(fastalign, flags, anchors):
    words = ("bench", "unanchored", *GRAPHS, "--truth", "pairs.txt", *flags, *QUICKLY)
    done = fastalign(*words, "--out", "-")
    assert parse(done.stdout)["benchmarks"][0]["problem"]["anchors"] == anchors
    assert ("with their 20 anchors" in done.stderr) == (anchors > 0)


def test_resume_refuses_graphs_that_have_changed(fastalign, tmp_path):
    words = ("bench", "scaling", *GRAPHS, "--truth", "pairs.txt", *QUICKLY, "--resume")
    fastalign(*words)
    (tmp_path / "a.txt").write_text(RING + "n0 n20\n")
    assert "graphs_digest" in fastalign(*words, status=2).stderr


def test_tune_takes_the_graphs_and_the_table_flags(fastalign, tmp_path):
    (tmp_path / "a.txt").write_text("a title\nof lines\n" + RING)
    flags = ("--skip-lines", "graph1=2", "--budget", 0.3, "--json", "-")
    (search,) = json.loads(fastalign("tune", *GRAPHS, *flags).stdout)["searches"]
    assert (search["name"], search["problem"]["n1"]) == ("a_and_my_b", 40)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("bench", "quick", "--anchors", "pairs.txt"), "go with --graphs"),
        (("bench", "quick", "--graphs", "a.txt", "absent.txt"), "absent.txt"),
        (("bench", "quick", *GRAPHS, "--out", "a.txt"), "overwrite the input"),
        (("tune", *GRAPHS, "--json", "a.txt"), "overwrite the input"),
    ],
)
def test_bad_input_is_refused_at_once(fastalign, tmp_path, words, cause):
    assert cause in fastalign(*words, status=2).stderr
    assert (tmp_path / "a.txt").read_text() == RING


def test_repetitions_are_shared_among_rounds_of_processes(fastalign, tmp_path):
    words = ("bench", "scaling", "--sizes", "60,70", "--threads", 1, "--no-calibration")
    done = fastalign(*words, "--repetitions", 5, "--processes", 2, "--out", "r.json")
    started = [line for line in done.stderr.splitlines() if line.startswith("[")]
    assert ["size:60" in line for line in started] == [True, False, True, False]
    rows = load(tmp_path / "r.json")["benchmarks"]
    assert [row["process"] for row in rows] == [0, 0, 1, 1, 1] * 2
    assert [(row["repetition_index"], row["repetitions"]) for row in rows[:5]] == [
        (i, 5) for i in range(5)
    ]


def test_resume_adds_only_the_repetitions_that_are_missing(fastalign, tmp_path):
    fastalign(*SMALL, "--out", "r.json")
    before = [row["real_time"] for row in load(tmp_path / "r.json")["benchmarks"]]
    more = [3 if word == 2 else word for word in SMALL]
    fastalign(*more, "--out", "r.json", "--resume")
    rows = load(tmp_path / "r.json")["benchmarks"]
    assert [row["real_time"] for row in rows[:2]] == before
    assert [row["process"] for row in rows] == [0, 1, 2]
