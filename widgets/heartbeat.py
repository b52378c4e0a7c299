"""The sign that the picture is alive."""

import time

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from widgets.painting import fill, painter_for
from widgets.theme import PALETTE, em

_BARS = 4
_STEP_S = 0.45


class Heartbeat(QWidget):
    """A lit bar that walks. It has no timer: it takes a step only when a newer snapshot is drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.steps = 0
        self._snapshot_s: float | None = None
        self._stepped_s = 0.0
        self.setAccessibleName("Heartbeat")
        self.setToolTip(
            "This moves while the screen and the calculations run. If it stops, trust nothing here."
        )
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(round(2.4 * em(self)), round(1.2 * em(self)))

    def draw(self, snapshot_s: float) -> None:
        if snapshot_s != self._snapshot_s and time.monotonic() - self._stepped_s >= _STEP_S:
            self._stepped_s = time.monotonic()
            self.steps += 1
            self.update()
        self._snapshot_s = snapshot_s

    def paintEvent(self, event: QPaintEvent) -> None:
        pitch = self.width() / _BARS
        with painter_for(self) as painter:
            for bar in range(_BARS):
                colour = PALETTE.text if bar == self.steps % _BARS else PALETTE.rule
                fill(painter, QRectF(bar * pitch, 0, 0.65 * pitch, self.height()), colour, 0.2 * pitch)
