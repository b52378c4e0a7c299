"""Which of several like sensors is in use."""

import math
from dataclasses import dataclass

from estimation.alarms import Condition
from estimation.alarms.fault import Fault, Notice
from estimation.motion.latest import HOLD_S

_SILENT = "is silent"
_PATIENCE_STEPS = 2.5
_SHORTEST_STEP_S, _LONGEST_STEP_S = 0.4, 0.78
"""So a sensor is waited for between 1 and 2 s, and a standby at 1 Hz takes over with no gap."""
_STEADY_S = 1.0
_STEP_FADING = 0.98
_PROOF_S = 10.0


@dataclass(slots=True)
class _Standing:
    """`step_s` is the longest recent wait between usable values, so that bursts count as a slow feed."""

    usable_s: float
    steady_since_s: float = math.inf
    step_s: float = _LONGEST_STEP_S
    refusal: str = ""
    refused_s: float = -math.inf
    failure: str = ""
    failed_s: float = -math.inf

    def is_overdue(self, now_s: float) -> bool:
        return now_s - self.usable_s > _PATIENCE_STEPS * self.step_s


class Choice:
    """The first to speak is used until it fails while another is steady. It never changes back unforced."""

    def __init__(self, lost: Fault, conditions: list[Condition]) -> None:
        self.lead: str | None = None
        self._sensors: dict[str, _Standing] = {}
        self._notice = Notice(lost, conditions)

    def usable(self, feed: str, now_s: float) -> None:
        sensor = self._sensors.get(feed) or self._enrol(feed, now_s)
        if sensor.is_overdue(now_s) or sensor.steady_since_s > now_s:
            sensor.steady_since_s = now_s
        step_s = max(now_s - sensor.usable_s, _STEP_FADING * sensor.step_s, _SHORTEST_STEP_S)
        sensor.usable_s, sensor.step_s = now_s, min(step_s, _LONGEST_STEP_S)
        if len(self._sensors) == 1 or self.lead is None:
            return
        lead = self._sensors[self.lead]
        if feed != self.lead and lead.is_overdue(now_s) and self._is_steady(sensor, now_s):
            self._note_failure(lead, now_s)
            self.lead = feed
        if feed == self.lead:
            self._report(sensor, now_s)

    def unusable(self, feed: str, why: str, now_s: float, for_certain: bool = False) -> None:
        """An empty `why` is no fault of the sensor's. One that has failed `for_certain` is not waited for."""
        sensor = self._sensors.get(feed) or self._enrol(feed, now_s)
        sensor.refusal, sensor.refused_s = why, now_s
        if for_certain:
            sensor.usable_s = -math.inf

    def has_standby(self, feed: str, now_s: float) -> bool:
        return any(name != feed and self._is_steady(other, now_s) for name, other in self._sensors.items())

    def _enrol(self, feed: str, now_s: float) -> _Standing:
        if self.lead is None:
            self.lead = feed
        return self._sensors.setdefault(feed, _Standing(now_s))

    def _is_steady(self, sensor: _Standing, now_s: float) -> bool:
        """When a network comes back, the first of its sensors to be heard is no better than the others."""
        return now_s - sensor.steady_since_s >= _STEADY_S and not sensor.is_overdue(now_s)

    def _note_failure(self, sensor: _Standing, now_s: float) -> None:
        sensor.failure = sensor.refusal if now_s - sensor.refused_s <= HOLD_S else _SILENT
        sensor.failed_s = now_s

    def _report(self, lead: _Standing, now_s: float) -> None:
        words = ""
        for feed, sensor in self._sensors.items():
            if now_s - max(sensor.usable_s, lead.steady_since_s) > HOLD_S:
                self._note_failure(sensor, now_s)
            if sensor is not lead and sensor.failure and now_s - sensor.failed_s < _PROOF_S:
                words += f"{feed} {sensor.failure}. "
        self._notice.say(words and f"{words}{self.lead} is in use.", now_s)
