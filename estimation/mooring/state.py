"""The moorings as the screen shows them."""

import math
from dataclasses import dataclass
from enum import IntEnum

from estimation.mooring.cells.state import LineCell
from estimation.mooring.fatigue.state import LineFatigue
from estimation.mooring.layout import Line
from estimation.mooring.loss import Loss
from estimation.quality import Status
from estimation.series import FloatArray, Series

PEAK_SPAN_S = 600.0
TREND_SPAN_S = 1200.0
TRACK_SPAN_S = 300.0
OFFSET = "offset_m"


class Level(IntEnum):
    NORMAL = 0
    WARNING = 1
    ALARM = 2


@dataclass(frozen=True)
class Break:
    """A line that is out of the model. `rivals` names other lines that would explain the motion as well."""

    time_s: float
    confirmed: bool
    rivals: str = ""


@dataclass(frozen=True)
class Levels:
    """The tension levels in force, as shares of each line's breaking load."""

    warning_share: float
    alarm_share: float


@dataclass(frozen=True)
class LineLoad:
    """`peak_N` is the highest of the last ten minutes; `level` is that of the line's standing alarm."""

    line: Line
    level: Level
    broken: Break | None
    fatigue: LineFatigue
    peak_N: float | None
    tension_N: float | None = None
    sd_N: float | None = None
    cell: LineCell | None = None
    if_lost: Loss | None = None
    shape_m: FloatArray | None = None
    """Points (x, y, z) in the site's axes, from the fairlead to the anchor."""

    def unknown(self) -> "LineLoad":
        """Without what describes the present."""
        return LineLoad(self.line, self.level, self.broken, self.fatigue, self.peak_N)


@dataclass(frozen=True)
class Offset:
    surge_m: float
    sway_m: float
    yaw_rad: float

    @property
    def distance_m(self) -> float:
        return math.hypot(self.surge_m, self.sway_m)


@dataclass(frozen=True)
class MooringState:
    """`trend` holds each second's highest tensions and offset; `track` the last minutes' surge and sway.

    `break_watch` says whether a broken line would be noticed.
    """

    status: Status
    method: str
    levels: Levels
    lines: tuple[LineLoad, ...]
    offset: Offset | None
    offset_level: Level
    break_watch: Status
    trend: Series
    track: Series
