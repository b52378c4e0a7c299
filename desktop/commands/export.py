"""`heavewatch export`: a history as a CSV table, or in a few lines."""

import argparse
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

from desktop.commands.export_tables import TABLES, Selection, thinned_words, write_table
from desktop.commands.progress import share_bar
from estimation.connection import CONNECTION
from estimation.records import MOTION_STREAM, READINGS_PREFIX
from storage.errors import InputError
from storage.tables import parse_time
from widgets.wording import moment

if TYPE_CHECKING:
    from storage.history import History

_MODES = {"live": "live", "simulated": "SIMULATED", "replay": "REPLAYED from logs"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--db", type=Path, required=True, metavar="FILE", help="the history; it may be in use"
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE.csv", help="where to write; without it, a summary is printed"
    )
    parser.add_argument("--name", metavar="UNIT", help="only the unit of this name")
    parser.add_argument(
        "--from", dest="start", metavar="TIME", help="such as 2026-03-14T06:00 (UTC), or a time_s"
    )
    parser.add_argument("--to", dest="end", metavar="TIME", help="the last time to include")
    parser.add_argument(
        "--table", choices=list(TABLES), default="samples", help="what to write (default: samples)"
    )


def run(arguments: argparse.Namespace) -> None:
    from storage.history import History  # SQLAlchemy is slow to import, and --help does not need it.

    from_s, to_s = chosen_times(arguments)
    with History.open_existing(arguments.db) as history:
        selection = Selection(history, chosen_units(history, arguments), from_s, to_s)
        if arguments.out is None:
            print(f"{arguments.db}: {_origin(history)}", *_summary(selection), sep="\n")
            return
        with share_bar() as show:
            told = replace(selection, reached=_teller(arguments.table, selection, show))
            said = write_table(arguments.table, told, arguments.out)
        print(*said, f"The history holds {_origin(history)}.", file=sys.stderr)


def chosen_times(arguments: argparse.Namespace) -> tuple[float, float]:
    from_s, to_s = _time("--from", arguments.start, -inf), _time("--to", arguments.end, inf)
    if from_s > to_s:
        raise InputError(f"--from {arguments.start} is later than --to {arguments.end}. Swap them.")
    return from_s, to_s


def chosen_units(history: "History", arguments: argparse.Namespace) -> list[str]:
    units = history.units()
    if arguments.name is not None and arguments.name not in units:
        known = ", ".join(units) or "none"
        raise InputError(f"{arguments.db} has no unit {arguments.name!r}. Its units are: {known}.")
    return units if arguments.name is None else [arguments.name]


def _teller(table: str, selection: Selection, show: Callable[[float], None]) -> Callable[[float], None]:
    """Units, and their sensors' readings, are written in turn, so a time that goes back begins the next."""
    spans = [span for unit in selection.units if (span := selection.history.span(unit))]
    first_s = max(selection.from_s, min((span[0] for span in spans), default=0.0))
    last_s = min(selection.to_s, max((span[1] for span in spans), default=0.0))
    streams = [stream for unit in selection.units for stream in selection.history.streams(unit)]
    turns = sum(s.startswith(READINGS_PREFIX) for s in streams) if table == "readings" else len(spans)
    done, before_s = 0, -inf

    def reached(time_s: float) -> None:
        nonlocal done, before_s
        done, before_s = done + (time_s <= before_s), time_s
        show((done + (time_s - first_s) / max(last_s - first_s, 1.0)) / max(turns, 1))

    return reached


def _time(option: str, text: str | None, default_s: float) -> float:
    try:
        return default_s if text is None else parse_time(text)
    except ValueError as problem:
        raise InputError(f"{option} {text!r} {problem}.") from None


def _origin(history: "History") -> str:
    modes = Counter(_MODES.get(run.mode, run.mode) for run in history.runs())
    parts = [f"{count} run{'s' * (count != 1)} ({mode})" for mode, count in modes.items()]
    return f"data of {' and '.join(parts)}" if parts else "no recorded run"


def _summary(selection: Selection) -> Iterator[str]:
    history, period = selection.history, (selection.from_s, selection.to_s)
    for unit in selection.units:
        span = history.span(unit)
        sensors = [stream for stream in history.streams(unit) if stream.startswith(READINGS_PREFIX)]
        raised = Counter(alarm.tag for alarm in history.alarms(unit, *period) if alarm.event == "raised")
        tags = ", ".join(f"{tag} ({count})" for tag, count in raised.most_common())
        yield f"\n{unit}"
        yield f"  Recorded          {' to '.join(map(moment, span)) if span else 'no motion'}"
        if period != (-inf, inf):
            start, end = (
                moment(t) if abs(t) < inf else w
                for t, w in zip(period, ("the start", "the end"), strict=True)
            )
            yield f"  Counted           {start} to {end}"
        if thinned := thinned_words(selection, unit):
            yield f"  Thinned           {thinned}"
        yield f"  Motion samples    {history.count(unit, MOTION_STREAM, *period):,}"
        yield f"  Sensor readings   {sum(history.count(unit, stream, *period) for stream in sensors):,}"
        yield f"  Alarms raised     {tags or 'none'}"
        yield f"  Connections       {len(history.documents(unit, CONNECTION, *period)):,}"
        yield f"  Operator actions  {len(history.actions(unit, *period)):,}"
    yield "\nAdd --out FILE.csv to write the data."
