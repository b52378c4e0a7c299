"""A button for what cannot be undone."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication, QPushButton

from widgets.parts import set_role

_ARMED_MS = 6000


class ConfirmButton(QPushButton):
    """It acts on a second press. A dialog would cover the alarms, and stay there if it were forgotten."""

    confirmed = Signal()

    def __init__(self, text: str, armed_text: str) -> None:
        super().__init__(text)
        self._text, self._armed_text = text, armed_text
        self._armed = QTimer(self, singleShot=True, interval=_ARMED_MS)
        self._armed.timeout.connect(self.disarm)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._press)

    def disarm(self) -> None:
        self._armed.stop()
        self.setText(self._text)
        set_role(self, "")

    def _press(self) -> None:
        if not self._armed.isActive():
            self._armed.start()
            self.setText(self._armed_text)
            set_role(self, "abnormal")
        elif _ARMED_MS - self._armed.remainingTime() > QApplication.doubleClickInterval():
            self.disarm()
            self.confirmed.emit()
