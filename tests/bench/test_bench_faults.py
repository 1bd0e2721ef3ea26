"""Tests the benchmark harness on the kernels of faulty/main.cpp, which are wrong, crash or hang."""

import os
import time
from pathlib import Path

import pytest
from bench_results import first_rows, load


@pytest.fixture
def faulty(fastalign):
    fastalign.binary = str(Path(fastalign.binary).with_name("faulty_bench"))
    return fastalign


def by_kernel(path):
    return {row["axes"]["kernel"]: row for row in first_rows(load(path))}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_for_worker(log):
    wait_for(lambda: log.exists() and log.read_text().endswith("\n"))
    return Path("/proc") / log.read_text().strip()


def has_ended(process):
    try:
        return "State:\tZ" in (process / "status").read_text()
    except OSError:
        return True


def test_a_right_kernel_is_set_up_once_and_has_a_row_for_each_repetition(faulty, tmp_path):
    faulty("out.json", 0, "right")
    rows = load(tmp_path / "out.json")["benchmarks"]
    assert [(row["repetition_index"], row["iterations"]) for row in rows] == [(0, 3), (1, 3)]
    assert rows[0]["gb_per_second"] == pytest.approx(1000 / rows[0]["real_time"] / 1e3)
    assert rows[0]["gflop_per_second"] == pytest.approx(500 / rows[0]["real_time"] / 1e3)
    assert len((tmp_path / "right.log").read_text().split()) == 1


@pytest.mark.parametrize(
    ("kernel", "message"),
    [("wrong", "the sums differ"), ("crashing", "signal 9"), ("throwing", "not UTF-8")],
)
def test_a_bad_kernel_fails_the_run_and_the_rest_go_on(faulty, tmp_path, kernel, message):
    run = faulty("out.json", 0, kernel, "right", status=1)
    rows = by_kernel(tmp_path / "out.json")
    assert rows[kernel]["error_occurred"]
    assert message in rows[kernel]["error_message"]
    assert rows[kernel]["real_time"] == 0
    assert rows["right"]["real_time"] > 0
    assert f"FAILED kernel/{kernel}/" in run.stdout
    faulty("out.json", 0, "--resume", kernel, "right", status=1)


def test_kernels_that_cannot_run_are_skipped(faulty, tmp_path):
    faulty("out.json", 0, "huge", "absent")
    rows = by_kernel(tmp_path / "out.json")
    assert "1 EB of memory" in rows["huge"]["skipped"]
    assert rows["absent"]["skipped"] == "its library is missing"


def test_a_time_out_is_a_skip_that_only_another_limit_tries_again(faulty, tmp_path):
    faulty("out.json", 0.3, "hanging")
    assert by_kernel(tmp_path / "out.json")["hanging"]["skipped"] == "it ran past --timeout 0.3"
    (tmp_path / "go-on").touch()
    assert "1 of 1 cases are done" in faulty("out.json", 0.3, "--resume", "hanging").stderr
    faulty("out.json", 0, "--resume", "hanging")
    assert by_kernel(tmp_path / "out.json")["hanging"]["real_time"] > 0


def test_a_killed_run_takes_its_worker_along_and_can_be_resumed(faulty, tmp_path):
    out = tmp_path / "out.json"
    with faulty.start(out, 0, "right", "hanging") as run:
        try:
            worker = wait_for_worker(tmp_path / "hanging.log")
            assert "another run is writing" in faulty(out, 0, "right", status=2).stderr
        finally:
            run.kill()
        wait_for(lambda: has_ended(worker))
    half = load(out)
    assert not half["context"]["complete"]
    assert list(by_kernel(out)) == ["right"]

    (tmp_path / "go-on").touch()
    faulty(out, 0, "--resume", "right", "hanging")
    whole = load(out)
    assert whole["context"]["complete"]
    assert list(by_kernel(out)) == ["right", "hanging"]
    assert whole["benchmarks"][:2] == half["benchmarks"]
    assert [path.name for path in tmp_path.glob("out*")] == ["out.json"]


def test_a_worker_is_pinned_alike_whether_we_or_the_user_ask(faulty, tmp_path):
    """If the user sets OMP_PROC_BIND, OpenMP also pins the parent process. The process that runs
    the benchmark must not inherit that affinity."""
    masks = []
    for bind, places in [(None, None), ("spread", "threads")]:
        log = tmp_path / "hanging.log"
        log.unlink(missing_ok=True)
        env = {"OMP_PROC_BIND": bind, "OMP_PLACES": places, "OMP_NUM_THREADS": 2}
        with faulty.start("out.json", 0, "hanging", env=env) as run:
            try:
                tasks = (wait_for_worker(log) / "task").iterdir()
                masks.append({frozenset(os.sched_getaffinity(int(task.name))) for task in tasks})
            finally:
                run.kill()
    assert masks[0] == masks[1]
    assert [len(mask) for mask in masks[0]] == [1] * min(2, len(os.sched_getaffinity(0)))
