"""A table of the report, before it is a page, a sheet or lines of text."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite

from desktop.reports.content import Report
from desktop.reports.times import elapsed, when
from estimation.display_units import UNKNOWN, Measure

Cell = str | float | None
COUNT, PER_CENT = Measure("", 1.0), Measure("%", 0.01)
SECONDS, HOURS = Measure("s", 1.0), Measure("h", 3600.0)


@dataclass(frozen=True)
class Column:
    """Its cells are SI values of `measure`, or moments, or else text. None and NaN are unknown."""

    title: str
    measure: Measure | None = None
    decimals: int = 0
    is_moment: bool = False

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.measure.symbol})" if self.measure and self.measure.symbol else self.title

    @property
    def is_duration(self) -> bool:
        return self.measure in (SECONDS, HOURS)

    def text(self, cell: Cell, report: Report) -> str:
        """For people to read. A duration brings its own unit."""
        if isinstance(cell, str):
            return cell
        if cell is None or not isfinite(cell):
            return UNKNOWN
        if self.measure is None:
            return when(report, cell)
        return elapsed(cell) if self.is_duration else self.measure.number(cell, self.decimals)


def moment(title: str) -> Column:
    return Column(title, is_moment=True)


UNIT = Column("Unit")


@dataclass(frozen=True)
class Table:
    """`if_empty` is said in place of no rows. `note` explains the figures."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    if_empty: str = "None."
    note: str = ""

    def without(self, *titles: str) -> "Table":
        kept = [index for index, column in enumerate(self.columns) if column.title not in titles]
        rows = [[row[index] for index in kept] for row in self.rows]
        return Table(self.title, [self.columns[index] for index in kept], rows, self.if_empty, self.note)
