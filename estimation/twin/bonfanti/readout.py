"""From the loads that the filter feels to the waves, and to the loads that the waves alone exert.

A Wiener filter on the hull's own transfer functions gives the elevation, the load on an axis with no sensor,
and what must be added to a felt load: the filter's error, and the parts named in `Response.felt`.
"""

import numpy as np

from estimation.series import BoolArray, FloatArray
from estimation.twin.bonfanti.response import Response, delayed
from estimation.twin.method import STEP_S

_TAPS = 26
_MODEL_ERROR = 0.05
_TAP_ERROR = 0.05
_OFFSET = 0.3
"""Of a load's usual size. With no position, an accelerometer's bias leaves an offset for some minutes."""


class Readout:
    """`delays` are the ages, in steps, of the felt loads that it reads. `sizes` are their units."""

    def __init__(self, response: Response, sizes: FloatArray, lag_steps: int) -> None:
        spacing = max(1, round(0.5 / response.middle_radps / STEP_S))
        self._own = lag_steps // spacing
        self.delays = lag_steps + spacing * (np.arange(_TAPS) - self._own)
        self._response, self._sizes, self._lag_steps = response, sizes, lag_steps
        self._covariances: dict[tuple[int, bytes, bool], FloatArray] = {}

    def weights(
        self, end: int, axes: BoolArray, moment_known: bool, errors: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Of the taps, by delay and axis, in `ESTIMATES`; and those estimates' variances in the usual sea.

        `errors` are the taps' own variances, as (delays, 3).
        """
        key = end, axes.tobytes(), moment_known
        if key not in self._covariances:
            self._covariances[key] = self._covariance(end, axes, moment_known)
        joint = self._covariances[key]
        count, sensed = len(self.delays), int(axes.sum())
        wrong = np.diag(errors[:, axes].ravel()) + _OFFSET**2 * np.tile(np.eye(sensed), (count, count))
        own = np.zeros((count * sensed, 4))
        own[self._own * sensed : (self._own + 1) * sensed, 1:] = np.diag(self._sizes)[axes]
        taps = joint[4:, 4:] + wrong + np.diag(_TAP_ERROR**2 * joint.diagonal()[4:])
        shared, wanted = joint[4:, :4] - wrong @ own, joint[:4, :4] + own.T @ wrong @ own
        solved = np.linalg.solve(taps, shared)
        variances = (wanted - shared.T @ solved).diagonal() + np.append(0, _MODEL_ERROR * self._sizes) ** 2
        weights = np.zeros((count, 3, 4))
        weights[:, axes] = (own + solved).reshape(count, sensed, 4)
        return weights.reshape(-1, 4), variances

    def _covariance(self, end: int, axes: BoolArray, moment_known: bool) -> FloatArray:
        felt, wanted = self._response.felt(end, axes, moment_known), self._response.estimates(end)
        wanted[:, 1:][:, axes] -= felt
        taps = delayed(felt / self._sizes[axes], self.delays - self._lag_steps)
        return self._response.covariance(np.hstack([wanted, taps]))
