"""Tests how `fastalign gate` runs processes, with a fake `bench` that reports fixed timings."""

import json
from pathlib import Path

import pytest
from result_files import results, rows, steps, strict

STAND_IN = """#!/bin/sh
[ "$1" = bench ] || exit 2
suite=$6
for last; do :; done
echo "{side} $suite $FASTALIGN_TUNING $last" >>calls
[ -e {side}-$suite.json ] || {{ echo "unknown suite $suite" >&2; exit 2; }}
case $last in --benchmark_filter=*) [ ! -e {side}-crashes ] || kill -KILL $$ ;; esac
if [ -e rendezvous ] && [ "$last" != "$suite" ]; then
  timeout 60 sh -c 'until [ $(($(wc -l <calls) % 2)) = 0 ]; do sleep 0.01; done' || exit 3
fi
echo "a warning" >&2
cat {side}-$suite.json
! grep -q error_occurred {side}-$suite.json
"""
STEADY = rows("k", [1.0], mrr=0.8)


@pytest.fixture
def gate(fastalign, tmp_path):
    """Returns a function that runs `gate` on the old and the new build's benchmark rows, keyed by
    suite, and gives the verdicts by case name."""

    def run(old, new, *flags, status=0):
        for side, suites in (("old", old), ("new", new)):
            (tmp_path / side).write_text(STAND_IN.format(side=side))
            (tmp_path / side).chmod(0o755)
            for suite, benchmarks in suites.items():
                (tmp_path / f"{side}-{suite}.json").write_text(json.dumps(results(benchmarks)))
        cases = [f"--cases={suite}" for suite in {**old, **new}]
        done = fastalign("gate", "old", "new", *cases, "--json", "-", *flags, status=status)
        if status == 2:
            return done.stderr
        return {case["name"]: case for case in strict(done.stdout)["cases"]}

    return run


def test_each_process_is_one_measurement_and_sees_no_tuning(gate, fastalign, tmp_path):
    name = "k/degree:2.5"
    case = gate({"a": rows(name, [1, 1])}, {"a": rows(name, [9, 1.1, 9])}, status=1)[name]
    assert (case["verdict"], case["current_repetitions"]) == ("slower", 12)
    assert case["change"] == pytest.approx(0.1)
    calls = [line.split() for line in (tmp_path / "calls").read_text().splitlines()]
    assert {call[2] for call in calls} == {"/nonexistent/tuning.json"}
    assert [call[3] for call in calls[2:]] == ["--benchmark_filter=^k/degree:2\\.5$"] * 24


def test_brief_cases_run_side_by_side_and_count_by_their_lowest_decile(gate, tmp_path):
    (tmp_path / "rendezvous").touch()
    old = rows("k", [1e-4] * 20, threads=1, repetitions=20)
    new = rows("k", [1e-5, 1e-5, 2e-4] + [4e-3] * 17, threads=1, repetitions=20)
    case = gate({"a": old}, {"a": new}, status=1)["k"]
    assert (case["verdict"], case["change"]) == ("slower", pytest.approx(1))


def test_compare_repeats_the_verdicts_from_the_kept_samples(gate, fastalign):
    old = {"a": STEADY + rows("gone", [1]), "b": rows("breaks", [1])}
    new = {"a": rows("k", [1.0], mrr=0.7), "b": rows("breaks", [0], error_occurred=True)}
    cases = gate(old, new, "--out", "kept", status=1)
    assert {name: (case["verdict"], case["fails"]) for name, case in cases.items()} == {
        "k": ("same", True),
        "gone": ("vanished", True),
        "breaks": ("failed", True),
    }
    done = fastalign("compare", "kept/baseline.json", "kept/current.json", "--json", "-", status=1)
    assert strict(done.stdout)["paired"]
    assert strict(done.stdout)["cases"] == list(cases.values())


def test_cases_that_the_baseline_is_too_old_for_are_new(gate):
    cases = gate({"a": STEADY}, {"a": STEADY, "b": rows("young", [1])})
    assert cases["young"]["verdict"] == "new"
    assert cases["bench b"]["notes"] == ["bench exited with status 2: unknown suite b"]


def test_cases_that_the_current_build_rejects_fail(gate):
    cases = gate({"a": STEADY, "b": rows("lost", [1])}, {"a": STEADY}, status=1)
    assert (cases["lost"]["verdict"], cases["bench b"]["verdict"]) == ("vanished", "failed")


def test_a_crash_in_a_later_round_fails_the_case(gate, tmp_path):
    (tmp_path / "new-crashes").touch()
    case = gate({"a": STEADY}, {"a": STEADY}, status=1)["k"]
    assert case["verdict"] == "failed"
    assert "signal 9" in case["notes"][0]


def test_a_baseline_that_runs_nothing_is_no_pass(gate):
    assert "unknown suite a" in gate({}, {"a": STEADY}, status=2)


def test_the_gate_names_the_step(gate):
    old = rows("k", [1], steps=steps(sinkhorn=0.5, products=0.5))
    new = rows("k", [2], steps=steps(sinkhorn=0.6, products=1.4))
    assert gate({"a": old}, {"a": new}, status=1)["k"]["step"] == "products"


SORT = "sort<std::pair<int, int>[2]>{}/manual_time"


@pytest.fixture
def gate_samples(fastalign, sample, tmp_path):
    def run(time, *flags, status):
        for side, own in (("old", 1), ("new", time)):
            (tmp_path / side).write_text(sample(own))
            (tmp_path / side).chmod(0o755)
        done = fastalign("gate", "old", "new", "--json", "-", *flags, status=status)
        return {case["name"]: case for case in strict(done.stdout)["cases"]}

    return run


def test_any_google_benchmark_program_is_gated(gate_samples, fastalign):
    cases = gate_samples(1.2, "--out", "kept", status=1)
    assert {name: (case["verdict"], case["current_seconds"]) for name, case in cases.items()} == {
        SORT: ("slower", pytest.approx(0.012)),
        "copy a file/manual_time": ("same", pytest.approx(0.01)),
        "copy a file/manual_time (2)": ("same", pytest.approx(0.02)),
    }
    done = fastalign("compare", "kept/baseline.json", "kept/current.json", "--json", "-", status=1)
    assert strict(done.stdout)["cases"] == list(cases.values())


def test_cases_respect_quotes(gate_samples, fastalign):
    assert len(gate_samples(2, "--cases", "--benchmark_filter='a file|none'", status=0)) == 2
    assert "unclosed" in fastalign("gate", "old", "new", "--cases", "a 'b", status=2).stderr


@pytest.mark.parametrize(("time", "cause"), [("hang", "timed out"), ("crash", "status 134")])
def test_a_case_that_hangs_or_crashes_fails_alone(gate_samples, tmp_path, time, cause):
    cases = gate_samples(time, status=1)
    assert [case["verdict"] for case in cases.values()] == ["failed", "same", "same"]
    assert cause in cases[SORT]["notes"][0]
    assert not [one for one in Path("/proc").glob("[0-9]*/cwd") if is_in(one, tmp_path)]


def is_in(link, folder):
    try:
        return link.readlink() == folder
    except OSError:
        return False


def test_a_missing_program_is_named(fastalign):
    assert "absent is not a program" in fastalign("gate", "absent", "absent", status=2).stderr


def test_the_default_cases_cover_the_sparse_plan_and_mixed_precision(fastalign):
    program = fastalign.binary
    flags = ("--budget", 0, "--filter", "sparse_|mixed|candidates:16", "--threshold", 1e9)
    done = fastalign("gate", program, program, *flags, "--memory-threshold", 1e9, "--json", "-")
    names = [case["name"] for case in strict(done.stdout)["cases"] if case["change"] is not None]
    for kind in ("kernel/", "align/"):
        for axis in ("precision:mixed", "candidates:"):
            assert any(name.startswith(kind) and axis in name for name in names)
