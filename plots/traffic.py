"""Compares the memory traffic that likwid measured with each kernel's own estimate of it."""

from collections.abc import Iterator
from dataclasses import dataclass

from . import style
from .content import Cell, Part, Table
from .documents import COUNT, NUMBER, Json, check
from .hover import mark
from .results import Measurement, Run, title_of, unique

MOST_ROWS = 30


@dataclass(frozen=True)
class Traffic:
    name: str
    declared: float
    counted: dict[str, float]


def volumes(region: Json) -> dict[str, float]:
    """Returns the total bytes over all calls and threads, for each of likwid's volume metrics.

    Among metrics with the same first word, the shortest name is taken as the total: "Memory data
    volume" rather than "Memory read data volume".
    """
    check(region, {"calls": COUNT, "metrics": {}}, "likwid")
    totals: dict[str, str] = {}
    for metric in sorted(region["metrics"], key=len):
        if " data volume" in metric and metric.endswith(" [GBytes]"):
            check(region["metrics"][metric], [], metric)
            totals.setdefault(metric.split()[0], metric)
    return {
        metric.removesuffix(" [GBytes]"): 1e9
        * sum(filter(NUMBER.accepts, region["metrics"][metric]))
        for metric in totals.values()
    }


def of_one_call(name: str, declared: float, regions: Json) -> Traffic:
    """Returns the traffic of one call of a kernel, whose run has one likwid region."""
    counted = {
        metric: volume / max(region["calls"], 1)
        for region in regions.values()
        for metric, volume in volumes(region).items()
    }
    return Traffic(name, declared, counted)


def traffic_parts(found: list[Traffic], name: str, where: str) -> Iterator[Part]:
    found = [one for one in found if one.declared and one.counted]
    if not found:
        return
    shown = found[:MOST_ROWS]
    figures, (axes,) = style.panels(1, 1 + 0.3 * len(shown))
    style.name_rows(axes, [style.wrapped(one.name, 50, 2) for one in shown])
    entries = [(axes.axvline(1, color=style.GREY, linewidth=1), "as declared")]
    for index, metric in enumerate(unique(metric for one in shown for metric in one.counted)):
        rows = [row for row, one in enumerate(shown) if metric in one.counted]
        ratios = [shown[row].counted[metric] / shown[row].declared for row in rows]
        entries.append((axes.plot(ratios, rows, ls="none", **style.look(index))[0], metric))
        for row, ratio in zip(rows, ratios, strict=True):
            mark(axes, Measurement.of([ratio]), row, metric)
    axes.set(xlabel="counted bytes over declared bytes", xlim=(0, None))
    style.legend(axes, entries)
    text = (
        "A kernel declares the least that must move to and from memory. More than that is traffic "
        f"that the caches did not absorb, and less means that operands stayed in cache. {where}"
    )
    yield style.chart(figures, name, "Counted traffic beside declared traffic", text)
    columns = {"case": "", "counter": "", "declared (GB)": "#.3g", "counted (GB)": "#.3g"}
    table: list[list[Cell]] = [
        [one.name, metric, one.declared / 1e9, volume / 1e9, volume / one.declared]
        for one in found
        for metric, volume in one.counted.items()
    ]
    yield Table(name, "Counted traffic", text, columns | {"ratio": ".2f"}, table)


def traffic(run: Run) -> Iterator[Part]:
    cases = [case for case in run.cases if case.measured and "likwid" in case.first]
    found = []
    for case in cases:
        regions, name = case.first["likwid"], title_of(case, cases)
        if case.first["kind"] == "kernel":
            found.append(of_one_call(name, case.first["bytes"], regions))
        found += [
            Traffic(f"{name}: {step['name']}", step["bytes"], volumes(regions[step["name"]]))
            for step in case.first.get("steps", [])
            if step["name"] in regions
        ]
    yield from traffic_parts(found, "traffic", f"Measured on {run.machine}.")
