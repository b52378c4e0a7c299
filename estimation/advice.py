"""Go/no-go for a connection now: by heave, and by downhole pressure where there is a well."""

from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.heave.advisor import HeaveAdvisor
from estimation.heave.outlook import Decision, HeaveCriteria, HeaveOutlook
from estimation.quality import Quality, Status
from estimation.records import DOWNHOLE_STREAM, HEAVE_STREAM
from estimation.series import BoolArray, Series
from estimation.unit import Unit
from estimation.well.combine import combine, combine_decisions
from estimation.well.monitor import DownholeMonitor
from estimation.well.outlook import DownholeOutlook


class Advice:
    """Its estimators see trusted rows only, so that one refused sample does not blank the screen."""

    def __init__(self, unit: Unit, criteria: HeaveCriteria) -> None:
        self._heave = HeaveAdvisor(criteria, unit.predictor)
        self._downhole = DownholeMonitor(unit.well, criteria) if unit.well else None

    @property
    def criteria(self) -> HeaveCriteria:
        return self._heave.criteria

    @criteria.setter
    def criteria(self, criteria: HeaveCriteria) -> None:
        self._heave.criteria = criteria
        if self._downhole is not None:
            self._downhole.criteria = criteria

    def update(self, trusted: Series) -> dict[str, Series]:
        """Streams by name, with a row for each row of motion."""
        time_s, heave_m = trusted.time_s, trusted[channels.WELL_HEAVE]
        heave = self._heave.update(time_s, heave_m, trusted.columns.get(channels.WAVE_ELEVATION))
        if self._downhole is None:
            return {HEAVE_STREAM: heave}
        downhole = self._downhole.update(time_s, heave_m)
        decision = combine_decisions(heave["decision"], downhole["downhole_decision"])
        return {
            HEAVE_STREAM: Series(time_s, {**heave.columns, "decision": decision}),
            DOWNHOLE_STREAM: downhole,
        }

    def outlook(self, problem: str, less_accurate: bool) -> tuple[HeaveOutlook, DownholeOutlook | None]:
        """`problem` says why the heave cannot be used just now, if it cannot."""
        if problem:
            return HeaveOutlook(Decision.NO_DATA, problem, Status(Quality.UNAVAILABLE, problem)), None
        outlook = self._heave.outlook()
        downhole = self._downhole.outlook() if self._downhole else None
        if downhole is not None:
            outlook = combine(outlook, downhole)
        if less_accurate and outlook.status.quality is Quality.GOOD:
            outlook = replace(
                outlook, status=Status(Quality.DEGRADED, "The sensor marks its heave as less accurate.")
            )
        return outlook, downhole


def on_every_row(advice: Series, motion: Series, trusted: BoolArray) -> Series:
    """The rows that were not trusted get NO DATA."""
    if trusted.all():
        return advice
    columns = {}
    for name, values in advice.columns.items():
        columns[name] = np.full(len(motion), float(Decision.NO_DATA) if name.endswith("decision") else np.nan)
        columns[name][trusted] = values
    return Series(motion.time_s, columns)
