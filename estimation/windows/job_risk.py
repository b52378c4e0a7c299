"""The risk of a job in a steady sea known by its spectrum, of heave or of the pressure that heave causes."""

import math
from dataclasses import dataclass, replace
from functools import cache

from scipy.special import ndtri

from estimation.heave.exceedance import chance_of_staying_within
from estimation.heave.level import HIGHEST_WAVE_HZ, HeaveStatistics
from estimation.heave.outlook import HeaveCriteria
from estimation.waves.spectrum import Spectrum

_LOG_MARGIN_RANGE = (-6.0, 12.0)
_STILL = HeaveStatistics(sd_m=1e-9, sd_uncertainty=0.0, period_s=8.0, bandwidth=0.3)


@dataclass(frozen=True)
class JobRisk:
    """`highest_go` is the significant height at which a spectrum of this shape stops being GO."""

    p_exceed: float
    highest_go: float
    likely_largest: float


def job_risk(
    spectrum: Spectrum, scatter: float, limit: float, criteria: HeaveCriteria, far_ratio: float = 1.0
) -> JobRisk:
    """`limit` is an amplitude in the spectrum's own unit, and `scatter` the deviation of its log level.

    The limit the other way is `far_ratio` times as far off. The most probable largest amplitude of N cycles
    is σ √(2 ln N).
    """
    statistics = replace(_statistics(spectrum), sd_uncertainty=scatter)
    duration_s = criteria.job_duration_s
    cycles = max(duration_s / statistics.period_s, math.e)
    return JobRisk(
        p_exceed=min(max(1 - chance_of_staying_within(limit, duration_s, statistics, far_ratio), 0.0), 1.0),
        highest_go=4 * limit / _margin_for_go(statistics, criteria, far_ratio),
        likely_largest=spectrum.significant_height_m / 4 * math.sqrt(2 * math.log(cycles)),
    )


def _statistics(spectrum: Spectrum) -> HeaveStatistics:
    """The period and bandwidth come from the same band as those of measured heave, so that the two agree."""
    band = spectrum.frequency_hz <= HIGHEST_WAVE_HZ
    shape = Spectrum(spectrum.frequency_hz[band], spectrum.density_m2_per_hz[band])
    m0, m1, m2 = (shape.moment(order) for order in range(3))
    sd = max(spectrum.significant_height_m / 4, _STILL.sd_m)
    if m0 < _STILL.sd_m**2:
        return replace(_STILL, sd_m=sd)
    return HeaveStatistics(sd, 0.0, math.sqrt(m0 / m2), math.sqrt(max(1 - m1**2 / (m0 * m2), 1e-4)))


def _margin_for_go(statistics: HeaveStatistics, criteria: HeaveCriteria, far_ratio: float) -> float:
    """The limit, in standard deviations, that is passed with just the marginal risk."""
    unit_level = replace(statistics, sd_m=1.0)
    wanted = ndtri(criteria.marginal_risk)

    @cache
    def excess(log_margin: float) -> float:
        # As a normal deviate the risk is nearly straight in the log of the margin, so few steps are needed.
        risk = 1 - chance_of_staying_within(
            math.exp(log_margin), criteria.job_duration_s, unit_level, far_ratio
        )
        return float(ndtri(min(max(risk, 1e-13), 1 - 1e-13)) - wanted)

    for low, high in ((0.9, 1.9), _LOG_MARGIN_RANGE):
        if excess(low) > 0 > excess(high):
            from scipy.optimize import brentq  # Slow to import, and the window opens without it.

            return math.exp(brentq(excess, low, high, xtol=1e-4))
    return math.exp(high if excess(high) > 0 else low)
