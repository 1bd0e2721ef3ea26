"""Runs the commands of docs/tutorial.md, and checks the output that the page shows."""

import os
import re
import subprocess
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "tutorial.md"
# This pattern matches a score, whose last digits depend on the processor. Every other number in the
# tutorial must match exactly.
SCORE = r"0\.\d{5,}"


def pattern_of(shown):
    """Turns the tutorial's output into a regular expression. A line of "..." matches any lines, and
    each score becomes a capture group."""
    return "".join(
        r"(?:.*\n)*?"
        if line == "..."
        else f"({SCORE})".join(map(re.escape, re.split(SCORE, line))) + r"\n"
        for line in shown.splitlines()
    )


def test_the_tutorial_does_what_it_says(fastalign, tmp_path):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", PAGE.read_text("utf-8"), re.M | re.S)
    assert {kind for kind, _ in blocks} == {"sh", "text"}
    path = os.pathsep.join([os.path.dirname(fastalign.binary), fastalign.env["PATH"]])
    for kind, text in blocks:
        if kind == "sh":
            run = subprocess.run(
                ["sh", "-ec", text],
                cwd=tmp_path,
                env={**fastalign.env, "PATH": path},
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8-sig",
            )
            assert run.returncode == 0, run.stdout
            continue
        found = re.fullmatch(pattern_of(text), run.stdout)
        assert found, f"the page shows:\n{text}\nbut the command prints:\n{run.stdout}"
        scores = [float(score) for score in re.findall(SCORE, text)]
        assert [float(score) for score in found.groups()] == pytest.approx(scores, abs=1e-3)
