"""The filter's model: the hull, with each load a sum of oscillators F̈ + 2ζωḞ + ω²F = noise."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from estimation.series import FloatArray, Series
from estimation.twin.bonfanti.cummins import planar_model
from estimation.twin.bonfanti.lessons import FREQUENCY_HZ, quantile_radps, spectra
from estimation.twin.bonfanti.response import OMEGA_RADPS, PLANE, Response
from estimation.twin.bonfanti.sensors import MOTIONS
from estimation.twin.method import STEP_S, Model

HARMONICS = 6
_LEFT_OUT = 0.01
_WIDTH = 0.2
"""Each oscillator's damping ratio, as a share of the step in log frequency to the next."""
_LEAST_SHARE = 0.01
_SLOW_RADPS = math.tau / 2000
_SLOW_SHARE = 1e-5
_BIASES = len(MOTIONS) - 3
_BIAS_WANDER = 1e-3
"""Of a motion's usual size, in a second."""
_SENSOR_ERROR = 0.005
"""Of a motion's usual size. No two sensors agree better than this, however quiet each is."""
_OFFSET = 30.0


def tune(runs: Sequence[Series]) -> Model:
    """The oscillators span the loads' spectra, and each takes the variance that is nearest to it."""
    densities = spectra(runs)
    shapes = densities[1:] / densities[1:].sum(axis=1, keepdims=True)
    ends = [quantile_radps(shapes.mean(axis=0), share) for share in (_LEFT_OUT, 1 - _LEFT_OUT)]
    omega_radps = np.geomspace(ends[0], max(ends[1], 2 * ends[0]), HARMONICS)
    nearest = np.abs(np.log(OMEGA_RADPS[:, None] / omega_radps)).argmin(axis=1)
    shares = (shapes @ np.eye(HARMONICS)[nearest]).clip(_LEAST_SHARE)
    return {"spectra": densities, "harmonics_radps": omega_radps, "shares": shares}


class StateSpace(NamedTuple):
    """The states are the hull's, then the oscillators' F and Ḟ/ω, then a bias for each rate and acceleration.

    Loads are in units of their usual size. `waves` and `slow` are the variances that a step adds to each
    state, by axis. `shifts` is how the states change if a sensor jumps and the waves do not.
    """

    hull_states: int
    transition: FloatArray
    moment_step: FloatArray
    sensing: FloatArray
    moment_sensed: FloatArray
    loads: FloatArray
    waves: FloatArray
    slow: FloatArray
    wander: FloatArray
    least_variance: FloatArray
    shifts: FloatArray
    first_covariance: FloatArray


def usual_loads(model: Model) -> FloatArray:
    return np.asarray(np.sqrt(np.trapezoid(model["spectra"][1:], FREQUENCY_HZ)))


def state_space(response: Response, model: Model) -> StateSpace:
    hull, inputs = planar_model(response.linear, response.middle_radps)
    sizes, harmonics = usual_loads(model), model["harmonics_radps"]
    usual = np.sqrt(response.covariance(response.motions(0)).diagonal())
    omega = np.append(harmonics, _SLOW_RADPS)
    damping = np.append(np.full(len(harmonics), _WIDTH * math.log(harmonics[1] / harmonics[0])), 0.7)
    force = len(hull) + 2 * np.arange(3 * len(omega)).reshape(3, -1)
    count = force.max() + 2 + _BIASES
    biases = np.arange(count - _BIASES, count)

    dynamics, moment = np.zeros((count + 1, count + 1)), count
    dynamics[: len(hull), : len(hull)] = hull
    dynamics[: len(hull), force] = (inputs * sizes)[:, :, None]
    dynamics[: len(hull), moment] = inputs[:, 2]
    dynamics[force, force + 1], dynamics[force + 1, force] = omega, -omega
    dynamics[force + 1, force + 1] = -2 * damping * omega
    step = expm(dynamics * STEP_S)
    sensing = np.vstack([np.eye(6, count + 1), dynamics[3:5]])
    sensing[range(3, len(MOTIONS)), biases] = 1.0

    axes = np.arange(3)[:, None]
    loads, waves, slow = np.zeros((3, 3, count))
    loads[axes, force[:, :-1]] = 1.0
    waves[axes, force[:, :-1] + 1] = 4 * (damping * omega)[:-1] * model["shares"] * STEP_S
    slow[axes, force[:, -1:] + 1] = _SLOW_SHARE * harmonics[0] ** 3 / _SLOW_RADPS**2 * STEP_S
    wander = np.zeros(count)
    wander[biases] = (_BIAS_WANDER * usual[3:]) ** 2 * STEP_S

    shifts = np.zeros((len(MOTIONS), count))
    shifts[range(len(MOTIONS)), [0, 1, 2, *biases]] = 1.0
    shifts[:3, force[:, -1]] = response.linear.stiffness[PLANE, PLANE].T / sizes
    first = np.zeros(count)
    first[:6], first[force[:, -1]] = usual[:6] ** 2, 1.0
    first[force[:, :-1]] = first[force[:, :-1] + 1] = model["shares"]
    offsets = shifts.T * usual * np.where(np.arange(len(MOTIONS)) < 3, _OFFSET, 0.3)
    return StateSpace(
        hull_states=len(hull),
        transition=step[:-1, :-1].copy(),
        moment_step=step[:-1, -1].copy(),
        sensing=sensing[:, :-1].copy(),
        moment_sensed=sensing[:, -1].copy(),
        loads=loads,
        waves=waves,
        slow=slow,
        wander=wander,
        least_variance=(_SENSOR_ERROR * usual) ** 2,
        shifts=shifts,
        first_covariance=np.diag(first) + offsets @ offsets.T,
    )
