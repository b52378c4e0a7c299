"""The closed cycles of one line under one model of its tension."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from estimation.mooring.fatigue.curves import Curve
from estimation.mooring.fatigue.rainflow import Cycle
from estimation.series import FloatArray
from estimation.stored_numbers import finite

_BINS_PER_OCTAVE = 8
_LEAST_RANGE_N = 100.0
_BINS = 20 * _BINS_PER_OCTAVE


class Tally:
    """`damage` is Miner's sum by each curve, from the exact ranges.

    The histogram is for curves that come later. Each bin has its count, and its sums of ranges and means.
    """

    def __init__(self) -> None:
        self.duration_s = 0.0
        self.damage: dict[str, float] = {}
        self._histogram = np.zeros((3, _BINS))

    def add(self, cycles: list[Cycle], curves: Sequence[Curve]) -> None:
        if not cycles:
            return
        range_N, mean_N, weight = _columns(cycles)
        for curve in curves:
            self.damage[curve.key] += float(weight @ curve.damage(range_N, mean_N))
        octaves = np.log2(np.maximum(range_N / _LEAST_RANGE_N, 1.0))
        bins = np.minimum(octaves * _BINS_PER_OCTAVE, _BINS - 1).astype(np.intp)
        for row, amount in enumerate((weight, weight * range_N, weight * mean_N)):
            self._histogram[row] += np.bincount(bins, amount, _BINS)

    def use(self, curves: Sequence[Curve]) -> None:
        """Keep the sums by these curves from now on."""
        count, ranges_N, means_N = self._histogram[:, self._histogram[0] > 0]
        self.damage = {
            c.key: self.damage.get(c.key, float(count @ c.damage(ranges_N / count, means_N / count)))
            for c in curves
        }

    def to_state(self) -> dict[str, Any]:
        (bins,) = self._histogram[0].nonzero()
        return {
            "duration_s": self.duration_s,
            "damage": dict(self.damage),
            "bins": bins.tolist(),
            "histogram": self._histogram[:, bins].tolist(),
        }

    @classmethod
    def from_state(cls, state: Any) -> "Tally":
        tally = cls()
        tally.duration_s = finite(state["duration_s"])
        tally.damage = {key: finite(value) for key, value in state["damage"].items()}
        tally._histogram[:, state["bins"]] = [[finite(value) for value in row] for row in state["histogram"]]
        return tally


def miner_sums(cycles: list[Cycle], curves: Sequence[Curve]) -> list[float]:
    range_N, mean_N, weight = _columns(cycles)
    return [float(weight @ curve.damage(range_N, mean_N)) for curve in curves]


def _columns(cycles: list[Cycle]) -> FloatArray:
    return np.fromiter(chain.from_iterable(cycles), float, 3 * len(cycles)).reshape(-1, 3).T
