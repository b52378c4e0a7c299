"""Vettestad's time-domain predictor: ARX(2,1,1), a mass-spring-damper driven by wave elevation.

    y[n] = a1·y[n−1] + a2·y[n−2] + b·u[n−1] + e[n]

It steps at about 1 s and is fitted by least squares to the last 20 minutes. The thesis had no elevation,
and made u from white noise and a second-order filter. Such a u says nothing of the real waves, so b tends
to zero, and with no wave sensor it is zero here. A measured u is carried forward by a second-order filter.
"""

import math
from dataclasses import dataclass

import numpy as np

from estimation.heave.autoregression import NOISE_FLOOR_M2
from estimation.heave.lags import Lags
from estimation.heave.predictor import HORIZON_S, PAST_KNOTS, Prediction, Predictor
from estimation.heave.trace import Trace
from estimation.heave.wave_record import WaveRecord
from estimation.series import FloatArray

STEP_S = 1.0
WINDOW_S = 1200.0
FEWEST_ROWS = 60
_HEAVE, _WAVES = slice(0, PAST_KNOTS), slice(PAST_KNOTS, PAST_KNOTS + 3)
"""The columns of a row of lags, each newest first."""


@dataclass(frozen=True)
class _Fit:
    weights: FloatArray
    """From a row of lags to each horizon."""
    variance_share: FloatArray
    """The error's variance, as a share of that of the heave."""


class ArxPredictor:
    """Takes the feed's rate and the sea's variance from the autoregression, and nothing else."""

    def __init__(self, heave_alone: Predictor, waves: WaveRecord) -> None:
        self._heave_alone, self._waves = heave_alone, waves
        sample_step_s = heave_alone.lags.sample_step_s
        self._step_s = sample_step_s * max(1, round(STEP_S / sample_step_s))
        self._steps = math.ceil(HORIZON_S[-1] / self._step_s) + 4
        knot_s = np.arange(1 - PAST_KNOTS, self._steps + 1) * self._step_s
        self._readout = Lags(self._step_s).readout(knot_s, HORIZON_S)
        self._time_s, self._rows_m = np.empty(0), np.empty((0, _WAVES.stop))
        self._undriven: _Fit | None = None
        self._driven: _Fit | None = None
        self._wave_datum_m = 0.0

    def predict(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> Prediction:
        """Where a gap hides the lags, all that it knows is the mean level and the sea's variance."""
        lags_m = self._lags(trace, time_s)
        lags_m[:, _HEAVE] -= mean_level_m
        lags_m[:, _WAVES] -= self._wave_datum_m
        known = np.isfinite(lags_m)
        heave_m, share = np.zeros((len(time_s), len(HORIZON_S))), np.ones((len(time_s), len(HORIZON_S)))
        for fit, rows in ((self._undriven, known[:, _HEAVE].all(axis=1)), (self._driven, known.all(axis=1))):
            if fit is not None:
                heave_m[rows], share[rows] = np.nan_to_num(lags_m[rows]) @ fit.weights, fit.variance_share
        uses_waves = self._driven is not None and bool(known[-1].all())
        return Prediction(heave_m, share * self._heave_alone.model.covariance_m2[0, 0], uses_waves)

    def learn(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> None:
        kept = self._time_s > time_s[-1] - WINDOW_S
        self._time_s = np.concatenate([self._time_s[kept], time_s])
        self._rows_m = np.vstack([self._rows_m[kept], self._lags(trace, time_s)])
        rows_m = self._rows_m[np.isfinite(self._rows_m[:, _HEAVE]).all(axis=1)]
        rows_m[:, _HEAVE] -= mean_level_m
        driven_m = rows_m[np.isfinite(rows_m).all(axis=1)]
        rows_m[:, _WAVES] = 0.0
        self._undriven = self._fit(rows_m)
        if len(driven_m):
            self._wave_datum_m = float(driven_m[:, _WAVES].mean())
            driven_m[:, _WAVES] -= self._wave_datum_m
        self._driven = self._fit(driven_m)

    def _lags(self, trace: Trace, time_s: FloatArray) -> FloatArray:
        """NaN where a lag is not known."""
        at_s = time_s[:, None] - self._step_s * np.arange(PAST_KNOTS)
        lags_m = np.full((len(time_s), _WAVES.stop), np.nan)
        lags_m[:, _HEAVE] = self._sampled(trace, at_s)
        fresh = self._waves.is_fresh(time_s)
        if fresh.any():
            lags_m[fresh, _WAVES] = self._sampled(self._waves.held, at_s[fresh, :3])
        return lags_m

    def _sampled(self, trace: Trace, at_s: FloatArray) -> FloatArray:
        lags, time_s = self._heave_alone.lags, trace.time_s
        after = time_s.searchsorted(at_s)
        to_next_s, from_last_s = time_s[after] - at_s, np.where(after > 0, at_s - time_s[after - 1], np.inf)
        on_a_sample = np.minimum(to_next_s, from_last_s) <= 0.3 * lags.sample_step_s
        known = on_a_sample | (to_next_s + from_last_s <= lags.shortest_gap_s)
        return np.where(known, np.interp(at_s, time_s, trace.heave_m), np.nan)

    def _fit(self, rows_m: FloatArray) -> _Fit | None:
        """The state is (y[n], y[n−1], u[n], u[n−1]); its error grows as P ← T·P·Tᵀ + Q."""
        if len(rows_m) < FEWEST_ROWS:
            return None
        state = np.array([0, 1, PAST_KNOTS, PAST_KNOTS + 1])
        now, before = rows_m[:, state], rows_m[:, state + 1]
        transition = np.zeros((4, 4))
        transition[0, :3] = np.linalg.lstsq(before[:, :3], now[:, 0])[0]
        transition[2, 2:] = np.linalg.lstsq(before[:, 2:], now[:, 2])[0]
        transition[1, 0] = transition[3, 2] = 1.0
        residuals = now - before @ transition.T
        # Least squares can give a growing oscillation, which no hull has.
        transition /= max(1.0, float(np.abs(np.linalg.eigvals(transition)).max()))
        noise = residuals.T @ residuals / len(rows_m)
        knots = np.zeros((PAST_KNOTS + self._steps, _WAVES.stop))
        knots[:PAST_KNOTS, _HEAVE] = np.eye(PAST_KNOTS)[::-1]
        power, error, variance_m2 = np.eye(4), np.zeros((4, 4)), []
        for step in range(self._steps):
            power, error = transition @ power, transition @ error @ transition.T + noise
            knots[PAST_KNOTS + step, state] = power[0]
            variance_m2.append(error[0, 0])
        at_horizons_m2 = np.interp(HORIZON_S, self._step_s * np.arange(1, self._steps + 1), variance_m2)
        return _Fit((self._readout @ knots).T, at_horizons_m2 / (np.mean(now[:, 0] ** 2) + NOISE_FLOOR_M2))
