"""The windows, pages and palette of the last run."""

import logging
from pathlib import Path

from platformdirs import user_state_path
from pydantic import BaseModel, Field, ValidationError
from PySide6.QtCore import QByteArray
from PySide6.QtGui import QGuiApplication

from desktop.window.console_window import ConsoleWindow
from desktop.window.main_window import MainWindow
from desktop.window.page_table import PAGES
from widgets.palettes import PALETTES
from widgets.theme import PALETTE

_MOST_DETACHED = 16

_log = logging.getLogger(__name__)


class _Window(BaseModel):
    """`geometry` is Qt's own record of monitor, place, size and state, in hexadecimal."""

    page: str
    unit: str
    geometry: str


class _Layout(BaseModel):
    palette: str
    main: _Window
    detached: list[_Window] = Field(max_length=_MOST_DETACHED)


def layout_path() -> Path:
    return user_state_path("heavewatch", appauthor=False) / "layout.json"


class LayoutMemory:
    """Nothing in the file can stop the console: what cannot be used is left at its default."""

    def __init__(self, window: MainWindow, path: Path) -> None:
        self._window, self._path = window, path
        self._saved: _Layout | None = None

    def restore(self) -> bool:
        """Says whether the main window has been given its place."""
        try:
            layout = _Layout.model_validate_json(self._path.read_bytes())
        except (OSError, ValidationError):
            return False
        if layout.palette in PALETTES:
            self._window.set_palette(layout.palette)
        self._window.header.unit.setCurrentText(layout.main.unit)
        if layout.main.page in PAGES:
            self._window.show_page(layout.main.page)
        for kept in layout.detached:
            if kept.page in PAGES:
                _place(self._window.detach(kept.page, kept.unit), kept)
        return _place(self._window, layout.main)

    def save(self) -> None:
        """Cheap while nothing changes, so that it can be called often enough to outlast a power cut."""
        detached = [_described(window) for window in self._window.detached[:_MOST_DETACHED]]
        layout = _Layout(palette=PALETTE.name, main=_described(self._window), detached=detached)
        if layout == self._saved:
            return
        self._saved, draft = layout, self._path.with_suffix(".new")
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_text(layout.model_dump_json(indent=2), encoding="utf-8")
            draft.replace(self._path)
        except OSError as error:
            _log.warning("The layout of the windows will not be remembered: %s", error)


def _described(window: ConsoleWindow) -> _Window:
    geometry = bytes(window.saveGeometry().data()).hex()
    return _Window(page=window.page_name, unit=window.unit_name, geometry=geometry)


def _place(window: ConsoleWindow, kept: _Window) -> bool:
    placed = window.restoreGeometry(QByteArray.fromHex(kept.geometry.encode()))
    if QGuiApplication.screenAt(window.geometry().topLeft()) is None:
        window.move(QGuiApplication.primaryScreen().availableGeometry().topLeft())
    return placed
