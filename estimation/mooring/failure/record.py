"""The recent past of the unbalanced load, with holes filled, and the backgrounds learnt from it."""

import math

import numpy as np

from estimation.mooring.failure.background import LOADS, ORDER, WIND, Background, usable_runs
from estimation.mooring.failure.steps import StepSearch
from estimation.series import BoolArray, FloatArray

QUICK_AGES_S, SLOW_AGES_S = range(4, 61), range(50, 181)
_MEMORY_S = 1200
_RELEARN_S = 60
_HELD_BACK_S = 60
"""The newest seconds are not learnt from, so that a break is not taken for the background."""
_JUMP_SDS = 6.0
_JUMP_PULLS = np.array([1.5, 1.5, 60.0, 60.0, 60.0])
"""The most that a break does to each component, per newton of the hardest pull."""
_JUMP_LASTS_S = 4


class Record:
    """A second that is unknown, or in which a sensor jumped, gets the load that the background expects.

    `quick` and `slow` each look for steps against a background from before the oldest that they look for.
    """

    def __init__(self, line_count: int, windage_kg_per_m: float, quick: StepSearch | None = None) -> None:
        self.quick = quick
        self.slow: StepSearch | None = None
        self.length_s = 0
        self.hole_s = 0
        self._windage_kg_per_m = windage_kg_per_m
        self._backgrounds: list[Background] = []
        self._end = 0
        self._signals = np.zeros((2 * _MEMORY_S, WIND.stop))
        self._lines = np.zeros((2 * _MEMORY_S, line_count, 5))
        self._weather = np.zeros((2 * _MEMORY_S, 4))
        self._measured = np.zeros(2 * _MEMORY_S, dtype=bool)
        self._jump_left_s = 0

    @property
    def pull_N(self) -> float:
        """The hardest level pull of any line just now."""
        return float(np.hypot(*self._lines[self._end - 1, :, :2].T).max())

    def signals(self, seconds: int) -> FloatArray:
        return self._signals[self._newest(seconds)]

    def lines(self, seconds: int) -> FloatArray:
        return self._lines[self._newest(seconds)]

    def measured(self, seconds: int) -> BoolArray:
        return self._measured[self._newest(seconds)]

    def weather(self, seconds: int) -> FloatArray:
        return self._weather[self._newest(seconds)]

    def add(self, load: FloatArray | None, lines: FloatArray, weather: FloatArray) -> None:
        """The first load must be known. `lines` are the lines' loads: zero for one that is lost."""
        if self._end == len(self._signals):
            for column in (self._signals, self._lines, self._weather, self._measured):
                column[:_MEMORY_S] = column[_MEMORY_S:]
            self._end = _MEMORY_S
        if load is not None and not self._jump_left_s and self._jumps(load):
            # A jump that falls late in a second has left a little of itself in the one before.
            self._end -= 1
            self._fill()
            self._end += 1
            self._jump_left_s = _JUMP_LASTS_S
        now = self._end
        if load is None or self._jump_left_s:
            self._fill()
            self.hole_s += 1
        else:
            self._signals[now, LOADS], self._lines[now], self._measured[now] = load, lines, True
            self.hole_s = 0
        self._add_weather(weather)
        self._jump_left_s = max(0, self._jump_left_s - 1)
        self._end += 1
        self.length_s += 1
        if self.length_s % _RELEARN_S == 0:
            self._learn()

    def release(self, line: int, age_s: int) -> None:
        """Puts the record right for a line that has not pulled since that age."""
        since = self._newest(age_s)
        self._signals[since, LOADS] += self._lines[since, line]
        self._lines[since, line] = 0

    def _newest(self, seconds: int) -> slice:
        return slice(max(0, self._end - seconds), self._end)

    def _add_weather(self, weather: FloatArray) -> None:
        """A wind that is not known is held, so that it explains no change in the load."""
        now, (speed_mps, from_rad) = self._end, weather[:2]
        self._weather[now] = weather
        if math.isfinite(speed_mps + from_rad):
            wind_N = self._windage_kg_per_m * speed_mps**2
            self._signals[now, WIND] = wind_N * math.cos(from_rad), wind_N * math.sin(from_rad)
        elif now:
            self._signals[now, WIND] = self._signals[now - 1, WIND]

    def _jumps(self, load: FloatArray) -> bool:
        """Far more than the sea or any line could do in a second."""
        now, loads = self._end, self._signals[:, LOADS]
        if self.quick is None or now < 3 or not (self._measured[now - 1] and self._measured[now - 2]):
            return False
        bend = np.abs(load - 2 * loads[now - 1] + loads[now - 2])
        excess = bend - _JUMP_SDS * self.quick.background.bend_sd
        return bool(excess.max() > 0 and (excess > _JUMP_PULLS * self.pull_N).any())

    def _fill(self) -> None:
        now, signals = self._end, self.signals(2 * _RELEARN_S)
        if self.quick is None or len(signals) < ORDER:
            self._signals[now, LOADS] = signals[:, LOADS].mean(axis=0)
        else:
            self._signals[now, LOADS] = self.quick.background.next_load(signals)
        self._lines[now], self._measured[now] = self._lines[now - 1], False

    def _learn(self) -> None:
        past = slice(max(0, self._end - _MEMORY_S), self._end - _HELD_BACK_S)
        usable = usable_runs(self._measured[past])
        if usable is not None:
            background = Background(self._signals[past], usable, self.pull_N)
            self.quick = StepSearch(background, QUICK_AGES_S)
            self._backgrounds = [*self._backgrounds, background][-(SLOW_AGES_S[-1] // _RELEARN_S) :]
            slow = StepSearch(self._backgrounds[0], SLOW_AGES_S)
            self.slow = slow if len(slow.background.learnt) >= slow.window_s + _RELEARN_S else None
