"""Shows where an alignment's time goes, and how far each step is from the machine's limits."""

from collections.abc import Iterator
from statistics import median

from . import style
from .content import Cell, Part, Table
from .hover import mark
from .results import Case, Run, alike_but, grouped, title_of

PHASES = {
    "seconds_fixed_cost": "fixed cost",
    "seconds_cost_update": "cost update",
    "seconds_sinkhorn": "Sinkhorn",
}


def step_rows(case: Case, name: str) -> Iterator[list[Cell]]:
    for steps in grouped((s for row in case.rows for s in row["steps"]), lambda s: s["name"]):
        seconds, moved, flops = (
            median(step[key] for step in steps) for key in ("seconds", "bytes", "flops")
        )
        floor = moved / case.calibration["bytes_per_second"] if case.calibration and moved else None
        compute = flops / case.peak_flops if case.peak_flops and flops else None
        ratio = seconds / floor if floor else None
        yield [name, steps[0]["name"], seconds, floor, ratio, moved / 1e9, compute]


def phases(run: Run) -> Iterator[Part]:
    # Only the first random seed of each case is shown, since the seeds' times differ little.
    chosen = run.measured("ablation", "scaling", "accuracy") or [
        case for case in run.cases if case.measured and case.first["kind"] == "align"
    ]
    cases = [seeds[0] for seeds in alike_but(chosen, "seed")]
    if not cases:
        return
    cases = [case for group in grouped(cases, lambda case: case.label) for case in group]
    every, cases = cases, run.first(cases, "phases", 40)
    names = [title_of(case, every) for case in cases]
    figures, (axes,) = style.panels(1, 1.1 + 0.32 * len(cases))
    times = [[case.measurement(key).value for key in PHASES] for case in cases]
    shares = [[100 * time / (sum(row) or 1) for time in row] for row in times]
    entries = []
    for index, phase in enumerate(PHASES.values()):
        widths = [row[index] for row in shares]
        starts = [sum(row[:index]) for row in shares]
        colour, ink = (("#E69F00", style.INK), (style.BLUE, "white"), ("#9ecae9", style.INK))[index]
        bars = axes.barh(range(len(cases)), widths, 0.72, starts, color=colour, edgecolor="white")
        labels = [f"{width:.0f}" if width >= 6 else "" for width in widths]
        axes.bar_label(bars, labels, label_type="center", color=ink, fontsize=8)
        entries.append((bars, phase))
        for row, case in enumerate(cases):
            note = f"{case.name}\n{phase}: {style.duration(times[row][index])}, {widths[row]:.0f}%"
            mark(axes, starts[row] + widths[row] / 2, row, note, named=False)
    for row, case in enumerate(cases):
        style.beside(axes, 100, row, style.duration(case.seconds.value), annotation_clip=False)
    style.name_rows(axes, [style.wrapped(name, 50, 2) for name in names])
    axes.set(xlim=(0, 100), xlabel="share of the time (%)")
    if style.is_column():
        style.legend(axes, entries)
    else:
        axes.legend(*zip(*entries, strict=True), loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
    caption = run.caption("Shares of each phase's median time; the total is at the right.", cases)
    yield style.chart(figures, "phases", "Where the time goes", caption)

    columns = {"case": "", "step": "", "time (s)": "#.3g", "floor (s)": "#.3g"}
    columns |= {"time / floor": ".2f", "declared (GB)": "#.3g", "FLOP floor (s)": "#.3g"}
    caption = run.caption(
        "The floor is a step's declared bytes over the measured bandwidth; a step that works in "
        "cache can beat it. The FLOP floor is its FLOPs over the measured GEMM rate. Both are "
        "blank where nothing is declared or the run was not calibrated.",
        cases,
    )
    rows = [row for case in every for row in step_rows(case, title_of(case, every))]
    yield Table("steps", "Each step beside its floor", caption, columns, rows)
