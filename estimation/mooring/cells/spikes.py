"""Keeps a lone wild reading from raising a tension alarm, without delaying a real peak."""

import math

MOST_BREAKING_LOADS = 1.5
"""A reading beyond this is no reading."""
_TOLERANCE_SHARE = 0.02
"""Of the breaking load."""
_LONGEST_HOLD_S = 3.0


class SpikeGate:
    """A reading passes at once if the model or the readings before it bear it out.

    Otherwise the median of the last three stands in for it, so a real load that the model misses is one
    reading late. A value that is held over several rows is one reading.
    """

    def __init__(self, breaking_load_N: float) -> None:
        self._tolerance_N = _TOLERANCE_SHARE * breaking_load_N
        self._readings_N = (math.nan, math.nan, math.nan)
        self._most_N = MOST_BREAKING_LOADS * breaking_load_N
        self._changed_s = -math.inf

    def passed(self, times_s: list[float], cell_N: list[float], model_N: list[float]) -> list[float]:
        passed = cell_N.copy()
        oldest, before, newest = self._readings_N
        for row, value in enumerate(cell_N):
            if value != newest:
                oldest, before, newest, self._changed_s = before, newest, value, times_s[row]
            if abs(value - model_N[row]) <= self._tolerance_N:
                continue
            if not abs(value) <= self._most_N:
                oldest = before = newest = passed[row] = math.nan
            elif math.isnan(oldest + before):
                passed[row] = math.nan
            elif abs(value - (median := sorted((oldest, before, newest))[1])) > self._tolerance_N:
                passed[row] = median if times_s[row] - self._changed_s <= _LONGEST_HOLD_S else math.nan
        self._readings_N = (oldest, before, newest)
        return passed
