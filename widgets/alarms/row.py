"""One line of an alarm list, and how alarms are marked wherever they are shown."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from estimation.alarms import Alarm, Event, State
from widgets import wording
from widgets.painting import PRIORITY_COLOUR, PRIORITY_WORD, draw_priority, draw_text, fill, ink_on, pen
from widgets.theme import PALETTE

_STATE_WORD = {State.UNACKNOWLEDGED: "New", State.ACKNOWLEDGED: "Seen", State.RETURNED: "Cleared"}


@dataclass(frozen=True)
class Row:
    """An alarm; or, given `event`, an entry of the log, whose time and message `alarm` then holds."""

    unit: str
    alarm: Alarm
    event: str = ""

    @property
    def key(self) -> tuple[object, ...]:
        return (self.unit, self.alarm.tag, self.event, self.alarm.raised_s if self.event else None)

    @property
    def awaits_acknowledgement(self) -> bool:
        return not (self.event or self.alarm.aside or self.alarm.acknowledged)

    @property
    def message(self) -> str:
        """In the crew's units; but a reason that the operator gave stays as it was written."""
        if self.event in (Event.SHELVED, Event.OUT_OF_SERVICE):
            return f"{self.alarm.entry.title}. {self.alarm.message}"
        return wording.sentence(self.alarm.message)

    @property
    def text(self) -> str:
        aside = self.alarm.aside
        return f"{self.alarm.entry.title}. {aside.note}" if aside else self.message

    @property
    def word(self) -> str:
        if self.event:
            return self.event.replace("_", " ").capitalize()
        if self.alarm.aside:
            return "Active" if self.alarm.active else "Cleared"
        return _STATE_WORD[self.alarm.state]


def draw_mark(painter: QPainter, box: QRectF, row: Row, em_px: float) -> str:
    """Filled while new and true, outlined once acknowledged, grey once cleared. Gives the ink to write in."""
    alarm, radius = row.alarm, 0.3 * em_px
    is_listed = not (row.event or alarm.aside)
    colour = PRIORITY_COLOUR[alarm.priority] if is_listed and alarm.active else PALETTE.muted
    ink = PALETTE.text
    if is_listed and alarm.state is State.UNACKNOWLEDGED:
        fill(painter, box, colour, radius)
        ink = colour = ink_on(colour)
    elif is_listed:
        painter.setPen(pen(colour, 0.12 * em_px))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(box.adjusted(1, 1, -1, -1), radius, radius)
    centre = QPointF(box.left() + 1.1 * em_px, box.center().y())
    draw_priority(painter, centre, min(0.7 * em_px, 0.3 * box.height()), alarm.priority, colour)
    return ink


def draw_row(painter: QPainter, box: QRectF, row: Row, em_px: float, unit_em: float) -> None:
    """Only the mark is coloured, so that a long list stays readable."""

    def cell(left_em: float, width_em: float) -> QRectF:
        return QRectF(box.left() + left_em * em_px, box.top(), width_em * em_px, box.height()) & box

    size, word_em = 0.93 * em_px, 7.0 if row.event else 4.0
    ink = draw_mark(painter, cell(0.2, 7.2).adjusted(0, 2, 0, -2), row, em_px)
    draw_text(painter, cell(2.3, 5.1), PRIORITY_WORD[row.alarm.priority], 0.87 * em_px, ink, bold=True)
    draw_text(painter, cell(7.9, word_em), row.word, size, bold=row.awaits_acknowledgement)
    left_em = 8.1 + word_em
    draw_text(
        painter, cell(left_em, 7.0), wording.utc(row.alarm.raised_s, "%d %b %H:%M"), size, PALETTE.secondary
    )
    draw_text(painter, cell(left_em + 7.0, unit_em), row.unit, size, bold=True)
    draw_text(painter, cell(left_em + 7.6 + unit_em, box.width()), row.text, size)
