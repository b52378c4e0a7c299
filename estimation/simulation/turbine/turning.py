"""A rotor with its controller, stepped through time."""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from estimation import channels
from estimation.compiler import fingerprint, kernel, part
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.turbine import drive
from estimation.simulation.turbine.blades import (
    WAKE_LAG_S,
    Blades,
    Inflow,
    blade_loads,
    blades_of,
    most_damping_Nms,
)
from estimation.simulation.turbine.design import Control, Turbine
from estimation.simulation.turbine.drive import steady_state, steer
from estimation.simulation.wind import Wind, steady_wind

_LONGEST_STEP_S = 0.25
_STORM_MPS = 50.0
"""A light rotor takes shorter steps, which keep it stable in twice this wind."""

THRUST, SHAFT_TORQUE = 0, 3
SPEED, PITCH, POWER, AIR_TORQUE, STOPPED = range(6, 11)
NOTES = 11
"""What is noted at each step. The first six are the load on the nacelle, in the shaft's axes."""


class Turning(NamedTuple):
    """The last two fields are its state."""

    blades: Blades
    control: Control
    inertia_kgm2: float
    efficiency: float
    longest_step_s: float
    state: FloatArray
    induced_mps: FloatArray


class Air(NamedTuple):
    """A block's wind, and whether the turbine is to run in it (1) or not (0)."""

    mean_mps: ComplexArray
    overall_mps: ComplexArray
    gradient_per_s: FloatArray
    shear_exponent: FloatArray
    running: FloatArray


def air_of(wind: Wind, running: FloatArray) -> Air:
    """Strided or read-only arrays would each be compiled for anew, so they are copied."""
    return Air(
        np.array(wind.mean_mps, complex),
        np.array(wind.overall_mps, complex),
        np.array(wind.gradient_per_s, float, order="C"),
        np.array(wind.shear_exponent, float),
        np.array(running, float),
    )


def columns_of(notes: FloatArray) -> dict[str, FloatArray]:
    return {
        channels.THRUST: notes[:, THRUST],
        channels.ROTOR_SPEED: notes[:, SPEED],
        channels.BLADE_PITCH: notes[:, PITCH],
        channels.POWER: notes[:, POWER],
    }


def turning_at(
    turbine: Turbine, wind_mps: float, speed_radps: float, pitch_rad: float, torque_Nm: float
) -> Turning:
    """With its wake settled in a uniform wind."""
    induced_mps = np.zeros((turbine.blade_count, len(turbine.stations), 2))
    state = steady_state(turbine.control, speed_radps, pitch_rad, torque_Nm)
    longest_s = min(_LONGEST_STEP_S, turbine.inertia_kgm2 / most_damping_Nms(turbine, _STORM_MPS))
    drivetrain = (turbine.control, turbine.inertia_kgm2, turbine.efficiency)
    turning = Turning(blades_of(turbine), *drivetrain, longest_s, state, induced_mps)
    held(turbine, turning, wind_mps, speed_radps, pitch_rad)
    return turning


def held(
    turbine: Turbine, turning: Turning, wind_mps: float, speed_radps: float, pitch_rad: float
) -> FloatArray:
    """The mean notes with speed and pitch held, once the wake has settled."""
    locked = turning.control._replace(pitch_rate_radps=0.0)
    state = steady_state(locked, speed_radps, pitch_rad, 0.0)
    holding = turning._replace(control=locked, inertia_kgm2=math.inf, state=state)
    return settled(turbine, holding, wind_mps, True, 16 * WAKE_LAG_S)


def settled(
    turbine: Turbine, turning: Turning, wind_mps: float, running: bool, duration_s: float
) -> FloatArray:
    """The mean notes of the last quarter of a run on a fixed tower, in a uniform wind."""
    count = round(duration_s / _LONGEST_STEP_S)
    air = air_of(steady_wind(count, wind_mps, shear_exponent=0.0), np.full(count, running))
    mean: FloatArray = on_fixed_tower(turbine, turning, air, _LONGEST_STEP_S)[-count // 4 :].mean(axis=0)
    return mean


def on_fixed_tower(turbine: Turbine, turning: Turning, air: Air, step_s: float) -> FloatArray:
    """The notes, as (steps, NOTES). The nacelle faces the mean wind."""
    notes = np.zeros((len(air.running), NOTES))
    _run_fixed(turning, air, float(turbine.tilt_rad), float(step_s), notes)
    return notes


@part
def turn(turning: Turning, inflow: Inflow, running: bool, step_s: float, notes: FloatArray) -> None:
    """Advances one step, and adds its means to `notes`."""
    state = turning.state
    count = math.ceil(step_s / turning.longest_step_s - 1e-9)
    short_s = step_s / count
    for _ in range(count):
        speed, pitch, torque_Nm = state[drive.SPEED], state[drive.PITCH], state[drive.TORQUE]
        fx, fy, fz, mx, my, mz = blade_loads(
            turning.blades, turning.induced_mps, inflow, speed, pitch, state[drive.AZIMUTH], short_s
        )
        # The nacelle feels the generator's torque. The rest of the air's speeds the rotor up.
        power_W = turning.efficiency * torque_Nm * speed
        noted = (fx, fy, fz, torque_Nm, my, mz, speed, pitch, power_W, mx, state[drive.STOPPED])
        for i in range(NOTES):
            notes[i] += noted[i] / count
        state[drive.SPEED] += short_s * (mx - torque_Nm) / turning.inertia_kgm2
        state[drive.AZIMUTH] += short_s * speed
        if state[drive.AZIMUTH] > math.tau:
            state[drive.AZIMUTH] -= math.tau
        steer(turning.control, state, running, short_s)


def _fixed_kernel(callees: str) -> Callable[[Turning, Air, float, float, FloatArray], None]:
    @kernel
    def run_fixed(turning: Turning, air: Air, tilt_rad: float, step_s: float, notes: FloatArray) -> None:
        _ = callees
        cos_tilt, sin_tilt = math.cos(tilt_rad), math.sin(tilt_rad)
        for step in range(len(notes)):
            mean, wind = air.mean_mps[step], air.overall_mps[step]
            mean_mps = math.sqrt(mean.real * mean.real + mean.imag * mean.imag)
            if mean_mps > 0:
                wind *= complex(mean.real / mean_mps, -mean.imag / mean_mps)
            inflow = Inflow(
                wind.real * cos_tilt,
                wind.imag,
                wind.real * sin_tilt,
                air.gradient_per_s[0, step],
                air.gradient_per_s[1, step],
                mean_mps,
                air.shear_exponent[step],
            )
            turn(turning, inflow, air.running[step] > 0, step_s, notes[step])

    return run_fixed


_run_fixed = _fixed_kernel(fingerprint(sys.modules[__name__]))
