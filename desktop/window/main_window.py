"""The main window: it leads to every page, and owns the windows that are detached from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QGuiApplication

from desktop.running.station import Station
from desktop.window.console_window import ConsoleWindow
from desktop.window.horn import Horn
from desktop.window.page_table import FIRST_PAGE, PAGES
from widgets import wording
from widgets.navigation import Navigation
from widgets.pages.history import HistoryPage
from widgets.pages.keys import KeysPage
from widgets.palettes import PALETTES
from widgets.theme import PALETTE, use_palette
from widgets.view import Page

_KEYS = "keys"


class MainWindow(ConsoleWindow):
    def __init__(self, station: Station, title: str, badge: Callable[[], str]) -> None:
        wording.use_units(station.display_units, station.names)
        super().__init__(station, title, badge, FIRST_PAGE, Horn())
        self._title = title
        self.detached: list[ConsoleWindow] = []
        self.navigation = Navigation({name: f"Alt+{entry.key}" for name, entry in PAGES.items()})
        self._below.insertWidget(0, self.navigation)
        self.navigation.chosen.connect(self.show_page)
        self.navigation.colours.clicked.connect(self._next_palette)
        self.navigation.full_screen.clicked.connect(self.toggle_full_screen)
        self.navigation.detach.clicked.connect(self._detach_to_free_screen)
        self.navigation.keys.clicked.connect(lambda: self.show_page(_KEYS))
        self.opened.connect(self._open)
        self.moment_wanted.connect(self._show_moment)
        self.palette_wanted.connect(self._next_palette)
        self.add_shortcut("Ctrl+D", "Open this page in a window of its own", self.navigation.detach.click)
        self.add_shortcut("F1", "This list", self.navigation.keys.click)
        general = len(self.shortcuts)
        for name, entry in PAGES.items():
            self.add_shortcut(f"Alt+{entry.key}", name.capitalize(), partial(self.show_page, name))
        self.keys = KeysPage(pages=self.shortcuts[general:], others=self.shortcuts[:general])
        self._adopt(self.keys)
        self.show_page(FIRST_PAGE)

    def show_page(self, name: str) -> None:
        self.page_name = name
        self.navigation.mark(name)
        self.redraw()

    def set_palette(self, name: str) -> None:
        """Pages are recoloured where they stand, so nothing that is picked or typed is lost."""
        use_palette(name)
        self.navigation.name_palette()
        for window in (self, *self.detached):
            window.restyle()

    def set_station(self, station: Station) -> None:
        wording.use_units(station.display_units, station.names)
        super().set_station(station)
        for window in self.detached:
            window.set_station(station)

    def redraw(self) -> None:
        if (successor := self.station.successor) is not None and successor.site is not None:
            # Only a live site is ever set up, so the demo's badge and title go with the demo.
            self._title = successor.site.name
            for window in (self, *self.detached):
                page = "" if window is self else f" – {window.page_name.capitalize()}"
                window.setWindowTitle(f"Heavewatch – {self._title}{page}")
                window._badge = lambda: ""
            # The command still holds the first station, and must not keep every later one alive.
            self.station.successor = None
            self.set_station(successor)
        super().redraw()

    def detach(self, page: str, unit: str) -> ConsoleWindow:
        """A window for that page, for the caller to place and show."""
        window = ConsoleWindow(
            self.station, f"{self._title} – {page.capitalize()}", self._badge, page, self.horn
        )
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        window.header.unit.setCurrentText(unit)
        window.header.offer(window.toggle_full_screen, window.close)
        window.opened.connect(self._open)
        window.moment_wanted.connect(self._show_moment)
        window.palette_wanted.connect(self._next_palette)
        window.closed.connect(lambda: self.detached.remove(window))
        self.detached.append(window)
        window.redraw()
        return window

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self.horn.close()
        for window in list(self.detached):
            window.close()

    def _page(self) -> Page:
        return self.keys if self.page_name == _KEYS else super()._page()

    def _open(self, unit: str, page: str) -> None:
        self.header.unit.setCurrentText(unit)
        self.show_page(page)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.raise_()

    def _show_moment(self, unit: str, time_s: float) -> None:
        self._open(unit, "history")
        if isinstance(page := self.pages["history"], HistoryPage):
            page.show_moment(time_s)

    def _next_palette(self) -> None:
        names = list(PALETTES)
        self.set_palette(names[(names.index(PALETTE.name) + 1) % len(names)])

    def _detach_to_free_screen(self) -> None:
        taken = [window.screen() for window in (self, *self.detached)]
        free = [screen for screen in QGuiApplication.screens() if screen not in taken]
        window = self.detach(self.page_name, self.unit_name)
        if free:
            window.move(free[0].availableGeometry().topLeft())
            window.showMaximized()
        else:
            window.resize(window.minimumSize())
            window.show()
