"""Names a broken line from the step that its loss makes in the load on the hull."""

from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.hull import Hull
from estimation.mooring.failure import causes
from estimation.mooring.failure.background import ORDER
from estimation.mooring.failure.balance import Balance
from estimation.mooring.failure.record import SLOW_AGES_S, Record
from estimation.mooring.failure.steps import Step, StepSearch
from estimation.mooring.failure.ticks import LONGEST_HOLE_S, WEATHER, Ticker
from estimation.mooring.layout import Mooring
from estimation.motion.merged import MergedMotion
from estimation.quality import Quality, Status
from estimation.series import FloatArray

_LEAST_SCORE = 30.0
"""χ² of a step, which the background alone passes once in 70,000."""
_STEADY_LOOKS = 3
_STEADY_LOOKS_WITH_RIVALS = 8
_SLOW_EVERY_S = 5
_FORESEE_EVERY_S = 60
_LARGE_PULLS = 0.25
"""A step of this share of the hardest pull is worth a warning, if no line is named for it."""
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
        self._record = Record(len(mooring.lines), hull.wind_load_N(1.0))
        self._lost: frozenset[int] = frozenset()
        self._excused: frozenset[int] = frozenset()
        self._has_had_position = False
        self._calm_s = self._unexplained_s = 0
        self._since_break_s = SLOW_AGES_S[-1]
        self._quick, self._slow = _Suspicion(), _Suspicion()
        self._faint: list[int] | None = None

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
        if record.quick is None or record.length_s < record.quick.window_s:
            return Status(Quality.WARMING_UP, "Learning the usual motion before watching for a break.")
        if self._excused:
            names = ", ".join(self._mooring.lines[n].name for n in sorted(self._excused))
            return Status(Quality.DEGRADED, f"Not watched for a break until the unit settles: {names}.")
        squall_N = self._hull.wind_load_N(causes.SQUALL_MPS**2)
        if squall_N > record.pull_N / 2 and np.isnan(record.weather(_SHORT_HOLE_S)[:, 0]).all():
            return Status(Quality.DEGRADED, "With no wind reading, a break may pass for a squall.")
        if faint := [n for n in self._faint or () if n not in self._lost]:
            names = ", ".join(self._mooring.lines[n].name for n in faint)
            which = "" if len(faint) == len(self._holding()) else f": {names}"
            return Status(Quality.DEGRADED, f"Weather or sensor noise may hide a break{which}.")
        if self._unexplained_s:
            return Status(Quality.DEGRADED, "A sudden change in the load may be a break, or hide one.")
        return Status(Quality.GOOD)

    def _start_again(self) -> None:
        """Loads from before and after a change cannot be compared, but the sea is the same."""
        self._record = Record(len(self._mooring.lines), self._hull.wind_load_N(1.0), self._record.quick)
        self._quick, self._slow, self._faint = _Suspicion(), _Suspicion(), None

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

    def _holding(self) -> list[int]:
        return [n for n in range(len(self._mooring.lines)) if n not in self._lost]

    def _judge(self, time_s: float, row: int) -> Failure | None:
        record = self._record
        self._since_break_s += 1
        if record.quick is None or record.length_s < record.quick.window_s:
            return None
        if self._faint is None or record.length_s % _FORESEE_EVERY_S == 0:
            self._faint = self._faint_lines(record.quick)
        if record.hole_s:
            return None
        step = self._clearest(record.quick)
        self._calm_s = self._calm_s + 1 if step is None else 0
        if self._calm_s >= _CALM_S:
            self._excused = frozenset()
        large = step is not None and np.hypot(*step.size[:2]) > _LARGE_PULLS * record.pull_N
        self._unexplained_s = _CALM_S if large else max(0, self._unexplained_s - 1)
        found = self._quick.steady(self._suspect(step))
        if found is None and record.slow is not None and record.length_s % _SLOW_EVERY_S == 0:
            step = self._clearest(record.slow)
            found = self._slow.steady(self._suspect(step))
        if step is None or found is None:
            return None
        self._lost |= {found.line}
        self._quick, self._slow = _Suspicion(), _Suspicion()
        self._since_break_s = self._unexplained_s = 0
        record.release(found.line, step.age_s)
        return Failure(found.line, time_s - step.age_s - 0.5, row, found.rivals)

    def _clearest(self, search: StepSearch) -> Step | None:
        record, seconds = self._record, search.window_s
        step = search.clearest(record.signals(seconds), record.measured(seconds), _LEAST_SCORE)
        return None if step is None or step.age_s > self._since_break_s else step

    def _suspect(self, step: Step | None) -> causes.Suspect | None:
        if step is None or not (holding := self._holding()):
            return None
        record = self._record
        lines = record.lines(step.weights.shape[1])

        def others() -> list[causes.Cause]:
            loads = causes.other_loads(self._hull, step, record.weather(step.age_s + ORDER), lines)
            # A position can only have jumped where a second was filled.
            if record.measured(step.age_s + 2 * ORDER).all():
                return loads
            return [*loads, causes.jumped_position(self._hull, step, lines)]

        found = causes.suspect(step, -step.size_of(lines[:, holding]), others)
        if found is None or holding[found.line] in self._excused:
            return None
        return causes.Suspect(holding[found.line], tuple(holding[n] for n in found.rivals))

    def _faint_lines(self, search: StepSearch) -> list[int]:
        """Those whose break might not be named in time, were it to happen now."""
        age_s = _WANTED_WITHIN_S - _STEADY_LOOKS
        lines, weather = self._record.lines(search.window_s), self._record.weather(age_s + ORDER)
        loads = lines.mean(axis=0)
        steps = {n: search.foreseen(-loads[n], age_s) for n in self._holding()}
        return [
            n
            for n, step in steps.items()
            if not causes.would_name(step, causes.other_loads(self._hull, step, weather, lines))
        ]


class _Suspicion:
    """Passes on a suspect only once it has been the same for several looks in a row."""

    def __init__(self) -> None:
        self._line, self._looks = -1, 0

    def steady(self, found: causes.Suspect | None) -> causes.Suspect | None:
        if found is None:
            self._looks = 0
            return None
        self._looks = self._looks + 1 if found.line == self._line else 1
        self._line = found.line
        return (
            found if self._looks >= (_STEADY_LOOKS_WITH_RIVALS if found.rivals else _STEADY_LOOKS) else None
        )
