"""The section for a history: each case over the commits, with its steps marked."""

import math

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Section, Table
from .documents import COUNT, FLAG, NUMBER, TEXT, InputError, Json, check
from .results import Measurement, counted, grouped, unique

POINT = {"commit": TEXT, "date": TEXT, "value": NUMBER, "low": NUMBER, "high": NUMBER}
STEP = {"index": COUNT, "before": NUMBER, "after": NUMBER, "change?": NUMBER, "worse": FLAG}
SERIES = dict.fromkeys(("machine", "machine_description", "case", "metric"), TEXT)
TRENDS = {"series": [{**SERIES, "points": [POINT], "steps": [STEP]}]}
UNITS = {
    "seconds": ("time (s)", 1.0),
    "peak_rss_bytes": ("peak memory (MB)", 1e-6),
    "mrr": ("MRR", 1.0),
}
PANELS_PER_FIGURE = 8


def unit_of(trend: Json) -> tuple[str, float]:
    return UNITS.get(trend["metric"], (trend["metric"], 1.0))


def draw(axes: Axes, trend: Json) -> None:
    points, (label, scale) = trend["points"], unit_of(trend)
    values = [Measurement(p["value"], p["low"], p["high"]).times(scale) for p in points]
    style.series(axes, range(len(points)), values, linewidth=1, ms=3.5, capsize=0, **style.look(0))
    edges = [0, *(step["index"] for step in trend["steps"]), len(points)]
    for number, step in enumerate(trend["steps"]):
        colour, word = (style.RED, "worse") if step["worse"] else (style.GREEN, "better")
        start, at, end = (edge - 0.5 for edge in edges[number : number + 3])
        levels = [step["before"] * scale, step["after"] * scale]
        axes.hlines(levels, [start, at], [at, end], color=style.GREY, linewidth=0.8)
        axes.axvline(at, color=colour, linestyle="--", linewidth=1.2)
        change = f"{step['change']:+.1%} " if "change" in step else ""
        text = f"{change}{word}\n{points[step['index']]['commit'][:7]}"
        place = axes.get_xaxis_transform()
        style.beside(axes, at, 0.88, text, 3, xycoords=place, color=colour, fontsize=8)
    low, high = axes.get_ylim()
    # Some room round the level, so that noise does not look like change.
    low, high = min(low, 0.95 * values[-1].value), max(high, 1.05 * values[-1].value)
    axes.set_ylim(low, high + (0.35 * (high - low) if trend["steps"] else 0))
    ticks = range(0, len(points), math.ceil(len(points) / 8))
    commits = [points[index]["commit"][:7] for index in ticks]
    axes.set_xticks(ticks, commits, rotation=35, ha="right", fontsize=7.5)
    axes.set_title(style.wrapped(trend["case"].replace("/", " "), 56), fontsize=8)
    axes.set_ylabel(label)


def step_rows(trends: list[Json]) -> list[list[Cell]]:
    rows: list[list[Cell]] = []
    for trend in trends:
        label, scale = unit_of(trend)
        for step in trend["steps"]:
            if step["index"] >= len(trend["points"]):
                raise InputError(f"a step of {trend['case']} lies beyond its points")
            point = trend["points"][step["index"]]
            rows.append(
                [
                    *(trend["machine"], trend["case"], label, point["commit"][:12], point["date"]),
                    *(step["before"] * scale, step["after"] * scale),
                    100 * step["change"] if "change" in step else None,
                    "worse" if step["worse"] else "better",
                ]
            )
    return rows


def trends_section(document: Json) -> Section:
    check(document, TRENDS)
    trends = [trend for trend in document["series"] if trend["points"]]
    columns = dict.fromkeys(("machine", "case", "metric", "commit", "date"), "")
    columns |= {"before": ".4g", "after": ".4g", "change (%)": "+.1f", "direction": ""}
    rows = step_rows(trends)
    caption = "Lasting changes of level, each at its first commit."
    parts: list[Part] = [Table("trend-steps", "Steps", caption, columns, rows)]
    # Level memory and MRR would triple the panels and show nothing.
    shown = [trend for trend in trends if trend["metric"] == "seconds" or trend["steps"]]
    for same in grouped(shown, lambda trend: trend["machine"]):
        same.sort(key=lambda trend: not trend["steps"])
        machine = same[0]["machine_description"]
        starts = range(0, len(same), PANELS_PER_FIGURE)
        for number, start in enumerate(starts, start=1):
            page = same[start : start + PANELS_PER_FIGURE]
            figure, panels = style.panels(len(page), 2.7, 2)
            for axes, trend in zip(panels, page, strict=True):
                draw(axes, trend)
            caption = (
                f"Commits run from oldest to newest. {style.RANGES} Dashed lines mark steps. "
                f"Memory and MRR are drawn where they have a step. Measured on {machine}."
            )
            title = f"Trends on {machine}" + (f", part {number}" if len(starts) > 1 else "")
            parts.append(style.chart(figure, f"trends-{len(parts)}", title, caption))
    worse = sum(row[-1] == "worse" for row in rows)
    return Section(
        unique(trend["machine_description"] for trend in trends),
        parts,
        {"Steps": f"{len(rows)} in {len(trends)} series"},
        [f"{counted(worse, 'step')} for the worse."] if worse else [],
    )
