"""Owns the running station, and puts another in its place when the settings change."""

import logging
import threading
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from desktop.feeds.reader import FeedReader
from desktop.last_site import remember_site
from desktop.running.live import LiveStation, live_station
from desktop.running.station import Station
from estimation.records import Action, Records
from storage.errors import InputError
from storage.history.renaming import rename_units
from storage.site import Site

if TYPE_CHECKING:
    from desktop.setup.changes import Changes
    from desktop.setup.desk import Desk
    from storage.site.editor import SiteEditor

_LIVE = "live"
_RESTARTING = "New settings are being applied."
_STOPPED = "Heavewatch has stopped watching. See the Setup page."

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Outcome:
    message: str
    is_applied: bool


class Host:
    """Used in a `with` block. `running` ends with the station, and so does whatever a caller adds to it."""

    def __init__(self) -> None:
        self.running = ExitStack()
        self.station: Station | None = None
        self.site: Site | None = None
        """The live site. The demo is none."""
        self.outcome: Outcome | None = None
        self.desk: Desk | None = None
        """What the Setup page is working on. It is kept here, since pages go with their station."""
        self._live: LiveStation | None = None
        self._thread: threading.Thread | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._thread is not None:
            self._thread.join()
        self.running.close()

    @property
    def is_busy(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    @property
    def readers(self) -> Sequence[FeedReader]:
        return [reader for readers in self._live.readers.values() for reader in readers] if self._live else []

    def start(self, site: Site, mode: str = _LIVE) -> LiveStation:
        """Raises InputError."""
        live = self.running.enter_context(live_station(site, mode))
        self._hand_over(live, site if mode == _LIVE else None)
        return live

    def apply(self, editor: "SiteEditor", changes: "Changes") -> None:
        """Returns at once, and `outcome` follows. The file is saved only if its settings start."""
        if not self.is_busy:
            self.outcome = None
            self._thread = threading.Thread(target=self._apply, args=(editor, changes), name="set-up")
            self._thread.start()

    def _apply(self, editor: "SiteEditor", changes: "Changes") -> None:
        try:
            live, site = self._switch(editor, changes)
        except Exception as error:
            if not isinstance(error, InputError):
                _log.exception("The settings could not be applied")
            self.outcome = Outcome(f"Nothing was saved. {error} {self._go_back()}".strip(), is_applied=False)
            return
        for entry in site.units:
            actions = [Action(time.time(), "setup", words) for words in changes.of(entry.unit.name)]
            if live.station.recorder is not None:
                live.station.recorder.submit(Records(entry.unit.name, actions=tuple(actions)))
        self.outcome = Outcome(f"{'Saved and in' if editor.edited else 'In'} force: {site.path}", True)
        self._hand_over(live, site)

    def _switch(self, editor: "SiteEditor", changes: "Changes") -> tuple[LiveStation, Site]:
        with ExitStack() as undo:
            with editor.saving() as site:
                # The demo holds nothing that a site needs, so it may go on until the site has started.
                if self.site is not None:
                    self._stop()
                rename_units(site.history_path, changes.new_names)
                undo.callback(rename_units, site.history_path, {b: a for a, b in changes.new_names.items()})
                started = undo.enter_context(ExitStack())
                live = started.enter_context(live_station(site, _LIVE))
            self._stop()
            undo.pop_all()
        self.running = started
        return live, site

    def _stop(self) -> None:
        if self._live is not None:
            self._live.station.suspend(_RESTARTING, is_fault=False)
        self._live = None
        self.running.close()

    def _go_back(self) -> str:
        if self.site is None or self.station is None:
            return ""
        if self._live is None:
            try:
                self.start(self.site)
            except Exception as error:
                self.station.suspend(_STOPPED, is_fault=True)
                return f"The old settings cannot start either, so nothing is being watched. {error}"
        return "The old settings are still in force."

    def _hand_over(self, live: LiveStation, site: Site | None) -> None:
        live.station.host = self
        previous, self.station, self._live, self.site = self.station, live.station, live, site
        if previous is not None:
            previous.successor = live.station
        if site is not None:
            remember_site(site.path)
