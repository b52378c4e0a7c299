"""From samples at any rate to the evenly spaced past that the predictor reads.

The lags are counted back from each sample's own time, so no prediction waits for a grid point.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estimation.heave.trace import Trace
from estimation.series import BoolArray, FloatArray

LAG_COUNT = 64
LAG_SPACING_S = 0.48
"""A fast feed is reduced to about this spacing; a slow one keeps its own."""
BRIDGED_S = 0.45
"""A straight line follows any wave across a gap this short."""


@dataclass(frozen=True)
class Windows:
    """A row per time, newest lag first. A missing lag holds the straight line across its gap."""

    heave_m: FloatArray
    missing: BoolArray


@dataclass(frozen=True)
class Lags:
    """Lag k at time t is the mean heave over the `averaged_s` that end at t − k·spacing."""

    sample_step_s: float

    @cached_property
    def spacing_s(self) -> float:
        return self.sample_step_s * max(1, round(LAG_SPACING_S / self.sample_step_s))

    @cached_property
    def averaged_s(self) -> float:
        """Averaging keeps the noise of a fast feed from folding into the wave band."""
        return self.spacing_s - self.sample_step_s

    @cached_property
    def shortest_gap_s(self) -> float:
        return max(1.7 * self.sample_step_s, BRIDGED_S)

    @cached_property
    def _ages_s(self) -> FloatArray:
        return np.arange(LAG_COUNT, dtype=float) * self.spacing_s

    def windows(self, trace: Trace, time_s: FloatArray) -> Windows:
        """The windows that end at some of the trace's own times, given in rising order."""
        ends = time_s[:, None] - self._ages_s
        starts = ends - self.averaged_s
        span = slice(max(0, int(trace.time_s.searchsorted(starts[0, -1])) - 1), None)
        time = trace.time_s[span]
        if self.averaged_s > 0:
            integral = trace.integral_m_s[span]
            heave = (_look_up(ends, time, integral) - _look_up(starts, time, integral)) / self.averaged_s
        else:
            heave = _look_up(ends, time, trace.heave_m[span])
        slack_s = 0.3 * self.sample_step_s
        missing = starts < time[0] - slack_s
        gaps = (time[1:] - time[:-1] > self.shortest_gap_s).nonzero()[0]
        if len(gaps):
            opened = (time[gaps] + slack_s).searchsorted(ends)
            missing |= opened > (time[gaps + 1] - slack_s).searchsorted(starts)
        return Windows(heave, missing)

    def readout(self, knot_s: FloatArray, horizon_s: FloatArray) -> FloatArray:
        """The matrix that takes lag-like values at `knot_s` to heave itself at `horizon_s`.

        A quintic through the six nearest knots, with the averaging over a width w undone:
        x(t) ≈ y(t + w/2) − w²/24 · y″(t + w/2).
        """
        wanted_s = horizon_s + self.averaged_s / 2
        nearest = knot_s.searchsorted(wanted_s)[:, None] + np.arange(-3, 3)
        coefficients = np.linalg.inv((knot_s[nearest] - wanted_s[:, None])[:, :, None] ** np.arange(6))
        matrix = np.zeros((len(horizon_s), len(knot_s)))
        weights = coefficients[:, 0] - self.averaged_s**2 / 12 * coefficients[:, 2]
        np.put_along_axis(matrix, nearest, weights, axis=1)
        return matrix


def _look_up(at_s: FloatArray, time_s: FloatArray, values: FloatArray) -> FloatArray:
    """Transposed, the times rise along memory, which makes the search several times quicker."""
    return np.interp(at_s.T, time_s, values).T


def usual_step_s(steps_s: FloatArray) -> float:
    """The feed's sample interval, unmoved by jitter, dropped samples and samples that arrive in bursts."""
    ordered = np.sort(steps_s)
    elapsed = ordered.cumsum()
    typical = ordered[elapsed.searchsorted(0.3 * elapsed[-1])]
    return float(ordered[(ordered > 0.4 * typical) & (ordered < 1.7 * typical)].mean())
