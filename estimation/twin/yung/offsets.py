"""The slow offsets that wind, current and a turbine add to the motion, and the lines' pull against them."""

import numpy as np
from scipy.linalg import block_diag

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import FloatArray, Series
from estimation.twin.method import STEP_S
from estimation.twin.yung.n4sid import StateSpace

MOTIONS = (channels.SURGE, channels.HEAVE, channels.PITCH)

_SHARE = 0.01
"""The offsets' acceleration spectrum over that of the motion in waves."""
_MEMORY_S = 60.0
_UNKNOWN = np.array([50.0, 5.0, 0.2])
_NUDGE = np.array([0.1, 0.05, 0.002])


def wander(size: FloatArray, peak_radps: float) -> tuple[StateSpace, FloatArray]:
    """Each of `MOTIONS` gets an offset and its fading rate. Also gives their first covariance."""
    density = _SHARE * peak_radps**3 * size**2
    transition = block_diag(*[np.array([[1, STEP_S], [0, 1 - STEP_S / _MEMORY_S]])] * len(size))
    process = np.diag(np.outer(density, [0, STEP_S]).ravel())
    output = np.eye(len(transition))[::2]
    start = np.diag(np.column_stack([_UNKNOWN**2, density * _MEMORY_S / 2]).ravel())
    return StateSpace(transition, process, output, np.zeros(len(size))), start


class StaticLines:
    """The catenaries' three totals against `MOTIONS`. `slope` is their derivative at rest."""

    def __init__(self, mooring: Mooring) -> None:
        self._lines = QuasiStaticMooring(mooring)
        self.slope: FloatArray = (self.totals(np.diag(_NUDGE)) - self.totals(-np.diag(_NUDGE))).T / (
            2 * _NUDGE
        )

    def totals(self, offsets: FloatArray) -> FloatArray:
        """From (rows, 3) to (rows, 3)."""
        zeros = np.zeros(len(offsets))
        pose = dict.fromkeys(channels.POSE, zeros) | dict(zip(MOTIONS, offsets.T, strict=True))
        loads = self._lines.loads(Series(zeros, pose))
        return np.column_stack([loads[name] for name in channels.MOORING_TOTALS])
