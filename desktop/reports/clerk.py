"""The threads of a live station that store what reports need, and make them on time."""

import logging
import threading
from collections.abc import Callable, Sequence

from desktop.reports.briefing import Briefer
from desktop.reports.schedule import Schedule
from desktop.reports.setup import setup_of
from desktop.running.unit_worker import UnitWorker
from estimation.records import Records
from storage.site import Site

_POLL_S = 0.5
_STOP_WAIT_S = 2.0
_DAY_S = 86_400.0

_log = logging.getLogger(__name__)


class Clerk:
    """It reads the engines' snapshots, as the window does, and so cannot disturb them."""

    def __init__(
        self,
        site: Site,
        workers: Sequence[UnitWorker],
        submit: Callable[[Records], None],
        clock: Callable[[], float],
    ) -> None:
        self._site, self._submit, self._clock = site, submit, clock
        self._briefers = {worker: Briefer() for worker in workers}
        self._begun_s = self._setup_s = clock()
        self._failed = False
        self._schedule = Schedule(site, submit, workers[0].post)
        self._stopping = threading.Event()
        self._threads = [threading.Thread(target=self._keep_briefing, name="briefings", daemon=True)]
        if site.reports.automatic:
            self._threads.append(threading.Thread(target=self._keep_reporting, name="reports", daemon=True))

    def start(self) -> None:
        """Before the engines start."""
        self._store_setups()
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """After the engines have stopped. A report in hand is given up, and made after the next start."""
        self._stopping.set()
        for thread in self._threads:
            thread.join(_STOP_WAIT_S)

    def _store_setups(self) -> None:
        self._setup_s = self._clock()
        for worker in self._briefers:
            self._submit(setup_of(worker.unit, self._site, self._setup_s).records(worker.unit.name))

    def _keep_briefing(self) -> None:
        while not self._stopping.wait(_POLL_S):
            self._brief(final=False)
            # A history that was begun anew, after damage, would otherwise never have them.
            if self._clock() - self._setup_s > _DAY_S / 4:
                self._store_setups()
        self._brief(final=True)

    def _brief(self, final: bool) -> None:
        for worker, briefer in self._briefers.items():
            snapshot = worker.latest()
            try:
                # Until its first step, an engine has not taken up the operator's limits.
                if snapshot.time_s > self._begun_s and (records := briefer.follow(snapshot, final)):
                    self._submit(records)
            except Exception:
                if not self._failed:
                    _log.exception("The advice of %s could not be stored for its reports", worker.unit.name)
                self._failed = True

    def _keep_reporting(self) -> None:
        while not self._stopping.wait(2 * _POLL_S):
            self._schedule.tend(self._clock, self._stopping)
