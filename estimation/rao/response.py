"""The heave that a sea gives."""

import math
from functools import lru_cache

import numpy as np

from estimation.rao.rao import Rao, relative_heading_rad
from estimation.series import FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ, Sea, Spectrum

_HEADINGS = 360
_STEP_RAD = math.tau / _HEADINGS


def heave_spectrum(rao: Rao, sea: Sea, unit_heading_rad: float | None) -> Spectrum:
    """S_heave(f) = Σ S(f) ∫ |RAO(f, θ)|² D(θ) dθ over the sea's systems, with D each one's spreading."""
    return Response(rao).heave_spectrum(sea, unit_heading_rad)


def needs_worst_heading(rao: Rao, sea: Sea, unit_heading_rad: float | None) -> bool:
    """Whether the heave depends on a direction that is not known."""
    is_unknown = unit_heading_rad is None or any(system.from_rad is None for system in sea)
    return is_unknown and len(rao.amplitude_m_per_m) > 1


class Response:
    """An RAO made ready for many seas."""

    def __init__(self, rao: Rao, frequency_hz: FloatArray = FREQUENCY_HZ) -> None:
        self._frequency_hz = frequency_hz
        self._width_hz = np.gradient(frequency_hz)
        self._power = rao.amplitudes_at(frequency_hz) ** 2
        self._headings_rad = None if rao.heading_rad is None else tuple(rao.heading_rad.tolist())

    def heave_spectrum(self, sea: Sea, unit_heading_rad: float | None) -> Spectrum:
        """An unknown direction of the waves, or heading of the unit, is taken as the one that heaves most."""
        waves = [self._density(system.spectrum) for system in sea]
        if self._headings_rad is None:
            return Spectrum(self._frequency_hz, self._power[0] * np.sum(waves, axis=0))
        shares = [_shares(self._headings_rad, system.spreading_exponent) for system in sea]
        variances_m2 = [
            share @ (self._power @ (wave * self._width_hz)) for share, wave in zip(shares, waves, strict=True)
        ]
        if unit_heading_rad is None:
            unit_heading_rad = _worst_unit_heading_rad(sea, variances_m2)
        density = np.zeros(len(self._frequency_hz))
        for system, wave, share, variance_m2 in zip(sea, waves, shares, variances_m2, strict=True):
            if system.from_rad is None:
                row = int(variance_m2.argmax())
            else:
                row = _row(relative_heading_rad(system.from_rad, unit_heading_rad))
            density += share[row] @ self._power * wave
        return Spectrum(self._frequency_hz, density)

    def _density(self, waves: Spectrum) -> FloatArray:
        is_on_grid = waves.frequency_hz is self._frequency_hz
        return waves.density_m2_per_hz if is_on_grid else waves.at(self._frequency_hz)


@lru_cache(maxsize=16)
def _shares(headings_rad: tuple[float, ...], spreading_exponent: float) -> FloatArray:
    """`Rao.heading_weights`, with a row for each whole degree of mean heading."""
    rao = Rao(np.empty(0), np.empty((len(headings_rad), 0)), np.array(headings_rad))
    means_rad = _STEP_RAD * np.arange(_HEADINGS, dtype=float)[:, np.newaxis]
    return np.ascontiguousarray(rao.heading_weights(means_rad, spreading_exponent).T)


def _worst_unit_heading_rad(sea: Sea, variances_m2: list[FloatArray]) -> float:
    total_m2 = np.zeros(_HEADINGS)
    for system, by_heading_m2 in zip(sea, variances_m2, strict=True):
        if system.from_rad is not None:
            row = _row(relative_heading_rad(system.from_rad, 0.0))
            total_m2 += np.concatenate([by_heading_m2[row:], by_heading_m2[:row]])
    return _STEP_RAD * int(total_m2.argmax())


def _row(heading_rad: float) -> int:
    return round(heading_rad / _STEP_RAD) % _HEADINGS
