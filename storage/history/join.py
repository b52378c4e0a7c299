"""Estimates beside the samples that they describe."""

from collections.abc import Collection, Sequence

import numpy as np

from estimation.series import Series


def joined_name(name: str, measured: Collection[str]) -> str:
    """An estimate never takes the place of a measurement of the same name."""
    return f"estimated_{name}" if name in measured else name


def join_streams(samples: Series, estimates: Sequence[Series], measured: Collection[str]) -> Series:
    """Add each estimate's columns to the samples of equal time; unknown where it has no such row.

    All are in time order. Where a time repeats, its n-th sample gets its n-th estimate.
    `measured` names all the columns that the samples' stream can have.
    """
    time_s = samples.time_s
    repeat = np.arange(len(time_s)) - np.searchsorted(time_s, time_s)
    columns = dict(samples.columns)
    for estimate in estimates:
        row = np.searchsorted(estimate.time_s, time_s) + repeat
        found = row < np.searchsorted(estimate.time_s, time_s, side="right")
        for name, values in estimate.columns.items():
            column = np.full(len(time_s), np.nan)
            column[found] = values[row[found]]
            columns[joined_name(name, measured)] = column
    return Series(time_s, columns)
