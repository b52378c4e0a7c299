"""Huang et al.'s two laws, for one row of ẋ = θΦ. Their forgetting factor is written λ here."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray


@dataclass(frozen=True)
class Tuning:
    """The paper's k, λ and L. Its Γ and G are one number each here, since the regressors are scaled.

    `least_excitation` bounds the smallest eigenvalue of the scaled P: 1 if the regressors are unrelated,
    and 0 if one is a mix of the others.
    """

    filter_s: float = 0.1
    forgetting_per_s: float = 0.001
    observer_per_s: float = 10.0
    adaptive_gain_per_s: float = 100.0
    gradient_gain_per_s2: float = 1.0
    least_excitation: float = 1e-4


class Law(ABC):
    """Ṗ = −λP + Φ_f Φ_fᵀ and Q̇ = −λQ + ((x − x_f)/k) Φ_fᵀ. A regressor is scaled by the root of its P."""

    def __init__(self, theta: FloatArray, step_s: float, tuning: Tuning) -> None:
        self.theta = np.array(theta, dtype=float)
        self.frozen = True
        self._step_s, self._tuning = step_s, tuning
        self._filter = np.zeros((1, len(theta) + 1))
        self._moments = np.zeros((len(theta) + 1, len(theta) + 1))
        self._weight_s = 0.0

    def update(self, state: FloatArray, regressors: FloatArray) -> None:
        """Over the steps between these rows, so a block begins with the row that ended the last.

        (x − x_f)/k is the filtered rate of x, which the trapezoidal rule pairs with Φ between two rows.
        """
        from scipy.signal import lfilter  # Slow to import, and reading a site file needs only the names.

        rate, between = np.diff(state) / self._step_s, (regressors[1:] + regressors[:-1]) / 2
        kept = math.exp(-self._step_s / self._tuning.filter_s)
        filtered, self._filter = lfilter(
            [1 - kept], [1, -kept], np.column_stack([between, rate]), axis=0, zi=self._filter
        )
        fading = np.exp(-self._tuning.forgetting_per_s * self._step_s * np.arange(len(rate), -1, -1))
        self._moments = fading[0] * self._moments + self._step_s * (filtered.T * fading[1:]) @ filtered
        self._weight_s = fading[0] * self._weight_s + self._step_s * fading[1:].sum()
        scale = np.sqrt(np.diag(self._moments)[:-1] / self._weight_s)
        self.frozen = not (scale > 0).all()
        if not self.frozen:
            p = self._moments[:-1, :-1] / np.outer(scale, scale) / self._weight_s
            q = self._moments[-1, :-1] / scale / self._weight_s
            self.frozen = bool(np.linalg.eigvalsh(p)[0] < self._tuning.least_excitation)
            if not self.frozen:
                self.theta = self._adapted(self.theta * scale, p, q, rate, between / scale) / scale

    @abstractmethod
    def _adapted(
        self, theta: FloatArray, p: FloatArray, q: FloatArray, rate: FloatArray, regressors: FloatArray
    ) -> FloatArray:
        """θ after the block. Everything is scaled."""


class AdaptiveLaw(Law):
    """θ̂′ = −Γ(θ̂P − Q), solved exactly with P and Q held through the block. It is stable at any gain."""

    def _adapted(
        self, theta: FloatArray, p: FloatArray, q: FloatArray, rate: FloatArray, regressors: FloatArray
    ) -> FloatArray:
        strengths, directions = np.linalg.eigh(p)
        closed = -np.expm1(-self._tuning.adaptive_gain_per_s * strengths * len(rate) * self._step_s)
        adapted: FloatArray = theta - directions @ (closed / strengths * ((theta @ p - q) @ directions))
        return adapted


class GradientLaw(Law):
    """θ̂′ = G·e·Φᵀ/(1 + ΦᵀΦ), with e the error of the observer x̂′ = θ̂Φ + L·e."""

    _error = 0.0

    def _adapted(
        self, theta: FloatArray, p: FloatArray, q: FloatArray, rate: FloatArray, regressors: FloatArray
    ) -> FloatArray:
        observer, error = self._tuning.observer_per_s, self._error
        kept = math.exp(-observer * self._step_s)
        gain = self._tuning.gradient_gain_per_s2 * self._step_s
        steps = gain * regressors / (1 + (regressors**2).sum(axis=1, keepdims=True))
        for measured, regressor, step in zip(rate.tolist(), regressors, steps, strict=True):
            error = kept * error + (1 - kept) / observer * (measured - float(theta @ regressor))
            theta = theta + error * step
        self._error = error
        return theta


LAWS: dict[str, type[AdaptiveLaw | GradientLaw]] = {"adaptive": AdaptiveLaw, "gradient": GradientLaw}
