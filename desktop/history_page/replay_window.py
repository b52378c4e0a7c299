"""A stretch of the history, played in a console of its own while the live one goes on."""

from contextlib import ExitStack
from functools import partial
from math import inf

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent

from desktop.replay.player import LogPlayer
from desktop.replay.stored_stretch import StoredStretch
from desktop.running.station import Station
from desktop.running.unit_worker import UnitWorker
from desktop.running.warm_up import start_dynamics
from desktop.window.console_window import ConsoleWindow
from desktop.window.horn import Horn
from desktop.window.page_table import FIRST_PAGE
from estimation.alarms import Condition
from estimation.past import Past
from estimation.readings import Reading
from estimation.records import Records
from widgets.history.replay_bar import ReplayBar, Watermark
from widgets.theme import PALETTE

_PAGES = (FIRST_PAGE, "mooring", "model", "alarms")
_FIRST_SPEED = 10
_SIZE_PX = (1240, 730)


class _Forgetful:
    """A recorder that gives the past and keeps nothing."""

    def __init__(self, past: Past) -> None:
        self._past = past

    def submit(self, records: Records) -> None:
        pass

    def past(self, unit: str, now_s: float) -> Past:
        return self._past

    def owes_past(self, unit: str) -> bool:
        return False

    def conditions(self, unit: str, now_s: float) -> list[Condition]:
        return []


class ReplayWindow(ConsoleWindow):
    """It has its own engine, so nothing that is pressed here reaches the live unit. Its horn is mute."""

    def __init__(self, stretch: StoredStretch, live: Station) -> None:
        self.player = LogPlayer(stretch, _FIRST_SPEED)
        self._worker = UnitWorker(stretch.unit, self.player.clock, _Forgetful(stretch.past))
        self._changes, self._live = list(stretch.changes), live
        self.player.deliver = self._deliver
        self._running, self._palette = ExitStack(), PALETTE.name
        station = Station([self._worker], {stretch.unit.name: [self.player]}, live.site)
        super().__init__(station, "REPLAY, not live", self.player.badge, FIRST_PAGE, Horn())
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.bar = ReplayBar(stretch.from_s, stretch.to_s, _PAGES)
        self.bar.page_chosen.connect(self._show_page)
        self.bar.speed_chosen.connect(partial(setattr, self.player, "speed"))
        self.bar.leave.clicked.connect(self.close)
        self.opened.connect(lambda _, page: self._show_page(page))
        self._rows.insertWidget(0, self.bar)
        self._watermark = Watermark(self)
        self.resize(*_SIZE_PX)
        compiled = start_dynamics([self._worker] if stretch.unit.mooring else [])
        self.player.engine_s = lambda: self._worker.latest().time_s if compiled.is_set() else -inf
        self._running.enter_context(station)
        self.redraw()

    def redraw(self) -> None:
        if self._palette != PALETTE.name:
            self._palette = PALETTE.name
            self.restyle()
        super().redraw()
        self._watermark.setGeometry(self.rect())
        waiting = sum(not a.acknowledged for unit in self._live.snapshots().values() for a in unit.alarms)
        self.bar.draw(self.page_name, self.player.speed, waiting)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self._running.close()

    def _show_page(self, name: str) -> None:
        if name in _PAGES:
            self.page_name = name
            self.redraw()

    def _deliver(self, readings: list[Reading]) -> bool:
        while self._changes and self._changes[0][0] <= readings[0].time_s:
            self._worker.post(self._changes.pop(0)[1])
        return self._worker.deliver(readings)
