"""What each sensor would show of a wave from each side, and of a load that is not a wave's."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.rigid_body import rotation
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.gyroscope import Gyroscopes
from estimation.simulation.wave_loads import WaveLoads
from estimation.simulation.weather import WaveTrain
from estimation.twin.default.sensors import SENSORS
from estimation.twin.subject import Subject

BIN_RADPS = math.pi / 128
OMEGA_RADPS: FloatArray = BIN_RADPS * (np.arange(128) + 0.5)
TOWARDS_RAD: FloatArray = math.tau / 24 * np.arange(24.0)

_LEAST_DECAY_PER_S = 0.015
"""Widens a resonance that would fall between two frequencies."""


@dataclass(frozen=True)
class Responses:
    """The last axis of `waves` and `pushes` is `SENSORS`, and the first of all is `OMEGA_RADPS`."""

    waves: ComplexArray
    """Per metre of wave towards each of `TOWARDS_RAD`."""
    estimates: ComplexArray
    """Likewise `method.ESTIMATES`."""
    pushes: ComplexArray
    """Per load on each rigid mode, and then per thrust aloft. A load is scaled by the mode's inertia."""
    at_stake: FloatArray
    """The squared size of the loads that balance in each mode, scaled alike, for each wave."""


def responses(subject: Subject, sea: WaveTrain, yaw_rad: float) -> Responses:
    """Waves are taken in the axes of the hull, which lies at this yaw. Surge and loads are in the site's."""
    linear, floater = subject.linear(sea), subject.floater
    loads, shape = WaveLoads(floater), (len(OMEGA_RADPS), len(TOWARDS_RAD), -1)
    omega, towards = (grid.ravel() for grid in np.meshgrid(OMEGA_RADPS, TOWARDS_RAD, indexing="ij"))
    excitation = loads.per_metre(omega, towards)[:-3].T.reshape(shape)
    lever = (linear.drag_Ns_per_m[..., None] * floater.drag.lever).reshape(-1, len(linear.mass))
    dragged = (loads.water_mps(omega, towards).reshape(len(lever), len(omega)).T @ lever).reshape(shape)
    impedance = linear.impedance(OMEGA_RADPS)
    impedance[:, 4, 4] += sum(_precession(each) for each in floater.machines if isinstance(each, Gyroscopes))
    motion = (excitation + dragged) @ np.linalg.inv(impedance).mT

    inertia = linear.mass.diagonal()[:6]
    pushes = np.zeros((7, len(linear.mass)))
    pushes[:6, :6] = np.diag(inertia)
    pushes[6, [0, 4]] = inertia[0], inertia[0] * floater.wind_height_m
    widened = impedance + 2j * _LEAST_DECAY_PER_S * OMEGA_RADPS[:, None, None] * linear.mass
    accelerations = OMEGA_RADPS[:, None, None] ** 2 * motion[..., :6]
    turn = rotation(0.0, 0.0, yaw_rad)
    force, moment = excitation[..., :3] @ turn.T, excitation[..., 3:6] @ turn.T
    return Responses(
        _sensed(motion, turn),
        np.stack([np.ones(shape[:2]), force[..., 0], force[..., 2], moment[..., 1]], axis=-1),
        _sensed(pushes @ np.linalg.inv(widened).mT, turn),
        np.abs(excitation[..., :6] / inertia) ** 2 + np.abs(accelerations) ** 2,
    )


def _precession(pair: Gyroscopes) -> ComplexArray:
    """Their impedance in pitch while they swing little: 2·H²·s² / (I·s² + c·s + k)."""
    s, momentum = 1j * OMEGA_RADPS, pair.flywheel_inertia_kgm2 * pair.flywheel_radps
    frame = pair.precession_inertia_kgm2 * s**2 + pair.take_off_Nms_per_rad * s + pair.spring_Nm_per_rad
    return np.asarray(2 * (momentum * s) ** 2 / frame)


def _sensed(motion: ComplexArray, turn: FloatArray) -> ComplexArray:
    pose = np.concatenate([motion[..., :3] @ turn.T, motion[..., 3:6]], axis=-1)
    modes, orders = np.transpose([(each.mode, each.order) for each in SENSORS])
    return np.asarray(pose[..., modes] * (1j * OMEGA_RADPS[:, None, None]) ** orders)
