"""What inertia and drag add to a catenary's tension.

Dynamic lines are too slow for every hour of a forecast. They follow only the roughest minutes of a run, and
what they add there is fitted to how fast the catenary's tension changes. The fit then serves the whole run.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import uniform_filter1d

from estimation import channels
from estimation.mooring.dynamic.lines import DynamicMooring
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray, Series
from estimation.simulation.options import SimulationError

_FOLLOWED_S, _SETTLING_S = 160.0, 15.0
_LAGS_S = (-1.0, 0.0, 1.0, 2.0, 3.5)
_RIDGE = 1e-3


@dataclass(frozen=True)
class LineDynamics:
    """`weights` is (lines, terms). The terms are Ṫ for inertia and Ṫ·|Ṫ| for drag, at each lag."""

    weights: FloatArray

    def added_to(self, catenary_N: FloatArray, step_s: float) -> FloatArray:
        """Both are (lines, rows). A line cannot push."""
        added_N = [w @ _terms(line_N, step_s) for w, line_N in zip(self.weights, catenary_N, strict=True)]
        tension_N: FloatArray = np.maximum(catenary_N + added_N, 0.0)
        return tension_N


def fit_dynamics(mooring: Mooring, run: Series, lines: Sequence[int]) -> LineDynamics:
    """Only these lines are followed. The others are taken to answer as the first of them does."""
    step_s = float(run.time_s[1] - run.time_s[0])
    pose = np.array([run[name] for name in channels.POSE]).T
    moving = DynamicMooring(mooring)
    weights = {}
    for line in lines:
        catenary_N = run[channels.tension(line + 1)]
        terms = _terms(catenary_N, step_s)
        count, settling = round(_FOLLOWED_S / step_s), round(_SETTLING_S / step_s)
        middle = int(uniform_filter1d(terms[-1] ** 2, count // 2).argmax())
        start = min(max(middle - count // 2, settling), len(run) - count)
        rows, fitted = slice(start - settling, start + count), slice(start, start + count)
        time_s = run.time_s[rows]
        rate = CubicSpline(time_s, pose[rows])(time_s, 1)
        moving.set_lost(frozenset(range(len(mooring.lines))) - {line})
        moving.reset(float(time_s[0]), pose[rows][0], rate[0])
        dynamic_N = moving.advance(time_s[1:], pose[rows][1:], rate[1:])[channels.tension(line + 1)][-count:]
        if not np.isfinite(dynamic_N).all():
            raise SimulationError(f"the motion of {mooring.lines[line].name} had no solution")
        weights[line] = _least_squares(terms[:, fitted], dynamic_N - catenary_N[fitted])
    return LineDynamics(np.array([weights.get(n, weights[lines[0]]) for n in range(len(mooring.lines))]))


def _terms(catenary_N: FloatArray, step_s: float) -> FloatArray:
    rate = np.gradient(catenary_N, step_s)
    rows = np.arange(len(rate))
    lagged = np.array([rate.take(rows - round(lag_s / step_s), mode="clip") for lag_s in _LAGS_S])
    return np.concatenate([lagged, lagged * np.abs(lagged)])


def _least_squares(terms: FloatArray, added_N: FloatArray) -> FloatArray:
    size = np.linalg.norm(terms, axis=1) + 1.0
    scaled = terms / size[:, None]
    normal = scaled @ scaled.T + _RIDGE * np.eye(len(size))
    weights: FloatArray = np.linalg.solve(normal, scaled @ (added_N - added_N.mean())) / size
    return weights
