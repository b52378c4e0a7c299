"""One value a second for each channel, from rows in which slow sensors' values are held."""

import math
from dataclasses import dataclass

import numpy as np

from estimation import channels
from estimation.motion.merged import MergedMotion
from estimation.series import FloatArray, IndexArray, Series

LONGEST_HOLE_S = 30
"""Of a longer silence, only this many seconds and one more are reported, all unknown."""

_NEEDED = (channels.SURGE, channels.SWAY, channels.ROLL, channels.PITCH, channels.YAW)
WEATHER = (channels.WIND_SPEED, channels.WIND_FROM, channels.ROTOR_SPEED, channels.BLADE_PITCH)
_PATIENCE_S = 3.0
_WIDEST_SPACING_S = 2.5
_MOST_WAITING = 100
_POINTS_S = (np.arange(10) + 0.5) / 10 - 1


@dataclass(frozen=True)
class Ticks:
    """`means` is timed at the middle of each second. `row` is the row of the block that completed it."""

    means: Series
    row: IndexArray


_NO_TICKS = Ticks(Series(np.empty(0), {}), np.empty(0, dtype=np.intp))


class Ticker:
    """The pose is the mean over each whole second of straight lines between its measurements.

    A second is complete once every needed sensor has reported beyond it, or has had its time to do so.
    Wind and rotor signals are those of the row that completed it.
    """

    def __init__(self) -> None:
        self._done_s = -math.inf
        self._waiting: list[MergedMotion] = []
        self._tracks = {name: _Track() for name in channels.POSE}

    def update(self, merged: MergedMotion) -> Ticks:
        """The block must not be empty."""
        motion, measured = merged.motion, merged.measured_s
        slowest_s = np.min([measured[name] for name in _NEEDED], axis=0)
        done_s = np.floor(np.fmax(np.minimum(slowest_s, motion.time_s), motion.time_s - _PATIENCE_S))
        before_s = self._done_s if math.isfinite(self._done_s) else done_s[0]
        done_s = np.maximum.accumulate(np.concatenate([[before_s], done_s]))
        self._done_s = done_s[-1]
        if done_s[-1] == before_s and len(self._waiting) < _MOST_WAITING:
            # Most live blocks complete no second, and cost far less when taken with one that does.
            self._waiting.append(merged)
            return _NO_TICKS
        waiting, self._waiting = self._waiting, []
        earlier = sum(len(block.motion) for block in waiting)
        counts = np.minimum(np.diff(done_s), LONGEST_HOLE_S + 1).astype(np.intp)
        row = np.repeat(np.arange(len(motion)), counts)
        end_s = done_s[1:][row] - (np.cumsum(counts)[row] - 1 - np.arange(len(row)))
        columns = {name: motion[name][row] for name in WEATHER}
        for name, track in self._tracks.items():
            measured_s = np.concatenate([block.measured_s[name] for block in (*waiting, merged)])
            values = np.concatenate([block.motion[name] for block in (*waiting, merged)])
            columns[name] = track.means(measured_s, values, end_s, earlier + row, self._done_s)
        return Ticks(Series(end_s - 0.5, columns), row)


class _Track:
    """One channel's measurements, for as long as a second to come may need them."""

    def __init__(self) -> None:
        self._time_s = np.array([-np.inf])
        self._values = np.array([np.nan])

    def means(
        self, measured_s: FloatArray, values: FloatArray, end_s: FloatArray, row: IndexArray, done_s: float
    ) -> FloatArray:
        measured_s = np.where(np.isfinite(values), measured_s, np.nan)
        newest_s = np.fmax.accumulate(np.concatenate([self._time_s[-1:], measured_s]))
        fresh = newest_s[1:] > newest_s[:-1]
        time_s = np.concatenate([self._time_s, measured_s[fresh]])
        values = np.concatenate([self._values, values[fresh]])
        keep = np.searchsorted(time_s, done_s, side="right") - 1
        self._time_s, self._values = time_s[keep:], values[keep:]
        if not len(row) or len(time_s) < 2:
            return np.full(len(row), np.nan)
        at_s = end_s[:, None] + _POINTS_S
        after = np.clip(np.searchsorted(time_s, at_s), 1, len(time_s) - 1)
        spacing_s = time_s[after] - time_s[after - 1]
        known = (spacing_s <= _WIDEST_SPACING_S) & (at_s <= newest_s[row + 1, None])
        points = values[after] - (values[after] - values[after - 1]) * (time_s[after] - at_s) / spacing_s
        means: FloatArray = np.where(known, points, np.nan).mean(axis=1)
        return means
