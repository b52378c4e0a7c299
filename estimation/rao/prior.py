"""What the response may be before anything is measured: the design, give or take."""

from dataclasses import dataclass

import numpy as np

from estimation.rao.rao import Rao
from estimation.series import FloatArray
from estimation.waves.spectrum import FREQUENCY_HZ

KNOT_HZ = np.geomspace(FREQUENCY_HZ[0], FREQUENCY_HZ[-1], 100)
"""Where the logarithm of the correction to the design is estimated."""
ANY_HULL = Rao(FREQUENCY_HZ, 1 / np.sqrt(1 + (FREQUENCY_HZ[None] / 0.08) ** 6))
"""Stands in for a design: it follows long waves and ignores short ones."""

_SPREADING_EXPONENT = 4.0
_STRETCHES = np.exp(np.linspace(-0.3, 0.3, 21))
_STRETCH_SD = 0.12
_ROUNDINGS = {0.0: 0.5, 0.06: 0.5}
"""Smoothing in ln f, and its chance: potential flow gives sharper peaks and notches than a real hull."""
_LEAST_M_PER_M = 0.003
_DOUBT_HZ = (0.02, 0.04, 0.07, 0.12)
_DOUBT = (0.2, 0.8, 1.0, 2.5)
"""Any hull follows the longest waves; the small response to short ones hangs on details."""
_TERMS = ((0.15, 1.0), (0.2, 0.2), (0.12, 0.06))
"""Each term's standard deviation in ln amplitude, and its length in ln f."""


@dataclass(frozen=True)
class Variant:
    """The design with its periods stretched and its features rounded, at `FREQUENCY_HZ`."""

    rao: Rao
    log_chance: float


def variants(design: Rao | None) -> list[Variant]:
    if design is None:
        return [Variant(ANY_HULL, 0.0)]
    found = []
    for rounding, chance in _ROUNDINGS.items():
        smoother = gaussian_weights(np.log(FREQUENCY_HZ), np.log(FREQUENCY_HZ), max(rounding, 1e-4))
        wide = gaussian_weights(np.log(FREQUENCY_HZ), np.log(FREQUENCY_HZ), 0.08)
        rows = design.amplitudes_at(FREQUENCY_HZ)
        # No factor can lift a zero, so notches keep a share of what surrounds them.
        rows = np.sqrt((rows @ smoother.T) ** 2 + (0.2 * rows @ wide.T) ** 2 + _LEAST_M_PER_M**2)
        rounded = Rao(FREQUENCY_HZ, rows)
        for stretch in _STRETCHES:
            rao = Rao(FREQUENCY_HZ, rounded.amplitudes_at(FREQUENCY_HZ * stretch), design.heading_rad)
            found.append(Variant(rao, np.log(chance) - 0.5 * (np.log(stretch) / _STRETCH_SD) ** 2))
    return found


def correction_covariance(has_design: bool) -> FloatArray:
    """Of ln(true / design) at `KNOT_HZ`."""
    doubt = np.interp(KNOT_HZ, _DOUBT_HZ, _DOUBT) * (1.0 if has_design else 2.5)
    return np.outer(doubt, doubt) * sum(sd**2 * matern(KNOT_HZ, length) for sd, length in _TERMS)


def matern(frequency_hz: FloatArray, length: float) -> FloatArray:
    """The Matérn 3/2 correlation (1 + r) exp(−r), r = √3 |Δ ln f| / length."""
    r = np.sqrt(3) * np.abs(np.log(frequency_hz[:, None] / frequency_hz)) / length
    return np.asarray((1 + r) * np.exp(-r))


def gaussian_weights(at: FloatArray, over: FloatArray, sd: float) -> FloatArray:
    """A row for each of `at`, which averages values given at `over` through a Gaussian window."""
    exponent = -0.5 * ((at[:, None] - over) / sd) ** 2
    weights = np.exp(np.maximum(exponent - exponent.max(axis=1, keepdims=True), -60)) * np.gradient(over)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def row_shares(rao: Rao, heading_rad: float | None) -> FloatArray:
    """Of a spread sea's energy. With no direction known, all count alike."""
    if heading_rad is not None:
        return rao.heading_weights(heading_rad, _SPREADING_EXPONENT)
    shares = sum(rao.heading_weights(heading, 0.0) for heading in (0.0, np.pi))
    return np.asarray(shares / 2)
