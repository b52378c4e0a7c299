"""The Reports page of a station. Threads read the notes and the folder, and wait for a report."""

import os
import threading
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, takewhile
from math import inf
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from desktop.reports.content import data_span, mark_of
from desktop.reports.making import Order, file_stem, make_report
from desktop.reports.shifts import Calendar, Period
from desktop.running.station import Station
from estimation.records import NOTE, Action
from storage.errors import InputError
from storage.history import History
from storage.report_settings import FORMATS, ReportSettings
from widgets.pages.reports import ReportsPage
from widgets.view import View
from widgets.wording import is_dated

_LOOK_EVERY_S = 1.0
_MOST_SHIFTS, _MOST_FILES, _MOST_NOTES = 120, 200, 200


class StationReportsPage(ReportsPage):
    """The threads only set attributes, which `draw` shows."""

    def __init__(self, station: Station) -> None:
        self._settings = settings = station.site.reports if station.site else ReportSettings()
        super().__init__(settings.formats)
        self._station, self._path = station, station.history_path
        self._folder = settings.folder_for(self._path or Path())
        self._calendar = Calendar(settings.time_zone, settings.shift_starts)
        self._unit, self._now_s, self._mark = "", 0.0, ""
        self._span: Period | None = None
        self._notes: dict[str, list[Action]] = {}
        self._files: Sequence[tuple[str, str]] = ()
        self._status, self._unread = ("", False), ""
        self._offered: tuple[object, ...] = ()
        self._shifts: list[Period] = []
        self._maker: threading.Thread | None = None
        self._stopping, self._in_view = threading.Event(), threading.Event()
        self.so_far.clicked.connect(lambda: self._make(Period(self._this_shift().from_s, self._now_s)))
        self.last_shift.clicked.connect(lambda: self._make(self._shifts[0]))
        self.chosen_shift.clicked.connect(lambda: self._make(self._shifts[self.shifts.currentIndex()]))
        self.open_wanted.connect(self._open)
        if self._path is not None:
            threading.Thread(target=self._keep_looking, args=(self._path,), name="notes", daemon=True).start()

    def draw(self, view: View) -> None:
        super().draw(view)
        self._unit, self._now_s = view.snapshot.unit.name, view.snapshot.time_s
        self._in_view.set()
        self._offer_shifts()
        is_busy = self._maker is not None and self._maker.is_alive()
        if self._path is None:
            self.show_making("This replay keeps no history. Replay with --db to make reports.", False, False)
        else:
            self.show_making(*((self._unread, True) if self._unread else self._status), can_make=not is_busy)
        self.show_files(str(self._folder), self._files)
        notes = [(self._local(note.time_s), note.message) for note in self._notes.get(self._unit, ())]
        self.show_notes(notes[::-1], can_write=self._station.recorder is not None)

    def shut_down(self) -> None:
        self._stopping.set()
        self._in_view.set()
        if self._maker is not None:
            self._maker.join(1.0)

    def _this_shift(self) -> Period:
        if is_dated(self._now_s):
            return self._calendar.shift_at(self._now_s)
        return Period(self._span.from_s if self._span else 0.0, inf)

    def _local(self, time_s: float) -> str:
        return f"{self._calendar.local(time_s):%a %d %b %H:%M}" if is_dated(time_s) else f"{time_s:.0f} s"

    def _offer_shifts(self) -> None:
        shift, first_s = self._this_shift(), self._span.from_s if self._span else inf
        if (shift, first_s) == self._offered:
            return
        self._offered, self._shifts, words = (
            (shift, first_s),
            [],
            "These logs have no dates, and so no shifts",
        )
        if is_dated(self._now_s):
            ended = self._calendar.ended_shifts(self._now_s)
            self._shifts = [next(ended), *islice(takewhile(lambda s: s.to_s > first_s, ended), _MOST_SHIFTS)]
            by_itself = self._settings.automatic and self._station.recorder is not None
            words = f"{'next automatic report' if by_itself else 'this shift ends'} {self._local(shift.to_s)}"
            words += f" · {self._calendar.time_zone}"
        self.show_shifts(words, [f"{self._local(s.from_s)} to {self._local(s.to_s)}" for s in self._shifts])

    def _make(self, period: Period) -> None:
        if not (formats := self.chosen_formats()) or self._path is None:
            self._status = "Choose at least one format.", True
            return
        unit = self._unit if self.this_unit.isChecked() else None
        site = self._station.site.name if self._station.site else self._path.stem
        stem = file_stem(self._calendar, period, site, unit or "", self._mark)
        order = Order(self._path, period, self._folder, stem, formats, unit)
        self._status = "Making the report…", False
        self._maker = threading.Thread(target=self._carry_out, args=(order,), name="report", daemon=True)
        self._maker.start()

    def _carry_out(self, order: Order) -> None:
        # A note written just before the button was pressed is still on its way to the disk.
        self._stopping.wait(_LOOK_EVERY_S)
        try:
            made = make_report(order, self._stopping)
        except InputError as error:
            self._status = f"The report was not made. {error}", True
        else:
            self._files = self._listed()
            self._status = f"Made {' and '.join(path.name for path in made)}.", False

    def _open(self, name: str) -> None:
        path = self._folder / name
        if not path.exists():
            self._status = f"{path} is not there. The folder is made with the first report.", True
        elif not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self._status = f"This computer has no program that opens {path}.", True

    def _keep_looking(self, path: Path) -> None:
        while self._in_view.wait() and not self._stopping.is_set():
            self._in_view.clear()
            self._files = self._listed()
            try:
                with History.open_existing(path, checked=False) as history:
                    self._read(history, self._unit)
                self._unread = ""
            except InputError as error:
                self._unread = str(error)
            if self._stopping.wait(_LOOK_EVERY_S):
                return

    def _read(self, history: History, unit: str) -> None:
        self._span, self._mark = data_span(history, [unit]), mark_of(history)
        known = self._notes.get(unit, [])
        from_s = known[-1].time_s if known else -inf
        newer = [action for action in history.actions(unit, from_s) if action.kind == NOTE]
        self._notes[unit] = [*(note for note in known if note.time_s < from_s), *newer][-_MOST_NOTES:]

    def _listed(self) -> list[tuple[str, str]]:
        found: list[tuple[float, str]] = []
        with suppress(OSError), os.scandir(self._folder) as entries:
            found = [(e.stat().st_mtime, e.name) for e in entries if e.name.rpartition(".")[2] in FORMATS]
        return [(name, self._local(made_s)) for made_s, name in sorted(found, reverse=True)[:_MOST_FILES]]
