"""The report as a workbook and as CSV: the same tables, with every figure unrounded."""

import codecs
import csv
from datetime import datetime
from math import isfinite
from pathlib import Path
from typing import Any

import xlsxwriter

from desktop.reports import figure_tables, log_tables, words
from desktop.reports.content import Report
from desktop.reports.table import COUNT, Cell, Column, Table, moment
from desktop.reports.times import zone_words
from storage.tables.writers import text_cell, time_cell
from storage.whole_file import replacing

_TIME_S = Column("time_s", COUNT, 3)
_WIDEST = 80
_DATE = "yyyy-mm-dd hh:mm:ss"
_HEADING = {"bold": True, "bg_color": "#1f3347", "font_color": "#ffffff", "valign": "top"}


def tables(report: Report) -> list[Table]:
    about = Table(
        "Report",
        [*map(Column, ("Site", "Data")), moment("From"), moment("To"), Column("Times"), Column("Remarks")],
        [
            [
                words.title(report),
                report.mark or "Live",
                *(report.period.from_s, report.period.to_s),
                zone_words(report),
                " ".join(words.cautions(report)),
            ]
        ],
    )
    makers = (
        *(figure_tables.summary, figure_tables.motion, figure_tables.tensions, log_tables.connections),
        *(log_tables.standing_alarms, figure_tables.windows, figure_tables.loads, figure_tables.gaps),
        *(figure_tables.fatigue, log_tables.alarm_log, log_tables.operator_log, log_tables.changed_limits),
        *(log_tables.notes, figure_tables.forecast_hours, figure_tables.forecast_record),
    )
    return [about, *(_with_time_s(make(report)) for make in makers)]


def _with_time_s(table: Table) -> Table:
    """Each row's first time again, as the export gives it. A sheet's local time repeats an hour a year."""
    first = next((index for index, column in enumerate(table.columns) if column.is_moment), None)
    if first is None or table.title == "Summary":
        return table
    return Table(table.title, [*table.columns, _TIME_S], [[*row, row[first]] for row in table.rows])


def _value(report: Report, column: Column, cell: Cell) -> str | float | datetime | None:
    if isinstance(cell, str):
        return cell
    if cell is None or not isfinite(cell):
        return None
    if column.measure is not None:
        return column.measure.from_si(float(cell))
    return report.setup.calendar.local(cell) if report.dated else cell


def _heading(report: Report, column: Column) -> str:
    return f"{column.title} (s)" if column.is_moment and not report.dated else column.heading


def write_csv(report: Report, path: Path) -> None:
    """Each table is its title, its headings and its rows, then an empty line."""

    def text(column: Column, cell: Cell) -> str:
        match _value(report, column, cell):
            case str(written):
                return text_cell(written)
            case datetime() as local:
                return local.isoformat(timespec="milliseconds")
            case None:
                return ""
            case number:
                return time_cell(number) if column is _TIME_S or column.is_moment else f"{number:z.9g}"

    with replacing(path) as file:
        # Excel takes a file without the mark for one in the computer's own code page.
        rows = csv.writer(codecs.getwriter("utf-8-sig")(file, "replace"))
        for table in tables(report):
            rows.writerows([[table.title], [_heading(report, column) for column in table.columns]])
            rows.writerows(map(text, table.columns, row) for row in table.rows)
            rows.writerow([])


def write_workbook(report: Report, path: Path) -> None:
    with replacing(path) as file, xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": f"Shift report {report.mark}".strip(), "author": "Heavewatch"})
        for table in tables(report):
            _add_sheet(book, table, report)


def _add_sheet(book: Any, table: Table, report: Report) -> None:
    sheet, heading = book.add_worksheet(table.title), book.add_format(_HEADING)
    for across, column in enumerate(table.columns):
        style = book.add_format({"valign": "top", **_style(report, column)})
        sheet.write_string(0, across, title := _heading(report, column), heading)
        width = len(title) + 2
        for down, row in enumerate(table.rows, 1):
            match _value(report, column, row[across]):
                case "" | None:
                    continue
                case str(text) if text.startswith("<r>"):
                    # The library would take it for its own rich-text markup, and write it unescaped.
                    sheet.write_rich_string(down, across, text[0], text[1], text[2:], style)
                case str(text):
                    sheet.write_string(down, across, text, style)
                case datetime() as local:
                    sheet.write_datetime(down, across, local.replace(tzinfo=None), style)
                case number:
                    sheet.write_number(down, across, number, style)
            width = max(width, len(_DATE if column.is_moment else column.text(row[across], report)))
        sheet.set_column(across, across, min(width + 2, _WIDEST))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.columns) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)
    sheet.set_header(f"&L&A&R{report.mark}")


def _style(report: Report, column: Column) -> dict[str, Any]:
    if column.is_moment:
        return {"num_format": _DATE if report.dated else "0.0", "align": "left"}
    if column.measure is None:
        return {"num_format": "@", "text_wrap": True}
    return {"num_format": f"0.{'0' * column.measure.decimals(column.decimals)}".removesuffix(".")}
