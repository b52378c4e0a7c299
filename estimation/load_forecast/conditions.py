"""From a forecast step to the weather that is simulated. It is rounded, so that like hours share a run."""

import math
from dataclasses import dataclass, replace

import numpy as np

from estimation import channels
from estimation.rao.rao import relative_heading_rad
from estimation.series import Series
from estimation.simulation.floater import Floater
from estimation.simulation.weather import WaveTrain, Weather
from estimation.simulation.wind import at_height_mps
from estimation.waves import forecast as names
from estimation.waves.forecast import Forecast
from estimation.waves.sea import step_sea
from estimation.waves.spectrum import Sea
from estimation.windows.doubt import BAND_DEVIATIONS, assumed_scatter

_HEIGHTS = (names.HS, names.WIND_SEA_HS, names.SWELL_HS)
_PERIODS = (names.TP, names.WIND_SEA_TP, names.SWELL_TP)
_DIRECTIONS = (names.WAVE_FROM, names.WIND_SEA_FROM, names.SWELL_FROM)
_RATIO_STEP, _DIRECTION_STEP_RAD, _WIND_STEP_MPS = 0.03, math.radians(5), 0.25
_FORECAST_HEIGHT_M = 10.0
_STRONGEST_WIND_MPS = 75.0
_LEAST_WIND_SCATTER_MPS = 1.5
_SLIGHT_SHARE = 0.3
"""Of the highest wave system's height. One under this that has no direction runs with that one."""


@dataclass(frozen=True)
class Conditions:
    """`sea` has a forecast's columns, with directions from the bow. `wind_mps` is at the floater's height.

    Where a direction is unknown all the weather runs one way, and `towards_rad` is None until that is chosen.
    """

    sea: tuple[tuple[str, float], ...]
    wind_mps: float
    towards_rad: float | None

    def weather(self) -> Weather:
        hours = Series.from_rows([0.0], [dict(self.sea)])
        sea, towards_rad = step_sea(Forecast("", 0.0, hours), 0) or (), self.towards_rad or 0.0
        main_rad = max(sea, key=lambda system: system.spectrum.moment(0)).from_rad if sea else None
        trains = []
        for system in sea:
            from_rad = main_rad if system.from_rad is None else system.from_rad
            way_rad = towards_rad if from_rad is None else relative_heading_rad(from_rad, 0.0)
            trains.append(WaveTrain(system.spectrum, way_rad, system.spreading_exponent))
        return Weather(tuple(trains), self.wind_mps, towards_rad)

    def towards(self, towards_rad: float) -> "Conditions":
        return replace(self, towards_rad=towards_rad)


@dataclass(frozen=True)
class Spread:
    """The weather expected, and that at either edge of the forecast's error."""

    expected: Conditions
    mild: Conditions
    rough: Conditions
    has_wind: bool


def step_spread(forecast: Forecast, row: int, floater: Floater, heading_rad: float | None) -> Spread | None:
    """None where the sea is unknown."""
    if (sea := step_sea(forecast, row)) is None:
        return None
    hours = forecast.hours
    values = {name: float(hours[name][row]) for name in (*_HEIGHTS, *_PERIODS)}
    values = {name: value for name, value in values.items() if 0 <= value < math.inf}
    wind_mps, wind_from_rad = float(hours[channels.WIND_SPEED][row]), float(hours[channels.WIND_FROM][row])
    has_wind = 0 <= wind_mps <= _STRONGEST_WIND_MPS
    turned: list[tuple[str, float]] = []
    towards_rad = None
    if heading_rad is not None and math.isfinite(wind_from_rad) and _has_directions(sea):
        known = [name for name in _DIRECTIONS if math.isfinite(hours[name][row])]
        turned = [(name, _direction_rad(float(hours[name][row]) - heading_rad)) for name in known]
        towards_rad = _direction_rad(relative_heading_rad(wind_from_rad, heading_rad))

    def conditions(height_ratio: float, speed_mps: float) -> Conditions:
        sized = [(n, _rounded(v * height_ratio if n in _HEIGHTS else v)) for n, v in values.items()]
        return Conditions((*sized, *turned), speed_mps, towards_rad)

    scatter = assumed_scatter(float(hours.time_s[row]) - forecast.issued_s)
    wind_mps = wind_mps if has_wind else fitting_wind_mps(values[names.HS])
    doubt_mps = BAND_DEVIATIONS * max(scatter * wind_mps, _LEAST_WIND_SCATTER_MPS)
    least, expected, most = (
        round(at_height_mps(max(mps, 0.0), _FORECAST_HEIGHT_M, floater.wind_height_m) / _WIND_STEP_MPS)
        for mps in (wind_mps - doubt_mps if has_wind else 0.0, wind_mps, wind_mps + doubt_mps)
    )
    # A rotor pushes hardest at its rated wind, and stops above cut-out: more wind is not always worse.
    speeds_mps = [_WIND_STEP_MPS * step for step in range(least, most + 1)]
    pushes_N = np.array([_push_N(floater, speed_mps) for speed_mps in speeds_mps])
    usual = expected - least if has_wind else int(pushes_N[: expected + 1].argmax())
    ratio = math.exp(BAND_DEVIATIONS * scatter)
    return Spread(
        conditions(1.0, speeds_mps[usual]),
        conditions(1 / ratio, speeds_mps[pushes_N.argmin()]),
        conditions(ratio, speeds_mps[pushes_N.argmax()]),
        has_wind,
    )


def fitting_wind_mps(hs_m: float) -> float:
    """At 10 m. A fully developed sea has Hs = 0.0246 U², by Pierson and Moskowitz."""
    return math.sqrt(hs_m / 0.0246)


def is_parked(floater: Floater, wind_mps: float) -> bool:
    turbine = floater.turbine
    return turbine is not None and not turbine.runs_in(wind_mps)


def _push_N(floater: Floater, wind_mps: float) -> float:
    """Roughly: it only ranks winds."""
    hull, rotor = floater.hull, floater.hull.rotor
    push_N = hull.wind_load_N(at_height_mps(wind_mps, floater.wind_height_m, hull.wind_height_m) ** 2)
    if rotor is not None and not is_parked(floater, wind_mps):
        push_N += float(np.interp(wind_mps, rotor.wind_mps, rotor.thrust_N))
    return push_N


def _has_directions(sea: Sea) -> bool:
    least_m = _SLIGHT_SHARE * max(system.spectrum.significant_height_m for system in sea)
    return all(s.from_rad is not None or s.spectrum.significant_height_m < least_m for s in sea)


def _rounded(value: float) -> float:
    return math.exp(_RATIO_STEP * round(math.log(value) / _RATIO_STEP)) if value > 0 else 0.0


def _direction_rad(angle_rad: float) -> float:
    return _DIRECTION_STEP_RAD * (
        round(angle_rad / _DIRECTION_STEP_RAD) % round(math.tau / _DIRECTION_STEP_RAD)
    )
