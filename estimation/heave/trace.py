"""The recent heave samples that were accepted."""

import numpy as np

from estimation.series import BoolArray, FloatArray


class Trace:
    """A growing record of heave and its running integral, from which any moving average follows at once."""

    def __init__(self) -> None:
        self._rows = np.empty((3, 1024))
        self._count = 0

    def __len__(self) -> int:
        return self._count

    @property
    def time_s(self) -> FloatArray:
        return self._rows[0, : self._count]

    @property
    def heave_m(self) -> FloatArray:
        return self._rows[1, : self._count]

    @property
    def integral_m_s(self) -> FloatArray:
        return self._rows[2, : self._count]

    def append(self, time_s: FloatArray, heave_m: FloatArray) -> None:
        first, end = self._count, self._count + len(time_s)
        if end > self._rows.shape[1]:
            self._rows = np.hstack([self._rows[:, :first], np.empty((3, end))])
        time, heave, integral = self._rows
        time[first:end], heave[first:end] = time_s, heave_m
        if first == 0:
            integral[0], first = 0.0, 1
        new, old = slice(first, end), slice(first - 1, end - 1)
        integral[new] = (time[new] - time[old]) * (heave[new] + heave[old]) / 2
        # Summing on from the last total rounds the same way however the samples were cut into blocks.
        integral[first - 1 : end] = integral[first - 1 : end].cumsum()
        self._count = end

    def between_samples(self, time_s: FloatArray, shortest_gap_s: float) -> tuple[FloatArray, BoolArray]:
        """The heave at times before the newest sample, and whether each lies outside the gaps.

        Cubic Hermite interpolation: at 1 Hz a straight line errs by more than a 1 s prediction does.
        """
        time, heave = self.time_s, self.heave_m
        after = time.searchsorted(time_s, side="right")
        before, earlier, later = after - 1, np.maximum(after - 2, 0), np.minimum(after + 1, len(self) - 1)
        step, rise = time[after] - time[before], heave[after] - heave[before]
        leaving = step * (heave[after] - heave[earlier]) / (time[after] - time[earlier]) - rise
        arriving = step * (heave[later] - heave[before]) / (time[later] - time[before]) - rise
        share = (time_s - time[before]) / step
        curve = rise + (1 - share) * ((1 - share) * leaving - share * arriving)
        return heave[before] + share * curve, step <= shortest_gap_s

    def forget_before(self, time_s: float) -> None:
        first = int(self.time_s.searchsorted(time_s))
        kept = self._rows[:, first : self._count].copy()
        kept[2] -= kept[2, 0]
        self._count -= first
        self._rows[:, : self._count] = kept
