"""Blocks of samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
ComplexArray = NDArray[np.complex128]
BoolArray = NDArray[np.bool_]
IndexArray = NDArray[np.intp]
Vector = tuple[float, float, float]


@dataclass(frozen=True)
class Series:
    """Named columns against time. A name ends in its SI unit, and NaN means unknown."""

    time_s: FloatArray
    columns: Mapping[str, FloatArray]

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, name: str) -> FloatArray:
        """The column, or all unknown if the series does not have it."""
        column = self.columns.get(name)
        return np.full(len(self), np.nan) if column is None else column

    def rows(self, selection: slice | BoolArray | IndexArray) -> "Series":
        return Series(self.time_s[selection], {n: c[selection] for n, c in self.columns.items()})

    @classmethod
    def from_rows(cls, time_s: Sequence[float], rows: Sequence[Mapping[str, float]]) -> "Series":
        names = dict.fromkeys(name for row in rows for name in row)
        columns = {name: np.array([row.get(name, np.nan) for row in rows]) for name in names}
        return cls(np.array(time_s, dtype=float), columns)

    @classmethod
    def concatenate(cls, parts: Sequence["Series"]) -> "Series":
        if not parts:
            return cls(np.empty(0), {})
        names = dict.fromkeys(name for part in parts for name in part.columns)
        columns = {name: np.concatenate([part[name] for part in parts]) for name in names}
        return cls(np.concatenate([part.time_s for part in parts]), columns)
