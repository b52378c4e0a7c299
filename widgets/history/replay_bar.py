"""What marks a window as a replay: a band with its controls, a frame and a watermark."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from widgets.history.time_axis import span_words
from widgets.painting import CENTRE, RIGHT, around, draw_text, fill, ink_on, painter_for, pen
from widgets.parts import button, set_role, spaced, tab_button
from widgets.theme import PALETTE, em

_SPEEDS = {0: "Pause", 1: "1×", 10: "10×", 60: "60×"}


class _Band(QWidget):
    def __init__(self, period: str) -> None:
        super().__init__()
        self._period = period

    def paintEvent(self, event: QPaintEvent) -> None:
        size, ink = em(self), ink_on(PALETTE.accent)
        with painter_for(self) as painter:
            fill(painter, QRectF(self.rect()), PALETTE.accent, 0.3 * size)
            box = QRectF(self.rect()).adjusted(size, 0, -size, 0)
            taken = draw_text(painter, box, "REPLAY – NOT LIVE", 1.6 * size, ink, bold=True)
            draw_text(painter, box.adjusted(taken + size, 0, 0, 0), self._period, size, ink, RIGHT)


class Watermark(QWidget):
    """Lies over the whole window, so that an old GO is not taken for the present from across the room."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def paintEvent(self, event: QPaintEvent) -> None:
        size, box = em(self), QRectF(self.rect())
        with painter_for(self) as painter:
            painter.setPen(pen(PALETTE.accent, 0.8 * size))
            painter.drawRect(box)
            painter.setOpacity(0.2)
            centre = QPointF(box.center().x(), 0.36 * box.height())
            words = around(centre, box.width(), box.height())
            draw_text(painter, words, "R E P L A Y", box.width() / 6, PALETTE.accent, CENTRE, bold=True)


class ReplayBar(QWidget):
    page_chosen = Signal(str)
    speed_chosen = Signal(int)

    def __init__(self, from_s: float, to_s: float, pages: Sequence[str]) -> None:
        super().__init__()
        self.pages = {name: tab_button(name.capitalize()) for name in pages}
        self.speeds = {speed: tab_button(words) for speed, words in _SPEEDS.items()}
        self.leave = button("")
        row = spaced(QHBoxLayout(self))
        for name, tab in self.pages.items():
            tab.clicked.connect(lambda _, name=name: self.page_chosen.emit(name))
            row.addWidget(tab)
        row.addWidget(_Band(span_words(from_s, to_s)), 1)
        for speed, tab in self.speeds.items():
            tab.clicked.connect(lambda _, speed=speed: self.speed_chosen.emit(speed))
            row.addWidget(tab)
        row.addWidget(self.leave)

    def draw(self, page: str, speed: float, live_alarms: int) -> None:
        """This window may cover the live one, so it says when that has alarms waiting."""
        for name, tab in self.pages.items():
            tab.setChecked(name == page)
        for each, tab in self.speeds.items():
            tab.setChecked(each == speed)
        waiting = f"{live_alarms} LIVE ALARM{'S' * (live_alarms > 1)}: close replay"
        self.leave.setText(waiting if live_alarms else "Close replay")
        set_role(self.leave, "abnormal" if live_alarms else "")
