"""The thread that writes one feed's raw log, so that its reader never waits for the disk."""

import logging
import threading
from dataclasses import replace

from estimation.readings import FeedHealth
from storage.capture import CaptureWriter, Read

NOT_LOGGED = "used, but left out of the raw log: its disk was full, slow or closed to us"
MOST_WAITING_BYTES = 4_000_000
_OVERHEAD_BYTES = 100
"""About what Python needs to hold a chunk."""
_WRITE_EVERY_S = 0.5
_JOIN_TIMEOUT_S = 2.0

_log = logging.getLogger(__name__)


class RawRecorder:
    """What cannot be written is counted and let go."""

    def __init__(self, writer: CaptureWriter, feed: str) -> None:
        self._problem, self._lost = "", 0
        self._writer, self._feed = writer, feed
        self._lock = threading.Lock()
        self._waiting: list[Read] = []
        self._waiting_bytes = 0
        self._overflowed = self._failed = False
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"raw log {feed}", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_JOIN_TIMEOUT_S)

    def add(self, read: Read) -> None:
        with self._lock:
            if self._waiting_bytes > MOST_WAITING_BYTES:
                self._problem, self._overflowed = "the disk is too slow", True
                self._lost += 1
                return
            self._waiting.append(replace(read, follows_break=True) if self._overflowed else read)
            self._waiting_bytes += sum(len(chunk) + _OVERHEAD_BYTES for chunk in read.chunks)
            self._overflowed = False

    def noted_in(self, health: FeedHealth) -> FeedHealth:
        if not self._lost:
            return health
        note = f"Its raw log is not being written: {self._problem}." if self._problem else ""
        return replace(
            health,
            detail=" ".join(filter(None, (health.detail, note))),
            dropped={**health.dropped, NOT_LOGGED: self._lost},
        )

    def _run(self) -> None:
        while not self._stopping.wait(_WRITE_EVERY_S):
            self._write()
        self._write()
        self._writer.close()

    def _write(self) -> None:
        with self._lock:
            reads, self._waiting, self._waiting_bytes = self._waiting, [], 0
        if not reads:
            return
        if self._failed:
            reads[0] = replace(reads[0], follows_break=True)
        try:
            self._writer.write(reads)
        except OSError as error:
            if not self._failed:
                _log.warning("The raw log of %s cannot be written: %s", self._feed, error)
            with self._lock:
                self._problem, self._failed = (error.strerror or str(error)).lower(), True
                self._lost += len(reads)
        else:
            self._problem, self._failed = "", False
