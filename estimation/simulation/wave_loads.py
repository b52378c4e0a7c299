"""From waves to their loads on a hull that lies at its place and heading."""

import math
from functools import lru_cache

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.simulation.forcing import Waves
from estimation.simulation.hydrodynamics import Hydrodynamics
from estimation.simulation.synthesis import Synthesis
from estimation.simulation.weather import RegularWave, WaveTrain

Components = tuple[ComplexArray, FloatArray]
"""The amplitude and the direction of each harmonic of a `Synthesis`."""

_FINE_POINTS = 300


class WaveLoads:
    def __init__(self, floater: Floater) -> None:
        self._floater, known = floater, floater.hydrodynamics
        self._omega, self._table = _fine_table(known)
        self._headings_rad = np.append(known.headings_rad, known.headings_rad[0] + math.tau)

    def waves(self, synthesis: Synthesis, trains: list[Components]) -> Waves:
        """Drift is Newman's: |Σ a·√D·e^{iωt}|² over harmonics that push one way, less that for the rest."""
        omega, modes = math.tau * synthesis.frequency_hz, self._floater.hydrodynamics.modes
        elevation = np.zeros(len(omega), dtype=complex)
        excitation, roots, water = (
            np.zeros((*shape, len(omega)), dtype=complex)
            for shape in ((modes,), (2, 3), self._floater.drag.at_m.shape)
        )
        for amplitude_m, towards_rad in trains:
            loads = self.per_metre(omega, towards_rad)
            elevation += amplitude_m
            excitation += amplitude_m * loads[:modes]
            roots += amplitude_m * np.sqrt(np.maximum(np.multiply.outer([1, -1], loads[modes:].real), 0))
            water += amplitude_m * self.water_mps(omega, towards_rad)
        forward, backward = synthesis.squared_envelope(roots)
        return Waves(
            synthesis.record(elevation),
            synthesis.record(excitation),
            forward - backward,
            synthesis.record(water),
        )

    def per_metre(self, omega_radps: FloatArray, towards_rad: FloatArray) -> ComplexArray:
        """Each mode's excitation, then the three of drift, as rows.

        Waves shorter than the table's shortest excite nothing, and are reflected as that one is.
        """
        first_rad = self._headings_rad[0]
        places = [
            np.interp(value, grid, np.arange(len(grid))).clip(0, len(grid) - 1.000001)
            for value, grid in (
                (first_rad + (towards_rad - first_rad) % math.tau, self._headings_rad),
                (omega_radps, self._omega),
            )
        ]
        i, j = (place.astype(int) for place in places)
        u, v = ((place % 1)[:, None] for place in places)
        near, far = ((1 - v) * self._table[row, j] + v * self._table[row, j + 1] for row in (i, i + 1))
        loads: ComplexArray = ((1 - u) * near + u * far).T
        loads[:-3, omega_radps > self._omega[-1]] = 0
        return loads

    def water_mps(self, omega: FloatArray, towards_rad: FloatArray) -> ComplexArray:
        """Airy's velocities at the drag points, per metre of wave."""
        depth_m = self._floater.depth_m
        x_m, y_m, z_m = self._floater.drag.at_m.T[..., None]
        k, cos, sin = wave_number(omega, depth_m), np.cos(towards_rad), np.sin(towards_rad)
        z_m = z_m.clip(-depth_m, 0.0)
        direct, mirrored = np.exp(k * z_m), np.exp(-k * (z_m + 2 * depth_m))
        phase = omega * np.exp(-1j * k * (x_m * cos + y_m * sin)) / -np.expm1(-2 * k * depth_m)
        level = phase * (direct + mirrored)
        return np.stack([level * cos, level * sin, 1j * phase * (direct - mirrored)], axis=1)


@lru_cache(maxsize=16)
def _fine_table(known: Hydrodynamics) -> tuple[FloatArray, ComplexArray]:
    """Excitation and drift at close frequencies, with the first heading again at the end."""
    from scipy.interpolate import CubicSpline  # Slow to import, and the window opens without it.

    omega = np.linspace(known.omega_radps[0], known.omega_radps[-1], _FINE_POINTS)
    drift = np.zeros((*known.excitation.shape[:2], 3)) if known.drift is None else known.drift
    fine = CubicSpline(known.omega_radps, np.concatenate([known.excitation, drift], axis=-1), axis=1)(omega)
    return omega, np.concatenate([fine, fine[:1]])


def wave_number(omega_radps: FloatArray, depth_m: float) -> FloatArray:
    """Fenton and McKee's solution of ω² = g·k·tanh(k·h), within 2 %."""
    deep = omega_radps**2 / GRAVITY_MPS2
    number: FloatArray = deep / np.tanh((deep * depth_m) ** 0.75) ** (2 / 3)
    return number


def irregular(synthesis: Synthesis, train: WaveTrain, random: np.random.Generator) -> Components:
    """Each harmonic comes from one direction. The sine of an angle spread as cosⁿ follows a beta law."""
    amplitude_m = synthesis.random(train.spectrum.at(synthesis.frequency_hz), random)
    towards_rad = np.full(len(amplitude_m), train.towards_rad, dtype=float)
    if train.spreading_exponent is not None:
        shape = (train.spreading_exponent + 1) / 2
        towards_rad += np.arcsin(2 * random.beta(shape, shape, len(amplitude_m)) - 1)
    return amplitude_m, towards_rad


def regular(synthesis: Synthesis, wave: RegularWave) -> Components:
    """The synthesis should repeat after a whole number of its periods."""
    amplitude_m = np.zeros(len(synthesis.frequency_hz), dtype=complex)
    amplitude_m[np.abs(synthesis.frequency_hz - 1 / wave.period_s).argmin()] = wave.height_m / 2
    return amplitude_m, np.full(len(amplitude_m), wave.towards_rad)
