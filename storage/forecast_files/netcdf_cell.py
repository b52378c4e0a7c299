"""Choosing the cell of a NetCDF file that serves a position."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from estimation.series import FloatArray
from estimation.unit import Position
from storage.errors import InputError
from storage.forecast_files.nearest import PlaceError, distance_m, place_words, position_at
from storage.forecast_files.netcdf_names import LATITUDE, LONGITUDE, Naming
from storage.forecast_files.netcdf_variables import long_dimensions, named
from storage.netcdf.dataset import Dataset, Variable, values

_GRID_REACH_M = 10_000.0
_POINT_REACH_M = 25_000.0


@dataclass(frozen=True)
class Cell:
    """`words` says where it is, if the file does."""

    index: dict[str, int]
    words: str = ""


def nearest_wet_cell(
    path: Path, dataset: Dataset, height: Variable, time_dimension: str, position: Position | None
) -> Cell:
    space = [name for name in long_dimensions(height) if name != time_dimension]
    if position is None:
        if space:
            raise PlaceError(
                f"{path} covers an area, and the unit has no position. "
                "Give one with --position LAT,LON, or in the site file."
            )
        return Cell({})
    latitude, longitude = (_coordinate(dataset, naming, space) for naming in (LATITUDE, LONGITUDE))
    if latitude is None or longitude is None:
        if space:
            raise InputError(f"{path} gives no latitude and longitude for {height.name}. Export them too.")
        return Cell({})
    latitude, longitude = np.broadcast_arrays(latitude, longitude)
    for name, size in zip(space, latitude.shape, strict=True):
        if size == 1:
            raise InputError(f"{path}: {height.name} also varies along {name!r}. Export one {name} only.")
    distances_m = distance_m(position, latitude, longitude)
    reach_m = _reach_m(latitude, longitude, distances_m)
    if distances_m.min() > reach_m:
        raise PlaceError(
            f"{path} does not cover {place_words(position)}: its nearest point is "
            f"{distances_m.min() / 1e3:,.0f} km away. Check the position, or use a file for this area."
        )
    if space:
        distances_m = _wet_only(height, space, np.where(distances_m <= reach_m, distances_m, np.inf))
    if distances_m.min() > reach_m:
        raise PlaceError(
            f"{path} has only land or ice within {reach_m / 1e3:.0f} km of {place_words(position)}. "
            "Check the position."
        )
    index = np.unravel_index(distances_m.argmin(), distances_m.shape)
    place = place_words(position_at(latitude[index], longitude[index]))
    words = f"{place}, {distances_m[index] / 1e3:.0f} km away"
    return Cell(dict(zip(space, map(int, index), strict=True)), words)


def _coordinate(dataset: Dataset, naming: Naming, space: list[str]) -> FloatArray | None:
    """With an axis for each of `space`, of length one where the coordinate does not vary."""
    for variable in named(dataset, naming):
        own = long_dimensions(variable)
        if set(own) <= set(space):
            degrees = values(variable, {}).squeeze().transpose([own.index(n) for n in space if n in own])
            return np.expand_dims(degrees, [axis for axis, name in enumerate(space) if name not in own])
    return None


def _reach_m(latitude: FloatArray, longitude: FloatArray, distances_m: FloatArray) -> float:
    """How far off a cell may be: on a coarse grid, the diagonal of the nearest one."""
    if latitude.ndim != 2:
        return _POINT_REACH_M
    row, column = np.unravel_index(distances_m.argmin(), distances_m.shape)
    across = (abs(row - 1), abs(column - 1))
    nearest = position_at(latitude[row, column], longitude[row, column])
    diagonal_m = float(distance_m(nearest, latitude[across], longitude[across]))
    return max(_GRID_REACH_M, diagonal_m) if math.isfinite(diagonal_m) else _GRID_REACH_M


def _wet_only(height: Variable, space: list[str], distances_m: FloatArray) -> FloatArray:
    """Some models write land as zero, so a cell that never has a wave is dry."""
    window = tuple(slice(near.min(), near.max() + 1) for near in np.nonzero(np.isfinite(distances_m)))
    heights = values(height, dict(zip(space, window, strict=True)))
    others = tuple(axis for axis, name in enumerate(height.dimensions) if name not in space)
    wet = np.zeros(distances_m.shape, dtype=bool)
    wet[window] = ((heights > 0) & (heights < 9999)).any(axis=others)
    return np.where(wet, distances_m, np.inf)
