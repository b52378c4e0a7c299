"""Cuts a MoorDyn input file into its tables, and names their columns."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from storage.errors import InputError
from storage.tables.text import TextFile

_MOST_LINES = 20_000
_TITLES = {
    "LINE TYPES": "LINE (TYPES|DICTIONARY)",
    "BODIES": "BODIES|BODY (LIST|PROPERTIES)",
    "RODS": "RODS|ROD (LIST|PROPERTIES)",
    "POINTS": "POINTS|(POINT|CONNECTION|NODE) (LIST|PROPERTIES)",
    "LINES": "LINES|LINE (LIST|PROPERTIES)",
    "OPTIONS": "(SOLVER )?OPTIONS",
}
# The versions differ in their columns. The first layout whose pattern fits a table's header is used.
_LAYOUTS = {
    "LINE TYPES": (
        (r"(\S+ ){5}can\b", "ID Diam Mass/m EA BA Ca CaAx Cd CdAx"),
        (r"(\S+ ){6}can\b", "ID Diam Mass/m EA BA EI Ca CaAx Cd CdAx"),
        ("", "ID Diam Mass/m EA BA EI Cd Ca CdAx CaAx"),
    ),
    "BODIES": (("", "ID Attachment X0 Y0 Z0 r0 p0 y0"),),
    "RODS": (("", "ID"),),
    "POINTS": (
        (r"(\S+ ){7}fx\b", "ID Attachment X Y Z Mass Volume FX FY FZ CdA Ca"),
        ("", "ID Attachment X Y Z Mass Volume CdA Ca"),
    ),
    "LINES": (
        (r"(\S+ ){2}\S*len", "ID LineType UnstrLen NumSegs AttachA AttachB"),
        ("", "ID LineType AttachA AttachB UnstrLen NumSegs"),
    ),
}
_NUMBER = re.compile(r"[+-]?([0-9]++\.?[0-9]*|\.[0-9]+)([ed][+-]?[0-9]+)?", re.IGNORECASE)
_COUNT = re.compile(r"([0-9]{1,6}) N(Types|Connects|Nodes|Points|Lines)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    path: Path
    line_number: int
    cells: Mapping[str, str]

    def error(self, complaint: str) -> InputError:
        return InputError(f"{self.path}, line {self.line_number}: {complaint}")

    def bad(self, column: str, complaint: str) -> InputError:
        return self.error(f"{column} = {self.cells[column][:40]} {complaint}")

    def is_number(self, column: str) -> bool:
        return bool(_NUMBER.fullmatch(self.cells[column]))

    def number(self, column: str, least: float = -math.inf, most: float = math.inf) -> float:
        if not self.is_number(column):
            raise self.bad(column, "is not a number. Write a plain one, with a point for decimals.")
        value = float(self.cells[column].lower().replace("d", "e"))
        if not least <= value <= most:
            raise self.bad(column, f"is out of range. Give {least:g} to {most:g}, in SI units.")
        return value


@dataclass(frozen=True)
class _Text:
    """The words on one line of the file."""

    line_number: int
    words: Sequence[str]


class Sections:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._sections: dict[str, list[_Text]] = {}
        self._last: str | None = None
        for number, line in enumerate(TextFile(path).lines(), 1):
            if number > _MOST_LINES:
                raise InputError(f"{path} is too long to be a MoorDyn input file. Check its name.")
            self._take(_Text(number, re.split("[#!]", line.strip("\ufeff\x1a"))[0].split()))

    def table(self, title: str, *, required: bool = True) -> dict[str, Row]:
        """The rows by their first cell."""
        texts = self._sections.get(title, [])
        count = _COUNT.match(" ".join(texts[0].words)) if texts else None
        header, *body = texts[bool(count) :] or [_Text(0, [])]
        if any(map(_NUMBER.fullmatch, header.words[:3])):
            raise self._error(header, f"the {title} table has no header. Add its columns' names and units.")
        names = " ".join(header.words).lower()
        columns = next(layout for pattern, layout in _LAYOUTS[title] if re.match(pattern, names)).split()
        rows: dict[str, Row] = {}
        for text in body:
            if text.words[0][0] in "([":
                continue
            if len(text.words) < len(columns):
                raise self._error(text, f"a row of {title} is too short. Give {', '.join(columns)}.")
            row = Row(self._path, text.line_number, dict(zip(columns, text.words, strict=False)))
            if rows.setdefault(text.words[0], row) is not row:
                raise row.bad("ID", f"is used twice in {title}. Give each row its own.")
        if required and not rows:
            raise InputError(
                f"{self._path} has no {title} table with rows under a heading of dashes. "
                "Give a MoorDyn input file."
            )
        if count and int(count[1]) != len(rows):
            raise self._error(texts[0], f"{count[0]} does not match the {len(rows)} rows below. Correct it.")
        if title == self._last and texts:
            raise self._error(
                texts[-1], f"the file ends within {title}. Copy it again, or end it with a line of dashes."
            )
        return rows

    def option(self, *names: str) -> Row | None:
        """Its value is in a column with the first of these names."""
        for text in reversed(self._sections.get("OPTIONS", [])):
            if len(text.words) > 1 and text.words[1].lower() in map(str.lower, names):
                return Row(self._path, text.line_number, {names[0]: text.words[0]})
        return None

    def _take(self, text: _Text) -> None:
        if text.words and text.words[0].startswith("---"):
            heading = " ".join(text.words).strip("- ").upper()
            self._last = next((t for t, p in _TITLES.items() if re.match(rf"({p})\b", heading)), None)
            if self._last in self._sections:
                raise self._error(text, f"{self._last} comes a second time. Keep one such section.")
            if self._last:
                self._sections[self._last] = []
        elif text.words and self._last:
            self._sections[self._last].append(text)

    def _error(self, text: _Text, complaint: str) -> InputError:
        return Row(self._path, text.line_number, {}).error(complaint)
