"""A unit's alarms, from raising to acknowledgement, shelving and restart."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

from estimation.alarms import LONGEST_SHELF_S, Alarm, AlarmLog, Condition, Event, State
from estimation.alarms.catalogue import entry
from estimation.alarms.rates import SPAN_S
from estimation.alarms.signals import Signals
from estimation.alarms.storing import ALARMS_STATE, board_state, stored_board
from estimation.alarms.transitions import after
from estimation.operator_requests import Acknowledge, AlarmRequest, Reinstate, Shelve, TakeOutOfService
from estimation.records import Action, AlarmEvent, Priority

_LOGGED_EVENTS = 100


class AlarmBoard:
    """Timed events carry the time they fell due, however seldom the board is asked.

    Nothing here reaches an estimator: setting an alarm aside cannot change a decision.
    """

    def __init__(self) -> None:
        self.log = AlarmLog()
        self._alarms: dict[str, Alarm] = {}
        self._signals = Signals()
        self._events: list[AlarmEvent] = []
        self._now_s, self._due_s = -math.inf, math.inf
        self._is_unsaved = False

    @property
    def alarms(self) -> tuple[Alarm, ...]:
        """Those before the operator, most urgent first."""
        return tuple(sorted((a for a in self._alarms.values() if not a.aside), key=lambda a: a.rank))

    @property
    def set_aside(self) -> tuple[Alarm, ...]:
        return tuple(alarm for alarm in self._alarms.values() if alarm.aside)

    @property
    def true_tags(self) -> frozenset[str]:
        return frozenset(tag for tag, signal in self._signals.by_tag.items() if signal.true)

    def apply(self, conditions: Iterable[Condition], now_s: float) -> tuple[AlarmEvent, ...]:
        """Those of one moment are judged together. Ones that repeat what is known give no event."""
        for time_s, group in groupby(sorted(conditions, key=lambda c: c.time_s), lambda c: c.time_s):
            self._run_until(time_s)
            news: set[str] = set()
            for condition in filter(self._signals.is_news, group):
                if condition.tag in news:
                    self._review(time_s)
                self._signals.take(condition)
                news.add(condition.tag)
            if news:
                self._review(time_s)
        self._run_until(now_s)
        return self._take_events()

    def handle(
        self, request: AlarmRequest, now_s: float
    ) -> tuple[tuple[AlarmEvent, ...], tuple[Action, ...]]:
        """A request that changes nothing, or gives no reason, is not logged."""
        self._run_until(now_s)
        alarm = self._alarms.get(request.tag)
        action = self._obey(request, alarm, now_s) if alarm else None
        self._review(now_s)
        return self._take_events(), (Action(now_s, *action),) if action else ()

    def take_states(self) -> dict[str, Any]:
        is_unsaved, self._is_unsaved = self._is_unsaved, False
        return {ALARMS_STATE: board_state(self._alarms.values(), self.log)} if is_unsaved else {}

    def restore(self, states: Mapping[str, Any]) -> None:
        """What was true is taken to be true still. `doubt` comes next."""
        alarms, self.log = stored_board(states.get(ALARMS_STATE))
        for alarm in alarms:
            self._alarms[alarm.tag] = alarm
            if alarm.active:
                self._signals.take(Condition(alarm.raised_s, alarm.tag, True, alarm.priority, alarm.message))

    def doubt(self, adopted: Collection[str], now_s: float) -> None:
        """The watches are new. Each true alarm that none has adopted clears, unless it is found again."""
        self._signals.doubt(self.true_tags.difference(adopted), now_s)
        self._due_s = now_s

    def _obey(self, request: AlarmRequest, alarm: Alarm, now_s: float) -> tuple[str, str] | None:
        title = alarm.entry.title
        match request:
            # `raised_s` names the occurrence that the operator saw: a newer one stays unacknowledged.
            case Acknowledge(_, alarm.raised_s) if not (alarm.acknowledged or alarm.aside):
                lower = [
                    a for a in self.set_aside if a.entry.above == alarm.tag and a.state is State.SUPPRESSED
                ]
                for seen in (alarm, *(a for a in lower if not a.acknowledged)):
                    self._emit(seen, Event.ACKNOWLEDGED, now_s)
                return "acknowledge", f"Acknowledged: {alarm.message}"
            case Shelve(_, duration_s, reason) if reason.strip() and duration_s > 0:
                duration_s = min(duration_s, LONGEST_SHELF_S[alarm.priority])
                length = f"{duration_s / 60:.0f} min" if duration_s % 3600 else f"{duration_s / 3600:.0f} h"
                note = f"Shelved for {length}: {reason.strip()}"
                self._emit(alarm, Event.SHELVED, now_s, note)
                self._amend_aside(alarm.tag, until_s=now_s + duration_s)
                return "shelve", f"{title}. {note}"
            case TakeOutOfService(_, reason) if reason.strip():
                note = f"Taken out of service: {reason.strip()}"
                self._emit(alarm, Event.OUT_OF_SERVICE, now_s, note)
                return "out_of_service", f"{title}. {note}"
            case Reinstate() if alarm.state is State.SHELVED:
                self._bring_back(alarm, Event.UNSHELVED, now_s)
                return "unshelve", f"{title}. Taken off the shelf."
            case Reinstate() if alarm.state is State.OUT_OF_SERVICE:
                self._bring_back(alarm, Event.IN_SERVICE, now_s)
                return "in_service", f"{title}. Put back in service."
        return None

    def _run_until(self, time_s: float) -> None:
        while self._due_s < time_s:
            self._review(self._due_s)

    def _review(self, time_s: float) -> None:
        """Bring every alarm into line with its signal: causes first, so that the log reads in order."""
        self._now_s = max(self._now_s, time_s)
        self._signals.lapse(self._now_s)
        signals = self._signals.by_tag
        for tag in sorted(
            signals, key=lambda tag: (list(Priority).index(signals[tag].condition.priority), tag)
        ):
            self._judge(tag, time_s)
        shelves = [(a, a.aside.until_s) for a in self.set_aside if a.aside and a.aside.until_s is not None]
        for alarm, until_s in shelves:
            if until_s <= self._now_s:
                self._bring_back(alarm, Event.UNSHELVED, time_s)
        deadlines_s = [*self._signals.deadlines_s(), *(until_s for _, until_s in shelves)]
        self._due_s = min((due_s for due_s in deadlines_s if due_s > self._now_s), default=math.inf)

    def _judge(self, tag: str, time_s: float) -> None:
        signal, alarm = self._signals.by_tag[tag], self._alarms.get(tag)
        stands = self._signals.stands(tag, alarm is not None and alarm.active, self._now_s)
        if alarm is None or not alarm.active:
            if stands:
                self._announce(Alarm(tag, signal.condition.priority, signal.message, time_s), time_s)
            return
        if alarm.message != signal.message:
            alarm = self._keep(replace(alarm, message=signal.message))
        cause = self._cause(tag)
        if cause and not alarm.aside:
            self._suppress(alarm, cause, time_s)
        if not stands:
            self._emit(alarm, Event.CLEARED, time_s)
        elif alarm.state is State.SUPPRESSED and signal.true and not cause:
            self._emit(alarm, Event.UNSUPPRESSED if alarm.acknowledged else Event.RAISED, time_s)

    def _cause(self, tag: str) -> str:
        """A cause that the operator has set aside keeps what it has suppressed, and hides nothing more."""
        alarm = self._alarms.get(tag)
        for cause in self._signals.causes(tag, self._now_s):
            is_hidden = cause in self._alarms and self._alarms[cause].set_aside_by_operator
            if not is_hidden or (alarm is not None and alarm.state is State.SUPPRESSED):
                return cause
        return ""

    def _announce(self, alarm: Alarm, time_s: float) -> None:
        if alarm.tag in self._alarms and self._alarms[alarm.tag].set_aside_by_operator:
            self._emit(alarm, Event.WITHHELD, time_s)
        elif cause := self._cause(alarm.tag):
            self._suppress(alarm, cause, time_s)
        else:
            self._emit(alarm, Event.RAISED, time_s)

    def _suppress(self, alarm: Alarm, cause: str, time_s: float) -> None:
        self._emit(alarm, Event.SUPPRESSED, time_s)
        self._amend_aside(alarm.tag, note=f"Follows from: {entry(cause).title}.")

    def _bring_back(self, alarm: Alarm, name: Event, time_s: float) -> None:
        self._emit(alarm, name, time_s)
        if alarm.active:
            self._announce(alarm, time_s)

    def _emit(self, alarm: Alarm, name: Event, time_s: float, note: str = "") -> None:
        self._events.append(event := alarm.event(name, time_s, note))
        self._is_unsaved = True
        if (changed := after(self._alarms.pop(alarm.tag, None), event)) is not None:
            self._keep(changed)

    def _amend_aside(self, tag: str, **details: Any) -> None:
        alarm = self._alarms[tag]
        self._keep(replace(alarm, aside=alarm.aside and replace(alarm.aside, **details)))

    def _keep(self, alarm: Alarm) -> Alarm:
        self._alarms[alarm.tag], self._is_unsaved = alarm, True
        return alarm

    def _take_events(self) -> tuple[AlarmEvent, ...]:
        events, self._events = tuple(self._events), []
        if events:
            raised_s = [*self.log.raised_s, *(e.time_s for e in events if e.event == Event.RAISED)]
            recent_s = tuple(time_s for time_s in raised_s if time_s > self._now_s - SPAN_S)
            self.log = AlarmLog((self.log.events + events)[-_LOGGED_EVENTS:], recent_s)
        return events
