"""Lanes on one time axis, which the wheel zooms and a drag pans."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QWidget

from estimation.binned import Binned
from estimation.motion.latest import HOLD_S
from estimation.records import Priority
from estimation.trend import Trend
from widgets import wording
from widgets.history import time_axis
from widgets.history.lanes import Lane, decision_readout
from widgets.history.traces import Frame, paint_decisions, paint_gaps, paint_lane
from widgets.painting import (
    CENTRE,
    PRIORITY_COLOUR,
    RIGHT,
    around,
    draw_priority,
    draw_text,
    painter_for,
    pen,
)
from widgets.theme import PALETTE, em

_ZOOM_PER_NOTCH = 1.4
_HEADING_EM, _STRIP_EM, _AXIS_EM = 1.6, 1.4, 1.5


class HistoryChart(QWidget):
    """The lanes are painted once for each view and kept, so that the cursor costs almost nothing."""

    moved = Signal(float, float)
    """The operator wants to see from this time to that."""
    zoomed = Signal(float, float)
    """The operator wants the span times this factor, about this time."""

    def __init__(self) -> None:
        super().__init__()
        self.span_s = (0.0, 1.0)
        self.trend: Trend | None = None
        self._lanes: list[Lane] = []
        self._problem, self._moment_s = "", np.nan
        self._seen = Binned.merged([], 0.0)
        self._picture: tuple[object, QPixmap] | None = None
        self._cursor_x: float | None = None
        self._held_s: float | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setAccessibleName("History chart")

    @property
    def columns(self) -> int:
        return max(200, round(self._area().width()))

    def show_view(
        self,
        span_s: tuple[float, float],
        lanes: list[Lane],
        trend: Trend | None,
        problem: str,
        moment_s: float,
    ) -> None:
        """The trend may be of an earlier span, while that of this one is being read."""
        self.span_s, self._lanes, self.trend = span_s, lanes, trend
        self._problem, self._moment_s, self._picture = problem, moment_s, None
        parts = (trend.fine, trend.coarse) if trend else ()
        seen = [p.bins((p.start_s + p.step_s >= span_s[0]) & (p.start_s <= span_s[1])) for p in parts]
        self._seen = Binned.merged(seen, 0.0)
        self.update()

    def readouts(self) -> list[str]:
        """When, then the decision, then each lane: at the cursor, or else over all that is in view."""
        when, bins = "Figures are for all that is in view", self._seen
        if self._cursor_x is not None and self.trend is not None:
            when, bins = _at(self.trend, self._time_s(self._cursor_x))
        if self.trend is None:
            return [""] * (len(self._lanes) + 2)
        return [when, decision_readout(bins), *(lane.readout(bins) for lane in self._lanes)]

    def paintEvent(self, event: QPaintEvent) -> None:
        size, area = em(self), self._area()
        look = (self.size(), self.devicePixelRatioF(), size, PALETTE.name)
        if self._picture is None or self._picture[0] != look:
            self._picture = look, self._painted()
        titles = [
            "ALARMS",
            "DECISION, worst on top",
            *(lane.heading(self._seen) for lane in self._lanes),
        ]
        with painter_for(self) as painter:
            painter.drawPixmap(0, 0, self._picture[1])
            if self._cursor_x is not None:
                painter.setPen(pen(PALETTE.text, 1.0))
                for box in self._boxes():
                    painter.drawLine(QLineF(self._cursor_x, box.top(), self._cursor_x, box.bottom()))
            ink = PALETTE.secondary if self._cursor_x is None else PALETTE.text
            for box, title, words in zip(self._boxes(), titles, self.readouts(), strict=True):
                row = QRectF(area.left(), box.top() - 1.4 * size, area.width(), 1.4 * size)
                taken = draw_text(painter, row, title, 0.8 * size, PALETTE.secondary, bold=True)
                draw_text(painter, row.adjusted(taken + size, 0, 0, 0), words, 0.93 * size, ink, RIGHT)

    def _painted(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(PALETTE.panel))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(self.font())
            size, frames = em(self), [Frame(box, self.span_s) for box in self._boxes()]
            self._paint_axis(painter, frames)
            if (trend := self.trend) is None:
                words = self._problem or "Reading…"
                painter.setPen(QColor(PALETTE.attention if self._problem else PALETTE.secondary))
                painter.drawText(self._area(), int(CENTRE) | Qt.TextFlag.TextWordWrap, words)
                return picture
            paint_decisions(painter, frames[1], trend)
            for frame, lane in zip(frames[2:], self._lanes, strict=True):
                paint_lane(painter, frame, lane, trend, self._seen, size)
            for frame in frames[1:]:
                paint_gaps(painter, frame, trend.gaps_s)
            self._paint_alarms(painter, frames, trend)
        return picture

    def _paint_axis(self, painter: QPainter, frames: list[Frame]) -> None:
        size, area = em(self), self._area()
        for time_s, words in time_axis.ticks(*self.span_s, int(area.width() / (5.2 * size))):
            x = round(float(frames[0].x(np.array(time_s))))
            for frame in frames[2:]:
                painter.fillRect(QRectF(x, frame.box.top(), 1, frame.box.height()), QColor(PALETTE.raised))
            if area.left() + size < x < self.width() - 2.1 * size:
                box = around(QPointF(x, area.bottom() + 0.9 * size), 6 * size, size)
                draw_text(painter, box, words, 0.87 * size, PALETTE.secondary, CENTRE)
        box = QRectF(0, area.bottom() + 0.4 * size, area.left() - 1.2 * size, size)
        draw_text(
            painter, box, "UTC" if wording.is_dated(self.span_s[1]) else "Log", 0.8 * size, PALETTE.secondary
        )

    def _paint_alarms(self, painter: QPainter, frames: list[Frame], trend: Trend) -> None:
        size, box = em(self), frames[0].box
        if self.span_s[0] <= self._moment_s <= self.span_s[1]:
            x = float(frames[0].x(np.array(self._moment_s)))
            painter.setPen(pen(PALETTE.text, 1.0, Qt.PenStyle.DashLine))
            for frame in frames[1:]:
                painter.drawLine(QLineF(x, frame.box.top(), x, frame.box.bottom()))
        # Marks that overlapped would read as one long alarm, so the most urgent stands for its neighbours.
        taken = np.zeros(self.width() + 1, bool)
        for priority in Priority:
            for x in np.sort(frames[0].x(trend.alarms.marks_s[priority])).tolist():
                if box.left() <= x <= box.right() and not taken[int(x)]:
                    taken[int(x - 1.1 * size) : int(x + 1.1 * size)] = True
                    centre = QPointF(x, box.center().y())
                    draw_priority(painter, centre, 0.45 * size, priority, PRIORITY_COLOUR[priority])

    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(3.4 * em(self), 0, -0.6 * em(self), -_AXIS_EM * em(self))

    def _boxes(self) -> Iterator[QRectF]:
        """The alarms' marks, the decision's strip, then the lanes."""
        size, area = em(self), self._area()
        spare = area.height() - size * (_HEADING_EM * (len(self._lanes) + 2) + 1 + _STRIP_EM)
        total, top = sum(lane.weight for lane in self._lanes), 0.0
        for height in (size, _STRIP_EM * size, *(spare * lane.weight / total for lane in self._lanes)):
            top += _HEADING_EM * size
            yield QRectF(area.left(), round(top), area.width(), max(1, round(height)))
            top += height

    def _time_s(self, x: float) -> float:
        (from_s, to_s), area = self.span_s, self._area()
        return from_s + (x - area.left()) / area.width() * (to_s - from_s)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoomed.emit(
            _ZOOM_PER_NOTCH ** (-event.angleDelta().y() / 120), self._time_s(event.position().x())
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        from_s, to_s = self.span_s
        if way := {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}.get(event.key()):
            self.moved.emit(from_s + way * (to_s - from_s) / 4, to_s + way * (to_s - from_s) / 4)
        elif way := {Qt.Key.Key_Plus.value: -1, Qt.Key.Key_Minus.value: 1}.get(event.key()):
            self.zoomed.emit(2.0**way, (from_s + to_s) / 2)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_s = self._time_s(event.position().x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_s = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, area = event.position().x(), self._area()
        self._cursor_x = x if area.left() <= x <= area.right() else None
        if self._held_s is not None:
            shift_s = self._held_s - self._time_s(x)
            self.moved.emit(self.span_s[0] + shift_s, self.span_s[1] + shift_s)
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._cursor_x = None
        self.update()


def _at(trend: Trend, time_s: float) -> tuple[str, Binned]:
    """The bin under the cursor, and words for its time. In a gap there is none."""
    if not ((trend.gaps_s[:, 0] <= time_s) & (time_s < trend.gaps_s[:, 1])).any():
        for bins, slack_s in ((trend.coarse, 0.0), (trend.fine, HOLD_S)):
            row = int(bins.start_s.searchsorted(time_s, "right")) - 1
            if row >= 0 and time_s < (start_s := float(bins.start_s[row])) + bins.step_s + slack_s:
                length = f"{wording.duration(bins.step_s)} from" if bins.step_s >= 1 else "At"
                return f"{length} {wording.moment(start_s)}", bins.bins(np.array([row]))
    return f"At {wording.moment(time_s)}", Binned.merged([], 0.0)
