"""A drop-down list that looks like one: the style sheet takes Qt's own arrow away."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QComboBox

from widgets.painting import painter_for, pen
from widgets.theme import PALETTE, em


class Chooser(QComboBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.count() > 1:
            size = 0.25 * em(self)
            tip = QPointF(self.width() - 4 * size, (self.height() + size) / 2)
            with painter_for(self) as painter:
                painter.setPen(pen(PALETTE.secondary, size / 2.5))
                painter.drawPolyline([tip + QPointF(-size, -size), tip, tip + QPointF(size, -size)])
