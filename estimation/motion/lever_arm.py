"""Moving a measurement from one point of the hull to another."""

import math

from estimation.rigid_body import rotation
from estimation.series import Vector
from estimation.unit import ORIGIN


def turned_m(point_m: Vector, roll_rad: float, pitch_rad: float, yaw_rad: float) -> Vector:
    """Where a point of the hull lies from the reference point, in the site's axes."""
    if point_m == ORIGIN:
        return ORIGIN
    x, y, z = (rotation(roll_rad, pitch_rad, yaw_rad) @ point_m).tolist()
    return x, y, z


def rise_m(point_m: Vector, roll_rad: float, pitch_rad: float) -> float:
    """How much more than the reference point a point of the hull is lifted.

    The last row of `rotation`, written out since it is needed for every sample.
    """
    x, y, z = point_m
    return (
        math.cos(pitch_rad) * (y * math.sin(roll_rad) + z * math.cos(roll_rad)) - x * math.sin(pitch_rad) - z
    )
