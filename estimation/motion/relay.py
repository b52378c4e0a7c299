"""One position, or one heading, from any number of receivers or gyros."""

import math
from dataclasses import dataclass

from estimation.alarms import Condition
from estimation.alarms.fault import Fault, Notice
from estimation.motion.choice import Choice
from estimation.motion.latest import HOLD_S

_MEMORY_S = 20.0
_FADE_S = 600.0
"""Slow beside a moored hull's surge, so that the change is not taken for a force."""
_AGREES_AGAIN = 0.7


@dataclass(slots=True)
class _Difference:
    """The value in use less a standby's, as a fading mean."""

    time_s: float
    mean: complex = 0j
    weight_s: float = 0.0


class Relay:
    """Values are points x + iy. An angle is a point on a circle of radius one."""

    def __init__(self, lost: Fault, apart: Fault, limit: float, conditions: list[Condition]) -> None:
        self._choice, self._apart, self._limit = Choice(lost, conditions), Notice(apart, conditions), limit
        self._differences: dict[str, _Difference] = {}
        self._point, self._point_s = 0j, -math.inf
        self._shift, self._shifted_s = 0j, 0.0

    def refuse(self, feed: str, now_s: float) -> None:
        self._choice.unusable(feed, "gives impossible values", now_s)

    def take(self, feed: str, point: complex, now_s: float, is_stuck: bool) -> complex | None:
        """The value to use, if this sensor is the one in use. `is_stuck` is judged by the feed's heave."""
        choice = self._choice
        if is_stuck and choice.has_standby(feed, now_s):
            choice.unusable(feed, "is stuck", now_s, for_certain=True)
            return None
        before = choice.lead
        choice.usable(feed, now_s)
        if feed != choice.lead:
            self._compare(feed, point, now_s)
            return None
        if feed != before:
            self._take_over(feed, now_s)
        if self._shift:
            point += self._shift * math.exp((self._shifted_s - now_s) / _FADE_S)
        self._point, self._point_s = point, now_s
        if self._differences or self._apart.words:
            self._report(now_s)
        return point

    def _take_over(self, feed: str, now_s: float) -> None:
        """It starts where the other left off, unless that one was too far away to be believed."""
        known = self._differences.get(feed)
        is_close = known is not None and abs(known.mean) <= self._limit
        self._shift, self._shifted_s = known.mean if known and is_close else 0j, now_s
        self._differences.clear()

    def _compare(self, feed: str, point: complex, now_s: float) -> None:
        if now_s - self._point_s > HOLD_S / 2:
            return
        known = self._differences.setdefault(feed, _Difference(now_s))
        if (step_s := min(now_s - known.time_s, HOLD_S)) > 0:
            known.time_s, known.weight_s = now_s, min(known.weight_s + step_s, _MEMORY_S)
            known.mean += (self._point - point - known.mean) * step_s / known.weight_s

    def _report(self, now_s: float) -> None:
        limit = self._limit * (_AGREES_AGAIN if self._apart.words else 1.0)
        apart = ", ".join(
            feed
            for feed, known in self._differences.items()
            if abs(known.mean) > limit and known.weight_s > HOLD_S and now_s - known.time_s < _MEMORY_S
        )
        self._apart.say(apart and f"{self._choice.lead} is in use, and differs from {apart}.", now_s)
