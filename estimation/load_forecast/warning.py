"""The early warning: a line or the offset is forecast to reach a level."""

from collections.abc import Callable

import numpy as np

from estimation.alarms import Condition
from estimation.load_forecast import state as names
from estimation.load_forecast.state import Case
from estimation.records import Priority
from estimation.series import FloatArray

_CLEAR_BELOW_SHARE = 0.95
"""So that forecasts which hover about a level make one alarm."""
_KINDS = (("high", "alarm", Priority.MEDIUM), ("warning", "warning", Priority.LOW))
_DAYS = ("Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed")
"""From 1 January 1970."""


def early_warnings(case: Case, now_s: float) -> list[Condition]:
    """By the most probable maximum. The warning level is not announced beside the alarm level."""
    case = case.after(now_s)
    shares, offset_m = case.shares(names.MAX), case.hours[names.offset(names.MAX)]

    def when(row: int) -> str:
        start_s = float(case.hours.time_s[row])
        day, minute = divmod(round(start_s / 60), 1440)
        return (
            f"from {_DAYS[day % 7]} {minute // 60:02d}:{minute % 60:02d} UTC"
            if start_s > now_s
            else "this hour"
        )

    def tension_words(row: int, word: str, level: float) -> str:
        line = case.line_name(int(np.nanargmax(shares[:, row])), row)
        verb = "could" if case.hours[names.ANY_LINE][row] == 1 else "is forecast to"
        return f"{line} {verb} reach its {word} level, {100 * level:.0f} % of breaking load, {when(row)}."

    def offset_words(row: int, word: str, radius_m: float) -> str:
        verb = "could" if case.hours[names.ANY_LINE][row] == 1 else "is forecast to"
        return f"Offset {verb} reach the {radius_m:g} m {word} circle {when(row)}."

    levels, mooring = case.levels, case.mooring
    return [
        *_watch(
            "tension",
            np.fmax.reduce(shares),
            (levels.alarm_share, levels.warning_share),
            tension_words,
            now_s,
        ),
        *_watch("offset", offset_m, (mooring.offset_alarm_m, mooring.offset_warning_m), offset_words, now_s),
    ]


def _watch(
    name: str,
    values: FloatArray,
    levels: tuple[float, float],
    words: Callable[[int, str, float], str],
    now_s: float,
) -> list[Condition]:
    conditions: list[Condition] = []
    for (suffix, word, priority), level in zip(_KINDS, levels, strict=True):
        tag, reached = f"{name}_forecast_{suffix}", np.flatnonzero(values >= level)
        if len(reached) and not any(condition.active for condition in conditions):
            conditions.append(Condition(now_s, tag, True, priority, words(int(reached[0]), word, level)))
        elif not (values >= _CLEAR_BELOW_SHARE * level).any():
            conditions.append(Condition(now_s, tag, False))
    return conditions
