"""Tests ci/check-order on this source tree, and on small trees that break its rules."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def check(root):
    command = [sys.executable, ROOT / "ci" / "check-order", root]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_tree_keeps_its_order():
    done = check(ROOT)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("source", "header", "fault"),
    [
        ("kernels/operations/a.cpp", "kernels/data/b.hpp", None),
        ("kernels/data/a.cpp", "kernels/operations/b.hpp", "comes after kernels/data"),
        ("pipeline/model/a.cpp", "io/tables/b.hpp", "pipeline may not use io"),
        ("tuning/a.cpp", "io/tables/b.hpp", "tuning may not use io"),
        ("kernels/unlisted/a.cpp", "kernels/data/b.hpp", "its folder is not in"),
        ("cli/a.cpp", "b.hpp", "not the path of a file"),
    ],
)
def test_a_backward_include_fails(tmp_path, source, header, fault):
    for name, text in ((header, ""), (source, f'#include "{header}"\n')):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    done = check(tmp_path)
    assert done.returncode == (fault is not None)
    assert (fault or "keep to the order") in done.stdout
