"""Samples reduced to the least, greatest, sum and count of each stretch of time."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estimation.series import BoolArray, FloatArray, IndexArray, Series

_NOTHING = np.array([np.nan, np.nan, 0.0, 0.0])[:, None, None]


@dataclass(frozen=True)
class Binned:
    """Bin k covers [k step, (k + 1) step), and only bins that hold a row are listed, in time order.

    With a step of 0 each sample is a bin of its own. `table` is indexed by statistic, name and bin.
    """

    step_s: float
    start_s: FloatArray
    names: tuple[str, ...]
    table: FloatArray

    def __len__(self) -> int:
        return len(self.start_s)

    @classmethod
    def of(cls, series: Series, step_s: float) -> "Binned":
        """The series is in time order. What is not finite is not counted."""
        values = np.array(list(series.columns.values()), float).reshape(len(series.columns), len(series))
        known = np.isfinite(values)
        clean = np.where(known, values, np.nan)
        table = np.array([clean, clean, np.where(known, values, 0.0), known])
        return cls(0.0, series.time_s, tuple(series.columns), table).coarser(step_s)

    @classmethod
    def merged(cls, parts: Sequence["Binned"], step_s: float) -> "Binned":
        """The parts may overlap and have different names. Their steps must divide this one."""
        names = {name: row for row, name in enumerate(dict.fromkeys(n for part in parts for n in part.names))}
        start_s = np.concatenate([np.empty(0), *(part.start_s for part in parts)])
        table, at = np.tile(_NOTHING, (1, len(names), len(start_s))), 0
        for part in parts:
            table[:, [names[name] for name in part.names], at : at + len(part)] = part.table
            at += len(part)
        return cls(0.0, start_s, tuple(names), table).bins(np.argsort(start_s, kind="stable")).coarser(step_s)

    def coarser(self, step_s: float) -> "Binned":
        if not len(self):
            return replace(self, step_s=step_s)
        start_s = self.start_s // step_s * step_s if step_s else self.start_s
        first = np.flatnonzero(np.diff(start_s, prepend=-np.inf))
        with np.errstate(over="ignore", invalid="ignore"):
            table = [
                rule.reduceat(values, first, axis=1)
                for rule, values in zip((np.fmin, np.fmax, np.add, np.add), self.table, strict=True)
            ]
        return Binned(step_s, start_s[first], self.names, np.array(table))

    def bins(self, selection: BoolArray | IndexArray) -> "Binned":
        return replace(self, start_s=self.start_s[selection], table=self.table[:, :, selection])

    def only(self, names: Collection[str]) -> "Binned":
        rows = [row for row, name in enumerate(self.names) if name in names]
        return replace(self, names=tuple(self.names[row] for row in rows), table=self.table[:, rows])

    def least(self, name: str) -> FloatArray:
        return self._statistic(0, name)

    def greatest(self, name: str) -> FloatArray:
        return self._statistic(1, name)

    def count(self, name: str) -> FloatArray:
        return self._statistic(3, name)

    def mean(self, name: str) -> FloatArray:
        count = self.count(name)
        return self._statistic(2, name) / np.where(count > 0, count, np.nan)

    def _statistic(self, index: int, name: str) -> FloatArray:
        if name not in self.names:
            return np.full(len(self), _NOTHING[index, 0, 0])
        values: FloatArray = self.table[index, self.names.index(name)]
        return values
