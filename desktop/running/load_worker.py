"""The one thread that works out a site's load forecasts."""

import logging
import threading
import time
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from desktop.running.unit_worker import UnitWorker
from estimation.load_forecast.job import Job, JobNews
from estimation.load_forecast.state import LoadForecast

if TYPE_CHECKING:
    from estimation.load_forecast.forecaster import Forecaster

_POLL_S = 0.5
_GRACE_S = 2.0
_CORE_SHARE, _LONGEST_REST_S = 0.8, 5.0
"""The whole program is kept to this share of a core, as far as rests of this length can do it."""
_RETRY_S = 600.0
_STOP_WAIT_S = 0.5

_log = logging.getLogger(__name__)


class LoadWorker:
    """It takes one step of each unit's job in turn, so that every unit's first hours come first.

    It takes only the time that the engines and the window leave, by resting after each step. Its priority is
    not lowered in the system's scheduler: a thread that is set aside while it holds Python's lock would hold
    up the engines.
    """

    def __init__(self, units: Sequence[UnitWorker], awaited: Sequence[threading.Event]) -> None:
        """It begins once all of `awaited` are set."""
        self._units, self._awaited = units, awaited
        self._running: dict[UnitWorker, tuple[Job, Iterator[LoadForecast]]] = {}
        self._retry_s: dict[UnitWorker, tuple[Job, float]] = {}
        self._forecaster: Forecaster | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="load forecast", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """A step in hand is not waited for: it holds nothing that must be closed."""
        self._stopping.set()
        self._thread.join(_STOP_WAIT_S)

    def _run(self) -> None:
        while not all(event.is_set() for event in self._awaited):
            if self._stopping.wait(_POLL_S):
                return
        self._stopping.wait(_GRACE_S)
        while not self._stopping.is_set():
            worked = [self._serve(unit) for unit in self._units if not self._stopping.is_set()]
            if not any(worked):
                self._stopping.wait(_POLL_S)

    def _serve(self, unit: UnitWorker) -> bool:
        """Says whether there was work to do."""
        job, began_s = unit.latest().load_job, time.monotonic()
        spent_s = time.process_time()
        failed, retry_s = self._retry_s.get(unit, (None, 0.0))
        if job is None or (job is failed and began_s < retry_s):
            return False
        try:
            if unit not in self._running or self._running[unit][0] is not job:
                self._running[unit] = job, self._work(job)
            if (forecast := next(self._running[unit][1], None)) is None:
                return False
            unit.post(JobNews(job, forecast))
        except Exception as error:
            _log.exception("The load forecast of %s failed", unit.unit.name)
            self._running.pop(unit, None)
            self._retry_s[unit] = job, began_s + _RETRY_S
            unit.post(JobNews(job, problem=f"The newest load forecast failed ({type(error).__name__})."))
        self._rest(began_s, spent_s)
        return True

    def _rest(self, began_s: float, spent_s: float) -> None:
        """Until the program is within its share since `began_s`, when it had used `spent_s` of processor."""
        latest_s = time.monotonic() + _LONGEST_REST_S
        while True:
            until_s = min(began_s + (time.process_time() - spent_s) / _CORE_SHARE, latest_s)
            if (rest_s := until_s - time.monotonic()) <= 0 or self._stopping.wait(rest_s):
                return

    def _work(self, job: Job) -> Iterator[LoadForecast]:
        from estimation.load_forecast.forecaster import Forecaster

        self._forecaster = self._forecaster or Forecaster()
        return self._forecaster.work(job)
