"""Telling a frozen motion sensor from a flat calm."""

import math
from collections import deque
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

_MEMORY_S = 60.0
_SHORTEST_S = 3.5
LONGEST_S = 120.0
_HOLD_BY_SWING = ((150, 12.0), (80, 15.0), (50, 20.0), (30, 40.0))
"""(counts swung in the minute before, seconds that heave may then stay within two neighbouring counts)"""
_HOLD_BY_HEIGHT = ((40, 8.0), (20, 10.0))
"""The same by counts from the mean level, where a floating hull cannot linger."""
_DEAD_STOP_COUNTS = 20
_RELEASE_COUNTS = 3.5
_MOVING_TILT_RAD = math.radians(0.3)
_SEAWAY_TILT_RAD = math.radians(3.0)
_FINEST_COUNT_M = 0.001


class Stillness(Enum):
    MOVING = auto()
    FROZEN = auto()
    CALM_OR_FROZEN = auto()


class _Sample(NamedTuple):
    time_s: float
    heave_m: float
    roll_rad: float
    pitch_rad: float


class FrozenGuard:
    """A live sensor repeats its value too, in a lull, as it counts in whole centimetres.

    So the time that heave may stand still, or flicker in its last digit, depends on how it moved
    before. The times lie just above the longest that 5,000 hours of simulated Gaussian seas gave.
    The longest of all is less than the advisor's warm-up: a sensor stuck from the start never gives a GO.
    """

    def __init__(self) -> None:
        self._recent: deque[_Sample] = deque()
        self._previous = _Sample(-math.inf, math.nan, math.nan, math.nan)
        self._count_m = math.inf
        self._frozen_at_m: float | None = None
        self.same_heave_s = self._same_telegram_s = 0.0
        self._begin_run(self._previous)

    @property
    def is_frozen(self) -> bool:
        return self._frozen_at_m is not None

    @property
    def count_m(self) -> float:
        """The sensor's smallest step so far, or a centimetre if it has made none."""
        return self._count_m if self._count_m < math.inf else 0.01

    def condemn(self) -> None:
        """Another sensor has shown it to be frozen."""
        self._frozen_at_m = self._previous.heave_m

    def _begin_run(self, sample: _Sample) -> None:
        self._low_m: float = sample.heave_m
        self._high_m: float = sample.heave_m
        self._run_start_s, self._run_s = sample.time_s, 0.0
        self._before: _Before | None = None

    def judge(self, time_s: float, heave_m: float, roll_rad: float, pitch_rad: float) -> Stillness:
        """Give zero for an angle that the telegram does not hold."""
        self._take(_Sample(time_s, heave_m, roll_rad, pitch_rad))
        if self._frozen_at_m is not None and abs(heave_m - self._frozen_at_m) <= _RELEASE_COUNTS * min(
            self._count_m, 0.01
        ):
            return Stillness.FROZEN
        self._frozen_at_m = None
        if self._run_s < _SHORTEST_S:
            return Stillness.MOVING
        if self._before is None:
            self._before = _Before([s for s in self._recent if s.time_s <= self._run_start_s], self._count_m)
        if (
            self._run_s >= self._before.hold_s
            or (self.same_heave_s >= _SHORTEST_S and self._before.stopped_dead)
            or (self._same_telegram_s >= _SHORTEST_S and self._before.tilted)
        ):
            self._frozen_at_m = heave_m
            return Stillness.FROZEN
        return Stillness.MOVING if self._run_s < LONGEST_S else self._long_stillness(heave_m)

    def _long_stillness(self, heave_m: float) -> Stillness:
        """Heave that never swung much is judged by the roll and pitch that go with it."""
        tilt_rad = max(
            _swing([s.roll_rad for s in self._recent]), _swing([s.pitch_rad for s in self._recent])
        )
        if tilt_rad >= (_MOVING_TILT_RAD if self.same_heave_s >= LONGEST_S else _SEAWAY_TILT_RAD):
            self._frozen_at_m = heave_m
            return Stillness.FROZEN
        return Stillness.CALM_OR_FROZEN if self._same_telegram_s >= LONGEST_S else Stillness.MOVING

    def _take(self, sample: _Sample) -> None:
        previous, self._previous = self._previous, sample
        # Time in which nothing was heard is no evidence.
        step_s = min(sample.time_s - previous.time_s, 1.2)
        change_m = abs(sample.heave_m - previous.heave_m)
        self.same_heave_s = self.same_heave_s + step_s if change_m == 0 else 0.0
        self._same_telegram_s = self._same_telegram_s + step_s if sample[1:] == previous[1:] else 0.0
        if change_m > 0:
            self._count_m = max(_FINEST_COUNT_M, min(self._count_m, change_m))
        self._low_m, self._high_m = min(self._low_m, sample.heave_m), max(self._high_m, sample.heave_m)
        # Until a small step has shown the size of a count, it is taken to be a centimetre.
        is_new_run = not self._high_m - self._low_m <= 1.5 * min(self._count_m, 0.01)
        if is_new_run:
            self._begin_run(sample)
        else:
            self._run_s += step_s
        if is_new_run or sample.time_s - self._recent[-1].time_s >= 0.5:
            self._recent.append(sample)
            while self._recent[0].time_s < sample.time_s - _MEMORY_S:
                self._recent.popleft()


class _Before:
    """How the unit moved up to the moment that its heave stood still."""

    def __init__(self, samples: Sequence[_Sample], count_m: float) -> None:
        heave_m = [sample.heave_m for sample in samples] or [0.0]
        last_second_m = [sample.heave_m for sample in samples if sample.time_s >= samples[-1].time_s - 1.1]
        self.stopped_dead = _swing(last_second_m) >= _DEAD_STOP_COUNTS * count_m
        roll_rad, pitch_rad = _swing([s.roll_rad for s in samples]), _swing([s.pitch_rad for s in samples])
        self.tilted = min(roll_rad, pitch_rad) >= _MOVING_TILT_RAD
        height_m = abs(heave_m[-1] - sum(heave_m) / len(heave_m))
        self.hold_s = min(
            (
                hold_s
                for size_m, holds in ((_swing(heave_m), _HOLD_BY_SWING), (height_m, _HOLD_BY_HEIGHT))
                for counts, hold_s in holds
                if size_m >= counts * count_m
            ),
            default=math.inf,
        )


def _swing(values: Sequence[float]) -> float:
    return max(values) - min(values) if values else 0.0
