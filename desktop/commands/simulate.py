"""`heavewatch simulate`: a unit's motion and true loads, in a made-up or a recorded sea."""

import argparse
import math
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import numpy as np

from desktop.commands.options import (
    add_unit_choice,
    named_unit,
    number_between,
    simulated_unit,
)
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.commands.progress import saying_if_slow, share_bar
from desktop.commands.simulate_summary import Summary
from estimation import channels
from estimation.series import Series
from estimation.simulation.floater import Floater
from estimation.simulation.options import Options, SimulationError
from estimation.simulation.turbine.cautions import cautions
from estimation.simulation.turbine.names import DEFAULT, DESCRIPTIONS
from estimation.simulation.weather import Events, RegularWave, Weather, jonswap_sea
from storage.errors import InputError
from storage.simulation_inputs import read_inputs
from storage.tables import SeriesWriter

_ROW_S = 0.1
_LONGEST_S, _LONGEST_REGULAR_S = 30 * 86400, 6 * 3600
_WEATHER_OPTIONS = ("hs", "tp", "regular", "spreading", "wind", "current", "waves_from", "wind_from", "seed")
_EVENT_OPTIONS = ("parked", "trip_at", "break_line", "break_at")
_BREAKING_STEEPNESS = 1 / 7


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_choice(parser)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "--inputs", type=Path, metavar="FILE", help="time_s, wave_elevation_m and, at the hub, wind_mps"
    )
    source.add_argument("--duration", type=number_between(1, _LONGEST_S, "s"), metavar="S")
    angle, moment = number_between(0, 360, "degrees"), number_between(0, _LONGEST_S, "s")
    add = parser.add_argument_group("weather, with --duration").add_argument
    add("--hs", type=number_between(0, 25, "m"), metavar="M", help="significant height of a JONSWAP sea")
    add("--tp", type=number_between(3, 30, "s"), metavar="S", help="its peak period")
    add("--regular", action="store_true", default=None, help="one wave of that height and period instead")
    add("--spreading", type=number_between(1, 100, "as n"), metavar="N", help="short-crested, as cos^N")
    add("--wind", type=number_between(0, 70, "m/s"), metavar="MPS", help="mean at the hub, or else at 10 m")
    add("--current", type=number_between(0, 5, "m/s"), metavar="MPS", help="running with the wind")
    add("--waves-from", type=angle, metavar="DEG", help="clockwise from the bow (default: 180, along +x)")
    add("--wind-from", type=angle, metavar="DEG", help="likewise (default: as the waves)")
    add("--seed", type=_whole_number, metavar="N", help="the same seed gives the same run (default: 0)")
    add = parser.add_argument_group("events, with --duration").add_argument
    add("--parked", action="store_true", default=None, help="the turbine does not run")
    add("--trip-at", type=moment, metavar="S", help="the turbine trips")
    add("--break-line", type=_whole_number, metavar="N", help="this line, counted from 1, breaks")
    add("--break-at", type=moment, metavar="S", help="when it does (default: half way)")
    models = "; ".join(f"{name}: {text}" for name, text in DESCRIPTIONS.items())
    parser.add_argument("--turbine-model", choices=list(DESCRIPTIONS), help=f"{models} (default: {DEFAULT})")
    parser.add_argument("--lines", choices=("dynamic", "catenary"), default="dynamic")
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="a motion log with the true loads")


def run(arguments: argparse.Namespace) -> None:
    unit, floater, mooring = simulated_unit(named_unit(arguments))
    refuse_shared_files([arguments.inputs, *site_files(arguments.site)], {"--out": arguments.out})
    if floater.turbine is None:
        _refuse(
            arguments, ("turbine_model", "parked", "trip_at"), f"needs a turbine, and {unit.name} has none"
        )
    options = Options(arguments.turbine_model or DEFAULT, arguments.lines == "dynamic", _ROW_S)
    from estimation.simulation.runs import Run

    try:
        if arguments.inputs is None:
            weather, events = _weather(arguments), _events(arguments, len(mooring.lines))
            _warn(floater, options, weather)
            blocks = Run(floater, mooring, options).blocks(
                weather, arguments.duration, arguments.seed or 0, events
            )
            summary = _write(_with_progress(blocks, 0.0, arguments.duration), arguments.out)
        else:
            _refuse(
                arguments, (*_WEATHER_OPTIONS, *_EVENT_OPTIONS), "goes with --duration, not with --inputs"
            )
            with saying_if_slow(f"Reading {arguments.inputs}..."):
                record = read_inputs(arguments.inputs)
            _warn(
                floater, options, Weather(wind_mps=float(np.nan_to_num(record[channels.WIND_SPEED]).mean()))
            )
            if floater.turbine is not None:
                # One anemometer at the hub says nothing of the wind on the deck and the tower.
                floater = replace(floater, hull=replace(floater.hull, wind_area_m2=0.0))
            blocks = Run(floater, mooring, options).recorded(record)
            summary = _write(_with_progress(blocks, record.time_s[0], record.time_s[-1]), arguments.out)
    except SimulationError as error:
        raise InputError(
            f"The simulation stopped: {error}. Check the weather and the unit's figures."
        ) from None
    print(
        f"{unit.name}, simulated",
        *summary.lines(),
        sep="\n",
        file=sys.stderr if arguments.out else sys.stdout,
    )


def _weather(arguments: argparse.Namespace) -> Weather:
    hs_m, tp_s = arguments.hs, arguments.tp
    if (hs_m is None) != (tp_s is None):
        raise InputError("--hs and --tp go together. Give both, or neither for still water.")
    waves_from_deg = 180 if arguments.waves_from is None else arguments.waves_from
    wind_from_deg = waves_from_deg if arguments.wind_from is None else arguments.wind_from
    waves_rad, wind_rad = (math.radians(180 - from_deg) for from_deg in (waves_from_deg, wind_from_deg))
    still = Weather((), arguments.wind or 0.0, wind_rad, arguments.current or 0.0, wind_rad)
    if hs_m is None:
        _refuse(arguments, ("regular", "spreading"), "needs --hs and --tp")
        return still
    if hs_m > _BREAKING_STEEPNESS * 1.56 * tp_s**2:
        raise InputError(f"Waves of {hs_m:g} m at {tp_s:g} s are steeper than any sea. Check --hs and --tp.")
    if not arguments.regular:
        return replace(still, waves=jonswap_sea(hs_m, tp_s, waves_rad, arguments.spreading))
    _refuse(arguments, ("spreading",), "does not go with --regular")
    if arguments.duration > _LONGEST_REGULAR_S:
        raise InputError(f"A --regular wave runs for {_LONGEST_REGULAR_S} s at most. Shorten --duration.")
    return replace(still, waves=RegularWave(hs_m, tp_s, waves_rad))


def _events(arguments: argparse.Namespace, lines: int) -> Events:
    stop_s = -math.inf if arguments.parked else math.inf if arguments.trip_at is None else arguments.trip_at
    if arguments.break_line is None:
        _refuse(arguments, ("break_at",), "needs --break-line")
        return Events(stop_s=(stop_s, math.inf))
    if not 1 <= arguments.break_line <= lines:
        raise InputError(f"--break-line {arguments.break_line} is not one of the lines 1 to {lines}.")
    break_s = arguments.duration / 2 if arguments.break_at is None else arguments.break_at
    return Events(stop_s=(stop_s, math.inf), breaks_s={arguments.break_line - 1: break_s})


def _write(blocks: Iterable[Series], path: Path | None) -> Summary:
    summary, writer, first_s = Summary(), None, None
    with ExitStack() as stack:
        for block in blocks:
            first_s = block.time_s[0] if first_s is None else first_s
            rows = block.rows(np.abs(((block.time_s - first_s) / _ROW_S + 0.5) % 1 - 0.5) < 1e-3)
            summary.add(rows)
            if path is not None:
                writer = writer or stack.enter_context(SeriesWriter(path, list(rows.columns)))
                writer.write(rows)
    return summary


def _with_progress(blocks: Iterator[Series], from_s: float, to_s: float) -> Iterator[Series]:
    with share_bar() as show:
        for block in blocks:
            yield block
            show((block.time_s[-1] - from_s) / (to_s - from_s))


def _warn(floater: Floater, options: Options, weather: Weather) -> None:
    notes = list(floater.cautions)
    if floater.turbine is not None:
        notes += cautions(floater.turbine, options.turbine_model, weather.wind_mps, weather.wind_towards_rad)
    for note in notes:
        print(f"heavewatch: warning: {note}", file=sys.stderr)


def _refuse(arguments: argparse.Namespace, names: Iterable[str], reason: str) -> None:
    for name in names:
        if getattr(arguments, name) is not None:
            raise InputError(f"--{name.replace('_', '-')} {reason}.")


def _whole_number(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"give a whole number, 0 or more, not {text!r}")
    return int(text)
