"""Tests the warnings of `compare`, and the options that decide which changes count."""

import pytest
from result_files import around, results, rows, strict, write


def run_of(*ratios, row=None, **context):
    cases = [rows(f"k/{i}", around(ratio, 0.002), **row or {}) for i, ratio in enumerate(ratios)]
    return results([one for case in cases for one in case], **context)


@pytest.fixture
def compare(fastalign, tmp_path):
    def run(baseline, current, *flags, status=0):
        write(tmp_path / "a.json", baseline)
        write(tmp_path / "b.json", current)
        done = fastalign("compare", "a.json", "b.json", "--json", "c.json", *flags, status=status)
        if status == 2:
            return done.stderr
        document = strict((tmp_path / "c.json").read_text())
        assert done.stderr.splitlines() == [f"warning: {one}" for one in document["warnings"]]
        return document

    return run


DEBUG = run_of(1, library_build_type="debug")
WARNINGS = {
    "load average was 23.0": (run_of(1), run_of(1, num_cpus=4, load_avg=[23])),
    "other work kept 1.0": (run_of(1, num_cpus=2, other_load=1), run_of(1)),
    "debug build": (DEBUG, DEBUG),
    "block_width: 32 against 64": [run_of(1, row={"block_width": width}) for width in (32, 64)],
    "--graphs differ": [
        results(rows("align/graphs:g", around(1, 0.002)), graphs_digest=digest) for digest in "ab"
    ],
    "fewer than 3 repetitions": (rows("k", [1]), rows("k", [1.1])),
    "4 of the 4 cases moved together": (run_of(1, 1, 1, 1), run_of(1.03, 1.04, 1.03, 1.02)),
}


@pytest.mark.parametrize("warning", WARNINGS)
def test_a_warning_fails_only_when_strict(compare, warning):
    assert warning in compare(*WARNINGS[warning])["warnings"][0]
    assert not compare(*WARNINGS[warning], "--strict", status=1)["passed"]


def test_a_sound_comparison_has_no_warning(compare):
    after_the_baseline = run_of(1, 1, 0.8, 1, num_cpus=2, load_avg=[2], other_load=0.1)
    document = compare(run_of(1, 1, 1, 1), after_the_baseline, "--strict")
    assert document["mean_change"] == pytest.approx(0.8**0.25 - 1)


def test_a_filter_and_a_cases_own_threshold(compare):
    pair = run_of(1, 1), run_of(1, 1.2)
    compare(*pair, status=1)
    assert [case["name"] for case in compare(*pair, "--filter=-1$")["cases"]] == ["k/0"]
    cases = compare(*pair, "--case-threshold", "k=1", "--case-threshold", "/1=25%")["cases"]
    assert [(case["verdict"], case["threshold"]) for case in cases] == [
        ("same", 0.01),
        ("same", 0.25),
    ]
    assert "matches no case" in compare(*pair, "--case-threshold", "z=9", status=1)["warnings"][0]


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("k/1", 0),
        ("\ufeff# agreed\r\n\r\nk/*\t25% # safer\r\n", 0),
        ("k/1 15%", 1),
        ("k/", 1),
        ("# k/1", 1),
        ("k/1 many%", 2),
    ],
)
def test_accepted_changes(compare, tmp_path, text, status):
    (tmp_path / "ok.txt").write_text(text, encoding="utf-8")
    answer = compare(run_of(1, 1), run_of(1, 1.2), "--accept", "ok.txt", status=status)
    if status == 2:
        assert "ok.txt:1" in answer
    else:
        assert (answer["cases"][1]["verdict"], answer["cases"][1]["accepted"]) == (
            "slower",
            not status,
        )


def test_a_percentage_accepts_time_alone_and_nothing_accepts_a_crash(compare, tmp_path):
    less_accurate = run_of(1, row={"mrr": 0.9}), run_of(1.1, row={"mrr": 0.5})
    for text, status in (("* 50%", 1), ("*", 0)):
        (tmp_path / "ok.txt").write_text(text)
        compare(*less_accurate, "--accept", "ok.txt", status=status)
    compare(run_of(1), run_of(1, row={"error_occurred": True}), "--accept", "ok.txt", status=1)
