"""Spectra, and seas made of them."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray

FREQUENCY_HZ: FloatArray = np.concatenate([np.arange(40, 200) * 0.0005, np.arange(50, 251) * 0.002])
"""The common grid, from 50 s to 2 s. It is finest where a semi-submersible has its narrow resonance."""


@dataclass(frozen=True)
class Spectrum:
    """One-sided variance density."""

    frequency_hz: FloatArray
    density_m2_per_hz: FloatArray

    def moment(self, order: int) -> float:
        return float(np.trapezoid(self.frequency_hz**order * self.density_m2_per_hz, self.frequency_hz))

    @property
    def significant_height_m(self) -> float:
        return 4 * math.sqrt(self.moment(0))

    def at(self, frequency_hz: FloatArray) -> FloatArray:
        """Zero outside its own frequencies."""
        return np.interp(frequency_hz, self.frequency_hz, self.density_m2_per_hz, left=0.0, right=0.0)


@dataclass(frozen=True)
class WaveSystem:
    """A wind sea or a swell, spread as cosⁿ about where it comes from, if that is known."""

    spectrum: Spectrum
    from_rad: float | None = None
    spreading_exponent: float = 4.0


Sea = tuple[WaveSystem, ...]


@dataclass(frozen=True)
class MeasuredWaves:
    """What a radar or buoy saw in the `duration_s` up to `end_s`. Never an estimate from the unit's motion.

    `is_parametric` is set where the sensor gave only a height and a period, and the shape is assumed.
    """

    source: str
    end_s: float
    duration_s: float
    spectrum: Spectrum
    from_rad: float | None = None
    is_parametric: bool = False
