"""Runs `bench` on one small pair of graphs, and checks its result file against the schema."""

import json
import sys
from pathlib import Path

import jsonschema

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
SCHEMA = json.loads((ROOT / "docs/results.schema.json").read_text())
SMALL = ("--sizes", 60, "--threads", 1, "--no-calibration", "--out", "out.json")
PYTHON = ("--peer-python", sys.executable)


def fakes(*names, adapter=HERE / "fake_peer.py"):
    adapters = ",".join(f"{name}={adapter}" for name in names)
    return (*PYTHON, "--peer-adapter", adapters, "--method", ",".join(names))


def bench(fastalign, *arguments, suite="peers", **options):
    fastalign("bench", suite, *SMALL, *arguments, **options)
    results = json.loads((fastalign.folder / "out.json").read_text(encoding="utf-8"))
    jsonschema.validate(results, SCHEMA)
    return results["benchmarks"]


def settings(fastalign, values):
    (fastalign.folder / "settings.json").write_text(json.dumps(values))
    return ("--peer-settings", "settings.json")


def started(fastalign):
    return (fastalign.folder / "started").read_text().splitlines()
