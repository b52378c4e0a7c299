"""The record of waves and wind that drives a simulation."""

from pathlib import Path

import numpy as np

from estimation import channels
from estimation.series import Series
from storage.errors import InputError
from storage.motion_log import MotionLogSource
from storage.tables.limits import HELD

_LONGEST_GAP_S = 2.0
_SPANS_S = (10.0, 86400.0)
_PLAUSIBLE = {channels.WAVE_ELEVATION: (-40.0, 40.0), channels.WIND_SPEED: (-10.0, 100.0)}
"""A wind along one axis can turn round in a lull."""


def read_inputs(path: Path) -> Series:
    """Elevation, and wind if the file has it. Empty cells are bridged, unless they could hide a wave."""
    log = _read(path)
    if channels.WAVE_ELEVATION not in log.columns:
        raise InputError(f"{path} has no wave_elevation_m. Add that column, with zeros for still water.")
    if not _SPANS_S[0] <= (span_s := np.ptp(log.time_s)) <= _SPANS_S[1]:
        raise InputError(f"{path} spans {span_s:g} s. Give a record of {_SPANS_S[0]:g} to {_SPANS_S[1]:g} s.")
    columns = {}
    for name in _PLAUSIBLE.keys() & log.columns.keys():
        known, (least, most) = log.rows(np.isfinite(log[name])), _PLAUSIBLE[name]
        edges_s = np.concatenate([log.time_s[:1], known.time_s, log.time_s[-1:]])
        if (gaps_s := np.diff(edges_s)).max() > _LONGEST_GAP_S:
            raise InputError(
                f"{path} has no {name} for {gaps_s.max():g} s after time {edges_s[gaps_s.argmax()]:.10g}. "
                f"Give a value at least every {_LONGEST_GAP_S:g} s."
            )
        if len(wrong := known.rows((known[name] < least) | (known[name] > most))):
            raise InputError(
                f"{path} has {name} = {wrong[name][0]:g} at time {wrong.time_s[0]:.10g}, which is outside "
                f"{least:g} to {most:g}. Check its unit."
            )
        columns[name] = np.interp(log.time_s, known.time_s, known[name])
    return Series(log.time_s, columns)


def _read(path: Path) -> Series:
    """Only the columns that have a value. Readings are not kept: they take twenty times the memory."""
    rows = (
        (reading.time_s, *(reading.values.get(name, np.nan) for name in _PLAUSIBLE))
        for reading in MotionLogSource(path, path.name, HELD)
    )
    time_s, *values = np.fromiter(rows, np.dtype((float, 1 + len(_PLAUSIBLE)))).T.copy()
    return Series(
        time_s, {name: v for name, v in zip(_PLAUSIBLE, values, strict=True) if np.isfinite(v).any()}
    )
