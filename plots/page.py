"""Writes the report's HTML page, which embeds its images and script and loads nothing."""

import re
from base64 import b64encode
from hashlib import sha256
from html import escape
from pathlib import Path

from .content import Cell, Chart, Part, Section, Table, text_of
from .hover import Spot

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{}'"
LONGEST_OPEN_TABLE = 24
VERDICT_CLASSES = {"holds": "short good", "does not hold": "short bad", "slower": "short bad"}


def cell_html(cell: Cell, number_format: str) -> str:
    if cell is None or isinstance(cell, str):
        # Case names are long, and break best after a slash.
        text = escape(cell or "").replace("/", "/<wbr>")
        kind = VERDICT_CLASSES.get(cell or "", "long" if len(cell or "") > 24 else "short")
        return f'<td class="{kind}">{text}</td>'
    return f'<td class="number" data-value="{cell:.8g}">{text_of(cell, number_format)}</td>'


def grid_html(table: Table, rows: list[list[Cell]], summary: str = "") -> str:
    """Returns the rows as an HTML table. With a `summary`, it is collapsed under that text."""
    if not rows:
        return ""
    head = "".join(
        f'<th class="{"number" if form else "text"}"><button>{escape(heading)}</button></th>'
        for heading, form in table.columns.items()
    )
    body = "\n".join(
        f"<tr>{''.join(map(cell_html, row, table.columns.values()))}</tr>" for row in rows
    )
    grid = f'<div class="grid"><table><thead><tr>{head}</tr></thead>\n{body}</table></div>'
    return f"<details><summary>{escape(summary)}</summary>{grid}</details>" if summary else grid


def table_html(table: Table, stem: str) -> str:
    summary, count = table.folded or ("", 0)
    shown, folded = table.rows[: len(table.rows) - count], table.rows[len(table.rows) - count :]
    is_long = len(shown) > LONGEST_OPEN_TABLE and not table.folded
    return (
        f'<h3>{escape(table.title)}</h3><p class="caption">{escape(table.caption)} '
        f'<a href="{stem}.csv">CSV</a> <a href="{stem}.tex">LaTeX</a></p>'
        + grid_html(table, shown, f"{len(shown):,} rows" if is_long else "")
        + grid_html(table, folded, summary)
    )


def spot_html(spot: Spot) -> str:
    # The tooltip opens towards the middle of the figure, where there is room for it.
    side = ("east" if spot.left < 0.5 else "west") + (" south" if spot.top < 0.5 else " north")
    text = escape(spot.text).replace("/", "/<wbr>")
    return (
        f'<span class="spot {side}" tabindex="-1" style="left:{spot.left:.2%};top:{spot.top:.2%}">'
        f"<span>{text}</span></span>"
    )


def chart_html(chart: Chart, stem: str, files: dict[str, bytes], spots: list[Spot]) -> str:
    links = [f'<a href="{stem}.png">PNG</a> <a href="{stem}.pdf">PDF</a>. At a column\'s width:']
    for name in files:
        if found := re.fullmatch(rf"{re.escape(stem)}-column(?:-(\d+))?\.(\w+)", name):
            links.append(
                f'<a href="{name}">{found[2].upper()}{(found[1] and f" {found[1]}") or ""}</a>'
            )
    return (
        '<figure><div class="grid"><div class="picture">'
        f'<img alt="{escape(f"{chart.title}. {chart.caption}")}" '
        f'src="data:image/png;base64,{b64encode(files[f"{stem}.png"]).decode()}">'
        f"{''.join(map(spot_html, spots))}</div></div>"
        f"<figcaption>{' '.join(links)}</figcaption></figure>"
    )


def anchor(section: Section, part: Part) -> str:
    return f"{section.prefix}{part.name}-{'figure' if isinstance(part, Chart) else 'table'}"


def section_html(section: Section, files: dict[str, bytes], spots: dict[str, list[Spot]]) -> str:
    lines = [f"<section><h2>{escape(section.source)}</h2>"]
    facts = "".join(
        f"<dt>{escape(key)}</dt><dd>{escape(text)}</dd>"
        for key, text in section.facts.items()
        if text
    )
    machines = escape("; ".join(section.machines))
    if machines and facts:
        lines.append(f"<details><summary>{machines}</summary><dl>{facts}</dl></details>")
    else:
        lines.append(f"<p>{machines}</p>" if machines else f"<dl>{facts}</dl>")
    if section.warnings:
        lines.append(f'<p class="warning">{escape(" ".join(section.warnings))}</p>')
    if not section.parts:
        lines.append("<p>This file has nothing to show.</p>")
    links = (f'<a href="#{anchor(section, p)}">{escape(p.title)}</a>' for p in section.parts)
    body = []
    for part in section.parts:
        stem = section.prefix + part.name
        if isinstance(part, Chart):
            inner = chart_html(part, stem, files, spots[stem])
        else:
            inner = table_html(part, stem)
        body.append(f'<div class="part" id="{anchor(section, part)}">{inner}</div>')
    lines.append(f"<nav>{' '.join(links)}</nav>")
    return "\n".join([*lines, *body, "</section>"])


def page_html(
    sections: list[Section], files: dict[str, bytes], spots: dict[str, list[Spot]]
) -> str:
    """Returns the whole HTML page. `files` holds the images by file name, and `spots` holds each
    figure's tooltips by its file name without the extension."""
    script = Path(__file__).with_name("page.js").read_text(encoding="utf-8")
    policy = POLICY.format(b64encode(sha256(script.encode()).digest()).decode())
    css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    lines = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>FastAlign report</title><style>{css}</style></head>",
        "<body><h1>FastAlign report</h1>",
    ]
    if len(sections) > 1:
        lines.append("<ul>")
        lines += [
            f'<li><a href="#{section.prefix or "results"}">{escape(section.source)}</a> '
            f"{escape('; '.join(section.machines))}</li>"
            for section in sections
        ]
        lines.append("</ul>")
    for section in sections:
        lines.append(
            f'<div id="{section.prefix or "results"}">{section_html(section, files, spots)}</div>'
        )
    return "\n".join([*lines, f"<script>{script}</script></body></html>\n"])
