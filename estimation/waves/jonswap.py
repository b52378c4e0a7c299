"""The JONSWAP wave spectrum."""

import math

import numpy as np

from estimation.series import FloatArray


def jonswap_m2_per_hz(frequency_hz: FloatArray, hs_m: float, tp_s: float, gamma: float = 3.3) -> FloatArray:
    """S = (1 − 0.287 ln γ) · (5/16) Hs² Tp · x⁻⁵ exp(−1.25 x⁻⁴) · γ^exp(−(x − 1)² / 2σ²), x = f Tp."""
    x = frequency_hz * tp_s
    sigma = np.where(x <= 1, 0.07, 0.09)
    peak = gamma ** np.exp(-((x - 1) ** 2) / (2 * sigma**2))
    shape: FloatArray = x**-5 * np.exp(-1.25 * x**-4) * peak
    return (1 - 0.287 * math.log(gamma)) * 5 / 16 * hs_m**2 * tp_s * shape


def dnv_gamma(hs_m: float, tp_s: float) -> float:
    """DNV's peak enhancement: exp(5.75 − 1.15 Tp/√Hs), held between 1 (a gentle sea) and 5 (a steep one)."""
    if hs_m <= 0:
        return 1.0
    return min(max(math.exp(5.75 - 1.15 * tp_s / math.sqrt(hs_m)), 1.0), 5.0)
