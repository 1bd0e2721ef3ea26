"""Tests the profiling events that a Kokkos Tools library receives."""

import json
from collections import Counter
from pathlib import Path

import pytest


def watch(fastalign, *flags):
    """Aligns under the profiling tool. Returns the run's JSON, and a (kind, open regions, bytes)
    tuple for each event."""
    tool = Path(fastalign.binary).with_name("libregion_tool.so")
    run = fastalign("align", *flags, "--quiet", "--json", "-", env={"KOKKOS_TOOLS_LIBS": tool})
    lines = [line.split()[1:] for line in run.stderr.splitlines() if line.startswith("event ")]
    return json.loads(run.stdout), [(kind, path, int(size)) for kind, path, size in lines]


def downloaded(events):
    return sum(size for kind, _, size in events if kind == "download")


@pytest.mark.parametrize("candidates", ["all", 8])
def test_regions_are_the_steps_inside_their_phase_and_iteration(fastalign, candidates):
    record, events = watch(fastalign, "--er", 200, "--outer", 3, "--candidates", candidates)
    paths = [path for kind, path, _ in events if kind == "region"]
    assert paths.count("iteration") == 3
    inner = [path.removeprefix("iteration/").split("/") for path in paths if path != "iteration"]
    assert {path[0] for path in inner} == {"fixed_cost", "cost_update", "sinkhorn"}
    assert {path[1] for path in inner if len(path) > 1} == {s["name"] for s in record["steps"]}
    assert "fixed_cost/positions" in paths
    assert paths.count("iteration/sinkhorn/plan_update") == 3


@pytest.mark.parametrize(("precision", "launches"), [("f32", 22), ("mixed", 48)])
def test_an_outer_iteration_of_the_gpu_kernels_waits_once(fastalign, precision, launches):
    flags = ("--er", 3000, "--outer", 2, "--device", "portable", "--precision", precision)
    _, events = watch(fastalign, *flags)
    last = max(k for k, event in enumerate(events) if event[:2] == ("region", "iteration"))
    inside = [event for event in events[last:] if event[1].startswith("iteration")]
    counts = Counter(kind for kind, _, _ in inside if kind != "region")
    assert counts == {"launch": launches, "wait": 1, "download": 1}
    assert downloaded(inside) == 24


def test_the_plan_leaves_the_device_only_when_it_is_asked_for(fastalign):
    flags = ("--er", 3000, "--outer", 3, "--device", "portable", "--one-to-one", "-o", "m.tsv")
    record, events = watch(fastalign, *flags)
    assert record["metrics"]["mrr"] > 0.99
    assert downloaded(events) < 0.25 * 4 * 3000**2
    assert "copy_plan" not in {step["name"] for step in record["steps"]}
    record, _ = watch(fastalign, "--er", 100, "--device", "portable", "--plan", "plan.npy")
    *others, copy = record["steps"]
    assert copy["name"] == "copy_plan"
    assert sum(step["seconds"] for step in others) == pytest.approx(record["seconds"]["total"])
