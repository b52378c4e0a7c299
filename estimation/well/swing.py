"""The pressure swing at the bit, from one stretch of heave with no long gap."""

import math

import numpy as np

from estimation.heave.tracker import LONGEST_STEP_S
from estimation.series import FloatArray
from estimation.well.cells import CELL_S, Cells
from estimation.well.friction import SLOWEST_MPS
from estimation.well.well import Well
from estimation.well.wiener import TAPS, SwingFilter, swing_filter

REVIEW_CELLS = 40
SPEED_MEMORY_S = 300.0
SPEED_CLASS = 0.03
CORNER_CLASS = 0.15
STEP_CLASS_S = 0.1
"""Speeds and corners (in ratio) and sample steps are rounded this finely, so that filters recur."""
CORNER_RATIO = 1.2
CORNER_RANGE_HZ = (0.08, 0.2)
"""The filter expects little heave above a corner, this many times the speed's mean frequency."""
LONGEST_SETTLING_S = 60.0


class Swing:
    """Filters cells of heave, and at each review fits the filter to the sea and to the feed's rate."""

    def __init__(self, well: Well) -> None:
        self._well = well
        self._filter: SwingFilter | None = None
        self._rises_m = np.zeros(TAPS)
        self._steps_s: list[float] = []
        self._squares = np.zeros(2)
        self._weight = 0.0
        self._seen_s = 0.0

    def follow(self, cells: Cells) -> FloatArray:
        """A row per cell: the swing at its end, in Pa, its slope and half its curvature.

        A row is NaN while the well may still ring with heave that was not seen.
        """
        rows = np.full((len(cells.end_s), 3), np.nan)
        rises_m = np.concatenate([self._rises_m, cells.rise_m])
        for cell, step_s in enumerate(cells.sample_step_s.tolist()):
            past_m = rises_m[cell + 1 : cell + 1 + TAPS]
            self._seen_s = self._seen_s + CELL_S if step_s <= LONGEST_STEP_S else 0.0
            self._steps_s.append(step_s)
            if len(self._steps_s) == REVIEW_CELLS:
                self._review(past_m[-REVIEW_CELLS - 2 :])
            if self._filter is not None and self._seen_s > min(self._filter.settling_s, LONGEST_SETTLING_S):
                rows[cell] = self._filter.taps_Pa_per_m @ past_m
        self._rises_m = rises_m[-TAPS:].copy()
        return rows

    def _review(self, rises_m: FloatArray) -> None:
        steps_s, self._steps_s = np.array(self._steps_s), []
        seen = steps_s <= LONGEST_STEP_S
        if not seen.any():
            return
        kept = math.exp(-REVIEW_CELLS * CELL_S / SPEED_MEMORY_S)
        speeds_mps = rises_m[2:] / CELL_S
        accelerations_mps2 = (rises_m[2:] - rises_m[:-2]) / (2 * CELL_S**2)
        self._squares = kept * self._squares + np.array([speeds_mps, accelerations_mps2]) ** 2 @ seen
        self._weight = kept * self._weight + int(seen.sum())
        speed_mps, acceleration_mps2 = np.sqrt(self._squares / self._weight).tolist()
        speed_mps = max(speed_mps, SLOWEST_MPS)
        corner_hz = float(
            np.clip(CORNER_RATIO * acceleration_mps2 / (math.tau * speed_mps), *CORNER_RANGE_HZ)
        )
        step_s = math.sqrt((steps_s[seen] ** 2).mean())
        self._filter = swing_filter(
            self._well,
            _rounded(speed_mps, SPEED_CLASS),
            _rounded(corner_hz, CORNER_CLASS),
            STEP_CLASS_S * max(1, round(step_s / STEP_CLASS_S)),
        )


def _rounded(value: float, ratio: float) -> float:
    return math.exp(ratio * round(math.log(value) / ratio))
