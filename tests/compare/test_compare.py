import json

import pytest
from result_files import FIXTURES, around, results, rows, strict, write


@pytest.fixture
def compare(fastalign, tmp_path):
    """Returns a function that runs `compare` on two results and gives the verdicts by case name."""

    def run(baseline, current, *flags, status=0):
        write(tmp_path / "a.json", baseline)
        write(tmp_path / "b.json", current)
        done = fastalign("compare", "a.json", "b.json", "--json", "-", *flags, status=status)
        if status == 2:
            return done.stderr
        document = strict(done.stdout)
        assert document["passed"] == (status == 0)
        return {case["name"]: case for case in document["cases"]}

    return run


@pytest.mark.parametrize(
    ("ratio", "noise", "verdict"),
    [
        (1.0, 0.005, "same"),
        (1.03, 0.001, "same"),
        (1.1, 0.005, "slower"),
        (1.1, 0, "slower"),
        (1.0, 0, "same"),
        (0.9, 0.005, "faster"),
        (1.1, 0.2, "ambiguous"),
        (1.0, 0.2, "ambiguous"),
    ],
)
def test_a_verdict_needs_both_size_and_significance(compare, ratio, noise, verdict):
    status = int(verdict == "slower")
    case = compare(rows("k", around(1, noise)), rows("k", around(ratio, noise)), status=status)["k"]
    assert case["verdict"] == verdict
    assert case["change"] == pytest.approx(ratio - 1)


@pytest.mark.parametrize(("copies", "trim"), [(1, 0), (2, 0.2)])
def test_the_p_value_is_that_of_scipy(compare, copies, trim):
    from numpy import log
    from scipy import stats

    before = [1.02, 0.97, 1.01, 1.1, 0.99, 1.0, 1.03] * copies
    after = [1.0, 1.06, 1.02, 1.05, 0.9] * copies
    expected = stats.ttest_ind(log(before), log(after), equal_var=False, trim=trim).pvalue
    case = compare(rows("k", before), rows("k", after))["k"]
    assert case["p_value"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("before", "after", "verdict"),
    [
        ([1], [100], "slower"),
        ([1], [3.1], "slower"),
        ([1, 1], [1000, 1000], "slower"),
        ([4, 1, 1], [10, 10, 10], "slower"),
        ([500, 1], [100, 100], "slower"),
        ([10, 10.1], [25, 25.2], "slower"),
        ([10], [21, 22, 21.5], "slower"),
        ([10, 10.1, 10.2], [10, 1000, 1001], "slower"),
        ([10, 10.1, 10.2], [25], "ambiguous"),
        ([100], [1], "faster"),
        ([1, 1], [1, 100], "ambiguous"),
        ([1, 5], [4, 4], "ambiguous"),
    ],
)
def test_a_change_beyond_all_noise_needs_no_repetitions(compare, before, after, verdict):
    cases = compare(rows("k", before), rows("k", after), status=int(verdict == "slower"))
    assert cases["k"]["verdict"] == verdict


def test_aggregates_that_only_their_names_mark(compare):
    def old(mean):
        times = {"a_mean": mean, "a_median": mean, "a_stddev": 0, "a_max": 9, "b_mean": 5}
        listed = [
            {"name": name, "real_time": time, "iterations": 9999} for name, time in times.items()
        ]
        return {
            "benchmarks": [*listed, {"name": "a_BigO", "big_o": "N"}, {"name": "a_RMS", "rms": 0}]
        }

    cases = compare(old(100), old(160), status=1)
    assert {name: case["verdict"] for name, case in cases.items()} == {
        "a": "slower",
        "b_mean": "ambiguous",
    }
    assert cases["a"]["current_repetitions"] == 3


def test_the_threshold_is_a_percentage(compare):
    pair = rows("k", around(1, 0.001)), rows("k", around(1.03, 0.001))
    assert compare(*pair, "--threshold", "2%", status=1)["k"]["verdict"] == "slower"
    assert compare(*pair, "--threshold", "4")["k"]["verdict"] == "same"


def test_a_marginal_case_among_many_is_no_finding(compare):
    baseline, current = rows("k", around(1, 0.06)), rows("k", around(1.08, 0.06))
    alone = compare(baseline, current, status=1)["k"]
    others = [row for i in range(49) for row in rows(f"other{i}", around(1, 0.06))]
    among = compare(baseline + others, current + others)["k"]
    assert among["verdict"] == "ambiguous"
    assert among["p_value"] == pytest.approx(50 * alone["p_value"])


def test_the_advised_repetitions_settle_an_ambiguous_case(compare):
    before, after = around(1, 0.15), around(1.1, 0.15)
    copies = -(-compare(rows("k", before), rows("k", after))["k"]["repetitions_needed"] // 10)
    assert 2 <= copies <= 5
    settled = compare(rows("k", before * copies), rows("k", after * copies), status=1)
    assert settled["k"]["verdict"] == "slower"


@pytest.mark.parametrize("count", [1, 2])
def test_too_few_repetitions_are_called_so(compare, count):
    case = compare(rows("k", around(1, 0.01)), rows("k", [1.5] * count))["k"]
    assert (case["verdict"], case["p_value"]) == ("ambiguous", None)
    assert "too few repetitions" in case["notes"][0]


@pytest.mark.parametrize(
    ("counter", "before", "after", "status"),
    [
        ("peak_rss_bytes", 1e9, 1.06e9, 1),
        ("peak_rss_bytes", 1e9, 1.04e9, 0),
        ("peak_rss_bytes", 1e9, 0.5e9, 0),
        ("peak_rss_bytes", 1e7, 1.3e7, 0),
        ("peak_rss_bytes", 1e9, None, 1),
        ("mrr", 0.8, 0.795, 1),
        ("mrr", 0.8, 0.798, 0),
        ("mrr", 0.8, 0.9, 0),
        ("mrr", 0.8, float("nan"), 1),
        ("mrr", None, 0.8, 0),
    ],
)
def test_memory_and_mrr_are_gated_even_on_one_repetition(compare, counter, before, after, status):
    baseline, current = rows("k", [1], **{counter: before}), rows("k", [1], **{counter: after})
    assert compare(baseline, current, status=status)["k"][counter]["regressed"] == bool(status)


STATES = {
    "ran": rows("k", [1, 1, 1]),
    "absent": [],
    "skipped": rows("k", [0], skipped="no GPU"),
    "skipped by Google": rows("k", [0], skipped=True, skip_message="no GPU"),
    "failed": rows("k", [0], error_occurred=True, error_message="wrong result"),
    "failed once": rows("k", [1, 1, 1]) + rows("k", [0], error_occurred=True),
    "no time": rows("k", [1, float("nan"), 1]),
}


@pytest.mark.parametrize(
    ("before", "after", "verdict", "status"),
    [
        ("ran", "absent", "vanished", 1),
        ("ran", "skipped", "vanished", 1),
        ("ran", "skipped by Google", "vanished", 1),
        ("failed", "absent", "vanished", 1),
        ("ran", "failed", "failed", 1),
        ("ran", "failed once", "failed", 1),
        ("ran", "no time", "failed", 1),
        ("failed", "failed", "failed", 1),
        ("absent", "failed", "failed", 1),
        ("absent", "ran", "new", 0),
        ("failed", "ran", "new", 0),
        ("skipped", "ran", "new", 0),
        ("skipped", "skipped", "skipped", 0),
        ("skipped", "absent", "skipped", 0),
    ],
)
def test_cases_that_did_not_run_on_both_sides(compare, before, after, verdict, status):
    other = rows("other", [1, 1, 1])
    cases = compare(STATES[before] + other, STATES[after] + other, status=status)
    assert cases["k"]["verdict"] == verdict


def test_different_machines_are_refused_unless_forced(compare, fastalign):
    here, there = results(STATES["ran"]), results(STATES["ran"], cpu="Other CPU")
    assert "Test CPU against Other CPU" in compare(here, there, status=2)
    assert compare(here, there, "--force")["k"]["verdict"] == "same"
    assert "different machines" in fastalign("compare", "a.json", "b.json", "--force").stdout


def test_a_host_name_counts_only_where_the_cpu_is_unknown(compare):
    here, there = results(STATES["ran"]), results(STATES["ran"], host_name="node2")
    assert compare(here, there)["k"]["verdict"] == "same"
    del here["context"]["machine"]
    assert "node1 against node2" in compare(here, there, status=2)


def test_time_units_are_converted(compare):
    baseline = rows('NaN -inf \\" Infinity', [2, 2, 2], time_unit="ms")
    current = rows('NaN -inf \\" Infinity', [2e6] * 3, time_unit="ns", cv=float("-inf"))
    case = compare(baseline, current)['NaN -inf \\" Infinity']
    assert (case["verdict"], case["current_seconds"]) == ("same", pytest.approx(0.002))


@pytest.mark.parametrize("aggregates_only", [False, True])
def test_a_file_that_google_benchmark_wrote(compare, aggregates_only):
    text = (FIXTURES / "google-benchmark-1.7.json").read_text()
    assert "NaN" in text
    baseline, current = json.loads(text), json.loads(text)
    for row in current["benchmarks"]:
        if row["run_name"] == "sum/4096" and row.get("aggregate_name") != "cv":
            row["real_time"] *= 10
    if aggregates_only:
        current["benchmarks"] = [
            row
            for row in current["benchmarks"]
            if row["run_type"] == "aggregate" or row["run_name"] == "broken/repeats:1"
        ]
    cases = compare(baseline, current, status=1)
    assert set(cases) == {"sum/1024", "sum/4096", "broken/repeats:1"}
    assert [name for name, case in cases.items() if case["fails"]] == [
        "sum/4096",
        "broken/repeats:1",
    ]
    assert cases["sum/4096"]["current_repetitions"] == 5
    assert cases["sum/4096"]["change"] == pytest.approx(9, rel=0.1)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ("", "not valid JSON"),
        ('{"benchmarks": [{"name": "k", "real_t', "not valid JSON"),
        ("[" * 9999, "nested too deeply"),
        ("[]", '"benchmarks"'),
        ('{"benchmarks": []}', "no cases"),
        ('{"benchmarks": [{"name": "k"}]}', "benchmarks[0] has no real_time"),
        ('{"benchmarks": [3]}', "benchmarks[0] is 3, but must be an object"),
        ('{"benchmarks": [{"name": 5}]}', "benchmarks[0].name is 5, but must be a string"),
        (rows("k", [1, "fast"]), 'benchmarks[1].real_time is "fast", but must be a number'),
        (results(rows("k", [1]), caches=7), "context.caches is 7, but must be an array"),
        (rows("k", [1], time_unit="weeks"), "weeks"),
        (results(rows("k", [1]), schema=2), "newer release"),
    ],
)
def test_bad_files_are_named(compare, document, cause):
    message = compare(document, STATES["ran"], status=2)
    assert "a.json" in message
    assert cause in message
    assert "json.exception" not in message


@pytest.mark.parametrize(
    "flags",
    [
        ("--threshold", "nan"),
        ("--threshold", "-5"),
        ("--alpha", "0"),
        ("--filter", "("),
        ("--filter", "nothing"),
        ("--case-threshold", "15"),
        ("--case-threshold", "k=nan"),
        ("--accept", "absent.txt"),
        ("--mrr-tolerance", "nan"),
        ("--markdown", "a.json"),
        ("--markdown", "-"),
        ("--markdown", "no/such/folder.md"),
    ],
)
def test_bad_flags_are_refused(compare, tmp_path, flags):
    compare(STATES["ran"], STATES["ran"], *flags, status=2)
    assert strict((tmp_path / "a.json").read_text())["benchmarks"] == STATES["ran"]


def test_the_tables_put_failures_first_and_keep_names_as_text(compare, fastalign, tmp_path):
    name = "a|b`<img>\n@all"
    compare(STATES["ran"] + rows(name, [1] * 3), STATES["ran"] + rows(name, [2] * 3), status=1)
    text = fastalign("compare", "a.json", "b.json", "--markdown", "t.md", status=1).stdout
    assert text.endswith("FAIL: 1 slower, 1 same\n")
    table = [line for line in (tmp_path / "t.md").read_text().splitlines() if line[:1] == "|"]
    assert len(table) == 4
    assert table[2].startswith("| `a\\|b'<img> @all` | **slower** | 1 s | 2 s | +100.0% |")
