"""Waves as a table: a row for each time and frequency, or a height and a period for each time."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from estimation.readings import TABLE_FORMAT
from estimation.series import FloatArray
from estimation.waves.spectrum import MeasuredWaves, Spectrum
from storage.errors import InputError
from storage.tables import Table
from storage.tables.times import TIME_COLUMNS
from storage.wave_files.fields import USUAL_DURATION_S, mean_from_rad, parametric_waves

_SPECTRUM = ("frequency_hz", "density_m2_per_hz")
_SEA_STATE = ("hs_m", "tp_s")
_DIRECTIONS = ("direction", "direction_from", "wave_direction", "wave_from")
_SPELLINGS = {
    **{name: name for name in (*_SPECTRUM, *_SEA_STATE)},
    **dict.fromkeys(TIME_COLUMNS, "time_s"),
    **dict.fromkeys((name + unit for name in _DIRECTIONS for unit in ("", "_deg")), "direction_deg"),
    "density_m2_hz": "density_m2_per_hz",
}
_EXAMPLE = "time_s,frequency_hz,density_m2_per_hz or time,hs_m,tp_s"
_MISSING_CODES = (999.0, 999.9, 999.99, 9999.0)
_LONGEST_DURATION_S = 3 * 3600.0
"""Times further apart than this are samples of the sea, and say nothing of how long each was measured."""


def read(path: Path) -> Iterator[MeasuredWaves]:
    table = Table(path, _SPELLINGS.__contains__, _EXAMPLE)
    columns = {_SPELLINGS[name]: index for name, index in reversed(table.columns.items())}
    names = next((names for names in (_SPECTRUM, _SEA_STATE) if columns.keys() >= {"time_s", *names}), None)
    if names is None:
        raise InputError(
            f"{table.header_place}: the columns are "
            f"{', '.join(table.header.titles)[:200]}. Measured waves need {_EXAMPLE}."
        )
    by_time = _rows_by_time(table, columns, names)
    table.check_wave_times(columns["time_s"], sorted(by_time))
    duration_s = _duration_s(list(by_time))
    if names == _SEA_STATE:
        for end_s, rows in by_time.items():
            yield from parametric_waves(TABLE_FORMAT, end_s, duration_s, *rows[0].tolist())
    else:
        for end_s, rows in _without_cut_ending(by_time).items():
            yield _spectral_waves(end_s, duration_s, rows)


def _rows_by_time(table: Table, columns: Mapping[str, int], names: Sequence[str]) -> dict[float, FloatArray]:
    """Rows of the two named values and the direction, in the file's order."""
    indices = [columns[name] for name in (*names, "direction_deg") if name in columns]
    no_direction = [] if "direction_deg" in columns else [math.nan]
    found: defaultdict[float, dict[float, list[float]]] = defaultdict(dict)
    for row in table.rows():
        rows = found[table.time(row, columns["time_s"])]
        values = table.numbers(row, indices) + no_direction
        if names == _SPECTRUM and not values[0] >= 0:
            raise table.error(row, indices[0], "is not a frequency. Give it in Hz")
        first = rows.setdefault(values[0] if names == _SPECTRUM else 0.0, values)
        if first is not values and not np.array_equal(first, values, equal_nan=True):
            problem = "is given twice, with different values. Keep one row for each time and frequency"
            raise table.error(row, indices[0] if names == _SPECTRUM else columns["time_s"], problem)
    return {time_s: np.array(list(rows.values())) for time_s, rows in found.items()}


def _duration_s(times_s: list[float]) -> float:
    spacing_s = float(np.median(np.diff(sorted(times_s)))) if len(times_s) > 1 else math.inf
    return spacing_s if spacing_s <= _LONGEST_DURATION_S else USUAL_DURATION_S


def _without_cut_ending(by_time: dict[float, FloatArray]) -> dict[float, FloatArray]:
    """A last spectrum with only the first frequencies of the one before would pass for a lower sea."""
    if len(by_time) > 1:
        *_, before, last = by_time.values()
        if len(last) < len(before) and np.array_equal(last[:, 0], before[: len(last), 0]):
            return dict(list(by_time.items())[:-1])
    return by_time


def _spectral_waves(end_s: float, duration_s: float, rows: FloatArray) -> MeasuredWaves:
    rows = rows[np.argsort(rows[:, 0])]
    frequency_hz, density, direction_deg = rows[rows[:, 0] > 0].T.copy()
    density[np.isin(density, _MISSING_CODES)] = math.nan
    spectrum = Spectrum(frequency_hz, density)
    return MeasuredWaves(TABLE_FORMAT, end_s, duration_s, spectrum, mean_from_rad(spectrum, direction_deg))
