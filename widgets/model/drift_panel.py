"""The unit's parameters against their baseline, and what the twin has taken of them."""

from dataclasses import replace

from PySide6.QtCore import Signal

from estimation.display_units import FORCES
from estimation.operator_requests import AcceptParameters, NewBaseline, UndoParameters
from estimation.twin.parameters.state import DriftOutlook, Parameter, Tracking
from widgets import wording
from widgets.confirm_button import ConfirmButton
from widgets.parts import Card, button, label
from widgets.table import TextTable
from widgets.theme import PALETTE

_TITLES = ("", "Now", "Baseline", "Change", "State")
_CHANGE, _STATE = 3, 4


class DriftPanel(Card):
    requested = Signal(object)

    def __init__(self) -> None:
        super().__init__("PARAMETER DRIFT")
        self.table = TextTable(_TITLES, stretch=_STATE)
        self.table.setWordWrap(False)
        self.words = label(role="note", wrap=True)
        self.accept = ConfirmButton("Accept into twin", "Press again: accept")
        self.undo = button("Undo")
        self.new_baseline = ConfirmButton("New baseline", "Press again: restart")
        self._drawn: DriftOutlook | None = None

        self.accept.confirmed.connect(lambda: self.requested.emit(AcceptParameters()))
        self.undo.clicked.connect(lambda: self.requested.emit(UndoParameters()))
        self.new_baseline.confirmed.connect(lambda: self.requested.emit(NewBaseline()))
        for control in (self.accept, self.undo, self.new_baseline):
            self.heading.addWidget(control)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.words)
        self._show(None)

    def disarm(self) -> None:
        """A first press must not carry over to another unit."""
        self.accept.disarm()
        self.new_baseline.disarm()

    def draw(self, outlook: DriftOutlook | None) -> None:
        if outlook is not self._drawn:
            self._show(outlook)

    def _show(self, outlook: DriftOutlook | None) -> None:
        self._drawn = outlook
        parameters = outlook.parameters if outlook else ()
        self.table.set_rows([_row(_in_crew_units(each)) for each in parameters], row_em=1.35)
        self.table.horizontalHeader().setVisible(bool(parameters))
        for row, each in enumerate(parameters):
            self.table.mark(row, _CHANGE, PALETTE.caution if each.drifted else "")
            if (item := self.table.item(row, _STATE)) is not None:
                item.setToolTip(item.text())
        self.accept.setEnabled(outlook is not None and outlook.can_accept)
        self.undo.setEnabled(outlook is not None and outlook.can_undo)
        self.new_baseline.setEnabled(any(each.baseline is not None for each in parameters))
        self.words.setText(_words(outlook))


def _in_crew_units(parameter: Parameter) -> Parameter:
    """Those who give forces in kips give a displacement in them too."""
    kips, tonnes = FORCES["kips"], FORCES["tonnes"]
    if parameter.unit != tonnes.symbol or wording.units().force != kips:
        return parameter
    value, sd, baseline = (
        None if mass is None else kips.from_si(tonnes.to_si(mass))
        for mass in (parameter.value, parameter.sd, parameter.baseline)
    )
    return replace(parameter, unit=kips.symbol, value=value, sd=sd, baseline=baseline)


def _row(parameter: Parameter) -> tuple[str, ...]:
    value, baseline, unit = parameter.value, parameter.baseline, parameter.unit
    now, change, decimals = wording.UNKNOWN, wording.UNKNOWN, 0
    if value is not None and parameter.sd is not None:
        decimals = int(value < 50 and unit == "s")
        now = f"{value:,.{decimals}f} ± {wording.quantity(2 * parameter.sd, unit, decimals)}"
        if baseline is not None:
            change = wording.quantity(100 * (value / baseline - 1), "%", signed=True)
    state = parameter.tracking.capitalize()
    if parameter.drifted:
        state = "DRIFTED" if parameter.tracking is Tracking.TRACKING else f"DRIFTED, {parameter.tracking}"
    state = f"{state}: {wording.sentence(parameter.reason)}" if parameter.reason else state
    return parameter.name, now, wording.quantity(baseline, unit, decimals), change, state


def _words(outlook: DriftOutlook | None) -> str:
    if outlook is None:
        return "Parameters are not tracked for this unit now."
    if (accepted := outlook.accepted) is None:
        return f"{outlook.basis} The twin runs on the site file."
    ratios = {
        "mooring": accepted.mooring_stiffness,
        "mass": accepted.mass,
        "tilt stiffness": accepted.tilt_stiffness,
        "damping": accepted.damping,
    }
    taken = ", ".join(f"{name} {100 * ratio:.0f} %" for name, ratio in ratios.items() if ratio != 1)
    return f"{outlook.basis} Accepted: {taken}."
