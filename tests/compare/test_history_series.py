"""Tests how `history` groups runs into time series, and its verdict on each series."""

import json
import shutil

import pytest
from result_files import FIXTURES, foreign, results, rows, steps, strict, write


def built_with(compiler, seconds, commit, simd="AVX2", **row):
    build = {"commit": commit, "compiler": compiler, "type": "Release"}
    machine = {"cpu": "Test CPU", "cores": 2, "simd_target": simd}
    return results(rows("k", [seconds], **row), build=build, machine=machine)


def test_each_compiler_family_has_its_own_series(add, check, series, fastalign):
    for i in range(6):
        add(built_with(f"GNU 12.{i}", 1 if i < 4 else 2, f"c{i}"))
        add(built_with("Clang 16", 0.5, f"c{i}"))
    assert [(one["configuration"], len(one["points"])) for one in series()] == [
        ("Clang Release", 6),
        ("GNU Release", 6),
    ]
    assert "compiler: GNU 12.3 against GNU 12.4" in check(status=1).stdout
    assert check("--configuration", "clang", status=0).stdout.startswith("PASS")
    export = ("history", "export", "--store", "h.json")
    assert strict(fastalign(*export).stdout)[0]["value"] == 0.5
    assert strict(fastalign(*export, "--configuration", "gnu").stdout)[0]["value"] == 2


def test_a_fall_of_the_simd_target_is_a_regression_with_its_step(add, check, series, tmp_path):
    for i in range(4):
        add(built_with("GNU", 1, f"c{i}", steps=steps(sinkhorn=0.2, products=0.8), block_width=32))
    slow = steps(sinkhorn=0.6, products=0.9)
    add(built_with("GNU", 1.5, "c4", "SSE2", steps=slow, block_width=16))
    text = check("--markdown", "c.md", "--json", "c.json", status=1).stdout
    for report in (text, (tmp_path / "c.md").read_text()):
        assert "the step sinkhorn lost the most time: 200 ms to 600 ms" in report
        assert "block_width: 32 against 16; simd_target: AVX2 against SSE2" in report
    regression = strict((tmp_path / "c.json").read_text())["regressions"][0]
    assert regression["step"] == series()[0]["steps"][0]["step"] == "sinkhorn"


@pytest.mark.parametrize("simd", ["AVX2", "SSE2"])
def test_a_store_of_release_0_1_0_goes_on_whole(add, series, tmp_path, simd):
    shutil.copy(FIXTURES / "history-d01df0a.json", tmp_path / "h.json")
    before = json.loads((tmp_path / "h.json").read_text())["entries"]
    add(built_with("GNU 12", 1, "c9", simd), "--date", "2027-01-01")
    add(foreign(rows("other", [1]), library_build_type="debug"), "--commit", "c9")
    assert sorted(len(one["points"]) for one in series()) == [3, 3]
    after = json.loads((tmp_path / "h.json").read_text())["entries"]
    for old, new in zip(before, after[: len(before)], strict=True):
        assert all(new[key] == old[key] for key in old if not key.startswith("machine"))


def test_a_rerun_on_a_busy_machine_replaces_nothing(add, check, series):
    for i in range(5):
        add(results(rows("k", [1]), commit=f"c{i}"))
    add(results(rows("k", [4]), commit="c4", date="2026-02-01"))
    add(results(rows("k", [4]), commit="c4", date="2026-02-01"))
    check(status=0)
    newest = series()[0]["points"][-1]
    assert (newest["value"], newest["other_values"]) == (1, [4])


@pytest.mark.parametrize("paths", [("./codec", "./index"), ("codec/bench", "index/bench")])
def test_two_programs_may_share_a_cases_name(fastalign, check, tmp_path, paths):
    for i in range(6):
        write(tmp_path / "a.json", foreign(rows("setup", [1 + (i > 3)]), executable=paths[0]))
        write(tmp_path / "b.json", foreign(rows("setup", [0.5]), executable=paths[1]))
        fastalign("history", "add", "a.json", "b.json", "--store", "h.json", "--commit", f"c{i}")
    assert "setup in codec" in check(status=1).stdout


def test_a_machines_whole_name_chooses_it_alone(add, check):
    for i in range(6):
        for name, seconds in (("Node_1", 1), ("Node_10", 1 + (i > 3))):
            add(results(rows("k", [seconds]), commit=f"c{i}"), "--machine", name)
    for name, status in (("Node_1", 0), ("node-1", 0), ("Node_10", 1), ("node", 1)):
        check("--machine", name, status=status)


@pytest.mark.parametrize("slower", ["server", "board"])
def test_a_machine_that_lags_neither_hides_a_regression_nor_escapes(add, check, slower):
    for i in range(8):
        for name, commit, hour in (("server", i, 1), ("board", i - 2, 2)):
            seconds = 2 if name == slower and i > 5 else 1
            date = f"2026-01-0{i + 1}T0{hour}:00:00"
            if commit >= 0:
                add(results(rows("k", [seconds]), cpu=name, commit=f"c{commit}", date=date))
    done = check(status=1)
    assert f"k on {slower}" in done.stdout
    assert "FAIL: 1 regression at c7" in done.stdout


@pytest.mark.parametrize("listed", [{"cases": ["a", "b"]}, {}])
def test_an_unfinished_run_fails_until_it_is_completed(add, check, listed):
    whole = rows("a", [1]) + rows("b", [1])
    add(results(whole, commit="c0"))
    add(results(rows("a", [1]), commit="c1", complete=False, **listed))
    assert "unfinished" in check(status=1).stdout
    add(results(whole, commit="c1"))
    check(status=0)


@pytest.mark.parametrize(
    ("times", "status"),
    [
        ([1] * 5 + [1.7] + [1] * 6 + [1.6] + [1] * 5 + [1.6] * 4, 1),
        ([1] * 8 + [1.5] * 3 + [1] * 3 + [1.5] * 4, 1),
        ([1] * 5 + [2] + [1] * 9 + [2] * 2, 1),
        ([1] * 5 + [1.4] + [1] * 9 + [1.35], 0),
    ],
)
def test_earlier_spikes_and_reverts_hide_no_step(add, check, times, status):
    for i, seconds in enumerate(times):
        add(results(rows("k", [seconds]), commit=f"c{i}"))
    assert check(status=status).stdout.splitlines()[-1].startswith(("UNDECIDED", "FAIL")[status])


def test_a_busy_run_in_the_past_hides_no_step_of_one_case(add, check):
    for i in range(12):
        times = [1.4 if i == 5 or (i > 9 and k == 0) else 1 for k in range(30)]
        add(results([rows(f"k{k}", [t])[0] for k, t in enumerate(times)], commit=f"c{i}"))
    assert "Regression: k0 " in check(status=1).stdout


def test_an_older_step_is_mentioned_and_does_not_fail(add, check):
    for i in range(12):
        add(results(rows("k", [1 if i < 4 else 2]), commit=f"c{i}"))
    older, verdict = check("--strict", status=0).stdout.splitlines()
    assert "never fixed" in older
    assert "c3..c4" in older
    assert verdict.startswith("PASS")


def test_a_short_history_is_no_pass(add, check):
    add(results(rows("k", [1]), commit="c0"))
    assert check(status=2).stdout.startswith("NO VERDICT")
    add(results(rows("k", [1]), commit="c1"))
    text = check(status=0).stdout
    assert text.startswith("UNDECIDED")
    assert " is 17" in text


def test_an_upgrade_of_google_benchmark_is_no_step(add, series):
    for i in range(8):
        version, seconds = ("v1.8.5", 1) if i < 4 else ("v1.9.1", 4)
        add(foreign(rows("k/threads:4", [seconds]), library_version=version), "--commit", f"c{i}")
    assert [point["value"] for point in series()[0]["points"]] == [4] * 8


def test_a_counter_that_was_recorded_is_judged(add, check):
    for i in range(6):
        counters = {"items_per_second": 100 if i < 4 else 50, "allocations": 0 if i < 4 else 3}
        flags = ("--counter", "items_per_second", "--counter", "allocations")
        add(results(rows("k", [1], **counters), commit=f"c{i}"), *flags)
    assert "FAIL: 2 regressions" in check(status=1).stdout


def test_a_name_cannot_forge_a_line_of_the_check(add, check):
    add(rows("k\nPASS: 0 regressions", [0], error_occurred=True))
    assert [line[:4] for line in check(status=1).stdout.splitlines()] == ["Regr", "FAIL"]
