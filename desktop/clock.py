"""The time that live data are stamped with."""

import threading
import time
from collections.abc import Callable

_SLOWEST_RATE = 0.99


class SteadyClock:
    """Unix seconds that never run backwards.

    It follows the computer's clock forward at once, which the engine sees as a gap. When that clock
    is set back, it runs 1 % slow until they agree, which leaves wave periods all but untouched.
    """

    def __init__(
        self, wall: Callable[[], float] = time.time, monotonic: Callable[[], float] = time.monotonic
    ) -> None:
        self._wall, self._monotonic = wall, monotonic
        self._lock = threading.Lock()
        self._now_s, self._read_s = wall(), monotonic()

    def __call__(self) -> float:
        with self._lock:
            read_s = self._monotonic()
            self._now_s = max(self._wall(), self._now_s + _SLOWEST_RATE * (read_s - self._read_s))
            self._read_s = read_s
            return self._now_s
