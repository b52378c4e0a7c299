"""Forecasts as tables."""

import math
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.waves import forecast as names
from estimation.waves.forecast import Forecast
from storage.errors import InputError
from storage.forecast_files.hours import plausible_hours, require_usable
from storage.tables import Table, TableWriter
from storage.tables.times import TIME_COLUMNS
from storage.tables.units import si_per_outside_unit
from storage.tables.writers import text_cell

_EXAMPLE = "time,hs_m,tp_s"
_TIME, _ISSUED, _CREDIT = "time", "issued", "credit"


def _spelt(stems: str, unit: str) -> list[str]:
    return [title for stem in stems.split() for title in (f"{stem}_{unit}", stem)]


_GOING_TO = {
    names.WAVE_FROM: _spelt("direction_to wave_to wave_to_direction thq", "deg"),
    names.WIND_SEA_FROM: _spelt("wind_sea_to thq_sea", "deg"),
    names.SWELL_FROM: _spelt("swell_to thq_swell", "deg"),
    WIND_FROM: _spelt("wind_to wind_to_direction", "deg"),
}
_TITLES = {
    names.HS: _spelt("hs hm0 swh vhm0 significant_wave_height wave_height total_hs", "m"),
    names.TP: _spelt("tp pp1d vtpk peak_period peak_wave_period wave_peak_period total_tp", "s"),
    names.WAVE_FROM: _spelt(
        "direction dir direction_from wave_direction wave_dir wave_from wave_from_direction "
        "mean_wave_direction mwd vmdr",
        "deg",
    ),
    names.WIND_SEA_HS: _spelt("wind_sea_hs windsea_hs sea_hs hs_wind_sea hs_windsea hs_sea", "m"),
    names.WIND_SEA_TP: _spelt("wind_sea_tp windsea_tp sea_tp tp_wind_sea tp_windsea tp_sea", "s"),
    names.WIND_SEA_FROM: _spelt(
        "wind_sea_direction windsea_direction sea_direction wind_sea_dir wind_sea_from direction_sea", "deg"
    ),
    names.SWELL_HS: _spelt("swell_hs hs_swell swell_height", "m"),
    names.SWELL_TP: _spelt("swell_tp tp_swell swell_peak_period", "s"),
    names.SWELL_FROM: _spelt("swell_direction swell_dir swell_from direction_swell", "deg"),
    WIND_SPEED: _spelt("wind wind_speed wind_speed_10m", "mps"),
    WIND_FROM: _spelt("wind_direction wind_dir wind_from wind_from_direction wind_direction_10m", "deg"),
}
"""The titles of each column. The first is the one we write, and the earlier wins where a file has two."""
_OTHER_TITLES = {
    _TIME: [*(name for name in TIME_COLUMNS if name != "time_s"), *_spelt("date", "utc"), "time_s"],
    _ISSUED: ["issued", "issued_utc", "issued_s", "forecast_reference_time"],
    _CREDIT: ["credit"],
}
_ACCEPTED = {name: titles + _GOING_TO.get(name, []) for name, titles in (_TITLES | _OTHER_TITLES).items()}
_KNOWN = {title for titles in _ACCEPTED.values() for title in titles}


def read_table(path: Path) -> Forecast:
    table = Table(path, _KNOWN.__contains__, _EXAMPLE)
    found = _titles_found(table)
    place = {name: table.columns[title] for name, title in found.items()}
    columns = [name for name in _TITLES if name in found]
    rows: dict[float, list[float]] = {}
    issue_times_s, credit = set(), ""
    for row in table.rows():
        values = table.numbers(row, [place[name] for name in columns])
        earlier = rows.setdefault(table.time(row, place[_TIME]), values)
        if earlier is not values and not np.array_equal(earlier, values, equal_nan=True):
            raise table.error(row, place[_TIME], "comes twice, with different values. Keep one of the rows")
        if _ISSUED in place and row[place[_ISSUED]].strip():
            issue_times_s.add(table.time(row, place[_ISSUED]))
        if _CREDIT in place:
            credit = credit or row[place[_CREDIT]].strip()[:200]
    if not rows:
        raise InputError(f"{path} has a header and no rows. Add a row for each hour.")
    time_s = np.array(sorted(rows))
    table.check_wave_times(place[_TIME], sorted(rows))
    cells = np.array([rows[moment_s] for moment_s in time_s])
    hours = plausible_hours(
        time_s,
        {name: cells[:, i] * si_per_outside_unit(name) for i, name in enumerate(columns)},
        {name for name, titles in _GOING_TO.items() if found.get(name) in titles},
    )
    require_usable(path, hours)
    return Forecast(path.name, max(issue_times_s, default=float(time_s[0])), hours, credit)


def write_table(path: Path, forecast: Forecast) -> None:
    hours = forecast.hours
    columns = [name for name in _TITLES if name in hours.columns]
    cells = np.column_stack([hours[name] / si_per_outside_unit(name) for name in columns])
    shared = [_iso(forecast.issued_s), text_cell(forecast.credit)]
    with TableWriter(path, [_TIME, *(_TITLES[name][0] for name in columns), _ISSUED, _CREDIT]) as writer:
        writer.write_rows(
            [_iso(time_s), *("" if math.isnan(value) else f"{value:.6g}" for value in values), *shared]
            for time_s, values in zip(hours.time_s, cells, strict=True)
        )


def _iso(time_s: float) -> str:
    return datetime.fromtimestamp(time_s, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _titles_found(table: Table) -> dict[str, str]:
    found = {
        name: title
        for name, titles in _ACCEPTED.items()
        if (title := next(filter(table.columns.__contains__, titles), None))
    }
    if missing := [name for name in (_TIME, names.HS, names.TP) if name not in found]:
        raise InputError(
            f"{table.header_place}: there is no column {' or '.join(missing)}. "
            f"A forecast needs {_EXAMPLE}: the time, the significant wave height in metres "
            "and the peak period in seconds."
        )
    return found
