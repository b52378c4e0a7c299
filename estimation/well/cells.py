"""From heave samples at any rate to means over even cells of time."""

import math
from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray

CELL_S = 0.5


@dataclass(frozen=True)
class Cells:
    end_s: FloatArray
    rise_m: FloatArray
    """The cell's mean heave, less that of the cell before."""
    sample_step_s: FloatArray
    """The time between the two samples on either side of the cell's end."""


class CellAverager:
    """Joins samples with straight lines. A cell closes with the first sample at or after its end."""

    def __init__(self, time_s: float, heave_m: float) -> None:
        self._time_s, self._heave_m = time_s, heave_m
        self._mean_m = heave_m
        self._open_m_s = heave_m * (time_s % CELL_S)

    def add(self, time_s: FloatArray, heave_m: FloatArray) -> Cells:
        time, heave = np.concatenate([[self._time_s], time_s]), np.concatenate([[self._heave_m], heave_m])
        steps_s = time[1:] - time[:-1]
        integral = np.concatenate([[self._open_m_s], steps_s * (heave[1:] + heave[:-1]) / 2]).cumsum()
        end_s = CELL_S * np.arange(math.floor(time[0] / CELL_S) + 1, math.floor(time[-1] / CELL_S) + 1.0)
        self._time_s, self._heave_m, self._open_m_s = time[-1], heave[-1], integral[-1]
        if not len(end_s):
            return Cells(end_s, end_s, end_s)
        before = time.searchsorted(end_s) - 1
        closed = (
            integral[before] + (end_s - time[before]) * (heave[before] + np.interp(end_s, time, heave)) / 2
        )
        mean_m = np.diff(closed, prepend=0.0) / CELL_S
        rise_m = np.diff(mean_m, prepend=self._mean_m)
        self._mean_m, self._open_m_s = mean_m[-1], integral[-1] - closed[-1]
        return Cells(end_s, rise_m, steps_s[before])
