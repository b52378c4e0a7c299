"""One unit's moorings: from its motion to tensions, breaks, fatigue and their alarms."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from estimation import channels
from estimation.alarms import Condition
from estimation.mooring.cells.monitor import LoadCells
from estimation.mooring.failure.detector import Failure, FailureDetector
from estimation.mooring.fatigue.ledger import FatigueLedger
from estimation.mooring.layout import Mooring
from estimation.mooring.presenter import Presenter
from estimation.mooring.register import LineRegister
from estimation.mooring.state import Break, MooringState
from estimation.mooring.tension.estimator import Loads, TensionEstimator
from estimation.mooring.watch import MooringWatch
from estimation.motion.latest import Measurement
from estimation.motion.merged import MergedMotion
from estimation.operator_requests import ConfirmBreak, LineRequest, RenewLine, RestoreLine, SetLineLength
from estimation.quality import Quality, Status
from estimation.records import Action, Priority
from estimation.series import Series
from estimation.unit import Unit

LINES_STATE, _FATIGUE_STATE, _CELLS_STATE = "lines", "fatigue", "load_cells"
_PROMPT_S = 45.0
"""An alarm that comes later than this after a break says so."""
_RELEARN_S = 600.0
_NO_HULL = Status(Quality.UNAVAILABLE, "A broken line would not be noticed: the site file describes no hull.")


class MooringMonitor:
    """Loads come out up to three seconds after their motion. Alarms gather until they are taken."""

    def __init__(self, unit: Unit, mooring: Mooring, dynamic: bool) -> None:
        self._register = LineRegister(mooring)
        self._tension = TensionEstimator(mooring, dynamic)
        self._detector = FailureDetector(mooring, unit.hull) if unit.hull else None
        self._fatigue = FatigueLedger(mooring)
        self._cells = LoadCells(mooring)
        self._watch = MooringWatch(mooring)
        self._presenter = Presenter(len(mooring.lines), unit.position is not None)
        self._conditions: list[Condition] = []
        self._register_changed = False

    @property
    def in_force(self) -> tuple[Mooring, frozenset[int]]:
        """The lines at their present lengths, and those of them that are lost."""
        return self._register.mooring, self._register.lost

    def enable_dynamics(self) -> None:
        self._tension.enable_dynamics()

    def resume(self, motion: Series, loads: Series, states: Mapping[str, Any], now_s: float) -> None:
        """An earlier run's motion and loads are learnt from and counted, and raise no alarm again."""
        if (stored := states.get(LINES_STATE)) is not None:
            self._register.restore(stored)
            self._spread_lengths()
            self._spread_losses(-np.inf)
            self._conditions += [self._break_alarm(index, now_s) for index in self._register.breaks]
        if self._detector is not None and len(recent := motion.rows(motion.time_s > now_s - _RELEARN_S)):
            measured_s = Series(recent.time_s, dict.fromkeys(recent.columns, recent.time_s))
            self._detector.update(
                MergedMotion(recent, measured_s, recent.time_s, np.ones(len(recent), dtype=bool))
            )
            self._detector.set_lost(self._register.lost)
        for key, part in ((_FATIGUE_STATE, self._fatigue), (_CELLS_STATE, self._cells)):
            if (stored := states.get(key)) is not None:
                part.restore(stored)
        self._fatigue.add(loads)
        self._presenter.recall(loads)

    def adopt(self, tags: Collection[str]) -> set[str]:
        """Take over the limit alarms that stood before a restart, and say which those are."""
        return self._watch.adopt(tags, self._register.lost)

    def update(self, merged: MergedMotion, now_s: float) -> Series:
        parts, start = [], 0
        for failure in self._detector.update(merged) if self._detector and len(merged.motion) else ():
            found_s = float(merged.arrived_s[failure.row])
            parts.append(
                self._take(self._tension.update(merged.rows(slice(start, failure.row + 1)), found_s))
            )
            start = failure.row + 1
            self._suspect(failure, found_s)
        parts.append(
            self._take(self._tension.update(merged.rows(slice(start, None)) if start else merged, now_s))
        )
        return parts[0] if len(parts) == 1 else Series.concatenate(parts)

    def finish(self) -> Series:
        """The loads that were still waiting for later motion."""
        return self._take(self._tension.finish())

    def take_conditions(self) -> list[Condition]:
        conditions, self._conditions = self._conditions, []
        return conditions

    def take_states(self, final: bool = False) -> dict[str, Any]:
        states = {
            LINES_STATE: self._register.state() if self._register_changed else None,
            _FATIGUE_STATE: self._fatigue.take_state(final=final),
            _CELLS_STATE: self._cells.take_state(final=final),
        }
        self._register_changed = False
        return {key: state for key, state in states.items() if state is not None}

    def handle(self, request: LineRequest, now_s: float) -> tuple[Action, ...]:
        """Nothing is logged for a request that changes nothing."""
        register, index = self._register, request.line
        line, broken = register.mooring.lines[index], register.breaks.get(index)
        match request:
            case ConfirmBreak() if broken is None or not broken.confirmed:
                register.breaks[index] = replace(broken or Break(now_s, False), confirmed=True)
                self._take_out(index, now_s, now_s)
                action = "line_broken", f"{line.name} was confirmed broken."
            case RestoreLine() if broken is not None:
                del register.breaks[index]
                self._spread_losses(now_s)
                self._conditions.append(Condition(now_s, _break_tag(index), False))
                words = (
                    "is back in service" if broken.confirmed else "is whole: the suspected break was rejected"
                )
                action = "line_restored", f"{line.name} {words}."
            case RenewLine():
                self._fatigue.renew(index)
                action = "line_renewed", f"{line.name} was replaced. Its fatigue count starts again."
            case SetLineLength(_, length_m, from_load_cell) if register.set_length(index, length_m):
                self._spread_lengths()
                how = ", from its load cell" if from_load_cell else ""
                action = (
                    "line_length",
                    f"{line.name} length changed from {line.length_m:.2f} m to {length_m:.2f} m{how}.",
                )
            case _:
                return ()
        self._register_changed = True
        return (Action(now_s, *action),)

    def state(self, now_s: float, measured: Mapping[str, Measurement], brief: bool = False) -> MooringState:
        return self._presenter.state(
            now_s,
            measured,
            self._register,
            self._tension,
            self._watch,
            self._fatigue.lines(),
            self._cells.cells(),
            self._detector.status() if self._detector else _NO_HULL,
            brief,
        )

    def _take(self, final: Loads) -> Series:
        loads = final.loads
        if len(loads):
            self._conditions += self._cells.add(loads, final.motion, final.seen_s)
            cells = self._cells.trusted()
            self._conditions += self._watch.update(
                final.seen_s,
                loads,
                cells,
                loads[channels.LINE_MODEL] == channels.DYNAMIC_MODEL,
                self._register.lost,
            )
            self._fatigue.add(loads)
            self._conditions += self._fatigue.conditions(float(final.seen_s[-1]))
            self._presenter.add(final)
        return loads

    def _suspect(self, failure: Failure, found_s: float) -> None:
        rivals = " or ".join(self._register.mooring.lines[index].name for index in failure.rivals)
        self._register.breaks[failure.line] = Break(failure.broke_s, confirmed=False, rivals=rivals)
        self._register_changed = True
        self._take_out(failure.line, failure.broke_s, found_s, tell_detector=False)

    def _take_out(self, index: int, from_s: float, now_s: float, tell_detector: bool = True) -> None:
        self._spread_losses(from_s, tell_detector)
        self._conditions += [*self._watch.forget_line(index, now_s), self._break_alarm(index, now_s)]

    def _break_alarm(self, index: int, now_s: float) -> Condition:
        name, broken = self._register.mooring.lines[index].name, self._register.breaks[index]
        doubt = f" (or else {broken.rivals})" if broken.rivals else ""
        age_s = now_s - broken.time_s
        when = f" about {age_s / 60:.0f} min before this alarm" if age_s > _PROMPT_S else ""
        suspected = f"{name} seems to have broken{when}{doubt}. Confirm or reject this on the Mooring page."
        return Condition(
            now_s,
            _break_tag(index),
            True,
            Priority.HIGH,
            f"{name} is broken." if broken.confirmed else suspected,
        )

    def _spread_losses(self, from_s: float, tell_detector: bool = True) -> None:
        """The detector is ahead of the others within a block, and already knows what it has found."""
        lost = self._register.lost
        self._tension.set_lost(lost, from_s)
        self._fatigue.set_lost(lost)
        self._cells.set_lost(lost)
        if self._detector is not None and tell_detector:
            self._detector.set_lost(lost)

    def _spread_lengths(self) -> None:
        for part in (self._tension, self._fatigue, self._cells, self._detector):
            if part is not None:
                part.set_mooring(self._register.mooring)


def _break_tag(index: int) -> str:
    return f"line_failure_{index + 1}"
