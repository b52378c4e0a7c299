"""Blocks of samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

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
        unknown = dict.fromkeys(chain.from_iterable(rows), np.nan)
        filled = chain.from_iterable({**unknown, **row}.values() for row in rows)
        table = np.fromiter(filled, float, len(rows) * len(unknown)).reshape(len(rows), len(unknown))
        return cls(np.array(time_s, dtype=float), dict(zip(unknown, table.T.copy(), strict=True)))

    @classmethod
    def concatenate(cls, parts: Sequence["Series"]) -> "Series":
        if not parts:
            return cls(np.empty(0), {})
        names = dict.fromkeys(name for part in parts for name in part.columns)
        columns = {name: np.concatenate([part[name] for part in parts]) for name in names}
        return cls(np.concatenate([part.time_s for part in parts]), columns)
