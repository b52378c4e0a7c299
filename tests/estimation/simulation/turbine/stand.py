"""A test stand: a turbine on a body that is held, shaken, or free on springs."""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from estimation.series import FloatArray
from estimation.simulation import loop
from estimation.simulation.forcing import Forcing, Waves
from estimation.simulation.synthesis import Synthesis
from estimation.simulation.turbine.steady import operating_points
from estimation.simulation.turbine.turning import NOTES, PITCH, POWER, SHAFT_TORQUE, SPEED, THRUST
from estimation.simulation.wind import kaimal_wind, steady_wind
from storage.site.problems import Place
from storage.site.turbine import TurbineTable, build_turbine

_HEAVY = 1e18


@cache
def nrel():
    return build_turbine(TurbineTable(design="nrel-5mw"), 90.0, Path(), Place("test"))


@cache
def windmoor():
    return build_turbine(
        TurbineTable(design="windmoor-12mw", tower_m=[35.2, 0]), 131.7, Path(), Place("test")
    )


def forcing_of(wind, step_s, producing=1.0):
    none = np.zeros(len(wind.mean_mps))
    return Forcing(step_s, Waves(none, none, none, none), wind, none + 0j, none + producing, none, none)


def steady(wind_mps, duration_s, step_s=0.25, producing=1.0, shear_exponent=0.0):
    return forcing_of(steady_wind(round(duration_s / step_s), wind_mps, shear_exponent), step_s, producing)


def gusty(turbine, wind_mps, duration_s, step_s=0.25, seed=1):
    synthesis = Synthesis.covering(round(duration_s / step_s), step_s)
    wind = kaimal_wind(synthesis, wind_mps, 0.0, turbine.radius_m, np.random.default_rng(seed))
    return forcing_of(wind, step_s)


def body_of(mass, damping, stiffness):
    return loop.Body(np.linalg.inv(mass), damping, stiffness, *map(np.zeros, (6,) * 5))


def held(pose=(0.0,) * 6):
    """Too heavy for the turbine to move."""
    body = body_of(_HEAVY * np.eye(6), np.zeros((6, 6)), np.zeros((6, 6)))
    body.pose[:] = pose
    return body


def shaken(mode, amplitude, period_s):
    body = held(amplitude * np.eye(6)[mode])
    body.stiffness[mode, mode] = _HEAVY * (math.tau / period_s) ** 2
    return body


def run(model, forcing, body=None):
    """The model's columns, with the body's `pose` and the turbine's `load` on it, both as (steps, 6)."""
    body = held() if body is None else body
    part, path = model.part(forcing), np.empty((len(forcing), 2, 6))
    loop.advance(body, (part,), forcing.step_s, np.zeros((len(forcing), 6)), path)
    pose, acceleration = path[:, 0], path[:, 1]
    load = acceleration @ np.linalg.inv(body.inverse_mass) + pose @ body.stiffness
    return part.columns() | {"pose": pose, "load": load}


def thrust_per_speed(model, wind_mps, period_s):
    """Thrust over surge velocity as a complex ratio, in a small sinusoidal surge. Below zero, it damps."""
    step_s, radps = 0.25, math.tau / period_s
    result = run(model, steady(wind_mps, 200 + 4 * period_s, step_s), shaken(0, 0.1 / radps, period_s))
    last = np.arange(-round(4 * period_s / step_s), 0)
    harmonic = np.exp(-1j * radps * step_s * last)
    return (result["thrust_N"][last] @ harmonic) / (1j * radps * (result["pose"][last, 0] @ harmonic))


@dataclass(frozen=True)
class SteadyCurve:
    """Thrust is the air's, along the shaft. Power is electrical."""

    wind_mps: FloatArray
    thrust_N: FloatArray
    torque_Nm: FloatArray
    rotor_radps: FloatArray
    blade_pitch_rad: FloatArray
    power_W: FloatArray


def steady_curve(turbine, wind_mps):
    """On a fixed tower, without shear. It idles below cut-in and above cut-out."""
    points, winds = operating_points(turbine), np.atleast_1d(np.asarray(wind_mps, float))
    notes = np.array([points.at(wind, bool(turbine.runs_in(wind))) for wind in winds]).reshape(-1, NOTES)
    return SteadyCurve(winds, *notes.T[[THRUST, SHAFT_TORQUE, SPEED, PITCH, POWER]])
