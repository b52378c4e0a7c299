"""How the linear hull answers the seas that a model was trained in, from either end and from the side."""

import math

import numpy as np

from estimation.series import BoolArray, ComplexArray, FloatArray, IndexArray
from estimation.simulation.wave_loads import WaveLoads
from estimation.simulation.weather import WaveTrain
from estimation.twin.bonfanti.lessons import FREQUENCY_HZ, quantile_radps, usual_sea
from estimation.twin.bonfanti.sensors import MOTIONS, gyroscopes
from estimation.twin.method import STEP_S, Model
from estimation.twin.subject import Subject

PLANE = slice(0, 5, 2)
OMEGA_RADPS = math.tau * FREQUENCY_HZ
_STRETCHES = {0.65: 0.05, 0.8: 0.15, 1.0: 0.6, 1.25: 0.15, 1.55: 0.05}
"""Real seas are longer and shorter than those of training. Each stretch of frequency, and its weight."""


class Response:
    """Arrays are per metre of wave, by frequency. `end` 0 is a sea along +x, and 1 a sea along −x."""

    def __init__(self, subject: Subject, model: Model) -> None:
        sea = usual_sea(model)
        self.linear = linear = subject.linear(WaveTrain(sea))
        self.low_radps, self.middle_radps = (quantile_radps(sea.density_m2_per_hz, q) for q in (0.02, 0.5))
        density = sum(weight * sea.at(FREQUENCY_HZ / by) / by for by, weight in _STRETCHES.items())
        self.variance_m2: FloatArray = density * np.gradient(FREQUENCY_HZ)

        s, self._impedance = 1j * OMEGA_RADPS, linear.impedance(OMEGA_RADPS)
        self._gyroscope = np.zeros_like(self._impedance)
        if (pair := gyroscopes(subject.floater)) is not None:
            frame = (
                pair.precession_inertia_kgm2 * s**2 + pair.take_off_Nms_per_rad * s + pair.spring_Nm_per_rad
            )
            self._gyroscope[:, 4, 4] = 2 * (pair.flywheel_inertia_kgm2 * pair.flywheel_radps * s) ** 2 / frame
        braked = np.linalg.solve(self._impedance + self._gyroscope, self._impedance)
        along, against, self.from_side = (
            np.matvec(braked, linear.response(OMEGA_RADPS, towards)) for towards in (0, math.pi, math.pi / 2)
        )
        self._pose = along[:, PLANE], against[:, PLANE]

    def motions(self, end: int) -> ComplexArray:
        """Of `MOTIONS`."""
        order, axis = np.divmod(np.arange(len(MOTIONS)), 3)
        return np.asarray(self._pose[end][:, axis] * (1j * OMEGA_RADPS[:, None]) ** order)

    def estimates(self, end: int) -> ComplexArray:
        """Of the elevation and the three loads."""
        loads = WaveLoads(self.linear.floater).per_metre(
            OMEGA_RADPS, np.full(len(OMEGA_RADPS), end * math.pi)
        )
        return np.column_stack([np.ones(len(OMEGA_RADPS)), loads[PLANE].T])

    def felt(self, end: int, axes: BoolArray, moment_known: bool) -> ComplexArray:
        """The loads on these axes alone that would move a rigid hull as the waves move the real one.

        They hold the water's drag, the pull of hinged floats and of the other axes, and any unknown moment.
        """
        impedance = (self._impedance + moment_known * self._gyroscope)[:, PLANE, PLANE]
        receptance = np.linalg.inv(impedance)[:, axes][:, :, axes]
        return np.asarray(np.linalg.solve(receptance, self._pose[end][:, axes, None])[..., 0], complex)

    def covariance(self, gains: ComplexArray) -> FloatArray:
        """Of the columns of `gains`."""
        return np.asarray(((gains.T * self.variance_m2) @ gains.conj()).real)


def delayed(gains: ComplexArray, delays: IndexArray) -> ComplexArray:
    """All the columns at the first delay, in steps, then at the next."""
    shifts = np.exp(-1j * np.outer(OMEGA_RADPS, delays * STEP_S))
    return np.asarray((shifts[:, :, None] * gains[:, None]).reshape(len(gains), -1))
