"""Defines the style and the layout helpers that all figures share."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from .content import Chart
from .hover import mark
from .results import Measurement

# This is Okabe and Ito's colour-blind-safe palette without its yellow. Each series also gets its
# own marker, so that colour is never the only difference.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = "osD^vPX<>p"
BLUE, RED, GREEN = COLOURS[:3]
INK, GREY, PALE = "#1f2328", "#59636e", "#e6e8eb"
WIDTH = 9.0  # Figure sizes are in inches.
COLUMN_HEIGHT = 2.1
COLUMN_FONT = 7
COLUMN_LETTERS_PER_INCH = 17
RANGES = "Points are medians, and error bars span the repetitions."


def use_style(column_width: float | None = None) -> None:
    """Replaces the user's matplotlibrc, and keeps every label plain text.

    With a column's width in inches, each panel becomes a figure without a title or a caption.
    """
    matplotlib.rcdefaults()
    settings: Any = {
        "text.parse_math": False,
        "text.color": INK,
        "font.size": 9.5,
        "axes.titlesize": 10,
        "axes.titleweight": "bold",
        "axes.titlelocation": "left",
        "axes.edgecolor": GREY,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.formatter.useoffset": False,
        "grid.color": PALE,
        "legend.frameon": False,
        "legend.fontsize": 8.5,
        "lines.markersize": 5,
        "errorbar.capsize": 2.5,
        "savefig.dpi": 150,
        "pdf.fonttype": 42,
        "svg.hashsalt": "fastalign",
        "figure.figsize": (column_width or WIDTH, COLUMN_HEIGHT),
    }
    if column_width:
        settings |= {"font.size": COLUMN_FONT, "lines.markersize": 3.5, "lines.linewidth": 1}
    matplotlib.rcParams.update(settings)


def is_column() -> bool:
    return bool(matplotlib.rcParams["figure.figsize"][0] != WIDTH)


def apart(count: int) -> tuple[list[Figure], list[Axes]]:
    figures = [Figure(layout="constrained") for _ in range(count)]
    return figures, [figure.add_subplot() for figure in figures]


def panels(count: int, height: float, columns: int = 1) -> tuple[list[Figure], list[Axes]]:
    """Makes the figures of a chart with `count` panels, each `height` inches tall."""
    if is_column():
        return apart(count)
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, rows * height), layout="constrained")
    grid = figure.add_gridspec(rows, columns)
    return [figure], [figure.add_subplot(grid[index]) for index in range(count)]


def stacked(*heights: float) -> tuple[list[Figure], list[Axes]]:
    """Makes stacked panels of these heights, each with margins of its own."""
    if is_column():
        return apart(len(heights))
    figure = Figure(figsize=(WIDTH, sum(heights)), layout="constrained")
    parts: Any = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)
    return [figure], [part.add_subplot() for part in parts.flat]


def wrapped(text: str, width: int, lines: int = 3) -> str:
    return textwrap.fill(text, width, max_lines=lines, placeholder=" …", break_on_hyphens=False)


def rewrapped(text: str, inches: float, lines: int = 3) -> str:
    return wrapped(" ".join(text.split()), int(COLUMN_LETTERS_PER_INCH * inches), lines)


def fit_to_column(figure: Figure, keeps_title: bool) -> None:
    for axes in figure.axes:
        if text := axes.get_title("left"):
            title = next(one for one in axes.findobj(Text) if one.get_text() == text)
            title.set_text(rewrapped(text, 0.6 * figure.get_figwidth()) if keeps_title else "")
    for one in figure.findobj(Text):
        one.set_fontsize(min(float(one.get_fontsize()), COLUMN_FONT))


def chart(figures: list[Figure], name: str, title: str, caption: str) -> Chart:
    """Wraps the figures in a Chart. A full-width figure gets the title and caption drawn into it,
    so that its image file can be understood without the report."""
    if is_column():
        for figure in figures:
            fit_to_column(figure, len(figures) > 1)
        return Chart(name, title, caption, figures)
    (figure,) = figures
    footing = "\n".join(wrapped(line, 145, 8) for line in caption.splitlines())
    figure.suptitle(wrapped(title, 80), x=0.008, ha="left", fontsize=13, fontweight="bold")
    figure.supxlabel(footing, x=0.008, ha="left", fontsize=8, color=GREY, linespacing=1.35)
    figure.set_figheight(figure.get_figheight() + 0.5 + 0.15 * footing.count("\n"))
    engine: Any = figure.get_layout_engine()
    engine.set(h_pad=0.09, w_pad=0.11)
    return Chart(name, title, caption, figures)


def look(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def errors(measurements: Sequence[Measurement]) -> list[list[float]]:
    return [
        [max(measurement.value - measurement.low, 0) for measurement in measurements],
        [max(measurement.high - measurement.value, 0) for measurement in measurements],
    ]


def series(axes: Axes, xs: Sequence[float], ys: Sequence[Measurement], **options: Any) -> Any:
    for x, y in zip(xs, ys, strict=True):
        mark(axes, x, y)
    return axes.errorbar(xs, [y.value for y in ys], yerr=errors(ys), elinewidth=1, **options)


def star(axes: Axes, x: float, y: float) -> Any:
    """Draws a star at (x, y), to mark the best point of a plot."""
    size = 2.8 * matplotlib.rcParams["lines.markersize"]
    return axes.plot([x], [y], "*", ms=size, mfc="none", mec=INK, mew=1, zorder=5)[0]


def column_legend(figure: Any, entries: Sequence[tuple[Any, str]]) -> None:
    """Makes the figure taller by a strip at its foot, which holds the legend."""
    labels = [rewrapped(label, figure.get_figwidth() - 0.5) for _, label in entries]
    letters = COLUMN_LETTERS_PER_INCH * figure.get_figwidth()
    columns = max(1, min(len(labels), int(letters // (max(map(len, labels)) + 8))))
    rows = math.ceil(sum(1 + label.count("\n") for label in labels) / columns)
    strip = 0.06 + 0.135 * rows
    height = figure.get_figheight() + strip
    figure.set_figheight(height)
    figure.get_layout_engine().set(rect=(0, strip / height, 1, 1 - strip / height))
    options = {"ncols": columns, "fontsize": COLUMN_FONT, "labelspacing": 0.3, "borderaxespad": 0}
    handles = [handle for handle, _ in entries]
    box = figure.legend(handles, ["-"] * len(entries), loc="lower center", **options)
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set_text(label)


def legend(axes: Axes, entries: Sequence[tuple[Any, str]], below: bool = False) -> None:
    if is_column():
        column_legend(axes.figure, entries)
        return
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1)}
    if below:
        place = {"loc": "upper left", "bbox_to_anchor": (0, -0.2)}
    box = axes.legend([handle for handle, _ in entries], ["-"] * len(entries), **place)
    # The labels are set afterwards, since matplotlib drops one that starts with an underscore.
    for text, (_, label) in zip(box.get_texts(), entries, strict=True):
        text.set_text(wrapped(label, 44))


def plain(value: float) -> str:
    if 1000 <= value < 1e7:
        return f"{value:,.0f}"
    return f"{value:g}".replace("e-0", "e-")


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= 0.9995 * size:
            return f"{plain(float(f'{seconds / size:.3g}'))} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def log_axis(axes: Axes, which: str, ticks: Iterable[float] = ()) -> None:
    """Makes the x or y axis logarithmic, and must be called after the data are plotted. Ticks are
    labelled with plain numbers, because matplotlib's rendering of formulas is turned off."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = axis.get_view_interval()
    decades = math.log10(high / low)
    # Where two ticks' labels would touch, only the larger tick is kept.
    asked = [*sorted(set(ticks)), math.inf]
    chosen = [tick for tick, after in pairwise(asked) if math.log10(after / tick) > decades / 16]
    if 0 < len(chosen) <= 12:
        axis.set_ticks(chosen)
    elif decades < 0.8:
        axis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10]))
    else:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 3 else (1,), numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: plain(value)))
    axis.set_minor_locator(NullLocator())


def name_rows(axes: Axes, labels: Sequence[str]) -> None:
    """Labels the rows of a horizontal chart, from the top down."""
    if is_column():
        figure: Any = axes.figure
        labels = [rewrapped(label, 0.48 * figure.get_figwidth()) for label in labels]
        lines = 1 + max(label.count("\n") for label in labels)
        figure.set_figheight(0.8 + (0.07 + 0.11 * lines) * len(labels))
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.45, -0.55)
    axes.tick_params(axis="y", length=0)
    axes.grid(False, axis="y")


def beside(axes: Axes, x: float, y: float, text: str, gap: float = 5, **options: Any) -> Any:
    """Writes `text` to the right of the point (x, y)."""
    return axes.annotate(
        text, (x, y), xytext=(gap, 0), textcoords="offset points", va="center", **options
    )
