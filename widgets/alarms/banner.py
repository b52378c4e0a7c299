"""The site's most urgent alarm and what to do about it, on every page."""

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from estimation.alarms.catalogue import Kind
from estimation.operator_requests import Acknowledge
from widgets import wording
from widgets.alarms.row import Row, draw_mark
from widgets.painting import PRIORITY_WORD, draw_text, fill, painter_for
from widgets.parts import button, spaced
from widgets.theme import PALETTE, em
from widgets.view import View


class AlarmBanner(QWidget):
    requested = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.shown: Row | None = None
        self._pressed_for: Row | None = None
        self.no_sound = button("No sound", "abnormal")
        self.more = button("")
        self.silence = button("Silence")
        self.acknowledge = button("Acknowledge", "primary")
        self.acknowledge.pressed.connect(self._remember)
        self.acknowledge.clicked.connect(self._acknowledge)
        self._words = QWidget()
        layout = spaced(QHBoxLayout(self), margin=5)
        layout.addWidget(self._words, 1)
        for each in (self.no_sound, self.more, self.silence, self.acknowledge):
            layout.addWidget(each)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def draw(self, view: View, is_sounding: bool, sound_problem: str) -> None:
        alarms = view.alarms
        shown = Row(alarms[0].unit, alarms[0].alarm) if alarms else None
        faults = sum(item.alarm.entry.kind is Kind.SYSTEM for item in alarms[1:])
        counts = {
            "more": len(alarms[1:]) - faults,
            "system fault" if faults == 1 else "system faults": faults,
            "set aside": 0 if alarms[1:] else sum(len(unit.alarms_aside) for unit in view.site.values()),
        }
        more = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
        if (shown, more, sound_problem) != (self.shown, self.more.text(), self.no_sound.toolTip()):
            self.shown = shown
            self.setAccessibleName(shown.message if shown else "No alarms")
            self.update()
        self.more.setText(more)
        self.more.setVisible(bool(more))
        self.no_sound.setToolTip(sound_problem)
        self.no_sound.setVisible(bool(sound_problem))
        self.silence.setEnabled(is_sounding)
        self.acknowledge.setEnabled(shown is not None and shown.awaits_acknowledgement)

    def _remember(self) -> None:
        """An alarm that appears while the button is held has not been read."""
        self._pressed_for = self.shown

    def _acknowledge(self) -> None:
        if (seen := self._pressed_for) is not None:
            self.requested.emit(seen.unit, Acknowledge(seen.alarm.tag, seen.alarm.raised_s))

    def paintEvent(self, event: QPaintEvent) -> None:
        box, em_px = QRectF(self.rect()), em(self)
        words = QRectF(0.8 * em_px, 0, self._words.geometry().right() - 0.8 * em_px, box.height())
        with painter_for(self) as painter:
            fill(painter, box, PALETTE.panel, 0.3 * em_px)
            if (row := self.shown) is None:
                draw_text(painter, words, "No alarms", 1.05 * em_px, PALETTE.secondary)
                return
            alarm, ink = row.alarm, draw_mark(painter, box, row, em_px)
            is_fault = alarm.entry.kind is Kind.SYSTEM
            columns = (
                (
                    PRIORITY_WORD[alarm.priority] if alarm.active else "CLEARED",
                    "System fault" * is_fault,
                    6.0,
                ),
                (row.unit, f"{wording.utc(alarm.raised_s)} UTC", 12.0),
                (row.message, alarm.entry.advice, box.width()),
            )
            words.setLeft(2.4 * em_px)
            for number, (upper, lower, most_em) in enumerate(columns):
                cell = QRectF(words.left(), 0, most_em * em_px, box.height()) & words
                top = cell.adjusted(0, 0, 0, -0.36 * box.height() * bool(lower))
                bottom = cell.adjusted(0, 0.48 * box.height(), 0, 0)
                used_px = max(
                    draw_text(painter, top, upper, 1.05 * em_px, ink, bold=number < 2),
                    draw_text(painter, bottom, lower, 0.85 * em_px, ink),
                )
                words.setLeft(words.left() + used_px + 1.2 * em_px)
