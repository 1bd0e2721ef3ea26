"""Tests that the Python module gives the same results as the command."""

import doctest
import inspect
import json
import pickle
import re
from pathlib import Path

import fastalign as fa
import numpy as np
import pandas as pd
import pytest
from example_pair import ANCHORS, EDGES1, EDGES2, IMAGE, TRUTH, N, save

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "tests" / "fixtures"
MODEL = {"alpha": 0.4, "beta": 0.2, "gamma": 0.3, "lambda_p": 0.01, "lambda_n": 0.03}
MODEL |= {"lambda_a": 0.02, "lambda_e": 0.1, "damping": 0.15, "outer": 4, "inner": 3}
MODEL |= {"tolerance": 1e-9, "position_tolerance": 1e-4, "prior_weight": 0.3, "refine": 1}
MODEL |= {"lambda_r": 0.4}


@pytest.fixture
def files(tmp_path):
    """Writes two graphs that differ enough for the metrics to take different values."""
    contents = {"a": EDGES1, "b": [*EDGES2[::2], ("x", "y", 1)], "anchors": ANCHORS}
    paths = {name: save(tmp_path / name, rows) for name, rows in contents.items()}
    present = {node for edge in contents["b"] for node in edge[:2] if node not in ("x", "y")}
    for name, pairs in (("anchors", ANCHORS), ("truth", TRUTH)):
        paths[name] = save(tmp_path / name, [pair for pair in pairs if pair[1] in present])
    return paths


def without_measurements(value):
    """Removes what may differ between the module's JSON and the command's: times, memory use, and
    the part of each warning that names a flag or keyword."""
    if isinstance(value, str) and value.startswith("warning:"):
        return value.split(":")[1]
    if isinstance(value, list):
        return [without_measurements(item) for item in value]
    if not isinstance(value, dict):
        return value
    timed = {"seconds", "peak_rss_bytes", "huge_page_bytes"}
    return {
        key: (list(item) if isinstance(item, dict) else None)
        if key in timed
        else without_measurements(item)
        for key, item in value.items()
    }


@pytest.mark.parametrize(
    "options",
    [
        {"top_k": 3, **MODEL},
        {"precision": "f64", "products": "dense", "fusion": False, "preset": "parrot"},
        {"precision": "mixed", "block_width": 16, "anchor_ratio": 0.3, "seed": 5},
        {"device": "portable"},
        {"products": "library", "one_to_one": True, "holdout": 0.4, "seed": 2},
    ],
)
def test_agrees_with_the_command(fastalign, files, tmp_path, options):
    if options.get("products") == "library":
        fastalign.needs("kokkos_kernels")
    options = {"truth": files["truth"], **options}
    flags = []
    for name, value in options.items():
        flags.append("--" + name.replace("_", "-"))
        flags += [] if value is True else ["off" if value is False else value]
    flags += ["-o", "m.tsv", "--plan", "p.npy", "--json", "r.json"]
    fastalign("align", files["a"], files["b"], *flags)
    result = fa.align(files["a"], files["b"], **options)

    plan = np.load(tmp_path / "p.npy")
    assert result.plan.dtype == plan.dtype
    assert np.array_equal(result.plan, plan)
    table = pd.read_csv(tmp_path / "m.tsv", sep="\t", dtype={"node1": str, "node2": str})
    pd.testing.assert_frame_equal(pd.DataFrame(result.matches), table)
    record = json.loads((tmp_path / "r.json").read_text())
    numbers = {"problem", "parameters"}
    for key in record.keys() & vars(result).keys() - numbers:
        assert getattr(result, key) is result.record[key]
    for key in numbers:
        assert getattr(result, key).items() <= result.record[key].items()
    assert all(isinstance(count, int) for count in result.problem.values())
    assert without_measurements(json.loads(json.dumps(result.record))) == without_measurements(
        record
    )
    assert 0 < result.metrics["mrr"] < 1
    assert result.parameters.keys() == MODEL.keys()
    assert sum(result.seconds.values()) == pytest.approx(2 * result.seconds["total"])
    assert result.notes == record["input_notes"]


def test_the_signature_gives_every_default():
    declared = inspect.signature(fa.align).parameters.values()
    keywords = {each.name: each.default for each in declared if each.kind is each.KEYWORD_ONLY}
    assert {"top_k", "precision", "outer", "schedule", "standardize"} <= set(keywords)
    result = fa.align(EDGES1, EDGES2, ANCHORS, **keywords | {"holdout": 0.5})
    assert np.array_equal(result.plan, fa.align(EDGES1, EDGES2, ANCHORS, holdout=0.5).plan)
    assert isinstance(result.holdout["hits_at_1_interval"], tuple)


def test_the_example(python):
    said = python((ROOT / "examples" / "align.py").read_text())
    assert said == "ann a\nbob b\ncy c\ndee d\neve e"


def test_uses_the_tuning_file(fastalign):
    assert fa.align(EDGES1, EDGES2, ANCHORS).config["block_width_source"] == "heuristic"
    fastalign("tune", "--sizes", "40", "--budget", "0.3")
    assert fa.align(EDGES1, EDGES2, ANCHORS).config["block_width_source"] == "tuned"


def test_the_plan_is_an_ordinary_array_that_outlives_later_calls():
    result = fa.align(EDGES1, EDGES2, ANCHORS)
    saved = pickle.loads(pickle.dumps(result))
    view = result.plan[1:]
    assert view.flags.c_contiguous
    assert view.flags.writeable
    del result
    assert not np.array_equal(fa.align(EDGES2, EDGES1, [(0, 0)]).plan[1:], view)
    assert np.array_equal(view, saved.plan[1:])


def test_load_results(tmp_path):
    path = FIXTURES / "results-v1.json"
    document = json.loads(path.read_text())
    rows = document["benchmarks"]
    table = fa.load_results(path)
    assert table["name"].tolist() == [row["name"] for row in rows]
    measured = table[table.status == "measured"]
    timed = [row for row in rows if "skipped" not in row]
    assert measured.seconds.tolist() == [row["real_time"] for row in timed]
    steps = [f"step_{step['name']}" for step in timed[-1]["steps"]]
    assert measured[steps].iloc[-1].sum() == pytest.approx(measured.seconds.iloc[-1])
    assert measured[["host", "build_id", "build_compiler"]].notna().all(axis=None)
    assert table.iloc[-1][["products", "size", "n1", "mrr"]].tolist() == ["blocked", 400, 400, 1]

    rows[-1]["name"] = "other"
    rows[-1].update(skipped="no room", real_time=0)
    rows[-2].update(real_time=250, time_unit="ms")
    (tmp_path / "changed.json").write_text(json.dumps(document))
    both = fa.load_results(path, tmp_path / "changed.json")
    assert both.groupby("file").size().tolist() == [len(rows)] * 2
    assert both.seconds.iloc[-2] == 0.25
    assert np.isnan(both.seconds.iloc[-1])
    assert both.iloc[-1][["status", "reason"]].tolist() == ["skipped", "no room"]
    with pytest.raises(fa.InputError, match=r"tune-v1\.json: not a file of fastalign bench"):
        fa.load_results(FIXTURES / "tune-v1.json")


def test_the_version_is_the_commands(fastalign):
    assert fa.__version__ == fastalign("--version").stdout.strip()


def test_the_stub_names_what_the_module_has():
    stub = (ROOT / "python" / "fastalign" / "_core.pyi").read_text()
    names = re.findall(r"^(?:def |class )?([A-Za-z]\w*)[(:]", stub, re.MULTILINE)
    assert sorted(names) == [name for name in dir(fa._core) if not name.startswith("_")]


def test_the_documented_examples():
    assert doctest.testmod(fa) == (0, 3)
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert failed == 0 < tried


def test_candidates_give_a_sparse_plan_that_says_so():
    result = fa.align(EDGES1, EDGES2, ANCHORS, truth=TRUTH, candidates=6, top_k=2)
    assert (result.approximate, result.config["candidates"]) == (True, 6)
    assert "approximate" in repr(result)
    assert (result.plan.shape, result.plan.nnz) == ((N, N), 6 * N)
    assert [result.nodes2[j] for j in result.plan.toarray().argmax(axis=1)] == IMAGE
    assert result.mapping == dict(TRUTH)
    assert result.metrics["candidate_recall"] == 1
    assert not fa.align(EDGES1, EDGES2, ANCHORS).approximate
    with pytest.raises(fa.InputError, match="f64"):
        fa.align(EDGES1, EDGES2, ANCHORS, candidates=6, precision="f64")
