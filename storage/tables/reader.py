"""The one reader of users' tables."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import inf
from pathlib import Path

from storage.errors import InputError
from storage.tables.header import find_header, normalise, split
from storage.tables.numbers import NumberParser, is_number
from storage.tables.text import TextFile
from storage.tables.times import DateParser, checked_seconds
from storage.tables.units import OTHER_UNITS, SPELLINGS

HEADER_LINES = 200
"""The header is looked for in this many lines."""

_SAMPLE_LINES = 500
_COMMENT = re.compile(r"%|//|#(?!N/A|NAME\?|[A-Z/0]+!|#+[,;\t])")
"""Spreadsheets' errors, such as #DIV/0! and ####, are cells and not comments."""
_UNITS = OTHER_UNITS.union(*SPELLINGS.values())


class Table:
    """A delimited text table, read a row at a time.

    `is_known` says which normalised column names the caller can use, and `example` is a header to
    show to a user whose file has none. `columns` gives the position of each known name.
    """

    def __init__(self, path: Path, is_known: Callable[[str], bool], example: str) -> None:
        self.path = path
        self.cut_short = False
        """Whether `rows` left out a last line that stopped in the middle."""
        self._text = TextFile(path)
        lines = list(islice(TextFile(path).lines(), _SAMPLE_LINES))
        header = find_header(lines[:HEADER_LINES], is_known)
        if header is None:
            first = next((line.strip() for line in lines if line.strip()), "")
            found = f"it begins with {first[:80]!r}" if first else "it is empty"
            raise InputError(
                f"{path} has no header that Heavewatch knows: {found}. Name the columns, like {example}."
            )
        self.header = header
        self.columns: dict[str, int] = {}
        for index, name in enumerate(header.names):
            if is_known(name) and self.columns.setdefault(name, index) != index:
                raise InputError(
                    f"{path}, line {header.line_number}: two columns are named {header.titles[index]}. "
                    "Remove or rename one."
                )
        below = [split(line, header.delimiter) for line in lines[header.line_number :]]
        self._lines_above = header.line_number + self._count_preamble(below)
        sample = [row[i] for row in below for i in self.columns.values() if i < len(row)]
        self._numbers = NumberParser(sample, header.delimiter)
        self._dates = DateParser(cell for cell in sample if not is_number(cell))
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
                return checked_seconds(float(cell))
            if ":" not in cell and is_number(cell):
                return checked_seconds(self._numbers.parse(cell))
            return self._dates.parse(cell)
        except ValueError as problem:
            raise self.error(row, index, str(problem)) from None

    def error(self, row: list[str], index: int, problem: str) -> InputError:
        """An error about a cell of the current row. `problem` completes a sentence about its value."""
        value = repr(row[index].strip()[:60]) if row[index].strip() else "an empty cell"
        place = f"{self.path}, line {self._text.line_number}, column {self.header.titles[index]}"
        return InputError(f"{place}: {value} {problem}.")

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
        if not is_number(row[0]) and tuple(map(normalise, row)) == self.header.names:
            return False
        if "".join(row[width:]).strip():
            raise InputError(
                f"{self.path}, line {self._text.line_number}: the row has {len(row)} cells and the header "
                f"has {width}. Correct the row; decimal commas need semicolons between the cells."
            )
        if len(row) < width and self.line_is_unfinished:
            self.cut_short = True
            return False
        row += [""] * (width - len(row))
        return True

    def _check_quotes(self, row: list[str], first_line: int) -> None:
        """A cell may span lines, but one that holds whole rows has swallowed them."""
        rows_inside = (line for cell in row for line in cell.split("\n")[1:])
        cells = (line.split(self.header.delimiter) for line in rows_inside)
        if any(len(found) >= len(self.header.names) and any(map(is_number, found)) for found in cells):
            raise self._open_quote(first_line)

    def _open_quote(self, line_number: int) -> InputError:
        return InputError(
            f"{self.path}, line {line_number}: a quotation mark is not closed. Close or remove it."
        )

    def _count_preamble(self, rows: list[list[str]]) -> int:
        """How many lines under the header are blank or give units, which must be those of the names."""
        for count, row in enumerate(rows):
            cells = {name: row[i].strip() for name, i in self.columns.items() if i < len(row)}
            if any(is_number(cell) or cell[:4].isdigit() for cell in cells.values()):
                return count
            for name, cell in cells.items():
                unit, expected = normalise(cell), SPELLINGS.get(name.rpartition("_")[2])
                if expected and unit in _UNITS - expected:
                    raise InputError(
                        f"{self.path}, line {self.header.line_number + count + 1}, column "
                        f"{self.header.titles[self.columns[name]]}: the unit {cell!r} is not the one in the "
                        "column's name. Convert the values to that unit."
                    )
            if any(
                character.isdigit()
                for cell in cells.values()
                if normalise(cell) not in _UNITS
                for character in cell
            ):
                return count
        return len(rows)
