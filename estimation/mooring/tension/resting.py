"""The catenary's loads, with the lost lines left out."""

from dataclasses import replace

import numpy as np

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.quasi_static import QuasiStaticMooring
from estimation.series import FloatArray, Series


def as_series(time_s: FloatArray, pose: FloatArray) -> Series:
    return Series(time_s, dict(zip(channels.POSE, pose.T, strict=True)))


class RestingLines:
    def __init__(self, mooring: Mooring, lost: frozenset[int] = frozenset()) -> None:
        self._count = len(mooring.lines)
        self._kept = [n for n in range(self._count) if n not in lost]
        lines = tuple(mooring.lines[n] for n in self._kept)
        self._model = QuasiStaticMooring(replace(mooring, lines=lines)) if lines else None

    def loads(self, pose: FloatArray) -> FloatArray:
        """As (lines + 3, rows): the tensions, then the totals."""
        loads = np.zeros((self._count + len(channels.MOORING_TOTALS), len(pose)))
        if self._model is not None:
            solved = self._model.loads(as_series(np.zeros(len(pose)), pose))
            loads[[*self._kept, *range(self._count, len(loads))]] = list(solved.columns.values())
        return loads

    def shapes(self, pose: FloatArray) -> tuple[FloatArray, ...]:
        """At one pose. A lost line's points are NaN."""
        shapes = [np.full((2, 3), np.nan)] * self._count
        if self._model is not None:
            for n, shape in zip(
                self._kept, self._model.profiles(as_series(np.zeros(1), pose[None])), strict=True
            ):
                shapes[n] = shape
        return tuple(shapes)
