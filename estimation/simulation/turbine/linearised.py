"""The rotor and its controller, linearised about each operating point: equations 2 to 5 of Kvittem et al."""

from functools import cache

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.steady import operating_points
from estimation.simulation.turbine.turning import (
    AIR_TORQUE,
    PITCH,
    SHAFT_TORQUE,
    SPEED,
    THRUST,
    held,
    turning_at,
)

THRUST_BY_WIND, THRUST_BY_SPEED, THRUST_BY_PITCH, TORQUE_BY_WIND, TORQUE_BY_SPEED, TORQUE_BY_PITCH = range(6)
"""The air's derivatives. The wind is that along the shaft."""
GENERATOR_SLOPE, PROPORTIONAL, INTEGRAL = 6, 7, 8

_NUDGES = (0.1, 0.005, 0.003)
_PITCHING_RAD = 1e-4


@cache
def linearised(turbine: Turbine) -> FloatArray:
    """A row for each of the operating points' winds. The wake is in equilibrium."""
    points, control = operating_points(turbine), turbine.control
    speed_radps, pitch_rad, torque_Nm = points.producing.T[[SPEED, PITCH, SHAFT_TORQUE]]
    table = np.zeros((len(points.wind_mps), 9))
    turning = turning_at(turbine, turbine.cut_in_mps, speed_radps[0], 0.0, 0.0)
    for row, point in zip(table, np.column_stack([points.wind_mps, speed_radps, pitch_rad]), strict=True):
        for i, nudge in enumerate(np.diag(_NUDGES)):
            change = held(turbine, turning, *(point + nudge)) - held(turbine, turning, *(point - nudge))
            row[[THRUST_BY_WIND + i, TORQUE_BY_WIND + i]] = change[[THRUST, AIR_TORQUE]] / (2 * _NUDGES[i])
    table[:, [THRUST_BY_WIND, TORQUE_BY_WIND]] /= np.cos(turbine.tilt_rad)

    pitching = pitch_rad > _PITCHING_RAD
    speed_change, torque_change = np.gradient([speed_radps, torque_Nm], axis=1)
    tracking = ~pitching & (speed_change > 1e-6)
    np.divide(torque_change, speed_change, out=table[:, GENERATOR_SLOPE], where=tracking)
    # The schedule also scales what the integrator already holds, which doubles its effect on small changes.
    schedule = pitching / (1 + 2 * pitch_rad / control.gain_halving_rad)
    table[:, PROPORTIONAL], table[:, INTEGRAL] = (
        control.proportional_s * schedule,
        control.integral * schedule,
    )
    return table
