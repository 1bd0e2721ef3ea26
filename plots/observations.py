"""Extracts from a run the measurements that test each kind of claim in claims.json."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from .documents import Json
from .intervals import interval, ratio
from .peer_comparisons import METHOD_AXES, Entry, comparisons_of, parrot_beside
from .results import (
    BASELINES,
    DENSE_AXES,
    PROBLEM_AXES,
    Case,
    Measurement,
    Run,
    alike_but,
    counted,
    grouped,
)

PAPER: Json = json.loads(Path(__file__).with_name("claims.json").read_text(encoding="utf-8"))
# The paper's claims on how time and memory scale are not judged on graphs with fewer nodes than
# this, because start-up time and the program's fixed memory dominate there.
LEAST_NODES = 10000
# A case may set these options and still count as the paper's experiment. Any other option changes
# the model or the work.
NEUTRAL_AXES = {*PROBLEM_AXES, "degree", "seed", "kernel", "method", "preset", *DENSE_AXES}
NEUTRAL_AXES |= {"precision", "device", "ranks", "threads"}


@dataclass(frozen=True)
class Observation:
    """Holds a measurement that tests one of the paper's claims on one problem. `objection`, if set,
    says how the run differs from the paper's experiment. `doubt` is the explanation to print if the
    measurement is too uncertain to confirm or refute the claim."""

    problem: str
    figure: Measurement
    objection: str = ""
    doubt: str = "the 95% interval lies on both sides of the bound"


def pair_of(case: Case) -> str | None:
    """Returns the paper's pair of graphs that the case's dataset is, or stands in for."""
    pair: str | None = (PAPER["pairs"] | PAPER["stand_ins"]).get(case.axes.get("dataset"))
    return pair


def is_papers_setting(case: Case, claim: Json) -> bool:
    """Returns True if a benchmark can test this claim of the paper: it runs in f32, on the claim's
    device and pair of graphs, with no approximation and no model parameter set by hand."""
    return (
        set(case.axes) <= NEUTRAL_AXES
        and case.axes["precision"] == "f32"
        and case.axes["device"] == claim.get("device", case.axes["device"])
        and pair_of(case) == claim.get("pair", pair_of(case))
    )


def has_their_parameters(case: Case) -> bool:
    return case.axes.get("preset") == "parrot"


def closest(cases: list[Case]) -> list[Case]:
    """Returns, for each dataset of the paper, the benchmarks whose input files and parameters are
    closest to those that the authors used."""

    def closeness(case: Case) -> tuple[bool, bool, bool]:
        dataset = str(case.axes.get("dataset"))
        return dataset in PAPER["pairs"], has_their_parameters(case), dataset.startswith("authors-")

    groups = grouped(cases, lambda case: pair_of(case) or case.label)
    return [c for group in groups for c in group if closeness(c) == max(map(closeness, group))]


def own_cases(run: Run, claim: Json, *studies: str) -> list[Case]:
    return [
        case
        for case in run.measured(*studies)
        if is_papers_setting(case, claim)
        and (case.axes.get("products", "blocked"), case.axes.get("fusion", "on"))
        == ("blocked", "on")
    ]


def other_graphs(case: Case) -> str:
    dataset = case.axes.get("dataset")
    if dataset in PAPER["pairs"]:
        return ""
    if dataset == "dbp15k":
        return "the authors ran DBP15K without attributes, as dbp15k-plain does"
    if pair := PAPER["stand_ins"].get(dataset):
        return f"{dataset} is a stand-in: supply the authors' {pair} as authors-{pair.lower()}"
    return f"{case.label} is not among the paper's networks"


def other_experiment(case: Case) -> str:
    defaults = (
        "" if has_their_parameters(case) else "these are our defaults, and not --preset parrot"
    )
    return other_graphs(case) or defaults


def mean_score(seeds: list[Case], *keys: str) -> float:
    """Returns an accuracy score averaged over the random seeds. `keys` are alternative names of the
    score, and the first one present is used, since older result files lack some."""
    key = next(key for key in keys if key in seeds[0].first)
    return mean(case.measurement(key).value for case in seeds)


def their_score(seeds: list[Case], claim: Json) -> float:
    """Returns MRR or Hits@k as the paper's authors compute it: from graph 1 to graph 2 and the
    reverse and, for Table 2, with the true match ranked first among equal scores."""
    if claim["measure"] == "fair_mrr":
        return mean_score(seeds, "mrr_both_ways", "mrr")
    key = claim["measure"]
    return mean_score(seeds, f"{key}_both_ways_best_ties", f"{key}_best_ties", key)


def scores(run: Run, claim: Json) -> Iterator[Observation]:
    for seeds in alike_but(closest(own_cases(run, claim, "accuracy", "peers")), "seed"):
        figure = Measurement.of([their_score(seeds, claim)])
        note = seeds[0].first.get("paper", {}).get("difference")
        problem = f"{seeds[0].label} ({note})" if note else seeds[0].label
        yield Observation(problem, figure, other_experiment(seeds[0]))


def at_our_defaults(run: Run, claim: Json) -> float | None:
    """Returns the accuracy that a claim of the paper is about, as measured with our default
    parameters, from graph 1 to graph 2 only, and with ties ranked in random order."""
    if MEASURES[claim["measure"]][0] is not scores:
        return None
    cases = [c for c in own_cases(run, claim, "accuracy", "peers") if "preset" not in c.axes]
    key = claim["measure"].removeprefix("fair_")
    return mean_score(closest(cases), key) if cases else None


def node_counts(run: Run, claim: Json) -> Iterator[Observation]:
    cases = [case for case in own_cases(run, claim, "accuracy") if "paper" in case.first]
    for case, *_ in grouped(closest(cases), pair_of):
        shares = (case.problem[key] / case.first["paper"][key] for key in ("n1", "n2"))
        agreement = Measurement.of([min(min(share, 1 / share) for share in shares)])
        yield Observation(case.label, agreement, other_graphs(case))


def seconds(run: Run, claim: Json) -> Iterator[Observation]:
    cases = own_cases(run, claim, "accuracy", "peers", "ablation", "threads", "scaling")
    for case in closest([case for case in cases if not {"classes", "compression"} & {*case.axes}]):
        cpu, threads = case.origin["machine"]["cpu"], case.axes["threads"] * case.ranks
        objection = (
            f"this is {counted(threads, 'thread')} of {cpu}, and the authors had "
            f"{PAPER['threads']} of an {PAPER['processor']}"
        )
        same = PAPER["processor"] in cpu and threads == PAPER["threads"]
        yield Observation(
            case.label, interval(case.times), other_experiment(case) if same else objection
        )


def spmm_over_library(run: Run, claim: Json) -> Iterator[Observation]:
    cases = [
        case
        for case in run.measured("kernels", kind="kernel")
        if case.axes["kernel"] in ("spmm", "spmm_mkl") and is_papers_setting(case, claim)
    ]
    for same in alike_but(cases, "kernel", *DENSE_AXES):
        ours = [timing([case]) for case in same if case.axes.get("products") == "blocked"]
        theirs = [timing([c]) for c in same if c.axes.get("products", "library") == "library"]
        if ours and theirs:
            lead = ratio(min(theirs, key=lambda time: time.value), ours[0])
            yield Observation(same[0].label, lead, other_graphs(same[0]))


def meetings(run: Run, claim: Json) -> Iterator[tuple[Entry, dict[str, Entry]]]:
    """Yields, for each problem, FastAlign's results and a dictionary of the results of the other
    aligners that finished or ran out of time."""
    for comparison in comparisons_of(run):
        own = [e for e in comparison.entries if e.measured and not e.first.is_peer]
        own.sort(key=lambda entry: not has_their_parameters(entry.first))
        ours = next((entry for entry in own if is_papers_setting(entry.first, claim)), None)
        peers = {
            entry.first.method: entry
            for entry in comparison.entries
            if entry.first.is_peer and (entry.measured or entry.time_cap)
        }
        if ours and peers:
            yield ours, peers


def time_of(entry: Entry) -> Measurement:
    cap = None if entry.measured else entry.time_cap
    if cap:
        return Measurement(cap, cap, math.inf)
    return timing(entry.seeds)


def timing(seeds: list[Case]) -> Measurement:
    """Returns the time with its 95% interval. Other aligners are so slow that a single run of one
    is taken as exact."""
    times = [time for case in seeds for time in case.times]
    return Measurement.of(times) if seeds[0].is_peer and len(times) == 1 else interval(times)


def mrr_over_parrot(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if "PARROT" in peers and peers["PARROT"].measured:
            lead = Measurement.of([ours.mean("mrr") - peers["PARROT"].mean("mrr")])
            yield Observation(ours.first.label, lead, other_experiment(ours.first))


def speed_over_parrot(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if "PARROT" in peers:
            lead = ratio(time_of(peers["PARROT"]), time_of(ours))
            yield Observation(ours.first.label, lead, other_experiment(ours.first))


def speed_over_authors(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if "authors" in peers:
            lead = ratio(time_of(peers["authors"]), time_of(ours))
            yield Observation(ours.first.label, lead, other_experiment(ours.first))


def speed_over_all(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if not (times := [time_of(peers[name]) for name in BASELINES if name in peers]):
            continue
        fastest = min(times, key=lambda time: time.value)
        absent = [name for name in BASELINES if name not in peers]
        objection = other_experiment(ours.first) or (
            f"{', '.join(absent)} did not run" if absent else ""
        )
        yield Observation(ours.first.label, ratio(fastest, time_of(ours)), objection)


def growth_of_lead(run: Run, claim: Json) -> Iterator[Observation]:
    peers = [case for case in run.measured("scaling", kind="peer") if case.method in BASELINES]
    cases = [case for case in own_cases(run, claim, "scaling") + peers if "size" in case.axes]
    for series in alike_but(cases, "size", *METHOD_AXES):
        is_theirs = series[0].axes.get("graph") == "er-independent"
        objection = "" if is_theirs else "the authors' random pairs are er-independent"
        leads = {}
        for same in grouped(series, lambda case: case.axes["size"]):
            ours = [timing([case]) for case in same if not case.is_peer]
            theirs = [timing([case]) for case in same if case.is_peer]
            if ours and theirs:
                leads[same[0].axes["size"]] = ratio(min(theirs, key=lambda t: t.value), ours[0])
        if len(leads) > 1:
            yield Observation(
                f"{min(leads):,} to {max(leads):,} nodes",
                ratio(leads[max(leads)], leads[min(leads)]),
                objection
                if max(leads) > LEAST_NODES
                else f"the paper begins at {LEAST_NODES:,} nodes",
            )


def bytes_per_pair(run: Run, claim: Json) -> Iterator[Observation]:
    cases = [case for case in own_cases(run, claim, "scaling") if case.ranks == 1]
    if cases:
        case = max(cases, key=lambda case: case.problem["n1"] * case.problem["n2"])
        pairs = case.problem["n1"] * case.problem["n2"]
        yield Observation(
            case.label,
            case.measurement("peak_rss_bytes").times(1 / pairs),
            "" if pairs >= LEAST_NODES**2 else f"the paper begins at {LEAST_NODES:,} nodes",
        )


def slow_blas(run: Run, dense: Case) -> str:
    blas, threads = run.context.get("blas_threading"), dense.axes["threads"]
    if not blas or threads == 1 or dense.axes["device"] != "cpu":
        return ""
    sound = blas["model"] == "openmp" and not 0 < blas["most_threads"] < threads
    return "" if sound else f"this OpenBLAS cannot make full use of {threads} threads"


def gain_of_rung(run: Run, claim: Json) -> Iterator[Observation]:
    cases = [
        c for c in run.measured("ablation") if "rung" in c.first and is_papers_setting(c, claim)
    ]
    for ladder in alike_but(cases, *DENSE_AXES):
        by_rung = {case.first["rung"]["index"]: case for case in reversed(ladder)}
        if {claim["rung"] - 1, claim["rung"]} <= by_rung.keys():
            below, above = by_rung[claim["rung"] - 1], by_rung[claim["rung"]]
            objection = other_graphs(above) or (slow_blas(run, below) if claim["rung"] == 1 else "")
            yield Observation(above.label, ratio(timing([below]), timing([above])), objection)


def rung_over_parrot(run: Run, claim: Json) -> Iterator[Observation]:
    for case in run.measured("ablation"):
        is_rung = case.first.get("rung", {}).get("index") == claim["rung"]
        if is_rung and is_papers_setting(case, claim) and (parrot := parrot_beside(run, case)):
            lead = ratio(timing([parrot]), timing([case]))
            yield Observation(case.label, lead, other_experiment(case))


# Maps each quantity that the paper makes a claim about to the function that extracts it from the
# benchmark results, and to the format of its values.
MEASURES: dict[str, tuple[Callable[[Run, Json], Iterator[Observation]], str]] = {
    "mrr": (scores, "{:.3f}"),
    "hits_at_10": (scores, "{:.3f}"),
    "fair_mrr": (scores, "{:.3f}"),
    "node_counts": (node_counts, "{:.1%}"),
    "spmm_over_library": (spmm_over_library, "{:.2f}×"),
    "speed_over_authors": (speed_over_authors, "{:,.2f}×"),
    "rung_over_parrot": (rung_over_parrot, "{:,.2f}×"),
    "mrr_over_parrot": (mrr_over_parrot, "{:.3f}"),
    "seconds": (seconds, "{:.2f} s"),
    "speed_over_parrot": (speed_over_parrot, "{:,.2f}×"),
    "speed_over_all": (speed_over_all, "{:,.2f}×"),
    "growth_of_lead": (growth_of_lead, "{:.1f}-fold"),
    "bytes_per_pair": (bytes_per_pair, "{:.1f} bytes"),
    "gain_of_rung": (gain_of_rung, "{:.2f}×"),
}
