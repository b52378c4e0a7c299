"""Past load forecasts against what came, and what that does to the next one."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from estimation.load_forecast import state as names
from estimation.load_forecast.meter import MeasuredHour
from estimation.load_forecast.state import Case, LoadForecast
from estimation.series import FloatArray, Series
from estimation.waves.steps import HOUR_S
from estimation.windows.doubt import BAND_DEVIATIONS, Doubt, record_for, recorded_doubt
from estimation.windows.plan import UNTIL, ForecastSkill
from estimation.windows.scorebook import Claim, Scorebook

_SCORED = (names.MEAN, names.MAX)


class LoadRecord:
    """Of the most loaded line, in per cent of its breaking load."""

    def __init__(self) -> None:
        self._books = {figure: Scorebook() for figure in _SCORED}
        self._sum_up()

    def enter(self, forecast: LoadForecast, now_s: float) -> None:
        """The hours not yet begun. One taken from the worst side is only a bound, and is left out."""
        hours, shown = forecast.moored.hours, self.corrected(forecast).moored
        band = shown.highest_share(names.LOW), shown.highest_share(names.HIGH)
        for figure, book in self._books.items():
            said = 100 * np.array([forecast.moored.highest_share(figure), *band])
            claims: dict[int, Claim] = {}
            for row in np.flatnonzero(np.isfinite(said.sum(axis=0)) & (hours[names.ANY_LINE] == 0)):
                lead_h = max(hours.time_s[row] - forecast.issued_s, 0.0) / HOUR_S
                claim = Claim(*(round(float(value), 3) for value in (lead_h, *said[:, row])))
                first = max(math.ceil(hours.time_s[row] / HOUR_S - 0.5), math.ceil(now_s / HOUR_S))
                claims |= dict.fromkeys(range(first, math.ceil(hours[UNTIL][row] / HOUR_S - 0.5)), claim)
            book.enter(claims)

    def withdraw(self) -> None:
        for book in self._books.values():
            book.withdraw()

    def score(self, hour: MeasuredHour) -> None:
        self._books[names.MEAN].score(hour.start_s, 100 * hour.mean_share)
        self._books[names.MAX].score(hour.start_s, 100 * hour.max_share)
        self._sum_up()

    def corrected(self, forecast: LoadForecast) -> LoadForecast:
        """A long enough record raises tensions and widens their bands. It never lowers or narrows them.

        Most hours on record are quiet ones, whose small errors say little of a storm's.
        """
        moored, one_lost = (
            self._corrected(c, forecast.issued_s) for c in (forecast.moored, forecast.one_lost)
        )
        return replace(forecast, moored=moored, one_lost=one_lost)

    def state(self) -> dict[str, Any]:
        return {figure: book.state() for figure, book in self._books.items()}

    def restore(self, state: Any) -> None:
        """A damaged state is passed over: the record then starts afresh."""
        try:
            self._books = {figure: Scorebook.from_state(state[figure]) for figure in _SCORED}
        except (KeyError, TypeError, ValueError, OverflowError):
            return
        self._sum_up()

    def _sum_up(self) -> None:
        self.of_mean, self.of_max = (self._books[figure].skill() for figure in _SCORED)

    def _corrected(self, case: Case, issued_s: float) -> Case:
        hours, columns = case.hours, dict(case.hours.columns)
        mean_ratio, _ = _ratios(self.of_mean, hours.time_s - issued_s)
        ratio, spread = _ratios(self.of_max, hours.time_s - issued_s)
        for number in range(1, len(case.mooring.lines) + 1):
            mean, peak, low, high = (names.tension(number, figure) for figure in names.FIGURES)
            columns[mean] = mean_ratio * hours[mean]
            columns[peak] = np.maximum(ratio * hours[peak], columns[mean])
            columns[low] = np.minimum(ratio * hours[low], columns[peak] / spread)
            columns[high] = np.maximum(ratio * hours[high], columns[peak] * spread)
        return replace(case, hours=Series(hours.time_s, columns))


def _ratios(skill: ForecastSkill, leads_s: FloatArray) -> tuple[FloatArray, FloatArray]:
    records = (record_for(skill, lead_s) for lead_s in leads_s.tolist())
    doubts = [recorded_doubt(record) if record else Doubt(0.0, 0.0) for record in records]
    return np.exp([d.shift for d in doubts]), np.exp([BAND_DEVIATIONS * d.scatter for d in doubts])
