"""A stretch of the history, to be played through a new engine."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from math import inf, nextafter

import numpy as np

from estimation import channels, past
from estimation.documents import FORECAST, stored_forecast
from estimation.mooring.monitor import LINES_STATE
from estimation.operator_requests import SetCriteria
from estimation.readings import Reading
from estimation.records import HEAVE_STREAM, READINGS_PREFIX
from estimation.series import Series
from estimation.unit import Unit
from storage.errors import InputError
from storage.history import History

Opener = Callable[[], AbstractContextManager[History]]
LONGEST_S = 86_400.0
_READ_AHEAD_S = 120.0


class StoredStretch:
    """The sensors' own readings, so that the engine does all that it did then. Nothing is written.

    `unit` has the limits of the stretch's start, and `past` holds nothing from after it.
    """

    title = "History", "stored readings"

    def __init__(self, opener: Opener, unit: Unit, from_s: float, to_s: float) -> None:
        self._opener, self._name = opener, unit.name
        self._accepted: Counter[str] = Counter()
        self.to_s = to_s
        if to_s - from_s > LONGEST_S + 1:
            raise InputError("A replay covers a day at most. Zoom in on what you want to see.")
        with opener() as history:
            self._streams = [name for name in history.streams(unit.name) if name.startswith(READINGS_PREFIX)]
            firsts = [next(history.blocks(unit.name, name, from_s, to_s), None) for name in self._streams]
            if not any(firsts):
                why = "has been thinned" if history.thinned(unit.name, from_s, to_s) else "holds no readings"
                raise InputError(f"This stretch {why}, so there is nothing to replay.")
            self.from_s = from_s = min(float(block.time_s[0]) for block in firsts if block)
            self.changes = _criteria_changes(history.blocks(unit.name, HEAVE_STREAM, from_s, to_s))
            lines = history.documents(unit.name, LINES_STATE, to_s=from_s, last=1)
            forecasts = history.documents(unit.name, FORECAST, to_s=from_s, last=4)
            self.past = past.Past(
                {name: history.read(unit.name, name, from_s - past.SPAN_S, from_s) for name in past.STREAMS},
                {LINES_STATE: lines[0].value} if lines else {},
                next((stored_forecast(d) for d in forecasts[::-1] if d.value["received_s"] <= from_s), None),
            )
        self._first = self._read(from_s)
        self.unit = unit
        if self.changes:
            _, first = self.changes.pop(0)
            criteria = replace(unit.criteria, limit_m=first.limit_m, job_duration_s=first.job_duration_s)
            self.unit = replace(unit, criteria=criteria)

    def counts(self) -> tuple[dict[str, int], dict[str, int]]:
        return dict(self._accepted), {}

    def __iter__(self) -> Iterator[Reading]:
        start_s, readings = self.from_s, self._first
        while start_s <= self.to_s:
            for reading in readings:
                self._accepted[reading.format] += 1
                yield reading
            start_s = nextafter(start_s + _READ_AHEAD_S, inf)
            readings = self._read(start_s)

    def _read(self, start_s: float) -> list[Reading]:
        end_s = min(start_s + _READ_AHEAD_S, self.to_s)
        with self._opener() as history:
            blocks = {name: history.read(self._name, name, start_s, end_s) for name in self._streams}
        readings = [reading for name, block in blocks.items() for reading in _readings(name, block)]
        return sorted(readings, key=lambda reading: reading.time_s)


def _readings(stream: str, block: Series) -> Iterator[Reading]:
    format_name, _, feed = stream.removeprefix(READINGS_PREFIX).partition("/")
    columns = (values.tolist() for values in block.columns.values())
    for time_s, *row in zip(block.time_s.tolist(), *columns, strict=True):
        values = {name: value for name, value in zip(block.columns, row, strict=True) if value == value}
        yield Reading(feed, format_name, time_s, time_s, values)


def _criteria_changes(blocks: Iterator[Series]) -> list[tuple[float, SetCriteria]]:
    changes: list[tuple[float, SetCriteria]] = []
    for block in blocks:
        known = block.rows(np.isfinite(block[channels.HEAVE_LIMIT]))
        pairs = np.array([known[channels.HEAVE_LIMIT], known[channels.JOB_DURATION]])
        for row in np.flatnonzero(np.diff(pairs, prepend=np.nan).any(axis=0)):
            request = SetCriteria(*pairs[:, row].tolist())
            if not changes or changes[-1][1] != request:
                changes.append((float(known.time_s[row]), request))
    return changes
