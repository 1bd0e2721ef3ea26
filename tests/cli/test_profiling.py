"""What a tool of Kokkos Tools sees."""

import json
from pathlib import Path

import pytest


@pytest.mark.parametrize("candidates", ["all", 8])
def test_regions_are_the_steps_inside_their_phase_and_iteration(fastalign, candidates):
    tool = Path(fastalign.binary).with_name("libregion_tool.so")
    flags = ("--er", 200, "--outer", 3, "--candidates", candidates, "--quiet", "--json", "-")
    run = fastalign("align", *flags, env={"KOKKOS_TOOLS_LIBS": tool})
    record = json.loads(run.stdout)
    paths = [line.split()[1] for line in run.stderr.splitlines() if line.startswith("region ")]
    assert paths.count("iteration") == 3
    inner = [path.removeprefix("iteration/").split("/") for path in paths if path != "iteration"]
    assert {path[0] for path in inner} == {"fixed_cost", "cost_update", "sinkhorn"}
    assert {path[1] for path in inner if len(path) > 1} == {s["name"] for s in record["steps"]}
    assert "fixed_cost/positions" in paths
    assert paths.count("iteration/sinkhorn/plan_update") == 3
