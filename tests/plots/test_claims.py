"""Tests each verdict on the paper's claims, using made-up results."""

from functools import partial

import made_up
import pytest
from made_up import results

from plots import observations
from plots.claims import claims
from plots.results import BASELINES, Run

case, ladder, peer = (
    partial(make, factors=(1, 0.95, 1.05)) for make in (made_up.case, made_up.ladder, made_up.peer)
)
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
        assert fastalign(*command.split(" --peer-")[0].split(), "--benchmark_list_tests").stdout


@pytest.mark.parametrize(
    ("claim", "dataset", "fair", "best", "verdict", "shown"),
    [
        ("MRR on ACM-DBLP", "acm-dblp", 0.777, 0.901, "holds", 0.901),
        ("MRR on ACM-DBLP", "acm-dblp", 0.777, 0.82, "does not hold", 0.82),
        ("MRR on ACM-DBLP with fair ties", "acm-dblp", 0.75, 0.901, "does not hold", 0.75),
        ("MRR on GGI", "isobase", 0.9, 0.9, "not comparable", 0.9),
        ("MRR on DBP15K", "dbp15k", 0.96, 0.96, "not comparable", 0.96),
    ],
)
def test_accuracy_is_judged_by_the_authors_protocol(claim, dataset, fair, best, verdict, shown):
    extra = {"mrr_both_ways": fair, "mrr_both_ways_best_ties": best}
    theirs = case("accuracy", 1, dataset=dataset, preset="parrot", mrr=0.1, extra=extra)
    defaults = case("accuracy", 1, dataset=dataset, mrr=0.5)
    assert judged(claim, theirs, defaults)[:2] == (verdict, f"{shown:.3f}")
    assert judged(claim, defaults)[0] == "not comparable"
    rows = claims(Run(results(theirs, defaults))).rows
    assert next(row for row in rows if row[0] == claim)[-1] == 0.5


def test_the_authors_own_pair_comes_before_a_stand_in():
    cases = [
        case("accuracy", 1, dataset=name, label=name, preset="parrot", mrr=mrr)
        for name, mrr in (("dbp15k", 0.96), ("authors-dbp15k", 0.7), ("dbp15k-plain", 0.8))
    ]
    assert judged("MRR on DBP15K", *cases) == ("does not hold", "0.700", "on authors-dbp15k")
    assert judged("MRR on DBP15K", cases[0], cases[2])[:2] == ("holds", "0.800")


@pytest.mark.parametrize("change", [{"candidates": 32}, {"damping": 0.5}, {"schedule": "auto"}])
def test_another_model_answers_no_claim(change):
    other = case("accuracy", 1, dataset="cora", preset="parrot", mrr=1, **change)
    assert judged("MRR on Cora", other) == ("not run", "", "fastalign bench table-2")


def test_the_rungs_are_judged_over_parrot_where_it_ran():
    rungs = ladder([16, 4, 2, 1], "cora", preset="parrot")
    parrot = peer("peers", "parrot", 3.5, dataset="cora")
    assert judged("With the custom SpMM, over PARROT", rungs, parrot)[:2] == ("holds", "3.50×")
    assert judged("With fusion, over PARROT", rungs, parrot)[0] == "does not hold"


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
    ours = case("peers", 1, method="fastalign", preset="parrot", dataset="cora")
    assert (
        judged(PARROT, ours, peer("peers", "parrot", 9, dataset="cora", factors=[1]))[0] == "holds"
    )
    busy = results(ladder([16, 4, 2, 1], "cora"))
    busy["context"] |= {"other_load": 1.0, "num_cpus": 2}
    assert "the machine was busy" in next(r for r in claims(Run(busy)).rows if r[0] == FUSION)[-2]


def test_a_claim_that_the_budget_left_out_has_its_predicted_time():
    extra = {"skipped": "no time", "over_budget": True, "settles_claim": True}
    left_out = case("accuracy", 0, dataset="arxiv", extra=extra | {"predicted_seconds": 180})
    assert judged("MRR on ArXiv", left_out)[2].endswith("table-2 (predicted: 3 min)")


def test_one_problem_that_misses_is_enough():
    ladders = ladder([16, 4, 2, 1], "cora"), ladder([16, 4, 8, 1], "arxiv", label="ArXiv")
    assert judged(FUSION, *ladders) == ("does not hold", "0.50× to 2.00×", "on ArXiv")


@pytest.mark.parametrize(
    ("cpu", "threads", "seconds", "verdict"),
    [
        ("AMD EPYC 7763", 48, 3, "holds"),
        ("AMD EPYC 7763", 48, 30, "does not hold"),
        ("AMD EPYC 7763", 2, 3, "not comparable"),
        ("Other", 48, 3, "not comparable"),
    ],
)
def test_a_time_needs_the_papers_machine(cpu, threads, seconds, verdict):
    timed = case("accuracy", seconds, dataset="acm-dblp", preset="parrot", threads=threads)
    assert judged("Time on ACM-DBLP", timed, cpu=cpu)[0] == verdict


def test_peers():
    ours = case("peers", 1, method="fastalign", preset="parrot", dataset="cora")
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
    cases = [case("scaling", 1, graph="er-independent", size=size) for size in (1000, largest)]
    cases += [
        peer("scaling", "parrot", time, graph="er-independent", size=n)
        for n, time in ((1000, 2), (largest, 20))
    ]
    growth = judged("The lead over the fastest baseline grows with size", *cases)
    assert growth[:2] == (verdict, "10.0-fold")
    assert judged("Memory holds 110,000 nodes in 512 GB", *cases)[0] == verdict
