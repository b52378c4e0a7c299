"""Putting a live station together: ports, engines and the history."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib.metadata import version

from desktop.clock import SteadyClock
from desktop.feeds.reader import FeedReader
from desktop.forecast.fetcher import ForecastFetcher
from desktop.history_writer import HistoryWriter
from desktop.load_worker import LoadWorker
from desktop.station import Source, Station
from desktop.stored import read_forecast, read_past
from desktop.unit_worker import UnitWorker
from desktop.warm_up import start_dynamics
from desktop.wave_folder import WaveFolder
from estimation.past import Past
from estimation.records import Records
from storage.errors import InputError
from storage.history import History
from storage.site import Site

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

    def past(self, unit: str, now_s: float) -> Past:
        return read_past(self._history, unit, now_s)


@contextmanager
def live_station(site: Site, mode: str) -> Iterator[LiveStation]:
    """Raises InputError, with nothing left running, if the history or a port cannot be opened."""
    clock = SteadyClock()
    with ExitStack() as stack:
        history = stack.enter_context(History.open(site.history_path))
        if others := {run.mode for run in history.runs()} - {mode}:
            raise InputError(
                f"{site.history_path} holds {' and '.join(sorted(others))} data, and no live advice "
                "may rest on them. Name another file under [history]."
            )
        writer = HistoryWriter(history)
        recorder = _HistoryRecorder(history, writer)
        workers = {entry.unit.name: UnitWorker(entry.unit, clock, recorder) for entry in site.units}
        readers: dict[str, list[FeedReader]] = {}
        sources: dict[str, list[Source]] = {}
        for entry in site.units:
            name, deliver = entry.unit.name, workers[entry.unit.name].deliver
            readers[name] = [FeedReader(feed, deliver, clock) for feed in entry.feeds]
            folders = (
                [WaveFolder("Wave files", entry.waves_folder, deliver, clock)] if entry.waves_folder else []
            )
            sources[name] = [*readers[name], *folders]
            for reader in readers[name]:
                stack.callback(reader.stop)
                reader.open()
        fetcher = ForecastFetcher(
            site.forecast,
            positions={name: worker.unit.position for name, worker in workers.items()},
            deliver=lambda name, news: workers[name].post(news),
            clock=clock,
            known_issued_s={
                name: known.issued_s for name in workers if (known := read_forecast(history, name))
            },
        )
        history.begin_run(clock(), mode, version("heavewatch"))
        writer.start()
        stack.callback(_finish, writer)
        station = stack.enter_context(Station(list(workers.values()), sources, site, site.history_path))
        compiled = start_dynamics(
            [w for w in workers.values() if w.unit.twin or (w.unit.mooring and w.unit.position)]
        )
        load_worker = LoadWorker(list(workers.values()), awaited=(compiled, station.watched))
        load_worker.start()
        stack.callback(load_worker.stop)
        fetcher.start()
        stack.callback(fetcher.stop)
        yield LiveStation(station, readers)


def _finish(writer: HistoryWriter) -> None:
    writer.stop()
    if writer.fault:
        _log.error(writer.fault)
