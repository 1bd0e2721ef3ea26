"""Tests that the numbers in the README and docs/results.md match the files in docs/results/."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def check(root):
    command = [sys.executable, ROOT / "ci/results_page.py", "--check", "--root", root]
    env = {**os.environ, "PYTHONPATH": str(ROOT)}
    return subprocess.run(command, env=env, capture_output=True, text=True, check=False)


def test_the_pages_agree_with_the_data():
    done = check(ROOT)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.parametrize(
    ("edited", "pattern", "stale"),
    [
        ("README.md", r"(?<=acm-dblp \| )\d+", "README.md"),
        ("docs/results.md", r"(?<=Kokkos Kernels \| )\d+", "docs/results.md"),
        ("docs/results/ablation.json", r'(?<="real_time": )\d+', "docs/ablation.png"),
    ],
)
def test_an_edited_figure_fails(tmp_path, edited, pattern, stale):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    shutil.copy(ROOT / "README.md", tmp_path)
    text, count = re.subn(pattern, "9999", (tmp_path / edited).read_text(encoding="utf-8"), count=1)
    assert count == 1
    (tmp_path / edited).write_text(text, encoding="utf-8")
    done = check(tmp_path)
    assert done.returncode == 1
    assert f"{stale} disagrees" in done.stdout


def test_the_data_names_no_host_and_no_path():
    for path in (ROOT / "docs/results").glob("*.json"):
        text = path.read_text(encoding="utf-8")
        assert not re.search(r'"host_name": "[^"]|[" =]/\w+/', text), path
