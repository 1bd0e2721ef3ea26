"""Tests what `fastalign bench` records about a run."""

import copy
import os

import pytest
from bench_results import FIXTURES, SMALL, VALIDATOR, first_rows, load, parse


@pytest.fixture(scope="module")
def results(module_fastalign):
    arguments = (
        "bench kernels ablation scaling accuracy --sizes 200,260 --width 8,full --threads 1"
        " --repetitions 2 --seeds 2 --benchmark_min_time=2x --out -"
        " --benchmark_filter=^align|size:200"
    )
    return parse(module_fastalign(*arguments.split()).stdout)


def measured(results, kind):
    rows = [row for row in results["benchmarks"] if row["kind"] == kind and "skipped" not in row]
    assert rows
    return rows


def test_every_case_ran_once_for_all_its_suites(results):
    rows = first_rows(results)
    assert results["context"]["complete"]
    assert [row["name"] for row in rows] == results["context"]["cases"]
    shared = [row for row in rows if row["suites"] == ["ablation", "scaling", "accuracy"]]
    assert [row["problem"]["n1"] for row in shared] == [200, 260]
    assert [row["rung"]["index"] for row in rows if "rung" in row] == [0, 1, 2, 3, 4] * 2
    assert [fit["sizes"] for fit in results["fits"]] == [[200, 260]]


def test_passes_follow_from_the_bandwidth_of_the_run(results):
    (calibration,) = results["context"]["calibration"]
    for row in measured(results, "align") + measured(results, "kernel"):
        if "width" in row["axes"]:
            assert "passes" not in row
        else:
            traffic = 1e-6 * row["real_time"] * calibration["bytes_per_second"]
            assert row["passes"] == pytest.approx(traffic / (4 * row["axes"]["size"] ** 2))


def test_an_alignment_has_its_phases_steps_and_checks(results):
    for row in measured(results, "align"):
        phases = ("seconds_fixed_cost", "seconds_cost_update", "seconds_sinkhorn")
        assert sum(row[phase] for phase in phases) == pytest.approx(1e-6 * row["real_time"])
        assert sum(step["bytes"] for step in row["steps"]) == pytest.approx(row["bytes"])
        has_panels = row["axes"]["products"] == "blocked" and "approximate" not in row
        assert ("block_width" in row) == has_panels
        assert len(row["checks"]) == 3
        assert row["peak_rss_bytes"] < 5e8, "the calibration's arrays are not the case's"


def test_accuracy_traces_each_iteration(results):
    rows = [row for row in first_rows(results) if "accuracy" in row["studies"]]
    assert [row["problem"]["seed"] for row in rows if "approximate" not in row] == [0, 0, 1, 1]
    assert {row["axes"].get("candidates") for row in rows} == {None, 8, 16, 32, 64}
    for row in rows:
        trace = row["convergence"]
        assert [point["iteration"] for point in trace] == list(range(1, 11))
        assert trace[-1]["mrr"] == row["mrr"]
        assert [point["seconds"] for point in trace] == sorted(point["seconds"] for point in trace)


def test_the_schema_refuses_a_row_without_its_measurements(results):
    damaged = copy.deepcopy(results)
    del measured(damaged, "align")[0]["mrr"]
    assert not VALIDATOR.is_valid(damaged)


def test_results_of_version_1_are_still_valid():
    assert load(FIXTURES / "results-v1.json")["context"]["schema"] == 1


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("--sizes 60 --device cuda", "cuda"),
        ("--sizes 60 --products library --precision mixed", "mixed precision needs blocked"),
        ("--sizes 5000000", "of memory"),
        ("--dataset cora", "cora"),
    ],
)
def test_a_case_that_cannot_run_is_skipped_with_its_reason(fastalign, arguments, reason):
    run = fastalign("bench", "scaling", "--threads", 1, "--out", "-", *arguments.split())
    (row,) = parse(run.stdout)["benchmarks"]
    assert reason in row["skipped"]
    assert row["real_time"] == 0


def test_google_benchmarks_flags_apply(fastalign, tmp_path):
    run = fastalign(
        *SMALL,
        "--benchmark_out=out.json",
        "--benchmark_out_format=json",
        "--benchmark_format=json",
        "--benchmark_time_unit=ms",
        "--benchmark_context=rack=7",
        env={"OMP_PROC_BIND": "close", "OMP_PLACES": None, "BENCHMARK_LIST_TESTS": "true"},
    )
    results = load(tmp_path / "out.json")
    assert parse(run.stdout) == results
    assert results["context"]["rack"] == "7"
    assert results["context"]["pinning"]["OMP_PROC_BIND"] == "close"
    row = results["benchmarks"][1]
    assert row["gb_per_second"] == pytest.approx(row["bytes"] / row["real_time"] / 1e6)
    assert "passes" not in row


def test_a_shard_without_cases_is_complete(fastalign, tmp_path):
    fastalign(*SMALL, "--shard", "2/2")
    results = load(tmp_path / "bench-scaling-2-of-2.json")
    assert results["context"]["shard"].pop("cases_digest")
    assert results["context"]["shard"] == {"index": 2, "count": 2, "total_cases": 1}
    assert results["context"]["complete"]
    assert results["benchmarks"] == []


def run_with_likwid(fastalign, tmp_path, script):
    fastalign.needs("likwid")
    mock = tmp_path / "likwid-perfctr"
    mock.write_text(f"#!/bin/sh\n{script}\n")
    mock.chmod(0o755)
    arguments = (*SMALL, "--sizes", 70, "--counters", "MEM_SP", "--out", "-")
    run = fastalign(*arguments, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    return parse(run.stdout), run.stderr


def test_counters_come_from_a_run_under_likwid(fastalign, tmp_path):
    script = f"""[ "$5" = true ] && exit
        [ "$3 $4 $5 $6 $OMP_PLACES" = "-g MEM_SP -m -O " ] && shift 6 && "$@" &&
        cat '{FIXTURES}/likwid-markers.csv'"""
    results, _ = run_with_likwid(fastalign, tmp_path, script)
    assert results["context"]["counters"] == {"group": "MEM_SP"}
    assert [row["likwid"]["product"]["calls"] for row in first_rows(results)] == [7, 7]


def test_a_group_that_the_processor_lacks_gives_way_to_one_that_it_has(fastalign, tmp_path):
    listing = "Group name\\tDescription\\n-----\\n  MEM1\\tMain memory\\n    L3\\tL3 cache\\n"
    script = f"""[ "$1" = -a ] && exec printf '{listing}'\n[ "$4" = MEM1 ]"""
    results, errors = run_with_likwid(fastalign, tmp_path, script)
    assert results["context"]["counters"] == {"group": "MEM1"}
    assert "no group MEM_SP: counting MEM1" in errors


@pytest.mark.parametrize("probe", ["", '[ "$5" = true ] && exit'])
def test_without_counters_a_run_says_so_once_and_goes_on(fastalign, tmp_path, probe):
    results, errors = run_with_likwid(fastalign, tmp_path, f"{probe}\necho no MSRs >&2; exit 1")
    assert errors.count("no MSRs") == 1
    assert ("unavailable" in results["context"]["counters"]) == (not probe)
    assert [row["real_time"] > 0 and "likwid" not in row for row in first_rows(results)] == [1, 1]


def test_the_check_and_the_estimate_follow_the_storage_that_was_timed(fastalign):
    arguments = "scaling --sizes 2100 --candidates all --threads 1 --repetitions 1 --outer 1"
    flags = ("--compression", "auto,off", "--no-calibration", "--out", "-")
    done = fastalign("bench", *arguments.split(), *flags)
    compressed, plain = parse(done.stdout)["benchmarks"]
    assert (compressed["compressed"], "compressed" in plain) == (True, False)
    assert compressed["estimated_bytes"] < plain["estimated_bytes"]
    assert compressed["checks"][-1] != plain["checks"][-1]


def test_a_case_that_would_not_be_stored_in_mixed_precision_is_skipped(fastalign):
    arguments = "scaling --graph er-attributes --sizes 100 --candidates all --threads 1"
    flags = ("--precision", "f32,mixed", "--repetitions", 1, "--no-calibration", "--out", "-")
    plain, mixed = parse(fastalign("bench", *arguments.split(), *flags).stdout)["benchmarks"]
    assert "skipped" not in plain
    assert "stored in f32" in mixed["skipped"]
