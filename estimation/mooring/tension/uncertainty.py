"""Each tension's standard deviation, and whether the motion is known well enough for dynamics.

The two loops are plain Python, so that they work before anything is compiled.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from estimation.mooring.layout import Mooring
from estimation.mooring.tension.sensitivity import DRAG, ELASTIC, MASS, STIFFNESS, TENSION, sensitivity
from estimation.motion.smoothing.motion import SmoothMotion
from estimation.series import BoolArray, FloatArray

_SPEED2, _POSITION2, _RATE2 = range(3)
_TIME, _AGE, _SLOW, _MEAN_SPEED2 = range(4)
_MEMORY_S = 20.0
_WAVE_RADPS = 0.6
_ERROR_RADPS = 1.5
"""The smoother's errors lie at the edge of the band that it lets through."""
_RESONANCE_IN_WAVES, _RESONANCE_IN_ERRORS = 1.5, 2.6
"""A line's own modes lie near both bands. These gains are fitted to simulations of the OC4 chain."""
_UNMEASURED = (0.0, 0.0, 0.5, math.radians(1), math.radians(1), math.radians(1))
_WANDER_PER_SCATTER = 5.0
"""A receiver that reports each second also wanders over minutes, which cannot be told from drift."""
_TOLERATED_MPS = 0.05
_TOLERATED_SHARE = 0.4
_MISSED_BY_LINES = 0.04
_MISSED_AT_REST = 0.001


def _follow_fairleads(
    state: FloatArray,
    direction: FloatArray,
    time_s: FloatArray,
    motion: FloatArray,
    known: BoolArray,
    out: FloatArray,
    doubt: FloatArray,
) -> None:
    """Per row and line: the fairlead's mean square speed, and the variances of its position and rate."""
    pose, rate, pose_sd, rate_sd = motion[0], motion[1], motion[2], motion[3]
    scatter, interval_s, disputed = motion[4], motion[5], motion[6]
    for row in range(len(time_s)):
        if not (known[row, 0] and known[row, 1]):
            continue
        for line in range(len(direction)):
            travel_m = speed_mps = disputed_m = position2 = rate2 = unmeasured2 = 0.0
            for axis in range(6):
                arm = direction[line, axis]
                travel_m += arm * pose[row, axis]
                speed_mps += arm * rate[row, axis]
                disputed_m += arm * disputed[row, axis]
                position2 += (arm * pose_sd[row, axis]) ** 2
                rate2 += (arm * rate_sd[row, axis]) ** 2
                if axis < 2:
                    wander_m = _WANDER_PER_SCATTER * scatter[row, axis] * min(interval_s[row, axis], 1.0)
                    position2 += (arm * wander_m) ** 2
                elif not known[row, axis]:
                    unmeasured2 += (arm * _UNMEASURED[axis]) ** 2
            own = state[line]
            step_s = time_s[row] - own[_TIME]
            if not step_s < _MEMORY_S:
                step_s, own[_AGE], own[_SLOW], own[_MEAN_SPEED2] = 0.0, 0.0, travel_m, 0.0
            own[_TIME], own[_AGE] = time_s[row], min(own[_AGE] + step_s, _MEMORY_S)
            own[_SLOW] += (travel_m - own[_SLOW]) * -math.expm1(-step_s * _WAVE_RADPS / 2)
            if math.isnan(speed_mps):
                speed_mps = (travel_m - own[_SLOW]) * _WAVE_RADPS
            own[_MEAN_SPEED2] += (speed_mps**2 - own[_MEAN_SPEED2]) * step_s / (own[_AGE] + 1e-3)
            out[row, line, _SPEED2] = own[_MEAN_SPEED2]
            out[row, line, _POSITION2] = position2 + disputed_m**2 + unmeasured2
            out[row, line, _RATE2] = rate2 + unmeasured2 * _WAVE_RADPS**2
            tolerated2 = _TOLERATED_MPS**2 + _TOLERATED_SHARE**2 * own[_MEAN_SPEED2]
            doubt[row] = max(doubt[row], math.sqrt(rate2 / tolerated2))


def _deviations(
    table: FloatArray, fairleads: FloatArray, loads: FloatArray, weight: FloatArray, out: FloatArray
) -> None:
    for line in range(len(table)):
        tensions_N = table[line, TENSION]
        for row in range(len(weight)):
            tension_N = loads[line, row]
            point = 1
            while point < len(tensions_N) - 1 and tensions_N[point] < tension_N:
                point += 1
            share = (tension_N - tensions_N[point - 1]) / (tensions_N[point] - tensions_N[point - 1] + 1e-9)
            share = min(max(share, 0.0), 1.0)
            low, high = table[line, :, point - 1], table[line, :, point]
            stiffness = low[STIFFNESS] + share * (high[STIFFNESS] - low[STIFFNESS])
            mass_kg = low[MASS] + share * (high[MASS] - low[MASS])
            drag = low[DRAG] + share * (high[DRAG] - low[DRAG])
            speed2, rate2 = fairleads[row, line, _SPEED2], fairleads[row, line, _RATE2]
            # Squared impedances. For Gaussian v of variance s², v·|v| has variance 3s⁴, and its slope 4s².
            to_waves = (_RESONANCE_IN_WAVES * mass_kg * _WAVE_RADPS) ** 2 + 3 * drag**2 * speed2
            to_waves /= 1 + to_waves * (_WAVE_RADPS / low[ELASTIC]) ** 2
            to_errors = (_RESONANCE_IN_ERRORS * mass_kg * _ERROR_RADPS) ** 2 + 4 * drag**2 * speed2
            to_errors /= 1 + to_errors * (_ERROR_RADPS / low[ELASTIC]) ** 2
            missed = 1 - weight[row] * (1 - _MISSED_BY_LINES)
            out[line, row] = math.sqrt(
                stiffness**2 * fairleads[row, line, _POSITION2]
                + (weight[row] ** 2 * to_errors + missed**2 * to_waves) * rate2
                + missed**2 * to_waves * speed2
                + (_MISSED_AT_REST * tension_N) ** 2
            )


@cache
def _compiled() -> tuple[Callable[..., None], Callable[..., None]]:
    from numba import njit

    compiled = njit(cache=True, nogil=True)
    return compiled(_follow_fairleads), compiled(_deviations)


class Uncertainty:
    def __init__(self, mooring: Mooring) -> None:
        self._sensitivity = sensitivity(mooring)
        self._state = np.full((len(mooring.lines), 4), np.nan)
        self._follow: Callable[..., None] = _follow_fairleads
        self._deviations: Callable[..., None] = _deviations

    def set_mooring(self, mooring: Mooring) -> None:
        self._sensitivity = sensitivity(mooring)

    def speed_up(self) -> None:
        self._follow, self._deviations = _compiled()

    def follow(self, motion: SmoothMotion) -> tuple[FloatArray, FloatArray]:
        """What `deviations_N` needs, and each row's doubt.

        Doubt is the error in a fairlead's speed, over the error at which the catenary would do as well.
        """
        rows = len(motion.time_s)
        fairleads, doubt = np.zeros((rows, len(self._state), 3)), np.zeros(rows)
        spreads = motion.pose_sd, motion.rate_sd, motion.scatter, motion.interval_s, motion.disputed
        parts = np.array([motion.pose, motion.rate, *spreads])
        time_s, known = motion.time_s.copy(), motion.known.copy()
        self._follow(self._state, self._sensitivity.direction, time_s, parts, known, fairleads, doubt)
        return fairleads, doubt

    def deviations_N(self, fairleads: FloatArray, loads: FloatArray, weight: FloatArray) -> FloatArray:
        """As (lines, rows). `weight` is the dynamic lines' share in `loads`."""
        out = np.empty((len(self._state), len(weight)))
        self._deviations(self._sensitivity.table, fairleads, loads, weight, out)
        return out
