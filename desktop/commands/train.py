"""`heavewatch train`: the models that the twin's trained methods need."""

import argparse
from dataclasses import replace
from pathlib import Path

from desktop.commands.options import add_unit_choice, named_unit, simulated_unit
from desktop.commands.overwriting import refuse_shared_files, site_files
from desktop.commands.progress import with_bar
from desktop.replay.logs import Logs
from desktop.replay.run import Replay
from estimation.records import MOORING_STREAM, MOTION_STREAM
from estimation.series import Series
from estimation.simulation.options import SimulationError
from estimation.twin.logged_runs import logged_runs
from estimation.twin.method import TrainingError
from estimation.twin.methods import METHODS
from estimation.twin.settings import TwinSettings
from estimation.twin.subject import Subject
from estimation.twin.training import training_run
from estimation.unit import Unit
from storage.errors import InputError
from storage.twin_models import read_models, write_models

_TRAINED = {name: method.train for name, method in METHODS.items() if method.train is not None}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_unit_choice(parser)
    parser.add_argument(
        "--logs", nargs="+", type=Path, metavar="LOG", help="with measured waves (default: use the simulator)"
    )
    parser.add_argument("--feed", action="append", default=[], metavar="NAME", help="as for replay")
    parser.add_argument("--method", choices=list(_TRAINED), help="train only this one (default: all)")
    parser.add_argument(
        "--out", type=Path, metavar="FILE.npz", help="default: the site's [units.twin] models"
    )


def run(arguments: argparse.Namespace) -> None:
    entry = named_unit(arguments)
    unit, floater, mooring = simulated_unit(entry)
    if (path := arguments.out or entry.models_path) is None:
        raise InputError("Say where the models go: give --out FILE.npz, or models under [units.twin].")
    models_file = entry.models_path and entry.models_path.resolve()
    kept = [file for file in site_files(arguments.site) if file.resolve() != models_file]
    refuse_shared_files([*(arguments.logs or []), arguments.site, *kept], {"--out": path})
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")
    models, subject = read_models(path) if path.exists() else {}, Subject(floater, mooring)
    names = [arguments.method] if arguments.method else list(_TRAINED)
    try:
        if arguments.logs:
            runs = logged_runs(
                subject, *_replayed(Logs(arguments.logs, entry, arguments.feed, None), entry.unit)
            )
        else:
            seas = with_bar("Simulating", (unit.twin or TwinSettings()).training_seas)
            runs = [training_run(subject, sea, number) for number, sea in enumerate(seas)]
        for name in with_bar("Training", names):
            models[name] = _TRAINED[name](subject, runs)
    except TrainingError as error:
        raise InputError(f"{error} No models were written.") from None
    except SimulationError as error:
        raise InputError(
            f"The simulation stopped: {error}. Check training_seas and the unit's figures."
        ) from None
    write_models(path, models)
    hours = sum(run.time_s[-1] - run.time_s[0] for run in runs) / 3600
    seas_used = f"{len(runs)} {'logged' if arguments.logs else 'simulated'} seas, {hours:.1f} h in all"
    print(f"{unit.name}: trained {', '.join(names)} on {seas_used}. The models are in {path}.")
    if path != entry.models_path:
        print("To use them, name that file as models under [units.twin].")


def _replayed(logs: Logs, unit: Unit) -> tuple[Series, Series]:
    """The merged motion, and the line model's loads."""
    parts: dict[str, list[Series]] = {MOTION_STREAM: [], MOORING_STREAM: []}
    for records in Replay(logs, replace(unit, twin=None)):
        for name in parts.keys() & records.streams.keys():
            parts[name].append(records.streams[name])
    return Series.concatenate(parts[MOTION_STREAM]), Series.concatenate(parts[MOORING_STREAM])
