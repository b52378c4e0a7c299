"""The width of the prediction's band, set by the predictor's own past errors."""

import math

import numpy as np

from estimation.heave.predictor import HORIZON_S, Prediction
from estimation.heave.trace import Trace
from estimation.series import FloatArray

MEMORY_S = 800.0
PRIOR_S = 60.0
PRIOR_RATIO = 1.5
"""A young model flatters itself, so the band starts wider than the model's own."""


class BandCheck:
    """Per horizon, the mean of squared error over stated variance, for predictions made before the fact."""

    def __init__(self) -> None:
        self._waiting = np.empty((0, 1 + 2 * len(HORIZON_S)))
        self._ratio_sum_s = np.full(len(HORIZON_S), PRIOR_S * PRIOR_RATIO)
        self._weight_s = np.full(len(HORIZON_S), PRIOR_S)

    @property
    def variance_ratio(self) -> FloatArray:
        return np.asarray(self._ratio_sum_s / self._weight_s)

    def expect(self, time_s: FloatArray, prediction: Prediction) -> None:
        """Hold predictions, in the trace's own datum, until their last horizon has passed."""
        rows = np.column_stack([time_s, prediction.heave_m, prediction.variance_m2])
        self._waiting = np.vstack([self._waiting, rows])

    def score(self, trace: Trace, spacing_s: float, shortest_gap_s: float) -> None:
        """Compare what has come due with the trace; each prediction stands for `spacing_s` of time."""
        due = self._waiting[:, 0] + HORIZON_S[-1] < trace.time_s[-1]
        rows, self._waiting = self._waiting[due], self._waiting[~due]
        if not len(rows):
            return
        heave, variance = np.hsplit(rows[:, 1:], 2)
        came_m, measured = trace.between_samples(rows[:, :1] + HORIZON_S, shortest_gap_s)
        ratio = (came_m - heave) ** 2 / variance
        # The cap keeps one wild minute from widening it for hours.
        ratio = np.minimum(ratio, 25 * np.maximum(self.variance_ratio, 1))
        kept = math.exp(-len(rows) * spacing_s / MEMORY_S)
        self._ratio_sum_s = kept * self._ratio_sum_s + spacing_s * (ratio * measured).sum(axis=0)
        self._weight_s = kept * self._weight_s + spacing_s * measured.sum(axis=0)
