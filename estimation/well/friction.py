"""Laminar friction in the annulus, taken as a slot: steady, and linearised for a random sea."""

from functools import lru_cache

import numpy as np

from estimation.series import FloatArray
from estimation.well.well import Mud, Well, WellSection

SLOWEST_MPS = 1e-3
"""A calm is linearised at this string speed, since at rest a yield stress is an infinite viscosity."""
_DEVIATIONS = (np.arange(60) + 0.5) / 10
_WEIGHTS = _DEVIATIONS * np.exp(-(_DEVIATIONS**2) / 2)
_WEIGHTS /= _WEIGHTS @ _DEVIATIONS


def effective_speed_ratio(section: WellSection, clinging_constant: float) -> float:
    """Burkhardt's K + Ad/A: the mud that clings to a closed string, and the mud that it displaces."""
    return clinging_constant + section.pipe_area_m2 / section.annulus_area_m2


def gradient_Pa_per_m(mud: Mud, gap_m: float, effective_speed_mps: FloatArray) -> FloatArray:
    """dp/dL = 2·τw/h, for speeds above zero."""
    log_rate, log_stress = _flow_curve(mud)
    return np.asarray(
        2 / gap_m * np.exp(np.interp(np.log(2 * effective_speed_mps / gap_m), log_rate, log_stress))
    )


def resistance_Pa_s_per_m4(well: Well, section: WellSection, speed_sd_mps: float) -> float:
    """The R in dp/dL = R·A·ve that dissipates as the mud does at a Gaussian ve: E[ve·dp/dL] / (A·σ²).

    For a Newtonian mud it is 12μ/(A·h²) at any speed. σ is what the string's speed gives in steady flow.
    With a yield stress this understates the pressure's variance, since the harmonics are lost, and
    tends to overstate its peaks, since true friction levels off.
    """
    sd_mps = max(speed_sd_mps, SLOWEST_MPS) * effective_speed_ratio(section, well.clinging_constant)
    gradients = gradient_Pa_per_m(well.mud, section.gap_m, sd_mps * _DEVIATIONS)
    return float(_WEIGHTS @ gradients) / (sd_mps * section.annulus_area_m2)


@lru_cache(maxsize=64)
def _flow_curve(mud: Mud) -> tuple[FloatArray, FloatArray]:
    """ln(2·ve/h) against ln τw, tabulated because only this direction has a closed form.

    2·ve/h = γ̇w · n/(2n + 1) · (1 − x) · (1 + n·x/(n + 1)), with x = τy/τw and τw = τy + k·γ̇wⁿ.
    """
    n, wall_rate_hz = mud.flow_index, np.geomspace(1e-7, 1e7, 800)
    viscous_Pa = mud.plastic_viscosity_Pa_s * wall_rate_hz**n
    stress_Pa = mud.yield_stress_Pa + viscous_Pa
    sheared = viscous_Pa / stress_Pa
    rate_hz = wall_rate_hz * n / (2 * n + 1) * sheared * (1 + n * (1 - sheared) / (n + 1))
    return np.log(rate_hz), np.log(stress_Pa)
