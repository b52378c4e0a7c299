"""Shifts, by the site's own clocks."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from math import inf, nextafter
from zoneinfo import ZoneInfo

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Period:
    from_s: float
    to_s: float

    @property
    def duration_s(self) -> float:
        return self.to_s - self.from_s


@dataclass(frozen=True)
class Calendar:
    """A shift begins when the clocks first reach its start.

    So a start in the repeated hour counts the first time, and one in the skipped hour as the clocks jump.
    """

    time_zone: str
    starts: tuple[time, ...]

    def local(self, time_s: float) -> datetime:
        return (_EPOCH + timedelta(seconds=time_s)).astimezone(ZoneInfo(self.time_zone))

    def shift_at(self, time_s: float) -> Period:
        """A change of shift belongs to the shift that it begins."""
        today = self.local(time_s).date()
        days = [today + timedelta(days=n) for n in range(-2, 3)]
        changes_s = sorted({self._reached_s(day, start) for day in days for start in self.starts})
        after = bisect_right(changes_s, time_s)
        return Period(changes_s[after - 1], changes_s[after])

    def shift_before(self, time_s: float) -> Period:
        """The one that holds the moment just before this."""
        return self.shift_at(nextafter(time_s, -inf))

    def ended_shifts(self, time_s: float) -> Iterator[Period]:
        """Those that have ended by then, newest first and without end."""
        shift = self.shift_at(time_s)
        while True:
            yield (shift := self.shift_before(shift.from_s))

    def _reached_s(self, day: date, start: time) -> float:
        wall = datetime.combine(day, start, ZoneInfo(self.time_zone))
        first_s, second_s = wall.timestamp(), wall.replace(fold=1).timestamp()
        if first_s <= second_s:
            return first_s
        # Only a skipped time has its two readings the wrong way round, and the jump lies between them.
        seconds = range(int(second_s), int(first_s) + 1)
        return float(seconds[bisect_left(seconds, True, key=lambda time_s: self.local(time_s) >= wall)])
