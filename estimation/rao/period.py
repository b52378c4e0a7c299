"""Twenty minutes of heave beside the waves that caused it."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from estimation.series import FloatArray

PERIOD_S = 1200.0
SEGMENT_S = 256.0
"""The length of a Welch segment, and so one over the spacing of the bins."""
BINS = np.arange(6, 83)
BIN_HZ = BINS / SEGMENT_S
"""From 43 s to 3.1 s."""
CALM_M2 = (0.2 / 4) ** 2
"""The variance of a sea too small to learn from."""


class WaveSource(StrEnum):
    """In order of trust."""

    ELEVATION = "elevation"
    SPECTRUM = "spectrum"
    PARAMETERS = "parameters"
    FORECAST = "forecast"

    @property
    def is_assumed(self) -> bool:
        """Whether the spectrum's shape comes from a formula."""
        return self in (WaveSource.PARAMETERS, WaveSource.FORECAST)


@dataclass(frozen=True)
class Period:
    """Densities are at `BIN_HZ`. `heave_s` and `waves_s` are how much of the period each one saw.

    `blur_hz` is the standard deviation of the window through which the wave spectrum was seen.
    `heading_rad` is as in `Rao`.
    """

    end_s: float
    source: WaveSource
    heave_m2_per_hz: FloatArray
    waves_m2_per_hz: FloatArray
    noise_m2_per_hz: float
    heave_s: float
    waves_s: float
    blur_hz: float
    heading_rad: float | None

    @property
    def ratio_variance(self) -> float:
        """Of ln(heave / waves) in one bin, were the bins independent: 1 / (T Δf) from each spectrum.

        An elevation record holds the very waves that moved the hull, so most of the scatter cancels.
        """
        variance = SEGMENT_S / self.heave_s + SEGMENT_S / self.waves_s
        return variance / 5 if self.source is WaveSource.ELEVATION else variance


def variance_m2(density_m2_per_hz: FloatArray) -> float:
    """Of a density at `BIN_HZ`."""
    return float(density_m2_per_hz.sum() / SEGMENT_S)
