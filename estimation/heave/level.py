"""How much the unit is heaving, and how surely that is known."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.heave.autoregression import Autoregression
from estimation.series import FloatArray

MEAN_MEMORY_S = 1800.0
VARIANCE_MEMORIES_S = np.array([2400.0, 600.0, 180.0, 45.0])
RISE_EVIDENCE = 2.8
FALL_EVIDENCE = 3.5
"""The standard errors by which a shorter memory must differ to get half the say: fewer for a rise."""
FURTHER_RISE_EVIDENCE = 0.7
SMALLEST_VARIANCE_M2 = 1e-8
HIGHEST_WAVE_HZ = 0.5
SPECTRUM_POINTS = 2048


@dataclass(frozen=True)
class HeaveStatistics:
    sd_m: float
    sd_uncertainty: float
    """The standard error of ln(sd)."""
    period_s: float
    """Between upward crossings of the mean level, √(m0/m2)."""
    bandwidth: float
    """Vanmarcke's √(1 − m1²/(m0·m2)): near 0 for long wave groups."""


class HeaveLevel:
    """The mean level, and the variance about it over several fading memories."""

    def __init__(self) -> None:
        self.mean_m = 0.0
        self._mean_weight_s = 0.0
        self._energy_m2_s = np.zeros(len(VARIANCE_MEMORIES_S))
        self._weight_s = np.zeros(len(VARIANCE_MEMORIES_S))
        self._weight_squared_s = np.zeros(len(VARIANCE_MEMORIES_S))

    def add(self, heave_m: FloatArray, step_s: FloatArray, elapsed_s: float) -> None:
        """Take in samples that each stand for `step_s`, and that took `elapsed_s` with their gaps."""
        duration_s = float(step_s.sum())
        self._mean_weight_s = self._mean_weight_s * math.exp(-elapsed_s / MEAN_MEMORY_S) + duration_s
        self.mean_m += float(step_s @ (heave_m - self.mean_m)) / self._mean_weight_s
        kept = np.exp(-elapsed_s / VARIANCE_MEMORIES_S)
        self._energy_m2_s = kept * self._energy_m2_s + step_s @ (heave_m - self.mean_m) ** 2
        self._weight_s = kept * self._weight_s + duration_s
        self._weight_squared_s = kept**2 * self._weight_squared_s + duration_s

    def statistics(self, model: Autoregression, spacing_s: float) -> HeaveStatistics:
        """The longest memory is the steadiest; a shorter one takes over as far as chance cannot explain it.

        A Gaussian record of length T gives its variance with a relative variance of 2/T·∫ρ(τ)²dτ.
        """
        correlation = model.covariance_m2[0] / model.covariance_m2[0, 0]
        correlation_time_s = spacing_s * (2 * correlation @ correlation - 1)
        scatters = 2 * correlation_time_s * self._weight_squared_s / self._weight_s**2
        variances = np.maximum(self._energy_m2_s / self._weight_s, SMALLEST_VARIANCE_M2)
        variance, scatter, rise_evidence = variances[0], scatters[0], RISE_EVIDENCE
        for recent, recent_scatter in zip(variances[1:], scatters[1:], strict=True):
            # The cube root of a variance estimate is close to Gaussian (Wilson and Hilferty).
            evidence = 3 * (np.cbrt(recent / variance) - 1) / math.sqrt(recent_scatter)
            odds = (evidence / (rise_evidence if evidence > 0 else FALL_EVIDENCE)) ** 6
            say = odds / (1 + odds)
            if evidence > 0:  # a sea known to be rising is likely to be higher still by now
                rise_evidence += say * (FURTHER_RISE_EVIDENCE - rise_evidence)
            doubt = say * (1 - say) * math.log(recent / variance) ** 2
            variance += say * (recent - variance)
            scatter += say * (recent_scatter - scatter) + doubt
        frequency_hz = np.fft.rfftfreq(SPECTRUM_POINTS, spacing_s)
        density = model.spectral_shape(SPECTRUM_POINTS) * (frequency_hz <= HIGHEST_WAVE_HZ)
        m0, m1, m2 = (float(density @ frequency_hz**order) for order in range(3))
        return HeaveStatistics(
            sd_m=math.sqrt(variance),
            sd_uncertainty=math.sqrt(scatter) / 2,
            period_s=math.sqrt(m0 / m2),
            bandwidth=math.sqrt(max(1 - m1**2 / (m0 * m2), 1e-4)),
        )
