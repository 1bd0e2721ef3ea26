"""Makes the tables of accuracy, and of the paper's claims, for the README and docs/results.md."""

import re
from statistics import mean

from results_data import Data, memory_of, rounded, score, short_name, table, time_of, times

from plots.results import Case, grouped, unique
from plots.style import duration

MAIN_CLAIMS = (
    "Faster than PARROT on a CPU",
    "Faster than all six baselines on a CPU",
    "Fusion gains over sparsity alone",
    "The custom SpMM gains over fusion",
    "Memory holds 110,000 nodes in 512 GB",
    "MRR on Cora",
    "MRR on ACM-DBLP with fair ties",
    "MRR on ArXiv with fair ties",
    "MRR on DBP15K with fair ties",
    "Faster than PARROT on a GPU",
)


def name_of(case: Case) -> str:
    return short_name(case) + (" †" if case.problem.get("chose_defaults") else "")


def with_rounded_ratios(text: object) -> str:
    return re.sub(r"([\d,.]+)×", lambda ratio: rounded(float(ratio[1].replace(",", ""))), str(text))


def main_claims(data: Data) -> str:
    claimed = {row[0]: row for row in data.claims}
    rows = []
    for name in MAIN_CLAIMS:
        _, verdict, _, paper, here, _, reason, _ = claimed[name]
        pairs = str(reason).partition(" (")[0] if here else ""
        rows.append([name, paper, f"{with_rounded_ratios(here)} {pairs}".strip(), verdict])
    return table("Claim | The paper | Here | Verdict", rows)


def claims(data: Data) -> str:
    rows = [
        [claim, where, paper, with_rounded_ratios(here), verdict, reason]
        for claim, verdict, where, paper, here, _, reason, _ in data.claims
        if verdict != "not run"
    ]
    absent = ", ".join(unique(str(row[2]) for row in data.claims if row[1] == "not run"))
    return (
        table("Claim | Where | The paper | Here | Verdict | Why", rows)
        + f"\n\nThe remaining claims, of {absent}, were not run."
    )


def accuracy(data: Data) -> str:
    rows = [
        [
            name_of(exact),
            *(score(exact, key) for key in ("hits_at_1", "hits_at_10", "mrr")),
            f"{score(exact, 'mrr_worst_ties')} to {score(exact, 'mrr_best_ties')}",
            *(score(sparse), score(sparse, "candidate_recall")),
        ]
        for exact, sparse in grouped(data.cases("accuracy"), short_name)
    ]
    return table(
        "Dataset | Hits@1 | Hits@10 | MRR | MRR, worst to best ties | MRR, 32 candidates | Recall",
        rows,
    )


def refine(data: Data) -> str:
    rows = [
        [name_of(same[0]), *map(score, same)] for same in grouped(data.cases("refine"), name_of)
    ]
    return table("Dataset | MRR with `--refine 0` | With `--refine 1`", rows)


def relations(data: Data) -> str:
    def over_seeds(cases: list[Case]) -> str:
        scores = [case.measurement("hits_at_1").value for case in cases]
        return f"{mean(scores):.3f} ({min(scores):.3f} to {max(scores):.3f})"

    rows = [
        [name_of(same[0]), *map(over_seeds, grouped(same, lambda case: case.axes.get("edges")))]
        for same in grouped(data.cases("relations"), short_name)
    ]
    return table("Dataset | Hits@1 | With `--edges undirected`", rows)


def few_anchors(data: Data) -> str:
    groups = grouped(data.cases("few-anchors"), short_name)
    rows = [
        [name_of(same[0]), *(f"{score(c)}, {duration(c.seconds.value)}" for c in same)]
        for same in groups
    ]
    shares = [f"{100 * case.axes['anchor_ratio']:g}%" for case in groups[0]]
    return table(" | ".join(["Dataset", *shares]), rows)


def unanchored(data: Data) -> str:
    names = {"fugal": "FUGAL", "scipy": "SciPy"}
    rows = [
        [
            name_of(c),
            names.get(c.method, c.method),
            *(time_of(c), times(c, same[0]), memory_of(c), score(c, "one_to_one_accuracy")),
        ]
        for same in grouped(data.cases("unanchored"), short_name)
        for c in same
    ]
    return table("Dataset | Method | Time | Over FastAlign | Peak memory | Matched rightly", rows)
