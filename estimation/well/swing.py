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
STEP_CLASS_S = 0.1
"""Speeds (in ratio) and sample steps are rounded this finely, so that filters can be used again."""
LONGEST_SETTLING_S = 60.0


class Swing:
    """Filters cells of heave, and at each review fits the filter to the sea's speed and the feed's rate."""

    def __init__(self, well: Well) -> None:
        self._well = well
        self._filter: SwingFilter | None = None
        self._rises_m = np.zeros(TAPS)
        self._steps_s: list[float] = []
        self._speed_squares = self._weight = 0.0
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
                self._review(past_m[-REVIEW_CELLS:])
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
        self._speed_squares = kept * self._speed_squares + float(((rises_m[seen] / CELL_S) ** 2).sum())
        self._weight = kept * self._weight + int(seen.sum())
        speed_mps = max(math.sqrt(self._speed_squares / self._weight), SLOWEST_MPS)
        step_s = math.sqrt((steps_s[seen] ** 2).mean())
        self._filter = swing_filter(
            self._well,
            math.exp(SPEED_CLASS * round(math.log(speed_mps) / SPEED_CLASS)),
            STEP_CLASS_S * max(1, round(step_s / STEP_CLASS_S)),
        )
