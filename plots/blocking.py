"""Plots time against the block width b_c, and against any two of the tuning parameters."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from matplotlib.axes import Axes

from . import style
from .content import Part
from .hover import mark
from .results import TUNING_AXES, Case, Run, alike_but, distinction, title_of

STORED_BYTES = {"f32": 4, "f64": 8, "mixed": 2}
USUAL_WIDTHS: tuple[tuple[str, str, dict[str, Any]], ...] = (
    ("guessed_block_width", "the guess", {"color": style.INK, "linestyle": "--", "linewidth": 1}),
    ("tuned_block_width", "tuned", {"color": style.GREEN, "alpha": 0.3, "linewidth": 6}),
)
# A heat map's colours run from its fastest time to its slowest, but always span at least this
# ratio, so that small differences do not look large.
LEAST_COLOUR_RANGE = 1.2


def is_given(case: Case, axis: str) -> bool:
    return isinstance(case.axes.get(axis), int)


def mark_caches(axes: Axes, run: Run, case: Case, widths: list[int]) -> None:
    """Marks each plotted b_c at which a block of b_c columns fills a thread's share of a cache."""
    element = STORED_BYTES.get(case.axes["precision"])
    if element is None or len(run.machines) > 1:
        return
    prefix = "gpu_" if case.axes["device"] in ("cuda", "hip", "sycl") else ""
    shares = {
        c["name"]: c.get("bytes_per_thread") for c in (case.calibration or {}).get("caches", [])
    }
    for level in (2, 3):
        size = shares.get(f"L{level}") or run.context["machine"].get(f"{prefix}l{level}_bytes", 0)
        width = size / (case.problem["n1"] * element)
        if widths[0] / 1.2 <= width <= widths[-1] * 1.2:
            axes.axvline(width, color=style.GREY, linestyle=":", linewidth=1.2, gid=f"L{level}")
            place: Any = {"xycoords": axes.get_xaxis_transform(), "fontsize": 8}
            style.beside(axes, width, 0.06, f"L{level}", 3, color=style.GREY, **place)


def draw_widths(axes: Axes, run: Run, group: list[Case]) -> None:
    entries = []
    curves = alike_but(group, "b_c")
    for index, curve in enumerate(curves):
        curve.sort(key=lambda case: case.axes["b_c"])
        widths, times = [case.axes["b_c"] for case in curve], [case.seconds for case in curve]
        line = style.series(axes, widths, times, **style.look(index))
        if len(curves) > 1:
            entries.append((line, distinction(curve[0], group, "b_c")))
    best = min(group, key=lambda case: case.seconds.value)
    entries.append((style.star(axes, best.axes["b_c"], best.seconds.value), "the fastest"))
    for key, label, look in USUAL_WIDTHS:
        if width := best.first.get(key):
            line = axes.axvline(width, zorder=1, **look)
            entries.append((line, f"{label}: {width}"))
    swept = sorted({case.axes["b_c"] for case in group})
    mark_caches(axes, run, group[0], swept)
    axes.set(xlabel="block width b_c (columns)", ylabel="time (s)")
    axes.set_ylim(0, 1.12 * max(case.seconds.high for case in group))
    axes.margins(x=0.08)
    style.log_axis(axes, "x")
    axes.set_xticks(swept)
    style.legend(axes, entries, below=True)


def block_widths(run: Run) -> Iterator[Part]:
    for kind, name, subject in (
        ("align", "block-width", "whole alignments"),
        ("kernel", "block-width-kernels", "the kernels"),
    ):
        swept = [c for c in run.cases if c.measured and c.first["kind"] == kind]
        swept = [case for case in swept if is_given(case, "b_c")]
        groups = [
            group
            for group in alike_but(swept, "b_c", "fusion")
            if len({case.axes["b_c"] for case in group}) > 1
        ]
        if not (groups := run.first(groups, name)):
            continue
        cases = [case for group in groups for case in group]
        figures, panels = style.panels(len(groups), 3.9, 3)
        for axes, group in zip(panels, groups, strict=True):
            draw_widths(axes, run, group)
            axes.set_title(style.wrapped(distinction(group[0], cases, "b_c", "fusion"), 28))
        text = (
            "Only b_c changes along a curve. A dotted line marks the b_c at which a panel of "
            "n1 × b_c entries fills a thread's share of that cache."
        )
        caption = run.caption(f"{style.RANGES} {text}", cases)
        yield style.chart(figures, name, f"Time against block width, for {subject}", caption)


def draw_heat_map(axes: Axes, group: list[Case], across: str, down: str) -> None:
    xs, ys = (sorted({case.axes[axis] for case in group}) for axis in (across, down))
    least = min(case.seconds.value for case in group)
    most = max(LEAST_COLOUR_RANGE, *(case.seconds.value / least for case in group))
    grid = [[math.nan] * len(xs) for _ in ys]
    for case in group:
        x, y = xs.index(case.axes[across]), ys.index(case.axes[down])
        ratio = grid[y][x] = case.seconds.value / least
        look: Any = {"color": "white" if ratio > (1 + 1.5 * most) / 2.5 else style.INK}
        look["fontweight"] = "bold" if ratio == 1 else "normal"
        axes.text(x, y, f"{ratio:.2f}", ha="center", va="center", fontsize=8.5, **look)
        mark(axes, x, y, f"{case.name}\ntime: {style.duration(case.seconds.value)}")
        if ratio == 1:
            corners = [(x + dx / 2, y + dy / 2) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
            axes.fill(*zip(*corners, strict=True), fill=False, edgecolor=style.RED, linewidth=2)
    axes.imshow(grid, cmap="Blues", vmin=1, vmax=most, origin="lower", aspect="auto")
    axes.set_xticks(range(len(xs)), [str(x) for x in xs])
    axes.set_yticks(range(len(ys)), [str(y) for y in ys])
    axes.set(xlabel=across, ylabel=down)
    axes.grid(False)


def heat_maps(run: Run) -> Iterator[Part]:
    for across, down in combinations(TUNING_AXES, 2):
        given = [c for c in run.cases if c.measured and is_given(c, across) and is_given(c, down)]
        groups = [
            group
            for group in alike_but(given, across, down)
            if all(len({case.axes[axis] for case in group}) > 1 for axis in (across, down))
        ]
        name = f"heat-map-{across}-{down}"
        if not (groups := run.first(groups, name, 6)):
            continue
        cases = [case for group in groups for case in group]
        figures, panels = style.panels(len(groups), 3.3, 2)
        for axes, group in zip(panels, groups, strict=True):
            draw_heat_map(axes, group, across, down)
            fastest = style.duration(min(case.seconds.value for case in group))
            title = f"{title_of(group[0], cases, across, down)}; the fastest takes {fastest}"
            axes.set_title(style.wrapped(title, 44))
        caption = run.caption("Each median time over that of the fastest, which is framed.", cases)
        yield style.chart(figures, name, f"Time against {across} and {down}", caption)
