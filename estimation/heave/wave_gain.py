"""What measured waves say about the errors of a prediction from heave alone, and how far to believe it."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.heave.autoregression import NOISE_FLOOR_M2
from estimation.heave.lags import LAG_COUNT
from estimation.heave.predictor import HORIZON_S
from estimation.series import BoolArray, FloatArray

WAVE_LAGS = 36
INPUTS = LAG_COUNT + WAVE_LAGS
RIDGE = 1e-5
LARGEST_SURPRISE = 4.5
LARGEST_MEAN_SQUARE = 3.0
"""Waves that the heave and their own past make less likely than this are taken for a sensor fault."""
PROOF_MEMORY_S = 1500.0
INDEPENDENT_S = 5.0
"""Prediction errors this far apart count as separate trials."""
PROOF = 4.0
"""The squared standard errors by which corrections must have helped, on average over the horizons."""


@dataclass(frozen=True)
class WaveModel:
    """Inputs are a row per time: the heave lags, then the wave's rises from lag to lag, oldest first."""

    whitening: FloatArray
    """To the standard surprise in each wave lag, given the heave lags and the older wave lags."""
    loadings_m: FloatArray
    """From the surprises to the error at each horizon."""

    def corrections_m(self, inputs_m: FloatArray) -> tuple[FloatArray, BoolArray]:
        """Also says for each row whether its waves are plausible."""
        surprises = inputs_m @ self.whitening
        squares = surprises**2
        plausible = (squares.max(axis=1) < LARGEST_SURPRISE**2) & (squares.mean(axis=1) < LARGEST_MEAN_SQUARE)
        return surprises @ self.loadings_m, plausible


def fit_wave_model(moments_m2: FloatArray) -> WaveModel:
    """By Cholesky factors, from the mean products of the inputs with themselves and then with the errors."""
    covariance = moments_m2[:, :INPUTS]
    factor = np.linalg.cholesky(covariance + np.diag(RIDGE * covariance.diagonal() + NOISE_FLOOR_M2))
    whitening = np.linalg.inv(factor)[LAG_COUNT:]
    return WaveModel(whitening.T.copy(), whitening @ moments_m2[:, INPUTS:])


class TrackRecord:
    """Corrections made before the fact, against the errors that they were to remove."""

    def __init__(self) -> None:
        self.gain = np.zeros(len(HORIZON_S))
        """The share of a correction that has been worth making, per horizon: none until that is proved."""
        self.variance_left = np.ones(len(HORIZON_S))
        self._sums_m2 = np.full((3, len(HORIZON_S)), NOISE_FLOOR_M2)
        self._seen_s = 0.0

    def add(self, corrections_m: FloatArray, errors_m: FloatArray, spacing_s: float) -> None:
        duration_s = len(errors_m) * spacing_s
        kept = math.exp(-duration_s / PROOF_MEMORY_S)
        products = np.array([corrections_m**2, corrections_m * errors_m, errors_m**2]).sum(axis=1)
        self._sums_m2 = kept * self._sums_m2 + products + NOISE_FLOOR_M2
        self._seen_s = kept * self._seen_s + duration_s
        offered, matched, erred = self._sums_m2
        evidence = np.maximum(matched, 0) ** 2 / (offered * erred) * self._seen_s / INDEPENDENT_S
        trust = (1 - 1 / np.maximum(evidence, 1)) * (evidence[1:].mean() > PROOF)
        self.gain = np.clip(matched / offered, 0, 1) * trust
        self.variance_left = 1 - self.gain * (2 * matched - self.gain * offered) / erred
