"""Tests that files stored by the releases 548471d (named v1) and d01df0a still load in full."""

import json
import shutil
import sys
from pathlib import Path

import pytest

FIXTURES = Path(__file__).parent.parent / "fixtures"
each_release = pytest.mark.parametrize("release", ["v1", "d01df0a"])


def stored(kind, release):
    path = FIXTURES / f"{kind}-{release}.json"
    return path, json.loads(path.read_text())


@each_release
def test_results_are_compared_and_reported_case_by_case(fastalign, tmp_path, release):
    path, document = stored("results", release)
    timed = {row["name"] for row in document["benchmarks"] if "skipped" not in row}
    comparison = json.loads(fastalign("compare", path, path, "--json", "-").stdout)
    assert {case["name"] for case in comparison["cases"] if case["baseline_seconds"]} == timed
    fastalign("report", path, "--out", "report", env={"FASTALIGN_PYTHON": sys.executable})
    tables = "".join(path.read_text() for path in (tmp_path / "report").glob("*.csv"))
    assert [name for name in timed if name not in tables] == []


@each_release
def test_tuning_entries_are_listed_and_outlive_a_new_one(fastalign, release):
    path, document = stored("tuning", release)
    shutil.copy(path, fastalign.tuning)
    fastalign("tune", "--sizes", 60, "--budget", 1e-9)
    assert json.loads(fastalign.tuning.read_text())["entries"][:-1] == document["entries"]
    listed = json.loads(fastalign("info", "--json", "-").stdout)["tuning_file"]["entries"]
    for old, new in zip(document["entries"], listed[:-1], strict=True):
        assert old.pop("tuning").items() <= new["tuning"].items()
        assert old.items() <= new.items()


@each_release
def test_the_trials_of_a_search_are_reported(fastalign, tmp_path, release):
    path, document = stored("tune", release)
    fastalign("report", path, "--out", "report", env={"FASTALIGN_PYTHON": sys.executable})
    page = (tmp_path / "report/index.html").read_text()
    for search in document["searches"]:
        assert search["name"] in page


@each_release
def test_a_history_keeps_every_commit_when_one_is_added(fastalign, tmp_path, release):
    path, document = stored("history", release)
    shutil.copy(path, tmp_path / "h.json")
    results, _ = stored("results", release)
    fastalign("history", "add", results, "--store", "h.json", "--commit", "new")
    entries = json.loads((tmp_path / "h.json").read_text())["entries"]
    for old, new in zip(document["entries"], entries[:-1], strict=True):
        assert old.items() <= new.items()
