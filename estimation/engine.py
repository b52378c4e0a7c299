"""The one path from readings to advice, for live, replayed and simulated data alike."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from estimation import channels
from estimation.alarms import AlarmBoard, Condition
from estimation.heave.advisor import HeaveAdvisor
from estimation.heave.outlook import Decision, HeaveCriteria, HeaveOutlook
from estimation.mooring.monitor import MooringMonitor
from estimation.motion.latest import Measurement
from estimation.motion.merger import MergedMotion, MotionMerger
from estimation.operator_requests import Acknowledge, Request, SetCriteria
from estimation.quality import Quality, Status
from estimation.readings import Reading
from estimation.recent import RecentRows
from estimation.records import HEAVE_STREAM, MOORING_STREAM, MOTION_STREAM, READINGS_PREFIX, Action, Records
from estimation.series import Series
from estimation.snapshot import TRACE_SPAN_S, Snapshot
from estimation.unit import Unit

RESUME_STREAMS = (MOTION_STREAM, MOORING_STREAM)
RESUME_SPAN_S = 2400.0
"""Which stored streams `Engine.resume` takes, and how much of them is worth giving."""
_CRITERIA_STATE = "criteria"


class Engine:
    """One unit's estimators and alarms. It is used from one thread at a time."""

    def __init__(self, unit: Unit, start_s: float) -> None:
        self.unit = unit
        self._now_s = start_s
        self._board = AlarmBoard()
        self._build(unit.criteria)

    def _build(self, criteria: HeaveCriteria) -> None:
        unit = self.unit
        self._merger = MotionMerger(unit, self._now_s)
        self._advisor = HeaveAdvisor(criteria)
        self._trace = RecentRows([channels.WELL_HEAVE], TRACE_SPAN_S)
        self._mooring = MooringMonitor(unit.mooring, unit.position is not None) if unit.mooring else None

    def restart(self, fault: Condition) -> Records:
        """Begin again with new estimators, after one has failed. The operator's criteria stay.

        Other standing alarms are cleared with the watches that raised them; the new watches raise
        again whatever is still true.
        """
        self._build(self._advisor.criteria)
        others = [alarm.tag for alarm in self._board.alarms if alarm.tag != fault.tag]
        return self.report([*(Condition(fault.time_s, tag, False) for tag in others), fault])

    def resume(self, streams: Mapping[str, Series], states: Mapping[str, Any]) -> None:
        """Take up what an earlier run stored, so that a short stop needs no new warm-up."""
        stored = states.get(_CRITERIA_STATE)
        # An edit to the site file since then is the later word, and overrides the operator's.
        if stored is not None and stored["site"] == _settable(self.unit.criteria):
            self._advisor.criteria = replace(self.unit.criteria, **stored["operator"])
        motion, loads = (_ordered_past(streams[name], self._now_s) for name in RESUME_STREAMS)
        known = motion.rows(np.isfinite(motion[channels.WELL_HEAVE]))
        self._advisor.update(known.time_s, known[channels.WELL_HEAVE])
        self._trace.add(motion)
        self._merger.newest_row_s = float(motion.time_s.max(initial=-np.inf))
        if self._mooring is not None:
            self._mooring.resume(loads)

    def step(self, readings: Sequence[Reading], now_s: float) -> Records:
        """Take all that arrived up to `now_s`. Call it with no readings too: silence is an event."""
        self._now_s = max(self._now_s, now_s)
        merged = self._merger.merge(readings, self._now_s)
        conditions = list(merged.conditions)
        streams = _reading_streams(readings)
        if len(merged.motion):
            streams[MOTION_STREAM] = merged.motion
            streams[HEAVE_STREAM] = self._advise(merged)
            if self._mooring is not None:
                streams[MOORING_STREAM], raised = self._mooring.update(merged.motion, merged.arrived_s)
                conditions += raised
        return Records(self.unit.name, streams, self._board.apply(conditions))

    def report(self, conditions: Sequence[Condition]) -> Records:
        """Raise or clear alarms for faults outside the engine."""
        return Records(self.unit.name, alarms=self._board.apply(conditions))

    def handle(self, request: Request) -> Records:
        match request:
            case Acknowledge(tag, raised_s):
                events = self._board.acknowledge(tag, raised_s, self._now_s)
                actions = tuple(
                    Action(self._now_s, "acknowledge", f"Acknowledged: {e.message}") for e in events
                )
                return Records(self.unit.name, alarms=events, actions=actions)
            case SetCriteria(limit_m, job_duration_s):
                old = self._advisor.criteria
                new = self._advisor.criteria = replace(old, limit_m=limit_m, job_duration_s=job_duration_s)
                state = {"site": _settable(self.unit.criteria), "operator": _settable(new)}
                actions = _criteria_changes(old, new, self._now_s)
                return Records(self.unit.name, actions=actions, states={_CRITERIA_STATE: state})

    def snapshot(self) -> Snapshot:
        measured = self._merger.measurements(self._now_s)
        return Snapshot(
            unit=self.unit,
            time_s=self._now_s,
            criteria=self._advisor.criteria,
            heave=self._outlook(measured.get(channels.HEAVE)),
            heave_trace=self._trace.series,
            mooring=self._mooring.state(self._now_s, measured) if self._mooring else None,
            measured=measured,
            refused=dict(self._merger.refused),
            alarms=self._board.alarms,
        )

    def _advise(self, merged: MergedMotion) -> Series:
        motion = merged.motion
        trusted = merged.trusted
        self._trace.add(motion)
        # The advisor sees trusted rows only, so that one refused sample does not blank the screen.
        advice = self._advisor.update(motion.time_s[trusted], motion[channels.WELL_HEAVE][trusted])
        if trusted.all():
            return advice
        columns = {}
        for name, values in advice.columns.items():
            columns[name] = np.full(len(motion), float(Decision.NO_DATA) if name == "decision" else np.nan)
            columns[name][trusted] = values
        return Series(motion.time_s, columns)

    def _outlook(self, heave: Measurement | None) -> HeaveOutlook:
        fault = self._merger.heave_fault
        if fault is not None or heave is None:
            reason = "Waiting for the motion sensor." if fault is None else fault.what
            return HeaveOutlook(Decision.NO_DATA, reason, Status(Quality.UNAVAILABLE, reason))
        outlook = self._advisor.outlook()
        if heave.reduced and outlook.status.quality is Quality.GOOD:
            return replace(
                outlook, status=Status(Quality.DEGRADED, "The sensor marks its heave as less accurate.")
            )
        return outlook


def _ordered_past(stored: Series, now_s: float) -> Series:
    """Runs overlap where the clock was set back between them."""
    past = stored.rows(stored.time_s < now_s)
    return past.rows(np.diff(np.maximum.accumulate(past.time_s), prepend=-np.inf) > 0)


def _settable(criteria: HeaveCriteria) -> dict[str, float]:
    return {"limit_m": criteria.limit_m, "job_duration_s": criteria.job_duration_s}


def _criteria_changes(old: HeaveCriteria, new: HeaveCriteria, now_s: float) -> tuple[Action, ...]:
    changes = (
        ("heave_limit", "Heave limit", old.limit_m, new.limit_m, "m"),
        ("job_duration", "Job duration", old.job_duration_s, new.job_duration_s, "s"),
    )
    return tuple(
        Action(now_s, kind, f"{name} changed from {before:g} {unit} to {after:g} {unit}.")
        for kind, name, before, after, unit in changes
        if before != after
    )


def _reading_streams(readings: Sequence[Reading]) -> dict[str, Series]:
    by_sensor = defaultdict(list)
    for reading in readings:
        if reading.values:
            by_sensor[reading.format, reading.feed].append(reading)
    return {
        f"{READINGS_PREFIX}{format_name}/{feed}": Series.from_rows(
            [reading.time_s for reading in group], [reading.values for reading in group]
        )
        for (format_name, feed), group in by_sensor.items()
    }
