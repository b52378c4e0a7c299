"""The chance that heave passes a limit, up or down, within a job."""

import math

import numpy as np
from scipy.special import ndtr

from estimation.heave.level import HeaveStatistics
from estimation.heave.outlook import HeaveCriteria
from estimation.heave.predictor import HORIZON_S, HORIZON_STEP_S
from estimation.series import FloatArray

LEVEL_DRIFT = 0.06
"""An allowance for the sea changing during the job, as a standard deviation of ln(sd)."""
_LEVEL_NODES = np.linspace(-4, 4, 33)
_LEVEL_WEIGHTS = np.exp(-(_LEVEL_NODES**2) / 2) / np.exp(-(_LEVEL_NODES**2) / 2).sum()


def first_passage_rate_hz(margin: FloatArray, statistics: HeaveStatistics) -> FloatArray:
    """Vanmarcke's rate of first passing either of two barriers, `margin` standard deviations from the mean.

    2/Tz · (1 − exp(−√(π/2)·q^1.2·r)) / (exp(r²/2) − 1): the crossings of one wave group count once.
    """
    margin = np.minimum(np.maximum(margin, 0.05), 30.0)
    grouping = -np.expm1(-math.sqrt(math.pi / 2) * statistics.bandwidth**1.2 * margin)
    return np.asarray(2 / statistics.period_s * grouping / np.expm1(margin * margin / 2))


def chance_of_staying_within(limit_m: float, duration_s: float, statistics: HeaveStatistics) -> float:
    """From the statistics alone, averaged over the levels that the sea may really have."""
    spread = math.sqrt(statistics.sd_uncertainty**2 + LEVEL_DRIFT**2)
    margin = limit_m / (statistics.sd_m * np.exp(spread * _LEVEL_NODES))
    return float(_LEVEL_WEIGHTS @ np.exp(-duration_s * first_passage_rate_hz(margin, statistics)))


class Exceedance:
    """The risk of a job in a given sea, for any predicted path.

    The job stays within the limit if it gets through three things, taken as independent: the worst moment
    of the predicted path, fresh crossings by the spread about that path, and the time beyond the path.
    Each grows with the duration and falls with the limit, and so the risk does too.
    """

    def __init__(self, criteria: HeaveCriteria, statistics: HeaveStatistics) -> None:
        self._limit_m = criteria.limit_m
        self._statistics = statistics
        self._ahead = slice(1, int(HORIZON_S.searchsorted(criteria.job_duration_s, side="right")))
        beyond_s = max(0.0, criteria.job_duration_s - float(HORIZON_S[-1]))
        self._within_beyond = chance_of_staying_within(criteria.limit_m, beyond_s, statistics)

    def probability(self, path_m: FloatArray, sd_m: FloatArray) -> FloatArray:
        """A row per path about the mean level, with the present heave in the first column."""
        ahead_m, sd_m = path_m[:, self._ahead], sd_m[:, self._ahead]
        size_m = np.abs(ahead_m)
        nearer = (self._limit_m - size_m) / sd_m
        # Fresh crossings build up slowly, so every other step of the path is enough for them.
        margin = np.concatenate([nearer[:, 1::2], (self._limit_m + size_m[:, 1::2]) / sd_m[:, 1::2]], axis=1)
        # Within one deviation of the limit, the worst moment speaks for the crossing.
        rate_hz = first_passage_rate_hz(np.maximum(margin, 1.0), self._statistics)
        within_near = ndtr(nearer.min(axis=1)) * np.exp(-HORIZON_STEP_S * rate_hz.sum(axis=1))
        risk: FloatArray = np.maximum(1 - within_near * self._within_beyond, 0.0)
        risk[np.abs(path_m[:, 0]) > self._limit_m] = 1.0
        return risk
