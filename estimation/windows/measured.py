"""Significant heave as measured: of the last half hour, and of each whole hour."""

import math
from collections import deque
from dataclasses import dataclass

from estimation.series import FloatArray
from estimation.waves.steps import HOUR_S

BLOCK_S = 300.0
RECENT_S = 1800.0
LEAST_RECENT_S = 600.0
LEAST_OF_AN_HOUR_S = 2400.0
_LEAST_OF_A_BLOCK_S = 60.0
_LONGEST_STEP_S = 2.5


@dataclass(frozen=True)
class MeasuredHeave:
    start_s: float
    end_s: float
    significant_m: float


@dataclass(frozen=True)
class _Block:
    start_s: float
    covered_s: float
    energy_m2_s: float


class HeaveMeter:
    """Takes the variance about each five minutes' own mean, which leaves out tide and ballasting."""

    def __init__(self) -> None:
        self.recent: MeasuredHeave | None = None
        self._blocks: deque[_Block] = deque(maxlen=round(HOUR_S / BLOCK_S))
        self._start_s = self._last_s = -math.inf
        self._covered_s = self._sum_m_s = self._sum_m2_s = 0.0

    def add(self, time_s: FloatArray, heave_m: FloatArray) -> list[MeasuredHeave]:
        """Returns the whole hours that these samples bring to an end, if enough of each was measured."""
        hours = []
        # A plain loop: live, there are one or two samples at a time.
        for now_s, value_m in zip(time_s.tolist(), heave_m.tolist(), strict=True):
            if not math.isfinite(now_s + value_m):
                continue
            if not self._start_s <= now_s < self._start_s + BLOCK_S and (hour := self._turn(now_s)):
                hours.append(hour)
            step_s, self._last_s = now_s - self._last_s, now_s
            if 0 < step_s <= _LONGEST_STEP_S:
                self._covered_s += step_s
                self._sum_m_s += step_s * value_m
                self._sum_m2_s += step_s * value_m * value_m
        return hours

    def _turn(self, now_s: float) -> MeasuredHeave | None:
        """Ends the block in hand, and starts the one that `now_s` lies in."""
        ended_s, self._start_s = self._start_s, now_s // BLOCK_S * BLOCK_S
        if self._covered_s >= _LEAST_OF_A_BLOCK_S:
            energy_m2_s = max(self._sum_m2_s - self._sum_m_s**2 / self._covered_s, 0.0)
            self._blocks.append(_Block(ended_s, self._covered_s, energy_m2_s))
            self.recent = self._over(ended_s + BLOCK_S - RECENT_S, ended_s + BLOCK_S, LEAST_RECENT_S)
        self._covered_s = self._sum_m_s = self._sum_m2_s = 0.0
        if self._start_s < ended_s:  # the clock was set back
            self._blocks.clear()
            self.recent = None
        if not self._blocks or ended_s // HOUR_S == now_s // HOUR_S:
            return None
        hour_s = ended_s // HOUR_S * HOUR_S
        return self._over(hour_s, hour_s + HOUR_S, LEAST_OF_AN_HOUR_S)

    def _over(self, start_s: float, end_s: float, least_s: float) -> MeasuredHeave | None:
        blocks = [block for block in self._blocks if start_s <= block.start_s < end_s]
        covered_s = sum(block.covered_s for block in blocks)
        if covered_s < least_s:
            return None
        variance_m2 = sum(block.energy_m2_s for block in blocks) / covered_s
        return MeasuredHeave(start_s, end_s, 4 * math.sqrt(variance_m2))
