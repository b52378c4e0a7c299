"""The first page of a site with several units: a line for each, the worst first."""

from math import inf

from desktop.reports import words
from desktop.reports.content import Report, UnitReport
from desktop.reports.figure_tables import DECISIONS, line_condition
from desktop.reports.pdf.grid import grid
from desktop.reports.pdf.handover import SIGNATURES_Y, alarms, last_notes
from desktop.reports.pdf.paper import SMALL, Paper
from desktop.reports.table import COUNT, PER_CENT, UNIT, Cell, Column, Table, moment
from estimation import channels
from estimation.heave.outlook import Decision
from estimation.records import Priority

_TOLD_OF = 2


def worst_first(report: Report) -> list[UnitReport]:
    """By the highest priority of its standing alarms, then by its load, then by its time with no data."""

    def rank(unit: UnitReport) -> tuple[float, ...]:
        priority = min((list(Priority).index(alarm.priority) for alarm in unit.standing), default=inf)
        return priority, -(_share(unit) or 0.0), -unit.figures.decision_s[Decision.NO_DATA]

    return sorted(report.units, key=rank)


def units_table(report: Report) -> Table:
    whole_s = max(report.period.duration_s, 1e-9)
    columns = [UNIT, Column("At end"), *(Column(each.label, PER_CENT) for each in DECISIONS)]
    columns += [Column("Alarms standing", COUNT), Column("Connections", COUNT), Column("Gaps", COUNT)]
    rows: list[list[Cell]] = [
        [
            unit.name,
            unit.figures.last_decision.label,
            *(unit.figures.decision_s[each] / whole_s for each in DECISIONS),
            len(unit.standing),
            len(unit.connections),
            len(unit.figures.heave_gaps) + len(unit.figures.tension_gaps),
        ]
        for unit in worst_first(report)
    ]
    return Table("Time in each decision", columns, rows)


def peaks_table(report: Report) -> Table:
    units = report.setup.display
    columns = [UNIT, Column("Heave", units.length, 2), moment("Time"), Column("Line")]
    columns += [Column("Tension", units.force), Column("Of break", PER_CENT), moment("Time"), Column("State")]
    rows: list[list[Cell]] = []
    for unit in worst_first(report):
        figures, load = unit.figures, unit.most_loaded
        heave = figures.largest(channels.HEAVE_FROM_MEAN) or figures.largest(channels.HEAVE)
        rows.append([unit.name, *((heave.value, heave.time_s) if heave else (None, None))])
        rows[-1] += [load[0].name, load[1].value, _share(unit), load[1].time_s] if load else [None] * 4
        rows[-1].append(max((line_condition(unit, line.name) for line, _ in unit.lines), default=""))
    table = Table("Largest heave and tensions", columns, rows)
    return table if any(row[-1] for row in rows) else table.without("State")


def fleet_handover(paper: Paper, report: Report) -> None:
    for table in (units_table(report), peaks_table(report)):
        paper.heading(table.title, f"{len(report.units)} units, the worst first")
        if left_out := grid(paper, table, report, until_y=paper.y + 110, most=2):
            paper.paragraph(f"And {left_out} more units, further on.", SMALL)
    alarms(paper, report, SIGNATURES_Y - 160)
    units = worst_first(report)
    paper.heading("Coming windows and loads", words.advised(report, units[0].briefing))
    for unit in sorted(units, key=lambda unit: -_coming_share(unit))[:_TOLD_OF]:
        loads = words.loads(report, unit) if unit.lines else ""
        paper.paragraph(f"{unit.name}. {words.windows(report, unit, most=1)} {loads}", most=3)
    if len(units) > _TOLD_OF:
        paper.paragraph("These have the highest forecast loads. The other units are further on.", SMALL)
    paper.heading("Data gaps", kept_with=0)
    worst = max(units, key=lambda unit: sum(gap.duration_s for gap in unit.figures.heave_gaps))
    if gappy := [unit for unit in units if unit.figures.heave_gaps or unit.figures.tension_gaps]:
        worst = worst if worst.figures.heave_gaps else gappy[0]
        paper.paragraph(
            f"In {len(gappy)} of {len(units)} units. {worst.name}: {words.gaps(report, worst)}", most=2
        )
    else:
        paper.paragraph("None.")
    last_notes(paper, report)


def _share(unit: UnitReport) -> float | None:
    load = unit.most_loaded
    return load[1].value / load[0].breaking_load_N if load else None


def _coming_share(unit: UnitReport) -> float:
    return unit.briefing.moored.share if unit.briefing and unit.briefing.moored else 0.0
