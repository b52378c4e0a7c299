"""Rows wait here until the later rows that they rest on have come."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.motion.smoothing.motion import LAG_S
from estimation.series import FloatArray, IndexArray, Series

SILENCE_S = 3.0


@dataclass(frozen=True)
class Due:
    """Per row: the arrival time at which it became final, and how many of the new rows had come by then."""

    motion: Series
    seen_s: FloatArray
    taken: IndexArray


class LagQueue:
    def __init__(self) -> None:
        self._names: dict[str, None] = {}
        self._waiting = np.empty((1, 0))
        """Time, then a line for each name."""
        self.newest_arrival_s = -math.inf

    def has_due(self, now_s: float) -> bool:
        """Whether silence alone has made any row final."""
        return self._waiting.shape[1] > 0 and now_s > self.newest_arrival_s + SILENCE_S

    def update(self, motion: Series, arrived_s: FloatArray, now_s: float) -> Due:
        """A row is final when one more than `LAG_S` later arrives, or `SILENCE_S` after the last arrival."""
        old, new = self._waiting.shape[1], len(motion)
        table = self._joined(motion)
        time_s = table[0]
        taken = motion.time_s.searchsorted(time_s + LAG_S, side="right")
        arrivals_s = np.concatenate(([self.newest_arrival_s], arrived_s, [now_s]))
        silent = arrivals_s[1:] > arrivals_s[:-1] + SILENCE_S
        if silent.any():
            silences = np.append(np.flatnonzero(silent), new)
            taken = np.minimum(taken, silences[silences.searchsorted(np.arange(1 - old, new + 1))])
        due = len(taken) if silent[-1] else int(taken.searchsorted(new))
        taken = taken[:due]
        seen_s = np.minimum(arrivals_s[taken + 1], arrivals_s[taken] + SILENCE_S)
        self._waiting, self.newest_arrival_s = table[:, due:].copy(), float(arrivals_s[-2])
        return Due(Series(time_s[:due], dict(zip(self._names, table[1:, :due], strict=True))), seen_s, taken)

    def _joined(self, motion: Series) -> FloatArray:
        self._names.update(dict.fromkeys(motion.columns))
        lines, old = self._waiting.shape
        table = np.full((1 + len(self._names), old + len(motion)), np.nan)
        table[:lines, :old] = self._waiting
        table[:, old:] = [motion.time_s, *(motion[name] for name in self._names)]
        return table
