"""Options that several commands share."""

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from estimation.heave.outlook import JOB_DURATION_RANGE_S, LIMIT_RANGE_M
from estimation.mooring.layout import Mooring
from estimation.simulation.floater import Floater
from estimation.unit import Position, Unit
from storage.errors import InputError
from storage.site import Site, SiteUnit, load_preset, load_site, preset_names


def number_between(low: float, high: float, unit: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"give a number from {low:g} to {high:g} {unit}, not {text!r}")
        return value

    return parse


def position(text: str) -> Position:
    try:
        latitude_deg, longitude_deg = map(float, text.split(","))
    except ValueError:
        latitude_deg = longitude_deg = math.nan
    if not (abs(latitude_deg) <= 90 and abs(longitude_deg) <= 180):
        raise argparse.ArgumentTypeError(
            f"give decimal degrees north and east, such as 61.3,2.3, not {text!r}"
        )
    return Position(math.radians(latitude_deg), math.radians(longitude_deg))


def add_unit_choice(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--unit", metavar="PRESET", help=f"one of {', '.join(preset_names())}")
    source.add_argument("--site", type=Path, metavar="SITE.toml", help="take the unit from a site file")
    parser.add_argument("--name", metavar="UNIT", help="which of the site's units (default: the first)")


def add_unit_options(parser: argparse.ArgumentParser) -> None:
    add_unit_choice(parser)
    parser.add_argument(
        "--heave-limit",
        type=number_between(*LIMIT_RANGE_M, "m"),
        metavar="M",
        help="up or down from the mean level",
    )
    parser.add_argument(
        "--job-duration", type=number_between(*JOB_DURATION_RANGE_S, "s"), metavar="S", help="in seconds"
    )


def add_raw_log_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--feed",
        action="append",
        default=[],
        metavar="NAME",
        help="the site's feed that a raw log came from; once for each, in their order",
    )
    parser.add_argument(
        "--rate", type=number_between(0.5, 1000, "Hz"), metavar="HZ", help="for a raw log that holds no times"
    )


def named_unit(arguments: argparse.Namespace) -> SiteUnit:
    """From the options of `add_unit_choice`."""
    if arguments.site is None:
        unit = load_preset(arguments.unit)
        return SiteUnit(replace(unit, name=arguments.name or unit.name), ())
    return unit_of(load_site(arguments.site), arguments)


def unit_of(site: Site, arguments: argparse.Namespace) -> SiteUnit:
    """The one that --name gives, or else the first."""
    units = {entry.unit.name: entry for entry in site.units}
    name = arguments.name or next(iter(units))
    if name not in units:
        raise InputError(f"{arguments.site} has no unit {name!r}. Its units are: {', '.join(units)}.")
    return units[name]


def simulated_unit(entry: SiteUnit) -> tuple[Unit, Floater, Mooring]:
    unit = entry.unit
    if unit.floater is None or unit.mooring is None:
        raise InputError(
            f"{unit.name} cannot be simulated. Give it a preset, or [units.mooring], [units.hull] and "
            "[units.simulator] tables."
        )
    return unit, unit.floater, unit.mooring


def chosen_unit(arguments: argparse.Namespace) -> SiteUnit:
    """From the options of `add_unit_options`."""
    chosen = named_unit(arguments)
    criteria = chosen.unit.criteria
    criteria = replace(
        criteria,
        limit_m=arguments.heave_limit or criteria.limit_m,
        job_duration_s=arguments.job_duration or criteria.job_duration_s,
    )
    return replace(chosen, unit=replace(chosen.unit, criteria=criteria))
