"""Readings from a raw log, through the same decoder as a live feed."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice, pairwise
from pathlib import Path

from desktop.feeds.decoder import Decoder
from desktop.feeds.formats.telegram import Received
from desktop.feeds.log_clock import Untimeable, infer_arrivals
from desktop.feeds.miros import is_miros
from desktop.feeds.timing import SANE_WITHIN_S
from estimation.readings import Reading
from storage.errors import InputError
from storage.feed_settings import FeedSettings
from storage.raw_log import LogEntry, RawLog

_ENTRIES_TO_FIND_A_TIME = 100
_LARGEST_BATCH = 5_000


def nothing_usable(path: Path, counts: Counter[str]) -> InputError:
    held = ", ".join(f"{what} ({count})" for what, count in counts.most_common(6))
    return InputError(
        f"{path}: no usable telegram of motion, position, heading, wind or tension. "
        f"It holds: {held or 'no whole telegram'}. Check that it is the sensor's raw log."
    )


class RawLogSource:
    """Iterable once, in non-decreasing `arrived_s`. Iterating raises InputError for an unusable log.

    `rate_hz` is used only if neither a logger nor the telegrams give a time.
    """

    def __init__(self, path: Path, settings: FeedSettings, rate_hz: float | None = None) -> None:
        if rate_hz is not None and not 0 < rate_hz < math.inf:
            raise InputError(f"--rate must be the sensor's rate in Hz, above zero, not {rate_hz}.")
        if is_miros(settings):
            raise InputError(
                f"{path}: the feed {settings.name} is a wave radar's. Replay a motion feed's log."
            )
        self._path = path
        self._rate_hz = rate_hz
        self._decoder = Decoder(settings)
        self._log = RawLog(path)
        self.accepted: Counter[str] = self._decoder.accepted
        self.dropped: Counter[str] = self._decoder.dropped

    @property
    def progress(self) -> float:
        return self._log.progress

    def __iter__(self) -> Iterator[Reading]:
        usable = False
        try:
            for batch in self._batches():
                for reading in self._decoder.readings(batch):
                    usable = usable or bool(reading.values)
                    yield reading
        except Untimeable as problem:
            raise InputError(f"{self._path}: {problem}") from problem
        if not usable:
            raise nothing_usable(self._path, self.accepted + self.dropped)

    def _batches(self) -> Iterator[list[Received]]:
        entries = iter(self._log)
        head = list(islice(entries, _ENTRIES_TO_FIND_A_TIME))
        first_s = next((entry.arrived_s for entry in head if entry.arrived_s is not None), None)
        if first_s is not None:
            return self._by_logger_time(chain(head, entries), first_s)
        stream = (item for entry in chain(head, entries) for item in self._decoder.parse(entry.data, 0.0))
        return infer_arrivals(stream, self._rate_hz)

    def _by_logger_time(self, entries: Iterator[LogEntry], now_s: float) -> Iterator[list[Received]]:
        """Lines with one logger time make one batch, so that their times are spread."""
        batch: list[Received] = []
        for entry, following in pairwise(chain(entries, [LogEntry(None, b"")])):
            time_s = now_s if entry.arrived_s is None else entry.arrived_s
            if time_s < now_s - SANE_WITHIN_S:
                self.dropped["logger time runs backwards"] += 1
                continue
            # Believing one time far in the future would cost the rest of the log.
            if following.arrived_s is not None and now_s <= following.arrived_s < time_s - SANE_WITHIN_S:
                self.dropped["logger time out of order"] += 1
                continue
            if time_s > now_s or len(batch) >= _LARGEST_BATCH:
                yield batch
                batch, now_s = [], max(time_s, now_s)
            batch += self._decoder.parse(entry.data, now_s)
        yield batch
