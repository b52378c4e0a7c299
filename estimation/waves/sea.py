"""From a forecast's heights, periods and directions to spectra."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from estimation.series import FloatArray
from estimation.waves import forecast as names
from estimation.waves.forecast import Forecast
from estimation.waves.jonswap import dnv_gamma, jonswap_m2_per_hz
from estimation.waves.spectrum import FREQUENCY_HZ, Sea, Spectrum, WaveSystem
from estimation.waves.steps import step_ends_s
from estimation.waves.torsethaugen import torsethaugen_m2_per_hz

_HIGHEST_HS_M = 30.0
_TP_RANGE_S = (0.5, 40.0)
_NEGLIGIBLE_SHARE = 1e-3


@dataclass(frozen=True)
class _Part:
    hs: str
    tp: str
    direction: str
    gamma: Callable[[float, float], float]
    spreading_exponent: float


# The spreading is assumed. So is the swell's γ: DNV's rule is for wind seas, and would make it the broadest.
_PARTS = (
    _Part(names.WIND_SEA_HS, names.WIND_SEA_TP, names.WIND_SEA_FROM, dnv_gamma, 4.0),
    _Part(names.SWELL_HS, names.SWELL_TP, names.SWELL_FROM, lambda _hs, _tp: 3.3, 10.0),
)


def forecast_sea(forecast: Forecast, time_s: float, frequency_hz: FloatArray = FREQUENCY_HZ) -> Sea | None:
    """The nearest step's sea, at the height that lies between the steps on either side.

    None outside the forecast's span, in a hole in its times, and next to a step that is unknown.
    """
    times_s = forecast.hours.time_s
    if not len(times_s) or not times_s[0] <= time_s <= times_s[-1]:
        return None
    row = int(times_s.searchsorted(time_s, side="right")) - 1
    before = step_sea(forecast, row, frequency_hz)
    if before is None or time_s == times_s[row]:
        return before
    after = step_sea(forecast, row + 1, frequency_hz)
    if after is None or step_ends_s(times_s)[row] < times_s[row + 1]:
        return None
    heights_m = forecast.hours[names.HS][row : row + 2]
    hs_m = float(np.interp(time_s, times_s[row : row + 2], heights_m))
    is_nearer_after = times_s[row + 1] - time_s < time_s - times_s[row]
    if heights_m[1] > 0 and (is_nearer_after or heights_m[0] == 0):
        return _scaled(after, (hs_m / heights_m[1]) ** 2)
    return _scaled(before, (hs_m / heights_m[0]) ** 2) if heights_m[0] > 0 else before


def step_sea(forecast: Forecast, row: int, frequency_hz: FloatArray = FREQUENCY_HZ) -> Sea | None:
    """A JONSWAP for each of wind sea and swell, and a Torsethaugen for the energy that they leave out of Hs.

    So Hs and Tp alone mean Torsethaugen. None where the step is unknown or implausible.
    """

    def value(name: str) -> float:
        column = forecast.hours.columns.get(name)
        return math.nan if column is None else float(column[row])

    def direction_rad(name: str) -> float | None:
        return value(name) if math.isfinite(value(name)) else None

    hs_m, tp_s = value(names.HS), value(names.TP)
    if not 0 <= hs_m <= _HIGHEST_HS_M:
        return None
    systems, in_parts_m2 = [], 0.0
    for part in _PARTS:
        part_m, part_s = value(part.hs), value(part.tp)
        if 0 < part_m <= _HIGHEST_HS_M and _is_period(part_s):
            density = jonswap_m2_per_hz(frequency_hz, part_m, part_s, part.gamma(part_m, part_s))
            spectrum = Spectrum(frequency_hz, density)
            systems.append(WaveSystem(spectrum, direction_rad(part.direction), part.spreading_exponent))
            in_parts_m2 += part_m**2
    left_out = 1 - in_parts_m2 / hs_m**2 if hs_m > 0 else 0.0
    if systems and left_out < _NEGLIGIBLE_SHARE:
        return tuple(systems)
    if not _is_period(tp_s):
        # With no period for the rest, the parts can stand for it only while they are most of the sea.
        return _scaled(tuple(systems), 1 / (1 - left_out)) if systems and left_out < 0.5 else None
    rest = Spectrum(frequency_hz, left_out * torsethaugen_m2_per_hz(frequency_hz, hs_m, tp_s))
    return (*systems, WaveSystem(rest, direction_rad(names.WAVE_FROM)))


def _is_period(tp_s: float) -> bool:
    return _TP_RANGE_S[0] <= tp_s <= _TP_RANGE_S[1]


def _scaled(sea: Sea, energy_ratio: float) -> Sea:
    return tuple(
        replace(s, spectrum=Spectrum(s.spectrum.frequency_hz, energy_ratio * s.spectrum.density_m2_per_hz))
        for s in sea
    )
