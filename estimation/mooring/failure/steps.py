"""The best measure of a step in the load, against its background.

With e the surprises and H those that a unit step of a given age would make, both less their means, the
generalised least squares estimate of its size is s = (HᵀH)⁻¹·Hᵀe, with covariance (HᵀH)⁻¹.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimation.mooring.failure.background import LOADS, ORDER, WIND, Background, runs_of
from estimation.series import BoolArray, FloatArray

_SEEN_SHARE, _MODELLED_SHARE = 0.5, 0.75
"""Of the scatter that quiet times gave, and of (HᵀH)⁻¹. Each rests on few data, so they sum to over one."""
_GUST_RISE_S = 4
_BEFORE_S = 40
"""The least time before a step from which the old level is taken."""


@dataclass(frozen=True)
class Step:
    """A change in the load, `age_s` ago, beyond `blown`, which the background puts down to the wind.

    `weights` (5, window, 5) give a size from the window's loads. `gust_N` is the like change in ½ρA·U·|U|,
    and `usual_gust_N` its deviation while the background was learnt.
    """

    age_s: int
    size: FloatArray
    covariance: FloatArray
    weights: FloatArray
    blown: FloatArray
    gust_N: float
    usual_gust_N: float

    def size_of(self, loads: FloatArray) -> FloatArray:
        """What would be measured if each of `loads` (window, any, 5) had set in at that age."""
        since = loads * _step(self.age_s, len(loads))[:, None, None]
        return since.transpose(1, 0, 2).reshape(loads.shape[1], -1) @ self.weights.reshape(5, -1).T

    def size_in(self, loads: FloatArray) -> FloatArray:
        """What would be measured if the window's loads were these (window, 5)."""
        return self.weights.reshape(5, -1) @ loads.ravel()

    def smeared(self, covariance: FloatArray) -> FloatArray:
        """What a load of this covariance adds to the measure by setting in over seconds, not at once."""
        by_age = np.cumsum(self.weights[:, ::-1], axis=1).transpose(1, 0, 2)
        errors = by_age[max(0, self.age_s - _GUST_RISE_S) : self.age_s + _GUST_RISE_S] - np.eye(5)
        added: FloatArray = (errors @ covariance @ errors.transpose(0, 2, 1)).mean(axis=0)
        return added


@dataclass(frozen=True)
class _Gauge:
    """For one age. `shape` is H, as (load, seconds × surprise).

    `shares` (5, seconds, 5) act on surprises, `weights` (5, window, 5) on loads and `wind_weights` on wind.
    """

    shape: FloatArray
    shares: FloatArray
    weights: FloatArray
    wind_weights: FloatArray
    scatter: FloatArray
    gust_weights: FloatArray
    usual_gust_N: float


class StepSearch:
    """Looks for steps of these ages in the newest `window_s` signals."""

    def __init__(self, background: Background, ages_s: range) -> None:
        seconds = ages_s[-1] + _BEFORE_S
        self.background, self.window_s, self._ages_s = background, seconds + ORDER, ages_s
        # The surprises of a unit step, as (seconds since it, load, surprise).
        rising = runs_of(_step(seconds, self.window_s)[:, None], ORDER + 1)
        self._response = np.tensordot(rising, background.taps[:, LOADS], 1)
        total = np.cumsum(self._response, axis=0)[ages_s[0] - 1 : ages_s[-1]]
        squares = np.cumsum(self._response @ self._response.transpose(0, 2, 1), axis=0)[
            ages_s[0] - 1 : ages_s[-1]
        ]
        self._covariance = np.linalg.inv(squares - total @ total.transpose(0, 2, 1) / seconds)
        self._kernel = self._response[: self._ages_s[-1]].transpose(0, 2, 1).reshape(-1, 5)
        self._newest: tuple[int, _Gauge] | None = None

    def foreseen(self, size: FloatArray, age_s: int) -> Step:
        """How such a step would be measured, in weather like that which was learnt."""
        gauge = self._gauge(age_s)
        usual_N = gauge.usual_gust_N
        return Step(age_s, size, self.covariance(age_s), gauge.weights, np.zeros(5), usual_N, usual_N)

    def covariance(self, age_s: int) -> FloatArray:
        modelled: FloatArray = self._covariance[age_s - self._ages_s[0]]
        return _SEEN_SHARE * self._gauge(age_s).scatter + _MODELLED_SHARE * modelled

    def clearest(self, window: FloatArray, measured: BoolArray, least_score: float) -> Step | None:
        """The step that explains most, unless its χ² is under `least_score`."""
        surprises = self.background.surprises(window)
        oldest_s = self._ages_s[-1]
        onward = runs_of(
            np.concatenate([surprises[-oldest_s:], np.zeros((oldest_s - self._ages_s[0], 5))]), oldest_s
        )
        matches = (onward @ self._kernel)[::-1]
        sizes = (self._covariance @ matches[..., None])[..., 0]
        scores = (sizes * matches).sum(axis=1)
        best = int(scores.argmax())
        if not scores[best] >= least_score:
            return None
        age_s = self._ages_s[best]
        gauge = self._gauge(age_s)
        # What a step leaves unexplained is a rougher sea than was learnt, or something that is no step.
        left = (surprises - (sizes[best] @ gauge.shape).reshape(-1, 5))[-age_s - 8 :]
        excess = np.maximum((left * left).sum(axis=0) / len(left) - 1, 0)
        roughness = (gauge.shares * excess).reshape(5, -1) @ gauge.shares.reshape(5, -1).T
        covariance = self.covariance(age_s) + roughness
        if not measured.all():
            # A filled second may be out by a whole wave's load.
            filled = gauge.weights[:, ~measured]
            covariance += np.tensordot(filled @ np.cov(window[:, LOADS].T), filled, ((1, 2), (1, 2)))
        blown = -gauge.wind_weights @ window[:, WIND].ravel()
        gust_N = math.hypot(*gauge.gust_weights @ window[:, WIND])
        return Step(age_s, sizes[best], covariance, gauge.weights, blown, gust_N, gauge.usual_gust_N)

    @cached_property
    def _quiet(self) -> tuple[FloatArray, FloatArray]:
        """Windows from the time that was learnt: of all the signals, and of each component of the wind."""
        windows = runs_of(self.background.learnt, self.window_s)[::5].copy()
        wind = windows.reshape(len(windows), -1, WIND.stop)[..., WIND]
        return windows, wind.transpose(0, 2, 1).reshape(-1, self.window_s)

    def _gauge(self, age_s: int) -> _Gauge:
        """Only the newest is kept: an age seldom comes again, and all of them fill megabytes."""
        if self._newest is None or self._newest[0] != age_s:
            self._newest = age_s, self._new_gauge(age_s)
        return self._newest[1]

    def _new_gauge(self, age_s: int) -> _Gauge:
        seconds = len(self._response)
        shape = np.zeros((5, seconds, 5))
        shape[:, -age_s:] = self._response[:age_s].transpose(1, 0, 2)
        shape = (shape - shape.sum(axis=1, keepdims=True) / seconds).reshape(5, -1)
        shares = (self._covariance[age_s - self._ages_s[0]] @ shape).reshape(5, seconds, 5)
        # Each surprise is a filter of the signals, so the shares go back through the reversed filter.
        padded = np.zeros((5, self.window_s + ORDER, 5))
        padded[:, ORDER : ORDER + seconds] = shares
        backwards = self.background.taps[::-1].transpose(0, 2, 1).reshape(-1, WIND.stop)
        weights = np.array([runs_of(rows, ORDER + 1) for rows in padded]) @ backwards
        # The sizes that quiet times gave show the slow swings that a short autoregression misses.
        quiet, quiet_wind = self._quiet
        sizes = quiet @ weights.reshape(5, -1).T
        gust_weights = (weights[0, :, 0] + weights[1, :, 1]) / 2
        gusts = quiet_wind @ gust_weights
        return _Gauge(
            shape,
            shares,
            weights[..., LOADS].copy(),
            weights[..., WIND].reshape(5, -1),
            sizes.T @ sizes / len(sizes),
            gust_weights,
            math.sqrt(gusts @ gusts / len(sizes)),
        )


def _step(age_s: int, window_s: int) -> FloatArray:
    """Over a window. Averaging and differencing the pose leave half of it in its first second."""
    return np.clip(age_s + 0.5 - np.arange(window_s, 0, -1), 0, 1)
