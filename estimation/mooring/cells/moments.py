"""Sums over the rows in which both a cell and the model are known. Those of two spans add."""

from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray


def sums(cell_N: FloatArray, model_N: FloatArray, doubt_N: FloatArray) -> list[float] | None:
    """None if there is no such row."""
    both = np.isfinite(cell_N) & np.isfinite(model_N)
    cell, model, doubt = cell_N[both], model_N[both], doubt_N[both]
    totals = (len(cell), cell.sum(), cell @ cell, model.sum(), model @ model, doubt[np.isfinite(doubt)].sum())
    return [float(total) for total in totals] if len(cell) else None


@dataclass(frozen=True)
class Moments:
    """`doubt_N` is the mean of the model's own standard deviation."""

    cell_N: float
    cell_sd_N: float
    model_N: float
    model_sd_N: float
    doubt_N: float

    @property
    def difference_N(self) -> float:
        return self.cell_N - self.model_N

    @classmethod
    def of(cls, spans: list[list[float]]) -> "Moments":
        """From one or more spans' sums, none of them empty."""
        count, *totals = map(sum, zip(*spans, strict=True))
        cell, cell_square, model, model_square, doubt = (total / count for total in totals)
        return cls(
            cell,
            max(cell_square - cell**2, 0.0) ** 0.5,
            model,
            max(model_square - model**2, 0.0) ** 0.5,
            doubt,
        )
