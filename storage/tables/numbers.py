"""Numbers as spreadsheets of any country write them."""

import math
import re
from collections.abc import Iterable

_UNKNOWN = {"", "nan", "+nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "–", "—"}
_FULL_WIDTH = {chr(ord(character) + 0xFEE0): character for character in "0123456789.,+-"}
_TIDY = str.maketrans(_FULL_WIDTH | {"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_PLAIN = re.compile(r"[+-]?(?:\d++(?P<mark>[.,])?\d*|(?P<leading>[.,])\d+)(?:[eE][+-]?\d+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<group>[., '])\d{3}(?:(?P=group)\d{3})*(?:(?!(?P=group))[.,]\d*)?"
)
_DECIMAL_COMMA = re.compile(r"-?\d{1,15},\d+")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")
"""1,234 is a little over one or a little over a thousand."""

_OTHER = {".": ",", ",": "."}


def _tidy(cell: str) -> str:
    return cell.translate(_TIDY).strip()


def is_number(cell: str) -> bool:
    text = _tidy(cell)
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


class NumberParser:
    """Learns the decimal mark from a sample of cells, and refuses what is still ambiguous."""

    def __init__(self, sample: Iterable[str], delimiter: str) -> None:
        self._decimal: set[str] = set()
        self._grouping: set[str] = set()
        either: set[str] = set()
        for text in map(_tidy, sample):
            if match := _EITHER.fullmatch(text):
                either.add(match["mark"])
            elif match := _PLAIN.fullmatch(text):
                self._decimal.update(match["mark"] or match["leading"] or "")
            elif match := _GROUPED.fullmatch(text):
                self._grouping.add(match["group"])
                self._decimal.update(set(text) & set(".,") - {match["group"]})
        if not self._decimal:
            if marks := self._grouping & set(".,"):
                self._decimal = {_OTHER[mark] for mark in marks}
            else:
                self._decimal = {"," if delimiter == ";" and either == {","} else "."}
        self._mark = "." if "." in self._decimal else ","

    @property
    def plain(self) -> bool:
        """Whether `float` reads a cell rightly whenever it reads it at all."""
        return self._mark == "." and "." not in self._grouping

    def parse(self, cell: str) -> float:
        """NaN for a cell that says "unknown". A ValueError's message completes a sentence about the cell."""
        if self._mark == "," and "," not in self._grouping and _DECIMAL_COMMA.fullmatch(cell):
            return float(cell.replace(",", "."))
        text = _tidy(cell)
        if text.lower() in _UNKNOWN:
            return math.nan
        if match := _EITHER.fullmatch(text):
            mark = match["mark"]
            if (mark in self._decimal) == (mark in self._grouping):
                raise ValueError(
                    f"is ambiguous: '{mark}' may mark decimals or thousands. "
                    "Save the file with one decimal mark and no thousands separators"
                )
            text = text.replace(mark, "." if mark in self._decimal else "")
        elif not _PLAIN.fullmatch(text):
            if not (match := _GROUPED.fullmatch(text)):
                raise ValueError(
                    "is not a number. Correct it, or leave the cell empty if the value is unknown"
                )
            text = text.replace(match["group"], "")
        value = float(text.replace(",", "."))
        if math.isinf(value):
            raise ValueError("is too large. Correct it, or leave the cell empty if the value is unknown")
        return value
