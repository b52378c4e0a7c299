"""The load forecast as the screen and the tables show it."""

from dataclasses import dataclass

import numpy as np

from estimation.mooring.layout import Mooring
from estimation.mooring.state import Level, Levels
from estimation.quality import Status
from estimation.series import FloatArray, Series
from estimation.windows.plan import UNTIL, ForecastSkill

HORIZON_S = 66 * 3600.0

MEAN, MAX, LOW, HIGH = FIGURES = ("mean", "max", "max_low", "max_high")
"""The mean, the most probable maximum of an hour, and the band that holds that hour's maximum."""
HS = "hs_m"
WIND = "wind_mps"
ANY_LINE = "worst_heading"
"""1 where a direction is unknown. Every line then has the share of the line that is placed worst."""
DRIFTS_OFF = "drifts_off"
LOST_LINE = "line"


def tension(line_number: int, figure: str) -> str:
    return f"tension_{line_number}_{figure}_N"


def offset(figure: str) -> str:
    return f"offset_{figure}_m"


def fatigue(line_number: int) -> str:
    """The share of its life that the line uses within the row."""
    return f"fatigue_{line_number}"


@dataclass(frozen=True)
class Case:
    """A row per forecast step, which lasts to `UNTIL`. Lost lines and unknown steps are NaN."""

    mooring: Mooring
    levels: Levels
    hours: Series

    def shares(self, figure: str) -> FloatArray:
        """Of each line's breaking load, as (lines, rows)."""
        lines = enumerate(self.mooring.lines, 1)
        return np.array([self.hours[tension(n, figure)] / line.breaking_load_N for n, line in lines])

    def highest_share(self, figure: str) -> FloatArray:
        highest: FloatArray = np.fmax.reduce(self.shares(figure))
        return highest

    def tension_level(self, share: float) -> Level:
        return Level(int(share >= self.levels.warning_share) + int(share >= self.levels.alarm_share))

    def offset_level(self, offset_m: float) -> Level:
        circles_m = self.mooring.offset_warning_m, self.mooring.offset_alarm_m
        return Level(sum(bool(offset_m >= radius_m) for radius_m in circles_m))

    def line_name(self, index: int, row: int) -> str:
        return "Any line" if self.hours[ANY_LINE][row] == 1 else self.mooring.lines[index].name

    def after(self, time_s: float) -> "Case":
        return Case(self.mooring, self.levels, self.hours.rows(self.hours[UNTIL] > time_s))


@dataclass(frozen=True)
class LoadForecast:
    """`moored` is with the lines as they are, and `one_lost` with the worst of them gone too.

    That one's number is in `LOST_LINE`. `WIND` is the wind used, at the hub or else at 10 m. While
    `done_share` is under one, the later rows are missing. `notes` say what was assumed, in the crew's words.
    """

    source: str
    issued_s: float
    lost: frozenset[int]
    moored: Case
    one_lost: Case
    notes: tuple[str, ...]
    done_share: float = 1.0


@dataclass(frozen=True)
class LoadProspect:
    """`status` says why there is no forecast, or what is wrong with it.

    `progress` is set while one is being worked out. The records are of the most loaded line's hourly mean and
    maximum, in per cent of its breaking load.
    """

    status: Status
    forecast: LoadForecast | None
    progress: float | None
    mean_record: ForecastSkill
    max_record: ForecastSkill
