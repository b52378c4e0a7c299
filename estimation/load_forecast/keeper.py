"""One unit's load forecast within the engine: what is wanted, what is held, its record and its warnings.

The simulating is done elsewhere, by whoever takes up `job` and sends back news of it.
"""

import math
from collections.abc import Mapping
from typing import Any

from estimation.alarms import Condition
from estimation.load_forecast.document import from_state, mooring_key, to_state
from estimation.load_forecast.job import Job, JobNews
from estimation.load_forecast.meter import LoadMeter
from estimation.load_forecast.record import LoadRecord
from estimation.load_forecast.state import LoadForecast, LoadProspect
from estimation.load_forecast.warning import early_warnings
from estimation.mooring.layout import Mooring
from estimation.planning import WITHDRAWN_AT_AGES
from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.windows.plan import UNTIL

FORECAST_STATE, RECORD_STATE = "load_forecast", "load_forecast_record"
_REVIEW_S = 600.0


class LoadKeeper:
    """`job` is None when there is nothing to work out."""

    def __init__(self, unit: Unit, mooring: Mooring, lost: frozenset[int], states: Mapping[str, Any]) -> None:
        self.job: Job | None = None
        self._unit, self._record = unit, LoadRecord()
        self._weather: Forecast | None = None
        self._states: dict[str, Any] = {}
        self._progress, self._problem = 0.0, ""
        self._shown: LoadForecast | None = None
        self._review = math.nan
        self._use(mooring, lost)
        stored, record = states.get(FORECAST_STATE), states.get(RECORD_STATE)
        self._record.restore(record)
        if isinstance(stored, dict) and stored.get("mooring") == self._key:
            self._hold(from_state(stored, mooring, lost))
        else:
            self._record.withdraw()

    def follow(self, weather: Forecast | None, mooring: Mooring, lost: frozenset[int], now_s: float) -> None:
        """The newest forecast and the lines in force. A change of either makes a new job."""
        if changed := (mooring, lost) != (self._mooring, self._lost):
            self._use(mooring, lost)
            self._record.withdraw()
            self._states[RECORD_STATE] = self._record.state()
        if changed or weather is not self._weather:
            self.job, self._weather, self._progress, self._problem = None, weather, 0.0, ""
            floater = self._unit.floater
            if floater is not None and weather is not None and not self._is_too_old(weather.issued_s, now_s):
                self.job = Job(floater, mooring, lost, self._unit.heading_rad, weather, now_s)

    def take(self, news: JobNews, now_s: float) -> None:
        """A whole forecast stays on show until the next is whole. News of an earlier job is dropped."""
        if news.job is not self.job:
            return
        if (forecast := news.forecast) is None:
            self._problem = news.problem
            return
        self._problem = ""
        if forecast.done_share < 1:
            self._progress = forecast.done_share
            if (held := self._current(now_s)) is None or held.done_share < 1:
                self._hold(forecast)
        else:
            self.job = None
            self._hold(forecast)
            self._record.enter(forecast, now_s)
            self._states[FORECAST_STATE] = {"mooring": self._key, **to_state(forecast)}
            self._states[RECORD_STATE] = self._record.state()

    def add_loads(self, loads: Series) -> None:
        for hour in self._meter.add(loads):
            self._record.score(hour)
            self._states[RECORD_STATE] = self._record.state()
            self._hold(self._held)

    def take_states(self) -> dict[str, Any]:
        states, self._states = self._states, {}
        return states

    def conditions(self, now_s: float) -> list[Condition]:
        """A warning stands until a whole forecast says otherwise, or its hours have passed."""
        review = now_s // _REVIEW_S
        if review == self._review or self._shown is None or self._shown.done_share < 1:
            return []
        self._review = review
        return early_warnings(self._shown.moored, now_s)

    def prospect(self, now_s: float) -> LoadProspect:
        shown, progress = self._current(now_s), None if self.job is None or self._problem else self._progress
        return LoadProspect(
            self._status(shown, now_s), shown, progress, self._record.of_mean, self._record.of_max
        )

    def _status(self, shown: LoadForecast | None, now_s: float) -> Status:
        if self._unit.floater is None:
            return Status(
                Quality.UNAVAILABLE, "No load forecast: the site file has no [simulator] for this unit."
            )
        if shown is None or shown.done_share < 1:
            if self.job is not None and not self._problem:
                return Status(Quality.WARMING_UP, "The load forecast is being worked out.")
            missing = (
                "No weather forecast has come."
                if self._weather is None
                else "The forecast is too old to use."
            )
            return Status(Quality.DEGRADED if shown else Quality.UNAVAILABLE, self._problem or missing)
        if self._problem:
            return Status(Quality.DEGRADED, f"{self._problem} This is the one before.")
        if now_s - shown.issued_s > self._unit.forecast_old_s:
            return Status(
                Quality.DEGRADED, f"It rests on a forecast {(now_s - shown.issued_s) / 3600:.0f} h old."
            )
        return Status(Quality.GOOD)

    def _use(self, mooring: Mooring, lost: frozenset[int]) -> None:
        self._mooring, self._lost = mooring, lost
        self._key = mooring_key(mooring, lost, self._unit.heading_rad)
        self._meter = LoadMeter(mooring, lost)
        self._hold(None)

    def _hold(self, forecast: LoadForecast | None) -> None:
        self._held, self._review = forecast, math.nan
        self._shown = forecast and self._record.corrected(forecast)

    def _current(self, now_s: float) -> LoadForecast | None:
        shown = self._shown
        if shown is None or self._is_too_old(shown.issued_s, now_s):
            return None
        return shown if shown.moored.hours[UNTIL].max(initial=-math.inf) > now_s else None

    def _is_too_old(self, issued_s: float, now_s: float) -> bool:
        return now_s - issued_s > WITHDRAWN_AT_AGES * self._unit.forecast_old_s
