"""Blade-element momentum. The shaft's axes are x downwind along it, y to the left and z up."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from estimation.compiler import part
from estimation.hull import AIR_KG_PER_M3
from estimation.series import FloatArray
from estimation.simulation.turbine.design import Turbine
from estimation.simulation.turbine.polar import lift_and_drag

WAKE_LAG_S = 1.0
"""The induced flow trails momentum's balance by this, so one iteration a step is enough."""

_CELLS = 1024
_SKEW = 15 * math.pi / 32
"""Pitt and Peters: a skewed wake slows the flow most on the side that it leans to."""
_RADIUS, _FORCE, _LOADING, _COS_TWIST, _SIN_TWIST = range(5)

Wrench = tuple[float, float, float, float, float, float]


class Blades(NamedTuple):
    """Tables, with a row for each station."""

    stations: FloatArray
    polars: FloatArray
    """Lift and drag against sin α/(|sin α| + |cos α|), continued to ±2, which saves an arctangent."""
    losses: FloatArray
    """Prandtl's tip and hub loss against the sine of the inflow angle."""
    radius_m: float
    hub_height_m: float


class Inflow(NamedTuple):
    """The air's velocity past the hub, and how its x part changes across the rotor."""

    x_mps: float
    y_mps: float
    z_mps: float
    by_y_per_s: float
    by_z_per_s: float
    mean_mps: float
    shear_exponent: float


@cache
def blades_of(turbine: Turbine) -> Blades:
    radius_m, chord_m, twist_rad = np.array(
        [(s.radius_m, s.chord_m, s.twist_rad) for s in turbine.stations]
    ).T
    width_m = np.gradient(np.r_[turbine.hub_radius_m, radius_m, turbine.radius_m])[1:-1]
    solidity = turbine.blade_count * chord_m / (math.tau * radius_m)
    force = AIR_KG_PER_M3 / 2 * chord_m * width_m
    stations = np.column_stack([radius_m, force, solidity, np.cos(twist_rad), np.sin(twist_rad)])

    around = np.linspace(-2, 2, _CELLS + 1)
    attack_rad = np.arctan2(np.copysign(1 - np.abs(1 - np.abs(around)), around), 1 - np.abs(around))
    polars = np.array([np.column_stack(lift_and_drag(s.aerofoil, attack_rad)) for s in turbine.stations])

    sine = np.linspace(1e-6, 1, _CELLS + 1)
    gaps = np.array([turbine.radius_m / radius_m - 1, radius_m / turbine.hub_radius_m - 1])
    losses = 2 / math.pi * np.arccos(np.exp(-turbine.blade_count / 2 * gaps[..., None] / sine))
    return Blades(stations, polars, losses.prod(axis=0), float(turbine.radius_m), float(turbine.hub_height_m))


def most_damping_Nms(turbine: Turbine, wind_mps: float) -> float:
    """The torque lost per unit of speed by feathered blades, on which the flow is all attached."""
    stations = blades_of(turbine).stations
    moment = float(stations[:, _FORCE] @ stations[:, _RADIUS] ** 2)
    return turbine.blade_count * math.tau * wind_mps * moment


@part
def blade_loads(
    blades: Blades,
    induced_mps: FloatArray,
    inflow: Inflow,
    speed_radps: float,
    pitch_rad: float,
    azimuth_rad: float,
    step_s: float,
) -> Wrench:
    """The air's force and moment at the hub. Advances `induced_mps`: (blades, stations, axial and swirl)."""
    stations, polars, losses = blades.stations, blades.polars, blades.losses
    cos_pitch, sin_pitch = math.cos(pitch_rad), math.sin(pitch_rad)
    settling = step_s / (WAKE_LAG_S + step_s / 2)
    wind_mps = math.sqrt(
        inflow.x_mps * inflow.x_mps + inflow.y_mps * inflow.y_mps + inflow.z_mps * inflow.z_mps
    )
    skew = _SKEW / ((wind_mps + abs(inflow.x_mps) + 1e-9) * blades.radius_m)
    # The power law, to third order in the height above the hub.
    first = inflow.mean_mps * inflow.shear_exponent / blades.hub_height_m
    second = first * (inflow.shear_exponent - 1) / (2 * blades.hub_height_m)
    third = second * (inflow.shear_exponent - 2) / (3 * blades.hub_height_m)
    fx = fy = fz = mx = my = mz = 0.0
    for blade in range(induced_mps.shape[0]):
        angle_rad = azimuth_rad + math.tau * blade / induced_mps.shape[0]
        y, z = math.cos(angle_rad), math.sin(angle_rad)
        following_mps = inflow.z_mps * y - inflow.y_mps * z
        leaning = skew * (inflow.y_mps * y + inflow.z_mps * z)
        rising = inflow.by_y_per_s * y + (inflow.by_z_per_s + first) * z
        driving_N = bending_Nm = 0.0
        for i in range(stations.shape[0]):
            r = stations[i, _RADIUS]
            free = inflow.x_mps + r * (rising + r * z * z * (second + third * r * z))
            slowed, swirl = induced_mps[blade, i, 0], induced_mps[blade, i, 1]
            through = free - slowed * (1 + leaning * r)
            across = speed_radps * r - following_mps + swirl
            relative = math.sqrt(through * through + across * across)

            cos_set = stations[i, _COS_TWIST] * cos_pitch - stations[i, _SIN_TWIST] * sin_pitch
            sin_set = stations[i, _SIN_TWIST] * cos_pitch + stations[i, _COS_TWIST] * sin_pitch
            chordwise, normal = across * cos_set + through * sin_set, through * cos_set - across * sin_set
            around = normal / (abs(normal) + abs(chordwise) + 1e-9)
            if chordwise < 0:
                around = math.copysign(2.0, normal) - around
            cell, share = _cell((around + 2) / 4)
            lift = polars[i, cell, 0] + share * (polars[i, cell + 1, 0] - polars[i, cell, 0])
            drag = polars[i, cell, 1] + share * (polars[i, cell + 1, 1] - polars[i, cell, 1])

            scale = stations[i, _FORCE] * relative
            thrust_N = scale * (lift * across + drag * through)
            forward_N = scale * (lift * through - drag * across)
            fx += thrust_N
            mx += forward_N * r
            driving_N += forward_N
            bending_Nm += thrust_N * r

            cell, share = _cell(abs(through) / (relative + 1e-9))
            loss = losses[i, cell] + share * (losses[i, cell + 1] - losses[i, cell])
            loading = stations[i, _LOADING] * relative * lift
            induced_mps[blade, i, 0] += settling * (_slowing_mps(free, loading * across, loss) - slowed)
            induced_mps[blade, i, 1] += settling * (math.copysign(0.25, through) * loading / loss - swirl)
        fy -= driving_N * z
        fz += driving_N * y
        my += bending_Nm * z
        mz -= bending_Nm * y
    return fx, fy, fz, mx, my, mz


@part
def _cell(place: float) -> tuple[int, float]:
    """For a place from 0 to just under 1. NaN must not index outside the table."""
    scaled = place * _CELLS
    cell = int(scaled) if 0 < scaled < _CELLS else 0
    return cell, scaled - cell


@part
def _slowing_mps(free_mps: float, thrust_m2ps2: float, loss: float) -> float:
    """a·V from C_T·V², so that a calm divides by nothing. C_T = 4Fa(1 − a), and Buhl's parabola past 0.4."""
    side = math.copysign(1.0, free_mps)
    speed, thrust = side * free_mps, side * thrust_m2ps2
    if thrust <= 0.96 * loss * speed * speed:
        return side * (speed - math.sqrt(speed * speed - thrust / loss)) / 2
    curve, slope = 50 / 9 - 4 * loss, (2 * loss - 20 / 9) * speed
    return side * (math.sqrt(slope * slope + curve * (thrust - 8 / 9 * speed * speed)) - slope) / curve
