"""`heavewatch windows`: the hours of a forecast in which a job can be done."""

import argparse
import math
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path

from desktop.commands.options import (
    add_unit_options,
    chosen_unit,
    number_between,
    position,
    refuse_shared_files,
)
from desktop.commands.windows_tables import hour_lines, window_lines, write_plan
from estimation.rao.rao import Rao
from estimation.rao.sparsity import sparsity_warning
from estimation.unit import Unit
from estimation.waves.forecast import Forecast
from estimation.waves.steps import HOUR_S
from estimation.windows.alpha import ALPHA_TABLES
from estimation.windows.planning import make_plan
from storage.errors import InputError
from storage.forecast_files import read_forecast
from storage.forecast_settings import ForecastSettings
from storage.rao_files import read_rao
from storage.site import Site, load_preset, load_site, preset_names
from widgets.wording import duration, moment


@dataclass(frozen=True)
class _ChosenRao:
    rao: Rao
    origin: str


@dataclass(frozen=True)
class _ChosenForecast:
    """Steps that are over by `from_s` are left out."""

    forecast: Forecast
    origin: str
    from_s: float = -math.inf


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_options(parser)
    parser.add_argument(
        "--forecast", type=Path, metavar="FILE", help="CSV or NetCDF (default: fetch one for the position)"
    )
    parser.add_argument("--rao", type=Path, metavar="FILE", help="CSV or WAMIT (default: the unit's own)")
    parser.add_argument("--position", type=position, metavar="LAT,LON", help="in degrees north and east")
    parser.add_argument(
        "--heading", type=number_between(0, 360, "degrees"), metavar="DEG", help="of the bow, from true north"
    )
    parser.add_argument(
        "--alpha",
        choices=ALPHA_TABLES,
        metavar="TABLE",
        help=f"reduce the limit by DNV's alpha factors: one of {', '.join(ALPHA_TABLES)}",
    )
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write a row per forecast step")


def run(arguments: argparse.Namespace) -> None:
    unit = chosen_unit(arguments).unit
    unit = replace(
        unit,
        position=arguments.position or unit.position,
        heading_rad=unit.heading_rad if arguments.heading is None else math.radians(arguments.heading),
        alpha_table=arguments.alpha or unit.alpha_table,
    )
    site = None if arguments.site is None else load_site(arguments.site)
    inputs = [arguments.site, arguments.forecast, arguments.rao, site and site.history_path]
    refuse_shared_files([path for path in inputs if path], {"--out": arguments.out})
    response = _rao(arguments.rao, site, unit)
    sea = _forecast(arguments, site, unit)
    criteria = unit.criteria
    plan = make_plan(sea.forecast, response.rao, unit, criteria, from_s=sea.from_s)
    if not len(plan.hours):
        raise InputError(f"The forecast has run out ({sea.origin}). Give a newer one with --forecast FILE.")
    lines = [
        f"{unit.name}: heave limit ±{criteria.limit_m:g} m, job of {duration(criteria.job_duration_s)}",
        f"Forecast: {sea.origin}. {sea.forecast.credit}".rstrip(),
        f"RAO: {response.origin}.",
        *filter(None, [sparsity_warning(response.rao), *plan.notes]),
        "",
        *window_lines(plan),
    ]
    if arguments.out is None:
        print(*lines, "", *hour_lines(plan), sep="\n")
    else:
        write_plan(arguments.out, plan)
        # Beside --out, which may be the standard output itself, it is only a remark.
        print(*lines, sep="\n", file=sys.stderr)


def _rao(path: Path | None, site: Site | None, unit: Unit) -> _ChosenRao:
    if path is not None:
        return _ChosenRao(read_rao(path), str(path))
    if site is not None:
        from desktop.stored import learnt_rao

        if (learnt := learnt_rao(site, unit)) is not None:
            return _ChosenRao(learnt, f"learnt on board, from {site.history_path}")
    design = unit.design_rao
    if design is None:
        raise InputError(f"{unit.name} has no RAO, by design or learnt. Give one with --rao FILE.")
    if site is None or any(_is_same(design, load_preset(name).design_rao) for name in preset_names()):
        return _ChosenRao(design, "the preset's. It is an example, not this unit's own: give that with --rao")
    return _ChosenRao(design, f"the design RAO that {site.path} names")


def _is_same(rao: Rao, other: Rao | None) -> bool:
    return other is not None and rao.amplitude_m_per_m.tolist() == other.amplitude_m_per_m.tolist()


def _forecast(arguments: argparse.Namespace, site: Site | None, unit: Unit) -> _ChosenForecast:
    if (path := arguments.forecast) is not None:
        return _ChosenForecast(read_forecast(path, unit.position), str(path))
    now_s = time.time()
    try:
        forecast = _fetched(ForecastSettings() if site is None else site.forecast, unit, now_s)
        return _ChosenForecast(forecast, _described(forecast, now_s), now_s)
    except InputError as error:
        from desktop.stored import newest_forecast

        # What the history holds is for the unit's own position.
        stored = None if site is None or arguments.position else newest_forecast(site, unit)
        if stored is None:
            raise
        print(f"No forecast was fetched, so the last one stored is used. {error}", file=sys.stderr)
        return _ChosenForecast(stored, f"{_described(stored, now_s)}, from the history", now_s)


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
