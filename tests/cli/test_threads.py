"""Tests where `align` pins its threads, and that the thread count does not change the plan."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

CPUS = os.sched_getaffinity(0)
UNTOLD = dict.fromkeys(("OMP_NUM_THREADS", "OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"))


def masks_of(fastalign, *flags, **env):
    words = ("align", "--er", 300, "--outer", 10**6, "--tolerance", 0, "--products", "dense")
    with fastalign.start(*words, *flags, env=UNTOLD | env) as run:
        try:
            assert any("%" in line for line in iter(run.stderr.readline, ""))
            tasks = [int(task.name) for task in Path(f"/proc/{run.pid}/task").iterdir()]
            # The main thread is briefly unpinned after each BLAS call, so each thread's affinity is
            # sampled many times and the narrowest mask is kept.
            looks = [[frozenset(os.sched_getaffinity(task)) for task in tasks] for _ in range(2000)]
            return [min(seen, key=len) for seen in zip(*looks, strict=True)]
        finally:
            run.kill()


def test_threads_are_pinned_unless_openmp_is_told_or_cores_are_left(fastalign):
    cores = json.loads(fastalign("info", "--json", "-", env=UNTOLD).stdout)["threads"]
    if cores < 2:
        pytest.skip("there is one core")
    pinned = {mask for mask in masks_of(fastalign) if mask != CPUS}
    assert (len(pinned), sum(map(len, pinned))) == (cores, len(CPUS))
    assert all(mask == CPUS for mask in masks_of(fastalign, OMP_PROC_BIND="false"))
    assert all(mask == CPUS for mask in masks_of(fastalign, "--threads", 1))


def test_the_default_is_a_thread_for_each_core_of_the_cpuset(fastalign):
    def threads(**options):
        done = fastalign("align", "--er", 50, "--json", "-", **options)
        return json.loads(done.stdout)["config"]["threads"]

    assert threads(env=UNTOLD, preexec_fn=lambda: os.sched_setaffinity(0, {max(CPUS)})) == 1
    assert threads(env=UNTOLD | {"OMP_NUM_THREADS": 3}) == 3
    assert threads(env=UNTOLD | {"OMP_PROC_BIND": "spread"}) == threads(env=UNTOLD)


@pytest.mark.parametrize(
    ("limit", "most"), [({"OMP_THREAD_LIMIT": 3}, 3), ({"OMP_MAX_ACTIVE_LEVELS": 0}, 1), ({}, 512)]
)
def test_more_threads_than_can_be_had_are_refused(fastalign, limit, most):
    refusal = fastalign("align", "--er", 50, "--threads", most + 1, env=limit, status=2).stderr
    assert f"allows {most}" in refusal
    if limit:
        done = fastalign("align", "--er", 50, "--json", "-", env=limit | {"OMP_NUM_THREADS": 7})
        assert json.loads(done.stdout)["config"]["threads"] == most


@pytest.mark.parametrize(
    ("many", "flags", "env"),
    [
        (37, (), {}),
        (37, ("--precision", "f64", "--block-width", 8), {}),
        (len(CPUS) + 3, (), {"OMP_DYNAMIC": "true"}),
        # Debian's OpenBLAS supports fewer than 70 threads.
        (70, ("--products", "dense", "--outer", 2), {}),
    ],
)
def test_many_threads_give_the_same_plan(fastalign, tmp_path, many, flags, env):
    for threads in (1, many):
        words = ("--er", 700, "--threads", threads, "--plan", f"{threads}.npy", *flags)
        fastalign("align", *words, env={"OMP_WAIT_POLICY": "passive", **env})
    assert np.abs(np.load(tmp_path / "1.npy") - np.load(tmp_path / f"{many}.npy")).sum() < 1e-4


def test_many_threads_give_the_same_graphs_and_sparse_plan(fastalign):
    def record(threads):
        words = ("--er", 12000, "--candidates", 8, "--outer", 4)
        words += ("--threads", threads, "--json", "-")
        return json.loads(fastalign("align", *words, env={"OMP_WAIT_POLICY": "passive"}).stdout)

    one, many, again = record(1), record(7), record(7)
    assert one["problem"] == many["problem"]
    assert many["metrics"] == again["metrics"]
    assert many["metrics"]["mrr"] == pytest.approx(one["metrics"]["mrr"], abs=1e-3)
