"""Keeps the health of one feed, written by its reader's thread and read by any other."""

import math
import threading
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence

from desktop.feeds.formats.telegram import NOT_USED
from estimation.readings import FeedHealth, FeedState, Reading

SILENT_AFTER_S = 3.0


class FeedMonitor:
    def __init__(self, name: str, silent_after_s: float = SILENT_AFTER_S) -> None:
        self._name = name
        self._silent_after_s = silent_after_s
        self._lock = threading.Lock()
        self._closed_because: str | None = "Not opened yet"
        self._opened_s = self._bytes_s = self._usable_s = -math.inf
        self._times_s: defaultdict[str, deque[float]] = defaultdict(lambda: deque(maxlen=32))
        self._accepted: dict[str, int] = {}
        self._dropped: dict[str, int] = {}
        self._dropped_when_usable: dict[str, int] = {}

    def opened(self, now_s: float) -> None:
        with self._lock:
            if self._closed_because is not None:
                self._closed_because, self._opened_s = None, now_s

    def closed(self, because: str) -> None:
        with self._lock:
            self._closed_because = because

    def received(
        self,
        now_s: float,
        readings: Sequence[Reading],
        accepted: Mapping[str, int],
        dropped: Mapping[str, int],
    ) -> None:
        with self._lock:
            self._bytes_s = now_s
            self._accepted, self._dropped = dict(accepted), dict(dropped)
            for reading in readings:
                if reading.values or reading.waves:
                    if now_s - self._usable_s > self._silent_after_s:
                        self._times_s.clear()
                    self._usable_s, self._dropped_when_usable = now_s, self._dropped
                    self._times_s[reading.format].append(reading.time_s)

    def health(self, address: str, now_s: float) -> FeedHealth:
        with self._lock:
            state, detail = self._state(now_s)
            return FeedHealth(
                self._name,
                address,
                state,
                detail,
                age_s=max(now_s - self._usable_s, 0.0) if math.isfinite(self._usable_s) else None,
                rate_hz=self._rate_hz() if state is FeedState.LIVE else 0.0,
                accepted=self._accepted,
                dropped=self._dropped,
            )

    def _state(self, now_s: float) -> tuple[FeedState, str]:
        if self._closed_because is not None:
            return FeedState.CLOSED, self._closed_because
        if now_s - self._usable_s <= self._silent_after_s:
            return FeedState.LIVE, ""
        # A slow feed is given its time, but not once it has sent something unusable.
        if now_s - self._opened_s <= (SILENT_AFTER_S if self._dropped else self._silent_after_s):
            return FeedState.WAITING, "Waiting for data"
        if now_s - self._bytes_s <= self._silent_after_s:
            return FeedState.UNREADABLE, f"Data comes, but none is usable ({self._main_reason()})"
        return FeedState.SILENT, f"No data for {now_s - max(self._bytes_s, self._opened_s):.0f} s"

    def _main_reason(self) -> str:
        """The commonest fault since the last usable reading, else the commonest unused sentence."""
        since = {why: count - self._dropped_when_usable.get(why, 0) for why, count in self._dropped.items()}
        return max(
            (why for why in since if since[why]),
            key=lambda why: (not why.startswith(NOT_USED), since[why]),
            default="no measurements",
        )

    def _rate_hz(self) -> float:
        """The rate of the fastest format that is still coming."""
        newest_s = max(times_s[-1] for times_s in self._times_s.values())
        return max(
            (
                (len(times_s) - 1) / (times_s[-1] - times_s[0])
                for times_s in self._times_s.values()
                if times_s[-1] > times_s[0] and newest_s - times_s[-1] <= self._silent_after_s
            ),
            default=0.0,
        )
