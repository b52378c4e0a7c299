"""Putting a live station together: ports, engines and the history."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from desktop.clock import SteadyClock
from desktop.feeds.reader import FeedReader
from desktop.history_writer import HistoryWriter
from desktop.station import Station
from desktop.unit_worker import UnitWorker
from estimation.engine import RESUME_SPAN_S, RESUME_STREAMS, Engine
from estimation.records import Records
from storage.history import History
from storage.site import SiteUnit

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class LiveStation:
    station: Station
    readers: Mapping[str, Sequence[FeedReader]]


class _HistoryRecorder:
    def __init__(self, history: History, writer: HistoryWriter) -> None:
        self._history, self._writer = history, writer

    @property
    def fault(self) -> str:
        return self._writer.fault

    def submit(self, records: Records) -> None:
        self._writer.submit(records)

    def resume(self, engine: Engine, now_s: float) -> None:
        unit = engine.unit.name
        streams = {
            name: self._history.read(unit, name, now_s - RESUME_SPAN_S, now_s) for name in RESUME_STREAMS
        }
        engine.resume(streams, self._history.states(unit))


@contextmanager
def live_station(units: Sequence[SiteUnit], history_path: Path, mode: str) -> Iterator[LiveStation]:
    """Raises InputError, with nothing left running, if the history or a port cannot be opened."""
    clock = SteadyClock()
    with ExitStack() as stack:
        history = stack.enter_context(History.open(history_path))
        writer = HistoryWriter(history)
        recorder = _HistoryRecorder(history, writer)
        workers = [UnitWorker(entry.unit, clock, recorder) for entry in units]
        readers = {
            entry.unit.name: [FeedReader(feed, worker.deliver, clock) for feed in entry.feeds]
            for entry, worker in zip(units, workers, strict=True)
        }
        for reader in (reader for group in readers.values() for reader in group):
            stack.callback(reader.stop)
            reader.open()
        history.begin_run(clock(), mode, version("heavewatch"))
        writer.start()
        stack.callback(_finish, writer)
        yield LiveStation(stack.enter_context(Station(workers, readers)), readers)


def _finish(writer: HistoryWriter) -> None:
    writer.stop()
    if writer.fault:
        _log.error(writer.fault)
