"""Alarms as values: what a watch reports, and the seven states of ISA-18.2."""

from dataclasses import dataclass
from enum import StrEnum

from estimation.alarms.catalogue import Entry, entry
from estimation.records import AlarmEvent, Priority

LONGEST_SHELF_S = {Priority.HIGH: 3600.0, Priority.MEDIUM: 43_200.0, Priority.LOW: 43_200.0}


@dataclass(frozen=True)
class Condition:
    """Word from a watch that an abnormal condition is, or is no longer, true."""

    time_s: float
    tag: str
    active: bool
    priority: Priority = Priority.LOW
    message: str = ""


class State(StrEnum):
    NORMAL = "normal"
    UNACKNOWLEDGED = "unacknowledged"
    ACKNOWLEDGED = "acknowledged"
    RETURNED = "cleared, unacknowledged"
    SHELVED = "shelved"
    SUPPRESSED = "suppressed"
    OUT_OF_SERVICE = "out of service"


class Event(StrEnum):
    """The words in `AlarmEvent.event`. Its message is the alarm's, except where a note is named."""

    RAISED = "raised"
    """Put before the operator: newly true, or still true on its return from being set aside."""
    CLEARED = "cleared"
    ACKNOWLEDGED = "acknowledged"
    SUPPRESSED = "suppressed"
    """True, but it follows from another alarm."""
    UNSUPPRESSED = "unsuppressed"
    """Listed again, and already acknowledged."""
    WITHHELD = "withheld"
    """It came true while shelved or out of service."""
    SHELVED = "shelved"
    """With a note of how long and why."""
    UNSHELVED = "unshelved"
    OUT_OF_SERVICE = "out_of_service"
    """With a note of why."""
    IN_SERVICE = "in_service"


@dataclass(frozen=True)
class Aside:
    """Why an alarm is kept from the operator, as a sentence. Only a shelf has an end."""

    state: State
    since_s: float
    note: str
    until_s: float | None = None


@dataclass(frozen=True)
class Alarm:
    """It stays listed until it has both cleared and been acknowledged, so that none passes unseen."""

    tag: str
    priority: Priority
    message: str
    raised_s: float
    active: bool = True
    acknowledged: bool = False
    aside: Aside | None = None

    @property
    def state(self) -> State:
        if self.aside is not None:
            return self.aside.state
        if self.active:
            return State.ACKNOWLEDGED if self.acknowledged else State.UNACKNOWLEDGED
        return State.NORMAL if self.acknowledged else State.RETURNED

    @property
    def set_aside_by_operator(self) -> bool:
        return self.state in (State.SHELVED, State.OUT_OF_SERVICE)

    @property
    def entry(self) -> Entry:
        """Its title, kind and advice."""
        return entry(self.tag)

    @property
    def rank(self) -> tuple[bool, bool, int, bool, float]:
        """Sorts first what most needs the operator."""
        urgency = list(Priority).index(self.priority)
        return (self.acknowledged, not self.active, urgency, not self.entry.leads, -self.raised_s)

    def event(self, name: Event, time_s: float, note: str = "") -> AlarmEvent:
        return AlarmEvent(time_s, self.tag, name.value, self.priority, note or self.message)


@dataclass(frozen=True)
class AlarmLog:
    """A unit's last events, and when each alarm of its last 12 hours was raised; both oldest first."""

    events: tuple[AlarmEvent, ...] = ()
    raised_s: tuple[float, ...] = ()
