"""A window's slow content: rows a second apart, their harmonics near a resonance, and the wave groups."""

import math

import numpy as np
from scipy.signal import detrend
from scipy.signal.windows import tukey

from estimation import channels
from estimation.series import ComplexArray, FloatArray
from estimation.simulation.floater import Floater
from estimation.twin.parameters.window import FREQUENCY_HZ, SPAN_S, Window, harmonics

_SECONDS = round(SPAN_S)
_TAPER = tukey(_SECONDS, 0.3, sym=False)
_OMEGA_RADPS = math.tau * np.fft.rfftfreq(_SECONDS)
_SWELL_RADPS = math.tau / 18
_FEWEST_HARMONICS = 10
_WAVES_HZ = (0.05, 0.25)


class Band:
    """The harmonics between two multiples of a natural frequency, short of those of the waves."""

    def __init__(self, natural_radps: float, multiples: tuple[float, float]) -> None:
        low, high = (multiple * natural_radps for multiple in multiples)
        low, high = max(low, 1.5 * _OMEGA_RADPS[1]), min(high, _SWELL_RADPS)
        self._inside = (low <= _OMEGA_RADPS) & (high >= _OMEGA_RADPS)
        self.omega_radps = _OMEGA_RADPS[self._inside]
        self.is_usable = len(self.omega_radps) >= _FEWEST_HARMONICS and high > 1.25 * natural_radps

    def of(self, rows: FloatArray) -> ComplexArray:
        if not len(rows):
            return np.zeros((0, len(self.omega_radps)), complex)
        return np.fft.rfft(_TAPER * detrend(rows), norm="forward")[..., self._inside]

    def deviation(self, row: FloatArray) -> float:
        return float(np.sqrt(2 * np.sum(np.abs(self.of(row)) ** 2) / np.mean(_TAPER**2)))


def per_second(table: FloatArray) -> FloatArray:
    means: FloatArray = table.reshape(len(table), _SECONDS, -1).mean(axis=-1)
    return means


def rates(rows: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Velocity and acceleration. They are taken before the taper, so the equation of motion still holds."""
    padded = np.concatenate([rows[..., :1], rows, rows[..., -1:]], axis=-1)
    return (padded[..., 2:] - padded[..., :-2]) / 2, np.diff(padded, 2)


def wave_groups(window: Window, floater: Floater) -> FloatArray:
    """Squared envelopes, which the drift force follows: of measured waves, or else of the motion.

    Newman's drift is the squared envelope of the waves weighted by the root of the drift coefficient.
    """
    hz = FREQUENCY_HZ[:_SECONDS]
    passed = (_WAVES_HZ[0] < hz) & (hz < _WAVES_HZ[1])
    known = floater.hydrodynamics
    if window.has(channels.WAVE_ELEVATION):
        elevation = harmonics(window.columns[channels.WAVE_ELEVATION])[:_SECONDS]
        signals = [elevation * passed]
        if known.drift is not None:
            drift = np.hypot(known.drift[..., 0], known.drift[..., 1]).mean(axis=0)
            weight = np.sqrt(np.interp(math.tau * hz, known.omega_radps, drift))
            signals.append(elevation * weight * (_WAVES_HZ[0] < hz) * (hz < 2 * _WAVES_HZ[1]))
        return np.abs(np.fft.ifft(signals)) ** 2
    moving = harmonics(window.table(channels.POSE[2:5]))[:, :_SECONDS] * passed * hz**2
    heave, roll, pitch = np.abs(np.fft.ifft(moving)) ** 2
    return np.array([heave, roll + pitch])
