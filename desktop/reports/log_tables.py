"""The tables of what happened and what was done. What the crew typed is left exactly as it is."""

from collections.abc import Iterable

from desktop.reports.content import Report, UnitReport
from desktop.reports.table import PER_CENT, SECONDS, UNIT, Cell, Column, Table, moment
from estimation.alarms import Alarm, Event
from estimation.alarms.catalogue import entry
from estimation.connection import Connection
from estimation.records import NOTE

_WITH_REASONS = (Event.SHELVED, Event.OUT_OF_SERVICE, "shelve")
_OUTCOME = {True: "LIMIT PASSED", False: "Inside the limit", None: "Not known"}


def _in_order(rows: Iterable[tuple[float, list[Cell]]]) -> list[list[Cell]]:
    return [[time_s, *cells] for time_s, cells in sorted(rows, key=lambda row: row[0])]


def _said(report: Report, unit: UnitReport, kind: str, message: str) -> str:
    return message if kind in _WITH_REASONS else unit.sentence(message, report.setup)


def outcome(connection: Connection) -> str:
    going_on = connection.end_s is None and not connection.passed_limit
    return "Going on" if going_on else _OUTCOME[connection.passed_limit]


def connections(report: Report) -> Table:
    units = report.setup.display
    columns = [moment("Start"), UNIT, Column("Took", SECONDS), Column("Advice"), Column("Risk", PER_CENT, 1)]
    columns += [Column("Limit", units.length, 2), Column("Largest heave", units.length, 2)]
    columns += [Column("Downhole", units.pressure, 1), Column("Outcome")]
    rows = _in_order(
        (
            c.start_s,
            [
                unit.name,
                None if c.end_s is None else c.end_s - c.start_s,
                c.decision.label,
                *(c.p_exceed, c.limit_m, c.largest_heave_m, c.largest_swing_Pa),
                outcome(c),
            ],
        )
        for unit in report.units
        for c in unit.connections
    )
    return Table("Connections", columns, rows, "None was marked.")


def standing_alarms(report: Report) -> Table:
    """Those before the operator come first, then those set aside."""

    def words(unit: UnitReport, alarm: Alarm) -> str:
        message = unit.sentence(alarm.message, report.setup)
        return f"{message} {alarm.aside.note}" if alarm.aside else message

    found = [(unit, alarm) for unit in report.units for alarm in unit.standing]
    found.sort(key=lambda pair: (bool(pair[1].aside), not pair[1].set_aside_by_operator, pair[1].rank))
    rows: list[list[Cell]] = [
        [alarm.raised_s, unit.name, alarm.priority.capitalize(), alarm.state.capitalize(), words(unit, alarm)]
        for unit, alarm in found
    ]
    columns = [moment("Raised"), UNIT, Column("Priority"), Column("State"), Column("Alarm")]
    return Table("Open and shelved alarms", columns, rows)


def alarm_log(report: Report) -> Table:
    columns = [moment("Time"), UNIT, *map(Column, ("Alarm", "Event", "Priority", "Message", "Tag"))]
    rows = _in_order(
        (
            e.time_s,
            [
                unit.name,
                entry(e.tag).title,
                e.event.replace("_", " ").capitalize(),
                e.priority.capitalize(),
                _said(report, unit, e.event, e.message),
                e.tag,
            ],
        )
        for unit in report.units
        for e in unit.alarms
    )
    return Table("Alarm log", columns, rows)


def operator_log(report: Report) -> Table:
    rows = _in_order(
        (action.time_s, [unit.name, _said(report, unit, action.kind, action.message)])
        for unit in report.units
        for action in unit.actions
        if action.kind != NOTE
    )
    return Table("Operator log", [moment("Time"), UNIT, Column("Action")], rows)


def changed_limits(report: Report) -> Table:
    rows = _in_order(
        (change.time_s, [unit.name, change.where, unit.sentence(change.message, report.setup)])
        for unit in report.units
        for change in unit.limit_changes
    )
    return Table("Changed limits", [moment("Time"), UNIT, Column("Changed in"), Column("Change")], rows)


def notes(report: Report) -> Table:
    rows = _in_order(
        (action.time_s, [unit.name, action.message])
        for unit in report.units
        for action in unit.actions
        if action.kind == NOTE
    )
    return Table("Crew's notes", [moment("Time"), UNIT, Column("Note")], rows)
