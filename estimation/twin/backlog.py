"""The last minutes of a series whose columns come and go."""

from estimation.series import Series

_MOST_PARTS = 60


class Backlog:
    """Holds the `span_s` before the newest block, and all of that block."""

    def __init__(self, span_s: float) -> None:
        self._span_s = span_s
        self._parts: list[Series] = []

    def add(self, series: Series) -> None:
        if not len(series):
            return
        oldest_s = series.time_s[0] - self._span_s
        if len(self._parts) > _MOST_PARTS or (
            self._parts and self._parts[0].time_s[0] < oldest_s - self._span_s
        ):
            self._parts = [self.last()]
        self._parts.append(series)

    def last(self) -> Series:
        """Exactly the last `span_s`."""
        rows = Series.concatenate(self._parts)
        return rows.rows(rows.time_s >= rows.time_s[-1] - self._span_s) if len(rows) else rows

    def take(self) -> Series:
        rows, self._parts = Series.concatenate(self._parts), []
        return rows
