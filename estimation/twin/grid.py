"""From rows at any rate, with held values, to even rows of what was really measured."""

import math

import numpy as np

from estimation import channels
from estimation.series import FloatArray, IndexArray, Series
from estimation.twin.method import STEP_S

WAIT_S = 0.345
"""A grid row takes what comes this much later. With 25 steps of lag and one to interpolate, under 3 s."""

_LONGEST_SLOPE_S = 2.5
_WANTED_UNITS = ("_rad", "_radps", "_mps", "_mps2")
_ALSO_WANTED = frozenset({*channels.POSE, channels.WAVE_ELEVATION, channels.THRUST, channels.POWER})
_IN_EACH_ROW = frozenset({channels.HEAVE, channels.ROLL, channels.PITCH})
_BACK_TO_BACK_SHARE = 0.05
_UNWANTED = frozenset({channels.LATITUDE, channels.LONGITUDE})


class Grid:
    """Each grid row holds the mean of the samples nearest to it, and NaN for a channel that had none."""

    def __init__(self, start_s: float) -> None:
        self._start_s, self._given = start_s, 0
        self._names: list[str] = []
        self._newest = np.empty((2, 0, 1))
        """When each channel was last measured, and its value then."""
        self._open = np.empty((3, 0))
        """The channel, step and value of each sample whose grid row is not yet given."""

    def steps(self, time_s: FloatArray) -> FloatArray:
        """Rounded, so that a row on the grid is exactly on it."""
        return np.round((time_s - self._start_s) / STEP_S, 4)

    def update(self, motion: Series, measured_s: Series) -> Series:
        """The grid rows that these rows, of which there is at least one, have made final."""
        self._admit(motion)
        first_open = np.ceil(self.steps(motion.time_s - WAIT_S)).clip(self._given)
        shape = (2, len(self._names), len(motion))
        new = np.reshape([[rows[name] for name in self._names] for rows in (measured_s, motion)], shape)
        table = np.concatenate([self._newest, new], axis=2)
        known_s = np.where(np.isfinite(table[1]), table[0], np.nan)
        fresh = known_s[:, 1:] > np.fmax.accumulate(np.nan_to_num(known_s, nan=-np.inf), axis=1)[:, :-1]
        latest = np.maximum.accumulate(np.insert(fresh * np.arange(1, len(motion) + 1), 0, 0, axis=1), axis=1)
        self._newest = np.take_along_axis(table, latest[None, :, -1:], axis=2)

        channel, row = np.nonzero(fresh)
        (at_s, value), (before_s, before) = new[:, channel, row], table[:, channel, latest[channel, row]]
        nearest = np.floor(self.steps(np.minimum(at_s, motion.time_s[row])) + 0.5)
        step = np.maximum(nearest, first_open[row])
        # A sample that came too late for its own grid row is carried along its slope to the next open one.
        late_s, apart_s = (step - nearest) * STEP_S, at_s - before_s
        share = np.where(apart_s < _LONGEST_SLOPE_S, np.minimum(late_s / apart_s, 1.0), 0.0)
        value = value + share * self._difference(channel, value, np.nan_to_num(before))
        samples = np.array([channel, step, value])[:, late_s < _LONGEST_SLOPE_S]
        self._open = np.concatenate([self._open, samples], axis=1)
        return self.until(int(first_open[-1]))

    def until(self, end: int) -> Series:
        """The grid rows before this step, whatever may still come for them."""
        count, due = max(end - self._given, 0), self._open[1] < end
        (channel, step), value = self._open[:2, due].astype(int), self._open[2, due]
        cells, first, cell = np.unique(
            channel * count + step - self._given, return_index=True, return_inverse=True
        )
        table = np.full((len(self._names), count), np.nan)
        beyond = np.bincount(cell, self._difference(channel, value, value[first][cell])) / np.bincount(cell)
        table.flat[cells] = value[first] + beyond
        time_s = self._start_s + STEP_S * np.arange(self._given, self._given + count)
        self._open, self._given = self._open[:, ~due], self._given + count
        return Series(time_s, dict(zip(self._names, table, strict=True)))

    def _admit(self, motion: Series) -> None:
        if new := [name for name in motion.columns if name not in self._names and _is_wanted(name)]:
            self._names += new
            self._newest = np.concatenate([self._newest, np.full((2, len(new), 1), np.nan)], axis=1)

    def _difference(self, channel: IndexArray, value: FloatArray, other: FloatArray) -> FloatArray:
        """The short way round, for angles."""
        is_angle = np.array([name.endswith("_rad") for name in self._names], dtype=bool)[channel]
        difference: FloatArray = value - other - is_angle * math.tau * np.round((value - other) / math.tau)
        return difference


def as_measured_s(motion: Series) -> Series:
    """For stored rows, which do not say when a value was measured.

    One that repeats is taken as held, unless its sensor gives one for each row and only rounds them.
    """
    times_s = {}
    for name, column in motion.columns.items():
        fresh = np.diff(column, prepend=np.nan) != 0
        changes = fresh & np.isfinite(column)
        if name in _IN_EACH_ROW or (changes[1:] & changes[:-1]).sum() > _BACK_TO_BACK_SHARE * changes.sum():
            fresh[:] = True
        times_s[name] = np.maximum.accumulate(np.where(fresh, motion.time_s, -np.inf))
    return Series(motion.time_s, times_s)


def _is_wanted(name: str) -> bool:
    return name in _ALSO_WANTED or (name.endswith(_WANTED_UNITS) and name not in _UNWANTED)
