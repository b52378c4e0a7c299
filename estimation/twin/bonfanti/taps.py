"""The network's inputs: three delayed means of each channel, with gaps bridged and offsets removed."""

import math

import numpy as np
from scipy.signal import lfilter

from estimation.series import FloatArray, IndexArray
from estimation.twin.bonfanti.sensors import MOMENT
from estimation.twin.method import STEP_S

INPUTS = MOMENT + 1
DELAYS = 3
WIDTHS = (1, 2, 4, 7, 11, 16, 24)
"""Of a mean, in steps. The paper's taps are single samples, and noise swamps their differences."""
BRIDGE_STEPS = 11
"""The rows that are waited for, so that a sensor which reports once a second can be interpolated."""
MOST_AHEAD_STEPS = 14
HISTORY_STEPS = DELAYS * WIDTHS[-1] + MOST_AHEAD_STEPS
AXIS_OF_INPUT = np.append(np.arange(MOMENT) % 3, 2)
_CORNERS = (0.6, 0.1, 0.6)
"""Of each axis's high-pass filter, as a share of the waves' frequency. Wind and drift hardly heave a hull."""


class Conditioner:
    def __init__(self, waves_radps: float) -> None:
        self._kept = [math.exp(-corner * waves_radps * STEP_S) for corner in _CORNERS]
        self._raw = np.full((2 * BRIDGE_STEPS, INPUTS), np.nan)
        self._last, self._state = np.full((1, INPUTS), np.nan), np.zeros((1, INPUTS))

    def update(self, values: FloatArray) -> FloatArray:
        """As many rows, `BRIDGE_STEPS` late. They are NaN in a gap that is too long to bridge."""
        raw = np.vstack([self._raw, values[:, :INPUTS]])
        self._raw = raw[-len(self._raw) :]
        rows, known, columns = np.arange(len(raw))[:, None], np.isfinite(raw), np.arange(INPUTS)
        due = slice(BRIDGE_STEPS, -BRIDGE_STEPS)
        before = np.maximum.accumulate(np.where(known, rows, 0))[due]
        after = np.minimum.accumulate(np.where(known, rows, len(raw) - 1)[::-1])[::-1][due]
        share = (rows[due] - before) / (after - before).clip(1)
        bridged = (1 - share) * raw[before, columns] + share * raw[after, columns]
        bridged[after - before > BRIDGE_STEPS + 1] = np.nan
        # Filtering the changes leaves no step where a channel begins, whatever its offset.
        changes, self._last = np.diff(bridged, axis=0, prepend=self._last), bridged[-1:]
        passed = np.nan_to_num(changes)
        for axis, kept in enumerate(self._kept):
            own = axis == AXIS_OF_INPUT
            passed[:, own], self._state[:, own] = lfilter(
                [1.0], [1.0, -kept], passed[:, own], 0, zi=self._state[:, own]
            )
        return np.where(np.isnan(changes), np.nan, passed)


def means(
    rows: FloatArray, at: IndexArray, columns: IndexArray, widths: IndexArray, ahead: int
) -> FloatArray:
    """For the rows `at`, as (at, columns, `DELAYS`). Taps are centred as far as `ahead` rows allow."""
    ends = np.minimum(DELAYS * widths // 2, ahead)[:, None] + 1 - widths[:, None] * np.arange(DELAYS + 1)
    index = at[:, None, None] + ends, columns[:, None]
    sums, gaps = (
        np.vstack([np.zeros(INPUTS), each.cumsum(axis=0)])[index]
        for each in (np.nan_to_num(rows), np.isnan(rows))
    )
    return np.where(np.diff(gaps) == 0, -np.diff(sums) / widths[:, None], np.nan)
