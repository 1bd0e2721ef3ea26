"""Plots each benchmark's results over a history of commits, and marks their step changes."""

import math

from matplotlib.axes import Axes

from . import style
from .content import Cell, Part, Section, Table
from .documents import COUNT, FLAG, NUMBER, TEXT, InputError, Json, check
from .results import Measurement, counted, grouped, unique

POINT = {"commit": TEXT, "date": TEXT, "value": NUMBER, "low": NUMBER, "high": NUMBER}
STEP = {
    "index": COUNT,
    "before": NUMBER,
    "after": NUMBER,
    "change?": NUMBER,
    "worse": FLAG,
    "provisional?": FLAG,
    "subject?": TEXT,
    "step?": TEXT,
}
SERIES = dict.fromkeys(("machine", "machine_description", "case", "metric"), TEXT)
UNMEASURED_KEYS = ("machine", "case", "status", "since", "reason")
TRENDS = {
    "series": [{**SERIES, "points": [POINT], "steps": [STEP]}],
    "lapses?": [dict.fromkeys(UNMEASURED_KEYS, TEXT)],
}
UNITS = {
    "seconds": ("time (s)", 1.0),
    "peak_rss_bytes": ("peak memory (MB)", 1e-6),
    "mrr": ("MRR", 1.0),
}
PANELS_PER_FIGURE = 8
LABEL_ROWS = 3
LABEL_SHARE = 0.4  # A label is assumed to take this fraction of a plot's width.


def unit_of(trend: Json) -> tuple[str, float]:
    return UNITS.get(trend["metric"], (trend["metric"], 1.0))


def direction_of(step: Json) -> str:
    word = "worse" if step["worse"] else "better"
    return f"{word}, provisionally" if step.get("provisional") else word


def label_steps(axes: Axes, trend: Json) -> int:
    """Labels a trend's step changes, largest first, in rows where they do not overlap. Returns the
    number of rows used."""
    count = len(trend["points"])
    width = LABEL_SHARE * count
    taken: list[list[float]] = [[] for _ in range(LABEL_ROWS)]
    for step in sorted(trend["steps"], key=lambda step: -abs(step.get("change", 0))):
        at = step["index"] - 0.5
        leftward = at + width > count
        start = at - width if leftward else at
        free = (r for r, starts in enumerate(taken) if all(abs(start - s) > width for s in starts))
        if (row := next(free, None)) is None:
            continue
        taken[row].append(start)
        change = f"{step['change']:+.1%} " if "change" in step else ""
        word, colour = ("worse", style.RED) if step["worse"] else ("better", style.GREEN)
        style.beside(
            axes,
            at,
            0.95 - 0.1 * row,
            f"{change}{word} {trend['points'][step['index']]['commit'][:7]}",
            -3 if leftward else 3,
            xycoords=axes.get_xaxis_transform(),
            ha="right" if leftward else "left",
            color=colour,
            fontsize=7.5,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
        )
    return sum(map(bool, taken))


def draw(axes: Axes, trend: Json) -> None:
    points, (label, scale) = trend["points"], unit_of(trend)
    values = [
        Measurement(
            p["value"], p["low"], p["high"], f"{trend['case']} at {p['commit'][:12]}"
        ).times(scale)
        for p in points
    ]
    style.series(axes, range(len(points)), values, linewidth=1, ms=3.5, capsize=0, **style.look(0))
    edges = [0, *(step["index"] for step in trend["steps"]), len(points)]
    for number, step in enumerate(trend["steps"]):
        colour = style.RED if step["worse"] else style.GREEN
        start, at, end = (edge - 0.5 for edge in edges[number : number + 3])
        levels = [step["before"] * scale, step["after"] * scale]
        axes.hlines(levels, [start, at], [at, end], color=style.GREY, linewidth=0.8)
        axes.axvline(at, color=colour, ls=":" if step.get("provisional") else "--", linewidth=1.2)
    rows = label_steps(axes, trend)
    low, high = axes.get_ylim()
    # Leave some room around the latest value, so that noise does not look like change.
    low, high = min(low, 0.95 * values[-1].value), max(high, 1.05 * values[-1].value)
    axes.set_ylim(low, high + 0.17 * rows * (high - low))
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
                    *(direction_of(step), step.get("subject", ""), step.get("step", "")),
                ]
            )
    return rows


def trends_section(document: Json) -> Section:
    check(document, TRENDS)
    trends = [trend for trend in document["series"] if trend["points"]]
    columns = dict.fromkeys(("machine", "case", "metric", "commit", "date"), "")
    columns |= {"before": ".4g", "after": ".4g", "change (%)": "+.1f", "direction": ""}
    columns |= {"subject": "", "time lost in": ""}
    rows = step_rows(trends)
    caption = "Changes of level, each at its first commit. Only the newest shows a provisional one."
    parts: list[Part] = [Table("trend-steps", "Steps", caption, columns, rows)]
    unmeasured: list[list[Cell]] = [
        [one[key] for key in UNMEASURED_KEYS] for one in document.get("lapses", [])
    ]
    # Memory and MRR are plotted only if they changed. Flat plots would triple the figure's size.
    shown = [trend for trend in trends if trend["metric"] == "seconds" or trend["steps"]]
    for same in grouped(shown, lambda trend: (trend["machine"], trend["machine_description"])):
        same.sort(key=lambda trend: not trend["steps"])
        machine = same[0]["machine_description"]
        starts = range(0, len(same), PANELS_PER_FIGURE)
        for number, start in enumerate(starts, start=1):
            page = same[start : start + PANELS_PER_FIGURE]
            figures, panels = style.panels(len(page), 2.7, 2)
            for axes, trend in zip(panels, page, strict=True):
                draw(axes, trend)
            caption = (
                f"Commits run from oldest to newest. {style.RANGES} Dashed lines mark steps. "
                f"Memory and MRR are drawn where they have a step. Measured on {machine}."
            )
            title = f"Trends on {machine}" + (f", part {number}" if len(starts) > 1 else "")
            parts.append(style.chart(figures, f"trends-{len(parts)}", title, caption))
    caption = "These have no figure at the newest commit."
    parts.insert(
        0,
        Table(
            "lapses", "No longer measured", caption, dict.fromkeys(UNMEASURED_KEYS, ""), unmeasured
        ),
    )
    worse = sum(step["worse"] for trend in trends for step in trend["steps"])
    warnings = [f"{counted(worse, 'step')} for the worse."] if worse else []
    if unmeasured:
        warnings.append(f"{counted(len(unmeasured), 'case')} no longer measured.")
    machines = unique(trend["machine_description"] for trend in trends)
    return Section(machines, parts, {"Steps": f"{len(rows)} in {len(trends)} series"}, warnings)
