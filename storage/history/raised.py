"""The alarms of a stretch of time, in bounded memory however many they are."""

import numpy as np
from sqlalchemy import Connection, Integer, cast, func, select

from estimation.alarms import Event
from estimation.records import AlarmEvent, Priority
from estimation.trend import RaisedAlarms
from storage.history import schema

CAME_TRUE = (Event.RAISED.value, Event.SUPPRESSED.value, Event.WITHHELD.value)
_LISTED = 100
_events = schema.alarm_events.c


def read_raised(connection: Connection, unit: str, from_s: float, to_s: float, step_s: float) -> RaisedAlarms:
    wanted = (
        schema.of_unit(schema.alarm_events, unit),
        _events.time_s.between(from_s, to_s),
        _events.event.in_(CAME_TRUE),
    )
    bins = connection.execute(
        select(_events.priority, func.min(_events.time_s), func.count())
        .where(*wanted)
        .group_by(_events.priority, cast(_events.time_s / step_s, Integer))
    ).all()
    newest = connection.execute(
        select(schema.alarm_events).where(*wanted).order_by(_events.time_s.desc()).limit(_LISTED)
    )
    return RaisedAlarms(
        count=sum(count for _, _, count in bins),
        newest=tuple(AlarmEvent(r.time_s, r.tag, r.event, Priority(r.priority), r.message) for r in newest),
        marks_s={each: np.array([at_s for word, at_s, _ in bins if word == each]) for each in Priority},
    )
