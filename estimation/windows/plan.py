"""The coming hours as the crew sees them, and how past forecasts fared."""

from dataclasses import dataclass

from estimation.series import Series
from estimation.waves.forecast import Forecast

BAND_PROBABILITY = 0.9

UNTIL = "until_s"
HS = "hs_m"
HS_LOW = "hs_low_m"
HS_HIGH = "hs_high_m"
TP = "tp_s"
HEAVE = "significant_heave_m"
HEAVE_LOW = "significant_heave_low_m"
HEAVE_HIGH = "significant_heave_high_m"
HEAVE_LIMIT = "significant_heave_limit_m"
P_EXCEED = "p_exceed"
DECISION = "decision"
PRESSURE_SWING = "pressure_swing_Pa"
P_EXCEED_DOWNHOLE = "p_exceed_downhole"
DOWNHOLE_BINDS = "downhole_binds"

MEASURED = "measured_m"
FORECAST_24H = "forecast_24h_m"
FORECAST_6H = "forecast_6h_m"


@dataclass(frozen=True)
class Window:
    """A run of GO long enough for the job. `p_exceed` is that of its worst hour, by either criterion.

    It is `open_ended` where it lasts to the end of the plan, and so may last longer.
    """

    start_s: float
    end_s: float
    p_exceed: float
    open_ended: bool


@dataclass(frozen=True)
class Plan:
    """`hours` has a row per forecast step, which stands for the time from `time_s` to `UNTIL`.

    `HEAVE_LOW` to `HEAVE_HIGH` holds the significant heave with `BAND_PROBABILITY`, as `HS_LOW` to `HS_HIGH`
    does the sea, by the assumed error of the forecast alone. A row is GO while its
    `HEAVE` is under `HEAVE_LIMIT`. `DECISION` is a `Decision`'s number; an unknown row has NO_DATA, and NaN
    for heave. With a well there are also `PRESSURE_SWING` (the most probable largest amplitude in a job),
    `P_EXCEED_DOWNHOLE` and `DOWNHOLE_BINDS` (1 or 0). `notes` say what was assumed, in the crew's words.
    """

    forecast: Forecast
    hours: Series
    windows: tuple[Window, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class LeadSkill:
    """The record of the forecasts for `from_s` to `to_s` (which may be infinite) after their issue.

    `count` is of hours scored. `bias` and `scatter` are the mean and standard deviation of
    ln(measured / forecast): a bias of 0.1 means about 10 % more heave than forecast. With no count they and
    `share_in_band` are None.
    """

    from_s: float
    to_s: float
    count: int
    bias: float | None
    scatter: float | None
    share_in_band: float | None
    sets_band: bool = False


@dataclass(frozen=True)
class ForecastSkill:
    """`recent` has three days of hourly significant heave: `MEASURED`, `FORECAST_24H`, `FORECAST_6H`.

    `sets_bands` is true once the record of any row has taken over from the assumed uncertainty.
    """

    rows: tuple[LeadSkill, ...]
    recent: Series
    sets_bands: bool
