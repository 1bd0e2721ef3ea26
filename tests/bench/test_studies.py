"""Tests study files, the time budget, and that result files reveal no folder names."""

import json
import re

import pytest
from bench_results import ROOT, first_rows, load, parse

DAMPING = {
    "name": "damping",
    "repetitions": 2,
    "sweeps": [
        {"sizes": [80], "precision": ["f32", "mixed"], "damping": [0.05, 0.9], "threads": 1}
    ],
}


@pytest.fixture
def study(fastalign, tmp_path):
    def run(document, *flags, **options):
        text = document if isinstance(document, str) else json.dumps(document)
        (tmp_path / "s.json").write_text(text, encoding="utf-8")
        return fastalign("bench", "s.json", "--no-calibration", *flags, **options)

    return run


def names_of(study, **sweep):
    return study({"sweeps": [{"threads": 1, **sweep}]}, "--benchmark_list_tests").stdout.split()


def test_a_study_runs_each_combination_and_its_file_holds_it(fastalign, study, tmp_path):
    assert "damping:0.9" in study(DAMPING).stdout
    results = load(tmp_path / "bench-damping.json")
    assert results["context"]["studies"] == {"damping": DAMPING}
    assert len(results["benchmarks"]) == 8
    rows = {(r["axes"]["damping"], r["axes"]["precision"]): r for r in first_rows(results)}
    for damping in (0.05, 0.9):
        run = fastalign("align", "--er", 80, "--damping", damping, "--outer", 10, "--json", "-")
        changes = [point["change"] for point in rows[damping, "f32"]["convergence"]]
        assert changes == pytest.approx(json.loads(run.stdout)["changes"], abs=1e-4)


def test_an_anchor_ratio_draws_the_anchors_that_align_draws(fastalign, study, tmp_path):
    sweep = {"sizes": 300, "anchor_ratio": [0, 0.02], "seed": 3, "threads": 1}
    study({"repetitions": 1, "sweeps": [sweep]}, "--out", "r.json")
    rows = first_rows(load(tmp_path / "r.json"))
    assert [(row["axes"]["anchor_ratio"], row["problem"]["anchors"]) for row in rows] == [
        (0, 0),
        (0.02, 6),
    ]
    for row in rows:
        flags = ("--anchor-ratio", row["axes"]["anchor_ratio"], "--seed", 3, "--schedule", "fixed")
        run = fastalign("align", "--er", 300, *flags, "--json", "-")
        assert row["mrr"] == pytest.approx(json.loads(run.stdout)["metrics"]["mrr"], abs=1e-3)


def test_the_flag_anchor_ratio_replaces_the_studys_list(study):
    document = {"sweeps": [{"sizes": 50, "anchor_ratio": [0.1, 0.3], "threads": 1}]}
    (name,) = study(document, "--anchor-ratio", 0.5, "--benchmark_list_tests").stdout.split()
    assert "/anchor_ratio:0.5/" in name


def test_names_leave_out_what_bench_takes_unasked(study):
    usual = names_of(study)
    unasked = {"schedule": "fixed", "preset": "default", "strip_height": "auto", "classes": "auto"}
    assert names_of(study, **unasked, fusion=True, sizes=1e4, standardize="auto") == usual
    (name,) = names_of(study, preset="parrot", lambda_e="1e-1", preload=0, seed=3)
    assert {"preset:parrot", "lambda_e:0.1", "preload:0", "seed:3"} <= set(name.split("/"))


@pytest.mark.parametrize("suite", sorted((ROOT / "experiments/studies").glob("*.json")), ids=str)
def test_a_copy_of_a_suite_has_its_cases(fastalign, study, suite):
    listed = fastalign("bench", suite.stem, "--benchmark_list_tests").stdout
    assert study("\ufeff" + suite.read_text(), "--benchmark_list_tests").stdout == listed


def sweeping(**keys):
    return {"sweeps": [{"sizes": 50}, keys]}


MANY = list(range(1, 999))
MISTAKES = [
    (sweeping(dampnig=[0.1]), r"sweeps\[1\]: unknown key 'dampnig'. The nearest is 'damping'"),
    (sweeping(anchor_ratio=1.5), "'1.5' is not a number from 0 to 1"),
    (sweeping(anchor_ratio=0.1, kernel="spmm"), "anchor_ratio is for alignments"),
    (sweeping(**{"block-width": 8}), "nearest is 'block_width'"),
    (sweeping(b_c=8), "nearest is 'block_width'"),
    (sweeping(precision=["f33"]), "precision: unknown precision 'f33'.*nearest is 'f32'"),
    (sweeping(dataset="corra"), "dataset: .*nearest is 'cora'"),
    (sweeping(kernel="spmn"), "unknown kernel 'spmn'.*nearest is 'spmm'"),
    (sweeping(damping=[1]), "damping: .*below 1"),
    (sweeping(outer=2.5), "outer: .*whole number"),
    (sweeping(outer=3, schedule="auto"), r"sweeps\[1\]: --outer does not go with"),
    (sweeping(sizes=[]), "sizes: the list is empty"),
    (sweeping(sizes=[[1]]), "sizes: .*neither a number nor a word"),
    (sweeping(width=8), "width needs the key kernel"),
    (sweeping(kernel="spmm", damping=0.1), "damping is for alignments"),
    (sweeping(alpha=MANY, lambda_e=MANY, degree=MANY), "the limit"),
    ({"sweep": []}, "nearest is 'sweeps'"),
    ({"sizes": [5], "sweeps": [{}]}, "sizes: it belongs in an entry of sweeps"),
    ({"repetitions": 0, "sweeps": [{}]}, "repetitions: "),
    ({"include": "kernel"}, "nearest is 'kernels'"),
    ({"name": "x"}, "needs at least one"),
    ({"context": {}, "benchmarks": []}, "results, and not a study"),
    ('{"sweeps": [{"sizes": 5, "sizes": 6}]}', "'sizes' is given twice"),
    ('{"sweeps": [{"sizes": [5,]}]}', "not valid JSON.*line 1"),
    ("[" * 10000, "nested"),
]


@pytest.mark.parametrize(("document", "message"), MISTAKES, ids=[one[1] for one in MISTAKES])
def test_a_mistake_is_named(study, tmp_path, document, message):
    assert re.search(f"s.json: .*{message}", study(document, status=2).stderr)
    assert [path.name for path in tmp_path.iterdir()] == ["s.json"]


def test_results_do_not_replace_their_study(study):
    assert "would overwrite" in study(DAMPING, "--out", "s.json", status=2).stderr


def test_a_budget_records_what_it_leaves_out_and_a_resume_goes_on(study, tmp_path):
    document = {
        "repetitions": 1,
        "sweeps": [{"sizes": [3000, 60], "threads": 1, "outer": [2, 9e5]}],
    }
    study(document, "--budget", 1e-3, "--out", "r.json")
    rows = load(tmp_path / "r.json")["benchmarks"]
    assert [row["over_budget"] and row["predicted_seconds"] > 0 for row in rows] == [True] * 4
    assert rows[1]["predicted_seconds"] > 1000 * rows[0]["predicted_seconds"]
    flags = ("--resume", "--out", "r.json", "--benchmark_filter=-outer:900000/.*size:60/")
    assert "--budget left out 1 case" in study(document, "--budget", 600, *flags).stderr
    rows = load(tmp_path / "r.json")["benchmarks"]
    assert ["skipped" in row for row in rows] == [False, True, False]


def test_the_list_predicts_each_time(fastalign):
    run = fastalign("bench", "scaling", "--sizes", "500,4000,5000000", "--threads", 1, "--list")
    assert ["in all" in line for line in run.stdout.splitlines()] == [True, True, False]
    assert "3 cases, predicted to take" in run.stderr


def test_nothing_is_started_above_a_size_that_timed_out(study):
    document = {"sweeps": [{"sizes": [300, 400], "precision": ["f32", "f64"], "outer": 1e6}]}
    rows = parse(study(document, "--timeout", 0.2, "--out", "-").stdout)["benchmarks"]
    assert ["exceeded" in row for row in rows] == [True, True, False, False]
    assert rows[3]["skipped"] == "not tried, since it ran out of time at 300 nodes"


def test_shared_files_name_no_folder(fastalign, tmp_path):
    folder = tmp_path / "Jane Doe" / "secret"
    folder.mkdir(parents=True)
    (folder / "g.txt").write_text("a b\nb c\nc d\nb d\n")
    flags = ("--graphs", folder / "g.txt", "Jane Doe/secret/g.txt", "--dataset", "cora")
    flags += (f"--out={folder}/r.json", "--threads", 1, "--repetitions", 2, "--no-calibration")
    for _ in range(2):
        fastalign("bench", "scaling", *flags, env={"FASTALIGN_DATA": folder / "no" / "data"})
    outputs = ("--markdown", "c.md", "--json", "c.json")
    fastalign("compare", folder / "r.json.1.bak", folder / "r.json", *outputs, status=None)
    for path in (folder / "r.json", tmp_path / "c.md", tmp_path / "c.json"):
        assert not re.search(f"Doe|secret|{tmp_path.name}|/bin/", path.read_text()), path
    assert load(folder / "r.json")["context"]["command"][3:6] == ["--graphs", "g.txt", "g.txt"]


def test_separate_suites_merge_and_pool_the_case_that_they_share(fastalign, tmp_path):
    flags = ("--sizes", 60, "--threads", 1, "--repetitions", 2, "--no-calibration")
    fastalign("bench", "scaling", *flags)
    fastalign("bench", "accuracy", *flags, "--seeds", 1, "--candidates", "all,8")
    merged = parse(fastalign("merge", "bench-scaling.json", "bench-accuracy.json").stdout)
    assert merged["context"]["suites"] == ["scaling", "accuracy"]
    shared, sparse = first_rows(merged)
    assert (shared["repetitions"], sparse["repetitions"]) == (4, 2)
    assert {"scaling", "accuracy"} <= set(shared["studies"])
    assert "mrr" in shared["convergence"][0]
    assert [row["process"] for row in merged["benchmarks"][:4]] == [0, 1, 2, 3]
