"""A list of alarms that paints only the rows in view, so that its length costs nothing."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QKeyEvent, QMouseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from widgets.alarms.row import Row, draw_row
from widgets.painting import draw_text, fill, painter_for
from widgets.theme import PALETTE, em

_ROW_EM, _WIDEST_UNIT_EM = 2.0, 9.0
_STEPS = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}


class AlarmList(QAbstractScrollArea):
    picked = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows: Sequence[Row] = ()
        self._marked: Row | None = None
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setStyleSheet("QAbstractScrollArea { background: transparent; }")

    @property
    def in_view(self) -> Sequence[Row]:
        first = self.verticalScrollBar().value()
        return self.rows[first : first + self._fitting()]

    def set_rows(self, rows: Sequence[Row], marked: Row | None) -> None:
        self.rows, self._marked = rows, marked
        self._set_range()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_range()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if 0 <= (index := int(event.position().y() // (_ROW_EM * em(self)))) < len(self.in_view):
            self.picked.emit(self.in_view[index])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _STEPS or not self.rows:
            super().keyPressEvent(event)
            return
        index = self.rows.index(self._marked) + _STEPS[event.key()] if self._marked in self.rows else 0
        index, bar = min(max(index, 0), len(self.rows) - 1), self.verticalScrollBar()
        bar.setValue(min(max(bar.value(), index - self._fitting() + 1), index))
        self.picked.emit(self.rows[index])

    def paintEvent(self, event: QPaintEvent) -> None:
        em_px, rows, metrics = em(self), self.in_view, QFontMetricsF(self.font())
        box = QRectF(0, 0, self.viewport().width(), _ROW_EM * em_px)
        widest_px = max((metrics.horizontalAdvance(row.unit) for row in rows), default=0.0)
        unit_em = min(1.1 * widest_px / em_px + 0.3, _WIDEST_UNIT_EM)
        with painter_for(self.viewport()) as painter:
            painter.setFont(self.font())
            if not rows:
                draw_text(painter, box, "None", em_px, PALETTE.secondary)
            for row in rows:
                if row == self._marked:
                    fill(painter, box, PALETTE.rule, 0.3 * em_px)
                draw_row(painter, box, row, em_px, unit_em)
                box.translate(0, box.height())

    def _fitting(self) -> int:
        return max(1, int(self.viewport().height() // (_ROW_EM * em(self))))

    def _set_range(self) -> None:
        self.verticalScrollBar().setRange(0, max(0, len(self.rows) - self._fitting()))
        self.verticalScrollBar().setPageStep(self._fitting())
