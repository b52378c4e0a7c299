"""What the unbalanced load usually does: a vector autoregression, driven by the wind.

Each component is forecast from the past of all five, since one wave moves them all, and from the wind.
What the forecast misses is white, whether the load came from waves, gusts or sensor noise.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from estimation.series import BoolArray, FloatArray

ORDER = 16
LOADS, WIND = slice(0, 5), slice(5, 7)
"""The columns of signals, which have a row a second: the five loads, and ½ρA·U·|U| as a vector."""
_LEAST_ROWS = 8 * ORDER
_LEAST_S = 176
_ROUGHNESS_SHARES = np.array([0.15, 0.15, 1.5, 1.5, 0.75, 0.02, 0.02])
"""White noise, per newton of a line's pull, that the filter is made to expect besides what it finds.

Without it a smooth sea gives a filter so sharp that a step's timing within its second spoils the fit.
"""
_DOUBT_ROWS = np.array([*[5.0] * 5, *[200.0] * 2])
"""How many rows of evidence it takes before one signal is trusted to forecast another."""
_FINEST_N = 100.0
"""Keeps a component that never moves from being known exactly."""


class Background:
    """`taps`, (ORDER + 1, 7, 5), turn a run of signals into five independent surprises of unit variance."""

    def __init__(self, signals: FloatArray, usable: BoolArray, pull_N: float) -> None:
        """`usable` comes from `usable_runs`. `pull_N` is the size of the steps that are looked for."""
        self.learnt = signals - signals.mean(axis=0)
        rows, width = int(usable.sum()), signals.shape[1]
        runs = runs_of(self.learnt, ORDER + 1)[usable]
        runs -= runs.mean(axis=0)
        self.bend_sd = np.diff(runs.reshape(rows, -1, width)[:, -3:, LOADS], 2, axis=1)[:, 0].std(axis=0)
        past, now = runs[:, :-width], runs[:, -width:][:, LOADS]
        moments = past.T @ past
        doubt = _DOUBT_ROWS * self.learnt.var(axis=0) * (1 - np.eye(5, width))
        ridge = np.tile(rows * (_ROUGHNESS_SHARES * pull_N + _FINEST_N) ** 2 + doubt, ORDER)
        inverse = np.linalg.inv(moments + ridge[..., None] * np.eye(len(moments)))
        self._forecast = (inverse @ (now.T @ past)[..., None])[..., 0].T

        # Akaike's final prediction error: the misses to come are larger than those that were fitted.
        freedom = (inverse * moments).sum(axis=(1, 2))
        misses = (now - past @ self._forecast) * np.sqrt((rows + freedom) / (rows - freedom))
        covariance = misses.T @ misses / rows + _FINEST_N**2 * np.eye(5)
        sd = np.sqrt(covariance.diagonal())
        spread, axes = np.linalg.eigh(covariance / np.outer(sd, sd))
        whiten = (axes / np.sqrt(spread)) @ axes.T / sd[:, None]
        self.taps = (np.vstack([-self._forecast, np.eye(width, 5)]) @ whiten).reshape(ORDER + 1, width, 5)

    def next_load(self, signals: FloatArray) -> FloatArray:
        """The load to expect after these, of which there are at least ORDER."""
        level = signals.sum(axis=0) / len(signals)
        expected: FloatArray = level[LOADS] + (signals[-ORDER:] - level).ravel() @ self._forecast
        return expected

    def surprises(self, signals: FloatArray) -> FloatArray:
        """For all but the first ORDER seconds, about their own mean, since the load's level is unknown."""
        surprises: FloatArray = runs_of(signals, ORDER + 1) @ self.taps.reshape(-1, 5)
        surprises -= surprises.sum(axis=0) / len(surprises)
        return surprises


def runs_of(rows: FloatArray, count: int) -> FloatArray:
    """Every `count` consecutive rows, laid end to end."""
    rows, size = np.ascontiguousarray(rows), rows.itemsize
    width = rows.shape[1]
    # As sliding_window_view gives, in a twentieth of its time.
    return np.ndarray((len(rows) - count + 1, count * width), rows.dtype, rows, 0, (width * size, size))


def usable_runs(measured: BoolArray) -> BoolArray | None:
    """Which runs of ORDER + 1 seconds were measured throughout; None if too few were to learn from."""
    if len(measured) < _LEAST_S:
        return None
    usable = np.asarray(sliding_window_view(measured, ORDER + 1).all(axis=1))
    return usable if usable.sum() >= _LEAST_ROWS else None
