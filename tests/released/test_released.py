"""The command still offers what version 0.1.0 did. tests/packages and tests/python hold the headers
and the module to the same file."""

import json
from pathlib import Path

import pytest
import surface

RELEASED = json.loads((Path(__file__).parent / "released.json").read_text())


@pytest.fixture
def run(fastalign):
    return lambda *words: fastalign(*words).stdout


@pytest.mark.parametrize("command", surface.COMMANDS)
def test_flags(run, command):
    assert set(RELEASED["flags"][command].split()) <= surface.flags(run, command)


@pytest.mark.parametrize("name", surface.FILES)
def test_json_keys(run, name):
    assert set(RELEASED["json_keys"][name].split()) <= surface.json_keys(run, name)


@pytest.mark.parametrize("suite", surface.SUITES)
def test_case_names(run, suite):
    assert set(RELEASED["case_names"][suite]) <= set(surface.case_names(run, suite))
