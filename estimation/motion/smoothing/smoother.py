"""A fixed-lag Kalman smoother for each of the six axes. Importing this imports numba."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

from estimation import channels
from estimation.compiler import fingerprint, part
from estimation.motion.smoothing import axis, kalman, model, noise, path
from estimation.motion.smoothing.motion import SmoothMotion
from estimation.series import FloatArray, IndexArray, Series

_INPUTS = (*channels.POSE, channels.SURGE_ACCELERATION, channels.HEAVE_ACCELERATION)
_AXIS_OF_INPUT = (0, 1, 2, 3, 4, 5, 0, 2)
_AXES = len(channels.POSE)
_FIRST_ANGLE, _YAW = 3, 5
_LARGEST = 1e7
_OLDEST_S, _NEWEST_S = 4.5, 1.0
"""A sample stamped further than this from its row is on another clock, and takes the row's time."""


class MotionSmoother:
    def __init__(self) -> None:
        self._axes = np.zeros(_AXES, model.AXIS)
        self._knots = np.zeros((_AXES, model.KNOTS), model.KNOT)
        self._sensors = np.zeros((_AXES, 2), model.SENSOR)
        self._sensors["stamp_s"] = np.nan
        self._work = np.zeros(kalman.WORK_SHAPE)
        self._origin_s: float | None = None

    def update(
        self, motion: Series, measured_s: Series, due_s: FloatArray, taken: IndexArray
    ) -> SmoothMotion:
        """Take these rows in, and give out the rows at `due_s`, each once `taken` of the new ones are in.

        `LagQueue` says what is due when.
        """
        table = np.full((2, len(_INPUTS), len(motion)), np.nan)
        for i, name in enumerate(_INPUTS):
            if name in motion.columns:
                table[0, i], table[1, i] = motion[name], measured_s[name]
        if self._origin_s is None and len(motion):
            self._origin_s = float(motion.time_s[0])
        out = np.zeros((len(due_s), _AXES, axis.OUTPUTS))
        state = self._axes, self._knots, self._sensors, self._work
        row_s, due_s = np.array(motion.time_s, dtype=float), np.array(due_s, dtype=float)
        _run(*state, self._origin_s or 0.0, row_s, table, due_s, taken, out)
        pose, rate, pose_sd, rate_sd, scatter, withheld, disputed, interval_s, *_ = out.transpose(2, 0, 1)
        known, learnt, continuous = (out[:, :, axis.KNOWN :] > 0).transpose(2, 0, 1)
        spreads = pose_sd, rate_sd, scatter, interval_s, withheld, disputed
        return SmoothMotion(due_s, pose, rate, *spreads, known, learnt, continuous.all(axis=1))


@part
def _take_and_give(
    axes: Any,
    knots: Any,
    sensors: Any,
    work: FloatArray,
    origin_s: float,
    row_s: FloatArray,
    table: FloatArray,
    due_s: FloatArray,
    taken: IndexArray,
    out: FloatArray,
) -> None:
    due = 0
    for row in range(len(row_s) + 1):
        while due < len(due_s) and taken[due] <= row:
            for a in range(_AXES):
                axis.give(axes[a], knots[a], sensors[a], due_s[due] - origin_s, work, out[due, a])
                if a >= _FIRST_ANGLE:
                    for output in range(axis.INTERVAL):
                        out[due, a, output] /= model.ARM_M
            due += 1
        if row == len(row_s):
            break
        for i, a in enumerate(_AXIS_OF_INPUT):
            kind, value, time_s = i // _AXES, table[0, i, row], table[1, i, row]
            sensor = sensors[a, kind]
            if not abs(value) < _LARGEST or time_s == sensor.stamp_s:
                continue
            sensor.stamp_s = time_s
            if not -_OLDEST_S <= time_s - row_s[row] <= _NEWEST_S:
                time_s = row_s[row]
            if a == _YAW:
                value += math.tau * math.floor((sensor.last_value / model.ARM_M - value) / math.tau + 0.5)
            if a >= _FIRST_ANGLE:
                value *= model.ARM_M
            axis.take(axes[a], knots[a], sensors[a], kind, row_s[row] - origin_s, time_s - origin_s, value)


def _cached(version: str) -> Callable[..., str]:
    @njit(cache=True, nogil=True)
    def run(*arguments: Any) -> str:
        _take_and_give(*arguments)
        return version

    return run


_run = _cached(fingerprint(axis, kalman, model, noise, path))
