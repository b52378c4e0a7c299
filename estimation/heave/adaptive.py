"""The default predictor: the autoregression, corrected by measured waves while they prove their worth."""

import math

import numpy as np

from estimation.heave.predictor import FIT_MEMORY_S, HORIZON_S, Prediction, Predictor
from estimation.heave.trace import Trace
from estimation.heave.wave_gain import INPUTS, WAVE_LAGS, TrackRecord, WaveModel, fit_wave_model
from estimation.heave.wave_record import WaveRecord
from estimation.series import FloatArray, IndexArray

ROWS_PER_INPUT = 4
REFUSED_S = 300.0
"""Waves that are implausible for this much longer than plausible are from a changed sensor or sea."""
_WAITING_COLUMNS = np.cumsum([1, INPUTS, len(HORIZON_S), len(HORIZON_S)])
"""A time, its inputs, its prediction from heave alone, and its correction."""


class AdaptivePredictor:
    """The waves only ever add a correction, so without them the prediction is what it would have been."""

    _waiting: FloatArray
    _refused_s: float

    def __init__(self, heave_alone: Predictor, waves: WaveRecord) -> None:
        self._heave_alone, self._waves = heave_alone, waves
        self._forget_waves()

    def predict(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> Prediction:
        plain = self._heave_alone.predict(trace, time_s, mean_level_m)
        if self._model is None or not self._record.gain.any():
            return plain
        rows, inputs_m = self._inputs(trace, time_s, mean_level_m)
        corrections_m, plausible = self._model.corrections_m(inputs_m)
        rows = rows[plausible]
        plain.heave_m[rows] += self._record.gain * corrections_m[plausible]
        plain.variance_m2[rows] *= self._record.variance_left
        return Prediction(
            plain.heave_m, plain.variance_m2, len(rows) > 0 and int(rows[-1]) == len(time_s) - 1
        )

    def learn(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> None:
        """Runs before the autoregression learns these times, so that its errors are out of sample."""
        rows, inputs_m = self._inputs(trace, time_s, mean_level_m)
        if len(rows):
            self._expect(trace, time_s[rows], inputs_m, mean_level_m)
        due = self._waiting[:, 0] + HORIZON_S[-1] < trace.time_s[-1]
        if due.any():
            self._score(trace, self._waiting[due])
            self._waiting = self._waiting[~due]
        if self._refused_s > REFUSED_S:
            self._forget_waves()

    def _forget_waves(self) -> None:
        self._model: WaveModel | None = None
        self._record = TrackRecord()
        self._waiting = np.empty((0, _WAITING_COLUMNS[-1]))
        self._products_m2 = np.zeros((INPUTS, INPUTS + len(HORIZON_S)))
        self._count = self._refused_s = 0.0

    def _inputs(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> tuple[IndexArray, FloatArray]:
        """The rows with fresh waves and whole windows, and their inputs. Rises ignore the sensor's datum."""
        rows = self._waves.is_fresh(time_s).nonzero()[0]
        if not len(rows):
            return rows, np.empty((0, INPUTS))
        heave, waves = (self._heave_alone.lags.windows(t, time_s[rows]) for t in (trace, self._waves.held))
        whole = ~(heave.missing.any(axis=1) | waves.missing[:, : WAVE_LAGS + 1].any(axis=1))
        inputs_m = np.hstack([heave.heave_m - mean_level_m, np.diff(waves.heave_m[:, WAVE_LAGS::-1])])
        return rows[whole], inputs_m[whole]

    def _expect(self, trace: Trace, time_s: FloatArray, inputs_m: FloatArray, mean_level_m: float) -> None:
        plain_m = self._heave_alone.predict(trace, time_s, mean_level_m).heave_m + mean_level_m
        corrections_m, plausible = np.full_like(plain_m, np.nan), np.ones(len(time_s), dtype=bool)
        if self._model is not None:
            corrections_m, plausible = self._model.corrections_m(inputs_m)
        surplus = len(plausible) - 2 * int(plausible.sum())
        self._refused_s = max(0.0, self._refused_s + surplus * self._heave_alone.lags.spacing_s)
        rows = np.column_stack([time_s, inputs_m, plain_m, corrections_m])
        self._waiting = np.vstack([self._waiting, rows[plausible]])

    def _score(self, trace: Trace, due: FloatArray) -> None:
        lags = self._heave_alone.lags
        came_m, measured = trace.between_samples(due[:, :1] + HORIZON_S, lags.shortest_gap_s)
        whole = measured.all(axis=1)
        _, inputs_m, plain_m, corrections_m = np.hsplit(due[whole], _WAITING_COLUMNS[:-1])
        errors_m = came_m[whole] - plain_m
        corrected = np.isfinite(corrections_m[:, 0])
        self._record.add(corrections_m[corrected], errors_m[corrected], lags.spacing_s)
        kept = math.exp(-len(errors_m) * lags.spacing_s / FIT_MEMORY_S)
        self._products_m2 = kept * self._products_m2 + inputs_m.T @ np.hstack([inputs_m, errors_m])
        self._count = kept * self._count + len(errors_m)
        if self._count >= ROWS_PER_INPUT * INPUTS:
            self._model = fit_wave_model(self._products_m2 / self._count)
