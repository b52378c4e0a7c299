"""Motion logs: tables of a unit's motion against time, and Heavewatch's own exports."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from math import inf
from pathlib import Path

from estimation import channels
from estimation.readings import TABLE_FORMAT, Reading
from storage.errors import InputError
from storage.tables.header import DELIMITERS, HEADER_LINES, find_header, split
from storage.tables.limits import LOG, Limits
from storage.tables.numbers import is_number
from storage.tables.reader import Table
from storage.tables.text import NotTextError, TextFile
from storage.tables.times import TIME_COLUMNS
from storage.tables.units import outside_name, si_per_outside_unit
from storage.tables.workbook import is_workbook

REPEATED_TIME = "repeated time"
CUT_SHORT = "last line cut short"

_CHANNELS = {
    outside_name(channel): channel
    for channel in (
        *channels.POSE,
        channels.SURGE_ACCELERATION,
        channels.HEAVE_ACCELERATION,
        *channels.RATES,
        channels.WAVE_ELEVATION,
        channels.WIND_SPEED,
        channels.ROTOR_SPEED,
        channels.BLADE_PITCH,
        channels.PRECESSION,
        channels.PRECESSION_RATE,
        channels.FLYWHEEL_SPEED,
    )
}
_LINE_LOAD = re.compile(r"(tension|load_cell)_([1-9]\d{0,2})_n")
_FLOAT_ANGLE = re.compile(r"float_([1-9]\d?)_deg")
_SHORTEST_STEP_S = 5e-4
_SPREADSHEET_DAYS = range(25_569, 73_051)
"""1970 to 2100. Such times are days, not seconds, if the first step is shorter than any sensor's."""
_EXAMPLE = "time_s,heave_m,roll_deg,pitch_deg"
_TELEGRAM = re.compile(r"[$!][A-Z][A-Z0-9]{3,},|:[0-9A-Fa-f]{6} [ -]\d{4}|[\x00-\x08\x0e-\x19]")
"""An NMEA sentence, a TSS1 line, or a byte of a binary telegram."""


def _is_known(name: str) -> bool:
    return (
        name in TIME_COLUMNS
        or name in _CHANNELS
        or bool(_LINE_LOAD.fullmatch(name) or _FLOAT_ANGLE.fullmatch(name))
    )


def is_motion_log(path: Path) -> bool:
    """Whether the file is a table, even one with a wrong header, rather than a log of raw telegrams."""
    if is_workbook(path):
        return True
    try:
        lines = list(islice(TextFile(path, LOG).lines(), HEADER_LINES))
    except NotTextError:
        return False
    header = find_header(lines, _is_known)
    if header and header.known > 1:
        return True
    if any(map(_TELEGRAM.search, lines)):
        return False
    return header is not None or any(_has_numbers_in_columns(lines, mark) for mark in (*DELIMITERS, " "))


def _has_numbers_in_columns(lines: list[str], delimiter: str) -> bool:
    rows = [split(line, delimiter) for line in lines if line.strip()]
    return 2 * sum(len(row) > 1 and any(map(is_number, row)) for row in rows) >= max(len(rows), 1)


class MotionLogSource:
    """The rows of a motion log as readings. A wrong header is refused at once, a wrong row when reached."""

    def __init__(self, path: Path, feed: str, limits: Limits = LOG) -> None:
        self._feed = feed
        self._table = table = Table(path, _is_known, _EXAMPLE, limits)
        self.accepted: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        names, titles = table.header.names, table.header.titles
        if {"unit", "feed", "format"} <= set(names):
            raise InputError(f"{path} is an export of readings. To replay, export with --table samples.")
        self._unit_index = names.index("unit") if "unit" in names else None
        self._columns = self._channel_columns()
        times = [table.columns[name] for name in TIME_COLUMNS if name in table.columns]
        found = f"{table.header_place}: the columns are {', '.join(titles)[:200]}"
        if not times:
            raise InputError(f"{found}, and none is the time. Name that column time_s or time.")
        if not self._columns:
            raise InputError(
                f"{found}, and none is a motion that Heavewatch knows. Give each its unit and one of "
                f"these names: {', '.join(_CHANNELS)}, tension_1_N."
            )
        self._time_index = times[0]
        used = {
            self._time_index,
            table.date_index,
            self._unit_index,
            *(index for index, _, _ in self._columns),
        }
        self.ignored_columns = tuple(title for i, title in enumerate(titles) if title and i not in used)

    @property
    def progress(self) -> float:
        return self._table.progress

    def __iter__(self) -> Iterator[Reading]:
        table = self._table
        indices, names, scales = zip(*self._columns, strict=True)
        previous_s, unit = -inf, None
        for row in table.rows():
            try:
                if self._unit_index is not None:
                    unit = self._same_unit(row, self._unit_index, unit)
                time_s = table.time(row, self._time_index)
                if time_s - previous_s < _SHORTEST_STEP_S:
                    self._check_step(row, previous_s, time_s)
                numbers = table.numbers(row, indices)
            except InputError:
                if not (table.line_is_unfinished and self.accepted):
                    raise
                self.dropped[CUT_SHORT] += 1
                continue
            if time_s == previous_s:
                self.dropped[REPEATED_TIME] += 1
                continue
            previous_s = time_s
            self.accepted[TABLE_FORMAT] += 1
            values = {names[i]: value * scales[i] for i, value in enumerate(numbers) if value == value}
            yield Reading(self._feed, TABLE_FORMAT, time_s, time_s, values)
        if table.cut_short:
            self.dropped[CUT_SHORT] += 1
        if not self.accepted:
            raise InputError(f"{table.path} has a header but no rows. Check that it is the right file.")

    def _channel_columns(self) -> list[tuple[int, str, float]]:
        """The position, channel and factor to SI of each column that is read."""
        # In a table that Heavewatch wrote, tensions are its estimates and must not pass for measurements.
        ours = self._unit_index is not None or "decision" in self._table.header.names
        found = {}
        for name, index in self._table.columns.items():
            if name in _CHANNELS:
                found[_CHANNELS[name]] = index
            elif arm := _FLOAT_ANGLE.fullmatch(name):
                found[channels.float_angle(int(arm[1]))] = index
            elif (load := _LINE_LOAD.fullmatch(name)) and load[1] == "load_cell":
                found[channels.load_cell(int(load[2]))] = index
            elif load and not ours:
                found.setdefault(channels.load_cell(int(load[2])), index)
        return [(index, channel, si_per_outside_unit(channel)) for channel, index in found.items()]

    def _check_step(self, row: list[str], previous_s: float, time_s: float) -> None:
        if time_s < previous_s:
            problem = "is earlier than the row before. Sort the rows by time, or split the log here"
            raise self._table.error(row, self._time_index, problem)
        if time_s > previous_s and self.accepted[TABLE_FORMAT] == 1 and int(time_s) in _SPREADSHEET_DAYS:
            problem = "looks like a spreadsheet's count of days. Give seconds, or format the column as dates"
            raise self._table.error(row, self._time_index, problem)

    def _same_unit(self, row: list[str], index: int, first: str | None) -> str:
        unit = row[index].strip()
        if first is not None and unit != first:
            problem = (
                f"is a second unit, after {first!r}. Export one unit, with heavewatch export --name UNIT"
            )
            raise self._table.error(row, index, problem)
        return unit
