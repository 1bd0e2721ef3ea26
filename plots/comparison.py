"""Builds sections from the JSON of `compare`, for two runs or for one Google Benchmark file."""

import math
from statistics import geometric_mean

from matplotlib.axes import Axes

from . import style
from .content import Cell, Chart, Part, Section, Table
from .documents import (
    AMOUNT,
    COUNT,
    FLAG,
    POSITIVE,
    TEXT,
    InputError,
    Json,
    check,
    number_rule,
    without_folders,
)
from .hover import mark
from .results import Measurement, counted

CHANGE = number_rule("a change", -1)
CASE = {
    **dict.fromkeys(("name", "verdict"), TEXT),
    **dict.fromkeys(("baseline_seconds?", "current_seconds?"), POSITIVE),
    **dict.fromkeys(("baseline_repetitions", "current_repetitions"), COUNT),
    "current_range?": [AMOUNT],
    "change?": CHANGE,
    "interval?": [],
    "fails": FLAG,
    "notes": [TEXT],
}
COMPARISON = {
    "baseline": TEXT,
    "current": TEXT,
    "passed": FLAG,
    "outcome?": TEXT,
    "warnings": [TEXT],
    "cases": [CASE],
}
LOOKS = {"slower": (style.RED, "^"), "faster": (style.GREEN, "v"), "same": (style.BLUE, "o")}
MOST_ROWS = 16
ROWS_PER_FIGURE = 30


def checked(document: Json) -> list[Json]:
    check(document, COMPARISON)
    for case in document["cases"]:
        if len(case.get("current_range", [0, 0])) != 2:
            raise InputError(f"the range of {case['name']} should be two numbers")
    return list(document["cases"])


def is_timed(case: Json) -> bool:
    return {"baseline_seconds", "current_seconds"} <= case.keys()


def ratio_of(case: Json) -> float:
    """Returns the ratio of current to baseline time that `compare` used to judge this benchmark. It
    can differ from the ratio of the two median times."""
    return float(1 + case.get("change", -1)) or float(
        case["current_seconds"] / case["baseline_seconds"]
    )


def short_names(cases: list[Json]) -> list[str]:
    """Returns the cases' names without the parts that they all share."""
    parts = [case["name"].split("/") for case in cases]
    shared = set(parts[0]).intersection(*parts)
    return [
        style.wrapped(" ".join([part for part in own if part not in shared] or own), 64, 2)
        for own in parts
    ]


def look_of(verdict: str) -> Json:
    colour, marker = LOOKS.get(verdict, (style.GREY, "s"))
    return {"color": colour, "marker": marker, "ls": "none", "ms": 4.5}


def draw_times(axes: Axes, cases: list[Json], mean: float) -> None:
    entries = []
    for verdict in dict.fromkeys(case["verdict"] for case in cases):
        own = [case for case in cases if case["verdict"] == verdict]
        times = [[case[key] for case in own] for key in ("baseline_seconds", "current_seconds")]
        entries.append((axes.plot(*times, **look_of(verdict))[0], f"{verdict}: {len(own)}"))
    for case in cases:
        mark(axes, case["baseline_seconds"], case["current_seconds"], case["name"])
    every = [case[key] for case in cases for key in ("baseline_seconds", "current_seconds")]
    ends = [min(every) / 1.5, max(every) * 1.5]
    for factor, dashes, label in ((1, "-", "equal"), (mean, "--", f"geometric mean, {mean:.3g}×")):
        (line,) = axes.plot(ends, [factor * end for end in ends], dashes, color=style.GREY, lw=0.8)
        entries.append((line, label))
    axes.set(xlabel="baseline (s)", ylabel="current (s)")
    style.log_axis(axes, "x")
    style.log_axis(axes, "y")
    style.legend(axes, entries)


def draw_ratios(axes: Axes, cases: list[Json], names: list[str], mean: float) -> None:
    for row, case in enumerate(cases):
        look = look_of(case["verdict"])
        axes.plot([ratio_of(case)], [row], **look)
        mark(axes, ratio_of(case), row, case["name"])
        ends = [1 + end for end in case.get("interval", []) if CHANGE.accepts(end) and end > -1]
        if len(ends) == 2:
            axes.plot(ends, [row, row], color=look["color"], lw=1)
    axes.axvline(1, color=style.GREY, lw=0.8)
    axes.axvline(mean, color=style.GREY, lw=0.8, ls="--")
    ratios = [1, *map(ratio_of, cases)]
    axes.set(xlabel="current / baseline time (×)", xlim=(min(ratios) / 1.3, max(ratios) * 1.3))
    style.log_axis(axes, "x")
    style.name_rows(axes, names)
    axes.tick_params(axis="y", labelsize=7.5)


def two_runs(document: Json, cases: list[Json], mean: float) -> Chart:
    named = sorted(
        zip(cases, short_names(cases), strict=True),
        key=lambda pair: (not pair[0]["fails"], -abs(math.log(ratio_of(pair[0])))),
    )[:MOST_ROWS]
    named.sort(key=lambda pair: -ratio_of(pair[0]))
    figures, (times, ratios) = style.stacked(3.6, 0.9 + 0.3 * len(named))
    draw_times(times, cases, mean)
    draw_ratios(ratios, [case for case, _ in named], [name for _, name in named], mean)
    caption = (
        without_folders(f"Baseline: {document['baseline']}. Current: {document['current']}.\n")
        + f"Above, the median times of {counted(len(cases), 'case')}. Below, the {len(named)} that "
        "failed or moved most, with their confidence intervals. The dashed lines are the geometric "
        "mean of all the ratios."
    )
    return style.chart(figures, "two-runs", f"Two runs: {mean:.3g}× the baseline's time", caption)


def comparison_section(document: Json) -> Section:
    cases = checked(document)
    timed = [case for case in cases if is_timed(case)]
    facts = {key.capitalize(): without_folders(document[key]) for key in ("baseline", "current")}
    outcome: str = document.get("outcome", "pass" if document["passed"] else "fail")
    facts["Verdict"] = {"pass": "passed", "fail": "failed"}.get(outcome, outcome)
    parts: list[Part] = []
    if timed:
        mean = geometric_mean(map(ratio_of, timed))
        facts["Geometric mean"] = f"{mean:.3f} times the baseline's time"
        parts.append(two_runs(document, timed, mean))
    rows: list[list[Cell]] = [
        [
            *(case.get(key) for key in ("name", "verdict", "baseline_seconds", "current_seconds")),
            ratio_of(case) if is_timed(case) else None,
            "; ".join(case["notes"]),
        ]
        for case in sorted(cases, key=lambda case: not case["fails"])
    ]
    columns = {"case": "", "verdict": "", "baseline (s)": "#.3g", "current (s)": "#.3g"}
    columns |= {"ratio": ".3f", "notes": ""}
    parts.append(Table("verdicts", "Verdicts", "Those that fail come first.", columns, rows))
    return Section([], parts, facts, document["warnings"])


def plain_section(document: Json, verdicts: Json) -> Section:
    """Makes the section for any Google Benchmark file. `verdicts` is the output of `compare` on
    that file and itself."""
    cases = checked(verdicts)
    timed = [case for case in cases if {"current_seconds", "current_range"} <= case.keys()]
    parts: list[Part] = []
    for start in range(0, len(timed), ROWS_PER_FIGURE):
        page = timed[start : start + ROWS_PER_FIGURE]
        figures, (axes,) = style.panels(1, 0.9 + 0.28 * len(page))
        for row, case in enumerate(page):
            time = Measurement(case["current_seconds"], *case["current_range"])
            mark(axes, time, row, case["name"])
            axes.errorbar(time.value, row, xerr=style.errors([time]), **style.look(0))
            style.beside(axes, time.high, row, style.duration(time.value), 7, fontsize=8.5)
        times = [case["current_seconds"] for case in page]
        reach = (4 * max(times) / min(times)) ** 0.2
        axes.set(xlabel="time (s)", xlim=(min(times) / 2, max(times) * 2 * reach))
        style.log_axis(axes, "x")
        style.name_rows(axes, [style.wrapped(case["name"], 48, 2) for case in page])
        parts.append(style.chart(figures, f"times-{len(parts) + 1}", "Time by case", style.RANGES))
    rows: list[list[Cell]] = [
        [
            *(case["name"], case["current_repetitions"], case.get("current_seconds")),
            *case.get("current_range", (None, None)),
            "" if "current_range" in case else f"{case['verdict']}: {'; '.join(case['notes'])}",
        ]
        for case in cases
    ]
    columns = {"case": "", "repetitions": "d"}
    columns |= dict.fromkeys(("median (s)", "least (s)", "most (s)"), "#.3g") | {"not measured": ""}
    caption = "From aggregates alone, the figures are the median ± two standard deviations."
    parts.append(Table("cases", "Every case", caption, columns, rows))
    context = document["context"] if isinstance(document.get("context"), dict) else {}
    keys = {"Program": "executable", "CPUs": "num_cpus", "MHz": "mhz_per_cpu", "Date": "date"}
    keys["Library build"] = "library_build_type"
    facts = {
        label: without_folders(str(context[key])) for label, key in keys.items() if key in context
    }
    failed = sum(case["verdict"] == "failed" for case in cases)
    warnings = [f"{counted(failed, 'case')} failed."] if failed else []
    return Section([str(context.get("host_name", "not named"))], parts, facts, warnings)
