"""Plots kernels and whole alignments under the roofline limits measured in the same run."""

from collections.abc import Iterator
from statistics import median

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from . import style
from .content import Part
from .results import Case, Run, alike_but, counted, grouped


def intensity(case: Case) -> float:
    return float(case.first["flops"] / case.first["bytes"])


def is_baseline(case: Case) -> bool:
    return case.axes.get("products", "blocked") != "blocked" or case.axes.get("fusion") == "off"


def draw(axes: Axes, cases: list[Case]) -> None:
    """Draws each kernel or problem in its own style, with a thin line joining its variants."""
    entries = []
    families = grouped(cases, lambda case: case.axes.get("kernel", case.label))
    for index, family in enumerate(families):
        rates = [case.seconds.into(case.first["flops"] / 1e9) for case in family]
        look = style.look(index)
        for case, rate in zip(family, rates, strict=True):
            hollow = {"mfc": "white", "ms": 4.5, "alpha": 0.7} if is_baseline(case) else {"ms": 6.5}
            style.series(axes, [intensity(case)], [rate], ls="none", capsize=0, **look | hollow)
        path = sorted(zip((rate.value for rate in rates), map(intensity, family), strict=True))
        axes.plot(
            [x for _, x in path], [y for y, _ in path], color=look["color"], lw=0.6, alpha=0.5
        )
        name = family[0].axes.get("kernel", family[0].label)
        entries.append((Line2D([], [], ls="none", **look), name))
    # A run split over several jobs measures the roofline limits in each, so the median is drawn.
    bandwidth = (
        median(case.calibration["bytes_per_second"] for case in cases if case.calibration) / 1e9
    )
    peak = median(case.peak_flops for case in cases if case.peak_flops) / 1e9
    ridge = peak / bandwidth
    xs = [min(ridge, *map(intensity, cases)) / 2, ridge, max(ridge, *map(intensity, cases)) * 2]
    limits = []
    caches = [
        cache for case in cases if case.calibration for cache in case.calibration.get("caches", [])
    ]
    for same, dashes in zip(grouped(caches, lambda c: c["name"]), (":", "-.", "--"), strict=False):
        rate = median(cache["bytes_per_second"] for cache in same) / 1e9
        ends = [min(xs[0], peak / rate), peak / rate, xs[-1]]
        heights = [min(peak, rate * x) for x in ends]
        (line,) = axes.plot(ends, heights, dashes, color=style.GREY, lw=1, scalex=False)
        limits.append((line, f"{same[0]['name']}: {rate:,.0f} GB/s"))
    (roof,) = axes.plot(xs, [min(peak, bandwidth * x) for x in xs], color=style.GREY)
    limits.append((roof, f"memory: {bandwidth:.3g} GB/s; GEMM: {peak:,.0f} GFLOP/s"))
    axes.set(xlabel="arithmetic intensity (FLOP/byte)", ylabel="rate (GFLOP/s)")
    axes.set_xlim(xs[0], xs[-1])
    style.log_axis(axes, "x")
    style.log_axis(axes, "y")
    style.legend(axes, [*limits, *entries])


def panel_of(case: Case) -> str:
    plan = ", the sparse plan" if case.is_approximate else ""
    threads = counted(case.axes["threads"], "thread")
    return f"{case.axes['device']}, {case.axes['precision']}, {threads}{plan}"


def roofline(run: Run) -> Iterator[Part]:
    kernels = [case for case in run.measured("kernels", kind="kernel") if "width" not in case.axes]
    aligned = run.measured("ablation") or run.measured("scaling", "accuracy")
    alignments = [seeds[0] for seeds in alike_but(aligned, "seed")]
    for name, subject, chosen in (
        ("roofline", "the kernels", kernels),
        ("roofline-alignments", "whole alignments", alignments),
    ):
        cases = [
            case
            for case in chosen
            if case.calibration and case.first["flops"] * case.first["bytes"]
        ]
        groups = [
            run.first(group, name, 150) for group in run.first(grouped(cases, panel_of), name, 6)
        ]
        if not groups:
            continue
        figures, panels = style.panels(len(groups), 4.4)
        for axes, group in zip(panels, groups, strict=True):
            draw(axes, group)
            axes.set_title(panel_of(group[0]))
        text = (
            "The limits are the measured GEMM rate, and the triad's bandwidth in each cache and in "
            "memory. Bytes and FLOPs are as declared, and a kernel above the memory's limit finds "
            "its operands in a cache, or only reads. Hollow markers are the "
            "library and unfused variants, on a line with ours; the table of cases names each."
        )
        caption = run.caption(f"{text} {style.RANGES}", cases)
        yield style.chart(figures, name, f"Roofline of {subject}", caption)
