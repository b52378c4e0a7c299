"""Where the operator sets the heave limit and the job's duration."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout

from estimation.heave.outlook import JOB_DURATION_RANGE_S, LIMIT_RANGE_M, HeaveCriteria
from estimation.operator_requests import SetCriteria
from widgets import wording
from widgets.number_field import MeasureField, NumberField
from widgets.parts import Card, button, label, spaced


class CriteriaPanel(Card):
    applied = Signal(object)

    def __init__(self) -> None:
        super().__init__("THIS JOB")
        self.limit = MeasureField("Heave limit", wording.units().length, LIMIT_RANGE_M, decimals=2, step=0.1)
        shortest, longest = (seconds / 60 for seconds in JOB_DURATION_RANGE_S)
        self.duration = NumberField("Job duration", "min", shortest, longest, decimals=1, step=1.0)
        self.apply_button = button("Apply", "primary")
        self._shown: tuple[str, HeaveCriteria] | None = None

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
            self.limit.set_in_force_si(criteria.limit_m)
            self.duration.set_in_force(criteria.job_duration_s / 60)

    def _mark_edits(self) -> None:
        edited = self.limit.edited or self.duration.edited
        self.apply_button.setEnabled(edited)
        self.set_note("Not applied yet" if edited else "", abnormal=True)

    def _apply(self) -> None:
        if self._shown is not None and (self.limit.edited or self.duration.edited):
            criteria = self._shown[1]
            job_s = round(60 * self.duration.value()) if self.duration.edited else criteria.job_duration_s
            self.applied.emit(SetCriteria(self.limit.value_si, job_s))
