"""The one path from readings to advice, for live, replayed and simulated data alike."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation import operator_requests as asked
from estimation.alarms import Condition
from estimation.connection_log import OPEN_STATE, ConnectionLog
from estimation.criteria_change import criteria_change
from estimation.documents import forecast_document, waves_document
from estimation.load_forecast.job import JobNews
from estimation.motion.merged import MergedMotion
from estimation.motion.merger import MotionMerger
from estimation.parts.context import Context
from estimation.parts.guard import Failure
from estimation.parts.heave_parts import AdvicePart, PlanningPart
from estimation.parts.moored import Moored
from estimation.past import Past
from estimation.readings import Reading
from estimation.recent import RecentRows
from estimation.records import DOWNHOLE_STREAM, MOTION_STREAM, NOTE, READINGS_PREFIX, Action, Records
from estimation.series import Series
from estimation.snapshot import TRACE_SPAN_S, Snapshot
from estimation.unit import Unit
from estimation.waves.forecast import Forecast, ForecastProblem
from estimation.waves.spectrum import MeasuredWaves

_NOT_DONE = "A request was not carried out, as its calculation has failed. Repeat it once that is back."


class DynamicsReady:
    """Word that the line dynamics and the twin are compiled, for an engine that was made without them."""


Message = asked.Request | Forecast | ForecastProblem | DynamicsReady | JobNews | Condition


class Engine:
    """One unit's estimators and alarms. It is used from one thread at a time.

    A part that raises or diverges is unavailable, with an alarm, until it has been built again.
    """

    def __init__(self, unit: Unit, start_s: float, dynamic: bool = True) -> None:
        self.unit = unit
        self._context = context = Context(unit, start_s, dynamic)
        self._board, self._connections = context.board, ConnectionLog(unit.name)
        self._advice, self._planning = AdvicePart(context), PlanningPart(context)
        self._moored = Moored(context, unit.mooring) if unit.mooring else None
        self._build(Past())

    def resume(self, past: Past) -> None:
        """Take up what an earlier run stored, so that a short stop needs no new warm-up."""
        self._context.states, self._context.forecast = dict(past.states), past.forecast
        self._connections.resume(past.connections, past.states.get(OPEN_STATE))
        self._board.restore(past.states)
        self._build(past)
        motion = past.before(MOTION_STREAM, self._context.now_s)
        self._follow(
            MergedMotion(motion, motion, motion.time_s, np.isfinite(motion[channels.WELL_HEAVE])), ()
        )
        self._merger.newest_row_s = float(motion.time_s.max(initial=-np.inf))

    def restart(self, fault: Condition) -> Records:
        """Begin again with new estimators, from what was last stored.

        Other standing alarms stay, and clear unless the new watches find them true.
        """
        newest_row_s = self._merger.newest_row_s
        self._build(Past())
        self._merger.newest_row_s = newest_row_s
        return self.report([fault])

    def step(self, readings: Sequence[Reading], now_s: float) -> Records:
        """Take all that arrived up to `now_s`. Call it with no readings too: silence is an event."""
        self._context.now_s = max(self._context.now_s, now_s)
        merged = self._merger.merge(readings, self._context.now_s)
        self._context.conditions += merged.conditions
        waves = [reading.waves for reading in readings if reading.waves is not None]
        streams = _reading_streams(readings) | self._follow(merged, waves)
        if self._moored is not None:
            streams |= self._moored.update(merged)
        return self._completed(Records(self.unit.name, streams, documents=tuple(map(waves_document, waves))))

    def finish(self) -> Records:
        """At the end of a log or a run: the rows that were waiting for later motion, and the last states."""
        streams = self._moored.finish() if self._moored else {}
        return self._completed(Records(self.unit.name, streams), final=True)

    def report(self, conditions: Sequence[Condition]) -> Records:
        """Raise or clear alarms for faults outside the engine."""
        events = self._board.apply(conditions, self._context.now_s)
        return Records(self.unit.name, alarms=events, states=self._board.take_states())

    def handle(self, message: Message) -> Records:
        return self._completed(self._answer(message))

    def take_failures(self) -> list[Failure]:
        """Those of its parts since the last call, for the log."""
        failures = self._context.failures.copy()
        self._context.failures.clear()
        return failures

    def snapshot(self, brief: bool = False, pressed: bool = False) -> Snapshot:
        """A `brief` one lacks the lines' shapes and what would follow their loss, which cost the most.

        If `pressed` for time, it keeps the last windows and RAO, for up to two minutes: on the clock's marks
        all the units of a farm would work theirs out at once.
        """
        now_s, moored = self._context.now_s, self._moored
        measured = self._merger.measurements(now_s)
        less_accurate = channels.HEAVE in measured and measured[channels.HEAVE].reduced
        heave, downhole = self._advice.outlook(self._merger.heave_problem(now_s), less_accurate)
        twin, drift = moored.twin.outlooks() if moored and moored.twin else (None, None)
        return Snapshot(
            unit=self.unit,
            time_s=now_s,
            criteria=self._advice.criteria,
            heave=heave,
            heave_trace=self._trace.series,
            downhole=downhole,
            prospect=self._planning.prospect(self._advice.criteria, pressed),
            connections=self._connections.connections,
            mooring=moored.lines.state(measured, brief) if moored else None,
            measured=measured,
            refused=dict(self._merger.refused),
            alarms=self._board.alarms,
            alarms_aside=self._board.set_aside,
            alarm_log=self._board.log,
            twin=twin,
            drift=drift,
            loads_ahead=moored.ahead.prospect() if moored else None,
            load_job=moored.ahead.job if moored else None,
        )

    def _build(self, past: Past) -> None:
        now_s, standing = self._context.now_s, self._board.true_tags
        self._merger = MotionMerger(self.unit, now_s)
        self._merger.expect(standing, now_s)
        self._trace = RecentRows([channels.WELL_HEAVE], TRACE_SPAN_S)
        self._advice.build()
        self._planning.build()
        if self._moored is not None:
            self._moored.build(past)
        self._board.doubt(self._moored.lines.adopt(standing) if self._moored else (), now_s)

    def _follow(self, merged: MergedMotion, waves: Sequence[MeasuredWaves]) -> dict[str, Series]:
        """The motion, and the streams that come with it at once."""
        motion, trusted = merged.motion, merged.motion.rows(merged.trusted)
        self._planning.update(trusted, waves)
        if not len(motion):
            return {}
        self._trace.add(motion)
        streams = {MOTION_STREAM: motion} | self._advice.update(merged)
        swing_Pa = streams.get(DOWNHOLE_STREAM, motion)["downhole_swing_Pa"][merged.trusted]
        self._connections.add(trusted.time_s, trusted[channels.WELL_HEAVE], swing_Pa)
        return streams

    def _completed(self, records: Records, final: bool = False) -> Records:
        """With the alarms and states that the parts have gathered."""
        context = self._context
        context.save({**records.states, **self._connections.take_states()})
        self._planning.gather()
        if self._moored is not None:
            self._moored.gather(records.streams, final)
        conditions, states, context.unsaved = context.conditions.copy(), context.unsaved, {}
        context.conditions.clear()
        events = records.alarms + self._board.apply(conditions, context.now_s)
        return replace(records, alarms=events, states=states | self._board.take_states())

    def _answer(self, message: Message) -> Records:
        name, now_s, moored = self.unit.name, self._context.now_s, self._moored
        actions: tuple[Action, ...] | None = ()
        match message:
            case _ if isinstance(message, asked.AlarmRequest):
                events, actions = self._board.handle(message, now_s)
                return Records(name, alarms=events, actions=actions)
            case asked.SetCriteria(limit_m, job_duration_s):
                old = self._advice.criteria
                self._advice.set_criteria(replace(old, limit_m=limit_m, job_duration_s=job_duration_s))
                return criteria_change(self.unit, old, self._advice.criteria, now_s)
            case asked.StartConnection():
                return self._connections.start(now_s, self.snapshot().heave, self._advice.criteria)
            case asked.EndConnection():
                return self._connections.end(now_s)
            case asked.WriteNote(text) if text.strip():
                actions = (Action(now_s, NOTE, text.strip()),)
            case asked.ResetRao():
                reset = Action(now_s, "rao_reset", "The learnt response was reset to the design.")
                actions = (reset,) if self._planning.reset_rao() else None
            case _ if moored and isinstance(message, asked.LineRequest):
                actions = moored.lines.handle(message)
            case _ if moored and moored.twin and isinstance(message, asked.ParameterRequest):
                actions = moored.twin.handle(message)
            case Condition():
                return Records(name, alarms=self._board.apply([replace(message, time_s=now_s)], now_s))
            case DynamicsReady() if moored:
                moored.enable_dynamics()
            case Forecast() if self._planning.set_forecast(message):
                return Records(name, documents=(forecast_document(message, now_s),))
            case JobNews() if moored:
                moored.ahead.take(message)
            case ForecastProblem(detail):
                self._planning.set_problem(detail)
        return Records(name, actions=(Action(now_s, "not_done", _NOT_DONE),) if actions is None else actions)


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
