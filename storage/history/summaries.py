"""Statistics of the motion and the estimates, by minute, ten minutes and hour.

Every sample is either in an open chunk or counted here, never both: a chunk is closed in the
transaction that counts it. So the two together are exact at any moment, and after any crash.
"""

import json
from collections.abc import Collection
from typing import Any

import numpy as np
from sqlalchemy import Connection, Row, bindparam, delete, insert, select

from estimation.binned import Binned
from estimation.records import ESTIMATE_STREAMS, MOTION_STREAM
from estimation.series import Series
from estimation.trend import with_shares
from storage.history import schema
from storage.history.chunks import decode_row, in_time_order, pack, parse_json, unpack

LEVELS_S = (60, 600, 3600)
BINS_PER_PAGE = 30
STREAMS = (MOTION_STREAM, *ESTIMATE_STREAMS)

_pages, _series = schema.summaries.c, schema.series.c
_SOME_PAGES = (
    _pages.unit_id == bindparam("unit"),
    _pages.stream == bindparam("of_stream"),
    _pages.level_s == bindparam("level"),
    _pages.start_s.in_(bindparam("starts", expanding=True)),
)
_SELECT_PAGES = select(schema.summaries).where(*_SOME_PAGES)
_DELETE_PAGES = delete(schema.summaries).where(*_SOME_PAGES)


def add(connection: Connection, unit_id: int, stream: str, bins: Binned) -> None:
    """Count these in at every level. `bins` are of the finest."""
    rows = []
    for level_s in LEVELS_S:
        page_s = level_s * BINS_PER_PAGE
        starts_s = np.unique(bins.start_s // page_s * page_s).tolist()
        keys = {"unit": unit_id, "of_stream": stream, "level": level_s, "starts": starts_s}
        stored = [_decoded(row) for row in connection.execute(_SELECT_PAGES, keys)]
        connection.execute(_DELETE_PAGES, keys)
        merged = Binned.merged([*stored, bins], level_s)
        for start_s in starts_s:
            page = merged.bins(merged.start_s // page_s * page_s == start_s)
            values = np.vstack([page.start_s, page.table.reshape(-1, len(page))])
            encoding, data = pack(values)
            rows.append(
                {"unit_id": unit_id, "stream": stream, "level_s": level_s, "start_s": start_s}
                | {"column_names": json.dumps(page.names), "bin_count": len(page)}
                | {"encoding": encoding, "data": data}
            )
    connection.execute(insert(schema.summaries), rows)


def of_samples(series: Series) -> Binned:
    return Binned.of(with_shares(series), LEVELS_S[0])


def read(
    connection: Connection,
    unit: str,
    stream: str,
    level_s: int,
    span_s: tuple[float, float],
    names: Collection[str] | None = None,
) -> Binned:
    """The whole bins that touch the span."""
    from_s, to_s = span_s
    pages = select(schema.summaries).where(
        schema.of_unit(schema.summaries, unit),
        _pages.stream == stream,
        _pages.level_s == level_s,
        _pages.start_s.between(from_s - level_s * BINS_PER_PAGE, to_s),
    )
    still_open = schema.OPEN_CHUNKS.where(schema.of_unit(schema.series, unit), _series.stream == stream)
    parts = [_decoded(row, names) for row in connection.execute(pages)]
    blocks = [decode_row(row) for row in connection.execute(still_open)]
    if blocks:
        newest = of_samples(in_time_order(blocks))
        parts.append(newest if names is None else newest.only(names))
    bins = Binned.merged(parts, level_s)
    return bins.bins((bins.start_s + level_s > from_s) & (bins.start_s <= to_s))


def nth_newest_page_s(connection: Connection, unit: str, newer: int) -> float | None:
    """The start of the half hour with motion that has this many such half hours after it."""
    query = select(_pages.start_s).where(
        schema.of_unit(schema.summaries, unit), _pages.stream == MOTION_STREAM, _pages.level_s == LEVELS_S[0]
    )
    found: float | None = connection.scalar(query.order_by(_pages.start_s.desc()).offset(newer).limit(1))
    return found


def _decoded(row: Row[*tuple[Any, ...]], only: Collection[str] | None = None) -> Binned:
    names = tuple(parse_json(row.column_names))
    values = unpack(1 + 4 * len(names), row.bin_count, row.encoding, row.data)
    bins = Binned(row.level_s, values[0], names, values[1:].reshape(4, len(names), row.bin_count))
    return bins if only is None else bins.only(only)
