"""How far the heave that comes may lie from the heave forecast. Errors are ratios, and so taken in logs."""

import math
from dataclasses import dataclass

from scipy.special import ndtri

from estimation.waves.steps import HOUR_S
from estimation.windows.plan import BAND_PROBABILITY, ForecastSkill, LeadSkill

BAND_DEVIATIONS = float(ndtri((1 + BAND_PROBABILITY) / 2))
SLIGHT_HEAVE_M = 0.05
"""A significant heave under this counts as this in a ratio, which would otherwise be one of noise."""

# All assumed. The unit's own record takes over from the first three.
FRESH_SCATTER = 0.12
OLD_SCATTER = 0.22
SCATTER_GROWTH_S = 48 * HOUR_S
ERROR_MEMORY_S = 6 * HOUR_S
MEASURED_SCATTER = 0.08
LOWEST_RATIO = 0.5
"""A sensor that reads far too little must not open a window in a storm."""


@dataclass(frozen=True)
class Doubt:
    """The mean and standard deviation of ln(heave that comes / heave forecast)."""

    shift: float
    scatter: float


def assumed_scatter(lead_s: float) -> float:
    return OLD_SCATTER + (FRESH_SCATTER - OLD_SCATTER) * math.exp(-max(lead_s, 0.0) / SCATTER_GROWTH_S)


def record_for(skill: ForecastSkill | None, lead_s: float) -> LeadSkill | None:
    rows = skill.rows if skill else ()
    return next((row for row in rows if row.sets_band and row.from_s <= max(lead_s, 0.0) < row.to_s), None)


def recorded_doubt(record: LeadSkill) -> Doubt:
    """A record may raise the forecast, but never lowers it: a bias that way only widens the band.

    The bias may be that of an RAO which has since been put right, and lowering would then count it twice.
    """
    bias = record.bias or 0.0
    scatter = math.hypot(record.scatter or 0.0, min(bias, 0.0))
    # A short record understates the errors to come: √((n + 1)/(n − 3)) for n independent ones.
    independent = max(record.count * HOUR_S / (2 * ERROR_MEMORY_S), 4.0)
    scatter *= math.sqrt((independent + 1) / (independent - 3))
    return Doubt(max(bias, 0.0), max(scatter, MEASURED_SCATTER))


def log_ratio(measured_m: float, forecast_m: float) -> float:
    return math.log(max(measured_m, SLIGHT_HEAVE_M) / max(forecast_m, SLIGHT_HEAVE_M))


def corrected(doubt: Doubt, error: float, since_s: float) -> Doubt:
    """Given the `log_ratio` measured `since_s` earlier, of which the share ρ = exp(−t/τ) remains.

    The last term is the doubt about τ itself, which matters when the error is large.
    """
    kept = math.exp(-max(since_s, 0.0) / ERROR_MEMORY_S)
    surprise = max(error, math.log(LOWEST_RATIO)) - doubt.shift
    variance = (1 - kept**2) * doubt.scatter**2 + (kept * MEASURED_SCATTER) ** 2
    return Doubt(doubt.shift + kept * surprise, math.sqrt(variance + (kept * (1 - kept) * surprise) ** 2))
