"""Builds the accuracy and dataset tables, with the paper's values in rows of their own."""

from collections.abc import Iterator
from statistics import mean, stdev

from .content import Cell, Part, Table
from .results import Case, Run, alike_but, grouped, title_of

HERE = "measured here"
SIZES = ("n1", "n2", "edges1", "edges2", "attributes")


def mean_of(seeds: list[Case], key: str) -> float | None:
    values = [value for case in seeds if (value := case.median(key)) is not None]
    return mean(values) if values else None


def notes_on(case: Case) -> str:
    notes = [f"{case.problem['split']} split"]
    if case.problem.get("chose_defaults"):
        notes.append("the default parameters were chosen on its test pairs")
    return "; ".join(notes)


def accuracy_rows(group: list[Case], name: str, quotes_paper: bool) -> Iterator[list[Cell]]:
    seeds = [case for case in group if case.measured]
    scores = [case.measurement("mrr").value for case in seeds]
    note = notes_on(group[0])
    if len(seeds) < len(group):
        note += f"; {len(group) - len(seeds)} of {len(group)} skipped or failed"
    yield [
        name,
        HERE,
        str(group[0].axes.get("method", "FastAlign")),
        *(mean_of(seeds, key) for key in ("hits_at_1", "hits_at_10", "mrr")),
        stdev(scores) if len(scores) > 1 else None,
        *(mean_of(seeds, key) for key in ("mrr_worst_ties", "mrr_best_ties")),
        *(mean_of(seeds, key) for key in ("mrr_both_ways", "mrr_both_ways_best_ties")),
        len(seeds),
        note,
    ]
    if (paper := group[0].first.get("paper")) and quotes_paper:
        own = [entry for entry in paper["accuracy"] if entry["method"] == "FastAlign"]
        others = [entry for entry in paper["accuracy"] if entry not in own]
        for entry in own + sorted(others, key=lambda entry: -entry["mrr"])[:1]:
            yield [
                paper["dataset"],
                f"the paper ({paper['hardware']})",
                entry["method"],
                *(None, entry["hits_at_10"], entry["mrr"], None, None, None),
                *(None, entry["mrr"], None),
                paper.get("difference", "") if entry in own else "its best baseline by MRR",
            ]


def accuracy(run: Run) -> Iterator[Part]:
    cases = run.study("accuracy")
    if not any(case.measured for case in cases):
        return
    groups = alike_but(cases, "seed")
    columns = {"problem": "", "source": "", "method": ""}
    columns |= dict.fromkeys(("Hits@1", "Hits@10", "MRR", "MRR s.d."), ".4f")
    columns |= {"worst ties": ".4f", "best ties": ".4f"}
    columns |= {"both ways": ".4f", "both ways, best ties": ".4f", "seeds": "d", "note": ""}
    rows: list[list[Cell]] = []
    for same in grouped(groups, lambda seeds: seeds[0].label):
        exact = [seeds for seeds in same if not seeds[0].is_approximate]
        for seeds in same:
            is_last = bool(exact) and seeds is exact[-1]
            rows += accuracy_rows(seeds, title_of(seeds[0], cases, "seed"), is_last)
    text = (
        "Means over the seeds, with their standard deviation. Ties count as their expected value, "
        "and the MRR under the worst and best order is beside it. The authors take the mean of "
        "both directions, and their Table 2 ranks the true match first among its ties."
    )
    yield Table("accuracy", "Table 2. Accuracy", run.caption(text, cases), columns, rows)

    papers = [case.first["paper"] for case in cases if "paper" in case.first]
    rows = [
        [paper["dataset"], paper["hardware"], entry["method"], entry["hits_at_10"], entry["mrr"]]
        for paper, *_ in grouped(papers, lambda paper: paper["dataset"])
        for entry in paper["accuracy"]
    ]
    columns = {"dataset": "", "hardware": "", "method": "", "Hits@10": ".3f", "MRR": ".3f"}
    caption = "Quoted from the FastAlign paper, and not measured here."
    yield Table("paper-accuracy", "Table 2, as the paper prints it", caption, columns, rows)


def datasets(run: Run) -> Iterator[Part]:
    rows: list[list[Cell]] = []
    for same in grouped(run.measured("accuracy", "ablation"), lambda case: case.label):
        problem = same[0].problem
        counts = [problem.get(key) for key in (*SIZES, "anchors", "test_pairs")]
        rows.append([same[0].label, HERE, *counts, notes_on(same[0])])
        if paper := next((case.first["paper"] for case in same if "paper" in case.first), None):
            counts = [paper[key] for key in SIZES]
            difference = paper.get("difference", "")
            rows.append([paper["dataset"], "the paper", *counts, None, None, difference])
    columns = {"problem": "", "source": ""}
    columns |= dict.fromkeys((*SIZES, "anchors", "test pairs"), ",.0f") | {"note": ""}
    caption = (
        "The graphs as loaded for the first seed, beside the paper's Table 1 where it has them."
    )
    yield Table("datasets", "Table 1. Datasets", caption, columns, rows)
