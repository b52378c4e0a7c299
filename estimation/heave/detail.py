"""What the newest samples of a fast feed tell beyond their averages."""

from dataclasses import dataclass

import numpy as np

from estimation.heave.autoregression import NOISE_FLOOR_M2
from estimation.heave.lags import LAG_COUNT, Lags, Windows
from estimation.heave.trace import Trace
from estimation.series import FloatArray

DETAIL_COUNT = 20
FINEST_STEP_S = 0.1
STEPS = 8
"""The forecast steps that are corrected directly; the autoregression carries the correction on."""
RIDGE = 1e-14
_PAST = LAG_COUNT - STEPS


@dataclass(frozen=True)
class Correction:
    """Linear maps to the first `STEPS` standard innovations, and the share of each that is thus foreseen."""

    from_lags: FloatArray
    from_details: FloatArray
    foreseen: FloatArray


class Detail:
    """Regresses the coming innovations on the part of the newest samples that the lags do not explain."""

    def __init__(self, lags: Lags) -> None:
        step_s = lags.sample_step_s * max(1, round(FINEST_STEP_S / lags.sample_step_s))
        self._ages_s = np.arange(DETAIL_COUNT) * step_s
        self._lead_s = STEPS * lags.spacing_s
        self._products_m2 = np.zeros((LAG_COUNT + DETAIL_COUNT,) * 2)
        self._count = 0.0

    def samples(self, trace: Trace, time_s: FloatArray, mean_level_m: float) -> FloatArray:
        return np.interp(time_s - self._ages_s[:, None], trace.time_s, trace.heave_m).T - mean_level_m

    def learn(
        self, trace: Trace, time_s: FloatArray, windows: Windows, mean_level_m: float, kept: float
    ) -> None:
        """The newest `STEPS` lags of each whole window are the future of the rest."""
        whole = ~windows.missing.any(axis=1)
        lags = windows.heave_m[whole]
        details = self.samples(trace, time_s[whole] - self._lead_s, mean_level_m)
        rows = np.hstack([lags[:, STEPS:], details, lags[:, STEPS - 1 :: -1]])
        self._products_m2 = kept * self._products_m2 + rows.T @ rows
        self._count = kept * self._count + len(rows)

    def correction(self) -> Correction:
        """By Cholesky factors in the order past, details, future; shrunk as far as chance explains it."""
        size, end = len(self._products_m2), _PAST + DETAIL_COUNT
        from_lags = np.zeros((LAG_COUNT, STEPS))
        if self._count < 3 * size:
            return Correction(from_lags, np.zeros((DETAIL_COUNT, STEPS)), np.zeros(STEPS))
        covariance = self._products_m2 / self._count
        factor = np.linalg.cholesky(covariance + (RIDGE * covariance.trace() + NOISE_FLOOR_M2) * np.eye(size))
        future = factor[end:, _PAST:]
        loadings = np.linalg.solve(np.linalg.cholesky(future @ future.T), future[:, :DETAIL_COUNT]).T
        explained = (loadings**2).sum(axis=0)
        by_chance = 2 * DETAIL_COUNT / (self._count - _PAST)
        trust = np.maximum(0, 1 - by_chance * (1 - explained) / np.maximum(explained, 1e-12))
        weights = np.linalg.solve(
            factor[:end, :end].T, np.vstack([np.zeros((_PAST, STEPS)), loadings * trust])
        )
        from_lags[:_PAST] = weights[:_PAST]
        return Correction(from_lags, weights[_PAST:], np.minimum(explained * trust**2, 0.99))
