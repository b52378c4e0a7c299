"""How a site's engines take turns: at their steps, and at their heavy work."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

_LEASE_S, STEP_LEASE_S = 5.0, 1.5


@dataclass
class _Place:
    """In the queue for a step."""

    reached: threading.Event = field(default_factory=threading.Event)
    left: threading.Event = field(default_factory=threading.Event)
    until_s: float = 0.0


class Turns:
    """Fifty engines that all took up their pasts, or a new forecast, at once would starve the feeds.

    A turn runs out by itself, so an engine that hangs does not hold up the others for long.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: object = None
        self._until_s, self._rest_share = 0.0, 0.0
        self._last: _Place | None = None

    @contextmanager
    def stepping(self) -> Iterator[None]:
        """Waits for the steps that were asked for earlier.

        Threads that all want Python's lock spend more on passing it round than on their work, and so fall
        ever further behind. In this queue they sleep.
        """
        mine = _Place()
        with self._lock:
            ahead, self._last = self._last, mine
        if ahead is not None:
            ahead.reached.wait()
            ahead.left.wait(ahead.until_s - time.monotonic())
        mine.until_s = time.monotonic() + STEP_LEASE_S
        mine.reached.set()
        try:
            yield
        finally:
            mine.left.set()

    def take(self, holder: object, rest_share: float = 0.0) -> bool:
        """A turn at heavy work, which none follows for `rest_share` of its length. Never waits."""
        if time.monotonic() < self._until_s or not self._lock.acquire(blocking=False):
            return False
        if free := time.monotonic() >= self._until_s:
            self._holder, self._until_s = holder, time.monotonic() + _LEASE_S
            self._rest_share = rest_share
        self._lock.release()
        return free

    def is_held_by(self, holder: object) -> bool:
        return self._holder is holder

    def give_back(self, holder: object) -> None:
        if self.is_held_by(holder):
            now_s = time.monotonic()
            used_s = min(now_s - (self._until_s - _LEASE_S), _LEASE_S)
            self._holder, self._until_s = None, now_s + self._rest_share * used_s
