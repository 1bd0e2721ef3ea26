"""Groups the results of FastAlign and of other aligners by problem, for comparison."""

from dataclasses import dataclass
from statistics import mean

from . import style
from .results import (
    DENSE_AXES,
    Case,
    Measurement,
    Run,
    alike_but,
    distinction,
    pooled,
    title_of,
    words_of,
)

OWN_AXES = (*DENSE_AXES, "candidates", "ranks")
METHOD_AXES = ("method", "preset", *OWN_AXES)


@dataclass
class Entry:
    """Holds one alignment method's results on one problem, with a case for each random seed."""

    name: str
    seeds: list[Case]

    @property
    def first(self) -> Case:
        return self.seeds[0]

    @property
    def measured(self) -> bool:
        """True if the method was measured with every random seed. A mean over fewer seeds could not
        be compared with the means of the other methods."""
        return all(case.measured for case in self.seeds)

    @property
    def seconds(self) -> Measurement:
        return pooled([case.seconds for case in self.seeds])

    def mean(self, key: str) -> float:
        return mean(case.measurement(key).value for case in self.seeds)

    @property
    def stopped(self) -> Case:
        return next(case for case in self.seeds if not case.measured)

    @property
    def time_cap(self) -> float | None:
        """Returns the time limit in seconds if the method exceeded it, and otherwise None."""
        exceeded = self.stopped.first.get("exceeded", {})
        return exceeded["limit"] if exceeded.get("resource") == "time" else None

    @property
    def outcome(self) -> str:
        """Says why the method was not measured."""
        if self.time_cap:
            return f"out of time (over {style.duration(self.time_cap)})"
        if exceeded := self.stopped.first.get("exceeded"):
            return f"out of memory (cap {exceeded['limit'] / 1e9:.3g} GB)"
        return self.stopped.status


@dataclass
class Comparison:
    title: str
    entries: list[Entry]

    def ours(self, preset: str | None = None) -> Entry | None:
        own = [entry for entry in self.entries if entry.measured and not entry.first.is_peer]
        return next((entry for entry in own if entry.first.axes.get("preset") == preset), None)

    @property
    def reference(self) -> Entry | None:
        """Returns FastAlign's result with the paper's parameters, or else with our defaults."""
        return self.ours("parrot") or self.ours()


def comparisons_of(run: Run) -> list[Comparison]:
    cases = run.study("peers") + run.study("peers", kind="peer")
    plain = [case for case in cases if not case.is_peer]

    def name_of(case: Case) -> str:
        others = [axis for axis in case.axes if axis not in OWN_AXES]
        variant = "" if case.is_peer else distinction(case, plain, "problem", *others)
        variant = variant or words_of(case).get("candidates", "")
        return ", ".join(filter(None, [case.method, variant]))

    return [
        Comparison(
            title_of(group[0], cases, "seed", *METHOD_AXES),
            [Entry(name_of(seeds[0]), seeds) for seeds in alike_but(group, "seed")],
        )
        for group in alike_but(cases, "seed", *METHOD_AXES)
        if any(case.measured or "exceeded" in case.first for case in group)
    ]


def parrot_beside(run: Run, case: Case) -> Case | None:
    """Returns PARROT's measured case on the same problem, device, precision and threads."""
    parrots = [peer for peer in run.cases if peer.measured and peer.method == "PARROT"]
    same = next(group for group in alike_but([case, *parrots], *METHOD_AXES))
    return same[1] if len(same) > 1 else None


def cases_of(comparisons: list[Comparison]) -> list[Case]:
    return [
        case for comparison in comparisons for entry in comparison.entries for case in entry.seeds
    ]
