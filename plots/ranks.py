"""Plots strong and weak scaling over MPI ranks, with the time spent in communication."""

from collections.abc import Iterator

from . import style
from .content import Cell, Part, Table
from .result_shapes import SECONDS_PER_UNIT
from .results import Case, Measurement, Run, alike_but, counted, distinction, title_of

STUDIES = {
    "strong": ("Strong scaling over ranks", "The problem is the same on every count of ranks."),
    "weak": ("Weak scaling over ranks", "Each rank has the same number of node pairs."),
}


def communication_share(case: Case) -> Measurement:
    if "communication_seconds" not in case.first:
        return Measurement(0, 0, 0)
    return Measurement.of(
        100 * row["communication_seconds"] / (row["real_time"] * SECONDS_PER_UNIT[row["time_unit"]])
        for row in case.rows
    )


def ranks_study(run: Run, study: str) -> Iterator[Part]:
    free = ("ranks", "size") if study == "weak" else ("ranks",)
    groups = alike_but(run.measured(study), *free)
    curves = [sorted(group, key=lambda case: case.ranks) for group in groups if len(group) > 1]
    if not (curves := run.first(curves, f"ranks-{study}")):
        return
    cases = [case for curve in curves for case in curve]
    figures, (gain, share, sent) = style.panels(3, 3.3 + 0.25 * len(curves), 3)
    entries = []
    rows: list[list[Cell]] = []
    for index, curve in enumerate(curves):
        base, counts = curve[0], [case.ranks for case in curve]
        ratios = [case.seconds.into(base.seconds.value) for case in curve]
        ideals = [count / base.ranks if study == "strong" else 1 for count in counts]
        name = title_of(base, cases, "ranks")
        name += f" ({style.duration(base.seconds.value)} on {counted(base.ranks, 'rank')})"
        entries.append((style.series(gain, counts, ratios, **style.look(index)), name))
        (ideal_line,) = gain.plot(counts, ideals, "--", color=style.GREY, linewidth=1)
        shares = [communication_share(case) for case in curve]
        style.series(share, counts, shares, **style.look(index))
        gigabytes = [(case.median("communication_bytes") or 0) / 1e9 for case in curve]
        sent.plot(counts, gigabytes, **style.look(index))
        rows += [
            [
                ", ".join(filter(None, [case.label, distinction(case, cases, "problem", "ranks")])),
                *(case.ranks, case.seconds.value, ratio.value / ideal),
                case.median("communication_seconds") or 0,
                amount,
                case.measurement("peak_rss_bytes").value / 1e9,
            ]
            for case, ratio, ideal, amount in zip(curve, ratios, ideals, gigabytes, strict=True)
        ]
    gain.set(ylabel="speed-up (×)" if study == "strong" else "efficiency", ylim=(0, None))
    share.set(ylabel="communication (% of the time)", ylim=(0, None))
    sent.set(ylabel="sent by all ranks (GB)", ylim=(0, None))
    for axes in (gain, share, sent):
        axes.set_xlabel("ranks")
        axes.locator_params(axis="y", nbins=5)
        style.log_axis(axes, "x", [case.ranks for case in cases])
    style.legend(share, [*entries, (ideal_line, "ideal")], below=True)
    title, text = STUDIES[study]
    text += " Communication is the slowest rank's time in MPI, waiting included."
    yield style.chart(
        figures, f"ranks-{study}", title, run.caption(f"{text} {style.RANGES}", cases)
    )
    columns = {"problem": "", "ranks": "d", "median (s)": "#.3g", "efficiency": ".2f"}
    columns |= dict.fromkeys(("communication (s)", "sent (GB)", "largest rank (GB)"), "#.3g")
    yield Table(f"ranks-{study}", title, run.caption(text, cases), columns, rows)


def rank_scaling(run: Run) -> Iterator[Part]:
    for study in STUDIES:
        yield from ranks_study(run, study)
