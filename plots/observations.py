"""What a run says about each kind of claim in claims.json."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from .documents import Json
from .intervals import interval, ratio
from .peer_comparisons import METHOD_AXES, Entry, comparisons_of
from .results import BASELINES, DENSE_AXES, Case, Measurement, Run, alike_but, counted, grouped

PAPER: Json = json.loads(Path(__file__).with_name("claims.json").read_text(encoding="utf-8"))
# Below this, the program's own memory hides that of the matrices, and start-up hides the time.
LEAST_NODES = 10000


@dataclass(frozen=True)
class Observation:
    """A figure for one problem. `objection` says why it is not the paper's experiment, and `doubt`
    why its range is wide."""

    problem: str
    figure: Measurement
    objection: str = ""
    doubt: str = "the 95% interval lies on both sides of the bound"


def is_papers_setting(case: Case, claim: Json) -> bool:
    """The exact model in f32 and on the fixed schedule, on the claim's device and dataset."""
    wanted = {axis: claim[axis] for axis in ("device", "dataset") if axis in claim}
    return (
        not case.is_approximate
        and "preset" not in case.axes
        and "schedule" not in case.axes
        and case.axes["precision"] == "f32"
        and all(case.axes.get(axis) == value for axis, value in wanted.items())
    )


def own_cases(run: Run, claim: Json, *studies: str) -> list[Case]:
    return [
        case
        for case in run.measured(*studies)
        if is_papers_setting(case, claim)
        and (case.axes.get("products", "blocked"), case.axes.get("fusion", "on"))
        == ("blocked", "on")
    ]


def other_graphs(case: Case) -> str:
    known = case.axes.get("dataset") in PAPER["datasets"]
    return "" if known else f"{case.label} is not among the paper's networks"


def scores(run: Run, claim: Json) -> Iterator[Observation]:
    key = claim["measure"]
    for seeds in alike_but(own_cases(run, claim, "accuracy", "peers"), "seed"):
        value = mean(case.measurement(key).value for case in seeds)
        best = mean(
            case.median(f"{key}_best_ties") or case.measurement(key).value for case in seeds
        )
        yield Observation(
            seeds[0].label,
            Measurement(value, value, best),
            seeds[0].first.get("paper", {}).get("difference", ""),
            f"the paper states no rule for ties, and the most favourable gives {best:.3f}",
        )


def seconds(run: Run, claim: Json) -> Iterator[Observation]:
    for case in own_cases(run, claim, "accuracy", "peers", "ablation", "threads", "scaling"):
        cpu, threads = case.origin["machine"]["cpu"], case.axes["threads"] * case.ranks
        objection = (
            f"this is {counted(threads, 'thread')} of {cpu}, and the paper had "
            f"{PAPER['threads']} of an {PAPER['processor']}"
        )
        same = PAPER["processor"] in cpu and threads == PAPER["threads"]
        if "classes" not in case.axes:
            yield Observation(case.label, interval(case.times), "" if same else objection)


def meetings(run: Run, claim: Json) -> Iterator[tuple[Entry, dict[str, Entry]]]:
    """FastAlign and, by name, the baselines that finished or ran out of time on one problem."""
    for comparison in comparisons_of(run):
        own = [e for e in comparison.entries if e.measured and not e.first.is_peer]
        ours = next((entry for entry in own if is_papers_setting(entry.first, claim)), None)
        peers = {
            entry.first.method: entry
            for entry in comparison.entries
            if entry.first.method in BASELINES and (entry.measured or entry.time_cap)
        }
        if ours and peers:
            yield ours, peers


def time_of(entry: Entry) -> Measurement:
    cap = None if entry.measured else entry.time_cap
    if cap:
        return Measurement(cap, cap, math.inf)
    return timing(entry.seeds)


def timing(seeds: list[Case]) -> Measurement:
    """A peer takes so long that its one run is taken as it is."""
    times = [time for case in seeds for time in case.times]
    return Measurement.of(times) if seeds[0].is_peer and len(times) == 1 else interval(times)


def mrr_over_parrot(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if "PARROT" in peers and peers["PARROT"].measured:
            lead = Measurement.of([ours.mean("mrr") - peers["PARROT"].mean("mrr")])
            yield Observation(ours.first.label, lead, other_graphs(ours.first))


def speed_over_parrot(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        if "PARROT" in peers:
            lead = ratio(time_of(peers["PARROT"]), time_of(ours))
            yield Observation(ours.first.label, lead, other_graphs(ours.first))


def speed_over_all(run: Run, claim: Json) -> Iterator[Observation]:
    for ours, peers in meetings(run, claim):
        fastest = min(map(time_of, peers.values()), key=lambda time: time.value)
        absent = [name for name in BASELINES if name not in peers]
        objection = other_graphs(ours.first) or (
            f"{', '.join(absent)} did not run" if absent else ""
        )
        yield Observation(ours.first.label, ratio(fastest, time_of(ours)), objection)


def growth_of_lead(run: Run, claim: Json) -> Iterator[Observation]:
    peers = [case for case in run.measured("scaling", kind="peer") if case.method in BASELINES]
    cases = [case for case in own_cases(run, claim, "scaling") + peers if "size" in case.axes]
    for series in alike_but(cases, "size", *METHOD_AXES):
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
                "" if max(leads) > LEAST_NODES else f"the paper begins at {LEAST_NODES:,} nodes",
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


# With the format of each one's figures.
MEASURES: dict[str, tuple[Callable[[Run, Json], Iterator[Observation]], str]] = {
    "mrr": (scores, "{:.3f}"),
    "hits_at_10": (scores, "{:.3f}"),
    "mrr_over_parrot": (mrr_over_parrot, "{:.3f}"),
    "seconds": (seconds, "{:.2f} s"),
    "speed_over_parrot": (speed_over_parrot, "{:,.2f}×"),
    "speed_over_all": (speed_over_all, "{:,.2f}×"),
    "growth_of_lead": (growth_of_lead, "{:.1f}-fold"),
    "bytes_per_pair": (bytes_per_pair, "{:.1f} bytes"),
    "gain_of_rung": (gain_of_rung, "{:.2f}×"),
}
