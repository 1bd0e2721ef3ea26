"""Plots the blocked SpMM against library SpMMs, from a tall and skinny operand to a wide one."""

from collections.abc import Iterator

from . import style
from .content import Part
from .results import Case, Run, alike_but, grouped, title_of

SPMM_KERNELS = ("spmm", "spmm_mkl")


def width_of(case: Case) -> float:
    return float(case.axes.get("width") or case.problem["n2"])


def spmm_widths(run: Run) -> Iterator[Part]:
    kernels = run.measured("kernels", kind="kernel")
    cases = [case for case in kernels if case.axes.get("kernel") in SPMM_KERNELS]
    if len({width_of(case) for case in cases}) < 2:
        return
    free = ("kernel", "products", "fusion", "b_c", "width", "reorder")
    groups = run.first(alike_but(cases, *free), "spmm")
    figures, panels = style.panels(len(groups), 3.3)
    for axes, group in zip(panels, groups, strict=True):
        entries = []
        for index, curve in enumerate(grouped(group, variant_of)):
            curve.sort(key=width_of)
            rates = [case.seconds.into(case.first["flops"] / 1e9) for case in curve]
            line = style.series(
                axes, [width_of(case) for case in curve], rates, **style.look(index)
            )
            entries.append((line, variant_of(curve[0])))
        axes.set_title(style.wrapped(title_of(group[0], cases, *free), 60))
        axes.set(xlabel="columns of the dense operand", ylabel="rate (GFLOP/s)", ylim=(0, None))
        style.log_axis(axes, "x", map(width_of, group))
        style.legend(axes, entries)
    caption = run.caption(f"Declared FLOPs over time; higher is better. {style.RANGES}", cases)
    yield style.chart(figures, "spmm", "The SpMM of Figure 4, from tall-skinny to wide", caption)


def variant_of(case: Case) -> str:
    words = ["MKL" if case.axes["kernel"] == "spmm_mkl" else str(case.axes.get("products"))]
    if case.axes.get("b_c", "auto") != "auto":
        words.append(f"b_c {case.axes['b_c']}")
    if case.axes.get("reorder") == "on":
        words.append("reordered")
    return ", ".join(words)
