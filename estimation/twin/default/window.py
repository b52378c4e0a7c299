"""The best linear estimate from a window of frames, whichever of them are missing.

With K the frames' covariance and k theirs with a wanted value, the weights are W = K⁻¹k. If the set M is
missing, and Λ = K⁻¹, they become W − Λ[:, M]·Λ[M, M]⁻¹·W[M], and the variance grows by W[M]ᵀ·Λ[M, M]⁻¹·W[M].
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import cho_factor, cho_solve, lapack

from estimation.series import BoolArray, ComplexArray, FloatArray
from estimation.twin.default.frames import FRAME_S, FRAME_STEPS, Habits
from estimation.twin.default.responses import OMEGA_RADPS, Responses
from estimation.twin.default.sea_fit import SeaFit
from estimation.twin.method import ESTIMATES, STEP_S

LAG_STEPS = 25
WINDOW_FRAMES = 64
WANTED = FRAME_STEPS * len(ESTIMATES)

_MOST_PATTERNS = 8
_LEVEL_NOISES = 1e8
"""A channel's level is unknown: its variance is this many times that of the noise."""

_AGES_S = FRAME_S * np.arange(WINDOW_FRAMES)
_BETWEEN = np.exp(1j * np.outer(_AGES_S, OMEGA_RADPS))
_WANTED_S = STEP_S * (np.arange(FRAME_STEPS) + (FRAME_STEPS - 1) / 2 - LAG_STEPS)
"""From the middle of the newest frame."""
_TO_WANTED = np.exp(-1j * np.outer(_AGES_S[::-1, None] + _WANTED_S, OMEGA_RADPS))


@dataclass(frozen=True)
class Smoothed:
    """Per window. `estimates` and `deviations` are (windows, steps, ESTIMATES).

    `surprise` is each channel's newest frame less what all the other frames expect of it, and `score` is that
    in standard deviations. Both are NaN where that frame is missing.
    """

    estimates: FloatArray
    deviations: FloatArray
    surprise: FloatArray
    score: FloatArray


class Window:
    def __init__(self, fit: SeaFit, responses: Responses, habits: Habits, level: FloatArray) -> None:
        self._level, count = level, len(habits.live)
        noise = fit.noise(habits)
        covariance = _covariance(fit.spectrum(responses, habits), noise)
        self._factor, _ = cho_factor(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        waves = responses.waves[..., habits.live] * habits.gain(OMEGA_RADPS)[:, None]
        cross = (waves * fit.waves_m2[..., None]).mT @ responses.estimates.conj()
        wanted = (_TO_WANTED @ cross.reshape(len(OMEGA_RADPS), -1)).real
        wanted = wanted.reshape(WINDOW_FRAMES, FRAME_STEPS, count, -1).swapaxes(1, 2).reshape(-1, WANTED)
        newest = np.eye(len(wanted), count, count - len(wanted))
        weights = cho_solve((self._factor, True), np.hstack([wanted, newest]), check_finite=False)
        self.prior = np.einsum("fd,fde->e", fit.waves_m2, np.abs(responses.estimates) ** 2)
        """The variance of each estimate's truth."""
        self.swing = np.sqrt(np.einsum("fd,fdc->c", fit.waves_m2, np.abs(waves) ** 2))
        """The standard deviation of each channel in these waves."""
        left = np.tile(self.prior, FRAME_STEPS) - (weights[:, :WANTED] * wanted).sum(axis=0)
        self._weights = weights
        self._variance = np.concatenate([left, -weights[-count:, WANTED:].diagonal()])
        self._patterns: dict[bytes, tuple[FloatArray, FloatArray]] = {}

    def smooth(self, values: FloatArray) -> Smoothed:
        """For each whole window in these (frames, live)."""
        count = values.shape[1]
        windows = sliding_window_view((values - self._level).ravel(), WINDOW_FRAMES * count)[::count]
        missing = np.isnan(windows)
        alike: dict[bytes, list[int]] = {}
        for row, pattern in enumerate(np.packbits(missing, axis=1)):
            alike.setdefault(pattern.tobytes(), []).append(row)
        known = np.where(missing, 0.0, windows)
        sums, variance = known @ self._weights, np.tile(self._variance, (len(windows), 1))
        pulls = known @ self._precision if missing.any() else known
        for key, rows in alike.items():
            if not (gone := missing[rows[0]]).any():
                continue
            correction = self._patterns.pop(key) if key in self._patterns else self._without(gone)
            moved, added = self._patterns[key] = correction
            sums[rows] -= pulls[rows][:, gone] @ moved
            variance[rows] += added
            if len(self._patterns) > _MOST_PATTERNS:
                del self._patterns[next(iter(self._patterns))]
        precision = np.where(missing[:, -count:], np.nan, np.maximum(-variance[:, WANTED:], 1e-30))
        shape = (len(windows), FRAME_STEPS, len(ESTIMATES))
        return Smoothed(
            sums[:, :WANTED].reshape(shape),
            np.sqrt(variance[:, :WANTED].clip(0)).reshape(shape),
            sums[:, WANTED:] / precision,
            sums[:, WANTED:] / np.sqrt(precision),
        )

    @cached_property
    def _precision(self) -> FloatArray:
        lower = np.tril(lapack.dpotri(self._factor, lower=True)[0])
        return np.asarray(lower + np.tril(lower, -1).T)

    def _without(self, missing: BoolArray) -> tuple[FloatArray, FloatArray]:
        """Λ[M, M]⁻¹·W[M], and the growth of the variance."""
        block, weights = self._precision[missing].compress(missing, axis=1), self._weights[missing]
        block.flat[:: len(block) + 1] *= 1 + 1e-12
        factor = cho_factor(block.T, lower=True, overwrite_a=True, check_finite=False)
        moved = cho_solve(factor, weights, check_finite=False)
        return moved, np.einsum("mw,mw->w", weights, moved)


def _covariance(spectrum: ComplexArray, noise: FloatArray) -> FloatArray:
    """Of a window's frames, oldest first, with the channels of each frame together."""
    count = len(noise)
    later = (_BETWEEN @ spectrum.reshape(len(spectrum), -1)).real.reshape(-1, count, count)
    later += _LEVEL_NOISES * np.diag(noise)
    later[0] += np.diag(noise)
    by_lag = np.concatenate([later[::-1], later[1:].mT]).swapaxes(0, 1).reshape(count, -1)
    rows = sliding_window_view(by_lag, WINDOW_FRAMES * count, axis=1)[:, ::-count]
    return np.ascontiguousarray(rows.swapaxes(0, 1)).reshape(WINDOW_FRAMES * count, -1)
