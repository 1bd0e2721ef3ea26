"""Plots time and memory against the size of the problem, and speed-up against threads."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Table
from .documents import Json
from .hover import mark
from .observations import PAPER
from .results import Case, Measurement, Run, alike_but, counted, distinction, title_of


def curves_over(axis: str, cases: list[Case]) -> list[list[Case]]:
    """Returns the groups of cases that have two or more values of `axis`, each sorted by it."""
    groups = alike_but([case for case in cases if axis in case.axes], axis)
    return [sorted(group, key=lambda case: case.axes[axis]) for group in groups if len(group) > 1]


def fit_of(run: Run, case: Case) -> Json | None:
    axes = {axis: value for axis, value in case.axes.items() if axis != "size"}
    return next((fit for fit in run.fits if fit["axes"] == axes), None)


def size_scaling(run: Run) -> Iterator[Part]:
    """Plots scaling with the graph's size, as in the paper's Figure 6. Independent Erdős–Rényi
    graphs, which the paper uses, get one figure, and all other graphs get another."""
    ours, peers = run.measured("scaling"), run.measured("scaling", kind="peer")
    for is_theirs in (True, False):
        own, others = (
            [case for case in cases if (case.axes.get("graph") == "er-independent") == is_theirs]
            for cases in (ours, peers)
        )
        yield from scaling_parts(run, own, others, is_theirs)


def draw_logged(axes: Axes, cases: list[Case]) -> list[tuple[Any, str]]:
    entries = []
    for device, marker in (("cpu", "x"), ("cuda", "+")):
        if any(case.axes["device"] == device for case in cases):
            log = PAPER["logged_scaling"][device]
            label = f"the authors' log, on {log['hardware']}"
            (line,) = axes.plot(*zip(*log["seconds"], strict=True), marker, color=style.GREY)
            for size, seconds in log["seconds"]:
                mark(axes, size, Measurement.of([seconds], label))
            entries.append((line, label))
    return entries


def scaling_parts(
    run: Run, ours: list[Case], others: list[Case], is_theirs: bool
) -> Iterator[Part]:
    # Another aligner is plotted even if it finished only one size.
    peers = alike_but(others, "size")
    curves = curves_over("size", ours)
    curves += [sorted(g, key=lambda case: case.axes["size"]) for g in peers if "size" in g[0].axes]
    if not (curves := run.first(curves, "scaling")):
        return
    cases = [case for curve in curves for case in curve]
    figures, (time, memory) = style.panels(2, 3.9 + 0.35 * len(curves), 2)
    times, memories = [], []
    rows: list[list[Cell]] = []
    for index, curve in enumerate(curves):
        look, fit = style.look(index), fit_of(run, curve[0])
        graph = {"er": "Erdős–Rényi", "er-independent": "independent pairs"}.get(
            str(curve[0].axes.get("graph")), curve[0].axes.get("graph")
        )
        alike = [case for case in cases if case.is_peer == curve[0].is_peer]
        apart = distinction(curve[0], alike, "problem", "method")
        name = ", ".join(filter(None, [curve[0].method if peers else "", str(graph), apart]))
        sizes = [case.axes["size"] for case in curve]
        seconds = [case.seconds for case in curve]
        peaks = [case.measurement("peak_rss_bytes").times(1e-9) for case in curve]
        times.append((style.series(time, sizes, seconds, ls="none" if fit else "-", **look), name))
        measured = style.series(memory, sizes, peaks, **look)
        memories.append(
            (measured, name + (f": exponent {fit['memory_exponent']:.2f}" if fit else ""))
        )
        if not curve[0].is_peer:
            estimates = [case.first["estimated_bytes"] / 1e9 for case in curve]
            (estimate,) = memory.plot(sizes, estimates, ":", color=look["color"])
            memories.append((estimate, "the estimate of bench --list"))
        if fit:
            fitted = [fit["time_coefficient"] * float(n) ** fit["time_exponent"] for n in sizes]
            (line,) = time.plot(sizes, fitted, "--", color=look["color"], linewidth=1)
            error = f" ± {fit['time_exponent_error']:.2f}" if "time_exponent_error" in fit else ""
            times.append((line, f"fit: exponent {fit['time_exponent']:.2f}{error}"))
        exponent = fit["time_exponent"] if fit else None
        rows += [
            [name, size, taken.value, taken.low, taken.high, peak.value, exponent]
            for size, taken, peak in zip(sizes, seconds, peaks, strict=True)
        ]
    if is_theirs:
        times += draw_logged(time, cases)
    for axes, label, entries in ((time, "time (s)", times), (memory, "peak memory (GB)", memories)):
        axes.set(xlabel="nodes in each graph, n", ylabel=label)
        drawn = {case.axes["size"] for case in cases}
        style.log_axis(axes, "x", drawn if len(drawn) <= 4 and not is_theirs else ())
        style.log_axis(axes, "y")
        style.legend(axes, entries, below=True)
    text = "An exponent is the least-squares slope on these log axes, ± its standard error."
    for case in run.study("scaling", kind="peer"):
        if exceeded := case.first.get("exceeded"):
            text += f" {case.method} ran out of {exceeded['resource']} on {case.label}."
    if is_theirs:
        text += (
            " The authors' logged times were not measured here, and read each edge one way only."
        )
    caption = run.caption(f"{style.RANGES} {text}", cases)
    stem, number = ("figure-6", "Figure 6. ") if is_theirs else ("scaling", "")
    yield style.chart(figures, stem, f"{number}Time and memory against size", caption)
    columns = {"series": "", "n": ",.0f"}
    columns |= dict.fromkeys(("median (s)", "least (s)", "most (s)", "peak memory (GB)"), "#.3g")
    columns["time exponent"] = ".2f"
    yield Table(stem, f"{number}Scaling", run.caption("Whole alignments.", cases), columns, rows)


def thread_scaling(run: Run) -> Iterator[Part]:
    curves = run.first(curves_over("threads", run.measured("threads")), "threads")
    if not curves:
        return
    cases = [case for curve in curves for case in curve]
    figures, (axes,) = style.panels(1, 3.3)
    entries = []
    for index, curve in enumerate(curves):
        counts, first = [case.axes["threads"] for case in curve], curve[0].seconds.value
        speedups = [case.seconds.into(first) for case in curve]
        name = title_of(curve[0], cases, "threads")
        name += f" ({style.duration(first)} on {counted(counts[0], 'thread')})"
        entries.append((style.series(axes, counts, speedups, **style.look(index)), name))
        (ideal,) = axes.plot(counts, [n / counts[0] for n in counts], "--", color=style.GREY, lw=1)
    axes.set(xlabel="threads", ylabel="speed-up over the fewest threads (×)")
    ticks = [case.axes["threads"] for case in cases]
    style.log_axis(axes, "x", ticks)
    style.log_axis(axes, "y")
    style.legend(axes, [*entries, (ideal, "ideal")])
    yield style.chart(figures, "threads", "Thread scaling", run.caption(style.RANGES, cases))
