"""Playing logs into a worker, at a multiple of their own pace."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import Protocol

from estimation.motion.latest import HOLD_S
from estimation.readings import FeedHealth, FeedState, Reading
from storage.errors import InputError

_TICK_S = 0.02
_LEAD_S = 0.3
_LONGEST_SILENCE_S = 60.0


class Recording(Protocol):
    @property
    def title(self) -> tuple[str, str]:
        """Its name and address, as a feed."""

    def counts(self) -> tuple[dict[str, int], dict[str, int]]:
        """What has been accepted and dropped so far."""

    def __iter__(self) -> Iterator[Reading]: ...


class LogPlayer:
    """It is its worker's clock too: time moves on only when all that came before has been delivered."""

    def __init__(self, logs: Recording, speed: float) -> None:
        self.deliver: Callable[[list[Reading]], bool] = lambda readings: False
        self.engine_s: Callable[[], float] = self.clock
        """How far the engine has come. The player waits for it, so that its steps stay short."""
        self._logs, self.speed = logs, speed
        self._readings = iter(logs)
        self._next: Reading | None = next(self._readings)
        self._now_s = self._heard_s = self._next.arrived_s
        self._start_s = self._now_s
        self._unreadable = False
        self._counts: tuple[dict[str, int], dict[str, int]] = ({}, {})
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="log player", daemon=True)

    def clock(self) -> float:
        return self._now_s

    def badge(self) -> str:
        if self._next is None:
            return "REPLAY CUT SHORT: unreadable" if self._unreadable else "REPLAY ENDED"
        return f"REPLAY {self.speed:g}×" if self.speed else "REPLAY PAUSED"

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def health(self) -> FeedHealth:
        accepted, dropped = self._counts
        age_s = self._now_s - self._heard_s
        state, detail = (
            (FeedState.LIVE, "") if age_s <= HOLD_S else (FeedState.SILENT, "The logs have a gap here.")
        )
        rate_hz = max(accepted.values(), default=0) / max(1.0, self._now_s - self._start_s)
        return FeedHealth(*self._logs.title, state, detail, age_s, rate_hz, accepted, dropped)

    def _run(self) -> None:
        ticked_s = time.monotonic()
        while self._next is not None and not self._stopping.wait(_TICK_S):
            # A slow machine plays more slowly; it does not try to catch up.
            elapsed_s, ticked_s = min(time.monotonic() - ticked_s, 0.2), time.monotonic()
            if self._now_s - self.engine_s() > _LEAD_S * self.speed:
                continue
            until_s = self._now_s + elapsed_s * self.speed
            if self.speed and self._now_s - self._heard_s > _LONGEST_SILENCE_S:
                until_s = max(until_s, self._next.arrived_s)
            self._play(until_s)

    def _play(self, until_s: float) -> None:
        batch = []
        while self._next is not None and self._next.arrived_s <= until_s:
            batch.append(self._next)
            try:
                self._next = next(self._readings, None)
            except InputError:
                self._next, self._unreadable = None, True
        while batch and not self.deliver(batch) and not self._stopping.wait(_TICK_S):
            pass
        if batch:
            self._heard_s = batch[-1].arrived_s
        self._now_s = self._heard_s if self._next is None else until_s
        self._counts = self._logs.counts()
