"""`heavewatch export`: a history as a CSV table, or in a few lines."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING

from estimation.connection import CONNECTION, Connection
from estimation.records import MOTION_STREAM, READINGS_PREFIX
from storage.errors import InputError
from storage.tables import SeriesWriter, TableWriter, parse_time
from storage.tables.writers import ALARM_COLUMNS, alarm_cells, text_cell, time_cell
from widgets.wording import moment

if TYPE_CHECKING:
    from storage.history import History

_MODES = {"live": "live", "simulated": "SIMULATED", "replay": "REPLAYED from logs"}
_CONNECTION_COLUMNS = (
    "end_s",
    "decision",
    "p_exceed",
    "limit_m",
    "job_duration_s",
    "largest_heave_m",
    "largest_swing_bar",
    "seen_s",
    "passed_limit",
    "reason",
)


@dataclass(frozen=True)
class Selection:
    history: "History"
    units: list[str]
    from_s: float
    to_s: float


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
        "--table", choices=list(_TABLES), default="samples", help="what to write (default: samples)"
    )


def run(arguments: argparse.Namespace) -> None:
    from storage.history import History  # SQLAlchemy is slow to import, and --help does not need it.

    from_s, to_s = _time("--from", arguments.start, -inf), _time("--to", arguments.end, inf)
    if from_s > to_s:
        raise InputError(f"--from {arguments.start} is later than --to {arguments.end}. Swap them.")
    with History.open_existing(arguments.db) as history:
        units = history.units()
        if arguments.name is not None:
            if arguments.name not in units:
                known = ", ".join(units) or "none"
                raise InputError(f"{arguments.db} has no unit {arguments.name!r}. Its units are: {known}.")
            units = [arguments.name]
        selection = Selection(history, units, from_s, to_s)
        if arguments.out is None:
            print(f"{arguments.db}: {_origin(history)}", *_summary(selection), sep="\n")
            return
        _refuse_to_overwrite(arguments.db, arguments.out)
        rows = _TABLES[arguments.table](selection, arguments.out)
        print(
            f"Wrote {rows:,} rows to {arguments.out}. The history holds {_origin(history)}.", file=sys.stderr
        )


def _time(option: str, text: str | None, default_s: float) -> float:
    try:
        return default_s if text is None else parse_time(text)
    except ValueError as problem:
        raise InputError(f"{option} {text!r} {problem}.") from None


def _refuse_to_overwrite(database: Path, out: Path) -> None:
    real = database.resolve()
    parts = [real.with_name(real.name + ending) for ending in ("", "-wal", "-shm", "-journal")]
    if out.resolve() in parts:
        raise InputError(f"--out {out} would overwrite the history itself. Choose another name.")


def _write_samples(selection: Selection, out: Path) -> int:
    columns = [selection.history.sample_columns(unit) for unit in selection.units]
    names = [name for measured, _ in columns for name in measured]
    names += [name for _, estimated in columns for name in estimated]
    rows = 0
    with SeriesWriter(out, list(dict.fromkeys(names)), labels=["unit"]) as writer:
        for unit in selection.units:
            for block in selection.history.samples(unit, selection.from_s, selection.to_s):
                writer.write(block, [unit])
                rows += len(block)
    return rows


def _write_readings(selection: Selection, out: Path) -> int:
    sensors = {
        (unit, stream): columns
        for unit in selection.units
        for stream, columns in selection.history.streams(unit).items()
        if stream.startswith(READINGS_PREFIX)
    }
    names = dict.fromkeys(name for columns in sensors.values() for name in columns)
    rows = 0
    with SeriesWriter(out, list(names), labels=["unit", "feed", "format"]) as writer:
        for unit, stream in sensors:
            format_name, _, feed = stream.removeprefix(READINGS_PREFIX).partition("/")
            for block in selection.history.blocks(unit, stream, selection.from_s, selection.to_s):
                writer.write(block, [unit, feed, format_name])
                rows += len(block)
    return rows


def _write_alarms(selection: Selection, out: Path) -> int:
    rows = [
        (event.time_s, unit, alarm_cells(event))
        for unit in selection.units
        for event in selection.history.alarms(unit, selection.from_s, selection.to_s)
    ]
    return _write_log(out, ALARM_COLUMNS[1:], rows)


def _write_actions(selection: Selection, out: Path) -> int:
    rows = [
        (action.time_s, unit, [text_cell(action.kind), text_cell(action.message)])
        for unit in selection.units
        for action in selection.history.actions(unit, selection.from_s, selection.to_s)
    ]
    return _write_log(out, ("kind", "message"), rows)


def _write_connections(selection: Selection, out: Path) -> int:
    rows = [
        (document.time_s, unit, _connection_cells(Connection.from_stored(document.value)))
        for unit in selection.units
        for document in selection.history.documents(unit, CONNECTION, selection.from_s, selection.to_s)
    ]
    return _write_log(out, _CONNECTION_COLUMNS, rows)


def _connection_cells(c: Connection) -> list[str]:
    swing_bar = None if c.largest_swing_Pa is None else c.largest_swing_Pa / 1e5
    numbers = (c.p_exceed, c.limit_m, c.job_duration_s, c.largest_heave_m, swing_bar, c.seen_s)
    return [
        time_cell(c.end_s or c.start_s),
        c.decision.label,
        *("" if number is None else f"{number:.6g}" for number in numbers),
        {True: "yes", False: "no", None: ""}[c.passed_limit],
        text_cell(c.reason),
    ]


def _write_log(out: Path, columns: tuple[str, ...], rows: list[tuple[float, str, list[str]]]) -> int:
    rows.sort(key=lambda row: row[0])
    with TableWriter(out, ["time_s", "unit", *columns]) as writer:
        writer.write_rows([time_cell(time_s), text_cell(unit), *cells] for time_s, unit, cells in rows)
    return len(rows)


_TABLES = {
    "samples": _write_samples,
    "readings": _write_readings,
    "alarms": _write_alarms,
    "actions": _write_actions,
    "connections": _write_connections,
}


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
        yield f"  Motion samples    {history.count(unit, MOTION_STREAM, *period):,}"
        yield f"  Sensor readings   {sum(history.count(unit, stream, *period) for stream in sensors):,}"
        yield f"  Alarms raised     {tags or 'none'}"
        yield f"  Connections       {len(history.documents(unit, CONNECTION, *period)):,}"
        yield f"  Operator actions  {len(history.actions(unit, *period)):,}"
    yield "\nAdd --out FILE.csv to write the data."
