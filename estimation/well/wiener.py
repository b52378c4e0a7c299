"""The causal filter that best gives the well's response from noisy, averaged heave.

The line's response grows with frequency, so applied as it is, it turns a sensor's last digit into bars.
A plain low-pass would cure that but lag. Wiener's filter follows the response, with no lag, where a hull
can heave, and lets go of it where only noise can be.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from estimation.series import FloatArray
from estimation.well.cells import CELL_S
from estimation.well.transfer import ComplexArray, pressure_per_heave_Pa_per_m
from estimation.well.well import Well

TAPS = 2048
HEAVE_M2_PER_HZ = 2.0
DRIFT_HZ = 0.02
HEAVE_ROLL_OFF = 12
NOISE_M2 = 0.01**2 / 12
"""That of rounding to a centimetre."""
RINGING_LEFT = 0.02
"""The share of the impulse response's energy that is still to come once the well counts as settled."""
_POINTS = 4 * TAPS
_FREQUENCY_HZ = np.maximum(np.fft.rfftfreq(_POINTS, CELL_S), 1e-6)


@dataclass(frozen=True)
class SwingFilter:
    taps_Pa_per_m: FloatArray
    """Row k takes the rises, oldest first, to the coefficient of τᵏ in the swing τ after the newest."""
    settling_s: float


@lru_cache(maxsize=64)
def swing_filter(well: Well, speed_sd_mps: float, corner_hz: float, sample_step_s: float) -> SwingFilter:
    """G = [H·S·M*/Φ*]₊ / Φ, where M takes heave to rises and |Φ|² is the spectrum of the noisy rises."""
    s = 1j * math.tau * _FREQUENCY_HZ
    difference = -np.expm1(-s * CELL_S)
    # Straight lines between samples flatten the waves, and mirror them about the sample rate.
    measurement = difference**2 / (s * CELL_S) * np.sinc(_FREQUENCY_HZ * sample_step_s) ** 2
    heave = _heave_density(_FREQUENCY_HZ, corner_hz)
    mirrored = _heave_density(np.maximum(np.abs(1 / sample_step_s - _FREQUENCY_HZ), DRIFT_HZ), corner_hz)
    rises = (
        np.abs(measurement) ** 2 * (heave + mirrored) + np.abs(difference) ** 2 * 2 * NOISE_M2 * sample_step_s
    )
    factor = _minimum_phase(rises)
    response = pressure_per_heave_Pa_per_m(well, _FREQUENCY_HZ, speed_sd_mps)
    wanted = response * np.array([s**0, s, s**2 / 2])
    whitened = np.fft.irfft(wanted * heave * np.conj(measurement / factor))
    taps = np.fft.irfft(np.fft.rfft(whitened[:, : _POINTS // 2], _POINTS) / factor)
    to_come = (whitened[0, _POINTS // 2 :: -1] ** 2).cumsum()
    settling_s = CELL_S * int((to_come > RINGING_LEFT * to_come[-1]).sum())
    return SwingFilter(taps[:, TAPS - 1 :: -1].copy(), settling_s)


def _heave_density(frequency_hz: FloatArray, corner_hz: float) -> FloatArray:
    """What the hull may do: flat up to the corner, with tide and drift at the low end."""
    return (
        HEAVE_M2_PER_HZ
        * (1 + (DRIFT_HZ / frequency_hz) ** 2)
        / (1 + (frequency_hz / corner_hz) ** HEAVE_ROLL_OFF)
    )


def _minimum_phase(density: FloatArray) -> ComplexArray:
    """The causal, causally invertible Φ with |Φ|² = density, from the causal half of the cepstrum."""
    cepstrum = np.fft.irfft(np.log(density))[: _POINTS // 2]
    cepstrum[0] /= 2
    return np.asarray(np.exp(np.fft.rfft(cepstrum, _POINTS)))
