"""Plots the plan's change and its MRR over the outer iterations."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from . import style
from .content import Part
from .documents import Json
from .results import Case, Measurement, Run, alike_but, exact_if_any, grouped, title_of, unique

SEEDS = "Points are medians over the seeds, and error bars span them."


def trace(seeds: list[Case], key: str) -> dict[int, Measurement]:
    """Returns the values of `key` by outer iteration, from each seed's first repetition."""
    points = [point for case in seeds for point in case.first["convergence"] if key in point]
    return {
        same[0]["iteration"]: Measurement.of((point[key] for point in same), seeds[0].name)
        for same in grouped(points, lambda point: point["iteration"])
    }


def convergence(run: Run) -> Iterator[Part]:
    cases = exact_if_any([case for case in run.measured("accuracy") if case.first["convergence"]])
    groups = run.first(alike_but(cases, "seed"), "convergence")
    if not any(
        measurement.value for seeds in groups for measurement in trace(seeds, "change").values()
    ):
        return
    scored = any(trace(seeds, "mrr") for seeds in groups)
    figures, panels = style.panels(1 + scored, 3.6 + 0.22 * len(groups), 2)
    entries = []
    for index, seeds in enumerate(groups):
        for axes, key in zip(panels, ("change", "mrr"), strict=False):
            # Points where the plan did not change are dropped, since a log axis cannot show 0.
            points = {i: y for i, y in trace(seeds, key).items() if y.value or key == "mrr"}
            line = style.series(axes, list(points), list(points.values()), **style.look(index))
        entries.append((line, title_of(seeds[0], cases, "seed")))
    for axes, label in zip(panels, ("change of the plan S (L1)", "MRR"), strict=False):
        axes.set(xlabel="outer iteration", ylabel=label)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    style.log_axis(panels[0], "y")
    style.legend(panels[0], entries, below=True)
    yield style.chart(figures, "convergence", "Convergence", run.caption(SEEDS, cases))


def draw_quoted(axes: Axes, points: list[Json], look: dict[str, Any]) -> Any:
    places = [(point["seconds"], point["mrr"]) for point in points]
    for point, (seconds, mrr) in zip(points, places, strict=True):
        # A label goes below its point, or above it if another point lies just below.
        above = any(0.5 < x / seconds < 2 and 0 < mrr - y < 0.1 for x, y in places)
        axes.annotate(
            point["method"],
            (seconds, mrr),
            xytext=(0, 6 if above else -12),
            textcoords="offset points",
            ha="center",
            fontsize=7.5,
            color=style.GREY,
        )
    return axes.plot(*zip(*places, strict=True), ls="none", mfc="white", **look)[0]


def mrr_against_time(run: Run) -> Iterator[Part]:
    cases = exact_if_any(run.measured("accuracy"))
    groups = run.first(alike_but(cases, "seed"), "mrr-time")
    if not groups:
        return
    figures, (axes,) = style.panels(1, max(3.8, 0.6 + 0.33 * len(groups)))
    entries, notes = [], []
    for index, seeds in enumerate(groups):
        look, times, scores = style.look(index), trace(seeds, "seconds"), trace(seeds, "mrr")
        points = [(times[i], scores[i]) for i in times if i in scores] or [
            (
                Measurement.of(case.seconds.value for case in seeds),
                Measurement.of((case.measurement("mrr").value for case in seeds), seeds[0].name),
            )
        ]
        xs, ys = zip(*points, strict=True)
        line = style.series(axes, [x.value for x in xs], ys, **look)
        entries.append((line, title_of(seeds[0], cases, "seed")))
        paper = seeds[0].first.get("paper", {})
        runtime = paper.get("runtime")
        if runtime and runtime["points"]:
            note = (
                f"Hollow points are from {runtime['source']}, not measured here. {runtime['note']}"
            )
            if note in notes:
                continue
            notes.append(note)
            marks = draw_quoted(axes, runtime["points"], look)
            entries.append((marks, f"the paper's, on {paper['dataset']} and its own hardware"))
    axes.set(xlabel="time since the start (s)", ylabel="MRR")
    axes.margins(0.08)
    style.log_axis(axes, "x")
    style.legend(axes, entries)
    text = " ".join(unique([f"One point for each outer iteration. {SEEDS}", *notes]))
    yield style.chart(
        figures, "mrr-time", "Figure 1. MRR against time, by iteration", run.caption(text, cases)
    )
