"""Alarms for high tension, slack lines and the watch circle."""

from collections.abc import Callable, Collection

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.layout import Mooring
from estimation.mooring.state import OFFSET, Level, Levels
from estimation.records import Priority
from estimation.series import BoolArray, FloatArray, Series

CLEAR_AFTER_S = 600.0
"""Longer than the wait between a storm's big wave groups, so that one rough spell is one alarm."""
_CLEAR_BELOW_SHARE = 0.9
_LONGEST_STEP_S = 3.0
_QUASI_STATIC_SHARE = {False: 50 / 60, True: 70 / 80}
"""A catenary misses the peaks, so API RP 2SK allows it less: intact, and with a line lost."""


def levels(mooring: Mooring, damaged: bool, dynamic: bool) -> Levels:
    shares = (
        (mooring.damaged_warning_share, mooring.damaged_alarm_share)
        if damaged
        else (mooring.warning_share, mooring.alarm_share)
    )
    return Levels(*(share * (1.0 if dynamic else _QUASI_STATIC_SHARE[damaged]) for share in shares))


class LimitWatch:
    """Raised by the first sample at the limit, since a delay would hide a wave's peak.

    Cleared only by seeing values well inside it: unknown values and gaps never clear it.
    """

    def __init__(self, tag: str, priority: Priority) -> None:
        self.active = False
        self.tag, self._priority = tag, priority
        self._quiet_s = 0.0
        self._previous_s = 0.0

    def update(
        self, time_s: FloatArray, of_limit: FloatArray, describe: Callable[[int], str]
    ) -> list[Condition]:
        """`of_limit` is 1 at the limit; `describe` words the alarm for a row."""
        conditions = []
        for row, (now_s, share) in enumerate(zip(time_s.tolist(), of_limit.tolist(), strict=True)):
            if share < _CLEAR_BELOW_SHARE:
                self._quiet_s += min(now_s - self._previous_s, _LONGEST_STEP_S)
            elif share >= 0:
                self._quiet_s = 0.0
            self._previous_s = now_s
            if not self.active and share >= 1:
                self.active = True
                conditions.append(Condition(now_s, self.tag, True, self._priority, describe(row)))
            elif self.active and self._quiet_s >= CLEAR_AFTER_S:
                conditions.append(self.clear(now_s))
        return conditions

    def clear(self, now_s: float) -> Condition:
        self.active = False
        return Condition(now_s, self.tag, False)


class MooringWatch:
    def __init__(self, mooring: Mooring) -> None:
        self._mooring = mooring
        self._breaking_N = np.array([[line.breaking_load_N] for line in mooring.lines])
        self._offset = LimitWatch("offset_warning", Priority.MEDIUM), LimitWatch("offset_high", Priority.HIGH)
        self._lines = [
            (
                LimitWatch(f"tension_warning_{number}", Priority.MEDIUM),
                LimitWatch(f"tension_high_{number}", Priority.HIGH),
                LimitWatch(f"line_slack_{number}", Priority.LOW),
            )
            for number in range(1, len(mooring.lines) + 1)
        ]

    def update(
        self, seen_s: FloatArray, loads: Series, cells: Series, dynamic: BoolArray, lost: frozenset[int]
    ) -> list[Condition]:
        """`cells` has the load cells that can be trusted: the higher of cell and model counts."""
        mooring, numbers = self._mooring, range(1, len(self._lines) + 1)
        model_N = np.array([loads[channels.tension(number)] for number in numbers])
        cell_N = np.array([cells[channels.load_cell(number)] for number in numbers])
        high_N = np.fmax(model_N, cell_N)
        strict, eased = (levels(mooring, bool(lost), is_dynamic) for is_dynamic in (False, True))
        warning = np.where(dynamic, eased.warning_share, strict.warning_share)
        alarm = np.where(dynamic, eased.alarm_share, strict.alarm_share)
        share = high_N / self._breaking_N
        slack = mooring.slack_share * self._breaking_N / np.maximum(model_N, 1.0)
        concerned = ((share >= warning) | (slack >= 1)).any(axis=1)

        conditions = self._watch_offset(seen_s, loads[OFFSET])
        for index, watches in enumerate(self._lines):
            if index in lost or not (concerned[index] or any(watch.active for watch in watches)):
                continue
            name = mooring.lines[index].name
            for watch, level, word in zip(watches, (warning, alarm), ("warning", "alarm"), strict=False):
                conditions += watch.update(
                    seen_s, share[index] / level, _tension_words(name, high_N[index], level, word)
                )
            conditions += watches[2].update(seen_s, slack[index], _slack_words(name, model_N[index]))
        return conditions

    def adopt(self, tags: Collection[str], lost: frozenset[int]) -> set[str]:
        """Only values seen well inside the limit will clear these."""
        whole = (watch for index, line in enumerate(self._lines) if index not in lost for watch in line)
        adopted = [watch for watch in (*self._offset, *whole) if watch.tag in tags]
        for watch in adopted:
            watch.active = True
        return {watch.tag for watch in adopted}

    def forget_line(self, index: int, now_s: float) -> list[Condition]:
        """Its alarms rested on a model in which it was still whole."""
        return [watch.clear(now_s) for watch in self._lines[index]]

    def line_level(self, index: int) -> Level:
        return _level(*self._lines[index][:2])

    @property
    def offset_level(self) -> Level:
        return _level(*self._offset)

    def _watch_offset(self, seen_s: FloatArray, offset_m: FloatArray) -> list[Condition]:
        circles = ((self._mooring.offset_warning_m, "warning"), (self._mooring.offset_alarm_m, "alarm"))
        return [
            condition
            for watch, (radius_m, word) in zip(self._offset, circles, strict=True)
            if watch.active or np.any(offset_m >= radius_m)
            for condition in watch.update(
                seen_s, offset_m / radius_m, _offset_words(offset_m, radius_m, word)
            )
        ]


def _level(warning: LimitWatch, alarm: LimitWatch) -> Level:
    return Level.ALARM if alarm.active else Level.WARNING if warning.active else Level.NORMAL


def _tension_words(name: str, tension_N: FloatArray, level: FloatArray, word: str) -> Callable[[int], str]:
    return lambda row: (
        f"{name} tension reached {tension_N[row] / 1e3:,.0f} kN, past its {word} level "
        f"of {100 * level[row]:.0f} % of breaking load."
    )


def _slack_words(name: str, tension_N: FloatArray) -> Callable[[int], str]:
    return lambda row: (
        f"{name} went slack, at {tension_N[row] / 1e3:,.0f} kN. It may snatch as it comes taut."
    )


def _offset_words(offset_m: FloatArray, radius_m: float, word: str) -> Callable[[int], str]:
    return lambda row: f"Offset reached {offset_m[row]:,.1f} m, outside the {radius_m:g} m {word} circle."
