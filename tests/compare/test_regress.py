"""Tests ci/regress on a toy repository, in which a fake fastalign prints the sources of the two
builds that it is asked to compare."""

import os
import shutil
import subprocess

import pytest
from result_files import ROOT

MAKEFILE = """all:
\ttest ! -e broken
\tmkdir -p build/bin && cp program build/bin/fastalign
\tcat *.txt >build/bin/fastalign.sources
"""
PROGRAM = """#!/bin/sh
echo "$1 $(cat "$2.sources") $(cat "$3.sources")" $(shift 3; echo "$@")
exit "${GATE_STATUS:-0}"
"""


class Checkout:
    def __init__(self, folder):
        self.root, self.scratch = folder / "my checkout", folder / "scratch"
        (self.root / "ci").mkdir(parents=True)
        self.scratch.mkdir()
        self.env = {"PATH": os.environ["PATH"], "HOME": str(folder), "TMPDIR": str(self.scratch)}
        for script in ("regress", "common.sh"):
            shutil.copy(ROOT / "ci" / script, self.root / "ci")
        self.git("init")
        (self.root / "program").write_text(PROGRAM)
        (self.root / "program").chmod(0o755)
        self.commit({"Makefile": MAKEFILE, "a.txt": "first"})
        self.commit({"a.txt": "second"})

    def git(self, *arguments):
        command = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        subprocess.run([*command, *arguments], cwd=self.root, env=self.env, check=True)

    def edit(self, files):
        for name, text in files.items():
            (self.root / name).write_text(text)

    def commit(self, files):
        self.edit(files)
        self.git("add", "-A")
        self.git("commit", "-m", "change")

    def contents(self):
        return {path: path.read_bytes() for path in self.root.rglob("*") if path.is_file()}

    def regress(self, *arguments, status=0, **env):
        before = self.contents()
        done = subprocess.run(
            [self.root / "ci" / "regress", *arguments],
            env={**self.env, **env},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == status, done.stderr
        assert self.contents() == before
        assert list(self.scratch.iterdir()) == []
        return done


@pytest.fixture
def checkout(tmp_path):
    return Checkout(tmp_path)


def test_the_working_tree_is_judged_with_its_uncommitted_changes(checkout):
    checkout.edit({"b.txt": "+staged"})
    checkout.git("add", "b.txt")
    checkout.edit({"a.txt": "edited", "c.txt": "+untracked"})
    hook = {"GIT_DIR": str(checkout.root / ".git")}
    done = checkout.regress("HEAD~", "--budget", "3", **hook)
    assert done.stdout == "gate first edited+staged+untracked --budget 3\n"


def test_two_commits_are_judged_as_committed_and_the_status_is_the_gates(checkout):
    checkout.edit({"a.txt": "edited"})
    done = checkout.regress("HEAD", "HEAD~", status=1, GATE_STATUS="1")
    assert done.stdout == "gate second first\n"


def test_a_given_program_is_not_built(checkout, tmp_path):
    given = shutil.copy(checkout.root / "program", tmp_path / "given")
    (tmp_path / "given.sources").write_text("given")
    assert checkout.regress("--base-binary", given).stdout == "gate given second\n"
    assert checkout.regress("HEAD~", f"--current-binary={given}").stdout == "gate first given\n"


def test_a_side_that_does_not_build_is_named(checkout):
    checkout.commit({"broken": ""})
    assert "the working tree does not build" in checkout.regress("HEAD~", status=1).stderr
    assert "the baseline" in checkout.regress("HEAD", "HEAD~", status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "usage"),
        (("nowhere",), "'nowhere' is not a commit"),
        (("HEAD", "HEAD", "HEAD"), "no use for"),
        (("--base-binary",), "needs a program"),
    ],
)
def test_bad_usage(checkout, arguments, message):
    assert message in checkout.regress(*arguments, status=2).stderr
