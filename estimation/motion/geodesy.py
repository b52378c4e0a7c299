"""From latitude, longitude and heading to offsets in a site's own axes."""

import math

from estimation.unit import Position

# WGS 84
_EQUATORIAL_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.694_379_990_14e-3


def wrap(angle_rad: float) -> float:
    """The same direction, between −π and π."""
    return math.remainder(angle_rad, math.tau)


class SiteFrame:
    """The tangent plane at the site: x along its heading, y to port. Good to 2 mm at 100 m."""

    def __init__(self, origin: Position, heading_rad: float) -> None:
        self._origin = origin
        self._cos, self._sin = math.cos(heading_rad), math.sin(heading_rad)
        w_squared = 1 - _ECCENTRICITY_SQUARED * math.sin(origin.latitude_rad) ** 2
        self._meridian_radius_m = _EQUATORIAL_RADIUS_M * (1 - _ECCENTRICITY_SQUARED) / w_squared**1.5
        self._parallel_radius_m = _EQUATORIAL_RADIUS_M / math.sqrt(w_squared) * math.cos(origin.latitude_rad)

    def offset_m(self, position: Position) -> tuple[float, float]:
        north = (position.latitude_rad - self._origin.latitude_rad) * self._meridian_radius_m
        east = wrap(position.longitude_rad - self._origin.longitude_rad) * self._parallel_radius_m
        return north * self._cos + east * self._sin, north * self._sin - east * self._cos

    def position(self, x_m: float, y_m: float) -> Position:
        north, east = x_m * self._cos + y_m * self._sin, x_m * self._sin - y_m * self._cos
        return Position(
            self._origin.latitude_rad + north / self._meridian_radius_m,
            wrap(self._origin.longitude_rad + east / self._parallel_radius_m),
        )
