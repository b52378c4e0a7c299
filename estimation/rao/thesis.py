"""Vettestad's estimators, from chapter 4 of the thesis: ratios of spectra, and an ARX model."""

import math
from collections.abc import Sequence

import numpy as np

from estimation.rao.period import BIN_HZ, BINS, Period, WaveSource
from estimation.rao.rao import Rao
from estimation.series import BoolArray, FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ

BANDS = (BINS % 2 == 0) & (BINS >= 8) & (BINS <= 80)
"""The thesis's 37 frequencies, 1/128 Hz apart, among `BIN_HZ`."""
_LOWEST_ASSUMED_HZ = 0.0546
"""A model spectrum is nil below this, so the thesis starts here."""
_TO_BANDS = np.array([1, 4, 6, 4, 1]) / 16
"""Widens the window of a 256 s segment to that of a 128 s one."""
_SAMPLE_S = 1.0


def banded(density_m2_per_hz: FloatArray) -> FloatArray:
    """From `BIN_HZ` to the thesis's frequencies and resolution."""
    return np.asarray(np.convolve(density_m2_per_hz, _TO_BANDS, mode="same")[BANDS], dtype=float)


def banded_waves(period: Period) -> FloatArray:
    """A sensor's own spectrum is taken as it comes."""
    waves = period.waves_m2_per_hz
    return banded(waves) if period.source is WaveSource.ELEVATION else waves[BANDS]


def mean_ratio(periods: Sequence[Period]) -> Rao | None:
    """RAO² = mean of S_heave / S_wave (eqs. 4.16 and 4.17, with the square that they omit).

    The uncertainty is that of sampling alone.
    """
    usable = np.array([_usable(period) for period in periods])
    heave = np.array([banded(period.heave_m2_per_hz) for period in periods])
    ratios = np.divide(heave, [banded_waves(p) for p in periods], out=np.zeros_like(heave), where=usable)
    known = usable.any(axis=0)
    if known.sum() < 2:
        return None
    count = usable.sum(axis=0)[known]
    amplitude = np.sqrt(ratios.sum(axis=0)[known] / count)
    variance = np.mean([period.ratio_variance for period in periods]) * (_TO_BANDS @ _TO_BANDS) / count
    return Rao(
        BIN_HZ[BANDS][known], amplitude[None], uncertainty_m_per_m=(amplitude * variance**0.5 / 2)[None]
    )


def arx(period: Period) -> Rao | None:
    """y(t) + a₁ y(t−1) + a₂ y(t−2) = b u(t−1), a mass-spring-damper, with u from `wave_filter`.

    The thesis draws u as filtered noise, which has no bearing on the measured heave's phase, so that
    least squares on it tends to b = 0. Here the same model is fitted to what the draw stands for:
    least squares of |b / A|² P against the heave spectrum. The uncertainty is the misfit's share.
    """
    usable = _usable(period)
    if usable.sum() < 4:
        return None
    frequency_hz, heave = BIN_HZ[BANDS][usable], banded(period.heave_m2_per_hz)[usable]
    waves = wave_filter(frequency_hz, banded_waves(period)[usable])
    natural_hz, damping = (
        grid.reshape(-1, 1)
        for grid in np.meshgrid(np.geomspace(0.03, 0.3, 120), np.geomspace(0.03, 0.99, 30))
    )
    shapes = waves * _all_pole_gain(frequency_hz, natural_hz, damping)
    b_squared = shapes @ heave / (shapes**2).sum(axis=1)
    misfit = np.linalg.norm(b_squared[:, None] * shapes - heave, axis=1)
    best = np.argmin(misfit)
    amplitude = np.sqrt(b_squared[best] * _all_pole_gain(FREQUENCY_HZ, natural_hz[best], damping[best]))[None]
    share = misfit[best] / (np.linalg.norm(heave) + 1e-12)
    return Rao(FREQUENCY_HZ, amplitude, uncertainty_m_per_m=amplitude * share / 2)


def wave_filter(frequency_hz: FloatArray, waves_m2_per_hz: FloatArray) -> FloatArray:
    """P = σ² (2λ f₀ f)² / ((f₀² − f²)² + (2λ f₀ f)²): the peak's height and place, and λ by least squares.

    It is the spectrum of white noise through h(s) = 2λω₀σ s / (s² + 2λω₀ s + ω₀²) (eqs. 4.6 to 4.8).
    """
    peak_hz = frequency_hz[np.argmax(waves_m2_per_hz)]
    friction = (2 * np.geomspace(0.01, 1, 200)[:, None] * peak_hz * frequency_hz) ** 2
    spectra = waves_m2_per_hz.max() * friction / ((peak_hz**2 - frequency_hz**2) ** 2 + friction)
    return np.asarray(spectra[np.argmin(np.linalg.norm(spectra - waves_m2_per_hz, axis=1))])


def _all_pole_gain(frequency_hz: FloatArray, natural_hz: FloatArray, damping: FloatArray) -> FloatArray:
    """1 / |1 + a₁ z⁻¹ + a₂ z⁻²|², with the poles of the sampled mass-spring-damper."""
    pole = np.exp(math.tau * natural_hz * _SAMPLE_S * (-damping + 1j * np.sqrt(1 - damping**2)))
    delay = np.exp(-1j * math.tau * frequency_hz * _SAMPLE_S)
    return np.asarray(1 / np.abs((1 - pole * delay) * (1 - pole.conj() * delay)) ** 2)


def _usable(period: Period) -> BoolArray:
    waves = banded_waves(period)
    in_range = BIN_HZ[BANDS] >= (_LOWEST_ASSUMED_HZ if period.source.is_assumed else 0)
    return np.asarray(in_range & (waves > 1e-9 * waves.max()))
