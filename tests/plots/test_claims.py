"""Each verdict on the paper's claims, from made-up results."""

from functools import partial

import made_up
import pytest
from made_up import PAPER, results

from plots import observations
from plots.claims import claims
from plots.results import BASELINES, Run

case, ladder, peer = (
    partial(make, factors=(1, 0.95, 1.05)) for make in (made_up.case, made_up.ladder, made_up.peer)
)
SAME_DATA = {key: value for key, value in PAPER.items() if key != "difference"}
FUSION = "Fusion gains over sparsity alone"
PARROT = "Faster than PARROT on a CPU"
ALL = "Faster than all six baselines on a CPU"


def judged(claim, *cases, **machine):
    table = claims(Run(results(*cases, **machine)))
    (row,) = (dict(zip(table.columns, row, strict=True)) for row in table.rows if row[0] == claim)
    return row["verdict"], row["measured here"], row["why, or how"]


def test_a_claim_that_was_not_run_has_a_command_that_bench_takes(fastalign):
    table = claims(Run(results(case("sweep", 1))))
    assert {row[1] for row in table.rows} == {"not run"}
    for command in {claim["command"] for claim in observations.PAPER["claims"]}:
        assert fastalign(
            *command.removesuffix(" --peer-path CHECKOUT").split(), "--benchmark_list_tests"
        ).stdout


@pytest.mark.parametrize(
    ("mrr", "best", "paper", "verdict", "why"),
    [
        (0.835, 0.9, SAME_DATA, "holds", "on Toy"),
        (0.79, 0.82, SAME_DATA, "does not hold", "on Toy"),
        (0.79, 0.92, SAME_DATA, "not comparable", "no rule for ties"),
        (0.9, 0.9, PAPER, "not comparable", "ours is smaller"),
    ],
)
def test_accuracy(mrr, best, paper, verdict, why):
    extra = {"paper": paper, "mrr_best_ties": best}
    found = judged("MRR on ACM-DBLP", case("accuracy", 1, dataset="acm-dblp", mrr=mrr, extra=extra))
    assert found[:2] == (verdict, f"{mrr:.3f}")
    assert why in found[2]


def test_the_approximation_answers_no_claim():
    sparse = case("accuracy", 1, dataset="cora", mrr=1, candidates=32)
    assert judged("MRR on Cora", sparse) == (
        "not run",
        "",
        "fastalign bench accuracy --dataset cora",
    )


@pytest.mark.parametrize(
    ("fused", "dataset", "verdict"),
    [
        (2, "cora", "holds"),
        (8, "cora", "does not hold"),
        (3.5, "cora", "not comparable"),
        (2, "toy", "not comparable"),
        (None, "cora", "not run"),
    ],
)
def test_a_rung_is_judged_against_the_one_below(fused, dataset, verdict):
    assert judged(FUSION, ladder([16, 4, fused, 1], dataset))[0] == verdict


def test_a_time_needs_an_interval_and_a_busy_machine_is_said():
    once = judged(FUSION, ladder([16, 4, 1, 1], "cora", factors=[1]))
    assert (once[0], once[2][:14]) == ("not comparable", "one repetition")
    assert judged(FUSION, ladder([16, 4, 3, 1], "cora", factors=[1, 1.1]))[0] == "not comparable"
    ours = case("peers", 1, method="fastalign", dataset="cora")
    assert (
        judged(PARROT, ours, peer("peers", "parrot", 9, dataset="cora", factors=[1]))[0] == "holds"
    )
    busy = results(ladder([16, 4, 2, 1], "cora"))
    busy["context"] |= {"other_load": 1.0, "num_cpus": 2}
    assert "the machine was busy" in next(r for r in claims(Run(busy)).rows if r[0] == FUSION)[-1]


def test_a_claim_that_the_budget_left_out_has_its_predicted_time():
    extra = {"skipped": "no time", "over_budget": True, "settles_claim": True}
    left_out = case("accuracy", 0, dataset="arxiv", extra=extra | {"predicted_seconds": 180})
    assert judged("MRR on ArXiv", left_out)[2].endswith("--dataset arxiv (predicted: 3 min)")


def test_one_problem_that_misses_is_enough():
    ladders = ladder([16, 4, 2, 1], "cora"), ladder([16, 4, 8, 1], "arxiv", label="ArXiv")
    assert judged(FUSION, *ladders) == ("does not hold", "0.50× to 2.00×", "on ArXiv")


@pytest.mark.parametrize(
    ("cpu", "threads", "seconds", "verdict"),
    [
        ("AMD EPYC 7763", 64, 3, "holds"),
        ("AMD EPYC 7763", 64, 30, "does not hold"),
        ("AMD EPYC 7763", 2, 3, "not comparable"),
        ("Other", 64, 3, "not comparable"),
    ],
)
def test_a_time_needs_the_papers_machine(cpu, threads, seconds, verdict):
    timed = case("accuracy", seconds, dataset="acm-dblp", threads=threads)
    assert judged("Time on ACM-DBLP", timed, cpu=cpu)[0] == verdict


def test_peers():
    ours = case("peers", 1, method="fastalign", dataset="cora")
    slow = [peer("peers", name.lower(), 10, dataset="cora") for name in BASELINES]
    quick = peer("peers", "parrot", 2, dataset="cora", mrr=0.95)
    assert judged(PARROT, ours, slow[4]) == ("holds", "10.00×", "on Toy")
    assert judged(PARROT, ours, quick)[0] == "does not hold"
    assert judged("Faster than PARROT on a GPU", ours, slow[4])[0] == "not run"
    assert judged("MRR is about PARROT's, or better", ours, quick)[:2] == (
        "does not hold",
        "−0.150",
    )
    assert judged(ALL, ours, *slow)[0] == "holds"
    assert judged(ALL, ours, *slow[1:]) == ("not comparable", "10.00×", "FINAL did not run")
    capped = {"skipped": "at the cap", "exceeded": {"resource": "time", "limit": 60}}
    assert (
        judged(PARROT, ours, peer("peers", "parrot", 0, dataset="cora", extra=capped))[0] == "holds"
    )


@pytest.mark.parametrize(("largest", "verdict"), [(20000, "holds"), (5000, "not comparable")])
def test_scaling(largest, verdict):
    cases = [case("scaling", 1, size=size) for size in (1000, largest)]
    cases += [peer("scaling", "parrot", time, size=n) for n, time in ((1000, 2), (largest, 20))]
    growth = judged("The lead over the fastest baseline grows with size", *cases)
    assert growth[:2] == (verdict, "10.0-fold")
    assert judged("Memory holds 110,000 nodes in 512 GB", *cases)[0] == verdict
