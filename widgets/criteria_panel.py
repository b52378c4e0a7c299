"""Where the operator sets the heave limit and the job's duration."""

from PySide6.QtCore import QLocale, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QDoubleSpinBox, QGridLayout

from estimation.heave.outlook import JOB_DURATION_RANGE_S, LIMIT_RANGE_M, HeaveCriteria
from estimation.operator_requests import SetCriteria
from widgets.parts import Card, button, label, set_role, spaced

_FORGET_EDIT_MS = 30_000


class _NumberField(QDoubleSpinBox):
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

    @property
    def edited(self) -> bool:
        return self.value() != self._in_force

    def set_in_force(self, value: float) -> None:
        self.setValue(value)
        self._in_force = self.value()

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


class CriteriaPanel(Card):
    """An edit counts only once it is applied. One that is left is put back, lest it be read as in force."""

    applied = Signal(object)

    def __init__(self) -> None:
        super().__init__("THIS JOB")
        self.limit = _NumberField("Heave limit", "m", *LIMIT_RANGE_M, decimals=2, step=0.1)
        shortest, longest = (seconds / 60 for seconds in JOB_DURATION_RANGE_S)
        self.duration = _NumberField("Job duration", "min", shortest, longest, decimals=1, step=1.0)
        self.apply_button = button("Apply", "primary")
        self._shown: tuple[str, HeaveCriteria] | None = None
        self._forget = QTimer(self, singleShot=True, interval=_FORGET_EDIT_MS)
        self._forget.timeout.connect(self._show_in_force)

        grid = spaced(QGridLayout(), spacing=6)
        for column, (name, field) in enumerate(
            (("Heave limit, up or down", self.limit), ("Duration", self.duration))
        ):
            grid.addWidget(label(name, "note"), 0, column)
            grid.addWidget(field, 1, column)
            grid.setColumnStretch(column, 1)
            field.valueChanged.connect(self._mark_edits)
            field.entered.connect(self._apply)
        grid.addWidget(self.apply_button, 1, 2)
        self.apply_button.clicked.connect(self._apply)
        self.body.addLayout(grid)

    def draw(self, unit: str, criteria: HeaveCriteria) -> None:
        if (unit, criteria) != self._shown:
            self._shown = unit, criteria
            self._show_in_force()

    def _show_in_force(self) -> None:
        if self._shown is not None:
            self.limit.set_in_force(self._shown[1].limit_m)
            self.duration.set_in_force(self._shown[1].job_duration_s / 60)
            self._mark_edits()

    def _mark_edits(self) -> None:
        for field in (self.limit, self.duration):
            set_role(field, "pending" if field.edited else "")
        edited = self.limit.edited or self.duration.edited
        self.apply_button.setEnabled(edited)
        self.set_note("Not applied yet" if edited else "", abnormal=True)
        if edited:
            self._forget.start()

    def _apply(self) -> None:
        if self._shown is not None and (self.limit.edited or self.duration.edited):
            criteria = self._shown[1]
            limit_m = self.limit.value() if self.limit.edited else criteria.limit_m
            job_s = round(60 * self.duration.value()) if self.duration.edited else criteria.job_duration_s
            self.applied.emit(SetCriteria(limit_m, job_s))
