"""ISWEC's gyroscopes, which take power from the hull's pitch δ (Bonfanti et al. 2020, section 2.2.5).

A flywheel of momentum H = J·φ̇ stands upright in a frame, which precesses by ε about the x axis:

    I·ε̈ + c·ε̇ + k·ε = −H·δ̇·cos ε, and the moment on the hull in pitch is H·ε̇·cos ε.

They come as a pair that spin opposite ways, so that their moments in roll and yaw cancel.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from estimation import channels
from estimation.series import FloatArray
from estimation.simulation.forcing import Forcing
from estimation.simulation.part import Moment

_PAIR = 2
_PITCH = 4


@dataclass(frozen=True)
class Gyroscopes:
    """The figures are those of one of the pair. A motor holds the flywheel's speed."""

    flywheel_inertia_kgm2: float
    flywheel_radps: float
    precession_inertia_kgm2: float
    take_off_Nms_per_rad: float
    spring_Nm_per_rad: float

    def start(self) -> "Spinning":
        return Spinning(self)


class Precession(NamedTuple):
    """`state` is the angle, and its rate half a step earlier. `noted` is angle, rate and moment, by step."""

    momentum_Nms: float
    flywheel_radps: float
    inertia_kgm2: float
    take_off_Nms_per_rad: float
    spring_Nm_per_rad: float
    state: FloatArray
    noted: FloatArray

    def act(self, now: Moment) -> None:
        """Newmark's mean acceleration, which is stable however stiff the take-off is."""
        angle_rad, before_radps, half_s = self.state[0], self.state[1], now.step_s / 2
        coupling_Nms = self.momentum_Nms * math.cos(angle_rad)
        damping, spring = self.take_off_Nms_per_rad, self.spring_Nm_per_rad
        torque_Nm = -coupling_Nms * now.velocity[_PITCH] - damping * before_radps - spring * angle_rad
        acceleration = torque_Nm / (self.inertia_kgm2 + half_s * damping + half_s**2 * spring)
        rate_radps = before_radps + half_s * acceleration
        moment_Nm = _PAIR * coupling_Nms * rate_radps
        now.load[_PITCH] += moment_Nm
        self.noted[0, now.step], self.noted[1, now.step] = angle_rad, rate_radps
        self.noted[2, now.step] = moment_Nm
        self.state[1] += now.step_s * acceleration
        self.state[0] += now.step_s * self.state[1]

    def columns(self) -> dict[str, FloatArray]:
        angle_rad, rate_radps, moment_Nm = self.noted
        return {
            channels.PRECESSION: angle_rad,
            channels.PRECESSION_RATE: rate_radps,
            channels.FLYWHEEL_SPEED: np.full(len(angle_rad), self.flywheel_radps),
            channels.GYROSCOPE_MOMENT: moment_Nm,
            channels.TAKE_OFF_POWER: _PAIR * self.take_off_Nms_per_rad * rate_radps**2,
        }


class Spinning:
    def __init__(self, design: Gyroscopes) -> None:
        self._design, self._state = design, np.zeros(2)

    def part(self, forcing: Forcing) -> Precession:
        design = self._design
        return Precession(
            design.flywheel_inertia_kgm2 * design.flywheel_radps,
            design.flywheel_radps,
            design.precession_inertia_kgm2,
            design.take_off_Nms_per_rad,
            design.spring_Nm_per_rad,
            self._state,
            np.empty((3, len(forcing))),
        )

    def steady_load(self, pose: FloatArray, forcing: Forcing) -> FloatArray:
        return np.zeros(6)
