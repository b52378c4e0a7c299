"""A board as JSON values, for the history's states. Later releases must read these forms."""

from collections.abc import Iterable
from dataclasses import asdict, astuple
from typing import Any

from estimation.alarms import Alarm, AlarmLog, Aside, State
from estimation.records import AlarmEvent, Priority

ALARMS_STATE = "alarms"


def board_state(alarms: Iterable[Alarm], log: AlarmLog) -> dict[str, Any]:
    return {
        "alarms": [asdict(alarm) for alarm in alarms],
        "events": [list(astuple(event)) for event in log.events],
        "raised_s": list(log.raised_s),
    }


def stored_board(state: Any) -> tuple[list[Alarm], AlarmLog]:
    """A missing or damaged state is passed over: the watches then raise again what is true."""
    try:
        events = tuple(
            AlarmEvent(float(time_s), tag, event, Priority(priority), message)
            for time_s, tag, event, priority, message in state["events"]
        )
        log = AlarmLog(events, tuple(map(float, state["raised_s"])))
        return [_alarm(**fields) for fields in state["alarms"]], log
    except (LookupError, TypeError, ValueError):
        return [], AlarmLog()


def _alarm(priority: str, raised_s: float, aside: dict[str, Any] | None, **rest: Any) -> Alarm:
    kept = None if aside is None else _aside(**aside)
    return Alarm(priority=Priority(priority), raised_s=float(raised_s), aside=kept, **rest)


def _aside(state: str, **rest: Any) -> Aside:
    return Aside(State(state), **rest)
