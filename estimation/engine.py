"""The one path from readings to advice, for live, replayed and simulated data alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from estimation import channels
from estimation.advice import Advice, on_every_row
from estimation.alarms import Condition
from estimation.alarms.board import AlarmBoard
from estimation.connection_log import OPEN_STATE, ConnectionLog
from estimation.criteria_change import criteria_change, criteria_in_force
from estimation.documents import forecast_document, waves_document
from estimation.load_forecast.job import JobNews
from estimation.load_forecast.keeper import LoadKeeper
from estimation.mooring.monitor import MooringMonitor
from estimation.motion.merger import MotionMerger
from estimation.operator_requests import (
    AcceptParameters,
    Acknowledge,
    ConfirmBreak,
    EndConnection,
    NewBaseline,
    Reinstate,
    RenewLine,
    Request,
    ResetRao,
    RestoreLine,
    SetCriteria,
    SetLineLength,
    Shelve,
    StartConnection,
    TakeOutOfService,
    UndoParameters,
    WriteNote,
)
from estimation.past import Past
from estimation.planning import Planning
from estimation.readings import Reading
from estimation.recent import RecentRows
from estimation.records import (
    DOWNHOLE_STREAM,
    MOORING_STREAM,
    MOTION_STREAM,
    NOTE,
    READINGS_PREFIX,
    TWIN_STREAM,
    Action,
    Records,
)
from estimation.series import Series
from estimation.snapshot import TRACE_SPAN_S, Snapshot
from estimation.twin.twin import twin_of
from estimation.unit import Unit
from estimation.waves.forecast import Forecast, ForecastProblem


class DynamicsReady:
    """Word that the line dynamics and the twin are compiled, for an engine that was made without them."""


Message = Request | Forecast | ForecastProblem | DynamicsReady | JobNews | Condition


class Engine:
    """One unit's estimators and alarms. It is used from one thread at a time."""

    def __init__(self, unit: Unit, start_s: float, dynamic: bool = True) -> None:
        self.unit = unit
        self._now_s, self._dynamic = start_s, dynamic
        self._board = AlarmBoard()
        self._connections = ConnectionLog(unit.name)
        self._states: dict[str, Any] = {}
        self._build(Past())

    def _build(self, past: Past) -> None:
        unit, now_s = self.unit, self._now_s
        self._merger = MotionMerger(unit, now_s)
        self._advice = Advice(unit, criteria_in_force(unit.criteria, past.states))
        self._trace = RecentRows([channels.WELL_HEAVE], TRACE_SPAN_S)
        self._planning = Planning(unit)
        self._planning.restore(past.states)
        if past.forecast is not None:
            self._planning.set_forecast(past.forecast, now_s)
        self._mooring = MooringMonitor(unit, unit.mooring, self._dynamic) if unit.mooring else None
        if self._mooring is not None:
            motion, loads = (past.before(name, now_s) for name in (MOTION_STREAM, MOORING_STREAM))
            self._mooring.resume(motion, loads, past.states, now_s)
        self._ahead = LoadKeeper(unit, *self._mooring.in_force, past.states) if self._mooring else None
        self._twin = twin_of(unit, past.states, self._dynamic)
        if self._twin is not None and self._mooring is not None:
            self._twin.set_lines(*self._mooring.in_force)
            self._twin.resume(motion)

    def resume(self, past: Past) -> None:
        """Take up what an earlier run stored, so that a short stop needs no new warm-up."""
        self._states = dict(past.states)
        self._connections.resume(past.connections, past.states.get(OPEN_STATE))
        self._board.restore(past.states)
        self._build(past)
        self._hand_over_alarms()
        motion = past.before(MOTION_STREAM, self._now_s)
        self._advise(motion.rows(np.isfinite(motion[channels.WELL_HEAVE])))
        self._trace.add(motion)
        self._merger.newest_row_s = float(motion.time_s.max(initial=-np.inf))

    def restart(self, fault: Condition) -> Records:
        """Begin again with new estimators, after one has failed, from what was last stored.

        Other standing alarms stay, and clear unless the new watches find them true.
        """
        self._build(Past(states=self._states, forecast=self._planning.forecast))
        self._hand_over_alarms()
        return self.report([fault])

    def _hand_over_alarms(self) -> None:
        tags = self._board.true_tags
        self._merger.expect(tags, self._now_s)
        self._board.doubt(self._mooring.adopt(tags) if self._mooring else (), self._now_s)

    def step(self, readings: Sequence[Reading], now_s: float) -> Records:
        """Take all that arrived up to `now_s`. Call it with no readings too: silence is an event."""
        self._now_s = max(self._now_s, now_s)
        merged = self._merger.merge(readings, self._now_s)
        motion, streams = merged.motion, _reading_streams(readings)
        if len(motion):
            streams[MOTION_STREAM] = motion
            self._trace.add(motion)
            for name, advice in self._advise(motion.rows(merged.trusted)).items():
                streams[name] = on_every_row(advice, motion, merged.trusted)
        if self._mooring is not None and len(loads := self._mooring.update(merged, self._now_s)):
            streams[MOORING_STREAM] = loads
        if self._twin is not None and len(estimates := self._twin.update(merged, self._now_s)):
            streams[TWIN_STREAM] = estimates
        waves = [reading.waves for reading in readings if reading.waves is not None]
        for measured in waves:
            self._planning.add_waves(measured)
        records = Records(self.unit.name, streams, documents=tuple(map(waves_document, waves)))
        return self._completed(records, merged.conditions)

    def finish(self) -> Records:
        """At the end of a log or a run: the rows that were waiting for later motion, and the last states."""
        late = {MOORING_STREAM: self._mooring, TWIN_STREAM: self._twin}
        streams = {name: rows for name, part in late.items() if part and len(rows := part.finish())}
        return self._completed(Records(self.unit.name, streams), final=True)

    def report(self, conditions: Sequence[Condition]) -> Records:
        """Raise or clear alarms for faults outside the engine."""
        events = self._board.apply(conditions, self._now_s)
        return Records(self.unit.name, alarms=events, states=self._board.take_states())

    def handle(self, message: Message) -> Records:
        return self._completed(self._answer(message))

    def _completed(
        self, records: Records, conditions: Sequence[Condition] = (), final: bool = False
    ) -> Records:
        """With the alarms and states that the estimators have gathered."""
        conditions = [*conditions, *self._planning.conditions(self._now_s)]
        states = {**records.states, **self._planning.take_states(), **self._connections.take_states()}
        if self._mooring is not None:
            conditions += self._mooring.take_conditions()
            states |= self._mooring.take_states(final)
            if self._ahead is not None:
                self._ahead.follow(self._planning.forecast, *self._mooring.in_force, self._now_s)
                if (loads := records.streams.get(MOORING_STREAM)) is not None:
                    self._ahead.add_loads(loads)
                conditions += self._ahead.conditions(self._now_s)
                states |= self._ahead.take_states()
            if self._twin is not None:
                self._twin.set_lines(*self._mooring.in_force)
                conditions += self._twin.take_conditions()
                states |= self._twin.take_states(final)
        self._states |= states
        events = records.alarms + self._board.apply(conditions, self._now_s)
        return replace(records, alarms=events, states=states | self._board.take_states())

    def _answer(self, message: Message) -> Records:
        name, now_s = self.unit.name, self._now_s
        match message:
            case Acknowledge() | Shelve() | TakeOutOfService() | Reinstate():
                events, actions = self._board.handle(message, now_s)
                return Records(name, alarms=events, actions=actions)
            case SetCriteria(limit_m, job_duration_s):
                old = self._advice.criteria
                self._advice.criteria = replace(old, limit_m=limit_m, job_duration_s=job_duration_s)
                return criteria_change(self.unit, old, self._advice.criteria, now_s)
            case StartConnection():
                return self._connections.start(now_s, self.snapshot().heave, self._advice.criteria)
            case EndConnection():
                return self._connections.end(now_s)
            case WriteNote(text) if text.strip():
                return Records(name, actions=(Action(now_s, NOTE, text.strip()),))
            case Condition():
                return Records(name, alarms=self._board.apply([replace(message, time_s=now_s)], now_s))
            case ResetRao():
                self._planning.reset_rao(now_s)
                action = Action(now_s, "rao_reset", "The learnt response was reset to the design.")
                return Records(name, actions=(action,))
            case ConfirmBreak() | RestoreLine() | RenewLine() | SetLineLength() if self._mooring:
                return Records(name, actions=self._mooring.handle(message, now_s))
            case DynamicsReady() if self._mooring:
                self._dynamic = True
                self._mooring.enable_dynamics()
                if self._twin is not None:
                    self._twin.enable()
            case AcceptParameters() | UndoParameters() | NewBaseline() if self._twin:
                return Records(name, actions=self._twin.handle(message, now_s))
            case Forecast() if self._planning.set_forecast(message, now_s):
                return Records(name, documents=(forecast_document(message, now_s),))
            case JobNews() if self._ahead:
                self._ahead.take(message, now_s)
            case ForecastProblem(detail):
                self._planning.problem = detail
        return Records(name)

    def snapshot(self, brief: bool = False) -> Snapshot:
        """A `brief` one lacks the lines' shapes and what would follow their loss, which cost the most."""
        measured = self._merger.measurements(self._now_s)
        less_accurate = channels.HEAVE in measured and measured[channels.HEAVE].reduced
        heave, downhole = self._advice.outlook(self._merger.heave_problem(self._now_s), less_accurate)
        return Snapshot(
            unit=self.unit,
            time_s=self._now_s,
            criteria=self._advice.criteria,
            heave=heave,
            heave_trace=self._trace.series,
            downhole=downhole,
            prospect=self._planning.prospect(self._now_s, self._advice.criteria),
            connections=self._connections.connections,
            mooring=self._mooring.state(self._now_s, measured, brief) if self._mooring else None,
            measured=measured,
            refused=dict(self._merger.refused),
            alarms=self._board.alarms,
            alarms_aside=self._board.set_aside,
            alarm_log=self._board.log,
            twin=self._twin.outlook(self._now_s) if self._twin else None,
            drift=self._twin.drift() if self._twin else None,
            loads_ahead=self._ahead.prospect(self._now_s) if self._ahead else None,
            load_job=self._ahead.job if self._ahead else None,
        )

    def _advise(self, trusted: Series) -> dict[str, Series]:
        streams = self._advice.update(trusted)
        self._planning.add_motion(trusted)
        swing_Pa = streams.get(DOWNHOLE_STREAM, trusted)["downhole_swing_Pa"]
        self._connections.add(trusted.time_s, trusted[channels.WELL_HEAVE], swing_Pa)
        return streams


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
