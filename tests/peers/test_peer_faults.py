"""Tests `bench` on external aligners that hang, use too much memory, crash or print nonsense."""

import os
import signal
import time
from pathlib import Path

import pytest
from peer_runs import SMALL, bench, fakes, settings, started


def survivors(folder):
    ids = [(folder / name).read_text() for name in ("peer", "daemon")]
    return [process for process in ids if Path("/proc", process).exists()]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_a_time_out_is_a_result_that_is_not_tried_again(fastalign, tmp_path):
    (row,) = bench(fastalign, *fakes("sleeper"), "--timeout", 1.5)
    assert row["exceeded"] == {"resource": "time", "limit": 1.5}
    assert row["peer"]["about"]["request"]["method"] == "sleeper"
    assert not survivors(tmp_path)
    assert bench(fastalign, *fakes("sleeper"), "--timeout", 1, "--resume") == [row]
    assert len(started(fastalign)) == 1
    (row,) = bench(fastalign, *fakes("sleeper"), "--timeout", 1.6, "--resume")
    assert row["exceeded"]["limit"] == 1.6


def test_the_memory_cap_counts_grandchildren_and_spares_larger_sizes(fastalign, tmp_path):
    arguments = (*fakes("hog"), "--memory-cap", 0.5, "--sizes", 80, "--benchmark_filter=hog")
    small, large = bench(fastalign, *arguments, suite="scaling")
    assert small["exceeded"] == {"resource": "memory", "limit": 5e8}
    assert large["skipped"] == "not tried, since it ran out of memory at 60 nodes"
    assert not survivors(tmp_path)
    assert bench(fastalign, *arguments, "--resume", suite="scaling") == [small, large]
    assert started(fastalign) == ["hog 60"]


def test_our_own_cases_have_the_memory_cap_too(fastalign):
    rows = bench(fastalign, "--method", "fastalign", "--memory-cap", "0.00001")
    assert [row["exceeded"]["resource"] for row in rows] == ["memory"] * 2


def test_a_peer_that_succeeds_leaves_nothing_either(fastalign, tmp_path):
    (row,) = bench(fastalign, *fakes("litterer"))
    assert row["real_time"] == 2.5e6
    assert not survivors(tmp_path)


@pytest.mark.parametrize(
    ("kill", "number"),
    [(os.kill, signal.SIGKILL), (os.killpg, signal.SIGKILL), (os.killpg, signal.SIGTERM)],
)
def test_nothing_outlives_a_killed_bench(fastalign, tmp_path, kill, number):
    with fastalign.start(
        "bench", "peers", *SMALL, *fakes("sleeper"), start_new_session=True
    ) as run:
        wait_until((tmp_path / "daemon").exists)
        assert len(survivors(tmp_path)) == 2
        kill(run.pid, number)
        wait_until(lambda: not survivors(tmp_path))


def test_each_fault_is_named_and_the_run_goes_on(fastalign):
    expected = {
        "crash": "was ended by signal 11",
        "raises": "exited with status 1: ValueError: no such layer",
        "silent": "malformed: 'seconds' is missing",
        "chatter": "malformed: 'epoch 1' is not a JSON object",
        "short": "its matrix has 14396 bytes, but 60 x 60 of <f4 take 14400",
        "nan": "holds a NaN",
        "instant": "malformed: 'seconds' should be a positive number",
        "half": "malformed: 'type' should be <f4 or <f8",
        "boaster": "malformed: 'mrr' should be absent",
        "honest": "it diverged",
    }
    replies = {
        "instant": {"*": {"seconds": 0}},
        "half": {"*": {"type": "<f2"}},
        "boaster": {"*": {"mrr": 1}},
        "honest": {"*": {"error": "it diverged"}},
    }
    arguments = (*fakes(*expected, "sound"), *settings(fastalign, replies))
    *failed, sound = bench(fastalign, *arguments, status=1)
    for row, message in zip(failed, expected.values(), strict=True):
        assert message in row["error_message"]
        assert "mrr" not in row
    assert sound["real_time"] == 2.5e6
    bench(fastalign, *arguments, "--resume", status=1)
    assert started(fastalign).count("crash 60") == 2
    assert started(fastalign).count("sound 60") == 1
