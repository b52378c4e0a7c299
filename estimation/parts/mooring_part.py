"""The parts that watch the lines: their loads now, and those of the coming weather."""

from collections.abc import Collection, Mapping

import numpy as np

from estimation import channels
from estimation.alarms.fault import Fault
from estimation.load_forecast.job import Job, JobNews
from estimation.load_forecast.keeper import LoadKeeper
from estimation.load_forecast.state import LoadProspect
from estimation.mooring.layout import Mooring
from estimation.mooring.monitor import LINES_STATE, MooringMonitor
from estimation.mooring.register import LineRegister
from estimation.mooring.state import MooringState
from estimation.motion.latest import Measurement
from estimation.motion.merged import MergedMotion
from estimation.operator_requests import LineRequest
from estimation.parts import unavailable
from estimation.parts.context import Context
from estimation.parts.divergence import sound_loads
from estimation.parts.guard import Guard
from estimation.parts.late_rows import LateRows
from estimation.past import Past
from estimation.records import MOORING_STREAM, MOTION_STREAM, Action, Priority
from estimation.series import Series

_MOORING_FAULT = Fault("mooring_fault", Priority.HIGH, "The calculation of the moorings has failed.")
_FORECAST_FAULT = Fault("load_forecast_fault", Priority.LOW, "The load forecast has failed.")


class MooringPart:
    """`in_force` has the lines at their last known lengths, and those that are lost."""

    def __init__(self, context: Context, laid: Mooring) -> None:
        self.in_force: tuple[Mooring, frozenset[int]] = laid, frozenset()
        self._context, self._laid, self._register = context, laid, LineRegister(laid)
        self._guard: Guard[MooringMonitor] = context.guard(_MOORING_FAULT)
        self._late = LateRows([channels.tension(index + 1) for index in range(len(laid.lines))])

    def build(self, past: Past) -> None:
        self._guard.build(lambda: self._make(past), self._context.now_s)

    def adopt(self, tags: Collection[str]) -> Collection[str]:
        """The limit alarms that stood before, which it takes over."""
        return self._guard.call(lambda monitor: monitor.adopt(tags), self._context.now_s) or ()

    def enable(self) -> None:
        self._guard.call(lambda monitor: monitor.enable_dynamics(), self._context.now_s)

    def update(self, merged: MergedMotion) -> Series:
        self._context.revive(self._guard, self._make_again, "load_cell_", "fatigue_")
        now_s = self._context.now_s
        loads = self._guard.call(
            lambda monitor: sound_loads(monitor.update(merged, now_s), self._laid), now_s
        )
        return self._late.settle(self._guard.part, merged.motion.time_s, loads)

    def finish(self) -> Series:
        loads = self._guard.call(
            lambda monitor: sound_loads(monitor.finish(), self._laid), self._context.now_s
        )
        return self._late.settle(self._guard.part, np.empty(0), loads)

    def handle(self, request: LineRequest) -> tuple[Action, ...] | None:
        """None if it could not be done."""
        now_s = self._context.now_s
        return self._guard.call(lambda monitor: monitor.handle(request, now_s), now_s)

    def gather(self, final: bool) -> None:
        def take(monitor: MooringMonitor) -> None:
            self._context.conditions += monitor.take_conditions()
            self._context.save(states := monitor.take_states(final))
            self.in_force = monitor.in_force
            if LINES_STATE in states:
                self._recall_lines()

        self._guard.call(take, self._context.now_s)

    def state(self, measured: Mapping[str, Measurement], brief: bool) -> MooringState:
        now_s = self._context.now_s
        shown = self._guard.call(lambda monitor: monitor.state(now_s, measured, brief), now_s)
        return shown or unavailable.mooring(self._guard.status, self._register)

    def _recall_lines(self) -> None:
        self._register = LineRegister(self._laid)
        self._register.restore(self._context.states.get(LINES_STATE) or {})

    def _make(self, past: Past) -> MooringMonitor:
        context = self._context
        self._recall_lines()
        monitor = MooringMonitor(context.unit, self._laid, context.dynamic)
        motion, loads = (past.before(name, context.now_s) for name in (MOTION_STREAM, MOORING_STREAM))
        monitor.resume(motion, loads, context.states, context.now_s)
        self.in_force = monitor.in_force
        return monitor

    def _make_again(self) -> MooringMonitor:
        monitor = self._make(Past())
        monitor.adopt(self._context.board.true_tags)
        return monitor


class LoadForecastPart:
    def __init__(self, context: Context, lines: MooringPart) -> None:
        self._context, self._lines = context, lines
        self._guard: Guard[LoadKeeper] = context.guard(_FORECAST_FAULT)

    @property
    def job(self) -> Job | None:
        return self._guard.part.job if self._guard.part else None

    def build(self) -> None:
        self._guard.build(self._make, self._context.now_s)

    def take(self, news: JobNews) -> None:
        self._guard.call(lambda keeper: keeper.take(news, self._context.now_s), self._context.now_s)

    def gather(self, loads: Series | None) -> None:
        context = self._context

        def follow(keeper: LoadKeeper) -> None:
            keeper.follow(context.forecast, *self._lines.in_force, context.now_s)
            if loads is not None:
                keeper.add_loads(loads)
            context.conditions += keeper.conditions(context.now_s)
            context.save(keeper.take_states())

        context.revive(self._guard, self._make, "tension_forecast_", "offset_forecast_")
        self._guard.call(follow, context.now_s)

    def prospect(self) -> LoadProspect:
        shown = self._guard.call(lambda keeper: keeper.prospect(self._context.now_s), self._context.now_s)
        return shown or unavailable.loads_ahead(self._guard.status)

    def _make(self) -> LoadKeeper:
        return LoadKeeper(self._context.unit, *self._lines.in_force, self._context.states)
