"""Choosing a file's reader by its first bytes."""

from pathlib import Path

from estimation.unit import Position
from estimation.waves.forecast import Forecast
from storage.errors import InputError
from storage.forecast_files.netcdf import read_netcdf
from storage.forecast_files.table import read_table
from storage.tables.workbook import first_bytes

_NETCDF = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def read_forecast(path: Path, position: Position | None) -> Forecast:
    """NetCDF or a table. `position` picks the cell of a gridded file. Raises InputError."""
    start = first_bytes(path)
    if start == b"GRIB":
        raise InputError(f"{path} is a GRIB file, which Heavewatch does not read. Order it as NetCDF.")
    return read_netcdf(path, position) if start in _NETCDF else read_table(path)
