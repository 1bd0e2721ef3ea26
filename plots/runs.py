"""Compares several runs: each case's time, and its ratio to the time in one chosen run."""

from dataclasses import dataclass
from statistics import geometric_mean

from . import style
from .content import Cell, Part, Section, Table
from .hover import mark
from .results import Case, Run, counted, title_of, unique

MOST_ROWS = 30


@dataclass
class NamedRun:
    name: str
    run: Run


def cases_by_key(run: Run) -> dict[str, Case]:
    """Keys the cases by name, but with the run's largest thread count written as "most", so that
    machines with different core counts can be compared."""
    measured = [case for case in run.cases if case.measured]
    most = max((case.axes["threads"] for case in measured), default=0)
    return {
        case.name.replace(f"/threads:{most}", "/threads:most")
        if case.axes["threads"] == most
        else case.name: case
        for case in measured
    }


def tables_of(runs: list[NamedRun]) -> list[dict[str, Case]]:
    """Keys each run's cases by name. If the machines' core counts differ, the cases at each run's
    largest thread count get the same key."""
    cores = {named.run.context["machine"]["cores"] for named in runs}
    if len(cores) > 1:
        return [cases_by_key(named.run) for named in runs]
    return [{case.name: case for case in named.run.cases if case.measured} for named in runs]


def ratio_figure(runs: list[NamedRun], tables: list[dict[str, Case]], keys: list[str]) -> Part:
    base = tables[0]

    def spread(key: str) -> float:
        times = [table[key].seconds.value for table in tables if key in table]
        return max(times) / min(times)

    chosen = set(sorted(keys, key=spread, reverse=True)[:MOST_ROWS])
    shown = [key for key in keys if key in chosen]
    figures, (axes,) = style.panels(1, 1.2 + (0.24 + 0.04 * len(runs)) * len(shown))
    among = [base[key] for key in keys]
    style.name_rows(axes, [style.wrapped(title_of(base[key], among), 44, 2) for key in shown])
    entries = []
    for index, (named, table) in enumerate(zip(runs, tables, strict=True)):
        own = [(row, key) for row, key in enumerate(shown) if key in table]
        rows = [row + 0.6 * ((index + 0.5) / len(runs) - 0.5) for row, _ in own]
        ratios = [table[key].seconds.times(1 / base[key].seconds.value) for _, key in own]
        for ratio, row, (_, key) in zip(ratios, rows, own, strict=True):
            mark(axes, ratio, row, f"{named.name}: {style.duration(table[key].seconds.value)}")
        values, look = [ratio.value for ratio in ratios], style.look(index)
        points = axes.errorbar(values, rows, xerr=style.errors(ratios), ls="none", lw=1, **look)
        entries.append((points.lines[0], named.name))
    axes.axvline(1, color=style.GREY, linewidth=0.8)
    axes.set_xlabel("time over the baseline's (×)")
    style.log_axis(axes, "x")
    style.legend(axes, entries)
    caption = f"The baseline is {runs[0].name}, and further left is faster. {style.RANGES}"
    if len(shown) < len(keys):
        caption += f" Of {len(keys):,} cases, these {len(shown)} differ most between the runs."
    return style.chart(figures, "runs", f"{counted(len(runs), 'run')} side by side", caption)


def runs_section(runs: list[NamedRun]) -> Section | None:
    """Compares the runs with the first. Returns None if no other run shares a case with it."""
    tables = tables_of(runs)
    base = tables[0]
    shared = [key for key in base if any(key in table for table in tables[1:])]
    if not shared:
        return None

    def ratio(table: dict[str, Case], key: str) -> float | None:
        is_in_both = key in table and key in base
        return table[key].seconds.value / base[key].seconds.value if is_in_both else None

    columns = {"case": ""} | {f"time of {named.name} (s)": "#.3g" for named in runs}
    columns |= {f"ratio of {named.name}": ".3f" for named in runs[1:]}
    rows: list[list[Cell]] = [
        [
            key,
            *(table[key].seconds.value if key in table else None for table in tables),
            *(ratio(table, key) for table in tables[1:]),
        ]
        for key in unique([*shared, *(key for table in tables for key in table)])
    ]
    caption = f"Median times, and their ratios to those of {runs[0].name}."
    if any(key.endswith("/threads:most") for key in shared):
        caption += " The machines differ in their cores, and threads:most is each run's most."
    summary: list[list[Cell]] = []
    for named, table in zip(runs, tables, strict=True):
        ratios = [value for key in shared if (value := ratio(table, key))]
        summary.append(
            [
                *(named.name, named.run.machine, "; ".join(named.run.builds)),
                max((case.axes["threads"] for case in table.values()), default=None),
                *(len(ratios), geometric_mean(ratios) if ratios else None),
                "yes" if named.run.busy_load else "no",
            ]
        )
    headings = dict.fromkeys(("run", "machine", "build"), "")
    headings |= {"most threads": "g", "shared cases": "d", "geometric mean": ".3f", "busy": ""}
    text = "The mean is of the ratios to the baseline, over the cases that a run shares with it."
    parts = [
        ratio_figure(runs, tables, shared),
        Table("runs-summary", "The runs", text, headings, summary),
        Table("runs", "Cases against runs", caption, columns, rows),
    ]
    return Section([], parts, {"Baseline": runs[0].name}, source="All runs")
