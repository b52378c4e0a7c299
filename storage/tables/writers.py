"""CSV files that appear whole or not at all."""

import csv
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import repeat
from pathlib import Path
from typing import Self

from estimation.channels import LATITUDE, LONGITUDE
from estimation.heave.outlook import Decision
from estimation.records import AlarmEvent
from estimation.series import FloatArray, Series
from storage.errors import InputError
from storage.tables.units import outside_name, si_per_outside_unit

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
        self._partial: Path | None = None

    def __enter__(self) -> Self:
        with self._explained():
            path = self._path
            if descriptor := _STANDARD_STREAMS.get(str(path)):
                # Opened by name, a stream redirected to a file would have a position of its own there.
                self._file = os.fdopen(
                    os.dup(descriptor), "w", encoding="utf-8", errors="replace", newline=""
                )
            elif path.exists() and not path.is_file():
                self._file = path.open("w", encoding="utf-8", errors="replace", newline="")
            elif path.exists() and not os.access(path, os.W_OK):
                raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")
            else:
                self._partial = path.resolve().with_name(f".heavewatch-{os.urandom(6).hex()}.partial")
                self._file = self._partial.open("x", encoding="utf-8", errors="replace", newline="")
        self._rows = csv.writer(self._file)
        self.write_rows([[text_cell(name) for name in self._header]])
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                with self._explained():
                    self._finish()
        finally:
            with suppress(OSError):
                self._file.close()
            if self._partial:
                self._partial.unlink(missing_ok=True)

    def write_rows(self, rows: Iterable[Iterable[str]]) -> None:
        """Cells are written as given: pass users' text through `text_cell`."""
        with self._explained():
            self._rows.writerows(rows)

    def _finish(self) -> None:
        self._file.flush()
        if self._partial:
            os.fsync(self._file.fileno())
            self._file.close()
            with suppress(OSError):
                shutil.copymode(self._path, self._partial)
            self._partial.replace(self._path.resolve())

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot write {self._path}: {error.strerror}. Give a file name in a folder that exists, "
                "that you may write to and that has space."
            ) from error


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
