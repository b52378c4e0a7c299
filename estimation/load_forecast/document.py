"""The newest load forecast as the history keeps it."""

import hashlib
from typing import Any

import numpy as np

from estimation.load_forecast.state import Case, LoadForecast
from estimation.mooring.layout import Mooring
from estimation.mooring.watch import levels
from estimation.series import Series
from estimation.stored_numbers import listed
from estimation.windows.plan import UNTIL


def mooring_key(mooring: Mooring, lost: frozenset[int], heading_rad: float | None) -> str:
    """Loads worked out under another key do not hold."""
    return hashlib.sha256(repr((mooring, sorted(lost), heading_rad)).encode()).hexdigest()


def to_state(forecast: LoadForecast) -> dict[str, Any]:
    return {
        "source": forecast.source,
        "issued_s": forecast.issued_s,
        "notes": list(forecast.notes),
        "time_s": forecast.moored.hours.time_s.tolist(),
        "until_s": forecast.moored.hours[UNTIL].tolist(),
        "cases": [
            {name: listed(values) for name, values in case.hours.columns.items() if name != UNTIL}
            for case in (forecast.moored, forecast.one_lost)
        ],
    }


def from_state(state: Any, mooring: Mooring, lost: frozenset[int]) -> LoadForecast | None:
    """None if the state is damaged."""
    try:
        time_s = np.array(state["time_s"], dtype=float)
        cases = []
        for stored, damaged in zip(state["cases"], (bool(lost), True), strict=True):
            listed_columns = {UNTIL: state["until_s"], **stored}.items()
            columns = {name: np.array(v, dtype=float).reshape(len(time_s)) for name, v in listed_columns}
            cases.append(Case(mooring, levels(mooring, damaged, dynamic=True), Series(time_s, columns)))
        notes = tuple(map(str, state["notes"]))
        return LoadForecast(str(state["source"]), float(state["issued_s"]), lost, cases[0], cases[1], notes)
    except (KeyError, TypeError, ValueError):
        return None
