"""The time that live data are stamped with."""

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
        self._lead_s = wall() - _SLOWEST_RATE * monotonic()

    def __call__(self) -> float:
        # The sum of two terms that only grow. A lock would make a farm's many threads queue here.
        wall_s, slow_s = self._wall(), _SLOWEST_RATE * self._monotonic()
        if wall_s - slow_s > self._lead_s:
            self._lead_s = wall_s - slow_s
        return self._lead_s + slow_s
