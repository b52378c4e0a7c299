"""Each minute's statistics as a table, in which thinned and full-rate stretches look alike."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, nextafter

from estimation import channels
from estimation.binned import Binned
from estimation.records import MOTION_STREAM
from estimation.series import FloatArray, Series
from estimation.trend import SHARES
from storage.history.history import History
from storage.history.join import joined_name
from storage.history.summaries import LEVELS_S, STREAMS
from storage.tables.units import outside_name

_DAY_S = 86_400
_NO_MEAN = (channels.HEADING, channels.YAW, channels.WIND_FROM, channels.LINE_MODEL)
"""Angles that wrap round, and codes, have no arithmetic mean."""


def minute_columns(history: History, unit: str) -> list[str]:
    measured, estimated = history.sample_columns(unit)
    return list(_table(Binned.merged([], 0.0), [*measured, *estimated]).columns)


def minutes(history: History, unit: str, from_s: float, to_s: float) -> Iterator[Series]:
    """The whole minutes that touch the range, a day at a time."""
    measured, estimated = history.sample_columns(unit)
    hours = history.statistics(unit, MOTION_STREAM, LEVELS_S[-1], from_s, to_s, names=())
    for day_s in hours.coarser(_DAY_S).start_s.tolist():
        span_s, parts = (max(from_s, day_s), min(to_s, nextafter(day_s + _DAY_S, -inf))), []
        for stream in STREAMS:
            bins = history.statistics(unit, stream, LEVELS_S[0], *span_s)
            taken = () if stream == MOTION_STREAM else measured
            parts.append(replace(bins, names=tuple(joined_name(name, taken) for name in bins.names)))
        if len(day := Binned.merged(parts, LEVELS_S[0])):
            yield _table(day, [*measured, *estimated])


def _table(bins: Binned, names: list[str]) -> Series:
    columns: dict[str, FloatArray] = {}
    for name in names:
        columns |= {f"min_{name}": bins.least(name), f"max_{name}": bins.greatest(name)}
        if name not in _NO_MEAN and not name.endswith("decision"):
            columns[f"mean_{name}"] = bins.mean(name)
        columns[f"{outside_name(name)}_count"] = bins.count(name)
    if "decision" in names:
        columns |= {name: bins.mean(name) for name in SHARES.values()}
    return Series(bins.start_s, columns)
