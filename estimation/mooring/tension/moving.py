"""The dynamic lines, run while the motion is good enough, and how far to believe them."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.layout import Mooring
from estimation.motion.smoothing.motion import SmoothMotion
from estimation.series import BoolArray, FloatArray

_SETTLING_S = 10.0
_FADE_IN_S = 5.0
_FADE_OUT_S = 1.5
_RETRY_S = 30.0


@dataclass(frozen=True)
class Fitness:
    """Per row: the lines may start, should be faded out, or must stop at once."""

    good: BoolArray
    poor: BoolArray
    broken: BoolArray


class MovingLines:
    """They start from rest, and count for nothing until that has been forgotten."""

    def __init__(self, mooring: Mooring) -> None:
        self._lines = DynamicMooring(mooring)
        self._names = [
            *(channels.tension(n + 1) for n in range(len(mooring.lines))),
            *channels.MOORING_TOTALS,
        ]
        self._started_s: float | None = None
        self._stops_s = math.inf
        self._retry_s = -math.inf
        self.diverged = False

    @property
    def is_running(self) -> bool:
        return self._started_s is not None and self._stops_s == math.inf

    def set_lost(self, lost: frozenset[int]) -> None:
        self._lines.set_lost(lost)

    def shapes(self) -> tuple[FloatArray, ...]:
        return self._lines.shapes()

    def loads(self, motion: SmoothMotion, fitness: Fitness) -> tuple[FloatArray, FloatArray]:
        """The loads as (lines + 3, rows), and each row's weight against the catenary's, from 0 to 1."""
        time_s, rows = motion.time_s, len(motion.time_s)
        loads, weight = np.zeros((len(self._names), rows)), np.zeros(rows)
        row = 0
        while row < rows:
            if self._started_s is None:
                row = _first(fitness.good & (time_s >= self._retry_s), row)
                if row < rows:
                    self._lines.reset(float(time_s[row]), motion.pose[row], motion.rate[row])
                    self._started_s, self._stops_s = float(time_s[row]), math.inf
                row += 1
                continue
            if self._stops_s == math.inf and (poor := _first(fitness.poor, row)) < rows:
                self._stops_s = float(time_s[poor]) + _FADE_OUT_S
            end = min(_first(fitness.broken, row), int(time_s.searchsorted(self._stops_s)))
            if end > row:
                end = self._advance(motion, slice(row, end), loads)
                weight[row:end] = self._weight(time_s[row:end], self._started_s)
            if end < rows:
                self._started_s = None
            row = end
        return loads, weight

    def _advance(self, motion: SmoothMotion, span: slice, loads: FloatArray) -> int:
        """Returns the end of the rows that could be solved."""
        solved = self._lines.advance(motion.time_s[span], motion.pose[span], motion.rate[span])
        table = np.array([solved[name] for name in self._names])
        count = _first(~np.isfinite(table.sum(axis=0)), 0)
        end: int = span.start + count
        loads[:, span.start : end] = table[:, :count]
        self.diverged = end < span.stop
        if self.diverged:
            self._retry_s = float(motion.time_s[end]) + _RETRY_S
        return end

    def _weight(self, time_s: FloatArray, started_s: float) -> FloatArray | float:
        full_s = started_s + _SETTLING_S + _FADE_IN_S
        if self._stops_s == math.inf and np.all(time_s >= full_s):
            return 1.0
        share = np.minimum(1 + (time_s - full_s) / _FADE_IN_S, (self._stops_s - time_s) / _FADE_OUT_S).clip(
            0, 1
        )
        weight: FloatArray = share**2 * (3 - 2 * share)
        return weight


def _first(flags: BoolArray, start: int) -> int:
    """The first set flag from `start` on, or the length if there is none."""
    found = start + int(flags[start:].argmax())
    return found if flags[found] else len(flags)
