"""Loads the result files of `fastalign bench` into one pandas table."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._core import InputError
from ._plots import documents
from ._plots.result_shapes import SECONDS_PER_UNIT
from ._plots.results import Case, Run

if TYPE_CHECKING:
    import pandas

FIRST_COLUMNS = ["file", "name", "kind", "status", "reason", "seconds"]
# These fields of Google Benchmark's JSON are left out of the table, because they appear there under
# other names or are only bookkeeping.
LEFT_OUT = {"real_time", "cpu_time", "time_unit", "skipped", "error_occurred", "error_message"}
LEFT_OUT |= {"run_name", "run_type", "family_index", "per_family_instance_index"}
BUILD_KEYS = ("version", "id", "dirty", "compiler", "flags", "type")


def load_results(*paths: str | os.PathLike[str]) -> "pandas.DataFrame":
    """Returns a DataFrame with a row for each repetition in these files of `fastalign bench`.

    `status` is measured, skipped or failed. If it is skipped or failed, `seconds` is NaN and
    `reason` says why. There is a column for each setting, problem size and counter, for the seconds
    of each step (`step_products` and so on), and for the host, its processor and the build.
    """
    import pandas

    if not paths:
        raise TypeError("load_results() needs at least one file")
    records = [record for path in paths for record in records_of(Path(path))]
    columns = dict.fromkeys([*FIRST_COLUMNS, *(key for record in records for key in record)])
    return pandas.DataFrame(records, columns=list(columns))


def records_of(path: Path) -> list[dict[str, Any]]:
    try:
        document = documents.parse(path.read_bytes())
        if documents.kind_of(document) != "bench":
            raise documents.InputError("not a file of fastalign bench")
        run = Run(document)
    except documents.InputError as error:
        raise InputError(f"{path}: {error}") from None
    return [{"file": str(path), **record_of(case, row)} for case in run.cases for row in case.rows]


def record_of(case: Case, row: documents.Json) -> dict[str, Any]:
    unit = SECONDS_PER_UNIT[row["time_unit"]] if case.measured else float("nan")
    build = case.origin["build"]
    plain = {key: value for key, value in row.items() if not isinstance(value, dict | list)}
    return {
        "status": case.status,
        "reason": case.reason,
        "seconds": row.get("real_time", 0) * unit,
        "cpu_seconds": row.get("cpu_time", float("nan")) * unit,
        **case.axes,
        **case.problem,
        "label": case.label,
        **{key: value for key, value in plain.items() if key not in LEFT_OUT},
        **{f"step_{step['name']}": step["seconds"] for step in row.get("steps", [])},
        "cpu": case.origin["machine"]["cpu"],
        "host": case.origin.get("host_name"),
        "commit": build["commit"],
        **{f"build_{key}": value for key, value in build.items() if key in BUILD_KEYS},
        "date": case.origin["date"],
    }
