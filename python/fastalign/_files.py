"""Describes input files, with the options that override what their reader would detect."""

import operator
import os
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Literal

from ._core import InputError

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

DELIMITERS = {"tab": "\t", "comma": ",", "semicolon": ";", "space": " ", "none": "\n"}
DECIMALS = {None: None, "point": ".", "comma": ",", ".": ".", ",": ","}


@dataclass(frozen=True)
class File:
    """Holds a path and the options for reading it, which match the command's flags. For example,
    `--header graph1=no` is `File(path, header=False)`."""

    path: Path
    _: KW_ONLY
    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal["point", "comma", ".", ","] | None = None
    header: bool | None = None
    comments: bool | None = None
    quotes: bool = True
    skip_lines: int = 0
    columns: Sequence[str | int] = ()
    """Selects the label columns and then the value columns, by name or by number from 1."""
    sheet: str | int | None = None
    variable: str | None = None
    first_node: Literal[0, 1] | None = None
    weights: Literal["auto", "given", "absolute", "positive", "none", "distance", "pvalue"] = "auto"
    repeats: Literal["auto", "largest", "sum"] = "auto"
    absent: Literal["refuse", "skip"] = "refuse"


@dataclass(frozen=True)
class Source(File):
    """Holds a File's options in the form that the C++ readers take."""

    path: bytes
    role: str
    has_relations: bool = False


def source_of(value: object, role: str, has_relations: bool = False) -> Source | None:
    """Returns the file that `value` names, with its options, or None if it names no file."""
    file = File(value) if isinstance(value, str | bytes | os.PathLike) else value
    if not isinstance(file, File):
        return None
    # os.stat() raises Python's usual exceptions for a bad path, such as FileNotFoundError.
    if file.path != "-":
        os.stat(file.path)
    delimiter = file.delimiter and DELIMITERS.get(file.delimiter, file.delimiter)
    if delimiter is not None and len(delimiter.encode()) != 1:
        raise InputError(f"delimiter must be one ASCII character, or one of {list(DELIMITERS)}")
    if not isinstance(file.format, str | None):
        raise InputError(f"format must be a name such as 'table', not {file.format!r}")
    if file.decimal not in DECIMALS:
        raise InputError("decimal must be 'point' or 'comma'")
    for name in ("header", "comments", "quotes"):
        # Integers are refused, because pandas's header=0 means that there is a header.
        if not isinstance(getattr(file, name), bool | None):
            raise TypeError(f"{name} must be True or False")
    if operator.index(file.skip_lines) < 0:
        raise InputError("skip_lines must not be negative")
    if isinstance(file.columns, str):
        raise TypeError("columns must be a list of names or numbers")
    if file.weights is None:
        raise InputError("for no weights, pass weights='none'")
    plain: dict[str, Any] = {
        "path": os.fsencode(file.path),
        "has_relations": has_relations,
        "encoding": file.encoding or "",
        "delimiter": delimiter,
        "decimal": DECIMALS[file.decimal],
        "quotes": file.quotes is not False,
        "skip_lines": operator.index(file.skip_lines),
        "columns": [str(column) for column in file.columns],
        "sheet": "" if file.sheet is None else str(file.sheet),
        "variable": str(file.variable or ""),
    }
    return Source(
        role=role, **{option.name: getattr(file, option.name) for option in fields(File)} | plain
    )
