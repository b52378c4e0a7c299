"""A unit's alarms, from raising to acknowledgement."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from estimation.records import AlarmEvent, Priority


@dataclass(frozen=True)
class Condition:
    """Word from a watch that an abnormal condition is, or is no longer, true."""

    time_s: float
    tag: str
    active: bool
    priority: Priority = Priority.LOW
    message: str = ""


@dataclass(frozen=True)
class Alarm:
    """It stays listed until it has both cleared and been acknowledged, so that none passes unseen."""

    tag: str
    priority: Priority
    message: str
    raised_s: float
    active: bool = True
    acknowledged: bool = False

    @property
    def rank(self) -> tuple[bool, bool, int, float]:
        """Sorts first what most needs the operator."""
        return (self.acknowledged, not self.active, list(Priority).index(self.priority), -self.raised_s)

    def event(self, name: str, time_s: float) -> AlarmEvent:
        return AlarmEvent(time_s, self.tag, name, self.priority, self.message)


class AlarmBoard:
    def __init__(self) -> None:
        self._alarms: dict[str, Alarm] = {}

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        return tuple(sorted(self._alarms.values(), key=lambda alarm: alarm.rank))

    def apply(self, conditions: Iterable[Condition]) -> tuple[AlarmEvent, ...]:
        """Conditions that only repeat what is known give no event."""
        events = []
        for condition in sorted(conditions, key=lambda condition: condition.time_s):
            alarm = self._alarms.get(condition.tag)
            if alarm is not None and alarm.active:
                if not condition.active:
                    events.append(alarm.event("cleared", condition.time_s))
                    self._keep(replace(alarm, active=False))
            elif condition.active:
                alarm = Alarm(condition.tag, condition.priority, condition.message, condition.time_s)
                events.append(alarm.event("raised", condition.time_s))
                self._keep(alarm)
        return tuple(events)

    def acknowledge(self, tag: str, raised_s: float, time_s: float) -> tuple[AlarmEvent, ...]:
        """`raised_s` names the occurrence that the operator saw: a newer one stays unacknowledged."""
        alarm = self._alarms.get(tag)
        if alarm is None or alarm.acknowledged or alarm.raised_s != raised_s:
            return ()
        self._keep(replace(alarm, acknowledged=True))
        return (alarm.event("acknowledged", time_s),)

    def _keep(self, alarm: Alarm) -> None:
        if alarm.active or not alarm.acknowledged:
            self._alarms[alarm.tag] = alarm
        else:
            del self._alarms[alarm.tag]
