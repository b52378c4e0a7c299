"""Gathering the state of the moorings for the screen."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.mooring.cells.state import LineCell
from estimation.mooring.fatigue.state import LineFatigue
from estimation.mooring.layout import Mooring
from estimation.mooring.loss import Loss
from estimation.mooring.register import LineRegister
from estimation.mooring.state import (
    OFFSET,
    PEAK_SPAN_S,
    TRACK_SPAN_S,
    TREND_SPAN_S,
    LineLoad,
    MooringState,
    Offset,
)
from estimation.mooring.tension.estimator import Loads, TensionEstimator
from estimation.mooring.tension.reasons import NO_POSITION, UNSOLVED
from estimation.mooring.watch import MooringWatch, levels
from estimation.mooring.what_if import what_if_lost
from estimation.motion.latest import Measurement
from estimation.quality import Quality, Status
from estimation.recent import RecentPeaks, RecentRows
from estimation.series import FloatArray, Series

_SHAPE_INTERVAL_S = 0.5
_WHAT_IF_INTERVAL_S = 20.0
_OLDEST_LOADS_S = 8.0
_SITE_UNPLACED = Status(Quality.UNAVAILABLE, "The site's position is not set.")
_WORDS = {channels.HEAVE: "heave", channels.ROLL: "roll", channels.PITCH: "pitch", channels.YAW: "heading"}


class Presenter:
    def __init__(self, line_count: int, site_has_position: bool) -> None:
        self._site_has_position = site_has_position
        self._numbers = range(1, line_count + 1)
        names = [name(n) for name in (channels.tension, channels.load_cell) for n in self._numbers]
        self._trend = RecentPeaks([*names, OFFSET], TREND_SPAN_S)
        self._track = RecentRows(channels.POSE, TRACK_SPAN_S)
        self._newest = Series(np.full(1, np.nan), {})
        self._shapes: tuple[FloatArray, ...] = ()
        self._shapes_s = -math.inf
        self._losses: tuple[Loss | None, ...] = ()
        self._losses_for: tuple[int, Mooring, frozenset[int]] | None = None

    def recall(self, loads: Series) -> None:
        self._trend.add(loads)

    def add(self, final: Loads) -> None:
        rows = Series(
            final.loads.time_s, {**final.motion.columns, **final.pose.columns, **final.loads.columns}
        )
        self._trend.add(rows)
        self._track.add(final.pose)
        self._newest = rows.rows(slice(-1, None))

    def state(
        self,
        now_s: float,
        measured: Mapping[str, Measurement],
        register: LineRegister,
        tension: TensionEstimator,
        watch: MooringWatch,
        fatigue: Sequence[LineFatigue],
        cells: Sequence[LineCell | None],
        break_watch: Status,
        brief: bool,
    ) -> MooringState:
        mooring, trend = register.mooring, self._trend.series
        status = self._status(now_s, measured, mooring, tension.status())
        recent = trend.rows(slice(int(np.searchsorted(trend.time_s, now_s - PEAK_SPAN_S)), None))
        peaks_N = [float(np.fmax.reduce(recent[channels.tension(n)], initial=np.nan)) for n in self._numbers]
        if not self._is_fresh(now_s):
            # Cells are read with the motion's rows, so with none coming they would keep their last reading.
            cells = [cell and replace(cell, measured_N=None, calibration=None) for cell in cells]
        lines = [
            LineLoad(
                line,
                watch.line_level(n),
                register.breaks.get(n),
                fatigue[n],
                None if math.isnan(peaks_N[n]) else peaks_N[n],
                cell=cells[n],
            )
            for n, line in enumerate(mooring.lines)
        ]
        offset = None
        if status.quality in (Quality.GOOD, Quality.DEGRADED):
            if not brief:
                self._refresh(now_s, register, tension, peaks_N)
            offset = Offset(*map(self._now, (channels.SURGE, channels.SWAY, channels.YAW)))
            lines = [
                load if load.broken else self._with_present(load, index, brief)
                for index, load in enumerate(lines)
            ]
        return MooringState(
            status=status,
            method="dynamic" if tension.is_dynamic else "quasi-static",
            levels=levels(mooring, bool(register.lost), tension.is_dynamic),
            lines=tuple(lines),
            offset=offset,
            offset_level=watch.offset_level,
            break_watch=break_watch,
            trend=trend,
            track=self._track.series,
        )

    def _refresh(
        self, now_s: float, register: LineRegister, tension: TensionEstimator, peaks_N: list[float]
    ) -> None:
        """The parts that cost too much to work out at every redraw."""
        if now_s - self._shapes_s >= _SHAPE_INTERVAL_S:
            self._shapes, self._shapes_s = tension.shapes(), now_s
        basis = int(now_s // _WHAT_IF_INTERVAL_S), register.mooring, register.lost
        if basis != self._losses_for:
            track = self._track.series
            known = track.rows(np.isfinite(track[channels.SURGE]))
            mean = Series.from_rows([now_s], [{name: float(np.mean(known[name])) for name in channels.POSE}])
            self._losses, self._losses_for = (
                what_if_lost(register.mooring, register.lost, mean, peaks_N),
                basis,
            )

    def _with_present(self, load: LineLoad, index: int, brief: bool) -> LineLoad:
        return replace(
            load,
            tension_N=self._now(channels.tension(index + 1)),
            sd_N=self._now(channels.tension_sd(index + 1)),
            if_lost=None if brief else self._losses[index],
            shape_m=None if brief else self._shapes[index],
        )

    def _is_fresh(self, now_s: float) -> bool:
        return bool(now_s - self._newest.time_s[0] < _OLDEST_LOADS_S)

    def _now(self, column: str) -> float:
        return float(self._newest[column][0])

    def _status(
        self, now_s: float, measured: Mapping[str, Measurement], mooring: Mooring, model: Status
    ) -> Status:
        if (channels.SURGE in measured) != (channels.SWAY in measured):
            return Status(Quality.UNAVAILABLE, "Loads need both surge and sway, and only one is given.")
        if channels.SURGE not in measured:
            return NO_POSITION if self._site_has_position else _SITE_UNPLACED
        offset_m = math.hypot(measured[channels.SURGE].value, measured[channels.SWAY].value)
        if offset_m >= max(line.length_m for line in mooring.lines):
            reason = f"The unit is {offset_m / 1e3:,.1f} km from the site's position. Check that position."
            return Status(Quality.UNAVAILABLE, reason)
        if not self._is_fresh(now_s) or math.isnan(self._now(channels.SURGE)):
            return Status(Quality.WARMING_UP, "The loads follow the position by three seconds.")
        if any(math.isnan(self._now(channels.tension(number))) for number in self._numbers):
            return UNSOLVED
        if missing := [word for name, word in _WORDS.items() if name not in measured]:
            return Status(Quality.DEGRADED, f"No {', '.join(missing)}: taken as at rest.")
        if model.quality is not Quality.GOOD:
            return Status(Quality.DEGRADED, model.reason)
        if measured[channels.SURGE].reduced:
            return Status(Quality.DEGRADED, "The sensor marks its position as less accurate.")
        return model
