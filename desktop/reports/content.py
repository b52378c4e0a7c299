"""All that a report says, gathered from the history."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf, isfinite, nextafter

from desktop.reports.briefing import EVERY_S, Briefing
from desktop.reports.figures import Figures, Peak, figures_of
from desktop.reports.limits import LimitChange, by_crew, criteria_edits, mooring_edits
from desktop.reports.setup import Setup, setup_at
from desktop.reports.shifts import Period
from estimation import channels
from estimation.alarms import Alarm
from estimation.alarms.transitions import alarms_at
from estimation.connection import CONNECTION, Connection
from estimation.mooring.layout import Line
from estimation.motion.latest import HOLD_S
from estimation.records import Action, AlarmEvent
from estimation.waves.steps import HOUR_S
from storage.history import History
from widgets.wording import is_dated

_MARKS = {"simulated": "SIMULATED", "replay": "REPLAY"}
_WEEK_S = 7 * 86_400.0


@dataclass(frozen=True)
class UnitReport:
    """`briefing` is the last by the period's end; `standing` are the alarms that were not normal then."""

    name: str
    setup: Setup
    briefing: Briefing | None
    figures: Figures
    drawn: Period
    thinned_s: float
    connections: list[Connection]
    standing: tuple[Alarm, ...]
    alarms: list[AlarmEvent]
    actions: list[Action]
    limit_changes: list[LimitChange]
    scored_hours: list[tuple[float, float, float, float]]

    @property
    def lines(self) -> list[tuple[Line, Peak | None]]:
        """Each with its highest tension."""
        lines = enumerate(self.setup.mooring.lines if self.setup.mooring else (), 1)
        return [(line, self.figures.highest.get(channels.tension(number))) for number, line in lines]

    @property
    def most_loaded(self) -> tuple[Line, Peak] | None:
        known = [(line, peak) for line, peak in self.lines if peak]
        return max(known, key=lambda pair: pair[1].value / pair[0].breaking_load_N, default=None)

    def sentence(self, text: str, setup: Setup) -> str:
        """One of the console's own, in the units of the report."""
        return setup.display.sentence(text, self.setup.names)


@dataclass(frozen=True)
class Report:
    """`mark` is SIMULATED or REPLAY, or empty when live. Unless `dated`, times are a log's own seconds."""

    setup: Setup
    period: Period
    dated: bool
    mark: str
    made_s: float
    units: list[UnitReport]


def data_span(history: History, units: Sequence[str]) -> Period | None:
    spans = [span for unit in units if (span := history.span(unit))]
    return Period(min(first for first, _ in spans), max(last for _, last in spans)) if spans else None


def mark_of(history: History) -> str:
    return ", ".join(sorted({_MARKS[run.mode] for run in history.runs() if run.mode in _MARKS}))


def gather(history: History, units: Sequence[str], period: Period, now_s: float) -> Report:
    span = data_span(history, units) or period
    reports = [_unit_report(history, unit, period) for unit in units]
    return Report(
        setup_at(history, units, inf), period, is_dated(span.to_s), mark_of(history), now_s, reports
    )


def _unit_report(history: History, unit: str, period: Period) -> UnitReport:
    from_s, to_s = period.from_s, period.to_s
    setup = setup_at(history, [unit], to_s)
    first_s, last_s = history.span(unit) or (from_s, to_s)
    held = Period(max(from_s, first_s), min(to_s, last_s))
    drawn = held if 0 < held.duration_s < period.duration_s / 2 else period
    events, actions = history.alarms(unit, to_s=to_s), history.actions(unit, from_s, to_s)
    briefing = next(iter(Briefing.read(history, unit, to_s=to_s, last=1)), None)
    setups = [*Setup.read(history, unit, to_s=nextafter(from_s, -inf), last=1)]
    setups += Setup.read(history, unit, from_s, to_s)
    changes = [*by_crew(actions), *(c for pair in pairwise(setups) for c in mooring_edits(*pair))]
    scored: dict[float, tuple[float, float, float, float]] = {}
    before = None
    for each in _briefings(history, unit, period):
        if before and each.time_s <= to_s:
            between = history.actions(unit, nextafter(before.time_s, inf), each.time_s)
            changes += criteria_edits(before, each, between)
        scored |= {row[0]: row for row in each.scored_hours if from_s < row[0] + HOUR_S <= to_s}
        before = each
    return UnitReport(
        unit,
        setup,
        briefing,
        figures_of(history.samples(unit, from_s - HOLD_S, to_s + HOLD_S), period, drawn, setup.mooring),
        drawn,
        sum(
            min(end_s, to_s) - max(start_s, from_s) for start_s, end_s in history.thinned(unit, from_s, to_s)
        ),
        _connections(history, unit, period, briefing),
        alarms_at(events, to_s),
        [event for event in events if event.time_s >= from_s],
        actions,
        sorted(changes, key=lambda change: change.time_s),
        [row for _, row in sorted(scored.items()) if isfinite(row[1])],
    )


def _briefings(history: History, unit: str, period: Period) -> Iterator[Briefing]:
    """From the last before the period to the one after it, which has scored its last hour."""
    yield from Briefing.read(history, unit, to_s=nextafter(period.from_s, -inf), last=1)
    newest = Briefing.read(history, unit, period.from_s, period.to_s + 2 * EVERY_S, last=1)
    start_s, end_s = period.from_s, newest[0].time_s if newest else -inf
    while start_s <= end_s:
        yield from Briefing.read(history, unit, start_s, min(start_s + _WEEK_S, end_s))
        start_s = nextafter(start_s + _WEEK_S, inf)


def _connections(history: History, unit: str, period: Period, briefing: Briefing | None) -> list[Connection]:
    """Those that began in the period, and one that was handed on into it and has not ended."""
    documents = history.documents(unit, CONNECTION, period.from_s, period.to_s)
    connections = [Connection.from_stored(document.value) for document in documents]
    going_on = briefing.connection if briefing else None
    if going_on and not history.documents(unit, CONNECTION, going_on.start_s, going_on.start_s):
        connections.append(going_on)
    return connections
