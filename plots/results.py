"""Reads a result file of `bench` into cases, and describes how the cases differ."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from statistics import median
from typing import Any, TypeVar

from .documents import Json, check
from .result_shapes import DECLARED, MEASURED, MEASURED_BY_KIND, RESULTS, SCORED, SECONDS_PER_UNIT

Item = TypeVar("Item")
PROBLEM_AXES = ("dataset", "graphs", "matrix", "graph", "size")
GPU_TUNING_AXES = ("sinkhorn_teams", "team_rows", "loads_in_flight")
TUNING_AXES = ("b_c", "strip_height", "preload", "solver_width", *GPU_TUNING_AXES)
DENSE_AXES = ("products", "fusion", *TUNING_AXES, "classes", "compression")
# A case's name omits each of these settings when it has the value given here.
UNNAMED_VALUES: Json = {
    **dict.fromkeys((*TUNING_AXES[1:], "classes", "compression", "standardize", "edges"), "auto"),
    "candidates": "all",
    "schedule": "fixed",
    "preset": "default",
    "seed": 0,
    "ranks": 1,
}
BASELINES = ("FINAL", "BRIGHT", "NetTrans", "JOENA", "PARROT", "SLOTAlign")
AXIS_WORDS = {
    "degree": "degree {}",
    "anchor_ratio": "anchor ratio {}",
    "kernel": "{}",
    "products": "{}",
    "fusion": "fusion {}",
    "precision": "{}",
    "device": "{}",
    "candidates": "approximate (K = {})",
    "ranks": "{} ranks",
}


@dataclass(frozen=True)
class Measurement:
    """Holds a median and its range. `source` names the benchmark case that was measured."""

    value: float
    low: float
    high: float
    source: str = field(default="", compare=False)

    @staticmethod
    def of(values: Iterable[float], source: str = "") -> "Measurement":
        ordered = sorted(values)
        return Measurement(median(ordered), ordered[0], ordered[-1], source)

    def times(self, factor: float) -> "Measurement":
        return Measurement(self.value * factor, self.low * factor, self.high * factor, self.source)

    def into(self, amount: float) -> "Measurement":
        """Returns `amount` divided by this measurement."""
        return Measurement(amount / self.value, amount / self.high, amount / self.low, self.source)


class Case:
    """Holds the repetitions of one benchmark. `origin` is the JSON context (machine and build) of
    the process that ran it."""

    def __init__(self, rows: list[Json], origin: Json) -> None:
        self.rows = rows
        self.origin = origin
        self.first = rows[0]
        self.name: str = self.first["name"]
        self.axes: Json = self.first["axes"]
        self.problem: Json = self.first["problem"]
        self.status, self.reason = "measured", ""
        for row in rows:
            if row.get("error_occurred"):
                self.status, self.reason = "failed", row.get("error_message", "")
            elif "skipped" in row and self.measured:
                self.status, self.reason = "skipped", row["skipped"]
        self.ranks: int = self.axes.get("ranks", 1)
        setting = self.axes["device"], self.axes["threads"]
        self.calibration: Json | None = next(
            (
                calibration
                for calibration in origin["calibration"]
                if (device_of(calibration), calibration["threads"]) == setting and self.ranks == 1
            ),
            None,
        )

    @property
    def measured(self) -> bool:
        return self.status == "measured"

    @property
    def label(self) -> str:
        label: str = self.problem["label"]
        stand_in = self.problem.get("stand_in", "")
        if stand_in not in label and "stand-in" not in label:
            return f"{label} (stand-in for {stand_in})"
        return label

    @property
    def is_peer(self) -> bool:
        return bool(self.first["kind"] == "peer")

    @property
    def is_approximate(self) -> bool:
        return "candidates" in self.axes

    @property
    def method(self) -> str:
        if self.is_peer:
            name = str(self.axes.get("method"))
            return next((known for known in BASELINES if known.lower() == name), name)
        return f"FastAlign, preset {self.axes['preset']}" if "preset" in self.axes else "FastAlign"

    @property
    def times(self) -> list[float]:
        return [row["real_time"] * SECONDS_PER_UNIT[row["time_unit"]] for row in self.rows]

    @cached_property
    def seconds(self) -> Measurement:
        return Measurement.of(self.times, self.name)

    def value_on(self, axis: str) -> Any:
        """Returns the case's value of a setting, or None if the setting does not apply to it."""
        unnamed = UNNAMED_VALUES.get(axis) if self.first["kind"] == "align" else None
        return self.axes.get(axis, unnamed)

    @property
    def peak_flops(self) -> float | None:
        precision = "f64" if self.axes["precision"] == "f64" else "f32"
        return (
            float(self.calibration[f"flops_per_second_{precision}"]) if self.calibration else None
        )

    def measurement(self, key: str) -> Measurement:
        return Measurement.of((row[key] for row in self.rows), self.name)

    def median(self, key: str) -> float | None:
        return self.measurement(key).value if all(key in row for row in self.rows) else None


class Run:
    """Holds the validated contents of one result file of `fastalign bench`."""

    def __init__(self, document: Json) -> None:
        check(document, RESULTS)
        for index, row in enumerate(document["benchmarks"]):
            if "skipped" not in row and not row.get("error_occurred"):
                check(row, MEASURED, f"benchmarks[{index}]")
                check(row, MEASURED_BY_KIND.get(row["kind"], DECLARED), f"benchmarks[{index}]")
                # The user's own graphs may come without true pairs.
                if row["kind"] in MEASURED_BY_KIND and row["problem"].get("test_pairs") != 0:
                    check(row, SCORED, f"benchmarks[{index}]")
                elif row["kind"] in MEASURED_BY_KIND:
                    row["studies"] = [s for s in row["studies"] if s not in ("accuracy", "peers")]
        self.context: Json = document["context"]
        self.fits: list[Json] = document["fits"]
        self.origins: list[Json] = self.context.get("shards") or [self.context]
        origin_of: dict[str, Json] = {
            name: origin for origin in self.origins for name in origin["cases"]
        }
        self.cases = [
            Case(rows, origin_of.get(rows[0]["name"]) or self.context)
            for rows in grouped(document["benchmarks"], lambda row: row["name"])
        ]
        self.machines = unique(describe_machine(origin["machine"]) for origin in self.origins)
        self.builds = unique(describe_build(origin["build"]) for origin in self.origins)
        self.notes: list[str] = []

    @property
    def busy_load(self) -> float | None:
        """Returns how many CPUs other processes kept busy during the benchmarks, or None if that
        load was too small to disturb the timings."""
        load: float = self.context.get("other_load", 0)
        return load if load > max(0.5, self.context.get("num_cpus", 0) / 4) else None

    def first(self, items: list[Item], figure: str, most: int = 12) -> list[Item]:
        """Returns as many items as one figure can hold, and adds a note if that is not all."""
        if len(items) > most:
            self.notes.append(
                f"The figure '{figure}' shows the first {most} of its {len(items):,} parts, "
                "and the table of cases has them all."
            )
        return items[:most]

    @property
    def machine(self) -> str:
        mixed = "a mix of machines: " if len(self.machines) > 1 else ""
        return mixed + " and ".join(self.machines)

    def study(self, *names: str, kind: str = "align") -> list[Case]:
        """Returns the benchmarks that belong to any of the named experiments, such as "ablation",
        including those that were skipped or failed."""
        return [
            case
            for case in self.cases
            if case.first["kind"] == kind and set(names) & set(case.first["studies"])
        ]

    def measured(self, *names: str, kind: str = "align") -> list[Case]:
        return [case for case in self.study(*names, kind=kind) if case.measured]

    def caption(self, text: str, cases: Sequence[Case]) -> str:
        """Returns `text`, followed by the machine and the settings that the cases share."""
        return f"{text}\nMeasured on {self.machine}: {shared_words(cases)}."


def pooled(measurements: Sequence[Measurement]) -> Measurement:
    """Returns the median and range over several seeds, or over a single seed's repetitions."""
    if len(measurements) == 1:
        return measurements[0]
    source = f"{measurements[0].source} and {counted(len(measurements) - 1, 'other seed')}"
    return Measurement.of((one.value for one in measurements), source)


def exact_if_any(cases: list[Case]) -> list[Case]:
    """Returns the benchmarks that computed the full dense plan or, if there are none, those that
    used the sparse approximation (`--candidates`)."""
    return [case for case in cases if not case.is_approximate] or cases


def counted(count: float, noun: str) -> str:
    return f"{count:g} {noun}{'' if count == 1 else 's'}"


def device_of(calibration: Json) -> str:
    return str(calibration.get("device", "cpu"))


def describe_machine(machine: Json) -> str:
    host = f"{machine['cpu']} ({counted(machine['cores'], 'core')}, {machine['simd_target']})"
    return f"{host} with {machine['gpu']}" if "gpu" in machine else host


def describe_build(build: Json) -> str:
    changed = " with uncommitted changes" if build["dirty"] else ""
    return (
        f"FastAlign {build['version']}, commit {build['commit'][:12]}{changed}, "
        f"{build['compiler']}, {build['type']}"
    )


def unique(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(texts))


def grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    groups: dict[Hashable, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())


def alike_but(cases: Iterable[Case], *free: str) -> list[list[Case]]:
    """Groups the cases that differ only in the settings named in `free`."""
    return grouped(
        cases, lambda case: repr(sorted(item for item in case.axes.items() if item[0] not in free))
    )


@lru_cache(maxsize=2**16)
def words_of(case: Case) -> dict[str, str]:
    """Returns a phrase for each of the case's settings, even those unknown to this release."""
    words = {"problem": case.label}
    for axis in unique([*AXIS_WORDS, *case.axes]):
        value = case.axes.get(axis)
        if value is None or axis in PROBLEM_AXES or (axis, value) == ("b_c", "auto"):
            continue
        if axis == "threads":
            words[axis] = counted(value, "thread")
        elif axis == "method" and case.is_peer:
            words[axis] = case.method
        else:
            words[axis] = (
                AXIS_WORDS[axis].format(value) if axis in AXIS_WORDS else f"{axis} {value}"
            )
    return words


@lru_cache(maxsize=8)
def shared_axes(cases: tuple[Case, ...]) -> dict[str, str]:
    everyone = [words_of(case) for case in cases]
    return {
        axis: word
        for axis, word in everyone[0].items()
        if all(words.get(axis) == word for words in everyone)
    }


def shared_words(cases: Sequence[Case]) -> str:
    return ", ".join(shared_axes(tuple(cases)).values()) or "various settings"


def distinction(case: Case, among: Sequence[Case], *left_out: str) -> str:
    """Describes how `case` differs from the cases in `among`, ignoring the settings `left_out`."""
    common = shared_axes(tuple(among))
    return ", ".join(
        word for axis, word in words_of(case).items() if axis not in common and axis not in left_out
    )


def title_of(case: Case, among: Sequence[Case], *left_out: str) -> str:
    """Names the case's problem, and then what sets the case apart from the others."""
    return ", ".join(filter(None, [case.label, distinction(case, among, "problem", *left_out)]))
