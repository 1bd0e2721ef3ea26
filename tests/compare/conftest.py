import subprocess
from pathlib import Path

import pytest
from result_files import strict, write


@pytest.fixture
def add(fastalign, tmp_path):
    """Returns a function that adds a result file, or a list of its rows, to the history h.json."""

    def run(document, *flags, **options):
        write(tmp_path / "r.json", document)
        return fastalign("history", "add", "r.json", "--store", "h.json", *flags, **options)

    return run


@pytest.fixture
def series(fastalign):
    def run(*flags):
        done = fastalign("history", "show", "--store", "h.json", "--json", "-", *flags)
        return strict(done.stdout)["series"]

    return run


@pytest.fixture
def check(fastalign):
    return lambda *flags, status: fastalign(
        "history", "check", "--store", "h.json", *flags, status=status
    )


@pytest.fixture
def sample(fastalign):
    """Returns a function that makes a shell script, which runs the sample Google Benchmark program
    with SORT_TIME set to the function's argument."""
    program = Path(fastalign.binary).with_name("sample_benchmark")
    return lambda time: f'#!/bin/sh\nSORT_TIME={time} "{program}" "$@"\n'


class Repository:
    """Wraps a test git repository whose commits all have one date, so only ancestry orders them."""

    def __init__(self, folder, env):
        self.folder = folder
        self.env = dict(env)
        for role in ("AUTHOR", "COMMITTER"):
            self.env[f"GIT_{role}_NAME"] = "test"
            self.env[f"GIT_{role}_EMAIL"] = "test@example.invalid"
            self.env[f"GIT_{role}_DATE"] = "2025-06-01T12:00:00Z"
        self.git("init", "--initial-branch=main")

    def git(self, *arguments):
        options = {"cwd": self.folder, "env": self.env, "capture_output": True, "text": True}
        return subprocess.run(["git", *arguments], check=True, **options).stdout.strip()

    def commit(self, subject, files=None):
        for name, text in (files or {}).items():
            (self.folder / name).write_text(text)
            self.git("add", name)
        self.git("commit", "--allow-empty", "-m", subject)
        return self.git("rev-parse", "HEAD")


@pytest.fixture
def repository(fastalign, tmp_path):
    return Repository(tmp_path, fastalign.env)
