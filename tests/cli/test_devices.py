"""Tests `--device` with each command."""

import json
import os

import pytest

ALIGN = ("align", "--er", 120, "--threads", 1, "--json", "-")


@pytest.fixture
def without_gpu(fastalign):
    fastalign.env["CUDA_VISIBLE_DEVICES"] = ""
    return fastalign


def test_portable_aligns_as_cpu_does(fastalign):
    cpu, portable = (
        json.loads(fastalign(*ALIGN, "--device", device).stdout) for device in ("cpu", "portable")
    )
    assert portable["config"]["device"] == "portable"
    assert portable["metrics"]["mrr"] == pytest.approx(cpu["metrics"]["mrr"], abs=1e-3)
    assert portable["changes"] == pytest.approx(cpu["changes"], abs=1e-4)


@pytest.mark.parametrize("command", [ALIGN, ("tune", "--sizes", 100)])
def test_a_missing_gpu_is_refused_with_what_info_says(without_gpu, command):
    devices = json.loads(without_gpu("info", "--json", "-").stdout)["devices"]
    assert {name: device["present"] for name, device in devices.items()} == {
        "cpu": True,
        "portable": True,
        "cuda": False,
        "hip": False,
        "sycl": False,
    }
    run = without_gpu(*command, "--device", "cuda", status=2)
    assert run.stderr == f"fastalign: {devices['cuda']['why_absent']}\n"
    assert "cuda device" in run.stderr


@pytest.mark.parametrize("device", ["hip", "sycl"])
def test_another_gpu_names_the_kokkos_that_it_needs(fastalign, device):
    run = fastalign(*ALIGN, "--device", device, status=2)
    assert f"no {device} device" in run.stderr
    assert f"Kokkos_ENABLE_{device.upper()}" in run.stderr


def test_tuning_is_kept_for_each_device(fastalign):
    tune = ("tune", "--sizes", 120, "--threads", 1, "--device", "portable", "--json", "-")
    (search,) = json.loads(fastalign(*tune).stdout)["searches"]
    assert len(search["candidates"]) > 2
    assert {candidate["tuning"]["preload"] for candidate in search["candidates"]} == {0}
    for name in ("sinkhorn_teams", "team_rows"):
        assert len({candidate["tuning"][name] for candidate in search["candidates"]}) > 1
    sources = [
        json.loads(fastalign(*ALIGN, "--device", device).stdout)["config"]["block_width_source"]
        for device in ("portable", "cpu")
    ]
    assert sources == ["tuned", "heuristic"]


def test_bench_measures_the_roofs_of_each_device_that_runs(without_gpu):
    axes = ("--sizes", 80, "--threads", 1, "--device", "portable,cuda", "--repetitions", 1)
    results = json.loads(without_gpu("bench", "scaling", *axes, "--out", "-").stdout)
    (calibration,) = results["context"]["calibration"]
    portable, cuda = results["benchmarks"]
    assert calibration["device"] == portable["axes"]["device"] == "portable"
    traffic = 1e-6 * portable["real_time"] * calibration["bytes_per_second"]
    assert portable["passes"] == pytest.approx(traffic / (4 * 80 * 80))
    assert "cuda device" in cuda["skipped"]


def test_pinning_leaves_a_thread_for_each_cpu(fastalign):
    """A Clang build may load two OpenMP runtimes. If one pins the main thread first, the other sees
    only one CPU."""
    pinned = {"OMP_PROC_BIND": "spread", "OMP_PLACES": "threads", "OMP_NUM_THREADS": None}
    info = json.loads(fastalign("info", "--json", "-", env=pinned).stdout)
    assert info["threads"] == len(os.sched_getaffinity(0))
