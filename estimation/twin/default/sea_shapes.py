"""The usual shapes of a sea, which stand in at periods that the hull does not feel."""

import math

import numpy as np

from estimation.mooring.layout import GRAVITY_MPS2
from estimation.series import BoolArray, FloatArray
from estimation.twin.default.responses import BIN_RADPS, OMEGA_RADPS
from estimation.waves.jonswap import jonswap_m2_per_hz

IN_WAVES: BoolArray = math.tau / 26 < OMEGA_RADPS
STEEPEST_M2: FloatArray = IN_WAVES * 0.0081 * GRAVITY_MPS2**2 * OMEGA_RADPS**-5 * BIN_RADPS
"""Phillips's limit in each bin: a sea's waves break if they hold much more."""

_FLOOR = 3e-4
_UNFELT_COST = 0.01


def _shape(tp_s: float, gamma: float) -> FloatArray:
    """Of unit variance."""
    density = jonswap_m2_per_hz(OMEGA_RADPS / math.tau, 1.0, tp_s, gamma)
    floor = (
        _FLOOR
        * density.max()
        * np.minimum(OMEGA_RADPS * tp_s / math.tau, 1.0) ** 2
        * (OMEGA_RADPS * tp_s < math.tau)
    )
    density = np.where(IN_WAVES, density + floor, 0.0)
    return np.asarray(density / density.sum() + 1e-12)


_SHAPES = np.array(
    [_shape(tp_s, gamma) for tp_s in np.geomspace(3.0, 22.0, 70) for gamma in (1.0, 3.3, 10.0, 30.0)]
)
_ROOTS = np.sqrt(_SHAPES)


def usual_sea() -> FloatArray:
    """Hs 2 m, and broad: where the search starts."""
    return 0.25 * (_shape(6.0, 1.0) + _shape(11.0, 1.0)) / 2


_CALM_M2 = usual_sea() * (0.05 / 2) ** 2


def likeliest_shape(variance_m2: FloatArray, weight: FloatArray) -> FloatArray:
    """The JONSWAP spectrum whose amplitudes are nearest, by weighted least squares.

    A small cost on its whole variance keeps it from hiding a large sea where nothing is felt.
    """
    matched, size = _ROOTS @ (weight * np.sqrt(variance_m2)), _SHAPES @ weight + _UNFELT_COST
    best = np.argmax(matched**2 / size)
    return np.asarray(_SHAPES[best] * (weight @ variance_m2) / size[best] + _CALM_M2)
