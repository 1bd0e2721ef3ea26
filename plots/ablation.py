"""Draws the ablation: the speed-up that each optimisation adds, beside the paper's ranges."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from . import style
from .content import Cell, Part, Table
from .hover import mark
from .peer_comparisons import parrot_beside
from .results import DENSE_AXES, Case, Run, alike_but, title_of, unique

RUNG_COLOURS = ("#a9b1ba", "#b9dbf2", "#74b6e2", "#1f87c9", "#12537d", "#082a42")

# The paper's ablation ran on this hardware. PAPER_RANGES holds each step's least and greatest
# speed-up over PARROT across the paper's datasets.
PAPER_HARDWARE = "AMD EPYC 7763, 48 threads"
PAPER_RANGES = {"+ sparsity": (0.8, 2.6), "+ fusion": (2.2, 4.6), "+ custom SpMM": (2.9, 6.6)}


def rung_label(case: Case) -> str:
    if case.is_peer:
        return case.method
    width = case.axes.get("b_c", "auto")
    return str(case.first["rung"]["label"]) + ("" if width == "auto" else f", b_c {width}")


def baseline_of(run: Run, ladder: list[Case]) -> Case:
    """Returns PARROT's case, the paper's baseline, or else the first ablation step that ran."""
    return parrot_beside(run, ladder[0]) or next(case for case in ladder if case.measured)


def head(axes: Axes, title: str, detail: str) -> None:
    axes.set_title(style.wrapped(title, 34), pad=19, fontsize=11)
    place: Any = {"xycoords": "axes fraction", "xytext": (0, 6), "textcoords": "offset points"}
    axes.annotate(detail, (0, 1), color=style.GREY, fontsize=8.5, **place)


def draw_ladder(axes: Axes, ladder: list[Case], baseline: Case) -> float:
    """Draws a speed-up bar for each ablation step, and returns the right end of the longest bar."""
    longest = 0.0
    for row, case in enumerate(ladder):
        if not case.measured:
            style.beside(axes, 0, row, case.status, color=style.GREY, style="italic")
            continue
        speedup = case.seconds.into(baseline.seconds.value)
        longest = max(longest, speedup.high)
        mark(axes, speedup, row, f"time: {style.duration(case.seconds.value)}")
        axes.barh(
            row,
            speedup.value,
            height=0.68,
            color=RUNG_COLOURS[min(case.first["rung"]["index"], len(RUNG_COLOURS) - 1)],
            xerr=style.errors([speedup]) if len(case.rows) > 1 else None,
            error_kw={"ecolor": style.INK, "elinewidth": 0.9, "capthick": 0.9},
        )
        factor = style.beside(axes, speedup.high, row, f"{speedup.value:.1f}×", fontweight="bold")
        time = style.duration(case.seconds.value)
        style.beside(axes, 1, 0.5, time, xycoords=factor, color=style.GREY, fontsize=8.5)
    style.name_rows(axes, [style.wrapped(rung_label(case), 24) for case in ladder])
    missing = "" if baseline.is_peer or baseline.first["rung"]["index"] == 0 else " (no dense rung)"
    axes.set_xlabel(style.wrapped(f"speed-up over {rung_label(baseline)}{missing}", 48))
    return longest


def draw_paper(axes: Axes) -> float:
    axes.set_facecolor("#f6f7f8")
    axes.plot([1], [0], marker="|", markersize=14, markeredgewidth=2, color=style.GREY)
    style.beside(axes, 1, 0, "1×", color=style.GREY)
    for row, (low, high) in enumerate(PAPER_RANGES.values(), start=1):
        axes.barh(row, high - low, 0.5, low, color="white", edgecolor=style.GREY, hatch="/////")
        style.beside(axes, high, row, f"{low}–{high}×", color=style.GREY)
    style.name_rows(axes, ["PARROT", *PAPER_RANGES])
    head(axes, "The paper's ranges", f"{PAPER_HARDWARE}; not measured here")
    axes.set_xlabel("speed-up over PARROT in PyTorch", color=style.GREY)
    return max(high for _, high in PAPER_RANGES.values())


def rows_of(run: Run, ladder: list[Case], title: str) -> Iterator[list[Cell]]:
    baseline = baseline_of(run, ladder)
    for case in ladder:
        figures: list[Cell] = [None] * 6
        if case.measured:
            time = case.seconds
            speedup = baseline.seconds.value / time.value
            memory = case.measurement("peak_rss_bytes").value / 1e6
            figures = [time.value, time.low, time.high, speedup, case.median("mrr"), memory]
        # A spreadsheet would read a label such as "+ fusion" as a formula, so "+" becomes "with".
        rung, below = (rung_label(one).replace("+ ", "with ", 1) for one in (case, baseline))
        yield [title, rung, case.status, below, *figures]


def ablation(run: Run) -> Iterator[Part]:
    rungs = [case for case in run.study("ablation") if "rung" in case.first]
    ladders = [
        sorted(group, key=lambda case: case.first["rung"]["index"])
        for group in alike_but(rungs, *DENSE_AXES)
        if any(case.measured for case in group)
    ]
    if not ladders:
        return
    cases = [case for ladder in ladders for case in ladder]
    titles = [title_of(ladder[0], cases, *DENSE_AXES) for ladder in ladders]
    drawn = run.first(ladders, "ablation", 11)
    figures, axes = style.panels(len(drawn) + 1, 1.05 + 0.33 * max(4, *map(len, drawn)), 2)
    longest = draw_paper(axes[-1])
    for panel, ladder, title in zip(axes, drawn, titles, strict=False):
        longest = max(longest, draw_ladder(panel, ladder, baseline_of(run, ladder)))
        problem = baseline_of(run, ladder).problem
        scores = sorted(f"{mrr:.3f}" for case in ladder if (mrr := case.median("mrr")) is not None)
        mrr_text = ", MRR " + "–".join(unique([scores[0], scores[-1]])) if scores else ""
        head(panel, title, f"{problem['n1']:,} × {problem['n2']:,} nodes{mrr_text}")
    for panel in axes:
        panel.set_xlim(0, longest * 1.55)
        panel.grid(False)
        panel.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
        panel.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}×" if x else "0"))
    caption = run.caption(
        "Each rung adds to the one above. Bars and times are medians of whole alignments, and "
        "error bars span the repetitions. The paper's ranges are over its own datasets, hardware "
        "and baseline, so they are context and not a comparison.",
        cases,
    )
    yield style.chart(figures, "ablation", "Figure 7. What each optimisation adds", caption)
    columns = dict.fromkeys(("problem", "rung", "status", "baseline"), "")
    columns |= dict.fromkeys(("median (s)", "least (s)", "most (s)"), "#.3g")
    columns |= {"speed-up": ".2f", "MRR": ".4f", "peak memory (MB)": ",.0f"}
    rows = [row for pair in zip(ladders, titles, strict=True) for row in rows_of(run, *pair)]
    yield Table("ablation", "Ablation", run.caption("Whole alignments.", cases), columns, rows)
