"""The history of a site: what is written to it and asked of it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from math import inf, nextafter
from pathlib import Path
from typing import Any, Self

from sqlalchemy import ColumnElement, Connection, Executable, Row, Table, func, insert, select

from estimation.binned import Binned
from estimation.records import (
    ESTIMATE_STREAMS,
    MOTION_STREAM,
    Action,
    AlarmEvent,
    Document,
    Priority,
    Records,
)
from estimation.series import Series
from estimation.trend import RaisedAlarms
from storage.history import schema, summaries
from storage.history.appender import Appender
from storage.history.chunks import CHUNK_S, decode_row, in_time_order, minute_start, parse_json
from storage.history.database import Database, open_for_reading, open_for_writing
from storage.history.join import join_streams, joined_name
from storage.history.raised import read_raised
from storage.history.schema import of_unit

_BLOCK_S = 10 * CHUNK_S
_chunks, _series = schema.chunks.c, schema.series.c


@dataclass(frozen=True)
class Run:
    """One start of the program. `mode` is `live`, `simulated` or `replay`."""

    started_s: float
    mode: str
    version: str


class History:
    """One thread at a time may write, and any number may read. A fault of the file is a HistoryError.

    Time ranges include both ends. No read holds a transaction open between calls or blocks.
    """

    def __init__(self, database: Database) -> None:
        self.database = database
        self._appender = Appender(database, run_id=None)

    @classmethod
    def open(cls, path: Path) -> Self:
        """For writing: creates the file, or brings it up to date."""
        return cls(open_for_writing(path))

    @classmethod
    def open_existing(cls, path: Path, checked: bool = True) -> Self:
        """For reading, even while another process writes. Unless `checked`, it is not read through first."""
        return cls(open_for_reading(path, checked))

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def begin_run(self, started_s: float, mode: str, version: str) -> None:
        """Mark all that is appended from now on as coming from this run."""
        new = insert(schema.runs).values(started_s=started_s, mode=mode, version=version)
        with self.database.transaction(write=True) as connection:
            run_id = connection.execute(new.returning(schema.runs.c.id)).scalar_one()
        self._appender = Appender(self.database, run_id)

    def append(self, records: Sequence[Records]) -> None:
        """Store all of them durably, or none."""
        self._appender.append(records)

    def runs(self) -> list[Run]:
        runs = schema.runs.c
        return [
            Run(*row) for row in self._all(select(runs.started_s, runs.mode, runs.version).order_by(runs.id))
        ]

    def units(self) -> list[str]:
        return [row.name for row in self._all(select(schema.units).order_by(schema.units.c.id))]

    def streams(self, unit: str) -> dict[str, list[str]]:
        """Each stream of the unit, with every column that it has ever had."""
        names: dict[str, dict[str, None]] = defaultdict(dict)
        for row in self._all(select(schema.series).where(of_unit(schema.series, unit)).order_by(_series.id)):
            names[row.stream].update(dict.fromkeys(self._parsed(row.column_names)))
        return {stream: list(columns) for stream, columns in names.items()}

    def span(self, unit: str) -> tuple[float, float] | None:
        """The times of the first and last motion samples. Thinned ones are known to the minute."""
        thinned_s = [from_s for from_s, _ in self.thinned(unit)[:1]]
        with self.database.transaction() as connection:
            first_s = _first_s(connection, unit, MOTION_STREAM, func.min, -inf)
            latest_s = _first_s(connection, unit, MOTION_STREAM, func.max, -inf)
            if first_s is None or latest_s is None:
                return None
            last = select(func.max(_chunks.last_s)).where(
                _in_streams(unit, [MOTION_STREAM]), _chunks.first_s >= minute_start(latest_s)
            )
            return min([first_s, *thinned_s]), connection.execute(last).scalar_one()

    def count(self, unit: str, stream: str, from_s: float = -inf, to_s: float = inf) -> int:
        if (from_s, to_s) != (-inf, inf):
            return sum(map(len, self.blocks(unit, stream, from_s, to_s)))
        return int(
            self._all(select(func.sum(_chunks.row_count)).where(_in_streams(unit, [stream])))[0][0] or 0
        )

    def read(self, unit: str, stream: str, from_s: float = -inf, to_s: float = inf) -> Series:
        return Series.concatenate(list(self.blocks(unit, stream, from_s, to_s)))

    def blocks(self, unit: str, stream: str, from_s: float = -inf, to_s: float = inf) -> Iterator[Series]:
        """The stream in time order, ten minutes at a time."""
        for runs in self._windows(unit, [stream], from_s, to_s):
            yield in_time_order([run[stream] for run in runs])

    def sample_columns(self, unit: str) -> tuple[list[str], list[str]]:
        """The measured and the estimated columns that `samples` can give."""
        streams = self.streams(unit)
        measured = streams.get(MOTION_STREAM, [])
        return measured, [joined_name(n, measured) for s in ESTIMATE_STREAMS for n in streams.get(s, [])]

    def samples(self, unit: str, from_s: float = -inf, to_s: float = inf) -> Iterator[Series]:
        """Blocks of the motion stream, each row with the estimates that its own run made for it."""
        measured, _ = self.sample_columns(unit)
        for runs in self._windows(unit, [MOTION_STREAM, *ESTIMATE_STREAMS], from_s, to_s):
            yield in_time_order(
                [
                    join_streams(run[MOTION_STREAM], [run[s] for s in ESTIMATE_STREAMS], measured)
                    for run in runs
                ]
            )

    def statistics(
        self,
        unit: str,
        stream: str,
        level_s: int,
        from_s: float = -inf,
        to_s: float = inf,
        names: Collection[str] | None = None,
    ) -> Binned:
        """Of all samples ever stored, thinned or not, in the whole bins that touch the range."""
        with self.database.transaction() as connection:
            return summaries.read(connection, unit, stream, level_s, (from_s, to_s), names)

    def thinned(self, unit: str, from_s: float = -inf, to_s: float = inf) -> list[tuple[float, float]]:
        """The stretches, touching the range, of which only statistics are left."""
        table = schema.thinned
        query = select(table).where(of_unit(table, unit), table.c.to_s > from_s, table.c.from_s <= to_s)
        return [(row.from_s, row.to_s) for row in self._all(query.order_by(table.c.to_s))]

    def rough_count(self, unit: str, from_s: float, to_s: float) -> int:
        """The motion samples of the whole minutes that touch the range, without reading them."""
        near = _in_streams(unit, [MOTION_STREAM]), _chunks.first_s.between(minute_start(from_s), to_s)
        return int(self._all(select(func.sum(_chunks.row_count)).where(*near))[0][0] or 0)

    def raised(self, unit: str, from_s: float, to_s: float, step_s: float) -> RaisedAlarms:
        with self.database.transaction() as connection:
            return read_raised(connection, unit, from_s, to_s, step_s)

    def alarms(self, unit: str, from_s: float = -inf, to_s: float = inf) -> list[AlarmEvent]:
        rows = self._log(schema.alarm_events, unit, from_s, to_s)
        return [AlarmEvent(r.time_s, r.tag, r.event, Priority(r.priority), r.message) for r in rows]

    def actions(self, unit: str, from_s: float = -inf, to_s: float = inf) -> list[Action]:
        return [Action(r.time_s, r.kind, r.message) for r in self._log(schema.actions, unit, from_s, to_s)]

    def documents(
        self, unit: str, kind: str, from_s: float = -inf, to_s: float = inf, last: int | None = None
    ) -> list[Document]:
        """In time order; only the `last` ones, if that is given."""
        table = schema.documents
        query = select(table).where(
            of_unit(table, unit), table.c.kind == kind, table.c.time_s.between(from_s, to_s)
        )
        rows = self._all(query.order_by(table.c.time_s.desc(), table.c.id.desc()).limit(last))
        return [Document(row.time_s, kind, self._parsed(row.value)) for row in reversed(rows)]

    def states(self, unit: str) -> dict[str, Any]:
        rows = self._all(select(schema.states).where(of_unit(schema.states, unit)))
        return {row.key: self._parsed(row.value) for row in rows}

    def _all(self, query: Executable) -> Sequence[Row[*tuple[Any, ...]]]:
        with self.database.transaction() as connection:
            return connection.execute(query).all()

    def _parsed(self, text: str) -> Any:
        with self.database.naming_damage():
            return parse_json(text)

    def _log(self, table: Table, unit: str, from_s: float, to_s: float) -> Sequence[Row[*tuple[Any, ...]]]:
        query = select(table).where(of_unit(table, unit), table.c.time_s.between(from_s, to_s))
        return self._all(query.order_by(table.c.time_s, table.c.id))

    def _windows(
        self, unit: str, streams: list[str], from_s: float, to_s: float
    ) -> Iterator[list[dict[str, Series]]]:
        """For each stretch in which the first stream has rows, every run's streams.

        Stretches are cut by time and not by chunk, so that a writer who merges chunks between two
        of them cannot make a row come twice or not at all.
        """
        start_s = minute_start(from_s) if abs(from_s) < inf else from_s
        while True:
            with self.database.transaction() as connection:
                first_s = _first_s(connection, unit, streams[0], func.min, start_s)
                if first_s is None or first_s > to_s:
                    return
                start_s = max(minute_start(min(first_s + _BLOCK_S, to_s)) + CHUNK_S, nextafter(first_s, inf))
                runs = _decode_runs(connection, unit, streams, minute_start(first_s), start_s)
            runs = [{s: _between(series, from_s, to_s) for s, series in run.items()} for run in runs]
            if any(len(run[streams[0]]) for run in runs):
                yield runs


def _in_streams(unit: str, streams: list[str]) -> ColumnElement[bool]:
    series = select(_series.id).where(of_unit(schema.series, unit), _series.stream.in_(streams))
    return _chunks.series_id.in_(series.correlate(None))


def _first_s(connection: Connection, unit: str, stream: str, extreme: Any, from_s: float) -> float | None:
    """The least or greatest start of a chunk. Asked series by series, it is one look in the index."""
    each = select(extreme(_chunks.first_s)).where(_chunks.series_id == _series.id, _chunks.first_s >= from_s)
    query = select(extreme(each.scalar_subquery())).where(
        of_unit(schema.series, unit), _series.stream == stream
    )
    found: float | None = connection.scalar(query)
    return found


def _decode_runs(
    connection: Connection, unit: str, streams: list[str], start_s: float, end_s: float
) -> list[dict[str, Series]]:
    query = (
        select(schema.chunks, _series.stream, _series.column_names)
        .join(schema.series)
        .where(_in_streams(unit, streams), _chunks.first_s >= start_s, _chunks.first_s < end_s)
    )
    runs: dict[int, dict[str, list[Series]]] = defaultdict(lambda: {stream: [] for stream in streams})
    for row in sorted(connection.execute(query), key=lambda row: (row.run_id or 0, row.id)):
        block = decode_row(row)
        runs[row.run_id][row.stream].append(block)
    return [{stream: in_time_order(parts) for stream, parts in run.items()} for run in runs.values()]


def _between(series: Series, from_s: float, to_s: float) -> Series:
    return series.rows(slice(series.time_s.searchsorted(from_s), series.time_s.searchsorted(to_s, "right")))
