"""Taking turns at the engines' heavy work."""

import threading
import time

_LEASE_S = 2.0


class Turns:
    """Fifty engines that all took up their pasts, or a new forecast, at once would starve the feeds.

    A turn runs out by itself, so an engine that hangs holds up the others for two seconds at most.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holder: object = None
        self._until_s = 0.0

    def take(self, holder: object) -> bool:
        """Never waits."""
        if time.monotonic() < self._until_s or not self._lock.acquire(blocking=False):
            return False
        if free := time.monotonic() >= self._until_s:
            self._holder, self._until_s = holder, time.monotonic() + _LEASE_S
        self._lock.release()
        return free

    def is_held_by(self, holder: object) -> bool:
        return self._holder is holder

    def give_back(self, holder: object) -> None:
        if self.is_held_by(holder):
            self._holder, self._until_s = None, 0.0
