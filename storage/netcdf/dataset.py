"""Opening a NetCDF file safely, and reading its numbers."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from estimation.series import FloatArray
from storage.errors import InputError
from storage.netcdf.classic import announced_bytes

if TYPE_CHECKING:
    import netCDF4

Dataset: TypeAlias = "netCDF4.Dataset"
Variable: TypeAlias = "netCDF4.Variable[Any]"
Selection = Mapping[str, int | slice]

_LIBRARY = threading.Lock()
"""The NetCDF library crashes the process if two threads use it at once."""


@contextmanager
def open_netcdf(path: Path) -> Iterator[Dataset]:
    """Any NetCDF file. Damage becomes an InputError, also where it shows only as values are read."""
    with _LIBRARY:
        import netCDF4

        try:
            # Before the library sees it: a damaged count in the header makes it fill the memory.
            if path.stat().st_size < announced_bytes(path):
                raise EOFError
            with netCDF4.Dataset(path.resolve()) as dataset:
                yield dataset
        except (OSError, RuntimeError, ValueError, TypeError, LookupError, EOFError, OverflowError) as error:
            raise InputError(f"{path} is a damaged or incomplete NetCDF file. Copy it again.") from error


def values(variable: Variable, selection: Selection) -> FloatArray:
    """Unpacked, with NaN for fills. A dimension that `selection` does not name is read whole."""
    chosen = variable[tuple(selection.get(name, slice(None)) for name in variable.dimensions) or ...]
    return np.asarray(np.ma.filled(np.ma.asarray(chosen, dtype=float), np.nan))
