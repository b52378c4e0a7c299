"""Turbulent wind. A level vector is a complex number x + iy in the site's axes."""

import cmath
from dataclasses import dataclass

import numpy as np

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.synthesis import Synthesis

SHEAR_EXPONENT = 0.14
"""IEC 61400-3's power law for wind over the sea."""

_EDDY_M = (340.0, 113.0)
"""Kaimal's length scales along and across the wind, from IEC 61400-1."""


@dataclass(frozen=True)
class Wind:
    """At the hub's height, or at 10 m on a unit with no rotor. Every field's last axis is time.

    `at_point_mps` is what an anemometer feels, `overall_mps` the mean over a rotor or deck, and `mean_mps`
    the weather's own wind, without gusts.
    """

    mean_mps: ComplexArray
    at_point_mps: ComplexArray
    overall_mps: ComplexArray


def at_height_mps(speed_mps: float, from_m: float, to_m: float) -> float:
    return float(speed_mps * (to_m / from_m) ** SHEAR_EXPONENT)


def kaimal_wind(
    synthesis: Synthesis, mean_mps: float, towards_rad: float, radius_m: float, random: np.random.Generator
) -> Wind:
    """Kaimal's spectrum, with IEC 61400-1's normal turbulence for class C."""
    hz, speed_mps = synthesis.frequency_hz, max(mean_mps, 1e-3)
    sd_mps = min(0.12 * (0.75 * mean_mps + 5.6), 0.3 * mean_mps) * np.array([[1.0], [0.8]])
    eddy_s = np.array(_EDDY_M)[:, None] / speed_mps
    density = 4 * sd_mps**2 * eddy_s / (1 + 6 * hz * eddy_s) ** (5 / 3)
    shared = 1 / (1 + (2 * hz * radius_m / speed_mps) ** (4 / 3))
    overall = synthesis.record(synthesis.random(density * shared, random))
    at_point = overall + synthesis.record(synthesis.random(density * (1 - shared), random))
    towards = cmath.exp(1j * towards_rad)
    gusty = ((mean_mps + along + 1j * across) * towards for along, across in (at_point, overall))
    return Wind(np.full(synthesis.count, mean_mps * towards), *gusty)


def recorded_wind(speed_mps: FloatArray, step_s: float, radius_m: float) -> Wind:
    """From one anemometer's record of a wind along +x."""
    return Wind(np.full(len(speed_mps), speed_mps.mean() + 0j), speed_mps + 0j, speed_mps + 0j)
