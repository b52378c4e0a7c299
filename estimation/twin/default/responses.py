"""What each sensor would show of a wave from each side, and of a load that is not a wave's."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.wave_loads import wave_loads
from estimation.simulation.weather import WaveTrain
from estimation.twin.subject import Subject

BIN_RADPS = math.pi / 128
OMEGA_RADPS: FloatArray = BIN_RADPS * (np.arange(128) + 0.5)
TOWARDS_RAD: FloatArray = math.tau / 24 * np.arange(24.0)

_LEAST_DECAY_PER_S = 0.015
"""Widens a resonance that would fall between two frequencies."""


@dataclass(frozen=True)
class Responses:
    """The last axis of `waves` and `pushes` is `frames.SENSED`, and the first of all is `OMEGA_RADPS`."""

    waves: ComplexArray
    """Per metre of wave towards each of `TOWARDS_RAD`."""
    estimates: ComplexArray
    """Likewise `method.ESTIMATES`."""
    pushes: ComplexArray
    """Per load on each rigid mode, and then per thrust aloft. A load is scaled by the mode's inertia."""
    at_stake: FloatArray
    """The squared size of the loads that balance in each mode, scaled alike, for each wave."""


def responses(subject: Subject, sea: WaveTrain) -> Responses:
    linear, floater = subject.linear(sea), subject.floater
    loads, shape = wave_loads(floater), (len(OMEGA_RADPS), len(TOWARDS_RAD), -1)
    omega, towards = (grid.ravel() for grid in np.meshgrid(OMEGA_RADPS, TOWARDS_RAD, indexing="ij"))
    excitation = loads.per_metre(omega, towards)[:-3].T.reshape(shape)
    lever = (linear.drag_Ns_per_m[..., None] * floater.drag.lever).reshape(-1, len(linear.mass))
    dragged = (loads.water_mps(omega, towards).reshape(len(lever), len(omega)).T @ lever).reshape(shape)
    impedance = linear.impedance(OMEGA_RADPS)
    motion = (excitation + dragged) @ np.linalg.inv(impedance).mT

    inertia = linear.mass.diagonal()[:6]
    pushes = np.zeros((7, len(linear.mass)))
    pushes[:6, :6] = np.diag(inertia)
    pushes[6, [0, 4]] = inertia[0], inertia[0] * floater.wind_height_m
    widened = impedance + 2j * _LEAST_DECAY_PER_S * OMEGA_RADPS[:, None, None] * linear.mass
    accelerations = OMEGA_RADPS[:, None, None] ** 2 * motion[..., :6]
    return Responses(
        _sensed(motion),
        np.concatenate([np.ones((*shape[:2], 1)), excitation[..., 0:5:2]], axis=-1),
        _sensed(pushes @ np.linalg.inv(widened).mT),
        np.abs(excitation[..., :6] / inertia) ** 2 + np.abs(accelerations) ** 2,
    )


def _sensed(motion: ComplexArray) -> ComplexArray:
    accelerations = -(OMEGA_RADPS[:, None, None] ** 2) * motion[..., [0, 2]]
    return np.concatenate([motion[..., :6], accelerations], axis=-1)
