"""Dates and times in their usual spellings, as Unix seconds. UTC unless an offset is given."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime

TIME_COLUMNS = (
    *("time_s", "time", "time_utc"),
    *(name + end for name in ("valid_time", "timestamp", "datetime", "date_time") for end in ("", "_utc")),
)
_ADVICE = "Write it like 2026-03-14T09:30:00Z"
_NOT_A_TIME = f"is not a date and time. {_ADVICE}, or as seconds"
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name[:n]: i for i, name in enumerate(_MONTHS.split(), 1) for n in (3, 4, None)}

_SECONDS = re.compile(r"[+-]?(\d++\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_SPELT = re.compile(
    r"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
    (?P<a>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?(?P<separator>[-/.\s])\s*
    (?P<b>\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/.,\s]\s*(?P<c>\d{1,4})
    (?:(?:[t_]|,?\s+)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<half>[ap]m)?)?
    \s*(?:z|utc|gmt)?\s*(?:(?P<sign>[+-])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?)?""",
    re.VERBOSE,
)
_LATEST_S = 1e11
"""The year 5138. A larger count is of milliseconds or less."""


def checked_seconds(seconds: float) -> float:
    if not abs(seconds) < _LATEST_S:
        raise ValueError("is not a time in seconds. If it counts milliseconds, divide the column by 1000")
    return seconds


def parse_time(text: str) -> float:
    """One time alone. A ValueError's message completes a sentence about the text."""
    if _SECONDS.fullmatch(text.strip()):
        return checked_seconds(float(text))
    return DateParser().parse(text)


class DateParser:
    """Reads the dates of one file. One date such as 13/02/2026 settles day and month for the rest."""

    def __init__(self, sample: Iterable[str] = ()) -> None:
        self._day_first: bool | None = None
        for cell in sample:
            with suppress(ValueError):
                self.parse(cell)

    def parse(self, cell: str) -> float:
        text = cell.strip()
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            return self._spelt(" ".join(text.lower().split()))
        return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()

    def _spelt(self, text: str) -> float:
        if not (match := _SPELT.fullmatch(text)):
            raise ValueError(_NOT_A_TIME)
        year, month, day = self._date(match["a"], match["b"], match["c"], match["separator"])
        hour, second = int(match["hour"] or 0), float((match["second"] or "0").replace(",", "."))
        if second >= 61 or (match["half"] and hour > 12):
            raise ValueError(_NOT_A_TIME)
        if match["half"]:
            hour = hour % 12 + 12 * (match["half"] == "pm")
        try:
            moment = datetime(year, month, day, hour, int(match["minute"] or 0), tzinfo=UTC)
        except ValueError:
            raise ValueError(_NOT_A_TIME) from None
        offset_s = 3600 * int(match["hours"] or 0) + 60 * int(match["minutes"] or 0)
        return moment.timestamp() + second + (offset_s if match["sign"] == "-" else -offset_s)

    def _date(self, a: str, b: str, c: str, separator: str) -> tuple[int, int, int]:
        """Year, month and day."""
        if a.isdigit() and len(a) == 4:
            return int(a), int(b) if b.isdigit() else _MONTH_NUMBERS.get(b, 0), int(c)
        if len(c) != 4:
            raise ValueError(f"is ambiguous: its year does not have four digits. {_ADVICE}")
        if not (a.isdigit() and b.isdigit()):
            day, month = (a, b) if a.isdigit() else (b, a)
            return int(c), _MONTH_NUMBERS.get(month, 0), int(day) if day.isdigit() else 0
        first, second = int(a), int(b)
        # No country writes the month first with dots.
        if self._day_first is None and (separator == "." or max(first, second) > 12):
            self._day_first = separator == "." or first > 12
        if self._day_first is None and first != second:
            raise ValueError(f"is ambiguous: either the day or the month may come first. {_ADVICE}")
        return (int(c), second, first) if self._day_first else (int(c), first, second)
