"""A number that the operator edits, and that counts only once it is applied."""

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDoubleSpinBox

from estimation.display_units import Measure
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


class MeasureField(NumberField):
    """Typed in the crew's unit, and read in SI. A value that is not edited keeps every digit it came with."""

    def __init__(
        self, name: str, measure: Measure, range_si: tuple[float, float], decimals: int, step: float
    ) -> None:
        super().__init__(name, measure.symbol, 0.0, 0.0, measure.decimals(decimals), step)
        self._measure, self._in_force_si = measure, range_si[0]
        self.set_range_si(*range_si)
        self.set_in_force_si(range_si[0])

    @property
    def value_si(self) -> float:
        if not self.edited:
            return self._in_force_si
        # The ends of the range are rounded for the screen, and may lie just outside it.
        return min(max(self._measure.to_si(self.value()), self._range_si[0]), self._range_si[1])

    def set_range_si(self, low_si: float, high_si: float) -> None:
        self._range_si = low_si, high_si
        self.setRange(self._measure.from_si(low_si), self._measure.from_si(high_si))

    def set_in_force_si(self, value_si: float) -> None:
        self._in_force_si = value_si
        self.set_in_force(self._measure.from_si(value_si))
