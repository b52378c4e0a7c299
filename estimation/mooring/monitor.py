"""From a unit's motion to its line tensions, their alarms and their state on screen."""

import math
from collections.abc import Mapping

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.layout import Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.mooring.state import PEAK_SPAN_S, TRACK_SPAN_S, TREND_SPAN_S, LineLoad, MooringState, Offset
from estimation.mooring.watch import OFFSET, MooringWatch
from estimation.motion.latest import Measurement
from estimation.quality import Quality, Status
from estimation.recent import RecentPeaks, RecentRows
from estimation.series import FloatArray, Series

_SMALL_EFFECT = {
    channels.HEAVE: "heave",
    channels.ROLL: "roll",
    channels.PITCH: "pitch",
    channels.YAW: "heading",
}
"""Tension follows the offset mostly, so it is still worth giving, marked degraded, without these."""
_SHAPE_INTERVAL_S = 1.0


class MooringMonitor:
    def __init__(self, mooring: Mooring, site_has_position: bool) -> None:
        self._mooring, self._site_has_position = mooring, site_has_position
        self._tensions = [channels.tension(number) for number in range(1, len(mooring.lines) + 1)]
        self._reach_m = max(line.length_m for line in mooring.lines)
        self._lines = QuasiStaticMooring(mooring)
        self._watch = MooringWatch(mooring)
        self._trend = RecentPeaks([*self._tensions, OFFSET], TREND_SPAN_S)
        self._track = RecentRows([channels.SURGE, channels.SWAY], TRACK_SPAN_S)
        self._newest = Series(np.full(1, np.nan), {})
        self._shapes: tuple[FloatArray, ...] = ()
        self._shapes_s = -math.inf

    def resume(self, loads: Series) -> None:
        """Show an earlier run's loads in the trend. They raise no alarm again."""
        self._trend.add(loads)

    def update(self, motion: Series, arrived_s: FloatArray) -> tuple[Series, list[Condition]]:
        offset_m = np.hypot(motion[channels.SURGE], motion[channels.SWAY])
        pose = {name: np.nan_to_num(motion[name]) for name in _SMALL_EFFECT} | {
            name: np.where(offset_m < self._reach_m, motion[name], np.nan)
            for name in (channels.SURGE, channels.SWAY)
        }
        tensions = self._lines.loads(Series(motion.time_s, pose))
        loads = Series(motion.time_s, {**tensions.columns, OFFSET: offset_m})
        shown = Series(motion.time_s, {**loads.columns, **pose})
        self._trend.add(shown)
        self._track.add(shown)
        self._newest = shown.rows(slice(-1, None))
        return loads, self._watch.update(arrived_s, loads)

    def state(self, now_s: float, measured: Mapping[str, Measurement]) -> MooringState:
        status = self._status(measured)
        known = status.quality is not Quality.UNAVAILABLE
        if known and now_s - self._shapes_s >= _SHAPE_INTERVAL_S:
            self._shapes, self._shapes_s = self._lines.profiles(self._newest), now_s
        trend = self._trend.series
        recent = trend.rows(slice(int(np.searchsorted(trend.time_s, now_s - PEAK_SPAN_S)), None))
        lines = []
        for index, (line, name) in enumerate(zip(self._mooring.lines, self._tensions, strict=True)):
            peak_N = float(np.fmax.reduce(recent[name], initial=np.nan))
            lines.append(
                LineLoad(
                    line,
                    self._watch.level(name),
                    tension_N=self._now(name) if known else None,
                    peak_N=None if math.isnan(peak_N) else peak_N,
                    shape_m=self._shapes[index] if known else None,
                )
            )
        offset = Offset(*map(self._now, (channels.SURGE, channels.SWAY, channels.YAW))) if known else None
        return MooringState(
            status, "quasi-static", tuple(lines), offset, self._watch.level(OFFSET), trend, self._track.series
        )

    def _now(self, column: str) -> float:
        return float(self._newest[column][0])

    def _status(self, measured: Mapping[str, Measurement]) -> Status:
        offset_m = self._now(OFFSET)
        if (channels.SURGE in measured) != (channels.SWAY in measured):
            return Status(Quality.UNAVAILABLE, "Loads need both surge and sway, and only one is given.")
        if channels.SURGE not in measured or math.isnan(offset_m):
            reason = (
                "No position from a sensor." if self._site_has_position else "The site's position is not set."
            )
            return Status(Quality.UNAVAILABLE, reason)
        if offset_m >= self._reach_m:
            reason = f"The unit is {offset_m / 1e3:,.1f} km from the site's position. Check that position."
            return Status(Quality.UNAVAILABLE, reason)
        if any(math.isnan(self._now(name)) for name in self._tensions):
            return Status(Quality.UNAVAILABLE, "The lines cannot be solved at this position.")
        if missing := [word for name, word in _SMALL_EFFECT.items() if name not in measured]:
            return Status(Quality.DEGRADED, f"No {', '.join(missing)}: taken as at rest.")
        if measured[channels.SURGE].reduced:
            return Status(Quality.DEGRADED, "The sensor marks its position as less accurate.")
        return Status(Quality.GOOD)
