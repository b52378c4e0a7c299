"""`heavewatch forecast`: fetch one forecast, and show each step."""

import argparse
import math
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from desktop.commands.options import position, unit_of
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.forecast.client import Fetched, ForecastClient
from desktop.forecast.products import PRODUCTS, chosen_product
from desktop.forecast.server import URL_VARIABLE, Exchange, Server
from estimation.channels import WIND_FROM, WIND_SPEED
from estimation.unit import Position
from estimation.waves import forecast as names
from storage.errors import InputError
from storage.forecast_files.nearest import place_words
from storage.forecast_files.table import write_table
from storage.forecast_settings import ForecastSettings
from storage.site import load_site
from widgets.wording import UNKNOWN, bearing, duration, moment, quantity, utc

_HOURS_SHOWN = 12
_SHOWN = {
    names.HS: ("Hs", "m"),
    names.TP: ("Tp", "s"),
    names.WAVE_FROM: ("From", "°"),
    names.WIND_SEA_HS: ("Wind sea", "m"),
    names.SWELL_HS: ("Swell", "m"),
    WIND_SPEED: ("Wind", "m/s"),
    WIND_FROM: ("From", "°"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--position", type=position, metavar="LAT,LON", help="in degrees north and east")
    place.add_argument("--site", type=Path, metavar="SITE.toml", help="take position and settings from here")
    parser.add_argument("--name", metavar="UNIT", help="which of the site's units (default: the first)")
    parser.add_argument("--product", choices=list(PRODUCTS), help="default: the site's, else ww3-4km")
    parser.add_argument(
        "--base-url", metavar="URL", help=f"default: the site's, else {URL_VARIABLE}, else MET Norway's"
    )
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the whole forecast here")


def run(arguments: argparse.Namespace) -> None:
    refuse_shared_files(site_files(arguments.site), {"--out": arguments.out})
    settings, place = _chosen(arguments)
    # With --out, the standard output may be the table itself.
    report = sys.stderr if arguments.out else sys.stdout

    def show(exchange: Exchange) -> None:
        print(f"Request   {unquote(exchange.url)}\n          {exchange.outcome}", file=report, flush=True)

    product, server = chosen_product(settings), Server(settings, observe=show)
    print(f"Asking    {server.url} for {product.title} at {place_words(place)}", file=report, flush=True)
    now_s = time.time()
    fetched = ForecastClient(product, server).fetch(place, now_s)
    print(*_summary(fetched, now_s), sep="\n", file=report)
    if arguments.out:
        write_table(arguments.out, fetched.forecast)
        print(f"Wrote {len(fetched.forecast.hours)} hours to {arguments.out}.", file=report)


def _chosen(arguments: argparse.Namespace) -> tuple[ForecastSettings, Position]:
    settings, place = ForecastSettings(), arguments.position
    if arguments.site is not None:
        site = load_site(arguments.site)
        unit = unit_of(site, arguments).unit
        settings, place = site.forecast, unit.position
        if place is None:
            raise InputError(
                f"{arguments.site} gives {unit.name} no position. Add one, or use --position LAT,LON."
            )
    elif arguments.name is not None:
        raise InputError("--name picks a unit of a site file. Use it with --site, or leave it out.")
    if arguments.product not in (None, settings.product):
        # The site's path and variable names are those of its own product.
        settings = replace(settings, product=arguments.product, path=None, variables={})
    return replace(settings, base_url=arguments.base_url or settings.base_url), place


def _summary(fetched: Fetched, now_s: float) -> Iterator[str]:
    forecast, cell = fetched.forecast, fetched.cell
    away = quantity(cell.distance_m / 1e3, "km", 1)
    yield f"Cell      row {cell.row}, column {cell.column}: {place_words(cell.position)}, {away} away"
    yield f"Run       {moment(forecast.issued_s)}, {duration(now_s - forecast.issued_s)} old"
    yield f"Hours     {len(forecast.hours)}, to {moment(forecast.hours.time_s[-1])}\n"
    yield f"{'UTC':<11}" + "".join(f"{title:>10}" for title, _ in _SHOWN.values())
    coming = forecast.hours.rows(forecast.hours.time_s > now_s - 3600)
    for row, time_s in enumerate(coming.time_s[:_HOURS_SHOWN]):
        cells = (_words(float(coming[name][row]), unit) for name, (_, unit) in _SHOWN.items())
        yield utc(time_s, "%m-%d %H:%M") + "".join(f"{text:>10}" for text in cells)
    yield f"\n{forecast.credit}"


def _words(value: float, unit: str) -> str:
    if math.isnan(value):
        return UNKNOWN
    return bearing(value) if unit == "°" else quantity(value, unit, 1)
