"""Tests the input that `bench` gives an external aligner, and how it uses the answer."""

import os
import re

import numpy as np
import pytest
from peer_runs import PYTHON, ROOT, SMALL, bench, fakes, settings, started

REPLAY = """
import numpy as np
from fastalign_peer import serve

def align(task):
    print("chatter")
    np.savez("seen", edges=task.graph1.edges, weights=task.graph1.weights, anchors=task.anchors)
    # Only in f64 do these differ from each other.
    return np.asfortranarray(1 + 1e-3 * np.load("plan.npy").astype(float))

serve(align)
"""


def names(fastalign, *arguments):
    return fastalign("bench", *arguments, "--benchmark_list_tests").stdout.split()


def test_without_planetalign_its_cases_say_how_to_supply_it(fastalign):
    rows = bench(fastalign, "--repetitions", 1)
    ours, preset, *peers = rows
    assert ours["name"].startswith("align/method:fastalign/graph:er/size:60/degree:10/products:")
    assert preset["name"].startswith("align/method:fastalign/preset:parrot/graph:er/")
    assert preset["convergence"] != ours["convergence"]
    assert peers[0]["name"] == (
        "align/method:parrot/graph:er/size:60/degree:10/precision:f32/device:cpu/threads:1"
    )
    methods = sorted(row["axes"]["method"] for row in peers)
    assert methods == ["bright", "final", "joena", "nettrans", "parrot", "slotalign"]
    assert all("--peer-path CHECKOUT" in row["skipped"] for row in peers)


def test_our_own_plan_scores_the_same_through_an_adapter(fastalign, tmp_path):
    pair = ("--degree", 2, "--seed", 3)
    fastalign("align", "--er", 60, *pair, "--schedule=fixed", "--threads", 1, "--plan", "plan.npy")
    (tmp_path / "replay.py").write_text(REPLAY)
    arguments = (*fakes("replay", adapter="replay.py"), "--method", "fastalign", *pair)
    peer, ours, *_ = bench(fastalign, *arguments)
    assert 0.2 < ours["mrr"] < 0.99
    for key in ("hits_at_1", "hits_at_10", "mrr", "mrr_reverse", "mrr_worst_ties", "problem"):
        assert peer[key] == ours[key]
    assert (peer["kind"], peer["repetitions"], ours["repetitions"]) == ("peer", 1, 5)
    seen = np.load(tmp_path / "seen.npz")
    edges = set(map(tuple, seen["edges"].T))
    assert edges == {(b, a) for a, b in edges}
    assert len(edges) == 2 * ours["problem"]["edges1"] == seen["weights"].sum()
    assert seen["anchors"].shape == (12, 2)
    assert (
        np.load(tmp_path / "plan.npy").argmax(1)[seen["anchors"][:, 0]] == seen["anchors"][:, 1]
    ).all()


@pytest.mark.parametrize("kind", ["float32", "float64"])
def test_subnormal_scores_rank_like_any_others(fastalign, tmp_path, kind):
    def scores(unit):
        (tmp_path / "tiny.py").write_text(
            "import numpy as np, fastalign_peer\n"
            f"ranks = np.random.default_rng(0).permutation(3600).astype('{kind}').reshape(60, 60)\n"
            f"fastalign_peer.serve(lambda task: ranks * {unit})"
        )
        (row,) = bench(fastalign, *fakes("tiny", adapter="tiny.py"))
        return [row[key] for key in ("mrr", "mrr_reverse", "mrr_best_ties")]

    assert scores(f"np.finfo('{kind}').smallest_subnormal") == scores(1)


def test_ties_threads_and_what_the_request_holds(fastalign):
    first, second = bench(fastalign, *fakes("zeros"), "--repetitions", 2)
    assert first["mrr"] == pytest.approx(sum(1 / rank for rank in range(1, 61)) / 60)
    assert (first["mrr_best_ties"], first["mrr_worst_ties"]) == pytest.approx((1, 1 / 60))
    assert second["repetition_index"] == 1
    assert first["peak_rss_bytes"] > 1e6
    about = first["peer"]["about"]
    assert about["environment"] == {"OMP_NUM_THREADS": "1", "OMP_PROC_BIND": None}
    assert len(about["cpus"]) == 1
    documented = (ROOT / "docs/peers.md").read_text(encoding="utf-8")
    request = documented[documented.index("| Request") : documented.index("| Reply")]
    keys = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", request, re.MULTILINE)))
    assert sorted(about["request"]) == sorted(keys)


def test_a_peer_has_as_many_cpus_as_threads(fastalign):
    (row,) = bench(fastalign, *fakes("zeros"), "--threads", 2, "--benchmark_filter=threads:2")
    assert len(row["peer"]["about"]["cpus"]) == min(2, len(os.sched_getaffinity(0)))


def test_the_manuals_adapter_runs_and_is_reported(fastalign, tmp_path):
    manual = (ROOT / "docs/peers.md").read_text(encoding="utf-8")
    (tmp_path / "mine.py").write_text(manual.split("```python\n")[1].split("```")[0])
    arguments = ("bench", "peers", *SMALL, *PYTHON, "--peer-adapter", "mine=mine.py")
    summary = fastalign(*arguments).stdout
    line = next(line for line in summary.splitlines() if "method:mine" in line)
    assert len(re.findall(r"\d\.\dx", line)) == 2
    assert float(line.split()[-1]) > 0.3
    fastalign("report", "out.json")
    assert '"mine"' in (tmp_path / "report" / "peers.csv").read_text(encoding="utf-8")


def test_resume_runs_a_peer_again_only_with_other_settings(fastalign):
    rows = bench(fastalign, *fakes("zeros"))
    assert bench(fastalign, *fakes("zeros"), "--resume") == rows
    assert len(started(fastalign)) == 1
    changed = settings(fastalign, {"zeros": {"*": {"seconds": 7}, "cora": {"seconds": 8}}})
    (row,) = bench(fastalign, *fakes("zeros"), *changed, "--resume")
    assert (row["real_time"], row["peer"]["overrides"]) == (7e6, {"seconds": 7})


def test_supplied_peers_join_paper_and_scaling(fastalign):
    supplied = fakes("zeros")[:-2]
    alone = names(fastalign, "paper")
    assert not [name for name in alone if "method:" in name]
    joined = set(names(fastalign, "paper", *supplied))
    scaling = set(names(fastalign, "scaling", *supplied)) - set(alone)
    assert len(scaling) == 9
    assert joined == {
        *alone,
        *scaling,
        *names(fastalign, "peers", "figure-5", "figure-6", *supplied),
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("peers --method parot", "unknown method 'parot'"),
        ("peers --peer-path .", "is not a checkout of PlanetAlign"),
        ("peers --peer-python python3", "need --peer-path or --peer-adapter"),
        ("peers --peer-adapter a=a.py --peer-python ./absent", "./absent is not a program"),
        ("peers --peer-adapter a.py", "is not NAME=FILE"),
        ("peers --peer-adapter a=b.py", "neither a .py file nor a program"),
        ("peers --peer-adapter a=a.py,a=a.py", "given twice"),
        ("peers --peer-adapter parrot=a.py", "is taken"),
        ("peers --peer-adapter a/b=a.py", "lower-case letters"),
        ("peers --peer-adapter a=a.py --peer-settings a.py", "is not JSON like"),
        ("peers --peer-adapter b=a.py --peer-settings settings.json", "unknown peer 'a'"),
        ("peers --peer-adapter a=a.py --peer-settings settings.json", "coral"),
        ("peers --memory-cap lots", "--memory-cap: 'lots'"),
        ("ablation --method parrot", "--method applies to none"),
        ("ablation --peer-adapter a=a.py", "a peer applies to none"),
    ],
)
def test_bad_usage_is_named(fastalign, tmp_path, arguments, message):
    (tmp_path / "a.py").touch()
    settings(fastalign, {"a": {"coral": {}}})
    assert message in fastalign("bench", *arguments.split(), status=2).stderr
