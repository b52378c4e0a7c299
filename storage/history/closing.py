"""Closing chunks: merging those of a minute, and counting them into the summaries.

Frequent commits make tiny chunks, which compress badly. The pages that they free are reused.
"""

from collections import defaultdict
from collections.abc import Mapping

from sqlalchemy import Connection, bindparam, delete, insert

from estimation.binned import Binned
from estimation.series import Series
from storage.history import schema, summaries
from storage.history.chunks import CHUNK_S, decode_row, encode, in_time_order, minute_start

_Key = tuple[int, int | None]
"""The ids of a series and a run."""

_chunks, _series = schema.chunks.c, schema.series.c
_OPEN = schema.OPEN_CHUNKS.where(
    _series.unit_id == bindparam("unit"), _series.stream == bindparam("of_stream")
)
_MOST_PARAMETERS = 500
_DELETE = delete(schema.chunks).where(_chunks.id.in_(bindparam("chunks", expanding=True)))


def close_chunks(
    connection: Connection, unit_id: int, stream: str, open_minute_s: float, unwritten: Mapping[_Key, Series]
) -> None:
    """All of the stream that are open, whichever run left them so, except those of one minute.

    `unwritten` rows are of other minutes, and are closed with them.
    """
    keys = {"unit": unit_id, "of_stream": stream}
    found = sorted(connection.execute(_OPEN, keys), key=lambda row: row.id)
    due = [row for row in found if minute_start(row.first_s) != open_minute_s]
    if not due and not unwritten:
        return
    parts: dict[_Key, list[Series]] = defaultdict(list)
    for row in due:
        block = decode_row(row)
        parts[row.series_id, row.run_id].append(block)
    for key, block in unwritten.items():
        parts[key].append(block)
    merged = {key: in_time_order(blocks) for key, blocks in parts.items()}
    rows = [
        vars(chunk) | {"series_id": series_id, "run_id": run_id, "closed": True}
        for (series_id, run_id), series in merged.items()
        for chunk in encode(series)
    ]
    for first in range(0, len(due), _MOST_PARAMETERS):
        connection.execute(_DELETE, {"chunks": [row.id for row in due[first : first + _MOST_PARAMETERS]]})
    connection.execute(insert(schema.chunks), rows)
    if stream in summaries.STREAMS:
        bins = Binned.merged([summaries.of_samples(series) for series in merged.values()], CHUNK_S)
        summaries.add(connection, unit_id, stream, bins)
