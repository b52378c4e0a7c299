"""The heave that a sea gives."""

import math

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
        self._rao = rao
        self._frequency_hz = frequency_hz
        self._width_hz = np.gradient(frequency_hz)
        self._power = rao.amplitudes_at(frequency_hz) ** 2
        self._spread_power: dict[float, FloatArray] = {}

    def heave_spectrum(self, sea: Sea, unit_heading_rad: float | None) -> Spectrum:
        """An unknown direction of the waves, or heading of the unit, is taken as the one that heaves most."""
        waves = [system.spectrum.at(self._frequency_hz) for system in sea]
        if self._rao.heading_rad is None:
            return Spectrum(self._frequency_hz, self._power[0] * np.sum(waves, axis=0))
        powers = [self._by_heading(system.spreading_exponent) for system in sea]
        if unit_heading_rad is None:
            variance_m2 = np.zeros(_HEADINGS)
            for system, power, wave in zip(sea, powers, waves, strict=True):
                if system.from_rad is not None:
                    turned = np.arange(_HEADINGS) + _row(relative_heading_rad(system.from_rad, 0.0))
                    variance_m2 += (power @ (wave * self._width_hz))[turned % _HEADINGS]
            unit_heading_rad = _STEP_RAD * int(variance_m2.argmax())
        density = np.zeros(len(self._frequency_hz))
        for system, power, wave in zip(sea, powers, waves, strict=True):
            if system.from_rad is None:
                row = int((power @ (wave * self._width_hz)).argmax())
            else:
                row = _row(relative_heading_rad(system.from_rad, unit_heading_rad))
            density += power[row] * wave
        return Spectrum(self._frequency_hz, density)

    def _by_heading(self, spreading_exponent: float) -> FloatArray:
        """|RAO|² averaged over the spreading, with a row for each mean heading."""
        if spreading_exponent not in self._spread_power:
            headings_rad = _STEP_RAD * np.arange(_HEADINGS)[:, np.newaxis]
            weights = self._rao.heading_weights(headings_rad, spreading_exponent)  # type: ignore[arg-type]
            self._spread_power[spreading_exponent] = weights.T @ self._power
        return self._spread_power[spreading_exponent]


def _row(heading_rad: float) -> int:
    return round(heading_rad / _STEP_RAD) % _HEADINGS
