"""Tests `fastalign tune` and `fastalign info`, on graphs so small that no timing matters."""

import json
import math
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
SMALL = ("--sizes", 100, "--threads", 1)
UNUSABLE = {
    "is corrupt": '{"kind": "tuning", "schema": 1, "entr',
    "newer release": '{"kind": "tuning", "schema": 2}',
    "something other": '{"theme": "dark"}',
}


def entries(program):
    return json.loads(program.tuning.read_text())["entries"]


def align(program, threads=1):
    """Runs a small alignment, and returns the configuration that it used and its stderr."""
    run = program("align", "--er", 100, "--threads", threads, "--json", "-")
    return json.loads(run.stdout)["config"], run.stderr


@pytest.fixture(scope="module")
def tuned(module_fastalign):
    run = module_fastalign("tune", *SMALL, "--json", "-")
    return module_fastalign, json.loads(run.stdout), run.stderr


def test_what_is_chosen_is_printed_and_stored(tuned):
    program, document, text = tuned
    (search,) = document["searches"]
    (entry,) = entries(program)
    assert search["stored"]
    assert search["complete"]
    assert entry["tuning"] == search["chosen"]
    assert entry["machine"] == document["machine"]
    assert f"Chose block_width {search['chosen']['block_width']}," in text
    for candidate in search["candidates"]:
        seconds = candidate["seconds"]
        assert 0 < seconds["low"] <= seconds["value"] <= seconds["high"]
        assert candidate["working_set_bytes"] > 0
        assert (candidate["status"] == "won") != ("reason" in candidate)
    assert search["explanation"].startswith("b_c ")
    assert search["explanation"] in text
    assert "A whole alignment" in text
    assert search["memory_levels"][-1]["bytes_per_second"] > 0
    assert {c["stage"] for c in search["candidates"]} >= set(search["guess"])


def test_json_keeps_the_fields_of_version_1(tuned):
    new = tuned[1]
    old = json.loads((FIXTURES / "tune-v1.json").read_text())
    for part in (
        lambda document: document,
        lambda document: document["machine"],
        lambda document: document["searches"][0],
        lambda document: document["searches"][0]["candidates"][0],
    ):
        assert set(part(new)) >= set(part(old))


def test_align_uses_the_entry_or_says_why_not(tuned):
    program = tuned[0]
    config, text = align(program)
    assert config["block_width_source"] == "tuned"
    assert config["block_width"] == entries(program)[0]["tuning"]["block_width"]
    assert str(program.tuning) in text
    config, text = align(program, threads=2)
    assert config["block_width_source"] == "heuristic"
    assert "only for cpu, f32, 1 thread" in text


def test_a_hasty_search_leaves_a_whole_one_alone(tuned):
    program = tuned[0]
    before = program.tuning.read_text()
    assert "Not stored" in program("tune", *SMALL, "--budget", 1e-9).stdout
    assert program.tuning.read_text() == before


def test_a_spent_budget_stores_the_guess(fastalign):
    run = fastalign("tune", "--sizes", "100,400", "--budget", 1e-9, "--json", "-")
    searches = json.loads(run.stdout)["searches"]
    assert [search["candidates"] for search in searches] == [[], []]
    assert [(entry["tuning"], entry["complete"]) for entry in entries(fastalign)] == [
        (search["guess"], False) for search in searches
    ]


def test_exhaustive_times_every_combination(fastalign):
    run = fastalign(
        "tune", *SMALL, "--precision", "mixed", "--exhaustive", "--no-store", "--json", "-"
    )
    (search,) = json.loads(run.stdout)["searches"]
    timed = [c for c in search["candidates"] if c["stage"] == "exhaustive"]
    counts = [len({c["tuning"][name] for c in timed}) for name in search["guess"]]
    assert counts == [6, 5, 2, 5]
    assert [c["rounds"] for c in timed] == [30] * math.prod(counts)
    assert not fastalign.tuning.exists()


def test_eight_tuners_lose_no_entry(fastalign):
    sizes = [20 << i for i in range(8)]
    tuners = [fastalign.start("tune", "--sizes", size, "--budget", 1e-9) for size in sizes]
    for tuner in tuners:
        _, errors = tuner.communicate()
        assert tuner.returncode == 0, errors
    assert sorted(entry["problem"]["n1"] for entry in entries(fastalign)) == sizes


@pytest.mark.parametrize("reason", UNUSABLE)
def test_an_unusable_file_is_reported_and_kept(fastalign, reason):
    fastalign.tuning.write_text(UNUSABLE[reason])
    assert reason in fastalign("tune", *SMALL, status=2).stderr
    assert reason in fastalign("info").stdout
    config, text = align(fastalign)
    assert config["block_width_source"] == "heuristic"
    assert reason in text
    assert fastalign.tuning.read_text() == UNUSABLE[reason]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--budget", "0"], "--budget"),
        (["--budget", "nan"], "--budget"),
        (["--sizes", "100,0"], "--sizes"),
        (["--sizes", "ten"], "--sizes"),
        (["--degree", "-1"], "--degree"),
        (["--threads", "1,0"], "--threads"),
        (["--precision", "f16"], "f32, f64, mixed"),
        (["--dataset", "nowhere"], "nowhere"),
        (["--dataset", "cora"], "datasets get"),
        (["--json", "no/such/folder.json"], "no/such/folder.json"),
    ],
)
def test_bad_usage_is_refused_before_any_search(fastalign, flags, cause):
    run = fastalign("tune", *flags, status=2)
    assert cause in run.stderr
    assert not run.stdout
    assert not fastalign.tuning.exists()


@pytest.mark.parametrize("command", ["tune", "info"])
def test_json_may_not_replace_the_tuning_file(fastalign, command):
    assert "tuning file" in fastalign(command, "--json", fastalign.tuning, status=2).stderr
    assert not fastalign.tuning.exists()


def test_the_default_file_is_in_the_state_folder(fastalign, tmp_path):
    env = {"FASTALIGN_TUNING": None, "XDG_STATE_HOME": tmp_path / "state", "HOME": tmp_path}
    fastalign("tune", *SMALL, "--budget", 1e-9, env=env)
    assert (tmp_path / "state/fastalign/tuning.json").exists()
    fastalign("tune", *SMALL, "--budget", 1e-9, env={**env, "XDG_STATE_HOME": None})
    assert (tmp_path / ".local/state/fastalign/tuning.json").exists()


def test_info_tells_this_machines_entries_from_others(fastalign):
    fastalign.tuning.write_text((FIXTURES / "tuning-v1.json").read_text())
    fastalign("tune", *SMALL, "--budget", 1e-9)
    run = fastalign("info", "--json", "-", env={"OMP_NUM_THREADS": 3})
    info = json.loads(run.stdout)
    assert [entry["applies_here"] for entry in info["tuning_file"]["entries"]] == [False, True]
    assert "for another machine: Example CPU" in run.stderr
    assert info["threads"] == 3
    assert info["data_folder"] == str(fastalign.data)
    assert info["machine"]["simd_target"] in info["machine"]["simd_targets"]
    assert info["libraries"]["blas_kernel"] in run.stderr
    assert 0 < info["available_memory"]["bytes"] <= info["machine"]["memory_bytes"]


def test_a_size_too_large_for_memory_keeps_the_searches_before_it(fastalign, tmp_path):
    flags = ("--sizes", "100,2000000000", "--degree", 1e6, "--budget", 1e-9, "--json", "tune.json")
    assert "generating the graph" in fastalign("tune", *flags, status=2).stderr
    assert len(json.loads((tmp_path / "tune.json").read_text())["searches"]) == 1
    assert len(entries(fastalign)) == 1
