"""Rotated-pole grids, on a sphere."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray
from estimation.unit import Position


@dataclass(frozen=True)
class Pole:
    """Where the rotated grid's north pole lies."""

    longitude_deg: float
    latitude_deg: float

    def rotated_deg(self, position: Position) -> tuple[float, float]:
        """Rotated latitude and longitude. With p the pole's latitude and d = λ − λ_pole + 180°:

        rlat = asin(sin p sin φ − cos p cos φ cos d)
        rlon = atan2(cos φ sin d, cos p sin φ + sin p cos φ cos d)
        """
        p, latitude = math.radians(self.latitude_deg), position.latitude_rad
        d = position.longitude_rad - math.radians(self.longitude_deg - 180)
        x = math.cos(p) * math.sin(latitude) + math.sin(p) * math.cos(latitude) * math.cos(d)
        y = math.cos(latitude) * math.sin(d)
        z = math.sin(p) * math.sin(latitude) - math.cos(p) * math.cos(latitude) * math.cos(d)
        return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))

    def true_deg(self, rlat_deg: FloatArray, rlon_deg: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Latitude and longitude: the inverse of `rotated_deg`."""
        p, rlat, rlon = math.radians(self.latitude_deg), np.radians(rlat_deg), np.radians(rlon_deg)
        x = math.sin(p) * np.cos(rlat) * np.cos(rlon) - math.cos(p) * np.sin(rlat)
        y = np.cos(rlat) * np.sin(rlon)
        z = math.cos(p) * np.cos(rlat) * np.cos(rlon) + math.sin(p) * np.sin(rlat)
        longitude_deg = (np.degrees(np.arctan2(y, x)) + self.longitude_deg) % 360 - 180
        return np.degrees(np.arctan2(z, np.hypot(x, y))), longitude_deg


@dataclass(frozen=True)
class Axis:
    first_deg: float
    step_deg: float
    count: int

    def index(self, degrees: float) -> int | None:
        index = round((degrees - self.first_deg) / self.step_deg)
        return index if 0 <= index < self.count else None

    def degrees(self, indices: range) -> FloatArray:
        return np.array([self.first_deg + self.step_deg * index for index in indices])

    def around(self, index: int, cells: int) -> range:
        return range(max(0, index - cells), min(self.count, index + cells + 1))


@dataclass(frozen=True)
class Grid:
    pole: Pole
    rows: Axis
    columns: Axis

    def index(self, position: Position) -> tuple[int, int] | None:
        """The row and column of the cell that holds the position. None outside the grid."""
        rlat_deg, rlon_deg = self.pole.rotated_deg(position)
        row, column = self.rows.index(rlat_deg), self.columns.index(rlon_deg)
        return None if row is None or column is None else (row, column)


@dataclass(frozen=True)
class Outline:
    """A grid whose axes must be read from the server, and a box that holds all of it."""

    pole: Pole
    latitudes_deg: tuple[float, float]
    longitudes_deg: tuple[float, float]

    def holds(self, position: Position) -> bool:
        (south, north), (west, east) = self.latitudes_deg, self.longitudes_deg
        longitude_deg = math.degrees(math.remainder(position.longitude_rad, math.tau))
        return south <= math.degrees(position.latitude_rad) <= north and west <= longitude_deg <= east
