"""The most loaded line's mean and maximum in each whole hour, as the console estimated them."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.series import Series
from estimation.waves.steps import HOUR_S

_LEAST_OF_AN_HOUR_S = 3000.0
"""With less, the hour's maximum is too often missed."""
_LONGEST_STEP_S = 2.5


@dataclass(frozen=True)
class MeasuredHour:
    start_s: float
    mean_share: float
    max_share: float


class LoadMeter:
    """Only the dynamic lines count: a catenary misses the peaks."""

    def __init__(self, mooring: Mooring, lost: frozenset[int]) -> None:
        self._lines = {n + 1: line.breaking_load_N for n, line in enumerate(mooring.lines) if n not in lost}
        self._last_s = -math.inf
        self._hour, self._seen_s, self._highest = math.nan, 0.0, 0.0
        self._sums_s = np.zeros(len(self._lines))

    def add(self, loads: Series) -> list[MeasuredHour]:
        """Returns the hours that these rows bring to an end, if enough of each was seen."""
        if not len(loads) or not self._lines:
            return []
        shares = np.array([loads[channels.tension(n)] / load_N for n, load_N in self._lines.items()])
        step_s, self._last_s = np.diff(loads.time_s, prepend=self._last_s), float(loads.time_s[-1])
        counts = (loads[channels.LINE_MODEL] == channels.DYNAMIC_MODEL) & np.isfinite(shares.sum(axis=0))
        counts &= (step_s > 0) & (step_s <= _LONGEST_STEP_S)
        hours, ended = loads.time_s // HOUR_S, []
        for hour in dict.fromkeys(hours.tolist()):
            if hour != self._hour:
                if self._seen_s >= _LEAST_OF_AN_HOUR_S:
                    mean = float(self._sums_s.max()) / self._seen_s
                    ended.append(MeasuredHour(self._hour * HOUR_S, mean, self._highest))
                self._begin(hour)
            rows = counts & (hours == hour)
            self._seen_s += float(step_s[rows].sum())
            self._sums_s += shares[:, rows] @ step_s[rows]
            self._highest = float(shares[:, rows].max(initial=self._highest))
        return ended

    def _begin(self, hour: float) -> None:
        self._hour, self._seen_s, self._highest = hour, 0.0, 0.0
        self._sums_s = np.zeros(len(self._lines))
