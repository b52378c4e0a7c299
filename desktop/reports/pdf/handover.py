"""The first page: what the next crew must know, with room to sign. It never runs over."""

from dataclasses import replace

from desktop.reports import figure_tables, log_tables, words
from desktop.reports.content import Report, UnitReport
from desktop.reports.figure_tables import DECISIONS
from desktop.reports.pdf.axes import DECISION_COLOURS, TimeAxis, decision_legend, decision_strip
from desktop.reports.pdf.grid import grid
from desktop.reports.pdf.paper import BODY, BOTTOM, COLOURS, FAINT, INK, NAVY, SMALL, TINT, Paper, Style
from desktop.reports.shifts import Period
from desktop.reports.table import UNIT, Table
from desktop.reports.times import day_and_hour, elapsed, period_words
from widgets.theme import ink_on

SIGNATURES_Y = BOTTOM - 34
CAUTION = Style(8.5, COLOURS.attention, bold=True)
MOST_LINES = 8
_BELOW_ALARMS = 205.0


def masthead(paper: Paper, report: Report, kind: str) -> None:
    paper.paragraph(kind, Style(19, NAVY, bold=True))
    paper.paragraph(words.title(report), Style(12, bold=True), most=2)
    paper.paragraph(period_words(report), Style(9.5))
    if cautions := words.cautions(report):
        paper.paragraph(" ".join(cautions), CAUTION, most=4)


def signatures(paper: Paper) -> None:
    width = paper.width / 3
    for index, who in enumerate(("Handed over by", "Taken over by", "Date and time")):
        x = paper.left + index * width
        paper.line(x, BOTTOM - 11, x + width - (14 if index < 2 else 0), BOTTOM - 11, INK)
        paper.put(who, x, BOTTOM - 10, width, SMALL)


def alarms(paper: Paper, report: Report, until_y: float) -> None:
    table = log_tables.standing_alarms(report)
    standing = [alarm for unit in report.units for alarm in unit.standing]
    shown, aside = (sum(a.aside is None for a in standing), sum(a.set_aside_by_operator for a in standing))
    counts = f"{shown} open, {aside} shelved or out of service, {len(standing) - shown - aside} suppressed"
    paper.heading(table.title, f"at the end: {counts}" if standing else "at the end", kept_with=0)
    table = table.without(UNIT.title) if len(report.units) == 1 else table
    if left_out := grid(paper, table, report, until_y - BODY.leading, most=2):
        paper.paragraph(f"And {left_out} more: see “{table.title}” further on.", CAUTION)


def handover(paper: Paper, report: Report, unit: UnitReport) -> None:
    """`report` holds this unit alone."""
    _decisions(paper, report, unit)
    _peaks(paper, report)
    paper.heading("Connections")
    paper.paragraph(words.connections(report, unit), most=2)
    alarms(paper, report, SIGNATURES_Y - _BELOW_ALARMS)
    paper.heading("Coming windows and loads", words.advised(report, unit.briefing))
    planned = unit.briefing.planned if unit.briefing else None
    if planned and planned.steps and planned.steps[-1][1] > report.period.to_s:
        axis = TimeAxis(Period(report.period.to_s, planned.steps[-1][1]), paper.left, paper.width)
        decision_legend(paper, paper.left)
        decision_strip(paper, axis, planned.steps, 13)
        axis.label(paper, report)
    paper.paragraph(words.windows(report, unit), most=2)
    if unit.lines:
        paper.paragraph(words.loads(report, unit), most=3)
    if planned:
        source = (
            f"Forecast: {planned.source}, issued {day_and_hour(report, planned.issued_s)}. {planned.credit}"
        )
        paper.paragraph(source, SMALL, most=1)
    paper.heading("Data gaps", kept_with=0)
    paper.paragraph(words.gaps(report, unit), most=2)
    last_notes(paper, report)


def last_notes(paper: Paper, report: Report) -> None:
    """As many of the newest as there is room for."""
    table = log_tables.notes(report)
    if table.rows and paper.y + 72 < SIGNATURES_Y:
        paper.heading(table.title, f"newest first; all {len(table.rows)} are in full further on", kept_with=0)
        table = table.without(UNIT.title) if len(report.units) == 1 else table
        grid(paper, replace(table, rows=table.rows[::-1]), report, SIGNATURES_Y, most=2)


def _decisions(paper: Paper, report: Report, unit: UnitReport) -> None:
    figures, whole_s = unit.figures, max(report.period.duration_s, 1e-9)
    paper.heading(
        "Time in each decision", "a limit was changed: see further on" if unit.limit_changes else ""
    )
    top, width = paper.y + 2, (paper.width + 6) / 5
    for index, decision in enumerate(DECISIONS):
        x, time_s = paper.left + index * width, figures.decision_s[decision]
        paper.fill(x, top, width - 6, 38, TINT)
        paper.fill(x, top, 4, 38, DECISION_COLOURS[decision])
        paper.put(decision.label, x + 9, top + 3, width - 18, Style(7.5, FAINT, bold=True))
        paper.put(f"{100 * time_s / whole_s:.0f} %", x + 9, top + 3, width - 20, Style(7.5, FAINT, align=1))
        paper.put(elapsed(time_s), x + 9, top + 15, width - 16, Style(12.5, bold=True))
    x, colour = paper.left + 4 * width, DECISION_COLOURS[figures.last_decision]
    paper.fill(x, top, width - 6, 38, colour)
    paper.put("AT THE END", x + 7, top + 3, width - 16, Style(7.5, ink_on(colour), bold=True))
    paper.put(figures.last_decision.label, x + 7, top + 15, width - 16, Style(12.5, ink_on(colour), True))
    paper.y = top + 42
    paper.paragraph(words.limits(report, unit), most=2)


def _peaks(paper: Paper, report: Report) -> None:
    top, left, width = paper.y, paper.left, paper.width
    motion, tensions = figure_tables.motion(report), _highest_lines(figure_tables.tensions(report))
    with paper.column(left, 0.47 * width):
        paper.heading(motion.title)
        grid(paper, motion.without(UNIT.title), report, most=2)
        paper.paragraph(motion.note, SMALL)
    end, paper.y = paper.y, top
    with paper.column(left + 0.5 * width, 0.5 * width):
        count = len(report.units[0].lines)
        paper.heading(tensions.title, f"{MOST_LINES} of {count} lines" if count > MOST_LINES else "")
        if tensions.rows:
            # The state of a broken line matters more than its share, and there is no room for both.
            tensions = replace(tensions, rows=[[*row[:4], row[5] or row[4], ""] for row in tensions.rows])
        grid(paper, tensions.without(UNIT.title, "State"), report, most=1)
    paper.y = max(end, paper.y)


def _highest_lines(table: Table) -> Table:
    """The broken and the most loaded, in their own order."""
    ranked = sorted(table.rows, key=lambda row: (not row[5], -row[4] if isinstance(row[4], float) else 0.0))
    return replace(table, rows=[row for row in table.rows if row in ranked[:MOST_LINES]])
