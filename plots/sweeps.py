"""Plots any benchmark study against the setting that it varies, and lists the best settings."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Table
from .results import (
    PROBLEM_AXES,
    TUNING_AXES,
    Case,
    Measurement,
    Run,
    alike_but,
    distinction,
    pooled,
    title_of,
    unique,
)

# These experiments have their own figures in other modules. This module plots one of them only if
# it varies a setting that those figures do not show.
OWN_FIGURES = ("kernels", "ablation", "scaling", "threads", "sweep", "accuracy", "peers")
OWN_FIGURES_OVER_RANKS = ("strong", "weak")
# These settings define the problem to solve, so none of their values can be called the best.
WORK_AXES = (*PROBLEM_AXES, "degree", "anchor_ratio", "seed", "kernel", "width")
USUAL_AXES = (*WORK_AXES, "method", "preset", "products", "fusion", "precision", "device", "b_c")
USUAL_AXES_OF_SCALE = ("candidates", "classes", "compression", "reorder", "ranks", "threads")
LEAST_MRR_RANGE = 0.001
Seeds = list[Case]


def values_on(cases: list[Case], axis: str) -> list[Any]:
    """Returns the distinct values of a setting among the benchmarks. Text values come first, in
    order of appearance, and then numbers in ascending order."""
    values = list({repr(case.value_on(axis)): case.value_on(axis) for case in cases}.values())
    return sorted(values, key=lambda value: value if isinstance(value, int | float) else -1)


def varying_axes(cases: list[Case]) -> list[str]:
    """Returns the settings that vary among the cases, with the best one for the x axis first. That
    is the option or graph size with the most numeric values."""
    values = {axis: values_on(cases, axis) for axis in unique(a for c in cases for a in c.axes)}
    values = {axis: [v for v in own if v is not None] for axis, own in values.items()}

    def merit(axis: str) -> tuple[bool, int, bool]:
        numbers = sum(isinstance(value, int | float) for value in values[axis])
        is_drawable = axis not in WORK_AXES or (axis in ("size", "anchor_ratio") and numbers > 2)
        return is_drawable, numbers, axis not in WORK_AXES

    axes = [axis for axis, own in values.items() if len(own) > 1 and axis != "seed"]
    return sorted(axes, key=merit, reverse=True)


def seconds_of(seeds: Seeds) -> Measurement:
    return pooled([case.seconds for case in seeds])


def mrr_of(seeds: Seeds) -> Measurement:
    return pooled([case.measurement("mrr") for case in seeds])


def mrr_varies(cases: list[Case]) -> bool:
    if not all("mrr" in case.first for case in cases):
        return False
    scores = [mrr_of(seeds).value for seeds in alike_but(cases, "seed")]
    return max(scores) - min(scores) > LEAST_MRR_RANGE


def draw(
    axes: Axes, group: list[Case], across: str, figure_of: Callable[[Seeds], Measurement]
) -> None:
    values = values_on(group, across)
    is_scale = all(isinstance(value, int | float) for value in values)
    is_time = figure_of is seconds_of
    curves = alike_but(group, across, "seed")
    entries, points = [], []
    for index, curve in enumerate(curves):
        settings = alike_but(curve, "seed")
        settings.sort(key=lambda seeds: values.index(seeds[0].value_on(across)))
        xs = [seeds[0].value_on(across) for seeds in settings]
        if not is_scale:
            xs = [values.index(x) + 0.08 * (index - (len(curves) - 1) / 2) for x in xs]
        ys = [figure_of(seeds) for seeds in settings]
        line = style.series(axes, xs, ys, ls="-" if is_scale else "none", **style.look(index))
        if len(curves) > 1:
            left_out = (across, "seed", *(["problem"] if across in PROBLEM_AXES else []))
            entries.append((line, distinction(curve[0], group, *left_out) or "default"))
        points += [(y.value, x) for x, y in zip(xs, ys, strict=True)]
    if across not in WORK_AXES and (is_time or mrr_varies(group)):
        y, x = min(points) if is_time else max(points)
        entries.append((style.star(axes, x, y), "the fastest" if is_time else "the most accurate"))
    axes.set(xlabel=across, ylabel="time (s)" if is_time else "MRR")
    axes.margins(0.1)
    if not is_scale:
        labels = [style.wrapped("none" if value is None else str(value), 16) for value in values]
        axes.set_xticks(range(len(values)), labels, rotation=30 if len(values) > 4 else 0)
    elif values[0] > 0 and values[-1] >= 8 * values[0]:
        style.log_axis(axes, "x", values)
    elif len(values) <= 6:
        axes.set_xticks(values)
    if not is_time and max(points)[0] - min(points)[0] < LEAST_MRR_RANGE:
        axes.set_ylim(min(points)[0] - 0.005, max(points)[0] + 0.005)
    if is_time and max(points)[0] > 20 * min(points)[0]:
        style.log_axis(axes, "y")
    elif is_time:
        axes.set_ylim(0, 1.12 * max(figure_of(seeds).high for seeds in alike_but(group, "seed")))
    if entries:
        style.legend(axes, entries, below=True)


def best_row(group: list[Case], cases: list[Case], settings: list[str]) -> list[Cell]:
    def describe(seeds: Seeds) -> str:
        named = ((axis, seeds[0].value_on(axis)) for axis in settings)
        return ", ".join(f"{axis} {value}" for axis, value in named if value is not None)

    ranked = sorted(alike_but(group, "seed"), key=lambda seeds: seconds_of(seeds).value)
    first, second = seconds_of(ranked[0]), seconds_of(ranked[1])
    is_clear = first.low < first.high < second.low < second.high
    accurate = max(ranked, key=lambda seeds: mrr_of(seeds).value) if mrr_varies(group) else None
    return [
        title_of(group[0], cases, "seed", *settings),
        describe(ranked[0]),
        first.value,
        second.value / first.value,
        "yes" if is_clear else "no",
        describe(accurate) if accurate else None,
        mrr_of(accurate).value if accurate else None,
    ]


def best_settings(run: Run, study: str, name: str, cases: list[Case]) -> Table:
    settings = [axis for axis in varying_axes(cases) if axis not in WORK_AXES]
    groups = [g for g in alike_but(cases, "seed", *settings) if len(alike_but(g, "seed")) > 1]
    columns = {"problem": "", "fastest": "", "median (s)": "#.3g", "the next, over it": ".3f"}
    columns |= {"clear": "", "most accurate": "", "MRR": ".4f"}
    text = "A lead is clear if every repetition of the fastest beat every one of the next."
    rows = [best_row(group, cases, settings) for group in groups]
    return Table(
        f"{name}-best", f"The best settings of {study}", run.caption(text, cases), columns, rows
    )


def study_figure(run: Run, study: str, name: str, cases: list[Case]) -> Part:
    across, *others = varying_axes(cases)
    # Further settings are drawn as separate curves in one panel, until there would be more curves
    # than colours. The remaining settings are split over several panels.
    shared, count = [across, "seed"], 1
    for axis in others:
        count *= len(values_on(cases, axis))
        if axis not in WORK_AXES and count <= len(style.COLOURS):
            shared.append(axis)
    if across == "dataset":
        shared += PROBLEM_AXES
    groups = run.first(alike_but(cases, *shared), name, 6)
    drawn = [(group, seconds_of) for group in groups]
    changes_model = across not in (*USUAL_AXES, *USUAL_AXES_OF_SCALE, *TUNING_AXES)
    has_scores = all("mrr" in case.first for case in cases)
    if is_scored := has_scores and (changes_model or any(map(mrr_varies, groups))):
        drawn = [(group, figure_of) for group in groups for figure_of in (seconds_of, mrr_of)]
    figures, panels = style.panels(len(drawn), 3.8, 2 if is_scored or len(drawn) in (2, 4) else 3)
    for axes, (group, figure_of) in zip(panels, drawn, strict=True):
        draw(axes, group, across, figure_of)
        left_out = [*shared, *(["problem"] if across in PROBLEM_AXES else [])]
        axes.set_title(style.wrapped(distinction(group[0], cases, *left_out), 30))
    return style.chart(
        figures,
        name,
        f"{'Time and MRR' if is_scored else 'Time'} against {across}, in the study {study}",
        run.caption(style.RANGES, cases),
    )


def sweeps(run: Run) -> Iterator[Part]:
    studies = unique(study for case in run.cases for study in case.first["studies"])
    names: set[str] = set()
    for study in studies:
        for kind in ("align", "kernel"):
            cases = run.measured(study, kind=kind)
            if not (varying := varying_axes(cases)):
                continue
            name = "study-" + re.sub(r"[^a-z0-9]+", "-", study.lower())[:40].strip("-")
            name += f"-{len(names)}" if name in names else ""
            names.add(name)
            is_usual = set(varying) <= {*USUAL_AXES, *USUAL_AXES_OF_SCALE}
            has_own = study in (*OWN_FIGURES, *OWN_FIGURES_OVER_RANKS) and is_usual
            if study == "sweep":
                has_own = varying[0] == "b_c" and (is_usual or varying[1] in TUNING_AXES)
            is_over_widths = varying[0] == "b_c" and set(varying) <= set(TUNING_AXES + WORK_AXES)
            if not has_own and not (is_over_widths and len(values_on(cases, "b_c")) > 3):
                yield study_figure(run, study, name, cases)
            if not has_own or study == "sweep":
                yield best_settings(run, study, name, cases)
