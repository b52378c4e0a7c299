"""Ticks and words for a time axis in UTC, from seconds to years."""

import math
from datetime import UTC, datetime

from widgets import wording

_DAY_S = 86_400
_CLOCK_STEPS_S = (1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200)
_STEPS_S = (*_CLOCK_STEPS_S, _DAY_S, 2 * _DAY_S, 7 * _DAY_S, 14 * _DAY_S)
_MONDAY_S = 4 * _DAY_S


def ticks(from_s: float, to_s: float, most: int) -> list[tuple[float, str]]:
    """At round times. Midnight is named by its date."""
    least_s = (to_s - from_s) / max(1, most)
    step_s = next((step for step in _STEPS_S if step >= least_s), None)
    if step_s is None:
        return _months(from_s, to_s, next((n for n in (1, 2, 3, 6) if n * 31 * _DAY_S >= least_s), 12))
    first_s = math.ceil((from_s - _MONDAY_S) / step_s) * step_s + _MONDAY_S
    pattern = "%H:%M:%S" if step_s < 60 else "%H:%M"
    return [
        (at_s, wording.utc(at_s, pattern) if at_s % _DAY_S or not wording.is_dated(at_s) else _date(at_s))
        for at_s in range(first_s, math.floor(to_s) + 1, step_s)
        if at_s >= 0
    ]


def _date(time_s: float) -> str:
    return wording.utc(time_s, "%d %b").lstrip("0")


def _months(from_s: float, to_s: float, every: int) -> list[tuple[float, str]]:
    years = range(int(wording.utc(from_s, "%Y")), int(wording.utc(to_s, "%Y")) + 1)
    firsts = [datetime(year, month, 1, tzinfo=UTC) for year in years for month in range(1, 13, every)]
    return [(day.timestamp(), f"{day:%b %Y}") for day in firsts if from_s <= day.timestamp() <= to_s]


def span_words(from_s: float, to_s: float) -> str:
    if not wording.is_dated(to_s):
        return f"{wording.moment(from_s)} to {wording.moment(to_s)}"
    clock = "%H:%M:%S" if to_s - from_s < 3000 else "%H:%M"
    end = clock if from_s // _DAY_S == to_s // _DAY_S else f"%Y-%m-%d {clock}"
    return f"{wording.utc(from_s, f'%Y-%m-%d {clock}')} to {wording.utc(to_s, end)} UTC"
