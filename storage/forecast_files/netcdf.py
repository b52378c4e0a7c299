"""Forecasts as NetCDF files, on a grid or at points."""

from pathlib import Path

import numpy as np

from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.series import FloatArray
from estimation.unit import Position
from estimation.waves.forecast import HS, TP, Forecast
from storage.errors import InputError
from storage.forecast_files import netcdf_names
from storage.forecast_files.conventions import Sense, si_per_unit, stated_sense
from storage.forecast_files.hours import DIRECTIONS, plausible_hours, require_usable
from storage.forecast_files.netcdf_cell import Cell, nearest_wet_cell
from storage.forecast_files.netcdf_names import EASTWARD_WIND, NAMINGS, NORTHWARD_WIND
from storage.forecast_files.netcdf_variables import (
    attributes,
    is_time,
    long_dimensions,
    named,
    unix_seconds,
)
from storage.netcdf.dataset import Dataset, Variable, open_netcdf, values
from storage.tables.limits import HELD

_NEEDED = {HS: "significant wave height in metres", TP: "peak wave period in seconds"}


def read_netcdf(path: Path, position: Position | None) -> Forecast:
    with open_netcdf(path) as dataset:
        return _forecast(path, dataset, position)


def _forecast(path: Path, dataset: Dataset, position: Position | None) -> Forecast:
    height = _needed(path, dataset, HS)
    _needed(path, dataset, TP)
    clock = _time_variable(path, dataset, height)
    HELD.check(path, 0, clock.size)
    time_s = _times(path, clock)
    time_dimension = clock.dimensions[0] if clock.ndim else ""
    cell = nearest_wet_cell(path, dataset, height, time_dimension, position)
    columns, going_to = _columns(dataset, height, cell)
    if TP not in columns:
        raise InputError(f"{path} gives the peak period on another grid than {height.name}. Export one grid.")
    rising_s, order = np.unique(time_s, return_index=True)
    if np.isfinite(time_s).sum() > np.isfinite(rising_s).sum():
        raise InputError(f"{path}: {clock.name} holds the same time twice. Export one model run only.")
    hours = plausible_hours(time_s, columns, going_to).rows(order[np.isfinite(rising_s)])
    require_usable(path, hours)
    about = attributes(dataset)
    return Forecast(
        f"{path.name} ({cell.words})" if cell.words else path.name,
        _reference_time_s(path, dataset, default_s=float(hours.time_s[0])),
        hours,
        str(about.get("credit") or about.get("institution") or "")[:200],
    )


def _candidates(dataset: Dataset, column: str) -> list[Variable]:
    """The unit tells a peak period from ERA5's `tp`, which is total precipitation."""
    return [v for v in named(dataset, NAMINGS[column]) if si_per_unit(column, attributes(v))]


def _needed(path: Path, dataset: Dataset, column: str) -> Variable:
    if found := _candidates(dataset, column):
        return found[0]
    naming = NAMINGS[column]
    raise InputError(
        f"{path} has no {_NEEDED[column]}. Export it too, named {' or '.join(naming.variables[:3])}, "
        f"or with the standard_name {naming.standard_names[0]}."
    )


def _time_variable(path: Path, dataset: Dataset, height: Variable) -> Variable:
    references = {variable.name for variable in named(dataset, netcdf_names.REFERENCE_TIME)}
    times = [
        variable
        for variable in dataset.variables.values()
        if is_time(variable)
        and variable.name not in references
        and variable.ndim <= 1
        and set(variable.dimensions) <= set(height.dimensions)
    ]
    if not times:
        raise InputError(
            f"{path} gives no times for {height.name}. It needs a variable with units "
            'such as "hours since 2026-01-01".'
        )
    return max(times, key=lambda variable: variable.size)


def _times(path: Path, variable: Variable) -> FloatArray:
    try:
        return unix_seconds(variable)
    except (ValueError, OverflowError) as error:
        raise InputError(
            f"{path}: {variable.name} does not hold real dates ({error}). Check its units and calendar."
        ) from error


def _reference_time_s(path: Path, dataset: Dataset, default_s: float) -> float:
    for variable in filter(is_time, named(dataset, netcdf_names.REFERENCE_TIME)):
        times_s = _times(path, variable)
        if np.isfinite(times_s).any():
            return float(np.nanmax(times_s))
    return default_s


def _columns(dataset: Dataset, height: Variable, cell: Cell) -> tuple[dict[str, FloatArray], set[str]]:
    """The cell's values in SI units, and which of its directions are "to"."""
    columns, going_to = {}, set()
    shape = set(long_dimensions(height))
    for column in NAMINGS:
        variable = next((v for v in _candidates(dataset, column) if set(long_dimensions(v)) == shape), None)
        if variable is None:
            continue
        if column in DIRECTIONS:
            sense = _sense(dataset, variable)
            if sense is None:
                continue
            if sense is Sense.TO:
                going_to.add(column)
        factor = si_per_unit(column, attributes(variable)) or np.nan
        columns[column] = values(variable, cell.index).ravel() * factor
    east, north = columns.pop(EASTWARD_WIND, None), columns.pop(NORTHWARD_WIND, None)
    if east is not None and north is not None:
        columns.setdefault(WIND_SPEED, np.hypot(east, north))
        columns.setdefault(WIND_FROM, np.arctan2(-east, -north))
    return columns, going_to


def _sense(dataset: Dataset, variable: Variable) -> Sense | None:
    by_ecmwf = "ecmf" in (about := str(attributes(dataset)).lower()) or "ecmwf" in about
    known = by_ecmwf and variable.name in netcdf_names.ECMWF_DIRECTIONS
    return stated_sense(attributes(variable)) or (Sense.FROM if known else None)
