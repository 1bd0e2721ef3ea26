"""Tests the overall verdict of `compare`, and how it reads other programs' result files."""

import json

import pytest
from result_files import around, foreign, results, rows, steps, strict, write


@pytest.fixture
def compare(fastalign, tmp_path):
    """Returns a function that runs `compare` and gives its JSON, with the console and Markdown
    output added."""

    def run(baseline, current, *flags, status=0):
        write(tmp_path / "a.json", baseline)
        write(tmp_path / "b.json", current)
        outputs = ("--json", "c.json", "--markdown", "c.md")
        done = fastalign("compare", "a.json", "b.json", *outputs, *flags, status=status)
        texts = {"text": done.stdout, "markdown": (tmp_path / "c.md").read_text()}
        return strict((tmp_path / "c.json").read_text()) | texts

    return run


STEADY = rows("k", around(1, 0.01))
SKIPPED = rows("k", [0], skipped="no GPU")


@pytest.mark.parametrize(
    ("baseline", "current", "heading", "status"),
    [
        (STEADY, STEADY, "PASS", 0),
        (STEADY, rows("k", around(0.93, 0.1)), "PASS", 0),
        (STEADY, rows("k", around(1, 0.3)), "UNDECIDED", 0),
        (STEADY, rows("k", [1.5]), "UNDECIDED", 0),
        (STEADY[:5], rows("k", [2.8]), "FAIL", 1),
        (STEADY + rows("j", [1, 1, 3]), rows("k", [2.8]) + rows("j", [1]), "UNDECIDED", 0),
        (STEADY, results(STEADY, complete=False), "FAIL", 1),
        (results(STEADY, complete=False), STEADY, "FAIL", 1),
        (SKIPPED, SKIPPED, "NO VERDICT", 2),
        (SKIPPED, STEADY, "NO VERDICT", 2),
        (STEADY, SKIPPED, "FAIL", 1),
    ],
)
def test_a_pass_needs_evidence(compare, baseline, current, heading, status):
    answer = compare(baseline, current, status=status)
    assert answer["text"].splitlines()[-1].startswith(heading)
    assert answer["markdown"].startswith(f"### {heading}")
    assert (answer["outcome"], answer["passed"]) == (heading.lower(), status == 0)


@pytest.mark.parametrize("times", [around(1, 0.3), [1], [1, 1.2]])
def test_the_slowdown_that_could_have_been_caught_is_caught(compare, times):
    answer = compare(rows("k", times), rows("k", times))
    least = answer["detectable_slowdown"]
    assert f"in every case is {100 * least:.0f}%" in answer["text"]
    compare(rows("k", times), rows("k", [t * (1 + 1.01 * least) for t in times]), status=1)
    compare(rows("k", times), rows("k", [t * (1 + 0.6 * least) for t in times]))


def test_the_step_and_what_else_differs_are_named(compare):
    def run(seconds, simd, kokkos, **row):
        build = {"compiler": "GNU", "libraries": {"kokkos": kokkos}}
        machine = {"cpu": "Test CPU", "simd_target": simd}
        return results(rows("k", around(seconds, 0.01), **row), build=build, machine=machine)

    before = run(1, "AVX2", "4.6", steps=steps(order=0.01, sinkhorn=0.3, products=0.69), preload=1)
    after = run(1.4, "SSE2", "5.0", steps=steps(order=0.05, sinkhorn=0.6, products=0.75), preload=0)
    answer = compare(before, after, status=1)
    assert answer["cases"][0]["step"] == "sinkhorn"
    assert answer["cases"][0]["differences"] == {"preload": {"baseline": "1", "current": "0"}}
    assert set(answer["differences"]) == {"simd_target", "kokkos"}
    for text in (answer["text"], answer["markdown"]):
        assert "the step sinkhorn lost the most time: 300 ms to 600 ms" in text
        assert "kokkos: 4.6 against 5.0; simd_target: AVX2 against SSE2" in text
    assert "step" not in compare(after, before)["cases"][0]


def test_the_verdict_comes_first_and_every_output_is_checked(fastalign, tmp_path):
    write(tmp_path / "a.json", STEADY)
    command = ("compare", "a.json", "a.json", "--json", "c.json")
    for path in ("/dev/full", "no/folder.md"):
        done = fastalign(*command, "--markdown", path, status=2)
        assert "PASS" in done.stdout
        assert path in done.stderr
        (tmp_path / "c.json").unlink()
    with open("/dev/full", "w") as full:
        assert "standard output" in fastalign(*command, stdout=full, status=2).stderr
    assert strict((tmp_path / "c.json").read_text())["outcome"] == "pass"


def aggregates(name, mean, median, stddev, **more):
    figures = {"mean": mean, "median": median, "stddev": stddev}
    common = {"run_name": name, "run_type": "aggregate", "iterations": 10, **more}
    return [
        {"name": f"{name}_{kind}", "aggregate_name": kind, "real_time": time, **common}
        for kind, time in figures.items()
    ]


def verdicts(answer):
    return {case["name"]: case["verdict"] for case in answer["cases"]}


def test_an_outlier_in_the_mean_of_aggregates_hides_nothing(compare):
    cold = foreign(aggregates("k", 160.8, 101.1, 189.4))
    assert verdicts(compare(cold, foreign(aggregates("k", 160, 160, 1)), status=1)) == {
        "k": "slower"
    }
    compare(foreign(aggregates("k", 101, 101, 1)), cold)


@pytest.mark.parametrize(
    "benchmark",
    [
        lambda time, index: rows("k", around(time, 0.005), family_index=index),
        lambda time, index: aggregates("k", time, time, time / 200, family_index=index),
        lambda time, _: aggregates("k", time, time, time / 200),
    ],
)
def test_two_benchmarks_of_one_name_stay_apart(compare, benchmark):
    sides = [foreign(benchmark(time, 0) + benchmark(50, 1)) for time in (1, 1.8)]
    assert verdicts(compare(*sides, status=1)) == {"k": "slower", "k (2)": "same"}


@pytest.mark.parametrize("old", [{"library_version": "v1.8.5"}, {}])
def test_times_of_threads_compare_across_google_benchmark_1_9(compare, old):
    before = foreign(rows("k/threads:4", around(1, 0.01)), **old)
    after = foreign(rows("k/threads:4", around(4, 0.01)), library_version="v1.9.1")
    assert compare(before, after)["outcome"] == compare(after, before)["outcome"] == "pass"


def test_a_counter_called_skipped_is_no_skip(compare):
    sides = [foreign(rows("k", around(time, 0.01), skipped=12.0)) for time in (1, 1.6)]
    assert verdicts(compare(*sides, status=1)) == {"k": "slower"}


@pytest.mark.parametrize(("before", "after", "status"), [(4e7, 4e8, 1), (1e3, 2e3, 1), (9, 9, 0)])
def test_a_memory_managers_peak_is_judged(compare, before, after, status):
    compare(*(rows("k", [1], max_bytes_used=size) for size in (before, after)), status=status)


@pytest.mark.parametrize(
    ("flag", "before", "after", "status"),
    [
        ("n", 0, 3, 1),
        ("n", 10, 5, 0),
        ("n=higher", 10, 5, 1),
        ("n", 10, None, 1),
        ("n_per_second", 9.5, 2.5, 1),
        ("n_per_second", 9.5, 8.5, 0),
    ],
)
def test_a_flag_names_further_counters(compare, flag, before, after, status):
    sides = [rows("k", [1], **{flag.split("=")[0]: value}) for value in (before, after)]
    compare(*sides, "--counter", flag, status=status)
    compare(*sides)


def test_debians_library_does_not_make_a_debug_build(compare):
    run = foreign(STEADY, library_build_type="debug")
    assert compare(run, run, "--strict")["warnings"] == []


def test_utf_16_is_read_and_stray_text_is_named(fastalign, tmp_path):
    text = json.dumps(foreign(STEADY), indent=1)
    (tmp_path / "a.json").write_text(text, encoding="utf-16")
    fastalign("compare", "a.json", "a.json")
    for content, cause in ((text + "\nbye", "follows"), ("hello\n" + text, "comes before")):
        write(tmp_path / "b.json", content)
        assert cause in fastalign("compare", "a.json", "b.json", status=2).stderr
