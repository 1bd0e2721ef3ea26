"""Draws the paper's Figure 1 and its runtime bars, from the aligners that this run measured."""

import math
from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from . import style
from .content import Part
from .hover import mark
from .peer_comparisons import Comparison, Entry, cases_of, comparisons_of
from .results import Run, unique


def draw_points(axes: Axes, comparison: Comparison, looks: dict[str, dict[str, Any]]) -> None:
    keys = []
    for entry in comparison.entries:
        look = looks[entry.name]
        if entry.measured:
            time, mrr = entry.seconds, entry.mean("mrr")
            drawn = axes.errorbar(time.value, mrr, xerr=style.errors([time]), ms=7, **look)
            mark(axes, time, mrr)
            keys.append((drawn.lines[0], f"{entry.name}: {mrr:.4f}, {style.duration(time.value)}"))
        else:
            keys.append((axes.plot([], [], ls="none")[0], f"{entry.name}: {entry.outcome}"))
    axes.set(title=style.wrapped(comparison.title, 70), xlabel="time (s)", ylabel="MRR")
    axes.margins(0.1)
    style.log_axis(axes, "x")
    style.legend(axes, keys)


def length_of(entry: Entry) -> float | None:
    return entry.seconds.value if entry.measured else entry.time_cap


def draw_bars(axes: Axes, comparison: Comparison) -> None:
    lengths = [length for entry in comparison.entries if (length := length_of(entry))] or [1.0]
    left, ours = min(lengths) / 3, comparison.reference
    for row, entry in enumerate(comparison.entries):
        length = length_of(entry)
        if length and entry.measured:
            colour = style.GREY if entry.first.is_peer else style.BLUE
            axes.barh(row, length, 0.7, color=colour, xerr=style.errors([entry.seconds]))
            mark(axes, entry.seconds, row)
            text = style.duration(length)
        else:
            text = entry.outcome
            if length:
                axes.barh(row, length, 0.7, color="white", edgecolor=style.GREY, hatch="///")
        if length and ours and entry is not ours:
            ratio = style.plain(float(f"{length / ours.seconds.value:.3g}"))
            text += f", {'' if entry.measured else 'over '}{ratio}×"
        end = entry.seconds.high if entry.measured else length or left
        style.beside(axes, end, row, text, fontsize=8.5)
    # The axis extends past the longest bar, to leave room for the labels.
    right = max(lengths) * 10 ** (0.55 * math.log10(max(lengths) / left))
    axes.set(title=style.wrapped(comparison.title, 70), xlabel="time (s)", xlim=(left, right))
    style.log_axis(axes, "x")
    style.name_rows(axes, [style.wrapped(entry.name, 40, 2) for entry in comparison.entries])


def peer_figures(run: Run) -> Iterator[Part]:
    comparisons = run.first(comparisons_of(run), "peers-time")
    if not comparisons:
        return
    cases, most = cases_of(comparisons), max(len(comparison.entries) for comparison in comparisons)
    names = unique(entry.name for comparison in comparisons for entry in comparison.entries)
    looks = {name: style.look(index) for index, name in enumerate(names)}
    if scored := [one for one in comparisons if any(entry.measured for entry in one.entries)]:
        figures, panels = style.panels(len(scored), max(2.7, 0.8 + 0.24 * most))
        for axes, comparison in zip(panels, scored, strict=True):
            draw_points(axes, comparison, looks)
        text = f"Up and to the left is better. {style.RANGES}"
        title = "Figure 1. MRR against time, by method"
        yield style.chart(figures, "peers-mrr-time", title, run.caption(text, cases))

    figures, panels = style.panels(len(comparisons), 0.95 + 0.26 * most)
    for axes, comparison in zip(panels, comparisons, strict=True):
        draw_bars(axes, comparison)
    text = (
        "Bars are median times, with their ratio to that of FastAlign at the authors' "
        "parameters, or else at its defaults; error bars span the repetitions. A hatched bar "
        "ends at the time cap."
    )
    yield style.chart(figures, "peers-time", "Figure 5. Time by method", run.caption(text, cases))
