"""Tests that the reference page, the man page and shell completion match the program."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
COMPLETION = ROOT / "cli/generated/fastalign.bash"


def without_defaults(text):
    """Removes numeric defaults from the text, since versions of CLI11 print them differently."""
    return re.sub(r" \(default: [\d.e\\-]+\)", "", text)


@pytest.mark.parametrize(
    ("path", "command"),
    [
        ("docs/reference.md", "manual --markdown"),
        ("cli/generated/fastalign.1", "manual"),
        ("cli/generated/fastalign.bash", "completion"),
    ],
)
def test_make_reference_has_been_run(fastalign, path, command):
    printed = fastalign(*command.split()).stdout
    assert without_defaults((ROOT / path).read_text("utf-8")) == without_defaults(printed)


@pytest.mark.parametrize("command", ["align", "bench", "history add"])
def test_the_reference_has_every_flag_of_the_help(fastalign, command):
    flags = re.findall(r"^ +(?:-\w, ?)?(--[\w-]+)", fastalign(*command.split(), "-h").stdout, re.M)
    listed = re.findall(r"--[\w-]+", (ROOT / "docs/reference.md").read_text("utf-8"))
    assert len(flags) > 5
    assert set(flags) <= set(listed)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("h", "history"),
        ("history ch", "check"),
        ("history add r.json --co", "--commit --configuration --counter"),
        ("align a.csv b.csv --one", "--one-to-one"),
        ("align --precision ", "f32 f64 mixed"),
        ("bench sweep --fusion on --products l", "library"),
        ("align --anchors ", ""),
    ],
)
def test_bash_completes(typed, expected):
    script = """source "$0"; COMP_WORDS=(fastalign "$@"); COMP_CWORD=$#
        _fastalign; echo "${COMPREPLY[@]}"
        """
    command = ["bash", "-c", script, COMPLETION, *typed.split(" ")]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.split() == expected.split()
