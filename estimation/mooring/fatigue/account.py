"""One line's count, from the day that it began."""

from itertools import pairwise
from typing import Any

import numpy as np

from estimation import channels
from estimation.mooring.fatigue.curves import LineCurves, curves_for
from estimation.mooring.fatigue.identity import Identity
from estimation.mooring.fatigue.rainflow import Rainflow
from estimation.mooring.fatigue.state import YEAR_S, LineFatigue
from estimation.mooring.fatigue.tally import Tally, miner_sums
from estimation.mooring.layout import Line, Mooring
from estimation.series import FloatArray, IndexArray
from estimation.stored_numbers import finite

UNSEEN, CATENARY, DYNAMIC = 0, channels.CATENARY_MODEL, channels.DYNAMIC_MODEL
MARK_EVERY_S = 600.0
_MARKS_KEPT = 7
_LEAST_FOR_A_RATE_S = 300.0
_LONGEST_LIFE_YEARS = 1e6


class Account:
    def __init__(self, identity: Identity) -> None:
        self.identity = identity
        self.since_s: float | None = None
        self._curves = LineCurves((), False, "")
        self._factor, self._used_before = 1.0, 0.0
        self._superseded_share: float | None = None
        self._rainflow = Rainflow()
        self._model = UNSEEN
        self._tallies = {CATENARY: Tally(), DYNAMIC: Tally()}
        # The dynamic count's duration, then its damage by each curve, at each mark of the last hour.
        self._marks: list[list[float]] = []

    def describe(self, line: Line, mooring: Mooring) -> None:
        self.identity = Identity.of(line)
        self._curves = curves_for(line.segments, mooring.fatigue_curves)
        self._factor, self._used_before = mooring.fatigue_factor, line.fatigue_used_before
        known = list(self._tallies[DYNAMIC].damage)
        for tally in self._tallies.values():
            tally.use(self._curves.curves)
        if known != list(self._tallies[DYNAMIC].damage) or not self._marks:
            self._marks = []
            self.mark()

    def renewed(self, line: Line, mooring: Mooring) -> "Account":
        """The site file's share used before is the old line's, until someone changes it."""
        fresh = Account(self.identity)
        fresh._superseded_share = line.fatigue_used_before
        fresh.describe(line, mooring)
        return fresh

    def add(self, tension_N: FloatArray, model: IndexArray, step_s: FloatArray) -> None:
        """`step_s` is the time since the row before, and zero after a gap."""
        starts = ((model[1:] != model[:-1]) | (step_s[1:] == 0)).nonzero()[0] + 1
        for start, stop in pairwise([0, *starts.tolist(), len(model)]):
            if model[start] != self._model or step_s[start] == 0:
                self.interrupt()
                self._model = int(model[start])
            if self._model != UNSEEN:
                tally = self._tallies[self._model]
                tally.add(self._rainflow.add(tension_N[start:stop]), self._curves.curves)
                tally.duration_s += float(step_s[start:stop].sum())

    def interrupt(self) -> None:
        if self._model != UNSEEN:
            self._tallies[self._model].add(self._rainflow.end(), self._curves.curves)
        self._model = UNSEEN

    def mark(self) -> None:
        now = [self._tallies[DYNAMIC].duration_s, *self._damage(DYNAMIC).tolist()]
        self._marks = [*self._marks, now][-_MARKS_KEPT:]

    def least_used_share(self) -> float:
        """By the segments that have a curve."""
        return float(self._used(self._damage(DYNAMIC)).max(initial=self._before))

    def summary(self, until_s: float) -> LineFatigue:
        observed_s, catenary_s = self._tallies[DYNAMIC].duration_s, self._tallies[CATENARY].duration_s
        elapsed_s = 0.0 if self.since_s is None else until_s - self.since_s
        times_s = (observed_s, catenary_s, max(elapsed_s - observed_s - catenary_s, 0.0))
        if not self._curves.complete:
            return LineFatigue(None, None, None, *times_s, None, self._curves.note)
        dynamic = self._damage(DYNAMIC)
        used = self._used(dynamic)
        marked_s, *marked = self._marks[0]
        recent = self._per_year(dynamic - marked, observed_s - marked_s)
        long_run = self._per_year(dynamic, observed_s)
        return LineFatigue(
            float(used.max()) if observed_s + catenary_s + self._before > 0 else None,
            None if recent is None else float(recent.max()),
            None if long_run is None else _life_left_years(used, long_run),
            *times_s,
            self._curves.curves[int(used.argmax())].name,
            self._curves.note,
        )

    def to_state(self) -> dict[str, Any]:
        return {
            **self.identity.to_state(),
            "since_s": self.since_s,
            "superseded_share": self._superseded_share,
            "model": self._model,
            "open_N": [*self._rainflow.reversals, self._rainflow.newest] if self._rainflow.reversals else [],
            "catenary": self._tallies[CATENARY].to_state(),
            "dynamic": self._tallies[DYNAMIC].to_state(),
            "curves": list(self._tallies[DYNAMIC].damage),
            "marks": self._marks,
        }

    @classmethod
    def from_state(cls, state: Any) -> "Account":
        account = cls(Identity.from_state(state))
        account.since_s, account._superseded_share = (
            None if state[key] is None else finite(state[key]) for key in ("since_s", "superseded_share")
        )
        account._model = (UNSEEN, CATENARY, DYNAMIC)[state["model"]]
        if len(open_N := [finite(value) for value in state["open_N"]]) > 1:
            account._rainflow = Rainflow(open_N[:-1], open_N[-1])
        dynamic = Tally.from_state(state["dynamic"])
        # The marks go by the curves' order, which a JSON object need not keep.
        dynamic.damage = {key: dynamic.damage[key] for key in state["curves"]}
        account._tallies = {CATENARY: Tally.from_state(state["catenary"]), DYNAMIC: dynamic}
        account._marks = [
            [finite(mark[i]) for i in range(1 + len(dynamic.damage))] for mark in state["marks"]
        ]
        return account

    @property
    def _before(self) -> float:
        return 0.0 if self._used_before == self._superseded_share else self._used_before

    def _damage(self, model: int) -> FloatArray:
        """By each curve, with the open half cycles."""
        closed = np.array(list(self._tallies[model].damage.values()))
        if model == self._model:
            closed += miner_sums(self._rainflow.open_cycles(), self._curves.curves)
        return closed

    def _used(self, dynamic: FloatArray) -> FloatArray:
        return self._before + self._factor * (dynamic + self._damage(CATENARY))

    def _per_year(self, damage: FloatArray, duration_s: float) -> FloatArray | None:
        if duration_s < _LEAST_FOR_A_RATE_S:
            return None
        return self._factor * np.maximum(damage, 0.0) * YEAR_S / duration_s


def _life_left_years(used: FloatArray, per_year: FloatArray) -> float | None:
    """Of the segment that runs out first. A line that has hardly moved gives no rate to go by."""
    if used.max() >= 1:
        return 0.0
    fastest = float((per_year / (1 - used)).max())
    return 1 / max(fastest, 1 / _LONGEST_LIFE_YEARS) if fastest > 0 else None
