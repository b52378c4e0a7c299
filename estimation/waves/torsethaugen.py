"""The simplified Torsethaugen spectrum: a wind sea and a swell from one height and one period."""

import math

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import FloatArray


def torsethaugen_m2_per_hz(frequency_hz: FloatArray, hs_m: float, tp_s: float) -> FloatArray:
    """A peak at Tp with the share R of Hs, and a second peak with the rest of the energy.

    The first is wind sea if Tp is under that of a fully developed sea, Tf = 6.6 Hs^⅓, and else swell.
    The constants are those of waveresponse's `Torsethaugen`, but γ is held at 1 or more: below that the
    formula has no value, which is the case in a calm.
    """
    if hs_m <= 0:
        return np.zeros_like(frequency_hz)
    developed_s = _developed_period_s(hs_m)
    if tp_s <= developed_s:
        youth = min((developed_s - tp_s) / (developed_s - 2 * math.sqrt(hs_m)), 1.0)
        share = 0.7 + 0.3 * math.exp(-((youth / 0.5) ** 2))
        gamma = _gamma_of_steepness(share * hs_m, tp_s)
        second_m = hs_m * math.sqrt(1 - share**2)
        second_s = developed_s + 2
    else:
        age = min((tp_s - developed_s) / (25 - developed_s), 1.0)
        share = 0.6 + 0.4 * math.exp(-((age / 0.3) ** 2))
        gamma = _gamma_of_steepness(hs_m, developed_s) * (1 + 6 * age)
        second_m = hs_m * math.sqrt(1 - share**2)
        second_s = _developed_period_s(second_m)
    first = _peak(frequency_hz, share * hs_m, tp_s) * _enhancement(frequency_hz * tp_s, max(gamma, 1.0))
    return first + _peak(frequency_hz, second_m, second_s)


def _developed_period_s(hs_m: float) -> float:
    return 6.6 * math.cbrt(hs_m)


def _gamma_of_steepness(hs_m: float, tp_s: float) -> float:
    return 35 * math.pow(math.tau * hs_m / (GRAVITY_MPS2 * tp_s**2), 6 / 7)


def _peak(frequency_hz: FloatArray, hs_m: float, tp_s: float) -> FloatArray:
    """(3.26/16) Hs² Tp · x⁻⁴ exp(−x⁻⁴), x = f Tp. It is nil long before x comes down to 0.1."""
    tail = np.maximum(frequency_hz * tp_s, 0.1) ** -4.0
    return np.asarray(3.26 / 16 * hs_m**2 * tp_s * tail * np.exp(-tail))


def _enhancement(x: FloatArray, gamma: float) -> FloatArray:
    sigma = np.where(x <= 1, 0.07, 0.09)
    keeping_energy = (1 + 1.1 * math.log(gamma) ** 1.19) / gamma
    return np.asarray(keeping_energy * gamma ** np.exp(-((x - 1) ** 2) / (2 * sigma**2)))
