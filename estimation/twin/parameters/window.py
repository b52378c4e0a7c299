"""The last half hour of samples, handed over every quarter of an hour by the clock."""

from collections.abc import Iterator, Sequence

import numpy as np

from estimation.series import ComplexArray, FloatArray, Series
from estimation.twin.method import STEP_S

SPAN_S, HOP_S = 1800.0, 900.0
_ROWS, _HOP = round(SPAN_S / STEP_S), round(HOP_S / STEP_S)
FREQUENCY_HZ: FloatArray = np.fft.rfftfreq(_ROWS, STEP_S).astype(float)

_BRIDGED_S = 2.5
"""A gap this short is a slow sensor's own step."""
_LONGEST_GAP_S, _MOST_MISSING_S = 20.0, 60.0
_LARGEST = 1e4


class Window:
    """Channels with short gaps bridged. One with long gaps, or that never moves, is left out."""

    def __init__(self, end_s: float, names: Sequence[str], table: FloatArray) -> None:
        self.end_s = end_s
        self.columns: dict[str, FloatArray] = {}
        self.heard: set[str] = set()
        self.resting: dict[str, float] = {}
        for name, column in zip(names, table, strict=True):
            known = np.flatnonzero(np.abs(column) < _LARGEST)
            if not len(known):
                continue
            self.heard.add(name)
            gaps_s = STEP_S * np.diff(known, prepend=-1, append=_ROWS)
            if gaps_s.max() > _LONGEST_GAP_S or gaps_s[gaps_s > _BRIDGED_S].sum() > _MOST_MISSING_S:
                continue
            if np.ptp(values := column[known]) > 0:
                whole = len(known) == _ROWS
                self.columns[name] = values if whole else np.interp(np.arange(_ROWS), known, values)
            else:
                self.resting[name] = float(values[0])

    def has(self, *names: str) -> bool:
        return all(name in self.columns for name in names)

    def table(self, names: Sequence[str]) -> FloatArray:
        """As (names, rows). A channel that is left out lies still."""
        still = (np.full(_ROWS, self.resting.get(name, 0.0)) for name in names)
        return np.array([self.columns.get(name, level) for name, level in zip(names, still, strict=True)])


class Windows:
    def __init__(self, names: Sequence[str]) -> None:
        self._names = tuple(names)
        self._table = np.full((len(names), _ROWS), np.nan)
        self._hop: int | None = None
        self._whole_from = 0

    def forget(self) -> None:
        """No window holds anything from before now, or from the hop under way."""
        self._hop = None

    def add(self, sensed: Series) -> Iterator[tuple[int, Window | None]]:
        """Each window that these rows close, with the row that closes it. None is one cut short by a gap."""
        ticks = np.floor(sensed.time_s / STEP_S + 0.25).astype(np.int64)
        start = 0
        while start < len(ticks):
            hop = int(ticks[start]) // _HOP
            if self._hop is None or not 0 <= hop - self._hop <= 1:
                if self._hop is not None:
                    yield start, None
                self._table[:] = np.nan
                self._whole_from = hop + 2 + int(ticks[start] % _HOP * STEP_S > _LONGEST_GAP_S)
            elif hop != self._hop:
                if hop >= self._whole_from:
                    yield start, Window(hop * HOP_S, self._names, self._table)
                self._table[:, :_HOP], self._table[:, _HOP:] = self._table[:, _HOP:], np.nan
            self._hop = hop
            others = np.flatnonzero(ticks[start:] // _HOP != hop)
            stop = start + int(others[0]) if len(others) else len(ticks)
            places = ticks[start:stop] - (hop - 1) * _HOP
            for row, name in zip(self._table, self._names, strict=True):
                if (column := sensed.columns.get(name)) is not None:
                    row[places] = column[start:stop]
            start = stop


def harmonics(rows: FloatArray) -> ComplexArray:
    """At `FREQUENCY_HZ`, for filtering. The line between the ends is taken off, so that they meet."""
    ends = np.linspace(rows[..., 0], rows[..., -1], rows.shape[-1], axis=-1)
    return np.fft.rfft(rows - ends, norm="forward")
