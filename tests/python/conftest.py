"""Imports the module from the build folder of the program under test."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
BINARY = Path(os.environ.get("FASTALIGN_BINARY", HERE.parents[1] / "build" / "bin" / "fastalign"))
MODULES = BINARY.resolve().parents[1] / "python"
sys.path.insert(0, str(MODULES))


@pytest.fixture(autouse=True)
def _own_tuning_file(fastalign, monkeypatch):
    monkeypatch.setenv("FASTALIGN_TUNING", str(fastalign.tuning))


@pytest.fixture
def python(fastalign):
    """Returns a function that runs code in a new interpreter, asserts a clean exit, and gives the
    output."""

    def run(code, **env):
        preamble = (
            "import os, signal, sys, threading, time\n"
            "RING = [(i, (i + 1) % 40) for i in range(40)] + [(0, 7)]\n"
            "def align(**options):\n"
            "    import fastalign\n"
            "    return fastalign.align(RING, RING, {0: 0, 1: 1, 9: 9}, **options)\n"
            "ENDLESS = {'outer': 10**6, 'inner': 10**6}\n"
        )
        done = subprocess.run(
            [sys.executable, "-c", preamble + textwrap.dedent(code)],
            env={**fastalign.env, "PYTHONPATH": str(MODULES), "OMP_WAIT_POLICY": "passive", **env},
            cwd=fastalign.folder,
            capture_output=True,
            text=True,
            # The timeout only ends a hang, and is not a test of speed.
            timeout=300,
            check=False,
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run
