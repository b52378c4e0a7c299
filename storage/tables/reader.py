"""The one reader of users' tables."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise
from math import inf
from pathlib import Path

from storage.errors import InputError
from storage.tables.header import normalise, split
from storage.tables.limits import HELD, MAX_COLUMNS, Limits
from storage.tables.numbers import NumberParser, is_number
from storage.tables.source import find_table
from storage.tables.times import DateParser, checked_seconds
from storage.tables.units import OTHER_UNITS, SPELLINGS

_COMMENT = re.compile(r"%|//|#(?!N/A|NAME\?|[A-Z/0]+!|#+[,;\t])")
"""Spreadsheets' errors, such as #DIV/0! and ####, are cells and not comments."""
_CLOCK = re.compile(r"\s*\d{1,2}:\d\d")
_DAY_AND_HOUR = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d\.0")
_LEAST_UNIX_S = 1e8
_DATE_COLUMNS = ("date", "date_utc")
_UNITS = OTHER_UNITS.union(*SPELLINGS.values())


class Table:
    """A table in delimited text or in an Excel workbook, read a row at a time.

    `is_known` says which normalised column names the caller can use, and `example` is a header to
    show to a user whose file has none. `columns` gives the position of each known name.
    """

    def __init__(
        self, path: Path, is_known: Callable[[str], bool], example: str, limits: Limits = HELD
    ) -> None:
        self.path = path
        self.cut_short = False
        """Whether `rows` left out a last line that stopped in the middle."""
        source = find_table(path, is_known, example, limits)
        self._text, self._is_known = source.text, is_known
        self.header = header = source.header
        self.header_place = self._text.place(header.line_number)
        self.columns: dict[str, int] = {}
        for index, name in enumerate(header.names):
            if is_known(name) and self.columns.setdefault(name, index) != index:
                raise InputError(
                    f"{self.header_place}: two columns are named {header.titles[index]}. "
                    "Remove or rename one."
                )
        below = [split(line, header.delimiter)[:MAX_COLUMNS] for line in source.head[header.line_number :]]
        preamble = below[: self._count_preamble(below)]
        self._lines_above = header.line_number + len(preamble)
        self._units_rows = [[cell.strip() for cell in row] for row in preamble[:1]]
        sample = [row[i] for row in below for i in self.columns.values() if i < len(row)]
        self._numbers = NumberParser(sample, header.delimiter)
        self.date_index = next((i for i, name in enumerate(header.names) if name in _DATE_COLUMNS), None)
        """A column that gives the day, where the time column has only the time of day."""
        days = [row[i] for row in below if (i := self.date_index) is not None and i < len(row)]
        self._dates = DateParser(cell for cell in sample + days if not is_number(cell))
        self._plain = self._numbers.plain

    @property
    def progress(self) -> float:
        return self._text.progress

    @property
    def line_is_unfinished(self) -> bool:
        """Whether the current row is the last and has no line end, as when a logger was stopped."""
        return not self._text.line.endswith("\n")

    def rows(self) -> Iterator[list[str]]:
        """Rows of at least the header's width, without blank lines, comments and repeated headers."""
        width = len(self.header.names)
        lines = islice(self._text.lines(), self._lines_above, None)
        ended_on = self._lines_above
        try:
            for row in csv.reader(
                self._without_comments(lines), delimiter=self.header.delimiter, skipinitialspace=True
            ):
                if self._text.line_number > ended_on + 1:
                    self._check_quotes(row, ended_on + 1)
                ended_on = self._text.line_number
                # Nearly every row is whole and starts with a digit; only the others need a closer look.
                if (len(row) == width and row[0][:1].isdigit()) or self._repair(row):
                    yield row
        except csv.Error as error:
            raise self._open_quote(ended_on + 1) from error

    def numbers(self, row: list[str], indices: Sequence[int]) -> list[float]:
        """The cells at these positions. NaN where one is empty or says that the value is unknown."""
        # `float` is many times quicker than the full parser, but it also takes "inf" and "1_0".
        if self._plain and "_" not in self._text.line:
            try:
                values = [float(row[index] or "nan") for index in indices]
                if inf not in values and -inf not in values:
                    return values
            except ValueError:
                pass
        return [self._number(row, index) for index in indices]

    def time(self, row: list[str], index: int) -> float:
        """A number is taken as seconds, and a date becomes Unix seconds."""
        cell = row[index]
        try:
            if self._plain and cell.replace(".", "", 1).isdecimal():
                return self._seconds(float(cell), index)
            if ":" not in cell and is_number(cell):
                return self._seconds(self._numbers.parse(cell), index)
            if self.date_index is not None and _CLOCK.match(cell):
                return self._day_and_time(row, self.date_index, cell)
            return self._dates.parse(cell)
        except ValueError as problem:
            raise self.error(row, index, str(problem)) from None

    def check_wave_times(self, index: int, times_s: Sequence[float]) -> None:
        """Seas are minutes apart, so a count of hours or a spreadsheet's days need not pass for seconds."""
        steps_s = [later - earlier for earlier, later in pairwise(times_s)]
        if self.header.names[index] == "time_s" or not steps_s:
            return
        run_together = min(steps_s) < 60 and all(_DAY_AND_HOUR.fullmatch(f"{at_s:.1f}") for at_s in times_s)
        if run_together or (times_s[-1] < _LEAST_UNIX_S and max(steps_s) < 60):
            raise InputError(
                f"{self.path}, column {self.header.titles[index]}: these numbers seem to count hours or "
                "days. Write the times like 2026-03-14T09:00:00Z."
            )

    def error(self, row: list[str], index: int, problem: str) -> InputError:
        """An error about a cell of the current row. `problem` completes a sentence about its value."""
        value = repr(row[index].strip()[:60]) if row[index].strip() else "an empty cell"
        place = f"{self._text.place(self._text.line_number)}, column {self.header.titles[index]}"
        return InputError(f"{place}: {value} {problem}.")

    def _seconds(self, number: float, index: int) -> float:
        is_dated = self.date_index not in (None, index) and not self.header.names[index].endswith("_s")
        if is_dated and number < _LEAST_UNIX_S:
            raise ValueError(
                "stands beside a date, so it may be a time of day or a count of seconds. "
                "Write it like 09:30:00, or name the column time_s"
            )
        return checked_seconds(number)

    def _day_and_time(self, row: list[str], date_index: int, clock: str) -> float:
        try:
            self._dates.parse(row[date_index])
        except ValueError as problem:
            raise self.error(row, date_index, str(problem)) from None
        return self._dates.parse(f"{row[date_index].strip()} {clock.strip()}")

    def _number(self, row: list[str], index: int) -> float:
        try:
            return self._numbers.parse(row[index])
        except ValueError as problem:
            raise self.error(row, index, str(problem)) from None

    @staticmethod
    def _without_comments(lines: Iterator[str]) -> Iterator[str]:
        # They go before the cells are split, because a comment may hold a lone quotation mark.
        return ("\n" if line[0] in "#%/" and _COMMENT.match(line) else line for line in lines)

    def _repair(self, row: list[str]) -> bool:
        """Fit an unusual row to the header, and say whether it holds data."""
        width = len(self.header.names)
        if not "".join(row).strip(" \t\n\x00\x1a\u00a0"):
            return False
        if not is_number(row[0]) and self._repeats_header(row):
            return False
        if "".join(row[width:]).strip():
            raise InputError(
                f"{self._text.place(self._text.line_number)}: the row has {len(row)} cells and the header "
                f"has {width}. Correct the row; decimal commas need semicolons between the cells."
            )
        if len(row) < width and self.line_is_unfinished:
            self.cut_short = True
            return False
        row += [""] * (width - len(row))
        return True

    def _repeats_header(self, row: list[str]) -> bool:
        """As where files were joined. The units row then comes again too."""
        cells = [cell.strip() for cell in row]
        return cells in self._units_rows or (
            len(row) == len(self.header.titles)
            and all(normalise(a) == normalise(b) for a, b in zip(row, self.header.titles, strict=True))
        )

    def _check_quotes(self, row: list[str], first_line: int) -> None:
        """A cell may span lines, but one that holds whole rows has swallowed them."""
        rows_inside = (line for cell in row for line in cell.split("\n")[1:])
        cells = (line.split(self.header.delimiter) for line in rows_inside)
        if any(len(found) >= len(self.header.names) and any(map(is_number, found)) for found in cells):
            raise self._open_quote(first_line)

    def _open_quote(self, line_number: int) -> InputError:
        return InputError(
            f"{self._text.place(line_number)}: a quotation mark is not closed. Close or remove it."
        )

    def _unit_of(self, name: str) -> str | None:
        """The one that ends the name, or else its longer form: `hs` is in metres, as `hs_m` is known too."""
        if (ending := name.rpartition("_")[2]) in SPELLINGS:
            return ending
        return next((symbol for symbol in SPELLINGS if self._is_known(f"{name}_{symbol}")), None)

    def _count_preamble(self, rows: list[list[str]]) -> int:
        """How many lines under the header are blank or give units, which must be those of the names."""
        for count, row in enumerate(rows):
            cells = {name: row[i].strip() for name, i in self.columns.items() if i < len(row)}
            if any(is_number(cell) or cell[:4].isdigit() for cell in cells.values()):
                return count
            for name, cell in cells.items():
                unit = normalise(cell)
                if unit in _UNITS and (symbol := self._unit_of(name)) and unit not in SPELLINGS[symbol]:
                    raise InputError(
                        f"{self._text.place(self.header.line_number + count + 1)}, column "
                        f"{self.header.titles[self.columns[name]]}: the unit {cell!r} is not the "
                        f"{symbol} that Heavewatch needs here. Convert the values to that unit."
                    )
            if any(
                character.isdigit()
                for cell in cells.values()
                if normalise(cell) not in _UNITS
                for character in cell
            ):
                return count
        return len(rows)
