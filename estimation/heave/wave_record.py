"""The recent readings of a wave sensor, on the heave feed's times."""

import numpy as np

from estimation.heave.lags import BRIDGED_S, usual_step_s
from estimation.heave.trace import Trace
from estimation.series import BoolArray, FloatArray

LONGEST_HOLD_S = 2.5
"""A reading that has neither changed nor been replaced for this long is from a frozen or lost sensor."""
LATE_SHARE = 1.25
LARGEST_READING_M = 200.0
"""Beyond any wave plus any air gap: such a number is a sensor's code for no reading."""


class WaveRecord:
    """`held` has the newest reading at each heave sample, and a gap wherever that reading is too old."""

    def __init__(self) -> None:
        self.held = Trace()
        self._changes = Trace()
        self._fresh_s = 0.0

    def append(self, time_s: FloatArray, elevation_m: FloatArray) -> None:
        """NaN, or the value before, is no new reading."""
        known, changes = np.abs(elevation_m) < LARGEST_READING_M, self._changes
        if known.any():
            readings_m = elevation_m[known]
            changed = np.diff(readings_m, prepend=changes.heave_m[-1] if len(changes) else np.inf) != 0
            if changed.any():
                changes.append(time_s[known][changed], readings_m[changed])
        if len(changes):
            time_s = time_s[self._age_s(time_s) <= LONGEST_HOLD_S]
            if len(time_s):
                self.held.append(time_s, changes.heave_m[changes.time_s.searchsorted(time_s, "right") - 1])

    def is_fresh(self, time_s: FloatArray) -> BoolArray:
        """Whether the sensor's next reading was not yet overdue at these times of the heave feed."""
        if not len(self._changes):
            return np.zeros(len(time_s), dtype=bool)
        return self._age_s(time_s) <= self._fresh_s

    def review(self, heave_step_s: float, keep_from_s: float) -> None:
        """Find the sensor's own rate, and forget what is old."""
        if len(self._changes) and self._changes.time_s[-1] <= keep_from_s:
            self.held, self._changes = Trace(), Trace()
        if len(self._changes):
            self.held.forget_before(keep_from_s)
            self._changes.forget_before(keep_from_s)
        steps_s = np.diff(self._changes.time_s)
        steps_s = steps_s[steps_s <= LONGEST_HOLD_S]
        if len(steps_s):
            due_s = LATE_SHARE * usual_step_s(steps_s) - heave_step_s
            self._fresh_s = min(max(due_s, BRIDGED_S), LONGEST_HOLD_S)

    def _age_s(self, time_s: FloatArray) -> FloatArray:
        newest = self._changes.time_s.searchsorted(time_s, "right") - 1
        return np.where(newest >= 0, time_s - self._changes.time_s[newest], np.inf)
