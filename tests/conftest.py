"""Runs the program under test away from the user's own files and from the network."""

import functools
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@functools.cache
def optional_parts(binary):
    info = subprocess.run([binary, "info", "--json", "-"], capture_output=True, check=True)
    return json.loads(info.stdout)["optional_parts"]


class Program:
    """Runs fastalign in `folder` when called, and asserts the exit `status` unless that is None."""

    def __init__(self, folder, home):
        self.binary = os.path.abspath(
            os.environ.get("FASTALIGN_BINARY", ROOT / "build" / "bin" / "fastalign")
        )
        self.folder = folder
        self.data = home / "datasets"
        self.tuning = home / "tuning.json"
        self.env = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("FASTALIGN_") and not name.lower().endswith("_proxy")
        }
        for kind in ("CACHE", "CONFIG", "DATA", "STATE"):
            self.env[f"XDG_{kind}_HOME"] = str(home / kind.lower())
        self.env.update(
            FASTALIGN_BINARY=self.binary,
            FASTALIGN_DATA=str(self.data),
            FASTALIGN_TUNING=str(self.tuning),
            # Downloads default to this empty local mirror, so that no test reaches the network.
            FASTALIGN_MIRROR=(home / "no-mirror").as_uri(),
        )

    def has(self, part):
        """Returns True if the program was built with the optional feature `part`, such as "mpi"."""
        return optional_parts(self.binary)[part]

    def needs(self, part):
        if not self.has(part):
            pytest.skip(f"this build has no {part}")

    def start(self, *arguments, env=None, **options):
        """Returns the running process. A None in `env` unsets that variable."""
        merged = {**self.env, **(env or {})}
        defaults = {
            "cwd": self.folder,
            "env": {name: str(value) for name, value in merged.items() if value is not None},
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "text": True,
        }
        return subprocess.Popen([self.binary, *map(str, arguments)], **{**defaults, **options})

    def __call__(self, *arguments, status=0, input=None, **options):
        if input is not None:
            options["stdin"] = subprocess.PIPE
        with self.start(*arguments, **options) as process:
            stdout, stderr = process.communicate(input)
        assert status in (None, process.returncode), f"status {process.returncode}: {stderr}"
        return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


@pytest.fixture
def fastalign(tmp_path, tmp_path_factory):
    """Returns a Program that runs fastalign in the test's `tmp_path`."""
    return Program(tmp_path, tmp_path_factory.mktemp("home"))


@pytest.fixture(scope="module")
def module_fastalign(tmp_path_factory):
    """Returns a Program that lasts for a test module, so that tests can share one slow run."""
    return Program(tmp_path_factory.mktemp("work"), tmp_path_factory.mktemp("home"))
