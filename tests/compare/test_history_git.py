"""Tests the benchmark history in a git repository, and the CI workflow steps that update it."""

import os
import re
import shutil
import subprocess
import textwrap
from pathlib import Path

import pytest
from result_files import ROOT, rows, strict

BUILD = "test ! -e broken && cp bench.sh bench && chmod +x bench"


def commits_of(trend):
    return [point["commit"] for point in trend["points"]]


def test_references_are_resolved_and_ancestry_gives_the_order(repository, add, series, fastalign):
    hashes = [repository.commit(f"change {i}") for i in range(4)]
    repository.git("tag", "v1", hashes[0])
    for name in ("HEAD", "v1", "main~1", hashes[1][:8]):
        add(rows("k", [1]), "--commit", name)
    assert commits_of(series()[0]) == hashes
    assert commits_of(series("--commit", "v1")[0]) == hashes[:1]
    shutil.rmtree(repository.folder / ".git")
    assert commits_of(series()[0]) == hashes
    assert commits_of(series("--commit", "v1")[0]) == hashes[:1]
    assert "(change 3)" in fastalign("history", "show", "--store", "h.json").stdout


def test_a_date_and_a_name_that_git_lacks_still_place_a_commit(repository, add, series):
    first, second = repository.commit("first"), repository.commit("second")
    add(rows("k", [1]), "--commit", "HEAD~1")
    add(rows("k", [1]), "--commit", "nightly-7")
    add(rows("k", [1]), "--commit", "HEAD", "--date", "2020-01-01")
    assert commits_of(series()[0]) == [second, first, "nightly-7"]


def test_head_is_never_stored_as_a_word(add, tmp_path):
    assert "inside the repository" in add(rows("k", [1]), "--commit", "HEAD", status=2).stderr
    assert not (tmp_path / "h.json").exists()


def test_a_range_is_measured_and_its_slow_commit_named(
    repository, sample, fastalign, check, series
):
    hashes = [repository.commit(f"step {i}", {"bench.sh": sample(1)}) for i in range(5)]
    hashes.append(repository.commit("Sort twice", {"bench.sh": sample(2)}))
    repository.commit("Break the build", {"broken": ""})
    repository.git("rm", "broken")
    hashes += [repository.commit(f"later {i}") for i in range(2)]
    (repository.folder / "bench.sh").write_text("not committed")
    run = ("history", "run", "--store", "h.json", "--build", BUILD, "--program", "bench")
    done = fastalign(*run, f"{hashes[0]}..", status=1)
    assert done.stderr.count("was not measured: its build exited with status 1") == 1
    assert {tuple(commits_of(trend)) for trend in series()} == {tuple(hashes[1:])}
    assert f"..{hashes[5][:12]} (Sort twice): 10 ms to 20 ms" in check(status=1).stdout
    assert (repository.folder / "bench.sh").read_text() == "not committed"

    (repository.folder / "h.json").unlink()
    fastalign(*run, f"{hashes[0]}..{hashes[5]}", "--steps", 3, "--cases=--benchmark_filter=sort")
    assert [commits_of(trend) for trend in series()] == [hashes[1:6:2]]
    assert "nowhere" in fastalign(*run, "nowhere..HEAD", status=2).stderr


@pytest.fixture
def workflow(repository, fastalign, tmp_path):
    """Returns a function that runs a step of benchmarks.yml as CI would, and gives its status."""
    text = (ROOT / ".github/workflows/benchmarks.yml").read_text()
    repository.git("init", "--bare", "origin.git")
    repository.git("remote", "add", "origin", "origin.git")
    env = {
        **repository.env,
        "PATH": f"{Path(fastalign.binary).parent}:{os.environ['PATH']}",
        "BUILD_COMMAND": BUILD,
        "PROGRAM": "bench",
        "RANGE": "HEAD",
        "ACCEPTED": str(ROOT / "ci/accepted-changes.txt"),
        "HISTORY_BRANCH": "benchmark-history",
        "GITHUB_EVENT_NAME": "pull_request",
        "GITHUB_STEP_SUMMARY": str(tmp_path / "summary.md"),
    }

    def run(name, job):
        script = re.search(rf"- name: {name}\n.*?run: \|\n((?: {{10}}[^\n]*\n)+)", text, re.DOTALL)
        (tmp_path / job).mkdir(exist_ok=True)
        command = ["bash", "-eo", "pipefail", "-c", textwrap.dedent(script[1])]
        own = {**env, "RUNNER_TEMP": str(tmp_path / job)}
        return subprocess.run(command, cwd=tmp_path, env=own, check=False).returncode

    return run


def test_the_workflow_keeps_every_run_in_its_branch(repository, sample, workflow, tmp_path):
    statuses = []
    for job, time in enumerate((1, 1, 1, 1, 2)):
        repository.commit("<!-- a subject\n", {"bench.sh": sample(time)})
        assert workflow("Measure the commits", f"job{job}") == 0
        assert workflow("Add them to the history", f"job{job}") == 0
        statuses.append(workflow("Check the newest commit", f"job{job}"))
    assert statuses == [0, 0, 0, 0, 1]
    stored = repository.git("--git-dir=origin.git", "show", "benchmark-history:history.json")
    assert len(strict(stored)["entries"]) == 5
    summary = (tmp_path / "summary.md").read_text()
    assert "### FAIL: 1 regression" in summary
    assert "<" not in re.sub("`[^`\n]*`", "", summary)
    assert workflow("Run the gate", "gate") == 1
    assert "FAIL: 1 slower, 2 same" in (tmp_path / "results/gate/table.md").read_text()
