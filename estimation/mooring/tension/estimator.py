"""From merged motion to each line's tension, three seconds late."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from estimation import channels
from estimation.mooring.layout import Line, Mooring, Segment
from estimation.mooring.tension.blend import BlendedLines
from estimation.motion.merged import MergedMotion
from estimation.motion.smoothing.lag_queue import Due, LagQueue
from estimation.motion.smoothing.motion import SmoothMotion, as_measured
from estimation.quality import Status
from estimation.series import FloatArray, Series

if TYPE_CHECKING:
    from estimation.motion.smoothing.smoother import MotionSmoother

_NO_ROWS = Series(np.empty(0), {})
_NOTHING = MergedMotion(_NO_ROWS, _NO_ROWS, np.empty(0), np.empty(0, dtype=bool))


@dataclass(frozen=True)
class Loads:
    """Rows that became final at the arrival times `seen_s`. `pose` is cleaned; `motion` is as it came."""

    loads: Series
    pose: Series
    motion: Series
    seen_s: FloatArray


class TensionEstimator:
    """Until dynamics are enabled and a position has come, nothing is compiled and the pose is as measured."""

    def __init__(self, mooring: Mooring, dynamic: bool) -> None:
        self._dynamic = dynamic
        self._queue = LagQueue()
        self._lines = BlendedLines(mooring)
        self._smoother: MotionSmoother | None = None
        self._smoothed_from_s = math.inf
        self._losses: list[tuple[float, frozenset[int]]] = []
        loads, pose = self._lines.unknown(np.empty(0))
        self._no_loads = Loads(loads, pose, _NO_ROWS, np.empty(0))

    @property
    def is_dynamic(self) -> bool:
        return self._lines.is_dynamic

    def enable_dynamics(self) -> None:
        self._dynamic = True

    def set_lost(self, lost: frozenset[int], from_s: float) -> None:
        """Just these lines, counted from 0, are out of the rows still to come from `from_s` on."""
        self._losses = [*(loss for loss in self._losses if loss[0] < from_s), (from_s, lost)]

    def set_mooring(self, mooring: Mooring) -> None:
        """The same lines with other lengths. The catenary stands in while the dynamic ones settle."""
        self._lines.set_mooring(mooring)

    def status(self) -> Status:
        """Of the newest final row."""
        return self._lines.status()

    def shapes(self) -> tuple[FloatArray, ...]:
        """Each line at the newest final row, as (points, 3) from the fairlead; NaN if lost or unknown."""
        return self._lines.shapes()

    def update(self, merged: MergedMotion, now_s: float) -> Loads:
        if not len(merged.motion) and not self._queue.has_due(now_s):
            return self._no_loads
        due = self._queue.update(merged.motion, merged.arrived_s, now_s)
        parts = [self._solve(part) for motion in self._cleaned(merged, due) for part in self._split(motion)]
        if not parts:
            return self._no_loads
        loads, pose = parts[0] if len(parts) == 1 else map(Series.concatenate, zip(*parts, strict=True))
        return Loads(loads, pose, due.motion, due.seen_s)

    def finish(self) -> Loads:
        """The rows still waiting at the end of a log."""
        return self.update(_NOTHING, math.inf)

    def _cleaned(self, merged: MergedMotion, due: Due) -> list[SmoothMotion]:
        due_s, taken = due.motion.time_s, due.taken
        if self._smoother is None and self._dynamic:
            placed = np.flatnonzero(np.isfinite(merged.motion[channels.SURGE] + merged.motion[channels.SWAY]))
            if len(placed):
                from estimation.motion.smoothing.smoother import MotionSmoother

                merged, taken = merged.rows(slice(placed[0], None)), taken - placed[0]
                self._smoother, self._smoothed_from_s = MotionSmoother(), float(merged.motion.time_s[0])
        raw = int(due_s.searchsorted(self._smoothed_from_s))
        parts = [as_measured(due.motion.rows(slice(raw)))] if raw else []
        if self._smoother is not None:
            smooth = self._smoother.update(merged.motion, merged.measured_s, due_s[raw:], taken[raw:])
            # The smoother bridges a gap, but a row with no position at all has no loads.
            smooth.known[:, 0] &= np.isfinite(due.motion[channels.SURGE] + due.motion[channels.SWAY])[raw:]
            parts.append(smooth)
        return [part for part in parts if len(part.time_s)]

    def _split(self, motion: SmoothMotion) -> list[SmoothMotion]:
        """Wherever a line is lost or regained."""
        if not self._losses:
            return [motion]
        cuts = {
            0,
            len(motion.time_s),
            *(int(motion.time_s.searchsorted(from_s)) for from_s, _ in self._losses),
        }
        return [motion.rows(slice(*span)) for span in pairwise(sorted(cuts))]

    def _solve(self, motion: SmoothMotion) -> tuple[Series, Series]:
        while self._losses and self._losses[0][0] <= motion.time_s[0]:
            self._lines.set_lost(self._losses.pop(0)[1])
        return self._lines.solve(motion, smoothed=motion.time_s[0] >= self._smoothed_from_s)


def compile_kernels() -> None:
    """Compile, or load from the cache, all that dynamics need, by running a made-up line for a moment."""
    from estimation.mooring.dynamic import lines

    lines.compile_kernels()
    line = Line("", (0.0, 0.0, 0.0), (380.0, 0.0, -100.0), (Segment(420.0, 100.0, 0.1, 5e8, 5e6),))
    estimator = TensionEstimator(Mooring((line,), 0.5, 0.6, 10.0, 20.0), dynamic=True)
    time_s = np.zeros(1)
    motion = Series(time_s, dict.fromkeys(channels.POSE, time_s))
    estimator.update(MergedMotion(motion, motion, time_s, np.ones(1, dtype=bool)), math.inf)
