"""The part that estimates the waves, and watches the hull's parameters."""

import math

import numpy as np

from estimation.alarms.fault import Fault
from estimation.motion.merged import MergedMotion
from estimation.operator_requests import ParameterRequest
from estimation.parts import unavailable
from estimation.parts.context import Context
from estimation.parts.divergence import sound_sea, sound_waves
from estimation.parts.guard import DivergenceError, Guard
from estimation.parts.late_rows import LateRows
from estimation.parts.mooring_part import MooringPart
from estimation.past import Past
from estimation.quality import Quality
from estimation.records import MOTION_STREAM, Action, Priority
from estimation.series import Series
from estimation.twin.method import ESTIMATES
from estimation.twin.outlook import TwinOutlook
from estimation.twin.parameters.state import DriftOutlook
from estimation.twin.twin import Twin, twin_of

_TWIN_FAULT = Fault("twin_fault", Priority.LOW, "The estimate of the waves has failed.")
_LONGEST_BLANK_S = 5.0


class TwinPart:
    def __init__(self, context: Context, lines: MooringPart, method: str) -> None:
        self._context, self._lines, self._method = context, lines, method
        self._guard: Guard[Twin] = context.guard(_TWIN_FAULT)
        self._late = LateRows(ESTIMATES)
        self._blank_since_s = math.inf

    def build(self, past: Past) -> None:
        self._guard.build(lambda: self._make(past), self._context.now_s)

    def enable(self) -> None:
        self._guard.call(lambda twin: twin.enable(), self._context.now_s)

    def update(self, merged: MergedMotion) -> Series:
        self._context.revive(self._guard, lambda: self._make(Past()), "drift_")
        rows = self._guard.call(lambda twin: self._update(twin, merged), self._context.now_s)
        return self._late.settle(self._guard.part, merged.motion.time_s, rows)

    def finish(self) -> Series:
        rows = self._guard.call(lambda twin: sound_waves(twin.finish()), self._context.now_s)
        return self._late.settle(self._guard.part, np.empty(0), rows)

    def handle(self, request: ParameterRequest) -> tuple[Action, ...] | None:
        """None if it could not be done."""
        return self._guard.call(lambda twin: twin.handle(request, self._context.now_s), self._context.now_s)

    def gather(self, final: bool) -> None:
        def take(twin: Twin) -> None:
            twin.set_lines(*self._lines.in_force)
            self._context.conditions += twin.take_conditions()
            self._context.save(twin.take_states(final))

        self._guard.call(take, self._context.now_s)

    def outlooks(self) -> tuple[TwinOutlook, DriftOutlook | None]:
        now_s = self._context.now_s
        shown = self._guard.call(lambda twin: (sound_sea(twin.outlook(now_s)), twin.drift()), now_s)
        return shown or (unavailable.twin(self._guard.status, self._method), None)

    def _update(self, twin: Twin, merged: MergedMotion) -> Series:
        """A filter that has gone to NaN stays there, and may well go on calling itself good."""
        now_s = self._context.now_s
        if len(rows := sound_waves(twin.update(merged, now_s))):
            is_blank = np.isnan([rows[name] for name in ESTIMATES]).all()
            if not (is_blank and twin.outlook(now_s).report.status.quality is Quality.GOOD):
                self._blank_since_s = math.inf
                return rows
            self._blank_since_s = min(self._blank_since_s, float(rows.time_s[0]))
            if rows.time_s[-1] - self._blank_since_s > _LONGEST_BLANK_S:
                raise DivergenceError("estimates that are not numbers")
        return rows

    def _make(self, past: Past) -> Twin | None:
        context, self._blank_since_s = self._context, math.inf
        if (twin := twin_of(context.unit, context.states, context.dynamic)) is not None:
            twin.set_lines(*self._lines.in_force)
            twin.resume(past.before(MOTION_STREAM, context.now_s))
        return twin
