"""The pages in their order, and the file."""

import sys
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QLoggingCategory, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from desktop.reports import figure_tables, log_tables, words
from desktop.reports.content import Report
from desktop.reports.pdf import fleet
from desktop.reports.pdf.grid import section
from desktop.reports.pdf.handover import MOST_LINES, handover, masthead, signatures
from desktop.reports.pdf.paper import BOTTOM, COLOURS, FAINT, FINE, SMALL, Paper, Style
from desktop.reports.pdf.plots import plots
from desktop.reports.table import UNIT, Table
from desktop.reports.times import period_words, zone_words
from storage.whole_file import replacing

IN_FULL = 3
"""Of a larger site, only so many of the worst units get pages of their own."""


def write_pdf(report: Report, path: Path) -> None:
    """For the main thread. It needs no screen."""
    if QApplication.instance() is None:
        # Only on Linux can there be no screen, and only there does Qt find the fonts without one.
        QApplication(["heavewatch", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    # It warns of each font that it tries, on its way to one that has the script.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    paper, buffer = _laid_out(report), QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(72 * FINE)
    writer.setTitle(f"Shift report: {words.title(report)} {report.mark}".strip())
    writer.setCreator(f"Heavewatch {version('heavewatch')}")
    with QPainter(writer) as painter:
        painter.scale(FINE, FINE)
        for number, strokes in enumerate(paper.pages, 1):
            if number > 1:
                writer.newPage()
            for stroke in (*_margins(report, number, len(paper.pages)).pages[0], *strokes):
                painter.save()
                stroke(painter)
                painter.restore()
    with replacing(path) as file:
        file.write(buffer.data().data())


def _laid_out(report: Report) -> Paper:
    paper, several = Paper(), len(report.units) > 1
    in_full = fleet.worst_first(report)[:IN_FULL]
    masthead(paper, report, "Shift handover")
    if several:
        fleet.fleet_handover(paper, report)
    else:
        handover(paper, report, report.units[0])
    signatures(paper)
    for unit in in_full:
        paper.new_page()
        if several:
            masthead(paper, alone := replace(report, units=[unit]), "Unit handover")
            handover(paper, alone, unit)
            paper.new_page()
        plots(paper, report, unit)
    if len(in_full) < len(report.units):
        paper.new_page()
        paper.paragraph(
            f"Only the {IN_FULL} worst units have their own pages, fatigue and forecast scores here. "
            "The workbook has the figures of all, and a report of one unit has its pages.",
            SMALL,
        )
        section(paper, fleet.units_table(report), report)
        section(paper, fleet.peaks_table(report), report)
    for table in _tables(report, replace(report, units=in_full)):
        section(paper, table if several else table.without(UNIT.title), report)
    return paper


def _tables(report: Report, worst: Report) -> list[Table]:
    """What the handover only sums up is given in full at the end, if there is any of it."""
    details = [
        log_tables.connections(report),
        figure_tables.tensions(replace(worst, units=[u for u in worst.units if len(u.lines) > MOST_LINES])),
        figure_tables.windows(report),
        figure_tables.loads(report),
        figure_tables.gaps(report),
    ]
    standing = log_tables.standing_alarms(report)
    return [
        figure_tables.fatigue(worst),
        *([standing] if standing.rows else []),
        log_tables.alarm_log(report).without("Tag"),
        log_tables.operator_log(report),
        log_tables.changed_limits(report),
        log_tables.notes(report),
        figure_tables.forecast_hours(worst),
        figure_tables.forecast_record(worst),
        *(table for table in details if table.rows),
    ]


def _margins(report: Report, number: int, count: int) -> Paper:
    paper = Paper()
    left, width, right = paper.left, paper.width, Style(SMALL.size, FAINT, align=1)
    if report.mark:
        style = Style(9, COLOURS.on_dark, bold=True, align=0.5)
        badge = style.width(report.mark) + 16
        paper.fill(left + width - badge, 24, badge, 16, COLOURS.accent)
        paper.put(report.mark, left + width - badge, 26, badge, style)
    if number > 1:
        paper.put(words.title(report), left, 22, width - 130, SMALL)
        paper.put(period_words(report), left, 32, width - 130, SMALL)
    made = report.setup.calendar.local(report.made_s).strftime("%d %b %Y %H:%M %Z")
    paper.line(left, BOTTOM + 10, left + width, BOTTOM + 10)
    words_below = f"Made by Heavewatch {version('heavewatch')} on {made}. {zone_words(report)}."
    paper.put(words_below, left, BOTTOM + 13, width - 70, SMALL)
    paper.put(f"Page {number} of {count}", left, BOTTOM + 13, width, right)
    return paper
