"""Torque and pitch control of a rigid drivetrain, after NREL's baseline controller."""

import math

import numpy as np

from estimation.compiler import part
from estimation.series import FloatArray
from estimation.simulation.turbine.design import Control

FEATHERED_RAD = math.pi / 2
STARTING_RADPS = math.radians(1.0)
"""How fast the blades leave feather. Any faster, and they stall before the rotor has gathered speed."""

SPEED, AZIMUTH, PITCH, TORQUE, MEASURED, INTEGRAL, STOPPED = range(7)
"""A drive's state. STOPPED is one from a stop until the pitch loop has taken over again."""

_PITCHED_RAD = math.radians(1.0)
_FULL_TORQUE_SPEED, _SLIP = 0.99, 0.1
"""Just under rated speed the torque climbs as an induction machine's does."""


def steady_state(control: Control, speed_radps: float, pitch_rad: float, torque_Nm: float) -> FloatArray:
    demand_rad = pitch_rad * (1 + pitch_rad / control.gain_halving_rad)
    stopped = pitch_rad >= FEATHERED_RAD
    return np.array([speed_radps, 0.0, pitch_rad, torque_Nm, speed_radps, demand_rad, stopped])


@part
def steer(control: Control, state: FloatArray, running: bool, step_s: float) -> None:
    """Moves the blades' pitch and the generator's torque by one step."""
    state[MEASURED] += (state[SPEED] - state[MEASURED]) * (1 - math.exp(-control.filter_radps * step_s))
    speed, pitch, halving = state[MEASURED], state[PITCH], control.gain_halving_rad
    error = speed - control.rated_radps
    if not running or (pitch > _PITCHED_RAD and speed < control.cut_in_radps):
        state[STOPPED] = 1.0
    elif error >= 0 or pitch <= 0:
        state[STOPPED] = 0.0

    if state[STOPPED] > 0:
        wanted_rad = max(pitch - STARTING_RADPS * step_s, 0.0) if running else FEATHERED_RAD
        state[INTEGRAL] = pitch * (1 + pitch / halving)
    else:
        state[INTEGRAL] = max(state[INTEGRAL] + control.integral * error * step_s, 0.0)
        demand_rad = max(state[INTEGRAL] + control.proportional_s * error, 0.0)
        # The root of pitch = demand/(1 + pitch/halving).
        wanted_rad = min(halving / 2 * (math.sqrt(1 + 4 * demand_rad / halving) - 1), FEATHERED_RAD)
    most_rad = control.pitch_rate_radps * step_s
    state[PITCH] = min(max(wanted_rad, pitch - most_rad), pitch + most_rad)

    if not running:
        wanted_Nm = 0.0
    elif pitch > _PITCHED_RAD and state[STOPPED] == 0:
        wanted_Nm = control.rated_torque_Nm
    else:
        ramp = (
            control.tracking_radps * control.tracking_radps / (control.tracking_radps - control.cut_in_radps)
        )
        tracking_Nm = control.torque_gain_Nms2 * min(speed * speed, ramp * (speed - control.cut_in_radps))
        slip = speed * (1 + _SLIP) / (_FULL_TORQUE_SPEED * control.rated_radps) - 1
        wanted_Nm = min(
            max(max(tracking_Nm, control.rated_torque_Nm * slip / _SLIP), 0.0), control.rated_torque_Nm
        )
    most_Nm = control.torque_rate_Nmps * step_s
    state[TORQUE] = min(max(wanted_Nm, state[TORQUE] - most_Nm), state[TORQUE] + most_Nm)
