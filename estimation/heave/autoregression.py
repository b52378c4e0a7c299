"""An autoregression, x[n] = Σ a[k]·x[n−k] + e[n], fitted to the covariance of lag windows."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from estimation.heave.lags import LAG_COUNT, Windows
from estimation.series import BoolArray, FloatArray

NOISE_FLOOR_M2 = 1e-14
RIDGES = (1e-12, 1e-9, 1e-6, 1e-4, 1e-2, 1.0, 100.0)
"""White noise added to the covariance, as shares of the variance: the least that tames the model."""
LARGEST_GROWTH = 1.2
"""A forecast cannot have more variance than the heave itself, bar sampling error."""
WINDOWS_PER_LAG = 30


@dataclass(frozen=True)
class Completion:
    """The lags that consecutive windows all miss: Gaussian, given the lags that are there."""

    rows: slice
    missing: BoolArray
    heave_m: FloatArray
    covariance_m2: FloatArray


@dataclass(frozen=True)
class Autoregression:
    covariance_m2: FloatArray
    coefficients: FloatArray
    innovation_m2: float
    path: FloatArray
    """Row j takes a window to the forecast j + 1 steps ahead."""

    @cached_property
    def _precision(self) -> FloatArray:
        return np.asarray(np.linalg.inv(self.covariance_m2), dtype=float)

    def completions(self, windows: Windows) -> Iterator[Completion]:
        """With precision Q, the missing part m has mean −Qmm⁻¹·Qmo·x_o and covariance Qmm⁻¹."""
        if not windows.missing.any():
            return
        changes = (windows.missing[1:] != windows.missing[:-1]).any(axis=1).nonzero()[0] + 1
        for first, end in pairwise([0, *changes.tolist(), len(windows.missing)]):
            missing = windows.missing[first]
            if missing.any():
                precision = self._precision[missing]
                covariance = np.linalg.inv(precision[:, missing])
                gain = covariance @ precision[:, ~missing]
                yield Completion(
                    slice(first, end), missing, -windows.heave_m[first:end, ~missing] @ gain.T, covariance
                )

    def error_response_m(self) -> FloatArray:
        """Entry (j, i) is the error at step j + 1 from a standard innovation at step i + 1."""
        impulse = np.r_[1.0, self.path[:-1, 0]] * np.sqrt(self.innovation_m2)
        steps = np.arange(len(impulse))
        return np.asarray(np.tril(impulse[steps[:, None] - steps]))

    def spectral_shape(self, points: int) -> FloatArray:
        """1 / |1 − Σ a[k]·exp(−iωk)|² at `numpy.fft.rfftfreq(points)` cycles per step."""
        return np.asarray(1 / (np.abs(np.fft.rfft(np.r_[1.0, -self.coefficients], points)) ** 2 + 1e-18))


def fit_autoregression(covariance_m2: FloatArray, window_count: float, steps: int) -> Autoregression:
    """Forward-backward least squares, averaged over model orders.

    The Cholesky factor splits the regression into what each further lag adds. Tapering those parts is
    the same as averaging the models of all orders, which forecasts better than choosing one.
    """
    symmetric = (covariance_m2 + covariance_m2[::-1, ::-1]) / 2
    highest_order = np.clip(window_count / WINDOWS_PER_LAG, 12, 1.3 * LAG_COUNT)
    taper = np.clip(1.6 * (1 - np.arange(LAG_COUNT - 1) / highest_order), 0, 1)
    for ridge in RIDGES:
        covariance = symmetric + (ridge * symmetric[0, 0] + NOISE_FLOOR_M2) * np.eye(LAG_COUNT)
        try:
            factor = np.linalg.cholesky(covariance[1:, 1:])
        except np.linalg.LinAlgError:  # rounding, on a signal with next to no noise
            continue
        parts = np.linalg.solve(factor, covariance[1:, 0])
        coefficients = np.linalg.solve(factor.T, taper * parts)
        path = _iterate(coefficients, steps)
        if ((path @ covariance) * path).sum(axis=1).max() <= LARGEST_GROWTH * covariance[0, 0]:
            break
    innovation = covariance[0, 0] - (taper * (2 - taper)) @ parts**2
    return Autoregression(covariance, coefficients, max(float(innovation), NOISE_FLOOR_M2), path)


def _iterate(coefficients: FloatArray, steps: int) -> FloatArray:
    rows = np.vstack([np.empty((steps, LAG_COUNT)), np.eye(LAG_COUNT)])
    for row in range(steps - 1, -1, -1):
        rows[row] = coefficients @ rows[row + 1 : row + LAG_COUNT]
    return rows[:steps][::-1].copy()
