"""Turns records into rows."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from sqlalchemy import Connection, Table, bindparam, delete, insert, select

from estimation.records import Records
from estimation.series import Series
from storage.history import schema
from storage.history.chunks import CHUNK_S, decode, encode, in_time_order, minute_start
from storage.history.database import Database

_chunks = schema.chunks.c
_ONE_MINUTE = (
    _chunks.series_id == bindparam("series"),
    _chunks.run_id.is_not_distinct_from(bindparam("run")),
    _chunks.first_s >= bindparam("start_s"),
    _chunks.first_s < bindparam("end_s"),
)
_SELECT_MINUTE = (
    select(_chunks.row_count, _chunks.encoding, _chunks.data).where(*_ONE_MINUTE).order_by(_chunks.id)
)
_DELETE_MINUTE = delete(schema.chunks).where(*_ONE_MINUTE)


class Appender:
    """Writes the records of one run, from one thread at a time.

    Frequent commits make tiny chunks, which compress badly. So when a series moves on to another
    minute, the chunks of the last one are merged in the same transaction, and their pages are reused.
    """

    def __init__(self, database: Database, run_id: int | None) -> None:
        self._database = database
        self._run_id = run_id
        self._ids: dict[tuple[object, ...], int] = {}
        self._open_minute_s: dict[int, float] = {}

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
        finished: list[tuple[int, list[str], float]] = []
        for (unit, stream), parts in blocks.items():
            series = in_time_order(parts)
            names = list(series.columns)
            unit_id = self._id(connection, schema.units, name=unit)
            series_id = self._id(
                connection, schema.series, unit_id=unit_id, stream=stream, column_names=json.dumps(names)
            )
            if not (new := self._chunk_rows(series_id, series)):
                continue
            rows += new
            minute_s = minute_start(new[-1]["first_s"])
            if (previous_s := self._open_minute_s.get(series_id, minute_s)) != minute_s:
                finished.append((series_id, names, previous_s))
            self._open_minute_s[series_id] = minute_s
        if rows:
            connection.execute(insert(schema.chunks), rows)
        for series_id, names, start_s in finished:
            self._merge_minute(connection, series_id, names, start_s)

    def _chunk_rows(self, series_id: int, series: Series) -> list[dict[str, Any]]:
        return [vars(chunk) | {"series_id": series_id, "run_id": self._run_id} for chunk in encode(series)]

    def _merge_minute(self, connection: Connection, series_id: int, names: list[str], start_s: float) -> None:
        minute = {"series": series_id, "run": self._run_id, "start_s": start_s, "end_s": start_s + CHUNK_S}
        stored = connection.execute(_SELECT_MINUTE, minute).all()
        if len(stored) > 1:
            merged = in_time_order([decode(names, *row) for row in stored])
            connection.execute(_DELETE_MINUTE, minute)
            connection.execute(insert(schema.chunks), self._chunk_rows(series_id, merged))
