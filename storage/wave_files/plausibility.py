"""Whether a spectrum could be a sea's."""

import math

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.waves.spectrum import Spectrum

HEIGHT_RANGE_M = (0.02, 25.0)
"""Below it is a sensor that sends zeros."""
FEWEST_FREQUENCIES = 3

_HIGHEST_FREQUENCY_HZ = 100.0
_LARGEST_DENSITY_M2_PER_HZ = 1e5
_BREAKING_STEEPNESS = 1 / 7


def is_plausible(spectrum: Spectrum) -> bool:
    """Whole, of a possible height, and no steeper than a breaking wave: 2π Hs / (g Tz²) ≤ 1/7."""
    frequency_hz, density = spectrum.frequency_hz, spectrum.density_m2_per_hz
    if not (
        len(frequency_hz) >= FEWEST_FREQUENCIES
        and np.all((frequency_hz > 0) & (frequency_hz < _HIGHEST_FREQUENCY_HZ))
        and np.all(np.diff(frequency_hz) > 0)
        and np.all((density >= 0) & (density < _LARGEST_DENSITY_M2_PER_HZ))
    ):
        return False
    height_m = spectrum.significant_height_m
    if not HEIGHT_RANGE_M[0] <= height_m <= HEIGHT_RANGE_M[1]:
        return False
    steepness = math.tau * height_m / GRAVITY_MPS2 * spectrum.moment(2) / spectrum.moment(0)
    return steepness <= _BREAKING_STEEPNESS
