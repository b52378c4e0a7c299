"""A report at each change of shift, and of each shift that was missed."""

import logging
import threading
from collections.abc import Callable
from itertools import islice, takewhile
from math import inf

from desktop.reports.briefing import Briefing
from desktop.reports.content import data_span, mark_of
from desktop.reports.making import Order, file_stem, make_report
from desktop.reports.shifts import Calendar, Period
from estimation.alarms import Condition
from estimation.records import Priority, Records
from storage.errors import InputError
from storage.history import History
from storage.site import Site

REPORTED_STATE = "reported_until_s"
SETTLE_S = 10.0
"""The shift's last estimates and notes are on their way to the disk for a few seconds."""
RETRY_S = 60.0
MOST_AT_FIRST = 14
"""Of a history that has had no reports, only so many of the newest shifts get one."""

_log = logging.getLogger(__name__)


class Schedule:
    """How far the reports have come is kept in the history, so the crew may move the files away."""

    def __init__(
        self, site: Site, submit: Callable[[Records], None], alarm: Callable[[Condition], None]
    ) -> None:
        self._site, self._submit, self._alarm = site, submit, alarm
        self._calendar = Calendar(site.reports.time_zone, site.reports.shift_starts)
        self._units = [entry.unit.name for entry in site.units]
        self._until_s: float | None = None
        self._due_s, self._fault = -inf, ""

    def tend(self, clock: Callable[[], float], stopping: threading.Event) -> None:
        """Makes what is due, oldest first. What fails is an alarm, and is tried again."""
        if (now_s := clock()) < self._due_s:
            return
        fault = ""
        try:
            for order in self._orders(now_s - SETTLE_S):
                if not make_report(order, stopping):
                    return
                self._until_s = order.period.to_s
                self._submit(Records(self._units[0], states={REPORTED_STATE: self._until_s}))
        except Exception as error:
            fault = f"The shift report was not written. {error}"
            if fault != self._fault:
                _log.error(fault, exc_info=not isinstance(error, InputError))
        self._fault = fault
        self._due_s = (
            clock() + RETRY_S if fault else self._calendar.shift_at(now_s - SETTLE_S).to_s + SETTLE_S
        )
        self._alarm(Condition(clock(), "report_fault", bool(fault), Priority.LOW, fault))

    def _orders(self, by_s: float) -> list[Order]:
        site, path = self._site, self._site.history_path
        with History.open_existing(path, checked=False) as history:
            if self._until_s is None:
                marks_s = [history.states(unit).get(REPORTED_STATE, -inf) for unit in self._units]
                # One from a clock that had leapt ahead must not put off all reports until then.
                self._until_s = max((mark_s for mark_s in marks_s if mark_s <= by_s), default=-inf)
            span, until_s = data_span(history, self._units), self._until_s
            first_s = until_s if until_s > -inf else span.from_s if span else by_s - 86_400
            shifts = takewhile(lambda shift: shift.to_s > first_s, self._calendar.ended_shifts(by_s))
            watched = (shift for shift in shifts if self._was_watched(history, shift))
            due = list(islice(watched, None if until_s > -inf else MOST_AT_FIRST))
            mark, folder = mark_of(history), site.reports.folder_for(path)
        return [
            Order(
                path, shift, folder, file_stem(self._calendar, shift, site.name, mark), site.reports.formats
            )
            for shift in reversed(due)
        ]

    def _was_watched(self, history: History, shift: Period) -> bool:
        """A shift with a dead feed has its report too. One that the console was off for has none."""
        return any(
            history.documents(unit, Briefing.kind, shift.from_s, shift.to_s, last=1)
            or history.rough_count(unit, shift.from_s, shift.to_s - 1)
            for unit in self._units
        )
