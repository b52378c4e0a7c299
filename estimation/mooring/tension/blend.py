"""Loads from the dynamic lines where the motion allows, and from the catenary elsewhere."""

import math
from typing import TYPE_CHECKING

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.tension import reasons
from estimation.mooring.tension.resting import RestingLines, as_series
from estimation.mooring.tension.uncertainty import Uncertainty
from estimation.motion.smoothing.motion import SmoothMotion
from estimation.quality import Status
from estimation.series import BoolArray, FloatArray, Series

if TYPE_CHECKING:
    from estimation.mooring.tension.moving import MovingLines

_GOOD_DOUBT, _POOR_DOUBT, _HOPELESS_DOUBT = 0.75, 1.0, 3.0


class BlendedLines:
    """Each model is built when it is first needed, so a unit with no position pays for none."""

    def __init__(self, mooring: Mooring) -> None:
        numbers = range(1, len(mooring.lines) + 1)
        self._names = (
            *map(channels.tension, numbers),
            *channels.MOORING_TOTALS,
            *map(channels.tension_sd, numbers),
            "offset_m",
            channels.LINE_MODEL,
        )
        self._lost: frozenset[int] = frozenset()
        self._uncertainty: Uncertainty | None = None
        self._newest: SmoothMotion | None = None
        self._model = math.nan
        self.set_mooring(mooring)

    @property
    def is_dynamic(self) -> bool:
        return self._model == channels.DYNAMIC_MODEL

    def set_mooring(self, mooring: Mooring) -> None:
        self._mooring = mooring
        self._reach_m = max(line.length_m for line in mooring.lines)
        self._resting: RestingLines | None = None
        self._moving: MovingLines | None = None
        self._model = channels.CATENARY_MODEL if self.is_dynamic else self._model
        if self._uncertainty is not None:
            self._uncertainty.set_mooring(mooring)

    def set_lost(self, lost: frozenset[int]) -> None:
        self._lost, self._resting = lost, None
        if self._moving is not None:
            self._moving.set_lost(lost)

    def unknown(self, time_s: FloatArray) -> tuple[Series, Series]:
        loads = np.full((len(self._names), len(time_s)), np.nan)
        pose = as_series(time_s, np.full((len(time_s), len(channels.POSE)), np.nan))
        return Series(time_s, dict(zip(self._names, loads, strict=True))), pose

    def solve(self, motion: SmoothMotion, smoothed: bool) -> tuple[Series, Series]:
        """The loads, and the pose that they rest on."""
        placed = motion.known[:, 0] & motion.known[:, 1]
        self._newest, self._model = motion if placed[-1] else None, math.nan
        if self._moving is None and not placed.any():
            return self.unknown(motion.time_s)
        offset_m = np.hypot(motion.pose[:, 0], motion.pose[:, 1])
        usable = placed & (offset_m < self._reach_m)
        loads, deviations_N, weight = self._loads(motion, usable, smoothed)
        model = np.where(weight > 0.5, channels.DYNAMIC_MODEL, channels.CATENARY_MODEL)
        table = np.concatenate((loads, deviations_N, [offset_m, model]))
        pose = motion.pose.copy()
        pose[:, 5] -= math.tau * np.rint(pose[:, 5] / math.tau)
        if not (solved := usable & np.isfinite(loads.sum(axis=0))).all():
            table[:, ~solved] = np.nan
            table[-2] = np.where(placed, offset_m, np.nan)
            pose[~placed, :2] = np.nan
        self._model = float(table[-1, -1])
        return Series(motion.time_s, dict(zip(self._names, table, strict=True))), as_series(
            motion.time_s, pose
        )

    def status(self) -> Status:
        if self._newest is None:
            return reasons.NO_POSITION
        if math.isnan(self._model):
            return reasons.UNSOLVED
        if self.is_dynamic:
            return reasons.dynamic_status(self._newest)
        if self._moving is None:
            return reasons.STARTING
        if self._moving.diverged:
            return reasons.DIVERGED
        return reasons.catenary_status(self._newest, settling=self._moving.is_running)

    def shapes(self) -> tuple[FloatArray, ...]:
        if self._newest is None or math.isnan(self._model):
            return (np.full((2, 3), np.nan),) * len(self._mooring.lines)
        if self.is_dynamic and self._moving is not None:
            return self._moving.shapes()
        return self._resting_lines().shapes(self._newest.pose[-1])

    def _loads(
        self, motion: SmoothMotion, usable: BoolArray, smoothed: bool
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        uncertainty = self._uncertainty = self._uncertainty or Uncertainty(self._mooring)
        if smoothed:
            uncertainty.speed_up()
        fairleads, doubt = uncertainty.follow(motion)
        if smoothed:
            loads, weight = self._moving_loads(motion, usable, doubt)
        else:
            loads = np.zeros((len(self._mooring.lines) + len(channels.MOORING_TOTALS), len(usable)))
            weight = np.zeros(len(usable))
        if (rest := usable & (weight < 1)).any():
            at_rest = self._resting_lines().loads(motion.pose[rest])
            loads[:, rest] = at_rest + weight[rest] * (loads[:, rest] - at_rest)
        deviations_N = uncertainty.deviations_N(fairleads, loads, weight)
        for line in self._lost:
            deviations_N[line] = 0.0
        return loads, deviations_N, weight

    def _moving_loads(
        self, motion: SmoothMotion, usable: BoolArray, doubt: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        from estimation.mooring.tension.moving import Fitness, MovingLines

        if self._moving is None:
            self._moving = MovingLines(self._mooring)
            self._moving.set_lost(self._lost)
        sound = usable & motion.continuous & motion.known[:, 2] & (doubt < _HOPELESS_DOUBT)
        learnt = (motion.learnt == motion.known).all(axis=1)
        return self._moving.loads(
            motion, Fitness(sound & learnt & (doubt < _GOOD_DOUBT), doubt > _POOR_DOUBT, ~sound)
        )

    def _resting_lines(self) -> RestingLines:
        self._resting = self._resting or RestingLines(self._mooring, self._lost)
        return self._resting
