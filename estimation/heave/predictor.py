"""Heave over the next 30 s, from a model that fits itself and a band that checks itself."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.heave.autoregression import Autoregression, fit_autoregression
from estimation.heave.detail import STEPS, Detail
from estimation.heave.lags import LAG_COUNT, Lags, Windows
from estimation.heave.trace import Trace
from estimation.series import FloatArray

HORIZON_STEP_S = 0.5
HORIZON_S = np.arange(61, dtype=float) * HORIZON_STEP_S
FIT_MEMORY_S = 2400.0
PAST_KNOTS = 4
COMPLETION_PASSES = 3
STURDY_NOISE_SHARE = 1e-3
STURDY_DEVIATIONS = 5.0
"""A model fitted to very clean heave magnifies the smallest glitch into metres. So its path must lie
within this many standard deviations of that of a model which expects noise, or that one is used."""


@dataclass(frozen=True)
class Prediction:
    """A row per time and a column per `HORIZON_S`, about the mean level."""

    heave_m: FloatArray
    variance_m2: FloatArray
    """As the model has it, before it is checked against past errors."""
    uses_waves: bool = False
    """Of the newest row."""


class Predictor:
    """Learns from past windows of the trace, and is a fixed linear map between lessons."""

    def __init__(self, lags: Lags, trace: Trace, mean_level_m: float) -> None:
        self.lags = lags
        self._steps = math.ceil(HORIZON_S[-1] / lags.spacing_s) + 5
        self._readout = lags.readout(np.arange(1 - PAST_KNOTS, self._steps + 1) * lags.spacing_s, HORIZON_S)
        self._learnt_until_s = float(trace.time_s[-1])
        lead_in_s = min(LAG_COUNT * lags.spacing_s, 0.7 * (trace.time_s[-1] - trace.time_s[0]))
        whole = trace.time_s > trace.time_s[0] + lead_in_s
        time_s = self.thinned(trace.time_s[whole])
        windows = self._windows(trace, time_s, mean_level_m)
        self._detail = Detail(lags) if lags.averaged_s > 0 else None
        if self._detail is not None:
            self._detail.learn(trace, time_s, windows, mean_level_m, kept=0.0)
        # Straight lines across the gaps give a first model, which then fills them better.
        absent = windows.missing.sum(axis=1)
        best = windows.heave_m[absent <= np.quantile(absent, 0.3)]
        self._products_m2, self._window_count = best.T @ best, float(len(best))
        self._refit()
        for _ in range(COMPLETION_PASSES):
            self._learn(windows, kept=1e-3)

    def thinned(self, time_s: FloatArray) -> FloatArray:
        """About one time per lag spacing: closer windows repeat each other."""
        return time_s[np.diff(np.floor(time_s / (0.9 * self.lags.spacing_s)), prepend=-np.inf) > 0]

    def learn(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> None:
        """Take in the windows that end at these times, and refit."""
        kept = math.exp((self._learnt_until_s - time_s[-1]) / FIT_MEMORY_S)
        self._learnt_until_s = float(time_s[-1])
        windows = self._windows(trace, time_s, mean_level_m)
        if self._detail is not None:
            self._detail.learn(trace, time_s, windows, mean_level_m, kept)
        self._learn(windows, kept)

    def predict(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> Prediction:
        windows = self._windows(trace, time_s, mean_level_m)
        variance = np.empty((len(time_s), len(HORIZON_S)))
        variance[:] = self._variance_m2
        whole = np.ones((len(time_s), 1))
        for part in self.model.completions(windows):
            whole[part.rows] = 0.0
            windows.heave_m[part.rows, part.missing] = part.heave_m
            weights = self._weights[part.missing]
            variance[part.rows] += ((part.covariance_m2 @ weights) * weights).sum(axis=0)
        heave = windows.heave_m @ self._weights
        if self._detail is not None:
            details = self._detail.samples(trace, time_s, mean_level_m)
            innovations = (
                windows.heave_m @ self._correction.from_lags + details @ self._correction.from_details
            )
            heave += (whole * innovations) @ self._early_errors_m
            variance -= whole * self._foreseen_m2
        sturdy = windows.heave_m @ self._sturdy_weights
        astray = ((heave - sturdy) ** 2 > STURDY_DEVIATIONS**2 * self._sturdy_variance_m2).any(axis=1)
        if astray.any():
            heave[astray] = sturdy[astray]
            variance[astray] = np.maximum(variance[astray], self._sturdy_variance_m2)
        return Prediction(heave, variance)

    def _windows(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> Windows:
        windows = self.lags.windows(trace, time_s)
        return Windows(windows.heave_m - mean_level_m, windows.missing)

    def _learn(self, windows: Windows, kept: float) -> None:
        """A step of expectation-maximisation: a missing lag counts with its mean and its covariance."""
        useful = windows.missing.mean(axis=1) <= 0.5
        if not useful.any():
            return
        windows = Windows(windows.heave_m[useful], windows.missing[useful])
        products = kept * self._products_m2
        for part in self.model.completions(windows):
            windows.heave_m[part.rows, part.missing] = part.heave_m
            products[np.ix_(part.missing, part.missing)] += len(part.heave_m) * part.covariance_m2
        self._products_m2 = products + windows.heave_m.T @ windows.heave_m
        self._window_count = kept * self._window_count + len(windows.heave_m)
        self._refit()

    def _refit(self) -> None:
        covariance = self._products_m2 / self._window_count
        self.model: Autoregression = fit_autoregression(covariance, self._window_count, self._steps)
        self._weights, errors_m, self._variance_m2 = self._at_horizons(self.model)
        noisy = covariance + STURDY_NOISE_SHARE * covariance[0, 0] * np.eye(LAG_COUNT)
        sturdy = fit_autoregression(noisy, self._window_count, self._steps)
        self._sturdy_weights, _, self._sturdy_variance_m2 = self._at_horizons(sturdy)
        if self._detail is not None:
            self._correction = self._detail.correction()
            self._early_errors_m = errors_m[:, :STEPS].T.copy()
            self._foreseen_m2 = self._correction.foreseen @ self._early_errors_m**2

    def _at_horizons(self, model: Autoregression) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The weights of the lags, the response to each innovation, and the error's variance."""
        knots = np.vstack([np.eye(PAST_KNOTS, LAG_COUNT)[::-1], model.path])
        errors_m = self._readout[:, PAST_KNOTS:] @ model.error_response_m()
        variance_m2 = np.maximum((errors_m**2).sum(axis=1), model.innovation_m2 / 4)
        return (self._readout @ knots).T.copy(), errors_m, variance_m2
