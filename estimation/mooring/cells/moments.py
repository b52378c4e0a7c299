"""Sums over the rows in which both a cell and the model are known. Those of two spans add."""

from dataclasses import dataclass

import numpy as np

from estimation.series import FloatArray


def sums(cell_N: FloatArray, model_N: FloatArray, doubt_N: FloatArray) -> list[list[float] | None]:
    """From (lines, rows) each, to each line's sums: None if it has no such row."""
    both = np.isfinite(cell_N) & np.isfinite(model_N)
    terms = np.array([both, cell_N, cell_N**2, model_N, model_N**2, np.where(doubt_N >= 0, doubt_N, 0.0)])
    return [totals if totals[0] else None for totals in np.where(both, terms, 0.0).sum(axis=2).T.tolist()]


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
