"""Which channels are alive, how often they report and how noisy they are. Importing this imports numba."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from estimation.compiler import kernel
from estimation.series import BoolArray, FloatArray
from estimation.twin.bonfanti.sensors import COLUMNS, MOMENT, MOTIONS, ON_AXIS

_POINTS = 5
"""A fourth difference leaves the noise, and next to nothing of the waves."""
_FEWEST, _MEMORY = 5, 300
_LEAST_PATIENCE_STEPS, _LONGEST_GAP_STEPS, _STUCK_STEPS = 10, 50, 200
_CHANNEL = np.dtype(
    [
        ("steps", "f8", _POINTS),
        ("values", "f8", _POINTS),
        *((name, "f8") for name in ("in_a_row", "count", "variance", "interval", "changed")),
    ]
)


@dataclass(frozen=True)
class Heard:
    """Each is (rows, `COLUMNS`), and NaN while a channel is not live. `values` is NaN between samples too.

    `variance` is that of a sample's noise, and `interval` the steps from one sample to the next.
    """

    values: FloatArray
    held: FloatArray
    variance: FloatArray
    interval: FloatArray

    @property
    def live(self) -> BoolArray:
        return np.isfinite(self.held)

    @property
    def axes(self) -> BoolArray:
        """Whether anything senses surge, heave and pitch."""
        return np.asarray(self.live[:, : len(MOTIONS)] @ ON_AXIS)


class Survey:
    def __init__(self) -> None:
        self._channels = np.zeros(len(COLUMNS), _CHANNEL)
        self._steps = 0

    def hear(self, values: FloatArray) -> Heard:
        out = np.full((4, *values.shape), np.nan)
        _survey(self._channels, self._steps, values, MOMENT, out)
        self._steps += len(values)
        return Heard(*out)


@kernel
def _take(channel: Any, step: int, value: float) -> None:
    steps, values = channel.steps, channel.values
    if step - steps[-1] > _LONGEST_GAP_STEPS:
        channel.in_a_row = 0
    if value != values[-1]:
        channel.changed = step
    for i in range(_POINTS - 1):
        steps[i], values[i] = steps[i + 1], values[i + 1]
    steps[-1], values[-1] = step, value
    channel.in_a_row += 1
    if channel.in_a_row < _POINTS:
        return
    difference = norm = 0.0
    for i in range(_POINTS):
        weight = 1.0
        for j in range(_POINTS):
            if j != i:
                weight /= steps[i] - steps[j]
        difference += weight * (values[i] - values[-1])
        norm += weight**2
    square = difference**2 / norm
    if channel.count >= _FEWEST and channel.variance > 0:
        square = min(square, 25 * channel.variance)  # A spike or a jump is not noise.
    channel.count += 1
    channel.variance += (square - channel.variance) / min(channel.count, _MEMORY)
    channel.interval += (steps[-1] - steps[-2] - channel.interval) / min(channel.count, 10)


@kernel
def _survey(channels: Any, first: int, values: FloatArray, may_rest: int, out: FloatArray) -> None:
    for row in range(len(values)):
        step = first + row
        for i in range(len(channels)):
            channel = channels[i]
            if np.isfinite(values[row, i]):
                _take(channel, step, values[row, i])
            silent = step - channel.steps[-1] > max(3 * channel.interval, _LEAST_PATIENCE_STEPS)
            stuck = i != may_rest and step - channel.changed > _STUCK_STEPS
            if channel.count >= _FEWEST and not silent and not stuck:
                out[0, row, i], out[1, row, i] = values[row, i], channel.values[-1]
                out[2, row, i], out[3, row, i] = channel.variance, channel.interval
