"""Builds the report's section for a result file of `fastalign bench`."""

import os
import shlex
from collections.abc import Iterator
from typing import Any

from .ablation import ablation
from .accuracy import accuracy, datasets
from .blocking import block_widths, heat_maps
from .candidates import candidates
from .claims import claims
from .content import Cell, Part, Section, Table
from .convergence import convergence, mrr_against_time
from .documents import Json, without_folders
from .peer_figures import peer_figures
from .peer_tables import peer_tables
from .phases import phases
from .ranks import rank_scaling
from .results import Run, counted, device_of, unique
from .roofline import roofline
from .scaling import size_scaling, thread_scaling
from .spmm import spmm_widths
from .sweeps import sweeps
from .traffic import traffic


def unmeasured(run: Run) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        [
            *(case.status, case.label, case.name, without_folders(case.reason)),
            case.first.get("predicted_seconds"),
        ]
        for case in run.cases
        if not case.measured
    ]
    present = {case.name for case in run.cases}
    rows += [
        ["not run", None, name, "the run ended early; bench --resume finishes it", None]
        for name in run.context["cases"]
        if name not in present
    ]
    return sorted(rows, key=lambda row: str(row[0]))


def unmeasured_tables(rows: list[list[Cell]]) -> tuple[Table, Table]:
    """Returns two tables: the benchmarks that failed, for the top of the report, and all the
    benchmarks that have no timing for any reason."""
    columns = dict.fromkeys(("status", "problem", "case", "reason"), "")
    columns["predicted (s)"] = ",.0f"
    failed = [row for row in rows if row[0] == "failed"]
    caption = "These have no time and no score."
    folded = (counted(len(rows), "case"), len(rows))
    return (
        Table("failed", "Cases that failed", caption, columns, failed),
        Table("not-measured", "Cases not measured", caption, columns, rows, folded),
    )


def axis_cell(value: Any) -> Cell:
    return value if value is None or isinstance(value, int | float) else str(value)


def every_case(run: Run) -> Iterator[Part]:
    rows: list[list[Cell]] = []
    axes = unique(axis for case in run.cases if case.measured for axis in case.axes)
    for case in run.cases:
        if case.measured:
            time = case.seconds
            declared = [case.median(key) for key in ("bytes", "flops")]
            rates = [None if work is None else work / time.value / 1e9 for work in declared]
            memory = case.measurement("peak_rss_bytes").value / 1e6
            rest = [case.median(key) for key in ("passes", "block_width", "mrr")]
            times = [time.value, time.low, time.high]
            rows.append([case.name, case.label, len(case.rows), *times, *rates, memory, *rest])
            rows[-1] += [axis_cell(case.value_on(axis)) for axis in axes]
    columns = {"case": "", "problem": "", "repetitions": "d"}
    columns |= dict.fromkeys(("median (s)", "least (s)", "most (s)"), "#.3g")
    columns |= {"GB/s": ".1f", "GFLOP/s": ".1f", "peak memory (MB)": ",.0f"}
    columns |= {"passes": ",.1f", "b_c used": ".0f", "MRR": ".4f"}
    columns |= {axis if axis not in columns else f"axis {axis}": "" for axis in axes}
    yield Table("cases", "Every measured case", f"Measured on {run.machine}.", columns, rows)


# These functions make the section's figures and tables, in this order: the user's own studies, and
# then those of the paper in the paper's order.
PARTS = (
    sweeps,
    peer_figures,
    mrr_against_time,
    size_scaling,
    ablation,
    datasets,
    accuracy,
    peer_tables,
    thread_scaling,
    rank_scaling,
    heat_maps,
    block_widths,
    spmm_widths,
    phases,
    roofline,
    traffic,
    candidates,
    convergence,
    every_case,
)


def listed(pairs: Json, sign: str) -> str:
    return ", ".join(f"{name}{sign}{value}" for name, value in pairs.items())


def base_name(word: str) -> str:
    return os.path.basename(word) if word.startswith(("/", "./", "../")) else without_folders(word)


def facts_of(run: Run) -> dict[str, str]:
    machine = run.context["machine"]
    sizes = (
        ("L2", "l2_bytes", 20, "MiB"),
        ("L3", "l3_bytes", 20, "MiB"),
        ("RAM", "memory_bytes", 30, "GiB"),
    )
    return {
        "Memory": ", ".join(
            f"{name} {machine[key] / 2**power:.4g} {unit}"
            for name, key, power, unit in sizes
            if machine[key]
        ),
        "Roofline limits": "; ".join(
            f"{device_of(calibration)}, {counted(calibration['threads'], 'thread')}: "
            f"{calibration['bytes_per_second'] / 1e9:.1f} GB/s, "
            f"{calibration['flops_per_second_f32'] / 1e9:.0f} GFLOP/s in f32"
            for calibration in run.context["calibration"]
        ),
        "Build": "; ".join(run.builds),
        "Flags": "; ".join(unique(origin["build"].get("flags", "") for origin in run.origins)),
        "Libraries": listed(run.context["build"].get("libraries", {}), " "),
        "Pinning": listed(run.context.get("pinning", {}), "="),
        "Date": run.context["date"],
        "Command": shlex.join(map(base_name, run.context["command"])),
    }


def bench_section(document: Json) -> Section:
    run = Run(document)
    absent = unmeasured(run)
    statuses = [str(row[0]) for row in absent]
    failed, not_measured = unmeasured_tables(absent)
    counts = [f"{counted(statuses.count(kind), 'case')} {kind}" for kind in sorted(set(statuses))]
    warnings = []
    if counts:
        warnings.append(f"{', '.join(counts)}: the table '{not_measured.title}' says why.")
    for what, variety in (("machines", run.machines), ("builds", run.builds)):
        if len(variety) > 1:
            warnings.append(f"This file merges shards from different {what}; its figures mix them.")
    parts = [part for make in PARTS for part in make(run)]
    if load := run.busy_load:
        warnings.append(f"The machine was busy: other work kept {load:.1f} CPUs in use.")
    warnings += [
        without_folders(f"{warning[:1].upper()}{warning[1:]}.")
        for warning in document.get("warnings", [])
    ]
    verdicts = claims(run)
    # The table of verdicts on the paper's claims comes first, or last if this run tests no claim.
    is_judged = verdicts.folded is None or verdicts.folded[1] < len(verdicts.rows)
    parts = [verdicts, *parts] if is_judged else [*parts, verdicts]
    warnings += unique(run.notes)
    return Section(run.machines, [failed, *parts, not_measured], facts_of(run), warnings)
