"""The tables that a history is exported as, by the command and by the window."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from estimation.connection import CONNECTION, Connection
from estimation.records import READINGS_PREFIX
from estimation.series import Series
from storage.errors import InputError
from storage.tables import SeriesWriter, TableWriter
from storage.tables.writers import ALARM_COLUMNS, alarm_cells, text_cell, time_cell
from widgets.wording import moment

if TYPE_CHECKING:
    from storage.history import History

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
    reached: Callable[[float], None] = lambda time_s: None
    """Told how far a long table has come. What it raises ends the export, and leaves no file."""


def write_table(table: str, selection: Selection, out: Path) -> list[str]:
    """Returns what was done, in sentences."""
    from storage.history.files import own_files

    if out.resolve() in own_files(selection.history.database.path):
        raise InputError(f"{out} would overwrite the history itself. Choose another name.")
    said = [f"Wrote {TABLES[table](selection, out):,} rows to {out}."]
    for unit in selection.units if table in ("samples", "readings") else ():
        if thinned := thinned_words(selection, unit):
            said.append(f"Samples of {unit} are missing, because they were thinned: {thinned}.")
    return said


def thinned_words(selection: Selection, unit: str) -> str:
    if not (stretches := selection.history.thinned(unit, selection.from_s, selection.to_s)):
        return ""
    from_s, to_s = max(stretches[0][0], selection.from_s), min(stretches[-1][1], selection.to_s)
    parts = "parts of " * (len(stretches) > 1)
    return f"{parts}{moment(from_s)} to {moment(to_s)}. The statistics table has each minute's peaks"


def _write_samples(selection: Selection, out: Path) -> int:
    columns = [selection.history.sample_columns(unit) for unit in selection.units]
    names = [name for measured, _ in columns for name in measured]
    names += [name for _, estimated in columns for name in estimated]
    blocks = (
        (block, [unit])
        for unit in selection.units
        for block in selection.history.samples(unit, selection.from_s, selection.to_s)
    )
    return _write_blocks(selection, out, names, ["unit"], blocks)


def _write_statistics(selection: Selection, out: Path) -> int:
    from storage.history.minutes import minute_columns, minutes

    names = [name for unit in selection.units for name in minute_columns(selection.history, unit)]
    blocks = (
        (block, [unit])
        for unit in selection.units
        for block in minutes(selection.history, unit, selection.from_s, selection.to_s)
    )
    return _write_blocks(selection, out, names, ["unit"], blocks)


def _write_readings(selection: Selection, out: Path) -> int:
    sensors = {
        (unit, stream): columns
        for unit in selection.units
        for stream, columns in selection.history.streams(unit).items()
        if stream.startswith(READINGS_PREFIX)
    }
    names = [name for columns in sensors.values() for name in columns]

    def blocks() -> Iterator[tuple[Series, list[str]]]:
        for unit, stream in sensors:
            format_name, _, feed = stream.removeprefix(READINGS_PREFIX).partition("/")
            for block in selection.history.blocks(unit, stream, selection.from_s, selection.to_s):
                yield block, [unit, feed, format_name]

    return _write_blocks(selection, out, names, ["unit", "feed", "format"], blocks())


def _write_blocks(
    selection: Selection,
    out: Path,
    names: list[str],
    labels: list[str],
    blocks: Iterator[tuple[Series, list[str]]],
) -> int:
    """Each block comes with its text for each of `labels`."""
    rows = 0
    with SeriesWriter(out, list(dict.fromkeys(names)), labels=labels) as writer:
        for block, texts in blocks:
            writer.write(block, texts)
            selection.reached(block.time_s[-1])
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


TABLES = {
    "samples": _write_samples,
    "statistics": _write_statistics,
    "readings": _write_readings,
    "alarms": _write_alarms,
    "actions": _write_actions,
    "connections": _write_connections,
}
