"""Alarms for line tension and for the watch circle."""

from collections.abc import Callable
from functools import partial

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.layout import Line, Mooring
from estimation.mooring.state import Level
from estimation.records import Priority
from estimation.series import FloatArray, Series

OFFSET = "offset_m"
CLEAR_AFTER_S = 300.0
"""Longer than the slow drift of a moored unit, so that one rough spell is one alarm."""
_CLEAR_BELOW_SHARE = 0.95
_LONGEST_STEP_S = 3.0


class LimitWatch:
    """Raised by the first sample at the limit, since a delay would hide a wave's peak.

    Cleared only by seeing values well below it: unknown values and gaps never clear it.
    """

    def __init__(self, tag: str, priority: Priority, limit: float, describe: Callable[[float], str]) -> None:
        self.active = False
        self.limit = limit
        self._tag, self._priority, self._describe = tag, priority, describe
        self._quiet_s = 0.0
        self._previous_s = 0.0

    def update(self, time_s: FloatArray, values: FloatArray) -> list[Condition]:
        conditions = []
        for now_s, value in zip(time_s.tolist(), values.tolist(), strict=True):
            if value < _CLEAR_BELOW_SHARE * self.limit:
                self._quiet_s += min(now_s - self._previous_s, _LONGEST_STEP_S)
            elif value >= 0:
                self._quiet_s = 0.0
            self._previous_s = now_s
            if not self.active and value >= self.limit:
                self.active = True
                conditions.append(Condition(now_s, self._tag, True, self._priority, self._describe(value)))
            elif self.active and self._quiet_s >= CLEAR_AFTER_S:
                self.active = False
                conditions.append(Condition(now_s, self._tag, False))
        return conditions


class MooringWatch:
    def __init__(self, mooring: Mooring) -> None:
        self._watches = {
            OFFSET: (
                _offset_watch("offset_warning", Priority.MEDIUM, mooring.offset_warning_m, "warning"),
                _offset_watch("offset_high", Priority.HIGH, mooring.offset_alarm_m, "alarm"),
            )
        }
        for number, line in enumerate(mooring.lines, 1):
            self._watches[channels.tension(number)] = (
                _line_watch(
                    f"tension_warning_{number}", Priority.MEDIUM, line, mooring.warning_share, "warning"
                ),
                _line_watch(f"tension_high_{number}", Priority.HIGH, line, mooring.alarm_share, "alarm"),
            )

    def update(self, arrived_s: FloatArray, loads: Series) -> list[Condition]:
        conditions = []
        for name, (warning, alarm) in self._watches.items():
            values = loads[name]
            if warning.active or alarm.active or np.any(values >= warning.limit):
                conditions += warning.update(arrived_s, values) + alarm.update(arrived_s, values)
        return conditions

    def level(self, column: str) -> Level:
        warning, alarm = self._watches[column]
        return Level.ALARM if alarm.active else Level.WARNING if warning.active else Level.NORMAL


def _line_watch(tag: str, priority: Priority, line: Line, share: float, level: str) -> LimitWatch:
    return LimitWatch(tag, priority, share * line.breaking_load_N, partial(_line_message, line, share, level))


def _line_message(line: Line, share: float, level: str, tension_N: float) -> str:
    return (
        f"{line.name} tension reached {tension_N / 1e3:,.0f} kN, past its {level} level "
        f"of {100 * share:g} % of breaking load."
    )


def _offset_watch(tag: str, priority: Priority, radius_m: float, level: str) -> LimitWatch:
    def message(offset_m: float) -> str:
        return f"Offset reached {offset_m:,.1f} m, outside the {radius_m:g} m {level} circle."

    return LimitWatch(tag, priority, radius_m, message)
