"""Parses the result files of `bench` as strict JSON, and checks them against the schema."""

import json
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
VALIDATOR = jsonschema.Draft7Validator(json.loads((ROOT / "docs/results.schema.json").read_text()))

# These arguments benchmark one small alignment.
SMALL = ("bench", "scaling", "--sizes", 60, "--threads", 1, "--repetitions", 2, "--no-calibration")


def parse(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    results = json.loads(text, parse_constant=refuse)
    VALIDATOR.validate(results)
    return results


def load(path):
    return parse(path.read_text(encoding="utf-8"))


def first_rows(results):
    return [row for row in results["benchmarks"] if row["repetition_index"] == 0]
