"""Looking ahead for one unit: its forecast, its learnt response, and the windows that follow from them."""

from collections.abc import Mapping
from typing import Any

from estimation import channels
from estimation.alarms import Condition
from estimation.heave.outlook import HeaveCriteria
from estimation.quality import Quality, Status
from estimation.rao.learner import RaoLearner
from estimation.records import Priority
from estimation.series import Series
from estimation.snapshot import Prospect
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.waves.spectrum import MeasuredWaves
from estimation.windows.planner import WindowPlanner

RAO_STATE = "learnt_rao"
RECORD_STATE = "forecast_record"
WITHDRAWN_AT_AGES = 2
"""An old forecast is still the best there is, so it is kept, with an alarm, until it is twice as old."""


class Planning:
    def __init__(self, unit: Unit) -> None:
        self.forecast: Forecast | None = None
        self.problem = ""
        self._unit = unit
        self._learner = RaoLearner(unit)
        self._planner = WindowPlanner(unit)

    def restore(self, states: Mapping[str, Any]) -> None:
        if states.get(RAO_STATE) is not None:
            self._learner.restore(states[RAO_STATE])
        if states.get(RECORD_STATE) is not None:
            self._planner.restore(states[RECORD_STATE])

    def take_states(self) -> dict[str, Any]:
        """Those that have changed since the last call."""
        states = {RAO_STATE: self._learner.take_state(), RECORD_STATE: self._planner.take_state()}
        return {key: state for key, state in states.items() if state is not None}

    def set_forecast(self, forecast: Forecast, now_s: float) -> None:
        self.forecast = forecast
        self._learner.set_forecast(forecast)
        self._planner.set_forecast(forecast, now_s)

    def add_motion(self, trusted: Series) -> None:
        heave_m = trusted[channels.WELL_HEAVE]
        self._learner.add_motion(trusted.time_s, heave_m, trusted[channels.WAVE_ELEVATION])
        self._planner.add_heave(trusted.time_s, heave_m)

    def add_waves(self, waves: MeasuredWaves) -> None:
        self._learner.add_waves(waves)

    def reset_rao(self, now_s: float) -> None:
        self._learner.reset(now_s)

    def conditions(self, now_s: float) -> list[Condition]:
        """A unit with no position can have no forecast fetched, so that alone is no alarm."""
        missing = self.forecast is None and bool(self.problem) and self._unit.position is not None
        old = self._age_s(now_s) > self._unit.forecast_old_s
        hours = self._unit.forecast_old_s / 3600
        return [
            Condition(now_s, "forecast_missing", missing, Priority.LOW, f"No forecast. {self.problem}"),
            Condition(
                now_s,
                "forecast_old",
                old,
                Priority.LOW,
                f"The forecast is over {hours:g} h old. {self.problem}".strip(),
            ),
        ]

    def prospect(self, now_s: float, criteria: HeaveCriteria) -> Prospect:
        age_s, old_s = self._age_s(now_s), self._unit.forecast_old_s
        usable = age_s <= WITHDRAWN_AT_AGES * old_s
        plan = self._planner.plan(now_s, criteria, self._learner.rao) if usable else None
        if self.forecast is None:
            status = Status(Quality.UNAVAILABLE, self.problem or "No forecast has come.")
        elif self._learner.rao is None:
            status = Status(Quality.UNAVAILABLE, "The unit has no design response, and has learnt none yet.")
        elif plan is None or not len(plan.hours):
            plan, status = (
                None,
                Status(Quality.UNAVAILABLE, f"The forecast is too old to use. {self.problem}".strip()),
            )
        elif age_s > old_s:
            status = Status(Quality.DEGRADED, f"The forecast is old. {self.problem}".strip())
        else:
            status = Status(Quality.DEGRADED, self.problem) if self.problem else Status(Quality.GOOD)
        return Prospect(status, self.forecast, plan, self._planner.skill(), self._learner.learning())

    def _age_s(self, now_s: float) -> float:
        return 0.0 if self.forecast is None else now_s - self.forecast.issued_s
