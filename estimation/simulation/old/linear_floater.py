"""A moored unit in an irregular sea, as a sum of regular waves. Good enough for a demonstration."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from estimation import channels
from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import FloatArray, Series
from estimation.waves.jonswap import jonswap_m2_per_hz

_COMPONENTS = 400


@dataclass(frozen=True)
class Hull:
    """Heave is a damped oscillator, driven by the wave's pressure at `draught_m`.

    `drift_m_per_m2` is the mean offset per square metre of significant wave height.
    """

    heave_period_s: float
    draught_m: float
    drift_period_s: float
    drift_m_per_m2: float


class LinearFloater:
    """The same seed and times give the same motion, however the times are cut into blocks."""

    def __init__(self, hull: Hull, tp_s: float, wave_direction_rad: float, seed: int) -> None:
        """The waves travel towards `wave_direction_rad`, counted from +x towards +y."""
        random = np.random.default_rng(seed)
        edges_hz = np.linspace(0.04, 0.25, _COMPONENTS + 1)
        # Uneven frequencies, so that the sea never repeats.
        frequency_hz = random.uniform(edges_hz[:-1], edges_hz[1:])
        amplitude_m = np.sqrt(2 * jonswap_m2_per_hz(frequency_hz, 1.0, tp_s) * np.diff(edges_hz))
        wave = amplitude_m * np.exp(1j * random.uniform(0, math.tau, _COMPONENTS))
        self._omega = math.tau * frequency_hz
        self._responses = wave * _responses(hull, frequency_hz)
        self._tp_s, self._seed = tp_s, seed
        self._hull = hull
        self._cos, self._sin = math.cos(wave_direction_rad), math.sin(wave_direction_rad)
        self._slow_omega = math.tau / hull.drift_period_s * random.uniform(0.7, 1.3, (3, 6))
        self._slow_phase = random.uniform(0, math.tau, (3, 6))

    def motion(self, time_s: FloatArray, hs_m: FloatArray) -> Series:
        """The reference point's pose, and the wave elevation there. `hs_m` must change slowly."""
        elevation, heave, sway_along, tilt = (
            hs_m * (self._responses @ np.exp(1j * np.outer(self._omega, time_s))).real
        )
        slow = np.cos(self._slow_omega[..., None] * time_s + self._slow_phase[..., None]).mean(axis=1)
        drift_m = self._hull.drift_m_per_m2 * hs_m**2
        along_m = drift_m * (1 + 0.3 * slow[0]) + sway_along
        across_m = 0.2 * drift_m * slow[1]
        columns = {
            channels.SURGE: along_m * self._cos - across_m * self._sin,
            channels.SWAY: along_m * self._sin + across_m * self._cos,
            channels.HEAVE: heave,
            channels.ROLL: -tilt * self._sin,
            channels.PITCH: tilt * self._cos,
            channels.YAW: math.radians(0.3) * hs_m * slow[2],
            channels.WAVE_ELEVATION: elevation,
        }
        return Series(time_s, columns)

    def long_record(self, time_s: FloatArray, hs_m: FloatArray) -> Series:
        """Heave and elevation at evenly spaced times, by FFT: the same sea as `motion`, but other waves."""
        frequency_hz = np.fft.rfftfreq(len(time_s), time_s[1] - time_s[0])[1:]
        amplitude_m = np.sqrt(2 * jonswap_m2_per_hz(frequency_hz, 1.0, self._tp_s) * frequency_hz[0])
        wave = amplitude_m * np.exp(
            1j * np.random.default_rng(self._seed).uniform(0, math.tau, len(frequency_hz))
        )
        spectra = np.pad(wave * _responses(self._hull, frequency_hz)[:2], ((0, 0), (1, 0)))
        elevation, heave = hs_m * np.fft.irfft(spectra, len(time_s)) * len(time_s) / 2
        return Series(time_s, {channels.HEAVE: heave, channels.WAVE_ELEVATION: elevation})


def _responses(hull: Hull, frequency_hz: FloatArray) -> NDArray[np.complex128]:
    """Per metre of wave: the elevation, heave, motion along the waves, and tilt."""
    wave_number = (math.tau * frequency_hz) ** 2 / GRAVITY_MPS2
    at_keel = np.exp(-wave_number * hull.draught_m)
    tuning = frequency_hz * hull.heave_period_s
    added_inertia = 1 - 0.83 * tuning**2
    heave = at_keel * added_inertia / (1 - tuning**2 + 0.1j * tuning)
    return np.array([np.ones_like(heave), heave, -0.8j * at_keel, 0.6j * wave_number * at_keel])
