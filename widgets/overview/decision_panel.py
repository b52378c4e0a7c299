"""GO, MARGINAL, NO-GO or NO DATA, to be read from across the room."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from estimation.heave.outlook import Decision
from estimation.operator_requests import EndConnection, StartConnection
from estimation.quality import Quality
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.painting import DECISION_COLOUR, around, draw_decision, draw_text, fill, ink_on, painter_for, pen
from widgets.parts import Card, button, label, set_role, spaced
from widgets.theme import PALETTE, em


class DecisionSign(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.decision = Decision.NO_DATA
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName(self.decision.label)

    def set_decision(self, decision: Decision) -> None:
        if decision is not self.decision:
            self.decision = decision
            self.setAccessibleName(decision.label)
            self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(round(16 * em(self)), round(5 * em(self)))

    def paintEvent(self, event: QPaintEvent) -> None:
        box, unit = QRectF(self.rect()), em(self)
        colour = DECISION_COLOUR[self.decision]
        with painter_for(self) as painter:
            fill(painter, box, colour, 0.4 * unit)
            if self.decision is Decision.NO_DATA:
                # Grey means all is well elsewhere on the screen, so this grey needs a frame.
                painter.setPen(pen(PALETTE.attention, 0.25 * unit, Qt.PenStyle.DashLine))
                painter.drawRect(box.adjusted(0.4 * unit, 0.4 * unit, -0.4 * unit, -0.4 * unit))
            font = painter.font()
            font.setPixelSize(100)
            font.setWeight(QFont.Weight.Bold)
            # In units of the letters' height: the symbol, a gap, and the word.
            span = 1.2 + QFontMetricsF(font).horizontalAdvance(self.decision.label) / 100
            size = min(0.62 * box.height(), (box.width() - 2.6 * unit) / span)
            row = around(box.center(), span * size, size)
            symbol = QPointF(row.left() + 0.45 * size, row.center().y())
            draw_decision(painter, symbol, 0.42 * size, self.decision, ink_on(colour))
            word = row.adjusted(1.2 * size, -0.04 * size, size, 0)
            draw_text(painter, word, self.decision.label, size, ink_on(colour), bold=True)


class DecisionPanel(Card):
    marked = Signal(object)

    def __init__(self) -> None:
        super().__init__("CONNECTION NOW")
        self.sign = DecisionSign()
        self.reason = label(role="lead", wrap=True)
        self.reason.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.caveat = label(role="abnormal", wrap=True)
        self.chance = label(role="figure")
        self.terms = label(role="note", wrap=True)
        self._under_way = False
        self.mark = button("")
        self.mark.clicked.connect(
            lambda: self.marked.emit(EndConnection() if self._under_way else StartConnection())
        )
        self.heading.addWidget(self.mark)
        risk = spaced(QHBoxLayout(), spacing=12)
        risk.addWidget(self.chance)
        risk.addWidget(self.terms, 1)
        self.body.addWidget(self.sign, 1)
        self.body.addWidget(self.reason)
        self.body.addWidget(self.caveat)
        self.body.addLayout(risk)

    def draw(self, snapshot: Snapshot) -> None:
        outlook, criteria = snapshot.heave, snapshot.criteria
        self.sign.set_decision(outlook.decision)
        newest = snapshot.connections[0] if snapshot.connections else None
        self._under_way = newest is not None and newest.end_s is None
        self.mark.setText("End connection" if self._under_way else "Start connection")
        set_role(self.mark, "primary" if self._under_way else "")
        self.set_note(
            wording.stopwatch(snapshot.time_s - newest.start_s) if newest and self._under_way else ""
        )
        self.reason.setText(wording.sentence(outlook.reason))
        # Room for two lines always, so that the sign does not jump as the reason changes.
        self.reason.setMinimumHeight(2 * self.reason.fontMetrics().lineSpacing())
        degraded = outlook.status.quality is Quality.DEGRADED
        self.caveat.setText(wording.sentence(outlook.status.reason) if degraded else "")
        self.caveat.setVisible(degraded)
        downhole = snapshot.downhole if outlook.downhole_binds else None
        self.chance.setText(wording.chance(downhole.p_exceed if downhole else outlook.p_exceed))
        event = (
            "the well's margin is used up"
            if downhole
            else f"heave passes ±{wording.length(criteria.limit_m, 2)}"
        )
        within = wording.duration(criteria.job_duration_s).replace(" ", "\N{NO-BREAK SPACE}")
        self.terms.setText(
            f"chance that {event} in the next {within}\n"
            f"GO below {100 * criteria.marginal_risk:g} %, NO-GO above {100 * criteria.no_go_risk:g} %"
        )
