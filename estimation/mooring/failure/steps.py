"""The best measure of a step in the load, against its background.

With e the surprises and H those that a unit step of a given age would make, both less their means, the
generalised least squares estimate of its size is s = (HᵀH)⁻¹·Hᵀe, with covariance (HᵀH)⁻¹.
"""

from dataclasses import dataclass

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
    """For one age. `weights` (5, window, 7) act on the signals, and `shares` (5, seconds, 5) on surprises."""

    shares: FloatArray
    weights: FloatArray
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
        self._gauges: dict[int, _Gauge] = {}

    def foreseen(self, size: FloatArray, age_s: int) -> Step:
        """How such a step would be measured, in weather like that which was learnt."""
        gauge = self._gauge(age_s)
        usual_N = gauge.usual_gust_N
        return Step(
            age_s, size, self.covariance(age_s), gauge.weights[..., LOADS], np.zeros(5), usual_N, usual_N
        )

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
        weights = gauge.weights[..., LOADS]
        # What a step leaves unexplained is a rougher sea than was learnt, or something that is no step.
        left = surprises - sizes[best] @ self._shape(age_s)
        excess = np.maximum((left[-age_s - 8 :] ** 2).mean(axis=0) - 1, 0)
        covariance = self.covariance(age_s) + np.tensordot(
            gauge.shares * excess, gauge.shares, ((1, 2), (1, 2))
        )
        if not measured.all():
            # A filled second may be out by a whole wave's load.
            filled = weights[:, ~measured]
            covariance += np.tensordot(filled @ np.cov(window[:, LOADS].T), filled, ((1, 2), (1, 2)))
        blown = -(gauge.weights[..., WIND] * window[:, WIND]).sum(axis=(1, 2))
        gust_N = float(np.hypot(*gauge.gust_weights @ window[:, WIND]))
        return Step(age_s, sizes[best], covariance, weights, blown, gust_N, gauge.usual_gust_N)

    def _shape(self, age_s: int) -> FloatArray:
        """H, as (seconds, load, surprise)."""
        shape = np.zeros_like(self._response)
        shape[-age_s:] = self._response[:age_s]
        shape -= shape.mean(axis=0)
        return shape

    def _gauge(self, age_s: int) -> _Gauge:
        if age_s not in self._gauges:
            shares = (self._covariance[age_s - self._ages_s[0]] @ self._shape(age_s)).transpose(1, 0, 2)
            weights = np.zeros((5, self.window_s, 7))
            for lag, taps in enumerate(self.background.taps):
                weights[:, lag : lag + shares.shape[1]] += shares @ taps.T
            # The sizes that quiet times gave show the slow swings that a short autoregression misses.
            learnt = self.background.learnt
            quiet = np.ascontiguousarray(runs_of(learnt, self.window_s)[::5])
            sizes = quiet @ weights.reshape(5, -1).T
            gust_weights = (weights[0, :, 0] + weights[1, :, 1]) / 2
            gusts = gust_weights @ quiet.reshape(len(quiet), -1, 7)[..., WIND]
            usual_N = float(np.sqrt((gusts**2).sum() / len(gusts)))
            self._gauges[age_s] = _Gauge(shares, weights, sizes.T @ sizes / len(sizes), gust_weights, usual_N)
        return self._gauges[age_s]


def _step(age_s: int, window_s: int) -> FloatArray:
    """Over a window. Averaging and differencing the pose leave half of it in its first second."""
    return np.clip(age_s + 0.5 - np.arange(window_s, 0, -1), 0, 1)
