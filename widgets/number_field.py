"""A number that the operator edits, and that counts only once it is applied."""

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDoubleSpinBox

from widgets.parts import set_role

_FORGET_EDIT_MS = 30_000


class NumberField(QDoubleSpinBox):
    """An edit that is left is put back, lest it be read as in force."""

    entered = Signal()

    def __init__(self, name: str, unit: str, low: float, high: float, decimals: int, step: float) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setLocale(QLocale.c())
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setSuffix(f" {unit}")
        self.setButtonSymbols(QAbstractSpinBox.ButtonSymbols.NoButtons)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._in_force = self.value()
        self._forget = QTimer(self, singleShot=True, interval=_FORGET_EDIT_MS)
        self._forget.timeout.connect(lambda: self.setValue(self._in_force))
        self.valueChanged.connect(self._mark)

    @property
    def edited(self) -> bool:
        return self.value() != self._in_force

    def set_in_force(self, value: float) -> None:
        self.setValue(value)
        self._in_force = self.value()
        self.valueChanged.emit(self._in_force)

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        """A decimal comma is a point. Left to Qt it is ignored, and 1,2 m would become 12 m."""
        return super().validate(text.replace(",", "."), position)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A brush of the wheel must not move a limit."""
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entered.emit()

    def _mark(self) -> None:
        set_role(self, "pending" if self.edited else "")
        self._forget.start()
