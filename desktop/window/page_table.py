"""The window's pages, in order. A page is named as "module:callable", so that `--page` needs no Qt."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from desktop.running.station import Station

if TYPE_CHECKING:
    from widgets.view import Page

    Factory = Callable[[Station], Page]


@dataclass(frozen=True)
class PageEntry:
    """Alt and `key` open the page. `build` is called when it is first opened, once for each window."""

    key: str
    build: "Factory"


def _plain(page_class: str) -> "Factory":
    """For a page that needs only what it is given to draw."""
    return lambda station: _resolved(page_class)()


def _resolved(name: str) -> Callable[..., "Page"]:
    maker: Callable[..., Page] = resolve_name(name)
    return maker


def _with_station(factory: str) -> "Factory":
    """For a page made by a callable that takes the station."""
    return lambda station: _resolved(factory)(station)


PAGES = {
    "overview": PageEntry("O", _plain("widgets.pages.overview:OverviewPage")),
    "windows": PageEntry("W", _plain("widgets.pages.windows:WindowsPage")),
    "mooring": PageEntry("M", _plain("widgets.pages.mooring:MooringPage")),
    "model": PageEntry("D", _plain("widgets.pages.model:ModelPage")),
    "connections": PageEntry("C", _plain("widgets.pages.connections:ConnectionsPage")),
    "alarms": PageEntry("A", _plain("widgets.pages.alarms:AlarmsPage")),
    "history": PageEntry("H", _with_station("desktop.history_page.controller:StationHistoryPage")),
    "reports": PageEntry("R", _with_station("desktop.reports.page:StationReportsPage")),
    "fleet": PageEntry("F", _plain("widgets.pages.fleet:FleetPage")),
    "feeds": PageEntry("E", _plain("widgets.pages.feeds:FeedsPage")),
    "setup": PageEntry("S", _with_station("desktop.setup.controller:setup_page")),
}
FIRST_PAGE = "overview"
