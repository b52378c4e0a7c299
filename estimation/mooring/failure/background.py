"""What the unbalanced load usually does, and the best measure of a step against that.

Each component is an autoregression, whose filter A whitens waves, gusts and sensor noise alike. With h
the whitened step of a given age, less its mean since the level before is unknown, the generalised least
squares estimate of its size is s = hᵀA·r / hᵀh, with variance σ² / hᵀh.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from estimation.series import BoolArray, FloatArray

ORDER = 16
_AGES_S = np.arange(4, 61)
_WHITENED_S = 100
WINDOW_S = _WHITENED_S + ORDER
_LEAST_ROWS = 8 * ORDER
_ROUGHNESS_SHARES = 0.15 * np.array([1.0, 1.0, 10.0, 10.0, 5.0])
"""White noise, per newton of a line's pull, that the filter is made to expect besides what it finds.

Without it a smooth sea gives a filter so sharp that a step's timing within its second spoils the fit.
"""
_FINEST_N = 100.0
"""Keeps a component that never moves from being known exactly."""


@dataclass(frozen=True)
class Step:
    """A change in the load, `age_s` ago. `weights` (5, window) give `size` from the window's loads."""

    age_s: int
    size: FloatArray
    covariance: FloatArray
    weights: FloatArray

    def size_of(self, loads: FloatArray) -> FloatArray:
        """What would be measured if each of `loads` (window, any, 5) had set in at that age."""
        sizes: FloatArray = np.einsum("ct,tnc->nc", self.weights * _step(self.age_s), loads)
        return sizes

    def size_in(self, loads: FloatArray) -> FloatArray:
        """What would be measured if the window's loads were these (window, 5)."""
        size: FloatArray = (self.weights * loads.T).sum(axis=1)
        return size


class Background:
    """Loads are (seconds, 5), and a window is the newest `WINDOW_S` of them."""

    def __init__(self, loads: FloatArray, usable: BoolArray, pull_N: float) -> None:
        """`usable` comes from `usable_runs`. `pull_N` is the size of the steps that are looked for."""
        runs = sliding_window_view(loads.T, ORDER + 1, axis=1)[:, usable]
        runs = runs - runs.mean(axis=1, keepdims=True)
        moments = runs.transpose(0, 2, 1) @ runs
        ridge = usable.sum() * (_ROUGHNESS_SHARES * pull_N + _FINEST_N) ** 2
        past = moments[:, :-1, :-1] + ridge[:, None, None] * np.eye(ORDER)
        self.bend_sd = np.diff(runs[..., -3:], 2)[..., 0].std(axis=1)
        self._forecast = np.linalg.solve(past, moments[:, :-1, -1:])[..., 0]
        taps = np.column_stack([-self._forecast, np.ones(5)])
        surprises = (runs @ taps[..., None])[..., 0]
        self._surprise_sd = np.sqrt((surprises**2).sum(axis=1) / (usable.sum() - 2 * ORDER)) + _FINEST_N

        self._whiten = np.zeros((5, _WHITENED_S, WINDOW_S))
        rows = np.arange(_WHITENED_S)[:, None]
        self._whiten[:, rows, rows + np.arange(ORDER + 1)] = taps[:, None, :]
        self._whiten -= self._whiten.mean(axis=1, keepdims=True)
        steps = _step(_AGES_S[:, None])
        self._shapes = steps @ self._whiten.transpose(0, 2, 1)
        energy = (self._shapes**2).sum(axis=2)
        self._weights = self._shapes @ self._whiten / energy[..., None]
        self._variance = self._surprise_sd[:, None] ** 2 / energy

        # The sizes that quiet times gave show how the components go together, as in a gust.
        sizes = self._weights @ sliding_window_view(loads.T, WINDOW_S, axis=1)[:, ::3].transpose(0, 2, 1)
        self._scatter = sizes.transpose(1, 0, 2) @ sizes.transpose(1, 2, 0) / sizes.shape[2]

    def next_load(self, loads: FloatArray) -> FloatArray:
        """The load to expect after these, of which there are at least ORDER."""
        level = loads.sum(axis=0) / len(loads)
        expected: FloatArray = level + (self._forecast * (loads[-ORDER:] - level).T).sum(axis=1)
        return expected

    def scores(self, sizes: FloatArray, age_s: int) -> FloatArray:
        """Σ s²/variance that each of these steps (any, 5) would reach at that age."""
        scores: FloatArray = (sizes**2 / self._variance[:, age_s - _AGES_S[0]]).sum(axis=1)
        return scores

    def clearest_step(
        self, window: FloatArray, measured: BoolArray, oldest_s: int, least_score: float
    ) -> Step | None:
        """The step that explains most, unless Σ s²/variance is under `least_score` or it is too old."""
        sizes = (self._weights @ window.T[..., None])[..., 0]
        scores = (sizes**2 / self._variance).sum(axis=0)
        best = int(scores.argmax())
        age_s = int(_AGES_S[best])
        if not scores[best] >= least_score or age_s > oldest_s:
            return None
        left = (self._whiten @ window.T[..., None])[..., 0] - sizes[:, best, None] * self._shapes[:, best]
        # What a step leaves unexplained is a rougher sea than was learnt, or something that is no step.
        roughness = np.sqrt((left[:, -age_s - 8 :] ** 2).mean(axis=1)) / self._surprise_sd
        variance = self._variance[:, best] * np.maximum(roughness**2 - 0.5, 0.5)
        # A filled second may be out by a whole wave's load.
        variance += (self._weights[:, best, ~measured] ** 2).sum(axis=1) * window.var(axis=0)
        return Step(age_s, sizes[:, best], self._scatter[best] + np.diag(variance), self._weights[:, best])


def _step(age_s: ArrayLike) -> FloatArray:
    """Over a window. Averaging and differencing the pose leave half of it in its first second."""
    return np.clip(np.add(age_s, 0.5) - np.arange(WINDOW_S, 0, -1), 0, 1)


def usable_runs(measured: BoolArray) -> BoolArray | None:
    """Which runs of ORDER + 1 seconds were measured throughout; None if too few were to learn from."""
    if len(measured) < WINDOW_S + 60:
        return None
    usable = np.asarray(sliding_window_view(measured, ORDER + 1).all(axis=1))
    return usable if usable.sum() >= _LEAST_ROWS else None
