"""Hs, Tp and direction of a fitted sea, how sure they are, and what the hull could have missed."""

import math

import numpy as np

from estimation.simulation.weather import WaveTrain
from estimation.twin.default.responses import BIN_RADPS, OMEGA_RADPS, TOWARDS_RAD
from estimation.twin.default.sea_fit import SeaFit
from estimation.twin.default.sea_shapes import IN_WAVES, STEEPEST_M2
from estimation.twin.outlook import SeaFromMotion
from estimation.waves.spectrum import Spectrum

_MODEL_SHARE = 0.04
_UNFELT_DOUBT = 0.7
_MOST_UNFELT = 0.35
_LEAST_FOCUS = 0.5
_PEAK_POWER = 4


def sea_state(fit: SeaFit, span_s: float) -> SeaFromMotion:
    """Tp is that of the mean frequency weighted by S⁴ (Young), which is steadier than the highest bin's."""
    variance, total = fit.variance_m2, float(fit.variance_m2.sum())
    smooth = np.convolve(variance, [0.25, 0.5, 0.25], "same")
    weight = (smooth / smooth.max()) ** _PEAK_POWER
    peak_radps = float(np.average(OMEGA_RADPS, weights=weight))
    width = math.sqrt(np.average((OMEGA_RADPS / peak_radps - 1) ** 2, weights=weight))
    sampling = float((smooth**2).sum()) / total**2 * math.tau / (BIN_RADPS * span_s)
    unfelt = float(variance @ (1 - np.sqrt(fit.felt))) / total
    faintest_m2 = fit.faintest_m2 * math.sqrt(64 / span_s)
    blind = faintest_m2 > STEEPEST_M2 / 4
    hidden_m2 = float((np.minimum(STEEPEST_M2, faintest_m2) - variance).clip(0) @ (fit.felt < 0.1))
    hs_m, tp_s = 4 * math.sqrt(total), math.tau / peak_radps
    hs_sd_m = math.hypot(
        hs_m * math.sqrt(sampling / 4 + _MODEL_SHARE**2 + (_UNFELT_DOUBT * unfelt / 2) ** 2),
        (4 * math.sqrt(total + hidden_m2) - hs_m) / 2,
    )
    missed = 1 - (1 - unfelt) * total / (total + hidden_m2)
    tp_sd_s = tp_s * math.sqrt(0.02**2 + 9 * width**2 * sampling + (0.4 * missed**2) ** 2)
    caveat = ""
    if missed > _MOST_UNFELT:
        felt_radps = OMEGA_RADPS[IN_WAVES & ~blind & (np.cumsum(blind & (OMEGA_RADPS > 0.5)) < 6)]
        which = (
            f"waves shorter than about {math.tau / felt_radps[-1]:.0f} s" if len(felt_radps) else "the waves"
        )
        caveat = f"The hull hardly moves in {which}, so the sea may be higher and shorter than shown."
    mean = _mean_side(fit)
    from_bow_rad = (math.pi - float(np.angle(mean))) % math.tau if abs(mean) > _LEAST_FOCUS else None
    return SeaFromMotion(hs_m, hs_sd_m, tp_s, tp_sd_s, from_bow_rad, caveat)


def wave_train(fit: SeaFit) -> WaveTrain:
    """Coarse, which is enough to work out the drag."""
    hz, variance = (
        OMEGA_RADPS.reshape(-1, 4).mean(axis=1) / math.tau,
        fit.variance_m2.reshape(-1, 4).sum(axis=1),
    )
    return WaveTrain(Spectrum(hz, variance / (hz[1] - hz[0])), float(np.angle(_mean_side(fit))))


def _mean_side(fit: SeaFit) -> complex:
    """Points where the waves travel. Its size is 1 for a long-crested sea, and 0 if nothing is known."""
    weight = fit.variance_m2 * fit.felt + 1e-30
    return complex(weight @ fit.sides @ np.exp(1j * TOWARDS_RAD) / weight.sum())
