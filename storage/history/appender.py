"""Turns records into rows."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
from sqlalchemy import Connection, Table, delete, insert, select

from estimation.records import Records
from estimation.series import Series
from storage.history import schema
from storage.history.chunks import encode, in_time_order, minute_start
from storage.history.closing import close_chunks
from storage.history.database import Database


class Appender:
    """Writes the records of one run, from one thread at a time.

    When a stream moves on to another minute, its earlier chunks are closed in the same transaction.
    """

    def __init__(self, database: Database, run_id: int | None) -> None:
        self._database = database
        self._run_id = run_id
        self._ids: dict[tuple[object, ...], int] = {}
        self._open_minute_s: dict[tuple[int, str], float] = {}

    def append(self, records: Sequence[Records]) -> None:
        blocks: dict[tuple[str, str], list[Series]] = defaultdict(list)
        for record in records:
            for stream, block in record.streams.items():
                if len(block):
                    blocks[record.unit, stream].append(block)
        ids, open_minute_s = dict(self._ids), dict(self._open_minute_s)
        try:
            with self._database.transaction(write=True) as connection:
                for record in records:
                    self._write_events(connection, record)
                self._write_streams(connection, blocks)
        except BaseException:
            # What the transaction added is gone from the file.
            self._ids, self._open_minute_s = ids, open_minute_s
            raise

    def _id(self, connection: Connection, table: Table, **values: object) -> int:
        """The id of the row with these values, which is added if it is new."""
        key = (table.name, *values.values())
        if key not in self._ids:
            found = connection.scalar(select(table.c.id).filter_by(**values))
            if found is None:
                found = connection.execute(insert(table).values(values).returning(table.c.id)).scalar_one()
            self._ids[key] = found
        return self._ids[key]

    def _write_events(self, connection: Connection, record: Records) -> None:
        unit_id = self._id(connection, schema.units, name=record.unit)
        for table, events in ((schema.alarm_events, record.alarms), (schema.actions, record.actions)):
            if events:
                rows = [asdict(event) | {"unit_id": unit_id, "run_id": self._run_id} for event in events]
                connection.execute(insert(table), rows)
        for document in record.documents:
            row = {"time_s": document.time_s, "kind": document.kind, "value": json.dumps(document.value)}
            connection.execute(insert(schema.documents), row | {"unit_id": unit_id, "run_id": self._run_id})
        for key, value in record.states.items():
            connection.execute(delete(schema.states).filter_by(unit_id=unit_id, key=key))
            connection.execute(
                insert(schema.states), {"unit_id": unit_id, "key": key, "value": json.dumps(value)}
            )

    def _write_streams(self, connection: Connection, blocks: dict[tuple[str, str], list[Series]]) -> None:
        rows: list[dict[str, Any]] = []
        for (unit, stream), parts in blocks.items():
            series = in_time_order(parts)
            if not (is_timed := np.isfinite(series.time_s)).all():
                series = series.rows(is_timed)
            if not len(series):
                continue
            unit_id, names = self._id(connection, schema.units, name=unit), json.dumps(list(series.columns))
            series_id = self._id(
                connection, schema.series, unit_id=unit_id, stream=stream, column_names=names
            )
            minute_s = minute_start(float(series.time_s[-1]))
            first = int(series.time_s.searchsorted(minute_s))
            if first or self._open_minute_s.get((unit_id, stream)) != minute_s:
                earlier = {(series_id, self._run_id): series.rows(slice(first))} if first else {}
                close_chunks(connection, unit_id, stream, minute_s, earlier)
                self._open_minute_s[unit_id, stream], series = minute_s, series.rows(slice(first, None))
            shared = {"series_id": series_id, "run_id": self._run_id, "closed": False}
            rows += [vars(chunk) | shared for chunk in encode(series, is_final=False)]
        if rows:
            connection.execute(insert(schema.chunks), rows)
