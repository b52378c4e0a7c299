"""The pages of one window, each built when it is first wanted."""

from collections.abc import Callable

from desktop.running.station import Station
from desktop.window.page_table import PAGES
from widgets.view import Page


class PageShelf:
    def __init__(self, station: Station, adopt: Callable[[Page], None]) -> None:
        """`adopt` gives a new page its place in the window."""
        self._station, self._adopt = station, adopt
        self._built: dict[str, Page] = {}

    def __getitem__(self, name: str) -> Page:
        if name not in self._built:
            self._built[name] = PAGES[name].build(self._station)
            self._adopt(self._built[name])
        return self._built[name]

    def clear(self) -> None:
        while self._built:
            _, page = self._built.popitem()
            page.shut_down()
            page.hide()
            page.deleteLater()
