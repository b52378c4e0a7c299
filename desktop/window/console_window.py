"""A window of the console: one page, under what must always be in view."""

import logging
import time
from collections.abc import Callable

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from desktop.running.station import Station
from desktop.window.horn import Horn
from desktop.window.page_shelf import PageShelf
from estimation.operator_requests import Request
from widgets.alarms.banner import AlarmBanner
from widgets.header import Header
from widgets.pages.alarms import AlarmsPage
from widgets.parts import label, spaced
from widgets.theme import DESIGN_SIZE_PX, apply_theme, scale_for, scale_gaps
from widgets.view import Page, View

_LOOK_MS = 15
_LONGEST_UNDRAWN_S = 0.2
SMALLEST_PX = (1024, 600)

_log = logging.getLogger(__name__)


class ConsoleWindow(QMainWindow):
    """Each window has its own choice of unit. A timer draws; requests go back by queue."""

    opened = Signal(str, str)
    """The operator wants to go to this unit and page."""
    moment_wanted = Signal(str, float)
    """The operator wants to see this unit's history at this time."""
    palette_wanted = Signal()
    closed = Signal()

    def __init__(self, station: Station, title: str, badge: Callable[[], str], page: str, horn: Horn) -> None:
        """`badge` gives the words that mark data which are not live, or none."""
        super().__init__()
        self.station, self._badge, self.page_name = station, badge, page
        self.horn = horn
        self._scale = 0.0
        self._failed = False
        self._drawn_snapshot_s = self._due_s = 0.0
        self.shortcuts: list[tuple[str, str]] = []
        self.pages = PageShelf(station, self._adopt)
        self.header = Header(list(station.snapshots()))
        self.banner = AlarmBanner()
        self.failure = label(
            "NO DATA. This page could not be drawn. Restart Heavewatch if this lasts.", "figure", wrap=True
        )
        self._stack = QStackedWidget()
        self._stack.addWidget(self.failure)
        self.banner.requested.connect(self._request)
        self.banner.more.clicked.connect(lambda: self.opened.emit(self.unit_name, "alarms"))
        self.banner.silence.clicked.connect(horn.silence)
        self.banner.no_sound.clicked.connect(horn.test)
        self.header.feeds.clicked.connect(lambda: self.opened.emit(self.unit_name, "feeds"))
        self.header.unit.currentIndexChanged.connect(self.redraw)
        self.add_shortcut("Ctrl+Down", "Next unit", lambda: self.header.unit.step(1))
        self.add_shortcut("Ctrl+Up", "Previous unit", lambda: self.header.unit.step(-1))
        self.add_shortcut("F8", "Silence the horn", horn.silence)
        self.add_shortcut("F9", "Day, dusk or night colours", self.palette_wanted.emit)
        self.add_shortcut("F11", "Full screen, and back", self.toggle_full_screen)

        self._below = spaced(QHBoxLayout())
        self._below.addWidget(self._stack, 1)
        body = QWidget()
        self._rows = spaced(QVBoxLayout(body), margin=8)
        self._rows.addWidget(self.header)
        self._rows.addWidget(self.banner)
        self._rows.addLayout(self._below, 1)
        self.setCentralWidget(body)
        self.setWindowTitle(f"Heavewatch – {title}")
        # Set outright, or the layout of a large window would stop it from being made smaller.
        self.setMinimumSize(*SMALLEST_PX)
        self.resize(*DESIGN_SIZE_PX)
        self.setFocus()
        self._timer = QTimer(self, interval=_LOOK_MS)
        self._timer.timeout.connect(self._redraw_if_due)
        self._timer.start()

    @property
    def unit_name(self) -> str:
        return self.header.unit.currentText()

    def add_shortcut(self, keys: str, meaning: str, action: Callable[[], object]) -> None:
        QShortcut(QKeySequence(keys), self, autoRepeat=False).activated.connect(action)
        self.shortcuts.append((keys, meaning))

    def toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ self.windowState().WindowFullScreen)

    def set_station(self, station: Station) -> None:
        """Shuts the pages down. They are built anew, on this station, as they are wanted."""
        self.pages.clear()
        self.station, self.pages = station, PageShelf(station, self._adopt)
        self.header.unit.set_units(list(station.snapshots()))
        self.redraw()

    def restyle(self) -> None:
        apply_theme(self, self._scale or 1.0)

    def redraw(self) -> None:
        try:
            self.station.attend(self.unit_name)
            site = self.station.snapshots()
            view = View(site[self.unit_name], self.station.feeds(self.unit_name), site)
            self.horn.follow(view.alarms, time.monotonic())
            self.header.draw(view, self._badge(), self.page_name)
            self.banner.draw(view, self.horn.is_sounding, self.horn.problem)
            page = self._page()
            page.draw(view)
        except Exception:
            # A page left half drawn could go on showing an old GO.
            if not self._failed:
                _log.exception("The window could not be drawn")
            self._failed = True
            self._stack.setCurrentWidget(self.failure)
        else:
            self._failed = False
            self._stack.setCurrentWidget(page)

    def resizeEvent(self, event: QResizeEvent) -> None:
        scale = scale_for(self.width(), self.height())
        if scale != self._scale:
            self._scale = scale
            self.restyle()
        super().resizeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        self.closed.emit()
        self.pages.clear()
        super().closeEvent(event)

    def _redraw_if_due(self) -> None:
        """A newer snapshot is drawn at once: a timer of its own pace would add its period to the delay."""
        snapshot_s, now_s = self.station.snapshot(self.unit_name).time_s, time.monotonic()
        if snapshot_s != self._drawn_snapshot_s or now_s >= self._due_s:
            self._drawn_snapshot_s, self._due_s = snapshot_s, now_s + _LONGEST_UNDRAWN_S
            self.redraw()

    def _page(self) -> Page:
        return self.pages[self.page_name]

    def _adopt(self, page: Page) -> None:
        page.requested.connect(self._request)
        page.opened.connect(self.opened)
        if isinstance(page, AlarmsPage):
            page.horn_test.connect(self.horn.test)
            page.show_moment.connect(self.moment_wanted)
        self._stack.addWidget(page)
        scale_gaps(page, self._scale or 1.0)
        page.ensurePolished()

    def _request(self, unit: str, request: Request) -> None:
        self.station.request(unit, request)
