"""The stretch of time that each step of a forecast stands for."""

import numpy as np

from estimation.series import FloatArray

HOUR_S = 3600.0
LONGEST_STEP_S = 6 * HOUR_S
_HOLE_RATIO = 1.4


def step_ends_s(time_s: FloatArray) -> FloatArray:
    """Each step lasts until the next, unless a hole follows it.

    A forecast may thin out from hourly to 6-hourly, so a hole is a gap clearly longer than the gaps on both
    sides of it. The step before a hole, and the last, last as long as the step before them.
    """
    gaps_s = np.diff(time_s)
    around_s = np.concatenate([[np.nan], gaps_s, [np.nan]])
    usual_s = np.fmax(around_s[:-2], around_s[2:])
    is_hole = (gaps_s > _HOLE_RATIO * usual_s) | (gaps_s > LONGEST_STEP_S)
    regular_s = np.where(is_hole, HOUR_S, gaps_s)
    ends_s: FloatArray = time_s + np.concatenate([[HOUR_S], regular_s])[: len(time_s)]
    ends_s[:-1] = np.where(is_hole, np.minimum(ends_s[:-1], time_s[1:]), time_s[1:])
    return ends_s
