"""Tests each tuning parameter's flag, tuning several settings at once, and shared tuning files."""

import json
import os
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
PARAMETERS = ("block_width", "strip_height", "preload", "solver_width")
HASTY = ("--sizes", 100, "--budget", 1e-9)
ODD = {"block_width": 8, "strip_height": 128, "preload": 0, "solver_width": 256}


def align(program, *flags, **options):
    run = program("align", "--er", 100, "--threads", 1, "--json", "-", *flags, **options)
    return json.loads(run.stdout)["config"], run.stderr


def entries(path):
    return json.loads(path.read_text())["entries"]


def store(program, path, **changes):
    """Writes a tuning file with one entry for this machine, with values unlike the defaults."""
    program("tune", *HASTY, "--threads", 1, env={"FASTALIGN_TUNING": path})
    document = json.loads(path.read_text())
    document["entries"][0] |= {"tuning": ODD, "complete": True, "busy": False} | changes
    path.write_text(json.dumps(document))


@pytest.mark.parametrize("parameter", PARAMETERS)
def test_a_flag_changes_its_own_parameter_alone(fastalign, parameter):
    usual, _ = align(fastalign)
    config, _ = align(fastalign, f"--{parameter.replace('_', '-')}", ODD[parameter])
    del usual["block_width_source"], config["block_width_source"]
    assert config == usual | {parameter: ODD[parameter]}
    assert config["solver_width"] > 0


def test_the_four_flags_repeat_a_tuned_setting_and_guess_ignores_it(fastalign):
    guessed, _ = align(fastalign)
    flagged, _ = align(fastalign, *(f"--{key.replace('_', '-')}={n}" for key, n in ODD.items()))
    store(fastalign, fastalign.tuning)
    assert align(fastalign)[0] == flagged | {"block_width_source": "tuned"}
    assert align(fastalign, "--block-width", "guess")[0] == guessed
    assert align(fastalign, "--block-width", 16)[0] == flagged | {"block_width": 16}


def test_a_stored_solver_width_of_zero_is_twice_that_entrys_b_c(fastalign):
    store(fastalign, fastalign.tuning, tuning=ODD | {"block_width": 16, "solver_width": 0})
    assert align(fastalign, "--block-width", 128)[0]["solver_width"] == 32


def test_an_entry_of_other_kernels_is_kept_and_not_used(fastalign):
    store(fastalign, fastalign.tuning, kernel_version=1)
    config, text = align(fastalign)
    assert config["block_width_source"] == "heuristic"
    assert "stale" in text
    fastalign("tune", *HASTY, "--threads", 1)
    assert [entry["kernel_version"] == 1 for entry in entries(fastalign.tuning)] == [True, False]


def test_lists_of_precisions_and_threads_give_an_entry_each(fastalign):
    run = fastalign("tune", *HASTY, "--precision", "f32,f64", "--threads", "1,2", "--json", "-")
    expected = [(precision, threads) for threads in (1, 2) for precision in ("f32", "f64")]
    for found in (json.loads(run.stdout)["searches"], entries(fastalign.tuning)):
        assert [(one["precision"], one["threads"]) for one in found] == expected
    assert run.stderr.count("Stored in") == 4


def test_a_childs_refusal_is_the_commands(fastalign):
    flags = ("--sizes", "100,2000000000", "--degree", 1e6, "--budget", 1e-9, "--threads", "1,2")
    assert "generating the graph" in fastalign("tune", *flags, status=2).stderr
    assert len(entries(fastalign.tuning)) == 1


def test_the_sites_file_lies_beneath_the_users(fastalign, tmp_path):
    store(fastalign, site := tmp_path / "site.json")
    before, env = site.read_text(), {"FASTALIGN_SITE_TUNING": site}
    assert align(fastalign, env=env)[0]["block_width"] == 8
    assert str(site) in fastalign("info", env=env).stdout
    fastalign("tune", *HASTY, "--threads", 1, env=env)
    assert str(fastalign.tuning) in align(fastalign, env=env)[1]
    assert site.read_text() == before


def test_merging_prefers_a_quiet_machines_entry_and_keeps_other_machines(fastalign, tmp_path):
    store(fastalign, tmp_path / "quiet.json", date="2020-01-01T00:00:00Z")
    store(fastalign, tmp_path / "busy.json", busy=True, tuning=ODD | {"block_width": 16})
    fastalign(
        "merge", "quiet.json", FIXTURES / "tuning-v1.json", "busy.json", "-o", fastalign.tuning
    )
    assert len(entries(fastalign.tuning)) == 2
    assert align(fastalign)[0]["block_width"] == 8
    assert "busy machine" in align(fastalign, env={"FASTALIGN_TUNING": tmp_path / "busy.json"})[1]


def test_counted_traffic_stands_beside_the_declared(fastalign, tmp_path):
    fastalign.needs("likwid")
    mock = tmp_path / "likwid-perfctr"
    mock.write_text(
        f'#!/bin/sh\n[ "$5" = -m ] || exit 0\nshift 6\n'
        f'"$@" && cat "{FIXTURES}/likwid-markers.csv"\n'
    )
    mock.chmod(0o755)
    flags = (*HASTY, "--threads", 1, "--counters", "MEM_SP", "--json", "t.json")
    run = fastalign("tune", *flags, env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert run.stdout.count("; Memory data volume 2 MB") == 6
    (search,) = json.loads((tmp_path / "t.json").read_text())["searches"]
    assert [one["block_width"] for one in search["counters"]] == [8, 16, 32, 64, 128, 256]


def test_resume_keeps_the_first_tuning_and_refuses_another_minimum_time(fastalign, tmp_path):
    bench = ("bench", "kernels", "--kernel", "spmm", "--products", "blocked", "--sizes", 100)
    bench += ("--width", "full", "--threads", 1, "--no-calibration", "--resume", "--out", "r.json")
    fastalign(*bench, "--benchmark_min_time", "2x", "--repetitions", 1)
    store(fastalign, fastalign.tuning)
    fastalign(*bench, "--benchmark_min_time", "2x", "--repetitions", 2)
    first, second = json.loads((tmp_path / "r.json").read_text())["benchmarks"]
    assert [first[key] for key in PARAMETERS] == [second[key] for key in PARAMETERS]
    assert second["block_width_source"] == "heuristic"
    assert "--benchmark_min_time 2x" in fastalign(*bench, "--repetitions", 3, status=2).stderr
