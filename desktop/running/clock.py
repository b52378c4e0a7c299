"""The time that live data are stamped with."""

import math
import time
from collections.abc import Callable
from functools import partial

from estimation.alarms import Condition
from estimation.records import Priority

BELIEVED_S = 3600.0
_SLOWEST_RATE = 0.99
_NEVER_SET_BEFORE_S = 1_735_689_600.0
"""2025 began. An earlier date is that of a computer which has started without knowing the time."""
_NOTICED_S = 2.0
_STEP_SHOWN_S = 60.0
_READ_WITHIN_S = 0.1
_SPANS = (("years", 31_557_600.0), ("days", 86_400.0), ("h", 3600.0), ("min", 60.0), ("s", 1.0))

# Linux's usual steady clock stops while the computer sleeps, which would hide the gap.
_elapsed_s: Callable[[], float] = (
    partial(time.clock_gettime, time.CLOCK_BOOTTIME) if hasattr(time, "CLOCK_BOOTTIME") else time.monotonic
)


class SteadyClock:
    """Unix seconds that never run backwards.

    It follows the computer's clock forward at once, which the engine sees as a gap. When that clock
    is set back, it runs 1 % slow until they agree, which leaves wave periods all but untouched.
    A step of over an hour could never be worked off in that way, so it is not followed at all.
    """

    def __init__(
        self, wall: Callable[[], float] = time.time, monotonic: Callable[[], float] = _elapsed_s
    ) -> None:
        self._wall, self._monotonic = wall, monotonic
        wall_s, elapsed_s = wall(), monotonic()
        # Each is a date at which the steady clock read zero: by the computer now, and as last believed.
        self._told_zero_s = self._zero_s = wall_s - elapsed_s
        self._lead_s = wall_s - _SLOWEST_RATE * elapsed_s
        self._step = (0.0, -math.inf)
        self.unfollowed_leap_s = -math.inf
        """The steady clock's time of the last leap ahead that was not followed."""

    def __call__(self) -> float:
        # The sum of two terms that only grow. A lock would make a farm's many threads queue here.
        before_s, wall_s, elapsed_s = self._monotonic(), self._wall(), self._monotonic()
        if elapsed_s - before_s < _READ_WITHIN_S:
            self._hear(wall_s - elapsed_s, elapsed_s)
        slow_s = _SLOWEST_RATE * elapsed_s
        if (lead_s := self._zero_s + elapsed_s - slow_s) > self._lead_s:
            self._lead_s = lead_s
        return self._lead_s + slow_s

    def condition(self) -> Condition:
        now_s, elapsed_s = self(), self._monotonic()
        ahead_s, (step_s, stepped_s) = self._told_zero_s + elapsed_s - now_s, self._step
        apart = (
            f"The computer's clock is {_span(ahead_s)} {'ahead of' if ahead_s > 0 else 'behind'} Heavewatch's"
        )
        if abs(self._told_zero_s - self._zero_s) > BELIEVED_S:
            words = f"{apart}, which keeps its own time."
        elif ahead_s < -_NOTICED_S:
            words = f"{apart}, which runs 1 % slow until they agree."
        elif elapsed_s - stepped_s < _STEP_SHOWN_S:
            words = f"The computer's clock was set {'forward' if step_s > 0 else 'back'} by {_span(step_s)}."
        else:
            words = ""
        return Condition(now_s, "clock_step", bool(words), Priority.LOW, words)

    def _hear(self, zero_s: float, elapsed_s: float) -> None:
        step_s = zero_s - self._told_zero_s
        was_never_set = self._zero_s + elapsed_s < _NEVER_SET_BEFORE_S
        is_believed = abs(zero_s - self._zero_s) <= BELIEVED_S or (was_never_set and zero_s > self._zero_s)
        if abs(step_s) > _NOTICED_S:
            self._step = step_s, elapsed_s
            if not is_believed and zero_s > self._zero_s:
                self.unfollowed_leap_s = elapsed_s
        self._told_zero_s = zero_s
        if is_believed:
            self._zero_s = zero_s


def _span(span_s: float) -> str:
    name, size_s = next((unit for unit in _SPANS if abs(span_s) >= 2 * unit[1]), _SPANS[-1])
    return f"{abs(span_s) / size_s:.0f} {name}"
