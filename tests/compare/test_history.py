import resource
import shutil
import signal

import pytest
from result_files import FIXTURES, results, rows, strict, write


def test_the_first_format_still_opens(fastalign):
    done = fastalign("history", "show", "--store", FIXTURES / "history-v1.json", "--json", "-")
    assert strict(done.stdout) == strict((FIXTURES / "trends-v1.json").read_text())


def test_steps_are_marked_in_each_metric(add, series):
    for i in range(8):
        counters = {"mrr": 0.8 if i < 6 else 0.79, "peak_rss_bytes": 2e9 if i < 2 else 1e9}
        add(results(rows("k", [1 if i < 4 else 1.2], **counters), commit=f"c{i}"))
    steps = {one["metric"]: [(s["commit"], s["worse"]) for s in one["steps"]] for one in series()}
    assert steps == {
        "seconds": [("c4", True)],
        "peak_rss_bytes": [("c2", False)],
        "mrr": [("c6", True)],
    }
    assert series("--threshold", "30")[2]["steps"] == []


def test_commits_are_ordered_by_their_time_in_utc(add, series):
    add(results(rows("k", [1]), commit="late", date="2026-01-05T09:00:00-08:00"))
    add(results(rows("k", [1]), commit="early", date="2026-01-05T12:00:00+01:00"))
    add(results(rows("k", [1]), commit="backfilled"), "--date", "2025-12-24")
    assert [(point["commit"], point["date"]) for point in series()[0]["points"]] == [
        ("backfilled", "2025-12-24T00:00:00Z"),
        ("early", "2026-01-05T11:00:00Z"),
        ("late", "2026-01-05T17:00:00Z"),
    ]


def test_a_commit_measured_again_keeps_its_place_and_its_other_cases(add, series):
    add(rows("a", [1]) + rows("b", [4]))
    add(results(rows("b", [2, 3, 7]) + rows("c", [0], skipped="no GPU"), date="2027-01-01"))
    point = {"commit": "c0ffee", "date": "2026-01-05T09:30:00Z"}
    assert {one["case"]: one["points"] for one in series()} == {
        "a": [{**point, "value": 1, "low": 1, "high": 1}],
        "b": [{**point, "value": 3, "low": 2, "high": 7, "other_values": [4]}],
    }


def test_machines_are_kept_apart_and_exported_one_at_a_time(add, series, fastalign):
    add(results(rows("k", [1]), cpu="Alpha"))
    add(results(rows("k", [2], mrr=0.75), cpu="Beta", commit="old"))
    add(results(rows("k", [3]), cpu="Beta", commit="new", host_name="node2"))
    assert [len(one["points"]) for one in series() if one["metric"] == "seconds"] == [1, 2]
    export = ("history", "export", "--store", "h.json")
    assert "--machine" in fastalign(*export, status=2).stderr
    assert "alpha-2-cores" in fastalign(*export, "--machine", "gamma", status=2).stderr

    def exported(*flags):
        listed = strict(fastalign(*export, "--machine", "beta", *flags).stdout)
        return [(row["name"], row["value"], row["unit"]) for row in listed]

    assert exported() == [("k", 3, "s")]
    assert exported("--commit", "ol") == [("k (1 - MRR)", 0.25, "1 - MRR"), ("k", 2, "s")]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (results(rows("k", [1]), commit="unknown"), "--commit"),
        (results(rows("k", [1]), dirty=True), "--commit"),
        (results(rows("k", [1]), date="Tuesday"), "--date"),
        (results(rows("k", [0], skipped="no GPU")), "no measured case"),
    ],
)
def test_results_that_cannot_be_placed_are_refused(add, tmp_path, document, cause):
    assert cause in add(document, status=2).stderr
    assert not (tmp_path / "h.json").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"kind": "history", "schema": 1, "entr', "not valid JSON"),
        ('{"kind": "history", "schema": 1, "entries": [{}]}', "damaged"),
        ('{"kind": "history", "schema": 1, "entries": [{"cases": {"k": []}}]}', "damaged"),
        ('{"kind": "history", "schema": 2, "entries": []}', "newer release"),
        ('{"benchmarks": []}', "not a history"),
    ],
)
def test_a_store_that_cannot_be_read_is_left_alone(add, tmp_path, content, cause):
    store = write(tmp_path / "h.json", content)
    assert cause in add(rows("k", [1]), status=2).stderr
    assert store.read_text() == content


def test_no_output_replaces_the_store(add, fastalign, series):
    add(rows("k", [1]))
    fastalign("history", "show", "--store", "h.json", "--json", "./h.json", status=2)
    fastalign("history", "export", "--store", "h.json", "--out", "h.json", status=2)
    assert len(series()) == 1


def test_a_write_that_fails_half_way_loses_nothing(add, tmp_path):
    def limit_file_size():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        # The limit leaves room for a file of 1024 bytes that LLVM's OpenMP runtime needs.
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    shutil.copy(FIXTURES / "history-v1.json", tmp_path / "h.json")
    assert "h.json" in add(rows("k", [1]), status=1, preexec_fn=limit_file_size).stderr
    assert (tmp_path / "h.json").read_bytes() == (FIXTURES / "history-v1.json").read_bytes()


def test_eight_writers_at_once_lose_no_entry(fastalign, tmp_path, series):
    write(tmp_path / "r.json", [row for i in range(200) for row in rows(f"k{i}", [1])])
    commits = [f"c{i}" for i in range(8)]
    writers = [
        fastalign.start("history", "add", "r.json", "--store", "h.json", "--commit", commit)
        for commit in commits
    ]
    assert [writer.communicate()[1] for writer in writers] == [""] * 8
    assert sorted(point["commit"] for point in series()[0]["points"]) == commits


def test_check_fails_from_the_first_slow_commit_until_the_step_is_old(add, check, series, tmp_path):
    for i in range(4):
        add(results(rows("k", [1]), commit=f"c{i}"))
    check("--strict", status=0)
    add(results(rows("k", [1.5]), commit="c4"))
    assert "worse in c3..c4: 1 s to 1.5 s (provisional" in check(status=1).stdout
    assert series()[0]["steps"][0]["provisional"]
    add(results(rows("k", [1.5]), commit="c5"))
    assert "provisional" not in check(status=1).stdout
    check("--last", 1, status=0)
    check("--case-threshold", "k=60", status=0)
    check("--accept", write(tmp_path / "ok.txt", "k 60%"), status=0)
    add(results(rows("k", [1]), commit="c6"))
    check(status=0)


@pytest.mark.parametrize(
    ("later", "status"),
    [([10, 10, 10, 8], 1), ([10, 5], 1), ([100, 100, 1.5, 1.5], 1), ([10, 10, 1.01], 0)],
)
def test_a_regression_stands_until_it_is_made_good(add, check, later, status):
    for i, seconds in enumerate([1] * 8 + later):
        add(results(rows("k", [seconds]), commit=f"c{i}"))
    assert ("worse in c7..c8: 1 s to" in check(status=status).stdout) == bool(status)


def test_changed_graphs_begin_a_new_series(add, check, series):
    for i, (digest, seconds) in enumerate([("aa", 1)] * 4 + [("bb", 5)]):
        cases = rows("align/graphs:a_and_b", [seconds]) + rows("k", [1])
        add(results(cases, commit=f"c{i}", graphs_digest=digest))
    assert "graphs_digest:aa" in check(status=0).stderr
    assert [len(one["points"]) for one in series()] == [4, 1, 5]


@pytest.mark.parametrize("flags", [("--date", "2026-02-31"), ("--commit", " ")])
def test_a_place_that_cannot_be_is_refused(add, tmp_path, flags):
    assert flags[0] in add(rows("k", [1]), *flags, status=2).stderr
    assert not (tmp_path / "h.json").exists()


@pytest.mark.parametrize(
    ("newest", "said", "status"),
    [
        (
            rows("k", [0], error_occurred=True, error_message="signal 11"),
            "failed since c1: signal",
            1,
        ),
        (rows("k", [0], skipped="no data") + rows("b", [1]), "skipped since c1: no data", 1),
        (rows("b", [1]), "absent since c1", 0),
    ],
)
def test_a_case_that_is_no_longer_measured(add, check, fastalign, newest, said, status):
    add(results(rows("k", [1]) + rows("b", [1]), commit="c0"))
    for commit in ("c1", "c2"):
        add(results(newest, commit=commit))
    assert said in fastalign("history", "show", "--store", "h.json").stdout
    check(status=status)
    check("--strict", status=1)
    add(results(rows("k", [1]) + rows("b", [1]), commit="c2"))
    check("--strict", status=0)


def test_a_debug_build_is_kept_apart(add, series):
    add(rows("k", [1]))
    assert "debug" in add(results(rows("k", [9]), library_build_type="debug")).stderr
    figures = {one["machine_description"]: one["points"][0]["value"] for one in series()}
    assert figures == {"Test CPU, 2 cores": 1, "Test CPU, 2 cores, debug build": 9}


def test_a_hash_and_its_abbreviation_are_one_commit(add, series):
    whole = "abcdef12" * 5
    for time, commit in enumerate((whole[:7], "1000", "10001", whole, "ABCDEF1", "abcdef99"), 1):
        add(rows("k", [time]), "--commit", commit)
    points = [(point["commit"], point["value"]) for point in series()[0]["points"]]
    assert points == [(whole, 1), ("1000", 2), ("10001", 3), ("abcdef99", 6)]
    assert series()[0]["points"][0]["other_values"] == [4, 5]
    assert "give more of it" in add(rows("k", [1]), "--commit", "abcdef", status=2).stderr


@pytest.mark.parametrize(
    ("hosts", "flags", "lengths"),
    [
        (lambda commit: [f"ci-{commit}"], (), [4]),
        (lambda _: ["left", "right"], (), [4, 4]),
        (lambda _: ["left", "right"], ("--machine", "lab"), [4]),
    ],
)
def test_like_hosts_share_a_series_unless_they_run_side_by_side(add, series, hosts, flags, lengths):
    for commit in "wxyz":
        for host in hosts(commit):
            context = {"date": "2026-01-05", "host_name": host, "num_cpus": 4}
            add({"context": context, "benchmarks": rows("k", [1])}, "--commit", commit, *flags)
    assert [len(one["points"]) for one in series()] == lengths


def test_a_huge_page_is_no_step(add, series):
    for i in range(8):
        add(results(rows("k", [1], peak_rss_bytes=(34 if i < 4 else 36) << 20), commit=f"c{i}"))
    assert [one["steps"] for one in series()] == [[], []]
