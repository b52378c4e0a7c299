"""Putting a live station together: ports, engines and the history."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from importlib.metadata import version

from desktop.feeds.reader import FeedReader
from desktop.feeds.wave_folder import WaveFolder
from desktop.forecast.fetcher import ForecastFetcher
from desktop.reports.clerk import Clerk
from desktop.running.clock import SteadyClock
from desktop.running.history_recorder import HistoryRecorder
from desktop.running.load_worker import LoadWorker
from desktop.running.station import Source, Station
from desktop.running.unit_worker import UnitWorker
from desktop.running.warm_up import start_dynamics
from desktop.stored import read_forecast
from storage.history import HistoryError
from storage.history.live_history import LiveHistory
from storage.site import Site


@dataclass(frozen=True)
class LiveStation:
    station: Station
    readers: Mapping[str, Sequence[FeedReader]]


@contextmanager
def live_station(site: Site, mode: str) -> Iterator[LiveStation]:
    """Raises InputError, with nothing left running, for a wrong history or a port that cannot be opened."""
    clock = SteadyClock()
    with ExitStack() as stack:
        history = LiveHistory(site.history_path, mode, version("heavewatch"), site.retention, clock)
        history.start()
        stack.callback(history.close)
        names = [entry.unit.name for entry in site.units]
        recorder = HistoryRecorder(history, site.retention.disk_warning_days, names, clock)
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
            known_issued_s=_forecasts_issued_s(history, names),
        )
        recorder.start()
        stack.callback(recorder.stop)
        clerk = Clerk(site, list(workers.values()), recorder.submit, clock)
        clerk.start()
        stack.callback(clerk.stop)
        station = stack.enter_context(Station(list(workers.values()), sources, site, site.history_path))
        station.recorder = recorder
        compiled = start_dynamics(
            [w for w in workers.values() if w.unit.twin or (w.unit.mooring and w.unit.position)]
        )
        load_worker = LoadWorker(list(workers.values()), awaited=(compiled, station.watched))
        load_worker.start()
        stack.callback(load_worker.stop)
        fetcher.start()
        stack.callback(fetcher.stop)
        yield LiveStation(station, readers)


def _forecasts_issued_s(live: LiveHistory, units: Sequence[str]) -> dict[str, float]:
    try:
        with live.reading() as history:
            return {name: known.issued_s for name in units if (known := read_forecast(history, name))}
    except HistoryError:
        return {}
