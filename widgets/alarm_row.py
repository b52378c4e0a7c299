"""One alarm, with the button that acknowledges it."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from estimation.operator_requests import Acknowledge
from widgets import wording
from widgets.painting import (
    PRIORITY_COLOUR,
    PRIORITY_WORD,
    draw_priority,
    draw_text,
    fill,
    ink_on,
    painter_for,
    pen,
)
from widgets.parts import button, spaced
from widgets.theme import PALETTE, em
from widgets.view import UnitAlarm


class AlarmRow(QWidget):
    """Filled while it is new and true, outlined once it is acknowledged, and grey once it has cleared."""

    requested = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.shown: UnitAlarm | None = None
        self._pressed_for: UnitAlarm | None = None
        self.acknowledge = button("Acknowledge", "primary")
        self.acknowledge.setEnabled(False)
        self.acknowledge.pressed.connect(self._remember)
        self.acknowledge.clicked.connect(self._acknowledge)
        self._words = QWidget()
        self.buttons = spaced(QHBoxLayout(self), margin=5)
        self.buttons.addWidget(self._words, 1)
        self.buttons.addWidget(self.acknowledge)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def set_alarm(self, shown: UnitAlarm | None) -> None:
        if shown != self.shown:
            self.shown = shown
            self.acknowledge.setEnabled(shown is not None and not shown.alarm.acknowledged)
            self.setAccessibleName(shown.alarm.message if shown else "No alarms")
            self.update()

    def _remember(self) -> None:
        """An alarm that appears while the button is held has not been read."""
        self._pressed_for = self.shown

    def _acknowledge(self) -> None:
        if (seen := self._pressed_for) is not None:
            self.requested.emit(seen.unit, Acknowledge(seen.alarm.tag, seen.alarm.raised_s))

    def paintEvent(self, event: QPaintEvent) -> None:
        box, unit = QRectF(self.rect()), em(self)
        words = QRectF(0.8 * unit, 0, self._words.geometry().right() - 0.8 * unit, box.height())
        with painter_for(self) as painter:
            fill(painter, box, PALETTE.panel, 0.4 * unit)
            if self.shown is None:
                draw_text(painter, words, "No alarms", 1.05 * unit, PALETTE.secondary)
                return
            alarm = self.shown.alarm
            colour = symbol = PRIORITY_COLOUR[alarm.priority]
            ink = PALETTE.text
            if alarm.active and not alarm.acknowledged:
                fill(painter, box, colour, 0.4 * unit)
                ink = symbol = ink_on(colour)
            else:
                painter.setPen(pen(colour if alarm.active else PALETTE.muted, 0.13 * unit))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), 0.4 * unit, 0.4 * unit)
                symbol = colour if alarm.active else PALETTE.muted
            draw_priority(painter, QPointF(1.5 * unit, box.center().y()), 0.7 * unit, alarm.priority, symbol)
            words.setLeft(2.8 * unit)
            word = PRIORITY_WORD[alarm.priority] if alarm.active else "CLEARED"
            draw_text(painter, words, word, 1.05 * unit, ink, bold=True)
            words.setLeft(8.9 * unit)
            draw_text(painter, words, wording.utc(alarm.raised_s), 1.05 * unit, ink)
            words.setLeft(14 * unit)
            name = QRectF(words.left(), 0, 12 * unit, box.height())
            words.setLeft(
                words.left() + unit + draw_text(painter, name, self.shown.unit, 1.05 * unit, ink, bold=True)
            )
            draw_text(painter, words, alarm.message, 1.05 * unit, ink)
