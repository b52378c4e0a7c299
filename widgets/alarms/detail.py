"""The chosen alarm in full, with all that the operator can do to it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from estimation.alarms import LONGEST_SHELF_S, State
from estimation.operator_requests import Acknowledge, Reinstate, Shelve, TakeOutOfService
from widgets import wording
from widgets.alarms.row import Row
from widgets.chooser import Chooser
from widgets.parts import Card, button, label, spaced

_SHELVES_S = {"15 min": 900, "30 min": 1800, "1 h": 3600, "2 h": 7200, "4 h": 14_400, "12 h": 43_200}
_LONGEST_REASON = 200


class AlarmDetail(Card):
    requested = Signal(str, object)
    show_moment = Signal(str, float)

    def __init__(self) -> None:
        super().__init__("CHOSEN ALARM")
        self.row: Row | None = None
        self._pressed_for: Row | None = None
        self.name = label(role="lead", wrap=True)
        self.message, self.advice = label(wrap=True), label(wrap=True)
        self.standing = label(role="note", wrap=True)
        self.acknowledge, self.history = button("Acknowledge", "primary"), button("Show in history")
        self.reason = QLineEdit(placeholderText="Reason for setting it aside", maxLength=_LONGEST_REASON)
        self.length = Chooser()
        self.length.setAccessibleName("Time on the shelf")
        self.shelve = button("Shelve for")
        self.out_of_service, self.reinstate = button("Out of service"), button("Put back")
        self._lay_out()
        self.reason.textChanged.connect(self._enable)
        self.acknowledge.pressed.connect(lambda: setattr(self, "_pressed_for", self.row))
        self.acknowledge.clicked.connect(self._acknowledge)
        self.history.clicked.connect(self._show_moment)
        for each in (self.shelve, self.out_of_service, self.reinstate):
            each.clicked.connect(lambda _=False, pressed=each: self._move(pressed))
        self.draw(None)

    def _lay_out(self) -> None:
        words = QWidget()
        column = spaced(QVBoxLayout(words), spacing=5)
        for each in (self.name, self.message, self.advice, self.standing):
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            column.addWidget(each)
        column.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setStyleSheet("QScrollArea, QScrollArea > QWidget > QWidget { background: transparent; }")
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(words)
        grid = spaced(QGridLayout(), spacing=6)
        grid.addWidget(self.acknowledge, 0, 0)
        grid.addWidget(self.history, 0, 1)
        grid.addWidget(self.reason, 1, 0, 1, 2)
        grid.addWidget(self.shelve, 2, 0)
        grid.addWidget(self.length, 2, 1)
        grid.addWidget(self.out_of_service, 3, 0)
        grid.addWidget(self.reinstate, 3, 1)
        self.body.addWidget(scroll, 1)
        self.body.addLayout(grid)

    def draw(self, row: Row | None) -> None:
        """A reason that was typed for one alarm never passes to another."""
        before, self.row = self.row, row
        if row is None or before is None or row.key != before.key:
            self.reason.clear()
            self.length.clear()
            for words, shelf_s in _SHELVES_S.items():
                if row is not None and shelf_s <= LONGEST_SHELF_S[row.alarm.priority]:
                    self.length.addItem(words, shelf_s)
        self.name.setText(f"{row.unit}: {row.alarm.entry.title}" if row else "")
        self.message.setText(row.message if row else "Click an alarm to see what to do.")
        self.advice.setText(f"What to do: {row.alarm.entry.advice}" if row else "")
        self.standing.setText(_standing(row) if row else "")
        self._enable()

    def _enable(self) -> None:
        row, has_reason = self.row, bool(self.reason.text().strip())
        alarm = row.alarm if row is not None and not row.event else None
        can_set_aside = alarm is not None and alarm.state is not State.OUT_OF_SERVICE
        self.acknowledge.setEnabled(row is not None and row.awaits_acknowledgement)
        self.history.setEnabled(row is not None)
        self.reason.setEnabled(can_set_aside)
        self.length.setEnabled(can_set_aside)
        self.shelve.setEnabled(can_set_aside and has_reason)
        self.out_of_service.setEnabled(can_set_aside and has_reason)
        self.reinstate.setEnabled(alarm is not None and alarm.set_aside_by_operator)

    def _acknowledge(self) -> None:
        if (seen := self._pressed_for) is not None:
            self.requested.emit(seen.unit, Acknowledge(seen.alarm.tag, seen.alarm.raised_s))

    def _show_moment(self) -> None:
        if self.row is not None:
            self.show_moment.emit(self.row.unit, self.row.alarm.raised_s)

    def _move(self, pressed: QWidget) -> None:
        if self.row is not None:
            tag, reason = self.row.alarm.tag, self.reason.text()
            requests: dict[QWidget, object] = {
                self.shelve: Shelve(tag, self.length.currentData(), reason),
                self.out_of_service: TakeOutOfService(tag, reason),
                self.reinstate: Reinstate(tag),
            }
            self.requested.emit(self.row.unit, requests[pressed])
            self.reason.clear()


def _standing(row: Row) -> str:
    alarm, when = row.alarm, wording.moment(row.alarm.raised_s)
    if row.event:
        return f"{row.word} {when}."
    if (aside := alarm.aside) is None:
        return f"Began {when}. {alarm.state.capitalize()}."
    back = "" if aside.until_s is None else f" Back at {wording.utc(aside.until_s)} UTC."
    return f"{aside.note}\nBegan {when}. {'Still active' if alarm.active else 'Cleared'}.{back}"
