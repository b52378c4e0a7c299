"""The moorings as the screen shows them."""

from dataclasses import dataclass
from enum import IntEnum

from estimation.mooring.layout import Line
from estimation.quality import Status
from estimation.series import FloatArray, Series

PEAK_SPAN_S = 600.0
TREND_SPAN_S = 1200.0
TRACK_SPAN_S = 300.0


class Level(IntEnum):
    NORMAL = 0
    WARNING = 1
    ALARM = 2


@dataclass(frozen=True)
class LineLoad:
    """`peak_N` is the highest of the last ten minutes; `level` is that of the line's standing alarm."""

    line: Line
    level: Level
    tension_N: float | None
    peak_N: float | None
    shape_m: FloatArray | None
    """Points (x, y, z) in the site's axes, from the fairlead to the anchor."""


@dataclass(frozen=True)
class Offset:
    surge_m: float
    sway_m: float
    yaw_rad: float


@dataclass(frozen=True)
class MooringState:
    """`trend` holds each second's highest tensions and offset; `track` the last minutes' surge and sway."""

    status: Status
    method: str
    lines: tuple[LineLoad, ...]
    offset: Offset | None
    offset_level: Level
    trend: Series
    track: Series
