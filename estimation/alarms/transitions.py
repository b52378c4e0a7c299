"""What each event does to an alarm. The live board and the reports both go by it."""

from collections.abc import Iterable
from dataclasses import replace

from estimation.alarms import Alarm, Aside, Event, State
from estimation.records import AlarmEvent


def after(alarm: Alarm | None, event: AlarmEvent) -> Alarm | None:
    """None is the normal state. An event whose word is not known changes nothing."""
    new = Alarm(event.tag, event.priority, event.message, event.time_s)
    true = replace(alarm, message=event.message) if alarm is not None and alarm.active else new
    if event.event == Event.RAISED:
        return replace(true, acknowledged=False, aside=None)
    if event.event == Event.SUPPRESSED:
        return replace(true, aside=Aside(State.SUPPRESSED, event.time_s, "Follows from another alarm."))
    if alarm is None:
        return None
    match event.event:
        case Event.WITHHELD:
            alarm = replace(true, aside=alarm.aside)
        case Event.CLEARED if alarm.state is State.SUPPRESSED:
            return None
        case Event.CLEARED:
            alarm = replace(alarm, active=False)
        case Event.ACKNOWLEDGED:
            alarm = replace(alarm, acknowledged=True)
        case Event.UNSUPPRESSED:
            alarm = replace(alarm, aside=None)
        case Event.SHELVED:
            alarm = replace(alarm, aside=Aside(State.SHELVED, event.time_s, event.message))
        case Event.OUT_OF_SERVICE:
            alarm = replace(alarm, aside=Aside(State.OUT_OF_SERVICE, event.time_s, event.message))
        case Event.UNSHELVED | Event.IN_SERVICE:
            alarm = replace(alarm, aside=None, acknowledged=not alarm.active)
    return None if alarm.state is State.NORMAL else alarm


def alarms_at(events: Iterable[AlarmEvent], time_s: float) -> tuple[Alarm, ...]:
    """Those that were not normal at that time, most urgent first; `Alarm.state` tells them apart.

    `events` are one unit's, as stored, from the start of its history: an alarm can stand for months.
    A shelf's length is in its note, and `until_s` is not known.
    """
    alarms: dict[str, Alarm | None] = {}
    for event in events:
        if event.time_s <= time_s:
            alarms[event.tag] = after(alarms.get(event.tag), event)
    return tuple(sorted(filter(None, alarms.values()), key=lambda alarm: alarm.rank))
