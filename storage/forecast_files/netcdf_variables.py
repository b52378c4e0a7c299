"""Finding and reading the variables of an open NetCDF file."""

from collections.abc import Iterator
from datetime import UTC, datetime

import numpy as np

from estimation.series import FloatArray
from storage.forecast_files.netcdf_names import Naming
from storage.netcdf.dataset import Dataset, Variable, values


def attributes(owner: "Dataset | Variable") -> dict[str, object]:
    return {name: owner.getncattr(name) for name in owner.ncattrs()}


def named(dataset: Dataset, naming: Naming) -> Iterator[Variable]:
    """The variables that answer to a naming, best first."""
    variables = dataset.variables.values()
    for name in naming.variables:
        yield from (variable for variable in variables if variable.name.lower() == name)
    for name in naming.standard_names:
        yield from (variable for variable in variables if getattr(variable, "standard_name", "") == name)


def long_dimensions(variable: Variable) -> list[str]:
    return [name for name, size in zip(variable.dimensions, variable.shape, strict=True) if size != 1]


def is_time(variable: Variable) -> bool:
    return " since " in str(getattr(variable, "units", ""))


def unix_seconds(variable: Variable) -> FloatArray:
    """A model calendar's dates are taken at face value. Raises ValueError for one such as 30 February."""
    from netCDF4 import num2date

    counts = values(variable, {}).ravel()
    known = np.isfinite(counts)
    dates = num2date(counts[known], variable.units, getattr(variable, "calendar", "standard"))
    seconds = np.full(len(counts), np.nan)
    seconds[known] = [
        round(datetime(d.year, d.month, d.day, d.hour, d.minute, d.second, d.microsecond, UTC).timestamp())
        for d in np.asarray(dates)
    ]
    return seconds
