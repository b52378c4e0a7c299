"""Records that wait to be written, in bounded memory."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from estimation.records import Records

_OBJECT_BYTES = 200
"""About what Python spends on an array or an event besides its contents."""
_DOCUMENT_BYTES = 25_000


def size_bytes(records: Records) -> int:
    samples = sum((len(s.columns) + 1) * (8 * len(s) + _OBJECT_BYTES) for s in records.streams.values())
    texts = [alarm.message for alarm in records.alarms] + [action.message for action in records.actions]
    documents = _DOCUMENT_BYTES * len(records.documents)
    return _OBJECT_BYTES + samples + documents + sum(len(text) + _OBJECT_BYTES for text in texts)


class Backlog:
    """Past its limit it gives up the oldest samples, and alarms and actions only when no sample is left.

    Only the newest value of a state is kept. It is not thread-safe.
    """

    def __init__(self, limit_bytes: int) -> None:
        self._limit_bytes = limit_bytes
        self._bytes = 0
        self._samples: deque[tuple[Records, int]] = deque()
        self._events: deque[tuple[Records, int]] = deque()
        self._states: dict[tuple[str, str], Any] = {}

    def __bool__(self) -> bool:
        return bool(self._samples or self._events or self._states)

    def add(self, records: Records) -> None:
        if records.streams:
            self._samples.append(self._counted(Records(records.unit, records.streams)))
        if records.alarms or records.actions or records.documents:
            self._events.append(self._counted(replace(records, streams={}, states={})))
        for key, value in records.states.items():
            self._states[records.unit, key] = value

    def shed(self) -> bool:
        """Get back under the limit, and say whether anything was given up."""
        over = self._bytes > self._limit_bytes
        while self._bytes > self._limit_bytes:
            self._bytes -= (self._samples or self._events).popleft()[1]
        return over

    def take(self, batch_bytes: int) -> list[Records]:
        """The states, then the oldest events, then the oldest samples, up to about this size."""
        batch = [Records(unit, states={key: value}) for (unit, key), value in self._states.items()]
        self._states.clear()
        rest_bytes = self._bytes - batch_bytes
        while self._bytes > rest_bytes and (queue := self._events or self._samples):
            records, size = queue.popleft()
            self._bytes -= size
            batch.append(records)
        return batch

    def put_back(self, batch: Sequence[Records]) -> None:
        """Return what `take` gave to the front. A state that was set since then stays."""
        for records in reversed(batch):
            if records.states:
                self._states = {(records.unit, k): v for k, v in records.states.items()} | self._states
            else:
                (self._samples if records.streams else self._events).appendleft(self._counted(records))

    def _counted(self, records: Records) -> tuple[Records, int]:
        size = size_bytes(records)
        self._bytes += size
        return records, size
