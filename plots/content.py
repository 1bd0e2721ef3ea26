"""Defines the charts, tables and sections that a report is made of."""

from dataclasses import dataclass, field

from matplotlib.figure import Figure

Cell = str | float | None
# The tables with these names keep their places among the figures. Other tables move to the end.
LEADING = ("failed", "lapses", "trend-steps")


@dataclass
class Chart:
    """Holds one chart of the report. It has one matplotlib figure, or one for each panel when it is
    drawn to fit a column of a two-column paper."""

    name: str
    title: str
    caption: str
    figures: list[Figure]

    @property
    def figure(self) -> Figure:
        return self.figures[0]


@dataclass
class Table:
    """Holds one table of the report.

    `columns` maps each heading to the format of its numbers, or to "" for text. `folded` gives the
    heading and the count of the last rows, which the page hides until they are clicked.
    """

    name: str
    title: str
    caption: str
    columns: dict[str, str]
    rows: list[list[Cell]]
    folded: tuple[str, int] | None = None


Part = Chart | Table


def text_of(cell: Cell, number_format: str) -> str:
    if cell is None or isinstance(cell, str):
        return cell or ""
    return format(cell, number_format).rstrip(".")


@dataclass
class Section:
    """Holds the part of the report that comes from one file, or from the comparison of two."""

    machines: list[str]
    parts: list[Part]
    facts: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    source: str = ""
    prefix: str = ""

    def __post_init__(self) -> None:
        self.parts = [part for part in self.parts if isinstance(part, Chart) or part.rows]
        self.parts.sort(key=lambda part: not (isinstance(part, Chart) or part.name in LEADING))
