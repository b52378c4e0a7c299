"""The site's alarm rate over 12 hours, against ISA-18.2's figures for one operator."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from estimation.alarms.rates import FLOOD, MOST, TARGET, Rates
from widgets.painting import LEFT, RIGHT, draw_text, fill, painter_for, pen
from widgets.parts import Card, label
from widgets.theme import PALETTE, em


class _Bars(QWidget):
    """A bar that runs off the top is a flood, whose size the words give."""

    counts: tuple[int, ...] = ()

    def paintEvent(self, event: QPaintEvent) -> None:
        em_px, top = em(self), 1.3 * FLOOD
        plot = QRectF(self.rect()).adjusted(0, 0, -4.2 * em_px, -1.2 * em_px)
        with painter_for(self) as painter:
            for index, count in enumerate(self.counts):
                width, height = plot.width() / len(self.counts), plot.height() * min(1.0, count / top)
                bar = QRectF(index * width, plot.bottom() - height, 0.75 * width, height)
                fill(painter, bar, PALETTE.warning if count > FLOOD else PALETTE.secondary)
            for count, words in ((0, ""), (MOST, f"{MOST} most"), (FLOOD, f"{FLOOD} flood")):
                y = plot.bottom() - plot.height() * count / top
                painter.setPen(
                    pen(PALETTE.muted, 1, Qt.PenStyle.DashLine if count else Qt.PenStyle.SolidLine)
                )
                painter.drawLine(QLineF(0, y, plot.right(), y))
                beside = QRectF(plot.right() + 0.4 * em_px, y - em_px, 3.8 * em_px, 2 * em_px)
                draw_text(painter, beside, words, 0.8 * em_px, PALETTE.secondary)
            below = QRectF(0, plot.bottom(), plot.width(), 1.2 * em_px)
            for words, align in (("12 h ago", LEFT), ("now", RIGHT)):
                draw_text(painter, below, words, 0.8 * em_px, PALETTE.secondary, align)


class AlarmRate(Card):
    def __init__(self) -> None:
        super().__init__("ALARMS PER 10 MIN")
        self.bars, self.words = _Bars(), label(role="note", wrap=True)
        self.body.addWidget(self.bars, 1)
        self.body.addWidget(self.words)

    def draw(self, rates: Rates) -> None:
        now = rates.counts[-1]
        self.set_note(f"FLOOD: {now} now" if now > FLOOD else f"{now} now", abnormal=now > FLOOD)
        self.words.setText(
            f"All units: mean {rates.mean:.1f}, worst {rates.peak}.\n"
            f"ISA-18.2 aims at a mean of {TARGET}, and {MOST} at most."
        )
        if rates.counts != self.bars.counts:
            self.bars.counts = rates.counts
            self.bars.update()
