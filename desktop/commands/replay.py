"""`heavewatch replay`: recorded logs through the engine."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import islice
from pathlib import Path

from tqdm import tqdm

from desktop.commands.options import add_unit_options, chosen_unit, number_between, refuse_shared_files
from desktop.display import Display, add_display_options, chosen_display, present
from desktop.replay import outputs
from desktop.replay.logs import Logs
from desktop.replay.player import LogPlayer
from desktop.replay.summary import Summary
from desktop.station import Station
from desktop.unit_worker import UnitWorker
from desktop.warm_up import start_dynamics
from estimation.engine import Engine
from estimation.heave.methods import PREDICTORS
from estimation.readings import Reading
from estimation.records import Records
from estimation.unit import Unit
from storage.errors import InputError

_BLOCK_READINGS = 4000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="+", type=Path, metavar="LOG", help="raw or CSV, gzipped or not")
    add_unit_options(parser)
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the estimates, a row per sample")
    parser.add_argument("--alarms", type=Path, metavar="FILE.csv", help="write the alarm events")
    parser.add_argument("--db", type=Path, metavar="FILE", help="write a history")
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
    parser.add_argument("--predictor", choices=list(PREDICTORS), help="override the unit's heave predictor")
    parser.add_argument("--gui", action="store_true", help="then play the logs in the window")
    parser.add_argument(
        "--speed",
        type=number_between(0.1, 10_000, "times"),
        default=10.0,
        metavar="X",
        help="with --gui: times the real pace (default: 10)",
    )
    add_display_options(parser)


def run(arguments: argparse.Namespace) -> None:
    chosen = chosen_unit(arguments)
    chosen = replace(
        chosen, unit=replace(chosen.unit, predictor=arguments.predictor or chosen.unit.predictor)
    )
    display = chosen_display(arguments) if arguments.gui or arguments.screenshot else None
    refuse_shared_files(
        arguments.logs + ([arguments.site] if arguments.site else []),
        {f"--{name}": getattr(arguments, name) for name in ("out", "alarms", "db", "screenshot")},
    )
    _replay(Logs(arguments.logs, chosen, arguments.feed, arguments.rate), chosen.unit, arguments)
    if display is not None:
        _play(
            Logs(arguments.logs, chosen, arguments.feed, arguments.rate),
            chosen.unit,
            arguments.speed,
            display,
        )


def _replay(logs: Logs, unit: Unit, arguments: argparse.Namespace) -> None:
    readings = iter(logs)
    block = list(islice(readings, _BLOCK_READINGS))
    if not block:
        raise InputError(f"{', '.join(map(str, logs.sources))}: there are no samples below the header.")
    engine, summary = Engine(unit, block[0].arrived_s), Summary()
    with ExitStack() as stack:
        writers: list[outputs.Output] = [summary.add]
        if arguments.out is not None:
            writers.append(outputs.estimates_file(stack, arguments.out, unit))
        if arguments.alarms is not None:
            writers.append(outputs.alarms_file(stack, arguments.alarms))
        if arguments.db is not None:
            writers.append(outputs.history_file(stack, arguments.db, unit, block[0].time_s))
        bar = stack.enter_context(
            tqdm(total=1.0, delay=2, disable=None, leave=False, bar_format="{l_bar}{bar}")
        )
        for records in _steps(engine, block, readings):
            for write in writers:
                write(records)
            bar.update(logs.progress - bar.n)
    # Beside --out, which may be the standard output itself, it is only a remark.
    print(*summary.lines(logs, engine.snapshot()), sep="\n", file=sys.stderr if arguments.out else sys.stdout)


def _steps(engine: Engine, block: list[Reading], rest: Iterator[Reading]) -> Iterator[Records]:
    while block:
        yield engine.step(block, block[-1].arrived_s)
        block = list(islice(rest, _BLOCK_READINGS))
    yield engine.finish()


def _play(logs: Logs, unit: Unit, speed: float, display: Display) -> None:
    player = LogPlayer(logs, speed)
    worker = UnitWorker(unit, player.clock, recorder=None)
    player.deliver = worker.deliver
    start_dynamics([worker] if unit.mooring else [])
    with Station([worker], {unit.name: [player]}) as station:
        present(station, display, "replay", player.badge)
