"""Records the tooltips that the HTML page shows over the points of a figure."""

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Measurement

Coordinate = float | Measurement
MARKS: WeakKeyDictionary[Axes, list[tuple[Coordinate, Coordinate, str, bool]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Spot:
    """Holds a tooltip and its position, in fractions of the figure's size from the top left."""

    left: float
    top: float
    text: str


def mark(axes: Axes, x: Coordinate, y: Coordinate, note: str = "", named: bool = True) -> None:
    """Gives a point a tooltip, which shows the note and, if `named`, the coordinates."""
    MARKS.setdefault(axes, []).append((x, y, note, named))


def value_of(coordinate: Coordinate) -> float:
    return coordinate.value if isinstance(coordinate, Measurement) else coordinate


def line_for(label: str, coordinate: Coordinate, ticks: dict[float, str]) -> str:
    label, value = " ".join(label.split()), value_of(coordinate)
    if not isinstance(coordinate, Measurement) and ticks.get(value):
        text = " ".join(ticks[value].split())
        return f"{label}: {text}" if label else text
    if isinstance(coordinate, Measurement) and coordinate.low < coordinate.high:
        return f"{label}: {value:.4g} ({coordinate.low:.4g} to {coordinate.high:.4g})"
    return f"{label}: {value:.4g}" if label else ""


def spots_of(figure: Figure) -> Iterator[Spot]:
    """Yields a figure's tooltips. Draw the figure first, so that its layout is final."""
    for axes in figure.axes:
        if axes not in MARKS:
            continue
        across = {tick.get_position()[0]: tick.get_text() for tick in axes.get_xticklabels()}
        down = {tick.get_position()[1]: tick.get_text() for tick in axes.get_yticklabels()}
        to_shares = axes.transData + figure.transFigure.inverted()
        for x, y, note, named in MARKS[axes]:
            left, bottom = to_shares.transform((value_of(x), value_of(y)))
            lines = [one.source for one in (x, y) if isinstance(one, Measurement)]
            lines.append(note)
            if named:
                lines.append(line_for(axes.get_xlabel(), x, across))
                lines.append(line_for(axes.get_ylabel(), y, down))
            if 0 <= left <= 1 and 0 <= bottom <= 1:
                yield Spot(left, 1 - bottom, "\n".join(dict.fromkeys(filter(None, lines))))
