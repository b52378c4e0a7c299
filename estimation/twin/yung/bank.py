"""Kalman filters side by side, blended by their Bayesian weights (Magill's multiple-model estimator)."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.compiler import kernel, part
from estimation.series import FloatArray

_SURPRISE = 25.0
"""A squared innovation counts for no more variances than this, so that one spike moves little."""


@dataclass(frozen=True)
class Filters:
    """Each array has the filters along its first axis. `blocks` are the 2×2 on the transition's diagonal.

    A sensor reads `sensing` x. An output is `output` x + `level`, and has the variance `rest` beside x's.
    """

    blocks: FloatArray
    process: FloatArray
    start: FloatArray
    sensing: FloatArray
    output: FloatArray
    level: FloatArray
    rest: FloatArray


@dataclass(frozen=True)
class Blend:
    """By row. `misfit` is the mean of the squared innovations over their variances, or NaN if none."""

    mean: FloatArray
    deviation: FloatArray
    misfit: FloatArray


class FilterBank:
    """Each step multiplies a weight by its likelihood to the power `haste`. None falls below `floor`."""

    def __init__(self, filters: Filters, haste: float, floor: float) -> None:
        count, states = filters.process.shape[:2]
        arrays = (
            filters.blocks,
            filters.process,
            filters.sensing,
            filters.output,
            filters.level,
            filters.rest,
        )
        self._arrays = tuple(np.array(array, dtype=float, order="C") for array in arrays)
        self._haste, self._floor = float(haste), float(floor)
        self._state, self._covariance = (
            np.zeros((count, states)),
            np.array(filters.start, dtype=float, order="C"),
        )
        self.weights = np.full(count, 1 / count)

    def update(self, readings: FloatArray, variances: FloatArray) -> Blend:
        """Both as (rows, sensors). A reading that is not finite was not made."""
        tables = (np.ascontiguousarray(readings), np.ascontiguousarray(variances))
        memory = (self._state, self._covariance, self.weights)
        return Blend(*_run(self._arrays, memory, self._haste, self._floor, *tables))


@kernel
def _run(
    arrays: tuple[FloatArray, ...],
    memory: tuple[FloatArray, FloatArray, FloatArray],
    haste: float,
    floor: float,
    readings: FloatArray,
    variances: FloatArray,
) -> tuple[FloatArray, FloatArray, FloatArray]:
    blocks, process, sensing, output, level, rest = arrays
    state, covariance, weights = memory
    count, outputs, states = output.shape
    mean, deviation = np.zeros((len(readings), outputs)), np.zeros((len(readings), outputs))
    misfit = np.full(len(readings), np.nan)
    link, squares, evidence = np.empty(states), np.empty(count), np.empty(count)
    values, spreads = np.empty(count), np.empty(count)
    for row in range(len(readings)):
        made = 0
        for f in range(count):
            _predict(blocks[f], process[f], state[f], covariance[f])
            squares[f] = evidence[f] = 0.0
        for s in range(readings.shape[1]):
            if math.isfinite(readings[row, s]):
                made += 1
                for f in range(count):
                    square, variance = _correct(
                        sensing[f, s], readings[row, s], variances[row, s], state[f], covariance[f], link
                    )
                    squares[f] += square
                    evidence[f] -= haste * (square + math.log(variance)) / 2
        if made:
            _reweigh(weights, evidence, floor)
            misfit[row] = _dot(weights, squares) / made
        for o in range(outputs):
            for f in range(count):
                values[f] = _dot(output[f, o], state[f]) + level[f, o]
                spreads[f] = _project(covariance[f], output[f, o], link) + rest[f, o]
            mean[row, o] = _dot(weights, values)
            for f in range(count):
                spreads[f] += (values[f] - mean[row, o]) ** 2
            deviation[row, o] = math.sqrt(max(_dot(weights, spreads), 0.0))
    return mean, deviation, misfit


@part
def _predict(a: FloatArray, process: FloatArray, x: FloatArray, p: FloatArray) -> None:
    """x ← A x and P ← A P Aᵀ + Q, block by block. Mirroring one triangle keeps P symmetric for good."""
    for i in range(0, len(x), 2):
        a00, a01, a10, a11 = a[i // 2, 0, 0], a[i // 2, 0, 1], a[i // 2, 1, 0], a[i // 2, 1, 1]
        x[i], x[i + 1] = a00 * x[i] + a01 * x[i + 1], a10 * x[i] + a11 * x[i + 1]
        for j in range(0, i + 1, 2):
            t00, t01 = a00 * p[i, j] + a01 * p[i + 1, j], a00 * p[i, j + 1] + a01 * p[i + 1, j + 1]
            t10, t11 = a10 * p[i, j] + a11 * p[i + 1, j], a10 * p[i, j + 1] + a11 * p[i + 1, j + 1]
            b00, b01, b10, b11 = a[j // 2, 0, 0], a[j // 2, 0, 1], a[j // 2, 1, 0], a[j // 2, 1, 1]
            p[i, j] = p[j, i] = t00 * b00 + t01 * b01 + process[i, j]
            p[i, j + 1] = p[j + 1, i] = t00 * b10 + t01 * b11 + process[i, j + 1]
            p[i + 1, j] = p[j, i + 1] = t10 * b00 + t11 * b01 + process[i + 1, j]
            p[i + 1, j + 1] = p[j + 1, i + 1] = t10 * b10 + t11 * b11 + process[i + 1, j + 1]


@part
def _correct(
    c: FloatArray, reading: float, noise: float, x: FloatArray, p: FloatArray, link: FloatArray
) -> tuple[float, float]:
    """With K = P Cᵀ / S. Gives the squared innovation over S, and S."""
    innovation = reading - _dot(c, x)
    expected = _project(p, c, link) + noise
    variance = max(expected, innovation**2 / _SURPRISE)
    for i in range(len(x)):
        gain = link[i] / variance
        x[i] += gain * innovation
        for j in range(len(x)):
            p[i, j] -= gain * link[j]
    return innovation**2 / variance, variance


@part
def _reweigh(weights: FloatArray, evidence: FloatArray, floor: float) -> None:
    """Bayes' rule. What lifts the weakest to the floor comes from the others' shares above it."""
    best, total, above = -math.inf, 0.0, 0.0
    for f in range(len(weights)):
        best = max(best, evidence[f])
    for f in range(len(weights)):
        weights[f] *= math.exp(evidence[f] - best)
        total += weights[f]
    for f in range(len(weights)):
        weights[f] = max(weights[f] / total - floor, 0.0)
        above += weights[f]
    for f in range(len(weights)):
        weights[f] = floor + weights[f] / above * (1 - floor * len(weights))


@part
def _project(p: FloatArray, c: FloatArray, link: FloatArray) -> float:
    """C P Cᵀ, leaving P Cᵀ in `link`."""
    for i in range(len(c)):
        total = 0.0
        for j in range(len(c)):
            total += p[i, j] * c[j]
        link[i] = total
    return _dot(c, link)


@part
def _dot(a: FloatArray, b: FloatArray) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total
