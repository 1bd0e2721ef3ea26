"""Tests `merge` and ci/slurm-bench on real partial results (shards) from `bench`."""

import copy
import os
import subprocess

import jsonschema
import pytest
from result_files import ROOT, strict, write

SUITE = ["scaling", "--sizes", "100,150,200", "--threads", "1", "--repetitions", "1"]
SUITE += ["--no-calibration", "--quiet"]

# This fake sbatch runs each array task at once, from a copy of the job script as Slurm does.
SBATCH = """#!/bin/bash
echo "$@" >>submitted
last=1
while [[ $1 == -* ]]; do
  [[ $1 != --array=* ]] || last=${1##*-}
  shift
done
cp "$1" spooled
for index in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$index ./spooled "${@:2}" >&2; done
echo "42;cluster"
"""


def names(document):
    return [row["name"] for row in document["benchmarks"]]


@pytest.fixture(scope="module")
def runs(module_fastalign):
    def bench(*flags):
        return strict(module_fastalign("bench", *SUITE, *flags, "--out", "-").stdout)

    return bench(), [bench("--shard", f"{index}/2") for index in (1, 2)]


@pytest.fixture
def shards(runs):
    return copy.deepcopy(runs[1])


@pytest.fixture
def merge(fastalign, tmp_path):
    def run(documents, *flags, status=0):
        paths = [write(tmp_path / f"{i}.json", one) for i, one in enumerate(documents)]
        done = fastalign("merge", *paths, *flags, status=status)
        return done.stderr if status else strict(done.stdout)

    return run


def test_merged_shards_are_the_whole_run(runs, shards, merge):
    whole, merged = runs[0], merge(shards[::-1])
    jsonschema.validate(merged, strict((ROOT / "docs" / "results.schema.json").read_text()))
    assert names(merged) == names(whole)
    for key in ("cases", "threads", "complete"):
        assert merged["context"][key] == whole["context"][key]
    assert "shard" not in merged["context"]
    assert [fit["sizes"] for fit in merged["fits"]] == [[100, 150, 200]]


def test_gaps_are_refused_unless_partial(shards, merge):
    assert "shard 2/2 is missing" in merge(shards[:1], status=2)
    shards[1]["context"]["complete"] = False
    assert "1.json is unfinished" in merge(shards, status=2)
    assert merge(shards, "--partial")["context"]["complete"] is False


@pytest.mark.parametrize(
    ("part", "key", "message"), [("machine", "cpu", "machines"), ("build", "id", "builds")]
)
def test_unlike_shards_are_refused_unless_forced(shards, merge, part, key, message):
    shards[1]["context"][part][key] = "other"
    assert f"different {message}" in merge(shards, status=2)
    assert merge(shards, "--force")["context"]["shards"][1][part][key] == "other"


def test_shards_of_other_cases_are_refused(fastalign, shards, merge):
    other = fastalign("bench", *SUITE, "--degree", 4, "--shard", "2/2", "--out", "-").stdout
    assert "different selections of cases" in merge([shards[0], strict(other)], status=2)
    del shards[0]["context"]["shard"]["cases_digest"]
    assert merge(shards)["context"]["complete"]
    shards[1]["context"]["graphs_digest"] = "aa"
    assert "different runs (graphs_digest" in merge(shards, "--force", status=2)


def test_what_is_not_one_run_is_always_refused(runs, shards, merge):
    assert "both shard 1" in merge([shards[0]] * 2, "--force", status=2)
    foreign = runs[0] | {"context": {}}
    assert "not written by bench" in merge([foreign], "--force", status=2)
    assert "overwrite" in merge(shards, "--out", "0.json", status=2)
    shards[1]["benchmarks"] += shards[0]["benchmarks"]
    assert "both hold" in merge(shards, "--force", status=2)
    shards[1]["context"]["seed"] = 7
    assert "different runs (seed" in merge(shards, "--force", status=2)


def test_the_slurm_script_runs_every_shard_and_merges_them(runs, fastalign, tmp_path):
    write(tmp_path / "sbatch", SBATCH).chmod(0o755)

    def submit(*suite):
        return subprocess.run(
            [ROOT / "ci" / "slurm-bench", "2", "my results", "--time=5", "--", *suite],
            cwd=tmp_path,
            env={**fastalign.env, "PATH": f"{tmp_path}:{os.environ['PATH']}"},
            check=False,
        ).returncode

    assert submit("no-such-suite") == 2
    assert not (tmp_path / "submitted").exists()
    assert submit(*SUITE) == 0
    assert names(strict((tmp_path / "my results" / "results.json").read_text())) == names(runs[0])
    array, merging = (tmp_path / "submitted").read_text().splitlines()
    assert {"--array=1-2", "--exclusive", "--time=5"} <= set(array.split())
    assert "--dependency=afterany:42" in merging.split()
