"""`heavewatch replay`: recorded logs through the engine."""

import argparse
import sys
from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from desktop.commands.options import add_raw_log_options, add_unit_options, chosen_unit, number_between
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.display import Display, add_display_options, chosen_display, present
from desktop.log_file import log_failure
from desktop.replay import outputs
from desktop.replay.logs import Logs
from desktop.replay.player import LogPlayer
from desktop.replay.run import Replay
from desktop.replay.summary import Summary
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.running.warm_up import start_dynamics
from estimation.heave.methods import PREDICTORS
from estimation.twin.methods import METHODS
from estimation.unit import Unit
from storage.errors import InputError
from storage.site import load_site


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="+", type=Path, metavar="LOG", help="raw or CSV, gzipped or not")
    add_unit_options(parser)
    parser.add_argument("--out", type=Path, metavar="FILE.csv", help="write the estimates, a row per sample")
    parser.add_argument("--alarms", type=Path, metavar="FILE.csv", help="write the alarm events")
    parser.add_argument("--db", type=Path, metavar="FILE", help="write a history")
    add_raw_log_options(parser)
    parser.add_argument("--predictor", choices=list(PREDICTORS), help="override the unit's heave predictor")
    parser.add_argument("--method", choices=list(METHODS), help="override the method of the unit's twin")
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
    chosen = replace(chosen, unit=_with_methods(chosen.unit, arguments.predictor, arguments.method))
    display = chosen_display(arguments) if arguments.gui or arguments.screenshot else None
    files = {f"--{name}": getattr(arguments, name) for name in ("out", "alarms", "screenshot")}
    refuse_shared_files([*arguments.logs, arguments.site], {**files, "--db": arguments.db})
    # --db is added to, never replaced, so it may be the site's own history.
    refuse_shared_files(site_files(arguments.site), files)
    _replay(Logs(arguments.logs, chosen, arguments.feed, arguments.rate), chosen.unit, arguments)
    if display is not None:
        _play(
            Logs(arguments.logs, chosen, arguments.feed, arguments.rate),
            chosen.unit,
            arguments,
            display,
        )


def _with_methods(unit: Unit, predictor: str | None, method: str | None) -> Unit:
    unit = replace(unit, predictor=predictor or unit.predictor)
    if method is None:
        return unit
    if unit.twin is None:
        raise InputError(
            f"--method needs a twin, and {unit.name} has none. Give it a [units.simulator] table."
        )
    if METHODS[method].train and method not in unit.twin.models:
        raise InputError(f"{unit.name} has no trained model for --method {method}. Run heavewatch train.")
    return replace(unit, twin=replace(unit.twin, method=method))


def _replay(logs: Logs, unit: Unit, arguments: argparse.Namespace) -> None:
    replay, summary = Replay(logs, unit), Summary()
    with ExitStack() as stack:
        writers: list[outputs.Output] = [summary.add]
        if arguments.out is not None:
            writers.append(outputs.estimates_file(stack, arguments.out, unit))
        if arguments.alarms is not None:
            writers.append(outputs.alarms_file(stack, arguments.alarms))
        if arguments.db is not None:
            site = load_site(arguments.site) if arguments.site else None
            writers.append(outputs.history_file(stack, arguments.db, replay, site))
        for records in replay:
            for write in writers:
                write(records)
    # Beside --out, which may be the standard output itself, it is only a remark.
    lines = summary.lines(logs, replay.engine.snapshot())
    print(*lines, sep="\n", file=sys.stderr if arguments.out else sys.stdout)
    if failures := replay.engine.take_failures():
        for failure in failures:
            log_failure(unit.name, failure)
        counts = Counter(failure.what for failure in failures)
        words = " ".join(f"{what.removesuffix('.')} ({count} ×)." for what, count in counts.items())
        print(f"heavewatch: The results have gaps. {words}", file=sys.stderr)


def _play(logs: Logs, unit: Unit, arguments: argparse.Namespace, display: Display) -> None:
    player = LogPlayer(logs, arguments.speed)
    site = load_site(arguments.site) if arguments.site else None
    worker = UnitWorker(unit, player.clock, recorder=None)
    player.deliver = worker.deliver
    start_dynamics([worker] if unit.mooring else [])
    with Station([worker], {unit.name: [player]}, site, arguments.db) as station:
        present(station, display, "replay", player.badge)
