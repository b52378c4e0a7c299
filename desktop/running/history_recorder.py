"""What stands between a live station's engines and its history."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from desktop.running.history_writer import HistoryWriter
from desktop.stored import read_past
from estimation.alarms import Condition
from estimation.criteria_change import CRITERIA_STATE
from estimation.mooring.monitor import LINES_STATE
from estimation.past import Past
from estimation.records import Document, Priority, Records
from storage.history import HistoryError
from storage.history.disk import DiskUse, DiskWatch, measure, size_text
from storage.history.live_history import LiveHistory

_DISK_EVERY_S = 30.0
_DAMAGE_SHOWN_S = 3600.0
_UNREAD = "Until it can be read, limits and line lengths are those of the site file."

_log = logging.getLogger(__name__)


class HistoryRecorder:
    """An engine that could not read its past stores no states, which would replace the true ones.

    It takes the past up once the history can be read again.
    """

    def __init__(
        self, history: LiveHistory, warning_days: float, units: Sequence[str], clock: Callable[[], float]
    ) -> None:
        self.history = history
        self.disk: DiskUse | None = None
        self._first_unit, self._clock = units[0], clock
        self._writer = HistoryWriter(history, chores=self._chores, units=len(units))
        self._disk_watch, self._disk_seen_s = DiskWatch(warning_days), -inf
        self._held_states: dict[str, dict[str, Any]] = {}
        self._sound_s = self._unread_s = -inf

    def start(self) -> None:
        self._writer.start()

    def stop(self) -> None:
        self._writer.stop()
        if self._writer.fault:
            _log.error(self._writer.fault)

    def submit(self, records: Records) -> None:
        if (held := self._held_states.get(records.unit)) is not None:
            held.update(records.states)
            records = replace(records, states={})
        elif LINES_STATE in records.states:
            # A replay needs the lines as they were then, and a state keeps only the newest.
            dated = Document(self._clock(), LINES_STATE, records.states[LINES_STATE])
            records = replace(records, documents=(*records.documents, dated))
        self._writer.submit(records)

    def past(self, unit: str, now_s: float) -> Past | None:
        try:
            with self.history.reading() as history:
                past = read_past(history, unit, now_s)
        except HistoryError:
            self._held_states.setdefault(unit, {})
            self._unread_s = time.monotonic()
            return None
        changed = _operators_changes(past, self._held_states.pop(unit, {}))
        if changed:
            self.submit(Records(unit, states=changed))
        return replace(past, states={**past.states, **changed})

    def owes_past(self, unit: str) -> bool:
        return unit in self._held_states and self._sound_s > self._unread_s

    def conditions(self, unit: str, now_s: float) -> list[Condition]:
        """The site has one history, so its alarms stand under one unit."""
        if unit != self._first_unit:
            return []
        fault = self._writer.fault
        if fault and self._held_states:
            fault = f"{fault} {_UNREAD}"
        conditions = [Condition(now_s, "history_fault", bool(fault), Priority.MEDIUM, fault)]
        if self.history.set_aside is not None:
            moved_s, aside = self.history.set_aside
            words = f"The history was damaged. It is kept as {aside.name}, and a new one has been begun."
            shown = now_s - moved_s < _DAMAGE_SHOWN_S
            conditions.append(Condition(now_s, "history_damaged", shown, Priority.MEDIUM, words))
        if (disk := self.disk) is not None and (disk.low or disk.days_left is not None):
            words = f"The history's disk is filling: {size_text(disk.space.free_bytes)} are free."
            conditions.append(Condition(now_s, "history_disk_low", disk.low, Priority.LOW, words))
        return conditions

    def _chores(self) -> None:
        """On the writer's thread, whenever it has written all that waited."""
        self.history.thin()
        self._sound_s = time.monotonic()
        if self._sound_s - self._disk_seen_s >= _DISK_EVERY_S:
            self._disk_seen_s = self._sound_s
            with suppress(OSError), self.history.reading() as history:
                self.disk = self._disk_watch.update(self._sound_s, measure(history.database))


def _operators_changes(past: Past, held: dict[str, Any]) -> dict[str, Any]:
    """The limits that were set, and the lines that broke or were paid out, while the past was unread."""
    changed = {key: held[key] for key in held.keys() & {CRITERIA_STATE}}
    lines = {
        name: line
        for name, line in held.get(LINES_STATE, {}).items()
        if line["break"] is not None or line["length_m"] != line["site_length_m"]
    }
    if lines:
        changed[LINES_STATE] = past.states.get(LINES_STATE, {}) | lines
    return changed
