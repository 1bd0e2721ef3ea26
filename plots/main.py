"""Provides the entry point of `fastalign report`."""

import argparse
import sys
import tempfile
import warnings
from pathlib import Path

from . import output, style
from .documents import InputError, as_regular_file, printable
from .inputs import makers_of, sections_of
from .results import counted

# This width is in inches. ACM's and IEEE's two-column pages have columns of 3.33 and 3.5 inches.
COLUMN_WIDTH = 3.33


def say(message: str) -> None:
    print(f"fastalign: {printable(message)}", file=sys.stderr)


def report(flags: argparse.Namespace) -> None:
    folder = Path(flags.out)
    if not 2 <= flags.column_width <= 8:
        raise InputError("--column-width must be from 2 to 8 inches")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"--out {folder} is not a folder")
    makers = makers_of(flags.results, flags.program, flags.baseline)
    with warnings.catch_warnings(record=True) as caught:
        style.use_style(flags.column_width)
        bare = output.render_bare(sections_of(makers))
        style.use_style()
        sections = sections_of(makers)
        files = output.render(sections, bare)
    output.write(folder, files)
    for message in dict.fromkeys(
        "some characters are not in the figures' font, and show as boxes; the tables have them"
        if "Glyph" in str(warning.message)
        else str(warning.message)
        for warning in caught
    ):
        say(message)
    for section in sections:
        for warning in section.warnings:
            print(printable(f"warning: {section.source}: {warning}"), file=sys.stderr)
    figures, tables = (sum(name.endswith(end) for name in files) for end in (".png", ".csv"))
    page = printable(str(folder / output.PAGE))
    print(f"Wrote {page}, with {counted(figures, 'figure')} and {counted(tables, 'table')}")


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="fastalign report")
    parser.add_argument("results", nargs="+", type=Path)
    parser.add_argument("--out", required=True)
    parser.add_argument("--program", required=True)
    parser.add_argument("--baseline", type=Path)
    parser.add_argument("--column-width", type=float, default=COLUMN_WIDTH)
    flags = parser.parse_args(arguments)
    try:
        if flags.out in ("", "-"):
            raise InputError("--out must name a folder")
        with tempfile.TemporaryDirectory(prefix="fastalign-") as scratch:
            files = {
                path: as_regular_file(path, Path(scratch, str(number)))
                for number, path in enumerate(dict.fromkeys(flags.results))
            }
            flags.results = [files[path] for path in flags.results]
            flags.baseline = files.get(flags.baseline, flags.baseline)
            report(flags)
    except InputError as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
