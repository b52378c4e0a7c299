"""The window: a timer draws the station's newest snapshots, and requests go back by queue."""

import logging
from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from desktop.station import Station
from estimation.operator_requests import Request
from widgets.alarm_banner import AlarmBanner
from widgets.header import Header
from widgets.pages.alarms import AlarmsPage
from widgets.pages.connections import ConnectionsPage
from widgets.pages.feeds import FeedsPage
from widgets.pages.model import ModelPage
from widgets.pages.mooring import MooringPage
from widgets.pages.overview import OverviewPage
from widgets.pages.windows import WindowsPage
from widgets.parts import label, spaced
from widgets.theme import DESIGN_SIZE_PX, apply_theme, scale_for
from widgets.view import Page, View

_REDRAW_MS = 100
_SMALLEST_PX = (1024, 600)

_log = logging.getLogger(__name__)


class MainWindow(QMainWindow):
    def __init__(self, station: Station, title: str, badge: Callable[[], str]) -> None:
        """`badge` gives the words that mark data which are not live, or none."""
        super().__init__()
        self._station, self._badge = station, badge
        self._scale = 0.0
        self.pages: dict[str, Page] = {
            "overview": OverviewPage(),
            "windows": WindowsPage(),
            "mooring": MooringPage(),
            "model": ModelPage(),
            "connections": ConnectionsPage(),
            "alarms": AlarmsPage(),
            "feeds": FeedsPage(),
        }
        self.header = Header(list(station.snapshots()), [name.capitalize() for name in self.pages])
        self.banner = AlarmBanner()
        self.failure = label(
            "NO DATA. This page could not be drawn. Restart Heavewatch if this lasts.", "figure"
        )
        self._page = self.pages["overview"]
        self._stack = QStackedWidget()
        for page in self.pages.values():
            self._stack.addWidget(page)
            page.requested.connect(self._request)
        self._stack.addWidget(self.failure)
        self.banner.requested.connect(self._request)
        self.banner.more.clicked.connect(lambda: self.show_page("alarms"))
        self.header.feeds.clicked.connect(lambda: self.show_page("feeds"))
        self.header.tabs.idClicked.connect(lambda index: self.show_page(list(self.pages)[index]))
        self.header.unit.currentIndexChanged.connect(self.redraw)

        body = QWidget()
        layout = spaced(QVBoxLayout(body), margin=8)
        layout.addWidget(self.header)
        layout.addWidget(self.banner)
        layout.addWidget(self._stack, 1)
        self.setCentralWidget(body)
        self.setWindowTitle(f"Heavewatch – {title}")
        # Set outright, or the layout of a large window would stop it from being made smaller.
        self.setMinimumSize(*_SMALLEST_PX)
        self.resize(*DESIGN_SIZE_PX)
        self.setFocus()

        self._timer = QTimer(self, interval=_REDRAW_MS)
        self._timer.timeout.connect(self.redraw)
        self._timer.start()
        self.show_page("overview")

    def show_page(self, name: str) -> None:
        self._page = self.pages[name]
        self.header.tabs.button(list(self.pages).index(name)).setChecked(True)
        self.redraw()

    def redraw(self) -> None:
        try:
            site, unit = self._station.snapshots(), self.header.unit.currentText()
            view = View(site[unit], self._station.feeds(unit), site)
            self.header.draw(view, self._badge())
            self.banner.draw(view.alarms)
            self._page.draw(view)
        except Exception:
            # A page left half drawn could go on showing an old GO.
            if self._stack.currentWidget() is not self.failure:
                _log.exception("The window could not be drawn")
            self._stack.setCurrentWidget(self.failure)
        else:
            self._stack.setCurrentWidget(self._page)

    def resizeEvent(self, event: QResizeEvent) -> None:
        scale = scale_for(self.width(), self.height())
        if scale != self._scale:
            self._scale = scale
            apply_theme(self, scale)
        super().resizeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._timer.stop()
        super().closeEvent(event)

    def _request(self, unit: str, request: Request) -> None:
        self._station.request(unit, request)
