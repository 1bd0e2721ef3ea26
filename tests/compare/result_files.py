"""Builds small benchmark result files with chosen timings."""

import json
import math
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"


def around(centre, noise):
    """Returns ten times whose logarithms are spread evenly within `noise` of log(centre)."""
    return [centre * math.exp(noise * (i - 4.5) / 4.5) for i in range(10)]


def rows(name, times, **more):
    common = {"name": name, "run_name": name, "run_type": "iteration", "time_unit": "s"}
    return [{**common, "real_time": time, **more} for time in times]


def results(benchmarks, cpu="Test CPU", commit="c0ffee", dirty=False, **context):
    return {
        "context": {
            "schema": 1,
            "date": "2026-01-05T09:30:00+00:00",
            "host_name": "node1",
            "machine": {"cpu": cpu, "cores": 2},
            "build": {"commit": commit, "dirty": dirty},
            **context,
        },
        "benchmarks": benchmarks,
    }


def foreign(benchmarks, **context):
    """Returns a result file as a Google Benchmark program other than fastalign would write it."""
    usual = {"date": "2026-01-05T09:30:00+00:00", "host_name": "node1", "num_cpus": 4}
    return {"context": usual | context, "benchmarks": benchmarks}


def steps(**seconds):
    return [{"name": name, "seconds": time} for name, time in seconds.items()]


def write(path, content):
    """Writes `content`, which is text, a JSON document, or a list of benchmark rows."""
    if isinstance(content, list):
        content = results(content)
    path.write_text(content if isinstance(content, str) else json.dumps(content))
    return path


def strict(text):
    def refuse(word):
        raise ValueError(f"{word} is not JSON")

    return json.loads(text, parse_constant=refuse)
