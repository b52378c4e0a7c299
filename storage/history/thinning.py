"""Giving up old samples, a few minutes at a time. The summaries keep those of motion and estimates."""

from dataclasses import dataclass
from math import inf

import numpy as np
from sqlalchemy import Connection, bindparam, delete, func, insert, select, update

from estimation.alarms import Event
from storage.history import schema, summaries
from storage.history.chunks import CHUNK_S, minute_start
from storage.history.database import Database
from storage.history.raised import CAME_TRUE
from storage.retention import Retention

_STEP_MINUTES = 10
_PAGES_A_DAY = 86_400 / (summaries.LEVELS_S[0] * summaries.BINS_PER_PAGE)
_REST_S = 600.0
_chunks, _series, _thinned = schema.chunks.c, schema.series.c, schema.thinned.c


@dataclass
class _Progress:
    done_s: float = -inf
    until_s: float = -inf


class Thinner:
    """For the thread that writes."""

    def __init__(self, database: Database, retention: Retention) -> None:
        self._database, self._retention = database, retention
        self._units: dict[int, _Progress] = {}
        self._planned_s = -inf

    def step(self, now_s: float) -> bool:
        """One short transaction. Returns whether there was anything to do."""
        if (days := self._retention.full_rate_days) is None:
            return False
        if abs(now_s - self._planned_s) > _REST_S:
            self._plan(now_s, days)
        due = [item for item in self._units.items() if item[1].done_s < item[1].until_s]
        if not due:
            return False
        unit_id, progress = min(due, key=lambda item: item[1].done_s)
        with self._database.transaction(write=True) as connection:
            done_s = self._thin(connection, unit_id, progress)
        progress.done_s = done_s
        return True

    def _plan(self, now_s: float, days: float) -> None:
        """Only days that were recorded count, so a clock that leaps ahead cannot age the samples."""
        with self._database.transaction() as connection:
            for unit_id, name in connection.execute(select(schema.units.c.id, schema.units.c.name)).all():
                kept_s = summaries.nth_newest_page_s(connection, name, int(np.ceil(days * _PAGES_A_DAY)))
                if kept_s is not None:
                    until_s = min(kept_s, minute_start(now_s - 86_400 * days))
                    self._units.setdefault(unit_id, _Progress()).until_s = until_s
        self._planned_s = now_s

    def _thin(self, connection: Connection, unit_id: int, progress: _Progress) -> float:
        """Returns the time up to which the unit is done."""
        oldest = select(func.min(_chunks.first_s)).where(
            _chunks.series_id == _series.id, _chunks.first_s >= progress.done_s
        )
        first_s = connection.scalar(
            select(func.min(oldest.scalar_subquery())).where(_series.unit_id == unit_id)
        )
        if first_s is None or first_s >= progress.until_s:
            return progress.until_s
        minutes_s = minute_start(first_s) + CHUNK_S * np.arange(_STEP_MINUTES)
        minutes_s = minutes_s[minutes_s < progress.until_s]
        events, margin_s = schema.alarm_events.c, self._retention.around_alarms_s
        near = select(events.time_s).where(
            events.unit_id == unit_id,
            events.time_s.between(minutes_s[0] - margin_s, minutes_s[-1] + CHUNK_S + margin_s),
            events.event.in_([*CAME_TRUE, Event.CLEARED.value]),
        )
        alarms_s = np.array(connection.scalars(near).all(), float)
        remove = delete(schema.chunks).where(
            _chunks.series_id.in_(select(_series.id).where(_series.unit_id == unit_id)),
            _chunks.first_s >= bindparam("from_s"),
            _chunks.first_s < bindparam("to_s"),
            _chunks.closed,
        )
        for start_s in minutes_s.tolist():
            if (np.abs(alarms_s - start_s - CHUNK_S / 2) <= margin_s + CHUNK_S / 2).any():
                continue
            if connection.execute(remove, {"from_s": start_s, "to_s": start_s + CHUNK_S}).rowcount:
                _note(connection, unit_id, start_s)
        return float(minutes_s[-1]) + CHUNK_S


def _note(connection: Connection, unit_id: int, start_s: float) -> None:
    longer = update(schema.thinned).where(_thinned.unit_id == unit_id, _thinned.to_s == start_s)
    if not connection.execute(longer.values(to_s=start_s + CHUNK_S)).rowcount:
        connection.execute(
            insert(schema.thinned).values(unit_id=unit_id, from_s=start_s, to_s=start_s + CHUNK_S)
        )
