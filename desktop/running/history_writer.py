"""The one thread that writes the history."""

import logging
import threading
import time
from collections.abc import Callable
from math import inf

from estimation.records import Records
from storage.history import History, HistoryError
from storage.history.backlog import Backlog
from storage.history.live_history import LiveHistory

STUCK_S = 3.0
LOSS_SHOWN_S = 60.0
"""How long a loss is reported after the last one, so that it cannot pass unseen."""

_INTERVAL_S, _INTERVAL_PER_UNIT_S = 0.5, 0.1
"""A commit costs by its chunks, not by their length, so a farm commits less often."""
_BATCH_BYTES = 8 << 20
_STOP_WAIT_S = 30.0

_log = logging.getLogger(__name__)


class HistoryWriter:
    """Commits twice a second, or less on a farm. What cannot be written waits, and is tried again."""

    def __init__(
        self,
        history: History | LiveHistory,
        backlog_bytes: int = 256 << 20,
        chores: Callable[[], None] | None = None,
        units: int = 1,
    ) -> None:
        """`chores` must be brief. They are done between commits, and only when nothing is overdue."""
        self._history, self._chores = history, chores
        self._interval_s = max(_INTERVAL_S, _INTERVAL_PER_UNIT_S * units)
        self._backlog = Backlog(backlog_bytes)
        self._lock = threading.Lock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="history writer", daemon=True)
        self._error = self._chore_error = ""
        self._writing_since_s = inf
        self._loss = ""
        self._lost_at_s = -inf

    def start(self) -> None:
        self._thread.start()

    def submit(self, records: Records) -> None:
        """Never waits for the disk. The caller must not change the records afterwards."""
        with self._lock:
            self._backlog.add(records)
            self._shed()

    def stop(self) -> None:
        """Write what waits and end the thread. If that fails, `fault` says why."""
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_STOP_WAIT_S)

    @property
    def fault(self) -> str:
        """What is wrong, in the crew's words. Empty when all is well."""
        now_s = time.monotonic()
        problem = self._error or self._chore_error
        if not problem and now_s - self._writing_since_s > STUCK_S * self._interval_s / _INTERVAL_S:
            problem = "The history is not being saved, because the disk does not answer. Check the disk."
        loss = self._loss if now_s - self._lost_at_s < LOSS_SHOWN_S else ""
        return f"{problem} {loss}".strip()

    def _run(self) -> None:
        started_s = time.monotonic()
        while not self._stopping.wait(started_s + self._interval_s - time.monotonic()):
            started_s = time.monotonic()
            if self._drain() and self._chores is not None:
                self._do(self._chores)
        self._drain()
        if self._backlog:
            self._note_loss("The newest records were not saved.")

    def _drain(self) -> bool:
        """Write until less than a full batch waits. Returns False if a write fails."""
        more = True
        while more:
            with self._lock:
                batch = self._backlog.take(_BATCH_BYTES)
                more = bool(self._backlog)
            self._writing_since_s = time.monotonic()
            unwritten = self._write(batch) if batch else []
            self._writing_since_s = inf
            if unwritten:
                with self._lock:
                    self._backlog.put_back(unwritten)
                    self._shed()
                return False
        return True

    def _do(self, chores: Callable[[], None]) -> None:
        self._writing_since_s = time.monotonic()
        try:
            chores()
        except HistoryError as error:
            self._chore_error = self._reported(
                f"The history is not being kept up. {error}", self._chore_error
            )
        except Exception as error:
            words = f"The history is not being kept up, because of a fault in Heavewatch ({error!r})."
            self._chore_error = self._reported(words, self._chore_error)
        else:
            self._chore_error = ""
        self._writing_since_s = inf

    @staticmethod
    def _reported(message: str, previous: str) -> str:
        if message != previous:
            _log.error(message)
        return message

    def _write(self, batch: list[Records]) -> list[Records]:
        """Returns the records that are worth trying again."""
        try:
            self._history.append(batch)
        except HistoryError as error:
            self._error = self._reported(f"The history is not being saved. {error}", self._error)
            return batch
        except Exception:
            # A record that can never be stored must not hold up the rest: halve the batch to find it.
            if half := len(batch) // 2:
                unwritten = self._write(batch[:half])
                return unwritten + batch[half:] if unwritten else self._write(batch[half:])
            _log.exception("A record of %s cannot be stored", batch[0].unit)
            self._note_loss("A record is missing from the history because of a fault in Heavewatch.")
        self._error = ""
        return []

    def _shed(self) -> None:
        if self._backlog.shed():
            self._note_loss("The history has a gap: more was waiting to be saved than fits in memory.")

    def _note_loss(self, message: str) -> None:
        self._loss, self._lost_at_s = message, time.monotonic()
