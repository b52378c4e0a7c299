"""The history of a running station, which outlasts a locked file, a full disk and damage."""

import os
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from estimation.records import Records
from storage.history import files
from storage.history.database import Cause, HistoryError, open_unchecked
from storage.history.history import History
from storage.history.thinning import Thinner
from storage.retention import Retention

_DATABASE_SUFFIXES = (".db", ".sqlite", ".sqlite3")


class LiveHistory:
    """One thread at a time uses it, except for `reading`. Each use tries again to open the file."""

    def __init__(
        self, path: Path, mode: str, version: str, retention: Retention, clock: Callable[[], float]
    ) -> None:
        self.path = path
        self.set_aside: tuple[float, Path] | None = None
        """When the last damaged file was moved, and where to."""
        self._mode, self._version, self._retention, self._clock = mode, version, retention, clock
        self._claim: sqlite3.Connection | None = None
        self._open: tuple[History, Thinner] | None = None
        self._damaged_at_move = -1
        self._moves = 0
        self._states: dict[str, dict[str, Any]] = {}
        self._states_due = False

    def start(self) -> None:
        """Raises only for what no waiting can mend, such as another instance or a wrong path."""
        if not os.path.isdir(self.path.parent):  # noqa: PTH112 (Path's can raise)
            History.open(self.path)
        try:
            self._ready()
        except HistoryError as error:
            if error.cause is not Cause.PASSING:
                self.close()
                raise

    def close(self) -> None:
        self._shut()
        if self._claim is not None:
            self._claim.close()
            self._claim = None

    def append(self, records: Sequence[Records]) -> None:
        history, _ = self._ready()
        with self._watching():
            history.append(records)
        for record in records:
            self._states.setdefault(record.unit, {}).update(record.states)

    def thin(self) -> None:
        _, thinner = self._ready()
        with self._watching():
            thinner.step(self._clock())

    @contextmanager
    def reading(self) -> Iterator[History]:
        """For any thread. Damage that a reader finds is dealt with at the next write."""
        with self._watching(), History.open_existing(self.path, checked=False) as history:
            self._refuse_other_modes(history)
            yield history

    @contextmanager
    def _watching(self) -> Iterator[None]:
        moves = self._moves  # A slow reader may still be in a file that has since been moved.
        try:
            yield
        except HistoryError as error:
            if self._is_damage(error):
                self._damaged_at_move = max(moves, self._damaged_at_move)
            raise

    def _is_damage(self, error: HistoryError) -> bool:
        """A path that names some other kind of file is a mistake in the site file, and not ours to move."""
        if error.cause is Cause.NO_DATABASE:
            return self.path.suffix.lower() in _DATABASE_SUFFIXES
        return error.cause is Cause.DAMAGED

    def _ready(self) -> tuple[History, Thinner]:
        self._claim = self._claim or files.claim(self.path)
        if self._open is None and self._damaged_at_move != self._moves:
            try:
                with self._watching():
                    self._open = self._opened()
            except HistoryError as error:
                if not self._is_damage(error):
                    raise
        if self._damaged_at_move == self._moves:
            self._move_aside()
        self._open = self._open or self._opened()
        return self._open

    def _opened(self) -> tuple[History, Thinner]:
        history = History.open(self.path)
        try:
            self._refuse_other_modes(history)
            if not self._states_due:
                self._states = {unit: history.states(unit) for unit in history.units()}
            history.begin_run(self._clock(), self._mode, self._version)
            if self._states_due:
                history.append([Records(unit, states=states) for unit, states in self._states.items()])
                self._states_due = False
        except HistoryError:
            history.close()
            raise
        return history, Thinner(history.database, self._retention)

    def _move_aside(self) -> None:
        """Limits, line lengths and fatigue go on into the new file, from memory or from the old one."""
        self._shut()
        if not self._states:
            with suppress(HistoryError), History(open_unchecked(self.path)) as old:
                self._refuse_other_modes(old)
                for unit in old.units():
                    with suppress(HistoryError):
                        self._states[unit] = old.states(unit)
        aside = files.stamped(self.path.resolve(), "damaged", self._clock())
        files.set_aside(self.path, aside)
        self.set_aside, self._states_due = (self._clock(), aside), True
        self._moves += 1

    def _refuse_other_modes(self, history: History) -> None:
        if others := {run.mode for run in history.runs()} - {self._mode}:
            raise HistoryError(
                self.path,
                f"holds {' and '.join(sorted(others))} data, and no live advice may rest on them. "
                "Name another file under [history]",
            )

    def _shut(self) -> None:
        if self._open is not None:
            self._open[0].close()
            self._open = None
