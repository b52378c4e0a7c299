"""Which forecast a command uses: a file, a fresh one, or the last one stored."""

import argparse
import math
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

from desktop.commands.options import number_between, position
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.waves.steps import HOUR_S
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.forecast_settings import ForecastSettings
from storage.site import Site
from widgets.wording import moment


@dataclass(frozen=True)
class ChosenForecast:
    """Steps that are over by `from_s` are left out."""

    forecast: Forecast
    origin: str
    from_s: float = -math.inf


def add_forecast_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--forecast", type=Path, metavar="FILE", help="CSV or NetCDF (default: fetch one for the position)"
    )
    parser.add_argument("--position", type=position, metavar="LAT,LON", help="in degrees north and east")
    parser.add_argument(
        "--heading", type=number_between(0, 360, "degrees"), metavar="DEG", help="of the bow, from true north"
    )


def placed(unit: Unit, arguments: argparse.Namespace) -> Unit:
    """At the position and heading that the options give, if they do."""
    return replace(
        unit,
        position=arguments.position or unit.position,
        heading_rad=unit.heading_rad if arguments.heading is None else math.radians(arguments.heading),
    )


def chosen_forecast(arguments: argparse.Namespace, site: Site | None, unit: Unit) -> ChosenForecast:
    if (path := arguments.forecast) is not None:
        return ChosenForecast(read_forecast(path, unit.position), str(path))
    now_s = time.time()
    try:
        forecast = _fetched(ForecastSettings() if site is None else site.forecast, unit, now_s)
        return ChosenForecast(forecast, _described(forecast, now_s), now_s)
    except InputError as error:
        from desktop.stored import newest_forecast

        # What the history holds is for the unit's own position.
        stored = None if site is None or arguments.position else newest_forecast(site, unit)
        if stored is None:
            raise
        print(f"No forecast was fetched, so the last one stored is used. {error}", file=sys.stderr)
        return ChosenForecast(stored, f"{_described(stored, now_s)}, from the history", now_s)


def _fetched(settings: ForecastSettings, unit: Unit, now_s: float) -> Forecast:
    if unit.position is None:
        raise InputError(
            f"{unit.name} has no position for a forecast. Give --position LAT,LON or --forecast FILE."
        )
    if settings.product is None:
        raise InputError("The site file turns the fetching of forecasts off. Give --forecast FILE.")
    from desktop.forecast.client import fetch_forecast

    return fetch_forecast(settings, unit.position, now_s)


def _described(forecast: Forecast, now_s: float) -> str:
    age_h = (now_s - forecast.issued_s) / HOUR_S
    return f"{forecast.source}, issued {moment(forecast.issued_s)}, {age_h:.0f} h old"
