"""The question put to the operator when a line seems to have broken."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout

from estimation.mooring.state import MooringState
from estimation.operator_requests import ConfirmBreak, RestoreLine
from widgets import wording
from widgets.confirm_button import ConfirmButton
from widgets.parts import label, spaced


class BreakBar(QFrame):
    requested = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "question")
        self.words = label(role="lead", wrap=True)
        self.confirm = ConfirmButton("It is broken", "Press again: broken")
        self.reject = ConfirmButton("It is whole", "Press again: whole")
        self._asked: tuple[str, int] | None = None
        self.confirm.confirmed.connect(lambda: self._answer(ConfirmBreak))
        self.reject.confirmed.connect(lambda: self._answer(RestoreLine))
        layout = spaced(QHBoxLayout(self), margin=8)
        layout.addWidget(self.words, 1)
        layout.addWidget(self.confirm)
        layout.addWidget(self.reject)

    def draw(self, unit: str, state: MooringState | None) -> None:
        asked = None
        for index, load in enumerate(state.lines if state else ()):
            if asked is None and load.broken is not None and not load.broken.confirmed:
                asked = unit, index
                doubt = f" It could also be {load.broken.rivals}." if load.broken.rivals else ""
                self.words.setText(
                    f"{load.line.name} seems to have broken at {wording.utc(load.broken.time_s)}.{doubt} "
                    "The other lines' tensions assume that it has."
                )
        if asked != self._asked:
            self._asked = asked
            self.confirm.disarm()
            self.reject.disarm()
        self.setVisible(asked is not None)

    def _answer(self, request: type[ConfirmBreak] | type[RestoreLine]) -> None:
        if self._asked is not None:
            self.requested.emit(request(self._asked[1]))
