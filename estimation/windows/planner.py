"""The plan as it stands now: the newest forecast, put right by the heave measured and by its own record."""

import math
from dataclasses import dataclass, replace
from typing import Any

from estimation.heave.outlook import HeaveCriteria
from estimation.rao.rao import Rao
from estimation.series import FloatArray
from estimation.unit import Unit
from estimation.waves.forecast import Forecast, supersedes
from estimation.waves.steps import HOUR_S
from estimation.windows.hourly_decisions import forecast_heave_m, make_plan
from estimation.windows.measured import BLOCK_S, HeaveMeter, MeasuredHeave
from estimation.windows.plan import HEAVE_HIGH, HEAVE_LOW, UNTIL, ForecastSkill, Plan
from estimation.windows.scorebook import Claim, Scorebook

HORIZON_HOURS = 66
OLDEST_MEASUREMENT_S = 1800.0


@dataclass(frozen=True)
class _Basis:
    """What a plan was made from, besides the forecast and the record."""

    hour: int
    criteria: HeaveCriteria
    measured: MeasuredHeave | None


class WindowPlanner:
    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self._meter = HeaveMeter()
        self._book = Scorebook()
        self._skill = self._book.skill()
        self._forecast: Forecast | None = None
        self._entered_issue_s: float | None = None
        self._has_changed = False
        self._plan: Plan | None = None
        self._basis: _Basis | None = None
        self._rao: Rao | None = None

    def set_forecast(self, forecast: Forecast, now_s: float) -> None:
        if supersedes(forecast, self._forecast, now_s):
            self._forecast, self._plan = forecast, None

    def add_heave(self, time_s: FloatArray, heave_m: FloatArray) -> None:
        for hour in self._meter.add(time_s, heave_m):
            self._book.score(hour.start_s, hour.significant_m)
            self._skill, self._plan, self._has_changed = self._book.skill(), None, True

    def plan(self, now_s: float, criteria: HeaveCriteria, rao: Rao | None) -> Plan | None:
        """The same object for as long as nothing that it rests on has changed."""
        if self._forecast is None or rao is None:
            return None
        measured = self._meter.recent
        if measured is not None and not -BLOCK_S <= now_s - measured.end_s <= OLDEST_MEASUREMENT_S:
            measured = None
        basis = _Basis(int(now_s // HOUR_S), criteria, measured)
        if self._plan is None or basis != self._basis or rao is not self._rao:
            if self._forecast.issued_s != self._entered_issue_s:
                self._enter(self._forecast, rao, replace(basis, measured=None), now_s)
            self._plan, self._basis, self._rao = self._made(self._forecast, rao, basis), basis, rao
        windows = self._plan.windows
        if windows and windows[0].end_s - now_s < criteria.job_duration_s:
            self._plan = replace(self._plan, windows=windows[1:])
        return self._plan

    def skill(self) -> ForecastSkill:
        return self._skill

    def take_state(self) -> dict[str, Any] | None:
        """What `restore` needs, as plain JSON values. None if unchanged since it was last taken."""
        if not self._has_changed:
            return None
        self._has_changed = False
        return {"entered_issue_s": self._entered_issue_s, **self._book.state()}

    def restore(self, state: dict[str, Any]) -> None:
        """A damaged state is passed over: the record then starts afresh, with the assumed bands."""
        try:
            book, issue_s = Scorebook.from_state(state), state["entered_issue_s"]
            self._entered_issue_s = None if issue_s is None else float(issue_s)
        except (KeyError, TypeError, ValueError, OverflowError):
            return
        self._book, self._skill, self._plan = book, book.skill(), None

    def _made(self, forecast: Forecast, rao: Rao, basis: _Basis) -> Plan:
        return make_plan(
            forecast,
            rao,
            self._unit,
            basis.criteria,
            from_s=basis.hour * HOUR_S,
            to_s=(basis.hour + HORIZON_HOURS) * HOUR_S,
            measured=basis.measured,
            skill=self._skill,
        )

    def _enter(self, forecast: Forecast, rao: Rao, basis: _Basis, now_s: float) -> None:
        """Notes what the forecast says of the hours not yet begun.

        It is scored without the measured heave's help, since its record must hold when the sensor is lost.
        """
        rows = self._made(forecast, rao, basis).hours
        steps = forecast.hours.time_s.searchsorted(rows.time_s).tolist()
        heaves_m = forecast_heave_m(forecast, rao, self._unit, steps)
        claims = {}
        for hour in range(math.ceil(now_s / HOUR_S), basis.hour + HORIZON_HOURS + 1):
            middle_s = (hour + 0.5) * HOUR_S
            row = int(rows.time_s.searchsorted(middle_s, side="right")) - 1
            if row >= 0 and middle_s < rows[UNTIL][row] and math.isfinite(rows[HEAVE_HIGH][row]):
                lead_h = max(float(rows.time_s[row]) - forecast.issued_s, 0.0) / HOUR_S
                said = (lead_h, heaves_m[row], rows[HEAVE_LOW][row], rows[HEAVE_HIGH][row])
                claims[hour] = Claim(*(round(float(value), 3) for value in said))
        self._book.enter(claims)
        self._entered_issue_s, self._has_changed = forecast.issued_s, True
