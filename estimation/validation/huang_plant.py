"""The simulator's runs, in the coordinates of Huang et al.'s model: the motion of the centre of gravity."""

from dataclasses import dataclass, replace

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.series import FloatArray, Series
from estimation.simulation.floater import Floater
from estimation.simulation.options import Options
from estimation.simulation.runs import LEAD_IN_S, Run
from estimation.simulation.weather import Weather
from estimation.twin.parameters.control_model import Motion


@dataclass(frozen=True)
class Record:
    """One motion with three kinds of load, each over its mode's own mass.

    `lumped` has every load on each body, as the paper is given. `unmoored` leaves out the lines' load.
    `outside` has only the waves' first-order and drift loads and the rotor's thrust.
    """

    lumped: Motion
    unmoored: Motion
    outside: Motion


def record(
    floater: Floater,
    mooring: Mooring,
    weather: Weather,
    duration_s: float,
    seed: int,
    later: Mooring | None = None,
) -> Record:
    """The lines become `later` half way through."""
    run = Run(floater, mooring, Options(dynamic_lines=False))
    step_s = run.simulator.step_s
    forcing = run.environment.steady(weather, LEAD_IN_S + duration_s + 1, np.random.default_rng(seed))
    lead, half = (round(time_s / step_s) for time_s in (LEAD_IN_S, LEAD_IN_S + duration_s / 2))
    halves = run.through([forcing.steps(0, half), forcing.steps(half)])
    first = next(halves)
    run.simulator.set_mooring(later or mooring)
    rows = Series.concatenate([first, next(halves)])

    seen = _coordinates(floater)
    carried = np.linalg.pinv(seen).T
    mass = np.diag(carried @ floater.mass @ carried.T)
    position = np.column_stack([rows[name] for name in (*channels.POSE, *floater.hinges)]) @ seen.T
    # The simulator steps by leapfrog, so these differences are its own velocity and its own sum of loads.
    velocity, lumped = (position[2:] - position[:-2]) / (2 * step_s), np.diff(position, 2, axis=0) / step_s**2
    lines, outside = np.zeros((len(rows), seen.shape[1])), forcing.waves.excitation[:, lead:].T.copy()
    lines[:, 0:5:2] = np.column_stack([rows[name] for name in channels.MOORING_TOTALS])
    outside[:, 0] += forcing.waves.drift[0, lead:]
    if floater.turbine is not None:
        thrust_N = rows[channels.THRUST] * np.cos(weather.wind_towards_rad)
        outside[:, [0, 4]] += np.outer(thrust_N, [1.0, floater.turbine.hub_height_m])
    lines, outside = (load[1:-1] @ carried.T / mass for load in (lines, outside))
    motion = Motion(step_s, position[1:-1], velocity, lumped)
    return Record(motion, replace(motion, load=lumped - lines), replace(motion, load=outside))


def _coordinates(floater: Floater) -> FloatArray:
    """Surge of the centre of gravity, pitch, heave and the hinges, from the simulator's modes."""
    modes = len(floater.mass)
    seen = np.eye(modes)[[0, 4, 2, *range(6, modes)]]
    seen[0, 4] = floater.hull.gravity_height_m
    return seen
