"""The tables of what was measured and forecast. Each begins with the unit's name."""

from math import expm1

from desktop.reports.content import Report, UnitReport
from desktop.reports.figures import SWING, Peak
from desktop.reports.table import COUNT, HOURS, PER_CENT, SECONDS, UNIT, Cell, Column, Table, moment
from estimation import channels
from estimation.alarms import Event
from estimation.heave.outlook import Decision
from estimation.mooring.state import OFFSET, Level
from widgets import wording

DECISIONS = (Decision.GO, Decision.MARGINAL, Decision.NO_GO, Decision.NO_DATA)


def _cells(peak: Peak | None) -> list[Cell]:
    return [peak.value, peak.time_s] if peak else [None, None]


def summary(report: Report) -> Table:
    units = report.setup.display
    columns = [UNIT, Column("Advice at end"), *(Column(each.label, HOURS, 3) for each in DECISIONS)]
    columns += [Column("Heave limit", units.length, 2), Column("Job duration", SECONDS)]
    columns += [Column("Largest downhole swing", units.pressure, 1), moment("Swing at")]
    counts = ("Connections", "Alarms raised", "Alarms standing", "Gaps in heave", "Samples")
    rows: list[list[Cell]] = [
        [
            unit.name,
            unit.figures.last_decision.label,
            *(unit.figures.decision_s[each] for each in DECISIONS),
            unit.briefing.criteria.limit_m if unit.briefing else None,
            unit.briefing.criteria.job_duration_s if unit.briefing else None,
            *_cells(unit.figures.largest(SWING)),
            len(unit.connections),
            sum(event.event == Event.RAISED for event in unit.alarms),
            len(unit.standing),
            len(unit.figures.heave_gaps),
            unit.figures.sample_count,
        ]
        for unit in report.units
    ]
    return Table("Summary", [*columns, *(Column(title, COUNT) for title in counts)], rows)


def motion(report: Report) -> Table:
    rows: list[list[Cell]] = []
    for unit in report.units:
        figures = unit.figures
        peaks = {
            "Heave from mean level": figures.largest(channels.HEAVE_FROM_MEAN),
            "Highest heave measured": figures.highest.get(channels.HEAVE),
            "Lowest heave measured": figures.lowest.get(channels.HEAVE),
        }
        if unit.lines:
            peaks["Offset"] = figures.highest.get(OFFSET)
        rows += [[unit.name, name, *_cells(peak)] for name, peak in peaks.items()]
    columns = [UNIT, Column("Motion"), Column("Largest", report.setup.display.length, 2), moment("Time")]
    note = "Heave from the mean level is at the well centre, and is what the limit applies to."
    return Table("Largest motion", columns, rows, note=note)


def line_condition(unit: UnitReport, name: str) -> str:
    lines = unit.briefing.lines if unit.briefing else ()
    return next((wording.break_word(line.broken) for line in lines if line.name == name and line.broken), "")


def tensions(report: Report) -> Table:
    columns = [UNIT, Column("Line"), Column("Largest", report.setup.display.force), moment("Time")]
    columns += [Column("Of break", PER_CENT), Column("State")]
    rows: list[list[Cell]] = [
        [
            unit.name,
            line.name,
            *_cells(peak),
            peak.value / line.breaking_load_N if peak else None,
            line_condition(unit, line.name),
        ]
        for unit in report.units
        for line, peak in unit.lines
    ]
    return Table("Largest tensions", columns, rows, "No mooring is watched.", "Calculated, at the fairlead.")


def fatigue(report: Report) -> Table:
    columns = [UNIT, Column("Line"), Column("Life used in this period", PER_CENT, 5)]
    columns += [Column("Life used in all", PER_CENT, 3), Column("Dynamic model", HOURS, 2)]
    columns += [Column("Catenary only", HOURS, 2), Column("Curve")]
    rows: list[list[Cell]] = []
    for unit in report.units:
        used = {line.name: line.used_share for line in (unit.briefing.lines if unit.briefing else ())}
        for (line, _), added in zip(unit.lines, unit.figures.fatigue, strict=True):
            shares, times_s = (added.used_share, used.get(line.name)), (added.observed_s, added.catenary_s)
            rows.append([unit.name, line.name, *shares, *times_s, added.curve or added.note])
    note = (
        "Rainflow count of the period's tensions, for each line's worst segment, with the fatigue factor. "
        "A catenary misses the peaks, and time with no tension adds nothing."
    )
    return Table("Fatigue added", columns, rows, "No mooring is watched.", note)


def gaps(report: Report) -> Table:
    rows: list[list[Cell]] = [
        [unit.name, what, gap.from_s, gap.to_s, gap.duration_s]
        for unit in report.units
        for what, found in (("Heave", unit.figures.heave_gaps), ("Tensions", unit.figures.tension_gaps))
        for gap in found
    ]
    columns = [UNIT, Column("Missing"), moment("From"), moment("To"), Column("Length", SECONDS, 1)]
    return Table("Data gaps", columns, rows)


def windows(report: Report) -> Table:
    columns = [UNIT, moment("From"), moment("To"), Column("Length", HOURS, 1)]
    columns += [Column("Highest risk", PER_CENT, 1), Column("Remark"), moment("Advised")]
    rows: list[list[Cell]] = [
        [
            unit.name,
            *(window.start_s, window.end_s, window.end_s - window.start_s, window.p_exceed),
            "May last longer" if window.open_ended else "",
            unit.briefing.time_s,
        ]
        for unit in report.units
        if unit.briefing and unit.briefing.planned
        for window in unit.briefing.planned.windows
        if window.end_s > report.period.to_s
    ]
    return Table("Coming windows", columns, rows, "None was advised.")


def loads(report: Report) -> Table:
    units = report.setup.display
    columns = [
        UNIT,
        Column("Case"),
        Column("Line"),
        Column("Highest", units.force),
        moment("In the hour from"),
    ]
    columns += [Column("Of break", PER_CENT), Column("Level"), Column("Largest offset", units.length, 1)]
    rows: list[list[Cell]] = [
        [
            unit.name,
            case,
            c.line,
            c.tension_N,
            c.time_s,
            c.share,
            Level(c.level).name.capitalize(),
            c.offset_m,
        ]
        for unit in report.units
        if unit.briefing
        for case, c in (("As moored", unit.briefing.moored), ("One line lost", unit.briefing.one_lost))
        if c
    ]
    return Table("Coming loads", columns, rows, "None was advised.", "The most probable maximum of an hour.")


def forecast_hours(report: Report) -> Table:
    titles = ("Measured", "Forecast 24 h before", "Forecast 6 h before")
    columns = [UNIT, moment("Hour from"), *(Column(t, report.setup.display.length, 2) for t in titles)]
    rows: list[list[Cell]] = [[unit.name, *row] for unit in report.units for row in unit.scored_hours]
    note = "Significant heave of each whole hour that ended in the period."
    return Table("How the forecasts did", columns, rows, "No whole hour was measured.", note)


def forecast_record(report: Report) -> Table:
    columns = [UNIT, Column("Forecast of"), Column("Ahead"), Column("Hours scored", COUNT)]
    columns += [Column("Came above forecast", PER_CENT), Column("Inside its band", PER_CENT)]
    rows: list[list[Cell]] = [
        [unit.name, what, wording.lead(row), row.count, expm1(row.bias), row.share_in_band]
        for unit in report.units
        if unit.briefing
        for what, record in (("Heave", unit.briefing.heave_record), ("Tension", unit.briefing.load_record))
        for row in record
        if row.bias is not None
    ]
    note = "Of earlier shifts too, the newest hours counting most. A band should hold 90 %."
    return Table("Forecast record", columns, rows, "No forecast has been scored yet.", note)
