"""The History page, joined to a station's history."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFileDialog

from desktop.commands.export_tables import Selection, write_table
from desktop.history_page.background import Job
from desktop.history_page.replay_window import ReplayWindow
from desktop.replay.stored_stretch import StoredStretch
from desktop.running.station import Station
from estimation.trend import Trend
from storage.errors import InputError
from storage.history import History
from storage.history.backup import back_up
from storage.history.disk import DiskUse, size_text
from storage.history.files import stamped
from storage.history.trends import read_trend
from widgets import wording
from widgets.pages.history import HistoryPage
from widgets.view import View

_POLL_MS = 25
_NO_HISTORY = "This run keeps no history."


class StationHistoryPage(HistoryPage):
    """One read runs at a time, and then only the newest view is asked for: answers cannot overtake."""

    def __init__(self, station: Station) -> None:
        super().__init__()
        self._station = station
        self.replay_window: ReplayWindow | None = None
        self.dialog: QFileDialog | None = None
        self._read: Job[Trend] | None = None
        self._read_again = False
        self._job: Job[str | StoredStretch] | None = None
        self._job_words = ""
        self._poll_timer = QTimer(self, interval=_POLL_MS)
        self._poll_timer.timeout.connect(self._poll)
        self.trend_wanted.connect(self._ask)
        self.export_wanted.connect(self._choose_export)
        self.replay.clicked.connect(self._prepare_replay)
        self.back_up.clicked.connect(self._choose_back_up)
        self.stop.clicked.connect(lambda: self._job.stop() if self._job else None)

    def draw(self, view: View) -> None:
        super().draw(view)
        if self._station.recorder is not None and (disk := self._station.recorder.disk) is not None:
            self.show_disk(self._disk_words(disk), disk.low)

    def shut_down(self) -> None:
        self._poll_timer.stop()
        for window in (self.replay_window, self.dialog):
            if window is not None:
                window.close()
        for job in (self._read, self._job):
            if job is not None:
                job.stop()
                job.join()

    def _open(self) -> AbstractContextManager[History]:
        if self._station.recorder is not None:
            return self._station.recorder.history.reading()
        return History.open_existing(self._path(), checked=False)

    def _path(self) -> Path:
        if self._station.history_path is None:
            raise InputError(_NO_HISTORY)
        return self._station.history_path

    def _ask(self) -> None:
        self._read_again = self._read is not None
        if self._read is None:
            unit, (from_s, to_s), columns = self.unit_name, self.chart.span_s, self.chart.columns

            def read(_: Callable[[float], None]) -> Trend:
                with self._open() as history:
                    return read_trend(history, unit, from_s, to_s, columns)

            self._read = Job(read)
            self._poll_timer.start()

    def _poll(self) -> None:
        if (read := self._read) is not None and read.done:
            self._read = None
            self.show_trend(read.result, read.problem)
            if self._read_again:
                self._ask()
        if (job := self._job) is not None and not job.done:
            self.show_job(f"{self._job_words}: {job.share:.0%}".replace("%", " %"), busy=True)
        elif job is not None:
            self._job = None
            self.show_job(
                job.result if isinstance(job.result, str) else job.problem, failed=bool(job.problem)
            )
            if isinstance(job.result, StoredStretch):
                self._open_replay(job.result)
        if self._read is None and self._job is None:
            self._poll_timer.stop()

    def _disk_words(self, disk: DiskUse) -> str:
        if disk.days_left is None:
            left = "days left not yet known"
        else:
            left = "over 10 years left" if disk.days_left > 3650 else f"{disk.days_left:,.1f} days left"
        days = self._station.site.retention.full_rate_days if self._station.site else None
        kept = "all samples kept" if days is None else f"samples kept for {days:g} day{'s' * (days != 1)}"
        used, free = size_text(disk.space.file_bytes), size_text(disk.space.free_bytes)
        return f"History {used}, {kept}. Disk: {free} free, {left}."

    def _start(self, words: str, work: Callable[[Callable[[float], None]], str | StoredStretch]) -> None:
        if self._job is None:
            self._job, self._job_words = Job(work), words
            self.show_job(words, busy=True)
            self._poll_timer.start()

    def _prepare_replay(self) -> None:
        unit, span_s = self._station.snapshots()[self.unit_name].unit, self.chart.span_s
        self._start("Preparing the replay", lambda _: StoredStretch(self._open, unit, *span_s))

    def _open_replay(self, stretch: StoredStretch) -> None:
        if self.replay_window is not None:
            self.replay_window.close()
        self.replay_window = ReplayWindow(stretch, self._station)
        self.replay_window.closed.connect(partial(setattr, self, "replay_window", None))
        self.replay_window.show()

    def _choose_export(self, table: str) -> None:
        unit, (from_s, to_s) = self.unit_name, self.chart.span_s

        def export(out: Path, progress: Callable[[float], None]) -> str:
            def reached(time_s: float) -> None:
                progress((time_s - from_s) / (to_s - from_s))

            with self._open() as history:
                return " ".join(write_table(table, Selection(history, [unit], from_s, to_s, reached), out))

        stem = "".join(letter if letter.isalnum() else "-" for letter in unit)
        name = f"{stem}-{table}-{wording.utc(from_s, '%Y%m%d-%H%M%S')}.csv"
        self._choose_file(f"Export {table}", Path.home() / name, "Exporting", export)

    def _choose_back_up(self) -> None:
        def copy(out: Path, progress: Callable[[float], None]) -> str:
            back_up(self._path(), out, progress)
            return f"Backed up to {out}."

        suggested = stamped(Path.home() / "history.db", "backup", time.time())
        self._choose_file("Back up the history", suggested, "Backing up", copy)

    def _choose_file(
        self, title: str, suggested: Path, words: str, work: Callable[[Path, Callable[[float], None]], str]
    ) -> None:
        """The dialog is not modal: alarms can be acknowledged while it is open."""
        if self.dialog is not None:
            self.dialog.deleteLater()
        self.dialog = QFileDialog(self, title, str(suggested))
        self.dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        self.dialog.setDefaultSuffix(suggested.suffix)
        self.dialog.setWindowModality(Qt.WindowModality.NonModal)
        self.dialog.fileSelected.connect(lambda name: self._start(words, partial(work, Path(name))))
        self.dialog.show()
