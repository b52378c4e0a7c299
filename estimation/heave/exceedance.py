"""The chance that heave passes a limit, up or down, within a job."""

import math
from dataclasses import replace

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


def _one_sided_rate_hz(margin: FloatArray, statistics: HeaveStatistics) -> FloatArray:
    """The same for one barrier: 1/Tz · (1 − exp(−√(2π)·q^1.2·r)) / (exp(r²/2) − 1)."""
    return (
        first_passage_rate_hz(margin, replace(statistics, bandwidth=2 ** (1 / 1.2) * statistics.bandwidth))
        / 2
    )


def chance_of_staying_within(
    limit_m: float, duration_s: float, statistics: HeaveStatistics, far_ratio: float = 1.0
) -> float:
    """From the statistics alone, averaged over the levels that the sea may really have.

    One of the two barriers may lie `far_ratio` (1 or more) times as far off. The rate is then that of the
    near barrier alone, plus what a second barrier adds to a first when both are far.
    """
    spread = math.sqrt(statistics.sd_uncertainty**2 + LEVEL_DRIFT**2)
    margin = limit_m / (statistics.sd_m * np.exp(spread * _LEVEL_NODES))
    rate_hz = first_passage_rate_hz(far_ratio * margin, statistics)
    if far_ratio > 1:
        rate_hz += _one_sided_rate_hz(margin, statistics) - _one_sided_rate_hz(far_ratio * margin, statistics)
    return float(_LEVEL_WEIGHTS @ np.exp(-duration_s * rate_hz))


class Exceedance:
    """The risk of a job in a given sea, for any predicted path.

    The job stays within the limit if it gets through three things, taken as independent: the worst moment
    of the predicted path, fresh crossings by the spread about that path, and the time beyond the path.
    Each grows with the duration and falls with the limit, and so the risk does too.
    """

    def __init__(
        self, criteria: HeaveCriteria, statistics: HeaveStatistics, downward_ratio: float = 1.0
    ) -> None:
        """The limit downward is `downward_ratio` (1 or more) times the limit upward."""
        self._half_width_m = criteria.limit_m * (1 + downward_ratio) / 2
        self._middle_m = criteria.limit_m - self._half_width_m
        self._statistics = statistics
        self._ahead = slice(1, int(HORIZON_S.searchsorted(criteria.job_duration_s, side="right")))
        beyond_s = max(0.0, criteria.job_duration_s - float(HORIZON_S[-1]))
        self._within_beyond = chance_of_staying_within(criteria.limit_m, beyond_s, statistics, downward_ratio)

    def probability(self, path_m: FloatArray, sd_m: FloatArray) -> FloatArray:
        """A row per path about the mean level, with the present heave in the first column."""
        off_middle_m = np.abs(path_m - self._middle_m)
        size_m, sd_m = off_middle_m[:, self._ahead], sd_m[:, self._ahead]
        nearer = (self._half_width_m - size_m) / sd_m
        # Fresh crossings build up slowly, so every other step of the path is enough for them.
        margin = np.concatenate(
            [nearer[:, 1::2], (self._half_width_m + size_m[:, 1::2]) / sd_m[:, 1::2]], axis=1
        )
        # Within one deviation of the limit, the worst moment speaks for the crossing.
        rate_hz = first_passage_rate_hz(np.maximum(margin, 1.0), self._statistics)
        within_near = ndtr(nearer.min(axis=1)) * np.exp(-HORIZON_STEP_S * rate_hz.sum(axis=1))
        risk: FloatArray = np.maximum(1 - within_near * self._within_beyond, 0.0)
        risk[off_middle_m[:, 0] > self._half_width_m] = 1.0
        return risk
