"""When a telegram was measured: by the sensor's clock where that is sane, else by its arrival."""

import math
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field

from desktop.feeds.formats.telegram import DAY_S, Epoch, Received, Telegram

SANE_WITHIN_S = 2.0

_SAME_EPOCH_S = 0.015
"""A Seapath's ZDA and GGA for one fix can differ by a hundredth."""
_BURST_S = 0.6
"""The sentences of an epoch follow its last timed one within this, even at 4800 baud."""
_OFFSET_LIFE_S = 15.0
_UNKNOWN_PERIOD_S = 0.1
_LONGEST_PERIOD_S = 1.0
_MOST_AHEAD_S = 1.0
_SMALLEST_STEP_S = 1e-5


def nearest_day(time_of_day_s: float, near_s: float) -> float:
    return time_of_day_s + DAY_S * round((near_s - time_of_day_s) / DAY_S)


def own_time_s(telegram: Telegram, near_s: float) -> float | None:
    """The time that a telegram states. Without a date, it is put on the day nearest `near_s`."""
    if telegram.time_of_day_s is None:
        return None
    if telegram.midnight_s is None:
        return nearest_day(telegram.time_of_day_s, near_s)
    return telegram.midnight_s + telegram.time_of_day_s


@dataclass(slots=True)
class _Epoch:
    time_s: float
    arrived_s: float
    repeated: bool = False


@dataclass(slots=True)
class _Track:
    """The recent past of one format."""

    time_s: float = -math.inf
    arrived_s: float = -math.inf
    period_s: float = 0.0
    periods_seen: int = 0
    recent: deque[tuple[float, Telegram]] = field(default_factory=lambda: deque(maxlen=8))
    epoch: _Epoch | None = None
    first_of_epoch: Telegram | None = None
    crowded: bool = False

    def spread(self, count: int, arrived_s: float, latest_s: float) -> list[float]:
        """Times for telegrams that came together, the last of them measured at `latest_s`."""
        if math.isinf(self.time_s):
            step_s, least_step_s = _UNKNOWN_PERIOD_S, 0.0
        else:
            gap_s = max(arrived_s - self.arrived_s, 0.0) / count
            # After an outage, the telegrams that end it are still only a period apart.
            outage = self.period_s > 0 and gap_s > 3 * self.period_s
            step_s = min(self.period_s if outage else gap_s, _LONGEST_PERIOD_S)
            self._learn_period(gap_s)
            # A change of offset, or a burst, is worked off gradually and does not pile samples up.
            least_step_s = max(step_s / 2, self.period_s / 4)
        times_s = []
        for later in reversed(range(count)):
            earliest_s = min(self.time_s + least_step_s, arrived_s + _MOST_AHEAD_S)
            # Under a wild date, the smallest step is lost in rounding.
            next_s = math.nextafter(self.time_s + _SMALLEST_STEP_S, math.inf)
            self.time_s = max(latest_s - later * step_s, earliest_s, next_s)
            times_s.append(self.time_s)
        self.arrived_s = arrived_s
        return times_s

    def _learn_period(self, gap_s: float) -> None:
        longest_s = min(10 * self.period_s, _LONGEST_PERIOD_S) if self.period_s > 1e-3 else _LONGEST_PERIOD_S
        self.periods_seen += 1
        self.period_s += (min(gap_s, longest_s) - self.period_s) / min(self.periods_seen, 10)


class StreamClock:
    """Times the telegrams of one feed. Within a format, times strictly increase."""

    def __init__(self) -> None:
        self._tracks: defaultdict[str, _Track] = defaultdict(_Track)
        self._epoch: _Epoch | None = None
        self._delays_s: deque[float] = deque(maxlen=16)
        self._synced_s = -math.inf
        self.wrong_s = -math.inf
        """When a telegram last came whose own time was too far from ours."""

    def times_s(self, batch: Sequence[Received]) -> list[float | None]:
        """A time for each telegram, or None for a duplicate."""
        times_s: list[float | None] = [None] * len(batch)
        untimed: dict[str, list[int]] = {}

        def settle(name: str) -> None:
            indices = untimed.pop(name)
            arrived_s = batch[indices[0]].arrived_s
            spread_s = self._tracks[name].spread(
                len(indices), arrived_s, arrived_s - self._offset_s(arrived_s)
            )
            for index, time_s in zip(indices, spread_s, strict=True):
                times_s[index] = time_s

        for index, item in enumerate(batch):
            if item.telegram.ratings:
                # It measures nothing, and must not pass for a second sample of its format.
                times_s[index] = item.arrived_s
                continue
            name = item.format.name
            track = self._tracks[name]
            own_s = own_time_s(item.telegram, item.arrived_s)
            if self._is_duplicate(item, own_s, track):
                continue
            stated_s = self._epoch_time_s(item, track) if own_s is None else self._sane(item, own_s, track)
            if name in untimed and (
                stated_s is not None or batch[untimed[name][0]].arrived_s != item.arrived_s
            ):
                settle(name)
            if stated_s is not None and stated_s > track.time_s:
                times_s[index] = track.time_s = stated_s
                track.arrived_s = item.arrived_s
            else:
                untimed.setdefault(name, []).append(index)
        for name in list(untimed):
            settle(name)
        return times_s

    def _is_duplicate(self, item: Received, own_s: float | None, track: _Track) -> bool:
        epoch = self._epoch
        if own_s is None:
            # Equal values alone may be a flat calm; they are a duplicate if their fix came twice too.
            return bool(
                epoch
                and epoch.repeated
                and track.epoch is epoch
                and not track.crowded
                and item.arrived_s - epoch.arrived_s <= _BURST_S
                and item.telegram == track.first_of_epoch
            )
        if (own_s, item.telegram) not in track.recent:
            return False
        if epoch and item.format.epoch is Epoch.SETS:
            epoch.repeated = True
        return True

    def _sane(self, item: Received, own_s: float, track: _Track) -> float | None:
        delay_s = item.arrived_s - own_s
        if abs(delay_s) > SANE_WITHIN_S:
            self.wrong_s = item.arrived_s
            return None
        if track.recent and own_s <= track.recent[-1][0]:
            return None
        track.recent.append((own_s, item.telegram))
        if item.arrived_s - self._synced_s > _OFFSET_LIFE_S:
            self._delays_s.clear()
        self._delays_s.append(delay_s)
        self._synced_s = item.arrived_s
        if item.format.epoch is Epoch.SETS:
            if self._epoch and abs(own_s - self._epoch.time_s) <= _SAME_EPOCH_S:
                self._epoch.time_s, self._epoch.arrived_s = own_s, item.arrived_s
            else:
                self._epoch = _Epoch(own_s, item.arrived_s)
        return own_s

    def _epoch_time_s(self, item: Received, track: _Track) -> float | None:
        """The time of the latest fix, for a format that has been coming once per fix."""
        epoch = self._epoch
        if epoch is None or item.format.epoch is not Epoch.FOLLOWS:
            return None
        if track.epoch is epoch:
            track.crowded = True
            return None
        was_alone = not track.crowded
        track.epoch, track.first_of_epoch, track.crowded = epoch, item.telegram, False
        return epoch.time_s if was_alone and item.arrived_s - epoch.arrived_s <= _BURST_S else None

    def _offset_s(self, arrived_s: float) -> float:
        """Our clock less the sensor's, from the least delayed of the recent timed telegrams."""
        return min(self._delays_s) if arrived_s - self._synced_s <= _OFFSET_LIFE_S else 0.0
