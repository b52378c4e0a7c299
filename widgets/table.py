"""A read-only table of plain text."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QRectF, Qt, QTimer
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from widgets.painting import draw_text, fill, ink_on
from widgets.theme import em, in_use

_FILL = Qt.ItemDataRole.UserRole
_ROW_EM = 2.1


def shortened(text: str, metrics: QFontMetrics, width_px: int) -> str:
    """To fit, but never inside a figure or before its unit: "2…" for 28 % would be misread."""
    cut = metrics.elidedText(text, Qt.TextElideMode.ElideRight, width_px)
    return text if cut == text else re.sub(r"[\d\s.,:±+−<>]*…$", "…", cut)


class _Cells(QStyledItemDelegate):
    """A style sheet overrides an item's own background, so the fill is painted here."""

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        if not (colour := index.data(_FILL)):
            cell, style = QStyleOptionViewItem(option), option.widget.style()
            self.initStyleOption(cell, index)
            room = style.subElementRect(QStyle.SubElement.SE_ItemViewItemText, cell, option.widget)
            margin_px = style.pixelMetric(QStyle.PixelMetric.PM_FocusFrameHMargin) + 1
            cell.text = shortened(cell.text, cell.fontMetrics, room.width() - 2 * margin_px)
            style.drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, option.widget)
            return
        box, size, colour = QRectF(option.rect), option.font.pixelSize(), in_use(colour)
        painter.save()
        fill(painter, box.adjusted(1, 1, -1, -2), colour, 0.2 * size)
        draw_text(painter, box.adjusted(0.7 * size, 0, 0, 0), index.data(), size, ink_on(colour), bold=True)
        painter.restore()


class TextTable(QTableWidget):
    """Cells are rewritten in place, so that a redraw keeps the scroll position."""

    def __init__(self, titles: Sequence[str], stretch: int) -> None:
        super().__init__(0, len(titles))
        self.setHorizontalHeaderLabels(list(titles))
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Cells(self))
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setDefaultSectionSize(header.minimumSectionSize())
        header.setSectionsClickable(False)
        header.setSectionResizeMode(stretch, QHeaderView.ResizeMode.Stretch)
        self._stretch, self._row_em, self._fitted_em = stretch, _ROW_EM, em(self)

    def set_rows(self, rows: Sequence[Sequence[str]], row_em: float = _ROW_EM) -> None:
        self.setRowCount(len(rows))
        for row, cells in enumerate(rows):
            for column, text in enumerate(cells):
                if (item := self.item(row, column)) is None:
                    self.setItem(row, column, QTableWidgetItem(text))
                elif item.text() != text:
                    item.setText(text)
        self._row_em = row_em
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            # Later, when the header has its new font too.
            QTimer.singleShot(0, self, self._fit)

    def _fit(self) -> None:
        self.verticalHeader().setDefaultSectionSize(round(self._row_em * em(self)))
        for column in range(self.columnCount()):
            if column != self._stretch:
                # At one size of text columns only grow, so that changing numbers do not make them twitch.
                least = self.columnWidth(column) if em(self) == self._fitted_em else 0
                wanted = max(self.sizeHintForColumn(column), self.horizontalHeader().sectionSizeHint(column))
                self.setColumnWidth(column, max(wanted + round(0.3 * em(self)), least))
        self._fitted_em = em(self)

    def mark(self, row: int, column: int, colour: str) -> None:
        """Fill a cell with this colour; or leave it plain, given none."""
        item = self.item(row, column)
        if item is not None and (item.data(_FILL) or "") != colour:
            item.setData(_FILL, colour)

    def texts(self) -> list[list[str]]:
        columns = range(self.columnCount())
        return [
            [item.text() for c in columns if (item := self.item(row, c))] for row in range(self.rowCount())
        ]
