"""When to sound: one horn for all windows and units."""

import math
from collections.abc import Iterable

from desktop.window.speaker import Speaker
from estimation.records import Priority
from widgets.view import UnitAlarm

REPEAT_S = {Priority.HIGH: 3.0, Priority.MEDIUM: 10.0, Priority.LOW: 30.0}
_BETWEEN_S = 1.5

_Occurrence = tuple[str, str, float]


class Horn:
    """Sounds the highest priority that is neither acknowledged nor silenced. Mute with no speaker."""

    def __init__(self) -> None:
        self.speaker: Speaker | None = None
        self._waiting: dict[_Occurrence, Priority] = {}
        self._silenced: set[_Occurrence] = set()
        self._heard: set[_Occurrence] = set()
        self._tests: list[Priority] = []
        self._played_s = -math.inf

    @property
    def is_sounding(self) -> bool:
        return bool(self._waiting.keys() - self._silenced)

    @property
    def problem(self) -> str:
        return self.speaker.problem if self.speaker else ""

    def follow(self, alarms: Iterable[UnitAlarm], now_s: float) -> None:
        self._waiting = {
            (item.unit, item.alarm.tag, item.alarm.raised_s): item.alarm.priority
            for item in alarms
            if not item.alarm.acknowledged
        }
        # Forgotten once it leaves the list, so that one back from the shelf sounds again.
        self._silenced &= self._waiting.keys()
        if self.speaker is None or self.speaker.is_busy() or now_s - self._played_s < _BETWEEN_S:
            return
        loud = self._waiting.keys() - self._silenced
        top = min((self._waiting[key] for key in loud), key=list(Priority).index, default=None)
        if top is not None and (loud - self._heard or now_s - self._played_s >= REPEAT_S[top]):
            self.speaker.play(top)
            self._played_s = now_s
        elif self._tests:
            self.speaker.play(self._tests.pop(0))
            self._played_s = now_s
        self._heard = loud

    def silence(self) -> None:
        """For the alarms that there are now. It acknowledges none."""
        self._silenced, self._tests = set(self._waiting), []

    def test(self) -> None:
        """Each tone once, from the highest down."""
        self._tests = list(Priority)

    def close(self) -> None:
        if self.speaker is not None:
            self.speaker.close()
