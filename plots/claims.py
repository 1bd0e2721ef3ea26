"""Judges each of the paper's claims, as listed in claims.json, against a run's results."""

import math
from collections import Counter

from .content import Cell, Table
from .documents import Json
from .observations import MEASURES, PAPER, Observation, at_our_defaults, is_papers_setting
from .results import Run, counted, unique

HOLDS, FAILS, NOT_COMPARABLE, NOT_RUN = "holds", "does not hold", "not comparable", "not run"
RULES = (
    "A claim holds if the whole interval of each figure meets its bound, and does not if the whole "
    "interval of one misses it. That of a time is at 95%, so one repetition of ours settles "
    "nothing. Scores are by the authors' protocol: their parameters, the mean of both directions, "
    "and for Table 2 the true match first among its ties. The column of our defaults has one "
    "direction and fair ties. Figures from other data, or times from other hardware, are not "
    "judged. A ratio is judged on any hardware."
)
STUDY_OF = {
    **dict.fromkeys(("table-1", "table-2"), "accuracy"),
    **dict.fromkeys(("figure-1", "figure-5"), "peers"),
    "figure-4": "kernels",
    "figure-6": "scaling",
    "figure-7": "ablation",
}
ONE_REPETITION = "one repetition gives no interval: pass --repetitions 3 or more"
UNTIMED = ("node_counts", "fair_mrr", "mrr", "hits_at_10", "mrr_over_parrot", "bytes_per_pair")


def meets(value: float, claim: Json) -> bool:
    return bool(value >= claim["at_least"] if "at_least" in claim else value <= claim["at_most"])


def verdict_on(claim: Json, observations: list[Observation]) -> tuple[str, str]:
    """Returns the verdict on a claim, and the reason for it."""
    judged = [one for one in observations if not one.objection]
    if not judged:
        return NOT_COMPARABLE, "; ".join(unique(one.objection for one in observations))
    ends_met = [meets(one.figure.low, claim) + meets(one.figure.high, claim) for one in judged]
    if 0 in ends_met:
        missed = (one.problem for one, met in zip(judged, ends_met, strict=True) if met == 0)
        return FAILS, "on " + ", ".join(unique(missed))
    if 1 in ends_met:
        undecided = judged[ends_met.index(1)]
        is_unbounded = undecided.figure.low == 0 and undecided.figure.high == math.inf
        return NOT_COMPARABLE, ONE_REPETITION if is_unbounded else undecided.doubt
    return HOLDS, "on " + ", ".join(unique(one.problem for one in judged))


def not_run(run: Run, claim: Json) -> tuple[str, str]:
    """Returns the verdict "not run" for one of the paper's claims, and the command that would test
    it. If its benchmarks were skipped to meet a time budget, their predicted time is added."""
    command = claim["command"]
    has_peers = any(case.is_peer and case.first.get("over_budget") for case in run.cases)
    left_out = [
        case.first["predicted_seconds"]
        for case in run.cases
        if case.first.get("over_budget")
        and "predicted_seconds" in case.first
        and case.first.get("settles_claim")
        and STUDY_OF[command.split()[1]] in case.first["studies"]
        and is_papers_setting(case, claim)
        and case.first.get("rung", {}).get("index", 0) <= claim.get("rung", math.inf)
    ]
    is_known = left_out and (has_peers or "--peer" not in command)
    predicted = f" (predicted: {long_duration(sum(left_out))})" if is_known else ""
    return NOT_RUN, f"fastalign {command}{predicted}"


def long_duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def row_of(run: Run, claim: Json) -> list[Cell]:
    measure, form = MEASURES[claim["measure"]]
    observations = list(measure(run, claim))
    shown = [one for one in observations if not one.objection] or observations
    values = sorted(one.figure.value for one in shown)
    here = " to ".join(unique(form.format(value) for value in values[:1] + values[-1:]))
    sign, key = ("≥", "at_least") if "at_least" in claim else ("≤", "at_most")
    verdict, reason = verdict_on(claim, observations) if observations else not_run(run, claim)
    if observations and claim["measure"] not in UNTIMED and run.busy_load:
        reason += "; the machine was busy"
    bound = f"{sign} {form.format(claim[key])}"
    return [
        claim["claim"],
        verdict,
        claim["where"],
        claim["paper"],
        here.replace("-0", "−0"),
        bound,
        reason,
        at_our_defaults(run, claim),
    ]


def claims(run: Run) -> Table:
    rows = [row_of(run, claim) for claim in PAPER["claims"]]
    rows.sort(key=lambda row: row[1] == NOT_RUN)
    counts = Counter(row[1] for row in rows)
    tally = ", ".join(f"{word}: {counts[word]}" for word in (HOLDS, FAILS, NOT_COMPARABLE, NOT_RUN))
    headings = ("claim", "verdict", "where", "the paper", "measured here", "bound", "why, or how")
    caption = f"{tally.capitalize()}. {RULES} Measured on {run.machine}."
    folded = (f"{counted(counts[NOT_RUN], 'claim')} not run, with the commands", counts[NOT_RUN])
    return Table(
        "claims",
        "The paper's claims",
        caption,
        dict.fromkeys(headings, "") | {"our defaults": ".3f"},
        rows,
        folded,
    )
