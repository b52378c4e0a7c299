"""The demo's weather, and forecasts of it that are as wrong as real ones."""

import math

import numpy as np

from estimation import channels
from estimation.series import FloatArray, Series
from estimation.waves import forecast

FROM_RAD = math.radians(290)
PEAK_PERIOD_S = 13.0
_TODAY_M = 3.2
_HOURS = (-48, -24, -16, -8, -1, 1, 7, 14, 22, 30, 38, 46, 53, 60, 66, 80)
_SHARE_OF_TODAY = (1.0, 1.35, 1.2, 0.9, 1.0, 1.0, 0.85, 1.05, 1.8, 1.5, 0.85, 0.75, 0.9, 1.45, 1.6, 1.0)
"""Two lows pass in the coming days."""


def sea_m(time_s: FloatArray) -> FloatArray:
    """Times count from the demo's start."""
    return _TODAY_M * np.interp(time_s / 3600, _HOURS, _SHARE_OF_TODAY)


def forecast_hours(start_s: float, issued_s: float, time_s: FloatArray) -> Series:
    """These times are Unix seconds."""
    lead_h = np.maximum(time_s - issued_s, 0.0) / 3600
    error = (0.05 + 0.001 * lead_h) * np.sin((time_s - start_s) / 20_000 + (issued_s - start_s) / 15_000)
    hs_m = sea_m(time_s - start_s) * np.exp(error)
    columns = {forecast.HS: hs_m, forecast.SWELL_HS: hs_m, channels.WIND_SPEED: wind_mps(hs_m)}
    columns |= dict.fromkeys((forecast.TP, forecast.SWELL_TP), np.full(len(time_s), PEAK_PERIOD_S))
    directions = (forecast.WAVE_FROM, forecast.SWELL_FROM, channels.WIND_FROM)
    return Series(time_s, columns | dict.fromkeys(directions, np.full(len(time_s), FROM_RAD)))


def wind_mps(hs_m: FloatArray) -> FloatArray:
    """A fully developed sea has Hs = 0.0246 U², by Pierson and Moskowitz."""
    return np.sqrt(hs_m / 0.0246)
