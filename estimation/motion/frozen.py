"""Telling a frozen motion sensor from a flat calm."""

import math
from collections import deque
from typing import NamedTuple

_MEMORY_S = 60.0
_SHORTEST_S = 3.5
_LONGEST_S = 120.0
_HOLD_BY_SWING = ((150, 15.0), (30, 60.0))
"""(counts swung in the minute before, seconds that heave may then stand still)"""
_DEAD_STOP_COUNTS = 20
_LIVELY_TILT_RAD = math.radians(0.3)
_FINEST_COUNT_M = 0.001


class _Sample(NamedTuple):
    time_s: float
    heave_m: float
    roll_rad: float
    pitch_rad: float


class FrozenGuard:
    """A live sensor repeats its value too, in a lull, as it counts in whole centimetres.

    So the time that heave may stand still depends on how it moved before. It is shortest when heave
    stops dead, or when a lively roll and pitch stop with it. It is at most two minutes, which is less
    than the advisor's warm-up: a sensor that is stuck from the start never gives a GO.
    """

    def __init__(self) -> None:
        self._before: deque[_Sample] = deque()
        self._count_m = math.inf
        self._previous_s = 0.0
        self._still_s = 0.0
        self._tilt_rad = (0.0, 0.0)
        self._all_still_s = 0.0
        self._frozen = False

    def is_frozen(self, time_s: float, heave_m: float, roll_rad: float, pitch_rad: float) -> bool:
        """Give zero for an angle that the telegram does not hold."""
        last = self._before[-1] if self._before else None
        if last is not None and heave_m == last.heave_m:
            # Time in which nothing was heard is no evidence.
            step_s = min(time_s - self._previous_s, 1.2)
            self._still_s += step_s
            self._all_still_s = self._all_still_s + step_s if (roll_rad, pitch_rad) == self._tilt_rad else 0.0
            self._frozen = self._frozen or (self._still_s >= _SHORTEST_S and self._still_s >= self._hold_s())
        else:
            if last is not None:
                self._count_m = max(_FINEST_COUNT_M, min(self._count_m, abs(heave_m - last.heave_m)))
            self._still_s, self._all_still_s, self._frozen = 0.0, 0.0, False
            self._before.append(_Sample(time_s, heave_m, roll_rad, pitch_rad))
            while self._before[0].time_s < time_s - _MEMORY_S:
                self._before.popleft()
        self._previous_s, self._tilt_rad = time_s, (roll_rad, pitch_rad)
        return self._frozen

    def _hold_s(self) -> float:
        times, heave, roll, pitch = zip(*self._before, strict=True)
        last_second = [level for t, level in zip(times, heave, strict=True) if t >= times[-1] - 1.1]
        if _swing(last_second) >= _DEAD_STOP_COUNTS * self._count_m:
            return _SHORTEST_S
        if self._all_still_s >= _SHORTEST_S and min(_swing(roll), _swing(pitch)) >= _LIVELY_TILT_RAD:
            return _SHORTEST_S
        counts = _swing(heave) / self._count_m
        return next((hold_s for least, hold_s in _HOLD_BY_SWING if counts >= least), _LONGEST_S)


def _swing(values: list[float] | tuple[float, ...]) -> float:
    return max(values) - min(values)
