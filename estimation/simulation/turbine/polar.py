"""An aerofoil's lift and drag at any angle of attack, from its few parameters."""

import math

import numpy as np

from estimation.series import FloatArray
from estimation.simulation.turbine.design import Aerofoil

_KNEE = 7
"""How sharply lift levels off towards its limit."""
_SEPARATING_RAD = math.radians(25)
"""From the stall until the section acts as a flat plate."""


def lift_and_drag(aerofoil: Aerofoil, attack_rad: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Coefficients for angles from −π to π."""
    linear = aerofoil.lift_slope_per_rad * (attack_rad - aerofoil.zero_lift_rad)
    limit = np.where(linear > 0, aerofoil.most_lift, aerofoil.least_lift)
    attached = linear / (1 + np.abs(linear / limit) ** _KNEE) ** (1 / _KNEE)
    plate = (aerofoil.broadside_drag - aerofoil.least_drag) * np.sin(2 * attack_rad) / 2
    past = np.clip((np.abs(attack_rad) - aerofoil.stall_rad) / _SEPARATING_RAD, 0, 1)
    lift = attached + (plate - attached) * past**2 * (3 - 2 * past)

    across_rad = np.minimum(np.abs(attack_rad), math.pi - np.abs(attack_rad))
    nearing = np.minimum(across_rad / aerofoil.stall_rad, 1) ** 2
    stalled = np.maximum(across_rad - aerofoil.stall_rad, 0) / (math.pi / 2 - aerofoil.stall_rad)
    drag = aerofoil.least_drag + (aerofoil.stall_drag - aerofoil.least_drag) * nearing
    return lift, drag + (aerofoil.broadside_drag - aerofoil.stall_drag) * np.sin(math.pi / 2 * stalled) ** 1.2
