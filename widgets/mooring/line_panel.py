"""One line: its fatigue and load cell in words, and what the operator can say of it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout

from estimation.mooring.cells.state import Health
from estimation.mooring.fatigue.state import LineFatigue
from estimation.mooring.state import LineLoad
from estimation.operator_requests import ConfirmBreak, RenewLine, RestoreLine, SetLineLength
from widgets import wording
from widgets.confirm_button import ConfirmButton
from widgets.number_field import MeasureField
from widgets.parts import Card, button, label, spaced

_LEAST_TOP_M, _LONGEST_M = 0.2, 29_999.0


class LinePanel(Card):
    requested = Signal(object)

    def __init__(self) -> None:
        super().__init__("")
        self.words = label(role="note", wrap=True)
        self.length = MeasureField(
            "Length paid out", wording.units().length, (0.0, _LONGEST_M), decimals=2, step=0.5
        )
        self.apply_button = button("Apply", "primary")
        self.calibrate = ConfirmButton("Match load cell", "Press again to match")
        self.broken = ConfirmButton("Mark as broken", "Press again: broken")
        self.restore = ConfirmButton("Back in service", "Press again: whole")
        self.renew = ConfirmButton("Replaced by new", "Press again: new line")
        self._index = 0
        self._load: LineLoad | None = None
        self._shown: tuple[str, int, float] | None = None

        self.length.valueChanged.connect(lambda: self.apply_button.setEnabled(self.length.edited))
        self.length.entered.connect(self._apply)
        self.apply_button.clicked.connect(self._apply)
        self.calibrate.confirmed.connect(self._calibrate)
        self.broken.confirmed.connect(lambda: self.requested.emit(ConfirmBreak(self._index)))
        self.restore.confirmed.connect(lambda: self.requested.emit(RestoreLine(self._index)))
        self.renew.confirmed.connect(lambda: self.requested.emit(RenewLine(self._index)))
        row = spaced(QHBoxLayout(), spacing=6)
        for widget in (label("Length", "note"), self.length, self.apply_button, self.calibrate):
            row.addWidget(widget)
        row.addStretch()
        for control in (self.broken, self.restore, self.renew):
            row.addWidget(control)
        self.body.addWidget(self.words)
        self.body.addLayout(row)

    @property
    def in_use(self) -> bool:
        """While the operator is at work here, the page must not move on to another line."""
        return self.length.edited or self.length.hasFocus() or self.underMouse()

    def draw(self, unit: str, index: int, load: LineLoad) -> None:
        line, cell = load.line, load.cell
        self._index, self._load = index, load
        if (unit, index, line.length_m) != self._shown:
            self._shown = unit, index, line.length_m
            self.length.set_range_si(line.length_m - line.segments[0].length_m + _LEAST_TOP_M, _LONGEST_M)
            self.length.set_in_force_si(line.length_m)
            for control in (self.calibrate, self.broken, self.restore, self.renew):
                control.disarm()
        self.title.setText(line.name.upper())
        self.calibrate.setVisible(cell is not None)
        self.calibrate.setEnabled(cell is not None and cell.calibration is not None)
        self.broken.setVisible(load.broken is None)
        self.restore.setVisible(load.broken is not None and load.broken.confirmed)
        self.words.setText(_fatigue_words(load.fatigue))
        if cell is not None and cell.health is not Health.OK:
            self.set_note(f"Load cell: {wording.sentence(cell.reason)}", abnormal=True)
        elif cell is not None and cell.calibration is not None:
            pretension = wording.force(cell.calibration.pretension_N)
            length = wording.length(cell.calibration.length_m, 2)
            self.set_note(f"Its load cell suggests a length of {length}, and a pretension of {pretension}")
        else:
            self.set_note("")

    def _apply(self) -> None:
        if self.length.edited:
            self.requested.emit(SetLineLength(self._index, self.length.value_si))

    def _calibrate(self) -> None:
        if self._load and self._load.cell and (calibration := self._load.cell.calibration):
            self.requested.emit(SetLineLength(self._index, calibration.length_m, from_load_cell=True))


def _fatigue_words(fatigue: LineFatigue) -> str:
    if fatigue.used_share is None:
        return f"Fatigue is not known. {fatigue.note or 'No tension has been seen yet.'}"
    rate = (
        ""
        if fatigue.recent_share_per_year is None
        else f", lately {wording.life_share(fatigue.recent_share_per_year)} a year"
    )
    left = ""
    if (years := fatigue.life_left_years) is not None:
        left = f"; {'over 100' if years > 100 else f'{years:.1f}'} years left at the mean rate"
    counted, rough, unseen = map(
        wording.duration, (fatigue.observed_s, fatigue.catenary_s, fatigue.unobserved_s)
    )
    return (
        f"Fatigue: {wording.life_share(fatigue.used_share)} used{rate}{left} ({fatigue.curve}). "
        f"Observed {counted}; {rough} quasi-static, which counts low; {unseen} not observed. {fatigue.note}"
    ).strip()
