"""Tests `--peer-authors` with a fake program that prints what the paper's own program would."""

import json

import pytest
from peer_runs import bench

SCORES = "hit@ 50 : 1\\nhit@ 10 : 0.94\\nhit@ 1 : 0.5\\nmrr : 0.75\\n"
CPU = "total phases of algorithm completed in : 20 ms\\n"
CPU += "Total time of algorithm including overheads : 16714 ms\\n"
GPU = "algorithm completed in 783 ms\\n"


@pytest.fixture
def authors(fastalign, tmp_path):
    def run(output, *flags, before="", **options):
        program = tmp_path / "their program"
        copy = f'rm -rf "{tmp_path}/seen"; cp -r "$1" "{tmp_path}/seen"'
        noted = f'echo "$2 $MKL_NUM_THREADS" > "{tmp_path}/call"'
        program.write_text(f"#!/bin/sh\n{copy}\n{noted}\n{before}\nprintf '{output}'\n")
        program.chmod(0o755)
        return bench(fastalign, "--peer-authors", program, "--method", "authors", *flags, **options)

    return run


def test_it_gets_our_problem_and_its_own_figures_are_kept(fastalign, authors, tmp_path):
    (row,) = authors(CPU + SCORES, "--graph", "er-attributes")
    assert (round(row["real_time"]), row["hits_at_1"], row["hits_at_10"]) == (16714e3, 0.5, 0.94)
    assert row["mrr"] == row["mrr_both_ways"] == 0.75
    assert row["peer"]["command"] == ["their program"]
    assert (tmp_path / "call").read_text() == "1 1\n"
    seen = json.loads(fastalign("align", "seen", "--json", "-").stdout)
    assert seen["metrics"]["mrr"] > 0.9
    for key in ("n1", "edges1", "edges2", "attributes", "anchors", "test_pairs"):
        assert seen["problem"][key] == row["problem"][key]


@pytest.mark.parametrize(("output", "timed", "seconds"), [(CPU, 0, 16.714), (GPU, 1, 0.783)])
def test_a_build_answers_for_its_own_device_alone(authors, output, timed, seconds):
    rows = authors(output + SCORES, "--device", "cpu,cuda")
    assert rows[timed]["real_time"] == pytest.approx(1e6 * seconds)
    assert "build" in rows[1 - timed]["skipped"]


def test_an_independent_pair_is_timed_and_not_scored(authors, fastalign):
    flags = ("--graph", "er-independent", "--method", "fastalign", "--repetitions", 1)
    theirs, ours = authors(CPU + SCORES, *flags, suite="scaling")
    assert not {"mrr"} & {*theirs, *ours}
    assert (ours["problem"]["anchors"], ours["problem"]["test_pairs"]) == (6, 0)
    assert ["row sums" in ours["checks"][0], "f64" in ours["checks"][1]] == [True, True]
    fastalign("report", "out.json", "--out", "report")
    assert "authors" in (fastalign.folder / "report/figure-6.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("output", "before", "cause"),
    [
        (SCORES, "", "printed no time"),
        (CPU + SCORES.replace("0.75", "-nan"), "", "did not print"),
        (CPU + SCORES, "echo no MKL >&2; exit 3", "status 3: no MKL"),
    ],
)
def test_a_failure_is_named(authors, output, before, cause):
    (row,) = authors(output, before=before, status=1)
    assert cause in row["error_message"]
