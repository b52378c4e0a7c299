"""A wave and wind forecast for one position."""

from dataclasses import dataclass

from estimation.series import Series

HS = "hs_m"
TP = "tp_s"
WAVE_FROM = "wave_from_rad"
WIND_SEA_HS = "wind_sea_hs_m"
WIND_SEA_TP = "wind_sea_tp_s"
WIND_SEA_FROM = "wind_sea_from_rad"
SWELL_HS = "swell_hs_m"
SWELL_TP = "swell_tp_s"
SWELL_FROM = "swell_from_rad"


@dataclass(frozen=True)
class Forecast:
    """`hours` has the columns above, and `channels.WIND_SPEED` (at 10 m) and `channels.WIND_FROM`.

    Its times rise strictly, but need not be an hour apart. Any column but `HS` and `TP` may be absent,
    and any value unknown. `issued_s` is the model run's own time, not when it was fetched.
    """

    source: str
    issued_s: float
    hours: Series
    credit: str = ""


def supersedes(forecast: Forecast, held: Forecast | None, now_s: float) -> bool:
    """One dated in the future must not shut out all that follow."""
    return held is None or not forecast.issued_s < held.issued_s <= now_s + 3600


@dataclass(frozen=True)
class ForecastProblem:
    """Why no newer forecast has come, in the crew's words. Empty once that is mended."""

    detail: str
