import re

from PySide6.QtGui import QFont, QFontMetrics

from widgets.table import TextTable, shortened


def test_a_cell_is_never_cut_inside_a_figure(qtbot):
    text, metrics = "9 m off, Line 2 at 1,240 kN, then 28 %", QFontMetrics(QFont())
    shown = {shortened(text, metrics, width) for width in range(20, metrics.horizontalAdvance(text) + 9)}
    assert text in shown
    assert len(shown) > 10
    assert not [cut for cut in shown if re.search(r"\d\W*…", cut.replace("%", "p"))]


def test_columns_hold_their_width_until_the_text_changes_size(qtbot):
    table, widths = TextTable(("A", "B"), stretch=1), []
    qtbot.addWidget(table)
    for size_px, text in ((24, "1,000,000 kN"), (24, "1 kN"), (12, "1 kN")):
        table.setStyleSheet(f"font-size: {size_px}px")
        table.ensurePolished()
        table.set_rows([(text, "")])
        widths.append(table.columnWidth(0))
    assert widths[0] == widths[1] > 2 * widths[2]
