"""The twin's live path: motion in, a row of estimates out for each row, and what the screen shows."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from estimation import channels
from estimation.motion.merged import MergedMotion
from estimation.quality import Quality, Status
from estimation.recent import RecentRows
from estimation.series import FloatArray, Series
from estimation.twin.backlog import Backlog
from estimation.twin.grid import Grid, as_measured_s
from estimation.twin.method import ESTIMATES, STEP_S, Method, Model
from estimation.twin.outlook import TRACE_SPAN_S, WEIGHTS_SPAN_S, MethodReport, TwinOutlook
from estimation.twin.running import Running
from estimation.twin.subject import Subject

COLUMNS = (*ESTIMATES, *map(channels.deviation, ESTIMATES))
WARM_UP_SPAN_S = 600.0
"""So much of the past is run through a new estimator. A longer gap in the motion starts the twin afresh."""

_BATCH_S = 1.0
_STALE_S = 4.0
_LONGEST_LAG_STEPS = 25
_UNTAKEN_SPAN_S = 1800.0
_NOTHING = Series(np.empty(0), {})
_PREPARING = MethodReport(Status(Quality.WARMING_UP, "The model of the unit is being prepared."))
_WAITING = MethodReport(Status(Quality.WARMING_UP, "Waiting for the motion sensor."))
_STALE = MethodReport(Status(Quality.UNAVAILABLE, "No motion is coming in."))


def precompile(subject: Subject, method: Method, model: Model) -> None:
    """Does what is slow the first time, so that `TwinMonitor.enable` is not. Any thread may call it."""
    time_s = STEP_S * np.arange(100.0)
    sensed = Series(time_s, dict.fromkeys(channels.POSE, 0.01 * np.sin(time_s)))
    Running(subject, method, model).update(sensed)


class TwinMonitor:
    """The sea state always comes from the default, which runs beside any other method."""

    def __init__(self, subject: Subject, method_name: str, method: Method, model: Model, ready: bool) -> None:
        self._subject, self._method, self._model, self._ready = subject, method, model, ready
        self._batch: list[MergedMotion] = []
        self._batch_due_s = self._arrived_s = -math.inf
        self._untaken = Backlog(_UNTAKEN_SPAN_S)
        self._trace = RecentRows(COLUMNS, TRACE_SPAN_S)
        self._weights = Backlog(WEIGHTS_SPAN_S)
        self._outlook = TwinOutlook(method_name, _WAITING, None, self._trace.series, _NOTHING)
        self._begin(math.nan)

    def update(self, merged: MergedMotion, now_s: float) -> Series:
        """The rows that have become final: one for each row of motion, about 3 s after it."""
        if len(merged.motion):
            self._batch.append(merged)
            self._arrived_s = float(merged.arrived_s[-1])
        if not self._batch or now_s < self._batch_due_s:
            return _NOTHING
        self._batch_due_s = now_s + _BATCH_S
        return self._run_batch()

    def finish(self) -> Series:
        """The rows that were waiting for later motion. They are less certain, and say so."""
        rows = Series.concatenate([self._run_batch(), self._flush()])
        self._begin(math.nan)
        return rows

    def enable(self) -> None:
        if not self._ready:
            self._ready = True
            self._start_again()

    def set_subject(self, subject: Subject) -> None:
        """The last minutes are run again with the new model, so the estimates go on without a break."""
        self._subject = subject
        self._start_again()

    def resume(self, motion: Series) -> None:
        """Before the first update. Nothing is given for these rows, here or by `take_sensed`."""
        if len(motion):
            motion = motion.rows(motion.time_s >= motion.time_s[-1] - WARM_UP_SPAN_S)
            self._begin(float(motion.time_s[0]))
            self._sense(self._grid.update(motion, as_measured_s(motion)))
            self._newest_s = float(motion.time_s[-1])

    def take_sensed(self) -> Series:
        """The even grid since the last call, with any measured waves. It skips a gap of over ten minutes."""
        return self._untaken.take()

    def outlook(self, now_s: float) -> TwinOutlook:
        if not self._ready:
            return replace(self._outlook, report=_PREPARING)
        if now_s > self._arrived_s + _STALE_S:
            return replace(
                self._outlook, report=_STALE if self._arrived_s > -math.inf else _WAITING, sea=None
            )
        return self._outlook

    def _begin(self, start_s: float) -> None:
        self._grid, self._steps, self._newest_s = Grid(start_s), 0, start_s
        self._past = Backlog(WARM_UP_SPAN_S)
        self._waiting_s: FloatArray = np.empty(0)
        self._estimates = _NOTHING
        """The newest: its last row is for `lag_steps` before the grid's last."""
        self._running: Running | None = None

    def _start_again(self) -> None:
        if self._ready and len(past := self._past.last()):
            self._running = Running(self._subject, self._method, self._model)
            self._estimates, _ = self._running.update(past)
            self._show()

    def _run_batch(self) -> Series:
        batch, self._batch = self._batch, []
        if not batch:
            return _NOTHING
        motion = Series.concatenate([merged.motion for merged in batch])
        measured_s = Series.concatenate([merged.measured_s for merged in batch])
        heave_m = np.where(
            np.concatenate([merged.trusted for merged in batch]), motion[channels.HEAVE], np.nan
        )
        motion = Series(motion.time_s, {**motion.columns, channels.HEAVE: heave_m})
        afresh = ~(np.abs(np.diff(motion.time_s, prepend=self._newest_s)) <= WARM_UP_SPAN_S)
        parts = []
        for first, end in pairwise(sorted({0, *np.flatnonzero(afresh).tolist(), len(motion)})):
            if afresh[first]:
                parts.append(self._flush())
                self._begin(float(motion.time_s[first]))
            rows = motion.rows(slice(first, end))
            self._waiting_s = np.concatenate([self._waiting_s, rows.time_s])
            sensed = self._grid.update(rows, measured_s.rows(slice(first, end)))
            self._untaken.add(sensed)
            self._sense(sensed)
            parts.append(self._due())
        self._newest_s = float(motion.time_s[-1])
        self._show()
        return parts[0] if len(parts) == 1 else Series.concatenate(parts)

    def _flush(self) -> Series:
        if not len(self._waiting_s):
            return _NOTHING
        end = math.ceil(self._grid.steps(self._waiting_s)[-1]) + 1
        last = self._grid.until(end)
        self._untaken.add(last)
        self._sense(Series.concatenate([last, self._grid.until(end + _LONGEST_LAG_STEPS)]))
        return self._due()

    def _sense(self, sensed: Series) -> None:
        if not len(sensed):
            return
        motion = {name: column for name, column in sensed.columns.items() if name != channels.WAVE_ELEVATION}
        sensed, estimates = Series(sensed.time_s, motion), Series(sensed.time_s, {})
        if self._ready:
            self._running = self._running or Running(self._subject, self._method, self._model)
            estimates, weights = self._running.update(sensed)
            if len(weights):
                self._weights.add(weights)
                self._outlook = replace(self._outlook, weights=self._weights.last())
        self._past.add(sensed)
        self._steps += len(sensed)
        self._estimates = Series.concatenate([self._estimates.rows(slice(-2, None)), estimates])

    def _due(self) -> Series:
        """Each waiting row that has an estimate on either side of it."""
        end = self._steps - (self._running.lag_steps if self._running else 0)
        steps = self._grid.steps(self._waiting_s)
        count = int(steps.searchsorted(end - 1, side="right"))
        time_s, self._waiting_s = self._waiting_s[:count], self._waiting_s[count:]
        if not count:
            return _NOTHING
        names = list(dict.fromkeys([*COLUMNS, *self._estimates.columns]))
        table = np.array([self._estimates[name] for name in names])
        place = steps[:count] - (end - len(self._estimates))
        before, after = (table[:, side(place).astype(int).clip(0)] for side in (np.floor, np.ceil))
        values = np.where(place >= 0, before + place % 1 * (after - before), np.nan)
        rows = Series(time_s, dict(zip(names, values, strict=True)))
        self._trace.add(rows)
        return rows

    def _show(self) -> None:
        report, sea = (self._running.report(), self._running.sea) if self._running else (_WAITING, None)
        if report.status.quality is Quality.UNAVAILABLE:
            sea = None
        self._outlook = replace(self._outlook, report=report, sea=sea, trace=self._trace.series)
