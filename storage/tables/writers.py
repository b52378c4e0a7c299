"""CSV files that appear whole or not at all."""

import codecs
import csv
import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from itertools import repeat
from pathlib import Path
from typing import Any, BinaryIO, Self

from estimation.channels import LATITUDE, LONGITUDE
from estimation.heave.outlook import Decision
from estimation.records import AlarmEvent
from estimation.series import FloatArray, Series
from storage.tables.units import outside_name, si_per_outside_unit
from storage.whole_file import explaining_writes, replacing

ALARM_COLUMNS = ("time_s", "tag", "event", "priority", "message")

_DECISION_LABELS = {float(decision): decision.label for decision in Decision}
_ROWS_AT_ONCE = 4096
_STANDARD_STREAMS = {"/dev/stdout": 1, "/dev/fd/1": 1, "/dev/stderr": 2, "/dev/fd/2": 2}


def text_cell(text: str) -> str:
    """An apostrophe goes before text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def time_cell(time_s: float) -> str:
    text = f"{time_s:z.6f}".rstrip("0")
    return f"{text}0" if text.endswith(".") else text


def alarm_cells(event: AlarmEvent) -> list[str]:
    """The cells after `time_s`."""
    return [text_cell(text) for text in (event.tag, event.event, event.priority, event.message)]


def _number_cells(name: str, values: FloatArray) -> list[str]:
    if name.endswith("decision"):
        return [_DECISION_LABELS.get(value, "") for value in values.tolist()]
    spec = "z.9f" if name in (LATITUDE, LONGITUDE) else "z.9g"
    return [format(v, spec) if v - v == 0 else "" for v in (values / si_per_outside_unit(name)).tolist()]


class TableWriter:
    """A context manager. The file takes its name only if the block ends without an error."""

    def __init__(self, path: Path, header: Sequence[str]) -> None:
        self._path = path
        self._header = header
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        path = self._path
        with ExitStack() as stack, explaining_writes(path):
            if descriptor := _STANDARD_STREAMS.get(str(path)):
                # Opened by name, a stream redirected to a file would have a position of its own there.
                file: BinaryIO = stack.enter_context(os.fdopen(os.dup(descriptor), "wb"))
            elif path.exists() and not path.is_file():
                file = stack.enter_context(path.open("wb"))
            else:
                file = stack.enter_context(replacing(path))
            self._rows = csv.writer(codecs.getwriter("utf-8")(file, "replace"))
            self.write_rows([[text_cell(name) for name in self._header]])
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *failure: Any) -> None:
        with explaining_writes(self._path):
            self._stack.__exit__(*failure)

    def write_rows(self, rows: Iterable[Iterable[str]]) -> None:
        """Cells are written as given: pass users' text through `text_cell`."""
        with explaining_writes(self._path):
            self._rows.writerows(rows)


class SeriesWriter(TableWriter):
    """Writes `time_s`, a text column for each of `labels`, and `columns` in users' units."""

    def __init__(self, path: Path, columns: Sequence[str], labels: Sequence[str] = ()) -> None:
        self._columns = [name for name in columns if name != "time_s"]
        super().__init__(path, ["time_s", *labels, *map(outside_name, self._columns)])

    def write(self, series: Series, labels: Sequence[str] = ()) -> None:
        """`labels` are the texts that all these rows share. A column that the series lacks stays empty."""
        for start in range(0, len(series), _ROWS_AT_ONCE):
            part = series.rows(slice(start, start + _ROWS_AT_ONCE))
            times = map(time_cell, part.time_s.tolist())
            texts = [repeat(text_cell(label), len(part)) for label in labels]
            numbers = [_number_cells(name, part[name]) for name in self._columns]
            self.write_rows(zip(times, *texts, *numbers, strict=True))


class AlarmWriter(TableWriter):
    def __init__(self, path: Path) -> None:
        super().__init__(path, ALARM_COLUMNS)

    def write(self, events: Iterable[AlarmEvent]) -> None:
        self.write_rows([time_cell(event.time_s), *alarm_cells(event)] for event in events)
