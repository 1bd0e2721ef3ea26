"""Plots MRR against time for the approximation that keeps only a few candidate matches for each
node, at each number of candidates."""

from collections.abc import Iterator
from statistics import mean
from typing import Any

from . import style
from .content import Cell, Part, Table
from .results import DENSE_AXES, Case, Measurement, Run, alike_but, title_of

MODEL_AXES = ("candidates", *DENSE_AXES)


def seconds_of(seeds: list[Case]) -> Measurement:
    return Measurement.of(case.seconds.value for case in seeds)


def mrr_of(seeds: list[Case]) -> Measurement:
    scores = [case.measurement("mrr").value for case in seeds]
    return Measurement(mean(scores), min(scores), max(scores), seeds[0].name)


def table_row(name: str, seeds: list[Case], exact: list[Case] | None) -> list[Cell]:
    first = seeds[0]
    comparable = exact and [c.problem["seed"] for c in exact] == [c.problem["seed"] for c in seeds]
    return [
        name,
        f"approximate, K = {first.axes['candidates']}" if first.is_approximate else "exact",
        mrr_of(seeds).value,
        mrr_of(exact).value - mrr_of(seeds).value if exact and comparable else None,
        mean(case.median("candidate_recall") or 0 for case in seeds)
        if first.is_approximate
        else None,
        seconds_of(seeds).value,
        seconds_of(exact).value / seconds_of(seeds).value if exact else None,
        max(case.measurement("peak_rss_bytes").value for case in seeds) / 1e6,
    ]


def candidates(run: Run) -> Iterator[Part]:
    groups = alike_but(run.measured("accuracy"), "seed", *MODEL_AXES)
    groups = [group for group in groups if any(case.is_approximate for case in group)]
    if not (groups := run.first(groups, "candidates")):
        return
    cases = [case for group in groups for case in group]
    figures, panels = style.panels(len(groups), 3.0, 3)
    rows: list[list[Cell]] = []
    for axes, group in zip(panels, groups, strict=True):
        name = title_of(group[0], cases, "seed", *MODEL_AXES)
        models = sorted(alike_but(group, "seed"), key=lambda s: s[0].axes.get("candidates", 0))
        sparse = [seeds for seeds in models if seeds[0].is_approximate]
        exact = next((seeds for seeds in models if not seeds[0].is_approximate), None)
        for index, shown in enumerate((sparse, [exact] if exact else [])):
            times = [seconds_of(seeds).value for seeds in shown]
            scores = [mrr_of(seeds) for seeds in shown]
            style.series(axes, times, scores, **style.look(index))
            for seeds, time, score in zip(shown, times, scores, strict=True):
                label = str(seeds[0].axes.get("candidates", "exact"))
                place: Any = {
                    "xytext": (0, 6) if index else (4, -11),
                    "textcoords": "offset points",
                }
                axes.annotate(label, (time, score.value), fontsize=8, color=style.GREY, **place)
                rows.append(table_row(name, seeds, exact))
        axes.set(title=style.wrapped(name, 34), xlabel="time (s)", ylabel="MRR")
        axes.margins(0.2)
        axes.set_xlim(left=0)
    text = (
        "Circles are the approximate, sparse plan, each with its K. MRR is the mean over the "
        "seeds, and error bars span them. Time is the median."
    )
    title = "The sparse plan: MRR against time as K varies"
    yield style.chart(figures, "candidates", title, run.caption(text, cases))
    columns = {"problem": "", "model": "", "MRR": ".4f", "loss": ".4f", "recall": ".4f"}
    columns |= {"median (s)": "#.3g", "speed-up": ".1f", "peak memory (MB)": ",.0f"}
    text = (
        "Loss and speed-up are against the exact model. Recall is the share of the test pairs "
        "that are among the candidates."
    )
    yield Table("candidates", "The sparse plan", run.caption(text, cases), columns, rows)
