"""Everything learnt from one stretch of heave with no long gap."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from estimation.heave.band import BandCheck
from estimation.heave.lags import Lags, usual_step_s
from estimation.heave.level import HeaveLevel, HeaveStatistics
from estimation.heave.methods import Method, MethodFactory
from estimation.heave.predictor import Prediction, Predictor
from estimation.heave.trace import Trace
from estimation.heave.wave_record import WaveRecord
from estimation.series import FloatArray

LONGEST_STEP_S = 2.5
"""Time between samples further apart than this is not usable data."""
FIRST_FIT_S = 120.0
LESSON_S = 55.0
"""The model is refitted at the first review after this long; the level of heave at every review."""
RECENT_S = 600.0
RATE_TOLERANCE = 0.15
RATE_REVIEWS = 9
BAND_THINNING = 3
GAP_MEMORY_S = 300.0
SMALLEST_SD_M = 1e-4


@dataclass(frozen=True)
class Paths:
    """A row per time and a column per horizon, about the mean level."""

    heave_m: FloatArray
    sd_m: FloatArray
    uses_waves: bool = False
    """Of the newest row."""


class HeaveTracker:
    """Learns at each review and stands still between reviews, so that block boundaries cannot matter."""

    def __init__(self, make_method: MethodFactory) -> None:
        self.trace = Trace()
        self.waves = WaveRecord()
        self.level = HeaveLevel()
        self.statistics: HeaveStatistics | None = None
        self.gap_share = 0.0
        self._predictor: Predictor | None = None
        self._make_method = make_method
        self._method: Method | None = None
        self._band = BandCheck()
        self._variance_scale = self._band.variance_ratio
        self._sea_scale = 1.0
        self._recent_steps_s: deque[float] = deque(maxlen=RATE_REVIEWS)
        self._reviewed = 0
        self._learnt_until_s = -np.inf

    def paths(self, time_s: FloatArray, heave_m: FloatArray) -> Paths | None:
        """The predictions from samples that are in the trace, once there is a model."""
        if self._method is None:
            return None
        prediction = self._method.predict(self.trace, time_s, self.level.mean_m)
        prediction.heave_m[:, 0] = heave_m - self.level.mean_m
        sd_m = np.sqrt(prediction.variance_m2 * self._variance_scale + SMALLEST_SD_M**2)
        return Paths(prediction.heave_m, sd_m, prediction.uses_waves)

    def review(self, usable_s: float) -> None:
        """Learn from the samples since the last review, the newest of which completed `usable_s` of data."""
        time_s = self.trace.time_s[self._reviewed :]
        steps_s = np.diff(time_s)
        usable = steps_s <= LONGEST_STEP_S
        elapsed_s = float(time_s[-1] - time_s[0])
        unlearnt_s = self.trace.time_s[self.trace.time_s.searchsorted(self._learnt_until_s, side="right") :]
        lesson_due = time_s[-1] - self._learnt_until_s > LESSON_S
        if lesson_due:
            self._check_band(unlearnt_s)
        self.level.add(self.trace.heave_m[self._reviewed + 1 :], steps_s * usable, elapsed_s)
        step_s = usual_step_s(steps_s[usable])
        self._recent_steps_s.append(step_s)
        lost_s = float((steps_s[steps_s > Lags(step_s).shortest_gap_s] - step_s).sum())
        self.gap_share += (lost_s / elapsed_s - self.gap_share) * min(1.0, elapsed_s / GAP_MEMORY_S)
        if usable_s >= FIRST_FIT_S:
            self._learn(unlearnt_s, lesson_due)
        self.waves.review(step_s, keep_from_s=float(time_s[-1]) - RECENT_S)
        if time_s[-1] - self.trace.time_s[0] > 1.5 * RECENT_S:
            self.trace.forget_before(time_s[-1] - RECENT_S)
        self._reviewed = len(self.trace) - 1

    def largest_m(self, within_s: float) -> float:
        """The furthest from the mean level in the last seconds."""
        recent = self.trace.heave_m[self.trace.time_s.searchsorted(self.trace.time_s[-1] - within_s) :]
        return float(max(recent.max() - self.level.mean_m, self.level.mean_m - recent.min()))

    def _check_band(self, time_s: FloatArray) -> None:
        """Runs before the model is fitted to these samples, so the errors are out of sample."""
        if self._predictor is None or self._method is None:
            return
        lags, mean_m = self._predictor.lags, self.level.mean_m
        time_s = self._predictor.thinned(time_s)[::BAND_THINNING]
        given = self._method.predict(self.trace, time_s, mean_m)
        variance_m2 = given.variance_m2 * self._sea_scale + SMALLEST_SD_M**2
        self._band.expect(time_s, Prediction(given.heave_m + mean_m, variance_m2))
        self._band.score(self.trace, BAND_THINNING * lags.spacing_s, lags.shortest_gap_s)

    def _learn(self, time_s: FloatArray, lesson_due: bool) -> None:
        # A slower feed needs a new model at once; a faster one only when there is enough of it to fit.
        slowest_s, predictor = max(self._recent_steps_s), self._predictor
        if predictor is None or abs(slowest_s / predictor.lags.sample_step_s - 1) > RATE_TOLERANCE:
            alike_s = [step for step in self._recent_steps_s if step > (1 - RATE_TOLERANCE) * slowest_s]
            predictor = self._predictor = Predictor(
                Lags(float(np.mean(alike_s))), self.trace, self.level.mean_m
            )
            self._method = self._make_method(predictor, self.waves)
            self._method.learn(self.trace, predictor.thinned(self.trace.time_s), self.level.mean_m)
            self._learnt_until_s = float(time_s[-1])
        elif lesson_due and self._method is not None:
            time_s, self._learnt_until_s = predictor.thinned(time_s), float(time_s[-1])
            self._method.learn(self.trace, time_s, self.level.mean_m)
            predictor.learn(self.trace, time_s, self.level.mean_m)
        self.statistics = self.level.statistics(predictor.model, predictor.lags.spacing_s)
        # The model's long memory lags a changing sea, so its band is scaled to the present one.
        self._sea_scale = self.statistics.sd_m**2 / float(predictor.model.covariance_m2[0, 0])
        self._variance_scale = self._sea_scale * self._band.variance_ratio
