"""Everything that runs behind the window: feeds and engines."""

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Protocol, Self

from desktop.forecast.products import PRODUCTS
from desktop.running.turns import Turns
from desktop.running.unit_worker import UnitWorker
from estimation.alarms import Alarm
from estimation.display_units import METRIC, DisplayUnits
from estimation.operator_requests import Request
from estimation.readings import FeedHealth
from estimation.records import Priority
from estimation.snapshot import Snapshot
from storage.site import Site

if TYPE_CHECKING:
    from desktop.running.history_recorder import HistoryRecorder
    from desktop.setup.host import Host

_STOP_WAIT_S, _STOP_WAIT_PER_UNIT_S = 3.0, 1.0
"""A unit that is stopped while it still waits for its turn must first take up its past."""
_STEPS_PER_S, _LONGEST_REST_S = 35, 1.4
"""A step costs much the same however few its readings, so the engines of a farm take fewer, larger ones."""


class Source(Protocol):
    """A thread that delivers readings to a worker."""

    def start(self) -> None: ...

    def stop(self) -> None: ...

    def health(self) -> FeedHealth: ...


class Station:
    """Runs inside a `with` block. Its other methods return at once, whatever the threads are doing."""

    def __init__(
        self,
        workers: Sequence[UnitWorker],
        sources: Mapping[str, Sequence[Source]],
        site: Site | None = None,
        history_path: Path | None = None,
    ) -> None:
        """`sources` is keyed by unit name. A replay may have no site, and no history."""
        self.site, self.history_path = site, history_path
        self.recorder: HistoryRecorder | None = None
        """Only a station that writes its history has one."""
        self._workers = {worker.unit.name: worker for worker in workers}
        self._sources = sources
        self.host: Host | None = None
        """Only a station that can be set up has one."""
        self.successor: Station | None = None
        """Set once another runs in its place. The window then goes over to that."""
        self._suspended: dict[str, Snapshot] | None = None
        self.watched = threading.Event()
        """Set once a window, or the text that stands for one, has begun to show the snapshots."""

    @property
    def display_units(self) -> DisplayUnits:
        return METRIC if self.site is None else self.site.display

    @property
    def names(self) -> set[str]:
        """Those that can stand in a reason or an alarm's message, and may look like a figure."""
        names = {product.title for product in PRODUCTS.values()}
        for name, worker in self._workers.items():
            lines = worker.unit.mooring.lines if worker.unit.mooring else ()
            names |= {name, *(line.name for line in lines), *(feed.name for feed in self.feeds(name))}
        return names

    def __enter__(self) -> Self:
        turns, rest_s = Turns(), min(len(self._workers) / _STEPS_PER_S, _LONGEST_REST_S)
        for worker in self._workers.values():
            worker.start(turns, rest_s)
            for source in self._sources[worker.unit.name]:
                source.start()
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        # Engines first: one that outlived its feeds would record their silence as an alarm.
        for worker in self._workers.values():
            worker.stop()
        deadline_s = time.monotonic() + _STOP_WAIT_S + _STOP_WAIT_PER_UNIT_S * (len(self._workers) - 1)
        for worker in self._workers.values():
            worker.join(max(0.0, deadline_s - time.monotonic()))
        for sources in self._sources.values():
            for source in sources:
                source.stop()

    def snapshots(self) -> dict[str, Snapshot]:
        self.watched.set()
        return self._suspended or {name: worker.latest() for name, worker in self._workers.items()}

    def snapshot(self, unit: str) -> Snapshot:
        return self._suspended[unit] if self._suspended else self._workers[unit].latest()

    def suspend(self, reason: str, is_fault: bool) -> None:
        """From now on it advises nothing. A stop that was asked for raises no alarm."""
        suspended = {}
        for name, last in self.snapshots().items():
            withdrawn = last.withdrawn(Alarm("engine_stalled", Priority.HIGH, reason, last.time_s))
            suspended[name] = withdrawn if is_fault else replace(withdrawn, alarms=last.alarms)
        self._suspended = suspended

    def attend(self, unit: str) -> None:
        """Called at each redraw of a window that shows this unit, so that its picture moves smoothly."""
        self._workers[unit].hurry()

    def feeds(self, unit: str) -> list[FeedHealth]:
        return [source.health() for source in self._sources[unit]]

    def request(self, unit: str, request: Request) -> None:
        self._workers[unit].post(request)
