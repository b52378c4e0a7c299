"""A table on paper. A row runs on over the page, and the headings are repeated there."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from desktop.reports.content import Report
from desktop.reports.pdf.paper import BOTTOM, COLOURS, FAINT, SMALL, TINT, Paper, Style, Text
from desktop.reports.table import Table

_CELL, _HEAD = Style(8), Style(7.5, FAINT, bold=True)
_GAP, _PAD, _MOST_SPREAD = 8.0, 1.4, 30.0
_MEASURED = 400
_KEPT_WHOLE = 8
"""A row of more lines may be split between pages."""
_URGENT = {"High", "Unacknowledged", "LIMIT PASSED", "BROKEN", "BROKEN?", "Alarm", "Warning", "NO-GO"}
_MAY_BE_URGENT = {"Priority", "State", "Outcome", "Level", "Advice", "At end", "Of break"}


def section(paper: Paper, table: Table, report: Report) -> None:
    paper.heading(table.title, kept_with=46 + 14 * min(len(table.rows), 8) if table.rows else 14)
    if table.note and table.rows:
        paper.paragraph(table.note, SMALL)
    grid(paper, table, report)


def grid(paper: Paper, table: Table, report: Report, until_y: float = inf, most: int | None = None) -> int:
    """Returns how many rows were left out to stay above `until_y`. `most` limits a cell's lines."""
    if not table.rows:
        paper.paragraph(table.if_empty)
        return 0
    columns = table.columns
    titles = [column.title if column.is_duration else column.heading for column in columns]
    texts = [
        [column.text(cell, report) for column, cell in zip(columns, row, strict=True)] for row in table.rows
    ]
    widths = _widths(titles, texts, paper.width)
    spread = min((paper.width - sum(widths)) / max(len(widths) - 1, 1), _MOST_SPREAD)
    aligns = [float(column.measure is not None) for column in columns]

    def set_row(cells: Sequence[str], style: Style, most: int | None) -> list[Text]:
        row = []
        for text, width, align, column in zip(cells, widths, aligns, columns, strict=True):
            urgent = style is _CELL and column.title in _MAY_BE_URGENT and text in _URGENT
            ink = replace(style, colour=COLOURS.alarm, bold=True) if urgent else style
            row.append(Text(text, width - _GAP, replace(ink, align=align), most))
        return row

    def draw_line(row: list[Text], index: int) -> None:
        x = paper.left + _GAP / 2
        for text, width in zip(row, widths, strict=True):
            if index < len(text):
                paper.add(text.stroke(index, x, paper.y))
            x += width + spread
        paper.y += row[0].style.leading

    def head() -> None:
        row = set_row(titles, _HEAD, None)
        count = max(map(len, row))
        paper.fill(paper.left, paper.y, paper.width, count * _HEAD.leading + 2 * _PAD, TINT)
        paper.y += _PAD
        for index in range(count):
            draw_line(row, index)
        paper.y += _PAD

    def make_room(lines: int) -> None:
        if paper.y + lines * _CELL.leading + 2 * _PAD > BOTTOM:
            paper.new_page()
            paper.heading(f"{table.title}, continued")
            head()

    head()
    for done, cells in enumerate(texts):
        row = set_row(cells, _CELL, most)
        count = max(map(len, row))
        if paper.y + count * _CELL.leading + 2 * _PAD > until_y:
            return len(texts) - done
        make_room(count if count <= _KEPT_WHOLE else 2)
        paper.y += _PAD
        for index in range(count):
            make_room(1 if index else 0)
            draw_line(row, index)
        paper.y += _PAD
        paper.line(paper.left, paper.y, paper.left + paper.width, paper.y)
    paper.y += 2
    return 0


def _widths(titles: list[str], texts: list[list[str]], total: float) -> list[float]:
    """Narrow columns get all that they want, and the wide ones share the rest. A heading wraps first."""
    bold = replace(_CELL, bold=True)
    cells = [
        max((bold if text in _URGENT else _CELL).width(text[:_MEASURED]) for text in set(column))
        for column in zip(*texts, strict=True)
    ]
    whole = [max(cell, _HEAD.width(title)) + _GAP + 1 for cell, title in zip(cells, titles, strict=True)]
    if sum(whole) <= total:
        return whole
    wanted = [max(c, *map(_HEAD.width, t.split())) + _GAP + 1 for c, t in zip(cells, titles, strict=True)]
    if (spare := total - sum(wanted)) >= 0:
        return [
            w + spare * (full - w) / (sum(whole) - sum(wanted)) for w, full in zip(wanted, whole, strict=True)
        ]
    left = total
    for place, index in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        wanted[index] = min(wanted[index], left / (len(wanted) - place))
        left -= wanted[index]
    return wanted
