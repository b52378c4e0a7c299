"""The Kalman filter's steps, which also refine the loads of the last few. Importing this imports numba."""

from typing import Any, NamedTuple

import numpy as np

from estimation.compiler import kernel
from estimation.series import BoolArray, FloatArray

_OUTLIER = 25.0
"""A squared innovation, over its expected value."""
_JUMP_SAMPLES = 3
_MISFIT_STEPS = 300


class Belief(NamedTuple):
    """`mean` holds the states, then the three loads of this step and of each earlier one that is kept.

    `covariance` is that of the states with all these, and `load_variance` the loads' own.
    `misfit` and `outliers` are by sensor. `moment_Nm` is the gyroscopes' in the last step.
    """

    mean: FloatArray
    covariance: FloatArray
    load_variance: FloatArray
    misfit: FloatArray
    outliers: FloatArray
    moment_Nm: FloatArray


@kernel
def _stepped(model: Any, matrix: FloatArray) -> FloatArray:
    """transition @ matrix. After the hull's, each state depends only on itself and its neighbours."""
    transition, hull = model.transition, model.hull_states
    out = np.empty_like(matrix)
    np.dot(transition[:hull], matrix, out[:hull])
    for i in range(hull, len(matrix)):
        k = min(i, len(matrix) - 2)
        a, b, c = transition[i, k - 1], transition[i, k], transition[i, k + 1]
        row, before, at, after = out[i], matrix[k - 1], matrix[k], matrix[k + 1]
        for j in range(len(row)):
            row[j] = a * before[j] + b * at[j] + c * after[j]
    return out


@kernel
def _predict(model: Any, belief: Belief, moment_Nm: float, added: FloatArray) -> None:
    mean, covariance, n = belief.mean, belief.covariance, len(model.transition)
    mean[:n] = model.transition @ mean[:n] + model.moment_step * (moment_Nm + belief.moment_Nm[0]) / 2
    belief.moment_Nm[0] = moment_Nm
    moved = _stepped(model, covariance)
    own = _stepped(model, moved[:, :n].T.copy())
    for i in range(n):
        own[i, i] += added[i]
    for i in range(len(mean) - 1, n + 2, -1):
        mean[i], belief.load_variance[i - n] = mean[i - 3], belief.load_variance[i - n - 3]
    newest = model.loads @ own
    for axis in range(3):
        mean[n + axis] = model.loads[axis] @ mean[:n]
        belief.load_variance[axis] = model.loads[axis] @ newest[axis]
    for i in range(n):
        row, earlier, later = covariance[i], moved[i, n:], covariance[i, n + 3 :]
        for j in range(n):
            row[j] = (own[i, j] + own[j, i]) / 2
        for axis in range(3):
            row[n + axis] = newest[axis, i]
        for j in range(len(later)):
            later[j] = earlier[j]


@kernel
def _correct(model: Any, belief: Belief, sensor: int, value: float, noise: float, interval: float) -> None:
    """P becomes (I − KC)·P. A lone outlier is passed over, and a lasting one is a jump of the sensor."""
    mean, covariance, n = belief.mean, belief.covariance, len(model.transition)
    sensing = model.sensing[sensor]
    innovation = value - sensing @ mean[:n] - model.moment_sensed[sensor] * belief.moment_Nm[0]
    shared = sensing @ covariance
    expected = sensing @ shared[:n] + noise
    square = innovation**2 / expected
    belief.misfit[sensor] += (min(square, _OUTLIER) - belief.misfit[sensor]) * interval / _MISFIT_STEPS
    belief.outliers[sensor] = belief.outliers[sensor] + 1 if square > _OUTLIER else 0
    if belief.outliers[sensor] >= _JUMP_SAMPLES:
        shift = innovation * model.shifts[sensor]
        for i in range(n):
            for j in range(n):
                covariance[i, j] += shift[i] * shift[j]
    if square > _OUTLIER:
        return
    for i in range(len(mean)):
        gain = shared[i] / expected
        mean[i] += gain * innovation
        if i < n:
            row = covariance[i]
            for j in range(len(row)):
                row[j] -= gain * shared[j]
        else:
            belief.load_variance[i - n] -= gain * shared[i]


@kernel
def advance(
    model: Any,
    belief: Belief,
    heard: FloatArray,
    moment_Nm: FloatArray,
    axes: BoolArray,
    sea: float,
    slow: float,
    out: FloatArray,
) -> None:
    """`heard` is values, variances and intervals. `out` takes each row's kept loads, then their variances.

    `sea` and `slow` scale the two kinds of noise. An axis with no sensor is given no waves.
    """
    n = len(model.transition)
    added = np.empty(n)
    for row in range(len(axes)):
        for i in range(n):
            added[i] = model.wander[i]
            for axis in range(3):
                added[i] += axes[row, axis] * (sea * model.waves[axis, i] + slow * model.slow[axis, i])
        _predict(model, belief, moment_Nm[row], added)
        for sensor in range(len(model.sensing)):
            if np.isfinite(heard[0, row, sensor]):
                noise = heard[1, row, sensor] + sea * model.least_variance[sensor]
                _correct(model, belief, sensor, heard[0, row, sensor], noise, heard[2, row, sensor])
        for i in range(len(belief.load_variance)):
            out[0, row, i], out[1, row, i] = belief.mean[n + i], belief.load_variance[i]
