"""The pull that holds each line's top at a given place: the inverse of the catenary."""

from collections.abc import Callable

import numpy as np

from estimation.mooring.catenary import SLACK_N, Pull, Spread
from estimation.series import BoolArray, FloatArray

_TOLERANCE = 1e-6
"""The miss that ends a search, as a share of the line's length. One more step is then taken."""

_NEWTON_STEPS = 30
_TABLE_POINTS = 200


class Equilibrium:
    """Newton's method from a table made at the lines' usual heights, with bisection behind it.

    Arrays are (lines, rows). Each entry is searched by itself, so none depends on its neighbours.
    """

    def __init__(self, spread: Spread, usual_height_m: FloatArray) -> None:
        self._spread = spread
        self._tolerance_m = _TOLERANCE * spread.length_m
        self._doubling_N = spread.length_m / spread.stretch_m_per_N
        with np.errstate(all="ignore"):
            self._table = _StartingTable(spread, usual_height_m[:, None], self._doubling_N)

    def pull(self, span_m: FloatArray, height_m: FloatArray) -> Pull:
        """NaN for an unknown place, one under the seabed, or one beyond twice the line's length."""
        with np.errstate(all="ignore"):
            possible = (height_m > 0) & (np.hypot(span_m, height_m) < 2 * self._spread.length_m)
            pull = self._newton(self._table.guess(span_m, height_m), span_m, height_m, possible)
            missed = possible & np.isnan(pull.vertical_N)
            if missed.any():
                rows = missed.any(axis=0)
                span, height = span_m[:, rows], height_m[:, rows]
                second = self._newton(self._bisect(span, height), span, height, missed[:, rows])
                pull.horizontal_N[missed] = second.horizontal_N[missed[:, rows]]
                pull.vertical_N[missed] = second.vertical_N[missed[:, rows]]
        return pull

    def _newton(self, start: Pull, span_m: FloatArray, height_m: FloatArray, wanted: BoolArray) -> Pull:
        h, v = start.horizontal_N, start.vertical_N
        searching = wanted
        for _ in range(_NEWTON_STEPS):
            reach = self._spread.reach(Pull(h, v))
            short, low = span_m - reach.span_m, height_m - reach.height_m
            lean = reach.coupling_m_per_N / reach.vertical_m_per_N
            step = (short - lean * low) / (reach.horizontal_m_per_N - lean * reach.coupling_m_per_N)
            next_h = np.maximum(h + step, np.maximum(0.1 * h, SLACK_N))
            next_v = v + low / reach.vertical_m_per_N - lean * (next_h - h)
            # A slack line has length to spare, which lies in a heap and need not match the span.
            miss = np.hypot(np.where(h > SLACK_N, short, np.maximum(short, 0.0)), low)
            within_m = self._tolerance_m + self._spread.rounding_m_per_N * np.hypot(h, v)
            h, v = np.where(searching, next_h, h), np.where(searching, next_v, v)
            searching = searching & ~(miss < within_m)
            if not searching.any():
                break
        found = wanted & ~searching & np.isfinite(v)
        return Pull(np.where(found, h, np.nan), np.where(found, v, np.nan))

    def _bisect(self, span_m: FloatArray, height_m: FloatArray) -> Pull:
        """Slow but sure: at a fixed height, the span only grows with the horizontal tension."""

        def hang(log_h: FloatArray) -> Pull:
            return _hang(self._spread, SLACK_N * np.exp(log_h), height_m, self._doubling_N)

        def too_far(log_h: FloatArray) -> BoolArray:
            return self._spread.reach(hang(log_h)).span_m > span_m

        return hang(_bisection(too_far, np.zeros_like(span_m), np.log(2 * self._doubling_N / SLACK_N), 28))


class _StartingTable:
    """Each line's pull against its span at one height, with the first-order effect of another height."""

    def __init__(self, spread: Spread, height_m: FloatArray, doubling_N: FloatArray) -> None:
        # Few points go to the many decades in which a line is as good as slack.
        horizontal = SLACK_N * (doubling_N / SLACK_N) ** np.sqrt(np.linspace(0, 1, _TABLE_POINTS))
        pull = _hang(spread, horizontal, height_m, doubling_N)
        reach = spread.reach(pull)
        self._height_m = height_m
        self._least_m, self._most_m = reach.span_m[:, :1], reach.span_m[:, -1:]
        # The lines' tables lie end to end, so that one look-up serves them all.
        self._shift_m = 10 * spread.length_m.max() * np.arange(len(height_m))[:, None]
        self._key_m = (reach.span_m + self._shift_m).ravel()
        self._horizontal_N = horizontal.ravel()
        self._vertical_N = pull.vertical_N.ravel()
        self._span_per_height = (reach.coupling_m_per_N / reach.vertical_m_per_N).ravel()
        self._vertical_N_per_m = 1 / reach.vertical_m_per_N.ravel()

    def guess(self, span_m: FloatArray, height_m: FloatArray) -> Pull:
        rise = height_m - self._height_m
        key = self._key(span_m - rise * np.interp(self._key(span_m), self._key_m, self._span_per_height))
        vertical = np.interp(key, self._key_m, self._vertical_N)
        return Pull(
            np.interp(key, self._key_m, self._horizontal_N),
            vertical + rise * np.interp(key, self._key_m, self._vertical_N_per_m),
        )

    def _key(self, span_m: FloatArray) -> FloatArray:
        key_m: FloatArray = np.minimum(np.maximum(span_m, self._least_m), self._most_m) + self._shift_m
        return key_m


def _hang(spread: Spread, horizontal_N: FloatArray, height_m: FloatArray, doubling_N: FloatArray) -> Pull:
    """The pull with this horizontal part that holds the top at this height."""

    def too_high(vertical_N: FloatArray) -> BoolArray:
        return spread.height_m(Pull(horizontal_N, vertical_N)) > height_m

    least = spread.weight_above_N.min(axis=0) + np.zeros_like(horizontal_N)
    most = spread.weight_above_N.max(axis=0) + 2 * doubling_N
    return Pull(horizontal_N, _bisection(too_high, least, most, 60))


def _bisection(
    too_much: Callable[[FloatArray], BoolArray], low: FloatArray, high: FloatArray, steps: int
) -> FloatArray:
    """The largest value found that is not too much, else `low`."""
    width = high - low
    for _ in range(steps):
        width = width / 2
        trial = low + width
        low = np.where(too_much(trial), low, trial)
    return low
