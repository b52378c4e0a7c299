"""How much of a gust a whole disc feels, by IEC 61400-1's coherence exp(−12·d·√((f/U)² + (0.12/L)²))."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import j0, j1

from estimation.series import FloatArray

_COHERENT_M = 340.2
_LOG_DECAY = np.linspace(np.log(1e-3), np.log(1e3), 140)


@dataclass(frozen=True)
class DiscShares:
    """Spectra over the spectrum at one point."""

    mean: FloatArray
    """Of the mean over the disc."""
    with_centre: FloatArray
    """The cross-spectrum of that mean and the wind at the centre."""
    slope_per_m2: FloatArray
    """Of the best-fitting gradient along any one diameter."""


def disc_shares(frequency_hz: FloatArray, mean_mps: float, radius_m: float) -> DiscShares:
    decay = 12 * radius_m * np.hypot(frequency_hz / mean_mps, 0.12 / _COHERENT_M)
    log_decay = np.log(decay)
    mean, with_centre, slope = (np.exp(np.interp(log_decay, _LOG_DECAY, row)) for row in _log_shares())
    return DiscShares(mean, with_centre, slope / radius_m**2)


@cache
def _log_shares() -> FloatArray:
    """On a unit disc. Coherence exp(−κd) spreads a gust over wavenumbers k as κk/(κ² + k²)^(3/2)."""
    k, decay = np.geomspace(1e-5, 200, 3000), np.exp(_LOG_DECAY)[:, None]
    weights = decay * k**2 / (decay**2 + k**2) ** 1.5 * np.log(k[1] / k[0])
    mean = 2 * j1(k) / k
    slope = 8 * (mean - j0(k)) / k
    # The taper stops the slowly dying ripple of J₁ from leaving a remainder where the sum is cut off.
    responses = np.array([mean**2, mean * np.exp(-((k / 100) ** 4)), slope**2 / 2])
    shares: FloatArray = np.log(responses @ weights.T)
    return shares
