"""A thread that watches a folder for a radar's or a buoy's files, and hands on the fresh waves."""

import logging
import threading
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from desktop.feeds.fresh_waves import IN_THE_FUTURE, LIVE_WITHIN_S, OLDEST_S, FreshWaves, wave_readings
from desktop.folder_watch import FolderWatch
from estimation.readings import FeedHealth, FeedState, Reading
from estimation.waves.spectrum import MeasuredWaves
from storage.errors import InputError
from storage.wave_files import read_waves

LOOK_EVERY_S = 2.0

_JOIN_TIMEOUT_S = 1.0
_MOST_FILES_A_LOOK = 500
"""The newest. A folder may hold years of files, and only the last hours are wanted."""

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Status:
    """What the thread publishes after each look."""

    closed_because: str = ""
    refusal: str = ""
    newest_end_s: float | None = None
    accepted: dict[str, int] = field(default_factory=dict)
    dropped: dict[str, int] = field(default_factory=dict)


class WaveFolder:
    """`deliver` is called in the folder's thread. If it returns False, the waves are offered again.

    `clock` gives Unix seconds.
    """

    def __init__(
        self, name: str, folder: Path, deliver: Callable[[list[Reading]], bool], clock: Callable[[], float]
    ) -> None:
        self._name, self._folder, self._deliver, self._clock = name, folder, deliver, clock
        self._watch = FolderWatch(folder)
        self._accepted: Counter[str] = Counter()
        self._dropped: Counter[str] = Counter()
        self._fresh = FreshWaves(self._accepted, self._dropped)
        self._waiting: list[MeasuredWaves] = []
        self._refusal = ""
        self._newest_end_s: float | None = None
        self._status = _Status()
        self._started_s = clock()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"waves {name}", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_JOIN_TIMEOUT_S)

    def health(self) -> FeedHealth:
        """The age is that of the newest waves, not of their file."""
        status, now_s = self._status, self._clock()
        age_s = None if status.newest_end_s is None else max(now_s - status.newest_end_s, 0.0)
        if status.closed_because:
            state, detail = FeedState.CLOSED, status.closed_because
        elif age_s is not None and age_s <= LIVE_WITHIN_S:
            state, detail = FeedState.LIVE, status.refusal
        elif status.refusal:
            state, detail = FeedState.UNREADABLE, status.refusal
        elif age_s is None and now_s - self._started_s <= LIVE_WITHIN_S:
            state, detail = FeedState.WAITING, "Waiting for a file with recent waves"
        else:
            state, detail = (
                FeedState.SILENT,
                f"No waves for {(age_s or now_s - self._started_s) / 60:.0f} min",
            )
        return FeedHealth(
            self._name, str(self._folder), state, detail, age_s, 0.0, status.accepted, status.dropped
        )

    def look(self) -> None:
        """Read what is new in the folder, once. The thread does this every few seconds."""
        closed_because = ""
        try:
            paths = self._watch.new_files()[-_MOST_FILES_A_LOOK:]
        except InputError as error:
            paths, closed_because = [], str(error)
        if paths:
            self._refusal = ""
        found = [waves for path in paths if not self._stopping.is_set() for waves in self._read(path)]
        self._hand_on(found)
        self._status = _Status(
            closed_because, self._refusal, self._newest_end_s, dict(self._accepted), dict(self._dropped)
        )

    def _run(self) -> None:
        while not self._stopping.is_set():
            try:
                self.look()
            except Exception:
                # Logged once: the same fault could come with every look.
                if not self._dropped["internal error"]:
                    _log.exception("The wave folder %s could not be read", self._folder)
                self._dropped["internal error"] += 1
            self._stopping.wait(LOOK_EVERY_S)

    def _read(self, path: Path) -> list[MeasuredWaves]:
        try:
            found = read_waves(path)
        except InputError as error:
            self._dropped["file refused"] += 1
            self._refusal = str(error)
            return []
        # A file that grows holds its old rows at every look; only its newest can tell of a wrong clock.
        oldest_s = self._clock() - OLDEST_S
        return [waves for waves in found if waves.end_s >= oldest_s] or found[-1:]

    def _hand_on(self, found: list[MeasuredWaves]) -> None:
        now_s, early_before = self._clock(), self._dropped[IN_THE_FUTURE]
        fresh = self._fresh.select(found, now_s)
        if self._dropped[IN_THE_FUTURE] > early_before:
            self._refusal = "Waves are dated in the future. Set the sensor's clock, and this one, to UTC."
        self._waiting = [waves for waves in self._waiting + fresh if now_s - waves.end_s <= OLDEST_S]
        if self._waiting and self._deliver(wave_readings(self._name, self._waiting, now_s)):
            self._newest_end_s = max(self._newest_end_s or 0.0, *(waves.end_s for waves in self._waiting))
            self._waiting = []
