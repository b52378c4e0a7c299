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
        self._newest_N = self._before_N = self._median_N = math.nan
        self._most_N = MOST_BREAKING_LOADS * breaking_load_N
        self._changed_s = -math.inf

    def passed(self, times_s: list[float], cell_N: list[float], model_N: list[float]) -> list[float]:
        tolerance_N, passed = self._tolerance_N, []
        for time_s, value, model in zip(times_s, cell_N, model_N, strict=True):
            if not abs(value) <= self._most_N:
                self._newest_N = self._before_N = self._median_N = math.nan
            elif value != self._newest_N:
                a, b = self._before_N, self._newest_N
                low, high = (a, b) if a < b else (b, a)
                self._median_N = a if math.isnan(a) else low if value < low else min(value, high)
                self._before_N, self._newest_N, self._changed_s = b, value, time_s
            if abs(value - model) <= tolerance_N or abs(value - self._median_N) <= tolerance_N:
                passed.append(value)
            else:
                passed.append(self._median_N if time_s - self._changed_s <= _LONGEST_HOLD_S else math.nan)
        return passed
