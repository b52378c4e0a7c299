"""Names a broken line from the step that its loss makes in the load on the hull."""

from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.hull import Hull
from estimation.mooring.failure import causes
from estimation.mooring.failure.background import ORDER, WINDOW_S
from estimation.mooring.failure.balance import Balance
from estimation.mooring.failure.record import Record
from estimation.mooring.failure.ticks import LONGEST_HOLE_S, WEATHER, Ticker
from estimation.mooring.layout import Mooring
from estimation.motion.merged import MergedMotion
from estimation.quality import Quality, Status
from estimation.series import FloatArray

_LEAST_SCORE = 36.0
_STEADY_S = 3
_STEADY_WITH_RIVALS_S = 8
_SHORT_HOLE_S = 8
_WANTED_WITHIN_S = 30
_CALM_S = 60
"""A line that was put back is watched again once the load has shown no step for this long."""


@dataclass(frozen=True)
class Failure:
    """Lines count from 0. `row` is where in the block it was found; `rivals` fit nearly as well."""

    line: int
    broke_s: float
    row: int
    rivals: tuple[int, ...] = ()


class FailureDetector:
    def __init__(self, mooring: Mooring, hull: Hull) -> None:
        self._mooring, self._hull = mooring, hull
        self._ticker = Ticker()
        self._balance = Balance(mooring, hull)
        self._record = Record(len(mooring.lines))
        self._lost: frozenset[int] = frozenset()
        self._excused: frozenset[int] = frozenset()
        self._has_had_position = False
        self._calm_s = 0
        self._since_break_s = WINDOW_S
        self._suspect, self._suspected_s = -1, 0

    def update(self, merged: MergedMotion) -> list[Failure]:
        """A line that is named is out of the model from its row on."""
        first = 0
        if not self._has_had_position:
            placed = np.flatnonzero(np.isfinite(merged.motion[channels.SURGE]))
            if not len(placed):
                return []
            self._has_had_position, first = True, int(placed[0])
            merged = merged.rows(slice(first, None))
        if not len(merged.motion):
            return []
        ticks = self._ticker.update(merged)
        if not len(ticks.row):
            return []
        loads = self._balance.update(ticks.means)
        weather = np.column_stack([ticks.means[name] for name in WEATHER])
        known = np.isfinite(loads.needed.sum(axis=1))
        failures = []
        for n, row in enumerate(ticks.row):
            self._note(loads.needed[n] if known[n] else None, loads.lines[n], weather[n])
            if failure := self._judge(float(ticks.means.time_s[n]), first + int(row)):
                failures.append(failure)
        return failures

    def set_lost(self, lost: frozenset[int]) -> None:
        """All the lines that are out, those named here included. One that is left out is put back."""
        if lost != self._lost:
            self._excused = (self._excused | self._lost) - lost
            self._lost, self._calm_s = lost, 0
            self._start_again()

    def set_mooring(self, mooring: Mooring) -> None:
        """The same lines, with other lengths."""
        if mooring.lines != self._mooring.lines:
            self._mooring, self._balance = mooring, Balance(mooring, self._hull)
            self._start_again()

    def status(self) -> Status:
        record = self._record
        if not record.length_s or record.hole_s > _SHORT_HOLE_S:
            return Status(Quality.UNAVAILABLE, "A break cannot be seen without position, heading and tilt.")
        if record.background is None or record.length_s < WINDOW_S:
            return Status(Quality.WARMING_UP, "Learning the usual motion before watching for a break.")
        if self._excused:
            names = ", ".join(self._mooring.lines[n].name for n in sorted(self._excused))
            return Status(Quality.DEGRADED, f"Not watched for a break until the unit settles: {names}.")
        scores = record.background.scores(record.lines.mean(axis=0), _WANTED_WITHIN_S)
        if faint := [n for n, score in enumerate(scores) if score < _LEAST_SCORE and n not in self._lost]:
            names = ", ".join(self._mooring.lines[n].name for n in faint)
            which = "" if len(faint) + len(self._lost) == len(scores) else f": {names}"
            return Status(Quality.DEGRADED, f"Weather or sensor noise may hide a break{which}.")
        squall_N = self._hull.wind_load_N(causes.SQUALL_MPS**2)
        if squall_N > record.pull_N / 2 and np.isnan(record.weather(_SHORT_HOLE_S)[:, 0]).all():
            return Status(Quality.DEGRADED, "With no wind reading, a break may pass for a squall.")
        return Status(Quality.GOOD)

    def _start_again(self) -> None:
        """Loads from before and after a change cannot be compared, but the sea is the same."""
        self._record = Record(len(self._mooring.lines), self._record.background)
        self._suspected_s = 0

    def _note(self, needed: FloatArray | None, lines: FloatArray, weather: FloatArray) -> None:
        load = None
        if needed is not None:
            if self._lost:
                lines[list(self._lost)] = 0
            load = needed - lines.sum(axis=0)
            load = load if np.isfinite(load).all() else None
        if load is not None or self._record.length_s:
            self._record.add(load, lines, weather)
        if self._record.hole_s > LONGEST_HOLE_S:
            self._start_again()

    def _judge(self, time_s: float, row: int) -> Failure | None:
        record = self._record
        self._since_break_s += 1
        if record.background is None or record.length_s < WINDOW_S or record.hole_s:
            return None
        step = record.background.clearest_step(
            record.loads, record.measured, self._since_break_s, _LEAST_SCORE
        )
        self._calm_s = self._calm_s + 1 if step is None else 0
        if self._calm_s >= _CALM_S:
            self._excused = frozenset()
        holding = [] if step is None else [n for n in range(len(self._mooring.lines)) if n not in self._lost]
        found = None
        if step is not None and holding:
            others = causes.other_loads(self._hull, step, record.weather(step.age_s + ORDER))
            # A position can only have jumped where a second was filled. Elsewhere the drift that follows a
            # real break would pass for a false position, since it too changes the lines' modelled pull.
            if not record.measured[-step.age_s - 2 * ORDER :].all():
                others.append(causes.false_position(self._hull, step, record.lines))
            found = causes.suspect(step, -step.size_of(record.lines[:, holding]), others)
        if step is None or found is None or holding[found.line] in self._excused:
            self._suspected_s = 0
            return None
        line = holding[found.line]
        self._suspected_s = self._suspected_s + 1 if line == self._suspect else 1
        self._suspect = line
        if self._suspected_s < (_STEADY_WITH_RIVALS_S if found.rivals else _STEADY_S):
            return None
        self._lost |= {line}
        self._since_break_s = self._suspected_s = 0
        record.release(line, step.age_s)
        return Failure(line, time_s - step.age_s - 0.5, row, tuple(holding[n] for n in found.rivals))
