"""Random waves and wind for a simulated unit, made by FFT at evenly spaced times.

A level vector is a complex number, x + iy.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.fft import irfft, next_fast_len, rfftfreq

from estimation.hull import Hull
from estimation.mooring.layout import GRAVITY_MPS2, SEA_WATER_KG_PER_M3
from estimation.series import FloatArray
from estimation.simulation.old.weather import Weather
from estimation.waves.jonswap import jonswap_m2_per_hz

ComplexArray = NDArray[np.complex128]

_SPREAD = ((-0.5, 0.2), (0.0, 0.6), (0.5, 0.2))
"""A short-crested sea: the angle in radians and the share of the energy of each wave train."""
_SHORTEST_RECORD_S = 600.0
_EDDY_M = (340.0, 113.0)
"""Kaimal's length scales along and across the wind, from IEC 61400-1."""


@dataclass(frozen=True)
class Sea:
    """`pose` (6, times) is the first-order motion. `drift_N` is the slowly varying second-order force."""

    elevation_m: FloatArray
    pose: FloatArray
    drift_N: ComplexArray


@dataclass(frozen=True)
class Wind:
    """What an anemometer feels, and the smoother wind that acts on a whole rotor or deck."""

    at_point_mps: ComplexArray
    overall_mps: ComplexArray


class Forcing:
    def __init__(self, count: int, step_s: float, random: np.random.Generator) -> None:
        self._count, self._random = count, random
        self._length = next_fast_len(max(count, round(_SHORTEST_RECORD_S / step_s)), real=True)
        frequency_hz = rfftfreq(self._length, step_s)[1:]
        self._frequency_hz: FloatArray = frequency_hz[frequency_hz < 0.5]

    def sea(self, weather: Weather, hull: Hull, heave_period_s: float) -> Sea:
        """The hull follows the water at its added mass's depth. Drift is ½ρg·B·R²·a(t)², after Newman."""
        hz = self._frequency_hz
        wave_number = (math.tau * hz) ** 2 / GRAVITY_MPS2
        at_depth = np.exp(-0.7 * wave_number * hull.draught_m)
        tuning = hz * heave_period_s
        heave = at_depth * (1 - 0.83 * tuning**2) / (1 - tuning**2 + 0.15j * tuning)
        slope = wave_number * at_depth
        tuning = hz * min(hull.tilt_periods_s)
        tilt = 0.5j * slope * tuning**2 / (tuning**2 - 1 - 0.2j * tuning)
        breadth_m = hull.yaw_radius_m
        reflected = np.sqrt(0.5 * (1 - np.exp(-((wave_number * breadth_m / 3) ** 2))))
        density = jonswap_m2_per_hz(hz, weather.hs_m, weather.tp_s)

        elevation, pose = np.zeros(self._count), np.zeros((6, self._count))
        drift = np.zeros(self._count, dtype=complex)
        for angle_rad, share in _SPREAD:
            towards_rad = weather.waves_towards_rad + angle_rad
            cos, sin, skew = math.cos(towards_rad), math.sin(towards_rad), math.sin(2 * towards_rad)
            waves = self._amplitudes(share * density)
            along = -0.8j * at_depth
            responses = [along * cos, along * sin, heave, -tilt * sin, tilt * cos, 0.2 * skew * slope]
            elevation += self._record(waves)
            pose += self._record(waves * np.array(responses))
            envelope_m2 = self._record(waves * reflected) ** 2 + self._record(1j * waves * reflected) ** 2
            drift += 0.5 * SEA_WATER_KG_PER_M3 * GRAVITY_MPS2 * breadth_m * envelope_m2 * complex(cos, sin)
        return Sea(elevation, pose, drift)

    def wind(self, weather: Weather) -> Wind:
        """Kaimal turbulence, with IEC 61400-1's deviation for class C."""
        mean_mps = weather.wind_mps
        if not mean_mps:
            calm = np.zeros(self._count, dtype=complex)
            return Wind(calm, calm)
        hz, sd_mps = self._frequency_hz, 0.12 * (0.75 * mean_mps + 5.6)
        eddy_s = np.array(_EDDY_M)[:, None] / mean_mps
        variance = np.array([[1.0], [0.64]]) * min(sd_mps, 0.3 * mean_mps) ** 2
        density = 4 * variance * eddy_s / (1 + 6 * hz * eddy_s) ** (5 / 3)
        shared = 1 / (1 + (2 * hz * 60.0 / mean_mps) ** (4 / 3))
        overall = self._record(self._amplitudes(density * shared))
        at_point = overall + self._record(self._amplitudes(density * (1 - shared)))
        towards = np.exp(1j * weather.wind_towards_rad)
        return Wind(*((mean_mps + along + 1j * across) * towards for along, across in (at_point, overall)))

    def _amplitudes(self, density: FloatArray) -> ComplexArray:
        phases = np.exp(1j * self._random.uniform(0, math.tau, density.shape))
        amplitudes: ComplexArray = np.sqrt(2 * density * self._frequency_hz[0]) * phases
        return amplitudes

    def _record(self, amplitudes: ComplexArray) -> FloatArray:
        spectrum = np.insert(amplitudes, 0, 0, axis=-1) * self._length / 2
        record: FloatArray = irfft(spectrum, self._length)[..., : self._count]
        return record
