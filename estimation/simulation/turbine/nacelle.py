"""Where the hub is, how it moves, and how its load reaches the hull.

The nacelle is set on deck to face the mean wind with the hull at rest, and then moves with the hull.
So the hull's yaw is a yaw error, as in the paper.
"""

import math
from typing import NamedTuple

import numpy as np

from estimation.compiler import kernel, part
from estimation.series import FloatArray, Vector
from estimation.simulation.forcing import Forcing
from estimation.simulation.turbine.design import Turbine


class Nacelle(NamedTuple):
    tower_x_m: float
    tower_y_m: float
    hub_height_m: float
    overhang_m: float
    cos_tilt: float
    sin_tilt: float


class Shaft(NamedTuple):
    """The hub's place from the reference point, and the shaft's axes, all in the hull's level axes."""

    hub_m: Vector
    x: Vector
    y: Vector
    z: Vector


def nacelle_of(turbine: Turbine) -> Nacelle:
    lengths_m = (*turbine.tower_m, turbine.hub_height_m, turbine.overhang_m)
    return Nacelle(*map(float, (*lengths_m, math.cos(turbine.tilt_rad), math.sin(turbine.tilt_rad))))


def load_on_hull(nacelle: Nacelle, pose: FloatArray, forcing: Forcing, at_hub: FloatArray) -> FloatArray:
    """Of a load in the shaft's axes, with the nacelle as it faces at the block's start."""
    load = np.zeros(6)
    _carry(nacelle, complex(forcing.wind.mean_mps[0]), float(pose[3]), float(pose[4]), at_hub, load)
    return load


@kernel
def _carry(
    nacelle: Nacelle,
    mean_mps: complex,
    roll_rad: float,
    pitch_rad: float,
    at_hub: FloatArray,
    load: FloatArray,
) -> None:
    add_load(shaft_of(nacelle, mean_mps, roll_rad, pitch_rad), at_hub, load)


@part
def shaft_of(nacelle: Nacelle, mean_mps: complex, roll_rad: float, pitch_rad: float) -> Shaft:
    speed_mps = math.sqrt(mean_mps.real * mean_mps.real + mean_mps.imag * mean_mps.imag)
    x, y = (mean_mps.real / speed_mps, mean_mps.imag / speed_mps) if speed_mps > 0 else (1.0, 0.0)
    lean = (math.cos(roll_rad), math.sin(roll_rad), math.cos(pitch_rad), math.sin(pitch_rad))
    level, rise = nacelle.cos_tilt, nacelle.sin_tilt
    reach_m = nacelle.overhang_m * level
    return Shaft(
        _leant(lean, nacelle.tower_x_m - reach_m * x, nacelle.tower_y_m - reach_m * y, nacelle.hub_height_m),
        _leant(lean, level * x, level * y, -rise),
        _leant(lean, -y, x, 0.0),
        _leant(lean, rise * x, rise * y, level),
    )


@part
def _leant(lean: tuple[float, float, float, float], x: float, y: float, z: float) -> Vector:
    cos_roll, sin_roll, cos_pitch, sin_pitch = lean
    up = sin_roll * y + cos_roll * z
    return cos_pitch * x + sin_pitch * up, cos_roll * y - sin_roll * z, cos_pitch * up - sin_pitch * x


@part
def air_past_hub(shaft: Shaft, wind_mps: complex, yaw_rad: float, velocity: FloatArray) -> Vector:
    """A wind in the site's axes, less the hub's velocity, in the shaft's axes."""
    cos_yaw, sin_yaw = math.cos(yaw_rad), math.sin(yaw_rad)
    x, y, z = shaft.hub_m
    return in_shaft_axes(
        shaft,
        wind_mps.real * cos_yaw + wind_mps.imag * sin_yaw - (velocity[0] + velocity[4] * z - velocity[5] * y),
        wind_mps.imag * cos_yaw - wind_mps.real * sin_yaw - (velocity[1] + velocity[5] * x - velocity[3] * z),
        -(velocity[2] + velocity[3] * y - velocity[4] * x),
    )


@part
def in_shaft_axes(shaft: Shaft, x: float, y: float, z: float) -> Vector:
    return (
        shaft.x[0] * x + shaft.x[1] * y + shaft.x[2] * z,
        shaft.y[0] * x + shaft.y[1] * y + shaft.y[2] * z,
        shaft.z[0] * x + shaft.z[1] * y + shaft.z[2] * z,
    )


@part
def add_load(shaft: Shaft, at_hub: FloatArray, load: FloatArray) -> None:
    """The first six of `at_hub` are a force and a moment in the shaft's axes."""
    for i in range(3):
        force_N = shaft.x[i] * at_hub[0] + shaft.y[i] * at_hub[1] + shaft.z[i] * at_hub[2]
        following, last = (i + 1) % 3, (i + 2) % 3
        load[i] += force_N
        load[3 + i] += shaft.x[i] * at_hub[3] + shaft.y[i] * at_hub[4] + shaft.z[i] * at_hub[5]
        load[3 + following] += shaft.hub_m[last] * force_N
        load[3 + last] -= shaft.hub_m[following] * force_N
