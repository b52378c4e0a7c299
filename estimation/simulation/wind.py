"""Turbulent wind. A level vector is a complex number x + iy in the site's axes."""

import cmath
from dataclasses import dataclass, replace

import numpy as np
from scipy.fft import dct, idct

from estimation.series import ComplexArray, FloatArray
from estimation.simulation.coherence import disc_shares
from estimation.simulation.synthesis import Synthesis

SHEAR_EXPONENT = 0.14
"""IEC 61400-3's power law for wind over the sea."""

_EDDY_M = (340.2, 113.4)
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
    gradient_per_s: FloatArray
    """How the gusts along the wind grow to its left and upwards, as (2, time)."""
    shear_exponent: FloatArray
    """Of the mean wind's power law, which `overall_mps` and the gradients leave out."""


def at_height_mps(speed_mps: float, from_m: float, to_m: float) -> float:
    return float(speed_mps * (to_m / from_m) ** SHEAR_EXPONENT)


def steady_wind(count: int, mean_mps: complex, shear_exponent: float = SHEAR_EXPONENT) -> Wind:
    mean = np.full(count, mean_mps, complex)
    return Wind(mean, mean, mean, np.zeros((2, count)), np.full(count, float(shear_exponent)))


def kaimal_wind(
    synthesis: Synthesis,
    mean_mps: float,
    towards_rad: float,
    radius_m: float,
    random: np.random.Generator,
    shear_exponent: float = SHEAR_EXPONENT,
) -> Wind:
    """Kaimal's spectrum, with IEC 61400-1's normal turbulence for class C and its coherence."""
    hz, speed_mps = synthesis.frequency_hz, max(mean_mps, 1e-3)
    sd_mps = min(0.12 * (0.75 * mean_mps + 5.6), 0.3 * mean_mps) * np.array([[1.0], [0.8]])
    eddy_s = np.array(_EDDY_M)[:, None] / speed_mps
    density = 4 * sd_mps**2 * eddy_s / (1 + 6 * hz * eddy_s) ** (5 / 3)
    shares = disc_shares(hz, speed_mps, radius_m)
    overall = synthesis.random(density * shares.mean, random)
    following = shares.with_centre / shares.mean
    local = synthesis.random(density * np.maximum(1 - following * shares.with_centre, 0), random)
    gradient = synthesis.random(np.tile(density[0] * shares.slope_per_m2, (2, 1)), random)
    towards = cmath.exp(1j * towards_rad)
    records = (synthesis.record(amplitudes) for amplitudes in (following * overall + local, overall))
    at_point_mps, overall_mps = ((mean_mps + along + 1j * across) * towards for along, across in records)
    steady = steady_wind(synthesis.count, mean_mps * towards, shear_exponent)
    return replace(
        steady, at_point_mps=at_point_mps, overall_mps=overall_mps, gradient_per_s=synthesis.record(gradient)
    )


def recorded_wind(speed_mps: FloatArray, step_s: float, radius_m: float) -> Wind:
    """From one anemometer's record of a wind along +x, at the middle of the disc.

    The overall wind is its expected value given the record: each harmonic times its mean coherence with
    the disc. Cosines mirror the record at its ends, so that neither end leaks into the other.
    """
    count, mean_mps = len(speed_mps), float(speed_mps.mean())
    gain = disc_shares(np.arange(count) / (2 * count * step_s), max(mean_mps, 1e-3), radius_m).with_centre
    overall_mps = mean_mps + idct(gain * dct(speed_mps - mean_mps))
    return replace(
        steady_wind(count, mean_mps),
        at_point_mps=speed_mps.astype(complex),
        overall_mps=overall_mps.astype(complex),
    )
