"""Motion from gusts and wave drift, added to the network's examples so that it learns to pass it by."""

import math

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.synthesis import Synthesis
from estimation.twin.bonfanti.response import PLANE, Response
from estimation.twin.bonfanti.sensors import MOTIONS
from estimation.twin.method import STEP_S

_DRIFT_SHARE, _ROTOR_SHARE = 0.01, 0.04
"""Of the wave loads."""
_CORNER = 0.6
"""As a share of the lowest frequency of the waves."""


def slow_motion(response: Response, loads: FloatArray, rows: int, random: np.random.Generator) -> FloatArray:
    """`MOTIONS` by row, under random slow loads. `loads` are the usual sizes of those from the waves."""
    synthesis = Synthesis.covering(rows, STEP_S)
    omega = math.tau * synthesis.frequency_hz
    density = 1 / (1 + (omega / (_CORNER * response.low_radps)) ** 6)
    density /= density.sum() * synthesis.frequency_hz[0]
    sizes = loads * (_DRIFT_SHARE if response.linear.floater.turbine is None else _ROTOR_SHARE)
    pushes = synthesis.random(np.outer(sizes**2, density), random)
    pose = np.linalg.solve(response.linear.impedance(omega)[:, PLANE, PLANE], pushes.T[..., None])[..., 0].T
    order, axis = np.divmod(np.arange(len(MOTIONS)), 3)
    return synthesis.record(pose[axis] * (1j * omega) ** order[:, None]).T
