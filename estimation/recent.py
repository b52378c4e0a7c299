"""The last minutes of a series, kept for the screen."""

from collections.abc import Sequence

import numpy as np

from estimation.series import FloatArray, Series


class RecentRows:
    """Rows are only ever added behind those already handed out, so snapshots share them uncopied."""

    def __init__(self, names: Sequence[str], span_s: float) -> None:
        self._names, self._span_s = tuple(names), span_s
        self._table: FloatArray = np.empty((1 + len(names), 0))
        self._count = 0

    def add(self, series: Series) -> None:
        if self._count + len(series) > self._table.shape[1]:
            kept = self._kept()
            self._count = kept.shape[1]
            self._table = np.empty((len(kept), 2 * (self._count + len(series)) + 64))
            self._table[:, : self._count] = kept
        end = self._count + len(series)
        self._table[:, self._count : end] = [series.time_s, *(series[name] for name in self._names)]
        self._count = end

    @property
    def series(self) -> Series:
        time_s, *columns = self._kept()
        return Series(time_s, dict(zip(self._names, columns, strict=True)))

    def _kept(self) -> FloatArray:
        time_s = self._table[0, : self._count]
        first = np.searchsorted(time_s, time_s[-1] - self._span_s) if self._count else 0
        return self._table[:, first : self._count]


class RecentPeaks:
    """The largest value of each whole second, so that thinning a fast feed hides no peak."""

    def __init__(self, names: Sequence[str], span_s: float) -> None:
        self._names = tuple(names)
        self._seconds = RecentRows(names, span_s)
        self._open = Series(np.empty(0), {})

    def add(self, series: Series) -> None:
        if not len(series):
            return
        wanted = Series(series.time_s, {name: series[name] for name in self._names})
        rows = Series.concatenate([self._open, wanted])
        second_s = np.floor(rows.time_s)
        starts = np.flatnonzero(np.diff(second_s, prepend=-np.inf))
        peaks = Series(second_s[starts], {name: np.fmax.reduceat(rows[name], starts) for name in self._names})
        self._open = peaks.rows(slice(-1, None))
        if len(peaks) > 1:
            self._seconds.add(peaks.rows(slice(-1)))

    @property
    def series(self) -> Series:
        return Series.concatenate([self._seconds.series, self._open])
