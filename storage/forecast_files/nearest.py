"""Distances from a position to a model's cells."""

import numpy as np

from estimation.series import FloatArray
from estimation.unit import Position
from storage.errors import InputError

EARTH_RADIUS_M = 6_371_000.0


class PlaceError(InputError):
    """The forecast may be sound, but it does not serve this position."""


def distance_m(position: Position, latitude_deg: FloatArray, longitude_deg: FloatArray) -> FloatArray:
    """Along a great circle, by the haversine formula. Infinite to a cell whose place is unknown."""
    latitude, longitude = np.radians(latitude_deg), np.radians(longitude_deg)
    with np.errstate(invalid="ignore"):
        haversine = (
            np.sin((latitude - position.latitude_rad) / 2) ** 2
            + np.cos(latitude)
            * np.cos(position.latitude_rad)
            * np.sin((longitude - position.longitude_rad) / 2) ** 2
        )
    distance = 2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
    return np.where(np.isnan(distance), np.inf, distance)


def position_at(latitude_deg: float, longitude_deg: float) -> Position:
    return Position(float(np.radians(latitude_deg)), float(np.radians((longitude_deg + 180) % 360 - 180)))


def place_words(position: Position) -> str:
    north, east = np.degrees([position.latitude_rad, position.longitude_rad])
    return f"{abs(north):.3f}° {'N' if north >= 0 else 'S'} {abs(east):.3f}° {'E' if east >= 0 else 'W'}"
