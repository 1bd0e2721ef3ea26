"""Renders the whole report in memory, and only then touches the folder."""

import csv
import io
import os
import re
import shutil
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

from .content import Cell, Chart, Section, Table
from .documents import InputError
from .hover import Spot, spots_of
from .latex import latex_table
from .page import page_html

PAGE = "index.html"
# This file lists the files of the previous report, which are the only ones that a new report may
# replace or remove.
MANIFEST = ".fastalign-report"
OWN_NAME = re.compile(r"[\w-]+\.(png|pdf|svg|csv|tex|html)")


def csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        # The apostrophe stops a spreadsheet from running the text as a formula.
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    if cell is None:
        return ""
    return str(cell) if isinstance(cell, int) else f"{cell:.6g}"


def csv_bytes(table: Table) -> bytes:
    text = io.StringIO()
    # Every cell is quoted, so that a spreadsheet that splits at semicolons cannot split a name.
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(table.columns)
    writer.writerows(map(csv_cell, row) for row in table.rows)
    return text.getvalue().encode()


def image_of(figure: Figure, form: str) -> bytes:
    image = io.BytesIO()
    undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(form)
    figure.savefig(image, format=form, metadata=undated)
    # The layout is slow to compute, so it is frozen and reused for the next image format.
    figure.set_layout_engine("none")
    return image.getvalue()


def render_bare(sections: list[Section]) -> dict[str, dict[str, bytes]]:
    """Renders each chart as PDF and SVG files that fit one column of a two-column paper. The files
    are grouped by the chart's file name without its extension."""
    files: dict[str, dict[str, bytes]] = {}
    for section in sections:
        for chart in (part for part in section.parts if isinstance(part, Chart)):
            stem = section.prefix + chart.name
            files[stem] = {
                f"{stem}-column{f'-{number}' if len(chart.figures) > 1 else ''}.{form}": image_of(
                    figure, form
                )
                for number, figure in enumerate(chart.figures, start=1)
                for form in ("pdf", "svg")
            }
    return files


def render(sections: list[Section], bare: dict[str, dict[str, bytes]]) -> dict[str, bytes]:
    """Returns every file of the report by name, with the page last."""
    files: dict[str, bytes] = {}
    spots: dict[str, list[Spot]] = {}
    for section in sections:
        for part in section.parts:
            stem = section.prefix + part.name
            if isinstance(part, Chart):
                files[f"{stem}.png"] = image_of(part.figure, "png")
                spots[stem] = list(spots_of(part.figure))
                files |= {f"{stem}.pdf": image_of(part.figure, "pdf"), **bare[stem]}
            else:
                files |= {f"{stem}.csv": csv_bytes(part), f"{stem}.tex": latex_table(part).encode()}
    return files | {PAGE: page_html(sections, files, spots).encode()}


def replace_report(folder: Path, files: dict[str, bytes]) -> None:
    manifest = folder / MANIFEST
    listed = manifest.read_text("utf-8", "replace").split() if manifest.exists() else []
    earlier = {name for name in listed if OWN_NAME.fullmatch(name)}
    for name in files:
        path = folder / name
        if path.is_dir() or (os.path.lexists(path) and name not in earlier):
            raise InputError(f"{path} is not from an earlier report. Move it, or use another --out")
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".report-", dir=folder) as temporary:
        staged = Path(temporary)
        for name, content in files.items():
            (staged / name).write_bytes(content)
            # A replaced file keeps its permissions, and a new file takes those of index.html.
            for model in (folder / PAGE, folder / name):
                if model.is_file():
                    shutil.copymode(model, staged / name)
        (staged / "both").write_text("\n".join(sorted(earlier | set(files))), "utf-8")
        (staged / "new").write_text("\n".join(files), "utf-8")
        # While files are being replaced, the manifest lists those of both the old and the new
        # report, so that the next run can clean up if this one is interrupted.
        (staged / "both").replace(manifest)
        for name in files:
            (staged / name).replace(folder / name)
        for name in earlier - set(files):
            (folder / name).unlink(missing_ok=True)
        (staged / "new").replace(manifest)


def write(folder: Path, files: dict[str, bytes]) -> None:
    try:
        replace_report(folder, files)
    except OSError as error:
        raise InputError(f"cannot write the report to {folder}: {error.strerror}") from error
