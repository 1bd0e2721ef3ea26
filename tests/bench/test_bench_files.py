"""Tests that earlier results are never lost, or mixed with those of another machine or build."""

import json

import pytest
from bench_results import SMALL, first_rows, load


@pytest.fixture(scope="module")
def earlier(module_fastalign):
    return module_fastalign(*SMALL, "--out", "-").stdout


@pytest.fixture
def out(earlier, tmp_path):
    path = tmp_path / "out.json"
    path.write_text(earlier)
    return path


def test_an_existing_file_is_kept_unless_overwritten(fastalign, earlier, out, tmp_path):
    assert "out.json.1.bak" in fastalign(*SMALL, "--out", out, "--quiet").stderr
    second = out.read_text()
    fastalign(*SMALL, "--out", out)
    fastalign(*SMALL, "--out", out, "--overwrite")
    copies = sorted(tmp_path.glob("out.json.*"))
    assert [copy.read_text() for copy in copies] == [earlier, second]


def test_resume_starts_a_file_that_is_not_there(fastalign, tmp_path):
    fastalign(*SMALL, "--resume")
    assert load(tmp_path / "bench-scaling.json")["context"]["complete"]


def test_resume_adds_cases_and_keeps_the_rows_that_there_are(fastalign, earlier, out):
    fastalign(*SMALL, "--sizes", 70, "--out", out, "--resume")
    kept, added = first_rows(load(out))
    assert kept["real_time"] == json.loads(earlier)["benchmarks"][0]["real_time"]
    assert added["problem"]["n1"] == 70


@pytest.mark.parametrize(
    ("part", "key", "message"),
    [
        ("machine", "cpu", "another machine"),
        ("build", "commit", "another build"),
        ("build", "id", "another build"),
        ("pinning", "OMP_PLACES", "its pinning"),
        (None, "schema", "its schema"),
        (None, "machine", "not a result of fastalign bench"),
    ],
)
def test_resume_refuses_a_foreign_file(fastalign, out, part, key, message):
    results = load(out)
    (results["context"][part] if part else results["context"])[key] = "other"
    out.write_text(json.dumps(results))
    assert message in fastalign(*SMALL, "--out", out, "--resume", status=2).stderr
    assert json.loads(out.read_text()) == results


def test_resume_refuses_to_drop_measured_cases(fastalign, earlier, out):
    run = fastalign(*SMALL, "--seed", 1, "--out", out, "--resume", status=2)
    assert "does not select" in run.stderr
    assert out.read_text() == earlier


def test_resume_leaves_a_damaged_file_alone(fastalign, earlier, out):
    out.write_text(earlier[:100])
    assert "cannot resume" in fastalign(*SMALL, "--out", out, "--resume", status=2).stderr
    assert out.read_text() == earlier[:100]
