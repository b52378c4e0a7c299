"""Past forecasts against what came: heave in metres, or a load in per cent of the breaking load."""

import math
from dataclasses import astuple, dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np

from estimation.series import Series
from estimation.stored_numbers import finite
from estimation.waves.steps import HOUR_S
from estimation.windows.doubt import SLIGHT_HEAVE_M, log_ratio
from estimation.windows.plan import FORECAST_6H, FORECAST_24H, MEASURED, ForecastSkill, LeadSkill

LEAD_EDGES_H = (0.0, 12.0, 24.0, 36.0, 48.0, math.inf)
ENOUGH_HOURS = 240
"""Errors last for hours, so ten days hold only some twenty independent ones."""
MEMORY_HOURS = 60 * 24
RECENT_HOURS = 72
_SLOT_H = 6.0
_LAST_SLOT = 12
_MOST_WAITING_HOURS = 72


@dataclass(frozen=True)
class Claim:
    """What a forecast said of one hour: the figure before any correction, and the band given with it."""

    lead_h: float
    forecast: float
    low: float
    high: float


@dataclass
class _Tally:
    """Sums that fade as hours are added. An hour counts once, however many forecasts spoke of it."""

    hours: int = 0
    weight: float = 0.0
    error: float = 0.0
    squared_error: float = 0.0
    in_band: float = 0.0

    def add(self, measured: float, claims: list[Claim]) -> None:
        errors = np.array([log_ratio(measured, claim.forecast) for claim in claims])
        inside = [claim.low <= measured <= claim.high for claim in claims]
        kept = 1 - 1 / MEMORY_HOURS
        self.hours += 1
        self.weight = kept * self.weight + 1
        self.error = kept * self.error + float(errors.mean())
        self.squared_error = kept * self.squared_error + float((errors**2).mean())
        self.in_band = kept * self.in_band + sum(inside) / len(inside)

    def skill(self, from_s: float, to_s: float) -> LeadSkill:
        if not self.hours:
            return LeadSkill(from_s, to_s, 0, None, None, None)
        bias = self.error / self.weight
        scatter = math.sqrt(max(self.squared_error / self.weight - bias**2, 0.0))
        share = self.in_band / self.weight
        return LeadSkill(from_s, to_s, self.hours, bias, scatter, share, self.hours >= ENOUGH_HOURS)


class Scorebook:
    """Claims wait for their hour, and are used up when it is scored. Hours are counted from 1970."""

    def __init__(self) -> None:
        self._waiting: dict[int, list[Claim]] = {}
        self._tallies = [_Tally() for _ in LEAD_EDGES_H[1:]]
        self._recent: dict[int, list[float | None]] = {}

    def enter(self, claims: dict[int, Claim]) -> None:
        """One claim is kept per hour and six hours of lead, so frequent forecasts cannot fill the book."""
        for hour, claim in claims.items():
            if hour not in self._recent:
                waiting = self._waiting.setdefault(hour, [])
                if all(_slot(other) != _slot(claim) for other in waiting):
                    waiting.append(claim)
        if claims:
            first = min(claims) - 2  # the hours just past may not have been scored yet
            self._waiting = {h: c for h, c in self._waiting.items() if 0 <= h - first < _MOST_WAITING_HOURS}

    def withdraw(self) -> None:
        """Drops the claims that wait: they were made of a unit that has since changed."""
        self._waiting = {}

    def score(self, start_s: float, measured: float) -> None:
        hour = round(start_s / HOUR_S)
        claims = self._waiting.pop(hour, [])
        telling = [claim for claim in claims if max(claim.forecast, measured) > SLIGHT_HEAVE_M]
        for tally, (from_h, to_h) in zip(self._tallies, pairwise(LEAD_EDGES_H), strict=True):
            if of_band := [claim for claim in telling if from_h <= claim.lead_h < to_h]:
                tally.add(measured, of_band)
        self._recent.setdefault(hour, [round(measured, 3), _said_at(claims, 24.0), _said_at(claims, 6.0)])
        self._recent = {h: row for h, row in self._recent.items() if abs(hour - h) < RECENT_HOURS}

    def skill(self) -> ForecastSkill:
        rows = tuple(
            tally.skill(from_h * HOUR_S, to_h * HOUR_S)
            for tally, (from_h, to_h) in zip(self._tallies, pairwise(LEAD_EDGES_H), strict=True)
        )
        hours = range(min(self._recent, default=0), max(self._recent, default=-1) + 1)
        table = np.array([self._recent.get(hour, [None] * 3) for hour in hours], dtype=float).reshape(-1, 3)
        columns = dict(zip((MEASURED, FORECAST_24H, FORECAST_6H), table.T, strict=True))
        return ForecastSkill(rows, Series(HOUR_S * np.array(hours), columns), any(r.sets_band for r in rows))

    def state(self) -> dict[str, Any]:
        return {
            "waiting": [[hour, [list(astuple(c)) for c in claims]] for hour, claims in self._waiting.items()],
            "tallies": [list(astuple(tally)) for tally in self._tallies],
            "recent": [[hour, list(row)] for hour, row in self._recent.items()],
        }

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> Self:
        """Raises KeyError, TypeError or ValueError if the state is damaged."""
        book = cls()
        book._waiting = {int(hour): [Claim(*map(finite, c)) for c in cs] for hour, cs in state["waiting"]}
        book._tallies = [_Tally(int(hours), *map(finite, sums)) for hours, *sums in state["tallies"]]
        book._recent = {
            int(hour): [None if value is None else float(value) for value in (came, day, soon)]
            for hour, (came, day, soon) in state["recent"]
        }
        span = max(book._recent, default=0) - min(book._recent, default=0)
        is_weightless = any(tally.hours and tally.weight <= 0 for tally in book._tallies)
        if len(book._tallies) != len(LEAD_EDGES_H) - 1 or span > 2 * RECENT_HOURS or is_weightless:
            raise ValueError("not a record of forecasts")
        return book


def _slot(claim: Claim) -> float:
    return min(claim.lead_h // _SLOT_H, _LAST_SLOT)


def _said_at(claims: list[Claim], lead_h: float) -> float | None:
    nearest = min(claims, key=lambda claim: abs(claim.lead_h - lead_h), default=None)
    return nearest.forecast if nearest and abs(nearest.lead_h - lead_h) <= _SLOT_H else None
