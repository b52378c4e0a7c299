"""The site's one thread that keeps every unit's forecast fresh."""

import logging
import threading
from collections.abc import Callable, Mapping

from desktop.forecast.client import ForecastClient
from desktop.forecast.folder_source import FolderSource
from desktop.forecast.products import chosen_product
from desktop.forecast.server import Server
from desktop.forecast.server_source import ServerSource
from estimation.unit import Position
from estimation.waves.forecast import Forecast, ForecastProblem
from storage.forecast_settings import ForecastSettings

_LOOK_EVERY_S = 2.0
_STOP_WITHIN_S = 0.25

_log = logging.getLogger(__name__)


class ForecastFetcher:
    """Calls `deliver` from its own thread with a unit's name and a newer forecast, or a changed problem.

    The constructor raises InputError for wrong settings.
    """

    def __init__(
        self,
        settings: ForecastSettings,
        positions: Mapping[str, Position | None],
        deliver: Callable[[str, Forecast | ForecastProblem], None],
        clock: Callable[[], float],
        known_issued_s: Mapping[str, float],
    ) -> None:
        self._deliver = deliver
        self._known_issued_s = dict(known_issued_s)
        self._told = dict.fromkeys(positions, "")
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, name="forecast", daemon=True)
        self._sources: list[FolderSource | ServerSource] = []
        if settings.folder is not None:
            self._sources.append(FolderSource(settings.folder, positions, clock))
        if settings.product is not None:
            client = ForecastClient(chosen_product(settings), Server(settings, self._stop))
            self._sources.append(ServerSource(client, positions, clock))

    def start(self) -> None:
        if self._sources:
            self._thread.start()

    def stop(self) -> None:
        """A request is broken off. A file that is being read is left to end by itself, undelivered."""
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(_STOP_WITHIN_S)

    def look(self) -> None:
        """One turn of the thread: deliver what has come, and what has gone wrong or been mended."""
        fault = ""
        for source in self._sources:
            try:
                for unit, forecast in source.poll(self._known_issued_s):
                    if self._stop.is_set():
                        return
                    self._deliver(unit, forecast)
                    self._known_issued_s[unit] = forecast.issued_s
            except Exception as error:
                # The thread must outlive a fault of ours, or no forecast would ever come again.
                _log.exception("Fetching the forecast failed")
                fault = f"Fetching the forecast failed ({type(error).__name__}). See the log."
        for unit, told in self._told.items():
            detail = fault or self._problem(unit)
            if detail != told and not self._stop.is_set():
                self._told[unit] = detail
                self._deliver(unit, ForecastProblem(detail))

    def _problem(self, unit: str) -> str:
        """That one source cannot serve a unit matters only if the other cannot either."""
        words = [source.problems[unit] for source in self._sources if unit in source.problems]
        if not words and all(unit in source.unserved for source in self._sources):
            words = [source.unserved[unit] for source in reversed(self._sources)]
        return " ".join(words)

    def _run(self) -> None:
        self.look()
        while not self._stop.wait(_LOOK_EVERY_S):
            self.look()
