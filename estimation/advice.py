"""Go/no-go for a connection now: by heave, by downhole pressure, and by any sensor that disputes them."""

import math
from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.heave import advisor
from estimation.heave.outlook import Decision, HeaveCriteria, HeaveOutlook
from estimation.motion.merged import MergedMotion, Witness
from estimation.parts.divergence import sound_downhole, sound_heave
from estimation.quality import Quality, Status
from estimation.records import DOWNHOLE_STREAM, HEAVE_STREAM
from estimation.series import BoolArray, FloatArray, Series
from estimation.unit import Unit
from estimation.well import monitor
from estimation.well.combine import combine, combine_decisions
from estimation.well.outlook import DownholeOutlook


class _Opinion:
    """The advice by one record of heave."""

    def __init__(self, unit: Unit, criteria: HeaveCriteria) -> None:
        self._heave = advisor.HeaveAdvisor(criteria, unit.predictor)
        self._downhole = monitor.DownholeMonitor(unit.well, criteria) if unit.well else None
        self._heard_s, self._decision = -math.inf, float(Decision.NO_DATA)

    def set_criteria(self, criteria: HeaveCriteria) -> None:
        self._heave.criteria = criteria
        if self._downhole is not None:
            self._downhole.criteria = criteria
        self._decision = self.outlook()[0].decision

    def update(
        self, time_s: FloatArray, heave_m: FloatArray, waves_m: FloatArray | None
    ) -> dict[str, Series]:
        heave = sound_heave(self._heave.update(time_s, heave_m, waves_m))
        if self._downhole is None:
            return {HEAVE_STREAM: heave}
        downhole = sound_downhole(self._downhole.update(time_s, heave_m))
        decision = combine_decisions(heave["decision"], downhole["downhole_decision"])
        return {
            HEAVE_STREAM: Series(time_s, {**heave.columns, "decision": decision}),
            DOWNHOLE_STREAM: downhole,
        }

    def hear(self, witness: Witness) -> FloatArray:
        """The decision at each of its rows, held between its own samples."""
        is_new = np.diff(witness.time_s, prepend=self._heard_s) > 0
        decided = self.update(witness.time_s[is_new], witness.heave_m[is_new], None)[HEAVE_STREAM]["decision"]
        decisions: FloatArray = np.concatenate([[self._decision], decided])[np.cumsum(is_new)]
        self._heard_s, self._decision = float(witness.time_s[-1]), float(decisions[-1])
        return decisions

    def outlook(self) -> tuple[HeaveOutlook, DownholeOutlook | None]:
        heave, downhole = self._heave.outlook(), self._downhole.outlook() if self._downhole else None
        return heave if downhole is None else combine(heave, downhole), downhole


class Advice:
    """Its estimators see trusted rows only, so that one refused sample does not blank the screen.

    A standby sensor's opinion is kept up while it agrees too, so that it is warm when it stops agreeing.
    """

    def __init__(self, unit: Unit, criteria: HeaveCriteria) -> None:
        self._unit, self._criteria = unit, criteria
        self._own = _Opinion(unit, criteria)
        self._others: dict[str, _Opinion] = {}
        self._heeded: list[str] = []

    def set_criteria(self, criteria: HeaveCriteria) -> None:
        self._criteria = criteria
        for opinion in (self._own, *self._others.values()):
            opinion.set_criteria(criteria)

    def update(self, merged: MergedMotion) -> dict[str, Series]:
        """Streams by name, with a row for each row of motion."""
        motion, trusted = merged.motion, merged.motion.rows(merged.trusted)
        waves_m = trusted.columns.get(channels.WAVE_ELEVATION)
        own = self._own.update(trusted.time_s, trusted[channels.WELL_HEAVE], waves_m)
        streams = {name: _on_every_row(rows, motion, merged.trusted) for name, rows in own.items()}
        decisions, self._heeded = streams[HEAVE_STREAM]["decision"], []
        for feed, witness in sorted(merged.witnesses.items()):
            if feed not in self._others:
                self._others[feed] = _Opinion(self._unit, self._criteria)
            theirs, rows = self._others[feed].hear(witness), witness.rows[witness.heeded]
            decisions[rows] = combine_decisions(decisions[rows], theirs[witness.heeded])
            if len(motion) - 1 in rows[-1:]:
                self._heeded.append(feed)
        return streams

    def outlook(self, less_accurate: bool) -> tuple[HeaveOutlook, DownholeOutlook | None]:
        outlook, downhole = self._own.outlook()
        for feed in self._heeded:
            outlook = _heeding(outlook, self._others[feed].outlook()[0], feed)
        if less_accurate:
            outlook = _doubted(outlook, "The sensor marks its heave as less accurate.")
        return outlook, downhole


def without_data(problem: str) -> HeaveOutlook:
    return HeaveOutlook(Decision.NO_DATA, problem, Status(Quality.UNAVAILABLE, problem))


def no_advice(unit: Unit, motion: Series) -> dict[str, Series]:
    """The streams, with NO DATA in every row."""
    names = {HEAVE_STREAM: advisor.COLUMNS} | ({DOWNHOLE_STREAM: monitor.COLUMNS} if unit.well else {})
    nothing, nowhere = np.empty(0), np.zeros(len(motion), dtype=bool)
    return {
        stream: _on_every_row(Series(nothing, dict.fromkeys(columns, nothing)), motion, nowhere)
        for stream, columns in names.items()
    }


def _heeding(own: HeaveOutlook, other: HeaveOutlook, feed: str) -> HeaveOutlook:
    if combine_decisions(*np.array([[own.decision], [other.decision]], dtype=float))[0] != own.decision:
        own = replace(
            own,
            decision=other.decision,
            reason=f"By {feed}: {other.reason}",
            status=other.status,
            p_exceed=other.p_exceed,
            downhole_binds=other.downhole_binds,
        )
    return _doubted(own, "The motion sensors have disagreed, so the worse advice is shown.")


def _doubted(outlook: HeaveOutlook, why: str) -> HeaveOutlook:
    is_good = outlook.status.quality is Quality.GOOD
    return replace(outlook, status=Status(Quality.DEGRADED, why)) if is_good else outlook


def _on_every_row(advice: Series, motion: Series, trusted: BoolArray) -> Series:
    """The rows that were not trusted get NO DATA."""
    if trusted.all():
        return advice
    columns = {}
    for name, values in advice.columns.items():
        columns[name] = np.full(len(motion), float(Decision.NO_DATA) if name.endswith("decision") else np.nan)
        columns[name][trusted] = values
    return Series(motion.time_s, columns)
