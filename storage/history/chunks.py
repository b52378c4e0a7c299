"""Samples as stored bytes. This is the file format: add an encoding, but never change one.

A chunk holds rows in time order from one whole minute, [60 k, 60 k + 60). So its first time alone
places it, and one index serves every range read.
"""

import json
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from estimation.series import FloatArray, Series

CHUNK_S = 60.0

PLAIN = "f8le-zlib"
"""Little-endian float64, a column after the other with time first, deflated. Suits rounded readings."""
SHUFFLED = "f8le-shuffle-zlib"
"""The same, with byte 0 of every value first, then byte 1, and so on. Suits computed values."""

_FEW_ROWS = 32


class UnreadableChunkError(Exception):
    """Stored bytes or text are not what their row in the table says they are."""


@dataclass(frozen=True)
class Chunk:
    """The fields are named as the columns of the `chunks` table."""

    first_s: float
    last_s: float
    row_count: int
    encoding: str
    data: bytes


def minute_start(time_s: float) -> float:
    return time_s // CHUNK_S * CHUNK_S


def in_time_order(parts: Sequence[Series]) -> Series:
    """All the rows by time. Rows of equal time keep their order."""
    series = parts[0] if len(parts) == 1 else Series.concatenate(parts)
    if (series.time_s[1:] >= series.time_s[:-1]).all():
        return series
    return series.rows(np.argsort(series.time_s, kind="stable"))


def encode(series: Series, is_final: bool = True) -> Iterator[Chunk]:
    """A chunk for each minute of a series in time order. A row with no time cannot be placed."""
    values = np.array([series.time_s, *series.columns.values()], dtype="<f8")
    values = values[:, np.isfinite(values[0])]
    if not values.size:
        return
    for part in np.split(values, np.flatnonzero(np.diff(values[0] // CHUNK_S)) + 1, axis=1):
        yield Chunk(float(part[0, 0]), float(part[0, -1]), part.shape[1], *pack(part, is_final))


def decode(names: Sequence[str], row_count: int, encoding: str, data: bytes) -> Series:
    values = unpack(len(names) + 1, row_count, encoding, data)
    return Series(values[0], dict(zip(names, values[1:], strict=True)))


def decode_row(row: Any) -> Series:
    """A row of `chunks` that is joined to its series."""
    return decode(parse_json(row.column_names), row.row_count, row.encoding, row.data)


def parse_json(text: str) -> Any:
    """SQLite's own check does not look inside a cell, so damage there first shows here."""
    try:
        return json.loads(text)
    except (ValueError, TypeError) as error:
        raise UnreadableChunkError(str(error)) from error


def pack(values: FloatArray, is_final: bool = True) -> tuple[str, bytes]:
    """The smaller encoding of an array that is indexed by column and row.

    What is to be written again within the minute is wrapped in zlib's checksum, but not made smaller.
    """
    plain = values.astype("<f8", copy=False).tobytes()
    if not is_final:
        return PLAIN, zlib.compress(plain, 0)
    packed = {PLAIN: zlib.compress(plain, 1)}
    if values.shape[1] > _FEW_ROWS:
        packed[SHUFFLED] = zlib.compress(np.frombuffer(plain, np.uint8).reshape(-1, 8).T.tobytes(), 1)
    return min(packed.items(), key=lambda item: len(item[1]))


def unpack(column_count: int, row_count: int, encoding: str, data: bytes) -> FloatArray:
    if encoding not in (PLAIN, SHUFFLED):
        raise UnreadableChunkError(f"unknown encoding {encoding!r}")
    try:
        octets = np.frombuffer(zlib.decompress(data), np.uint8)
        if encoding == SHUFFLED:
            octets = octets.reshape(8, -1).T
        return octets.flatten().view("<f8").reshape(column_count, row_count)
    except (zlib.error, ValueError, TypeError) as error:
        raise UnreadableChunkError(str(error)) from error
