"""The unit from above, inside its watch circles."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from estimation import channels
from estimation.mooring.layout import Mooring
from estimation.mooring.state import Level, MooringState
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.painting import (
    CENTRE,
    LEFT,
    RIGHT,
    around,
    draw_text,
    fill,
    ink_on,
    level_colour,
    painter_for,
    pen,
)
from widgets.theme import PALETTE, em

_TRACK_POINTS = 200
_HULL = ((1.0, 0.0), (0.45, 0.6), (-0.8, 0.6), (-0.8, -0.6), (0.45, -0.6))


class PlanView(QWidget):
    """North is up where the site's heading is known, else the bow.

    Offsets are to scale. Anchors lie far outside the picture, so each line shows only its direction.
    """

    def __init__(self) -> None:
        super().__init__()
        self.highlighted: int | None = None
        self._snapshot: Snapshot | None = None
        self._heading_rad = 0.0
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def draw(self, snapshot: Snapshot) -> None:
        self._snapshot, self._heading_rad = snapshot, snapshot.unit.heading_rad or 0.0
        self.update()

    def on_screen(self, x: float, y: float) -> QPointF:
        """A vector in the site's axes, as a step to the right and down."""
        cos, sin = math.cos(self._heading_rad), math.sin(self._heading_rad)
        return QPointF(x * sin - y * cos, -x * cos - y * sin)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._snapshot is None:
            return
        state, mooring, unit = self._snapshot.mooring, self._snapshot.unit.mooring, em(self)
        if state is None or mooring is None:
            return
        rim = min(self.width(), self.height()) / 2 - unit
        offset_m = state.offset.distance_m if state.offset else 0.0
        per_m = (rim - 2.2 * unit) / max(mooring.offset_alarm_m, offset_m)
        with painter_for(self) as painter:
            up = "▲ North" if self._snapshot.unit.heading_rad is not None else "▲ Bow"
            draw_text(painter, QRectF(0, 0, 8 * unit, 1.4 * unit), up, 0.9 * unit, PALETTE.secondary, LEFT)
            self._draw_key(painter, mooring)
            painter.translate(QRectF(self.rect()).center())
            self._draw_circles(painter, mooring, state.offset_level, per_m)
            at = (
                self.on_screen(state.offset.surge_m, state.offset.sway_m) * per_m
                if state.offset
                else QPointF()
            )
            self._draw_lines(painter, state, at, rim)
            if state.offset is None:
                fill(painter, around(at, 9 * unit, 2.4 * unit), PALETTE.rule, 0.3 * unit)
                draw_text(
                    painter, around(at, 9 * unit, 2.4 * unit), "NO DATA", 1.4 * unit, align=CENTRE, bold=True
                )
                return
            track = state.track.rows(slice(None, None, 1 + len(state.track) // _TRACK_POINTS))
            points = zip(track[channels.SURGE].tolist(), track[channels.SWAY].tolist(), strict=True)
            painter.setPen(pen(PALETTE.muted, 1))
            painter.drawPolyline([self.on_screen(x, y) * per_m for x, y in points if math.isfinite(x + y)])
            cos, sin = math.cos(state.offset.yaw_rad), math.sin(state.offset.yaw_rad)
            hull = [at + self.on_screen(x * cos - y * sin, x * sin + y * cos) * unit for x, y in _HULL]
            painter.setPen(pen(PALETTE.panel, 0.1 * unit))
            painter.setBrush(QColor(level_colour(state.offset_level, PALETTE.text)))
            painter.drawPolygon(QPolygonF(hull))

    def _draw_key(self, painter: QPainter, mooring: Mooring) -> None:
        unit = em(self)
        row = QRectF(0, self.height() - 1.3 * unit, self.width(), 1.3 * unit)
        for text, align in (
            (f"Warning {wording.units().length.brief(mooring.offset_warning_m)}", LEFT),
            (f"Alarm {wording.units().length.brief(mooring.offset_alarm_m)}", RIGHT),
        ):
            draw_text(painter, row, text, 0.87 * unit, PALETTE.secondary, align)
        for left, style in (
            (0.1 * unit, Qt.PenStyle.DashLine),
            (self.width() - 2.6 * unit, Qt.PenStyle.SolidLine),
        ):
            painter.setPen(pen(PALETTE.secondary, 0.1 * unit, style))
            painter.drawLine(
                QPointF(left, row.top() - 0.2 * unit), QPointF(left + 2.5 * unit, row.top() - 0.2 * unit)
            )

    def _draw_circles(self, painter: QPainter, mooring: Mooring, level: Level, per_m: float) -> None:
        unit = em(self)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for circle, radius_m, style in (
            (Level.WARNING, mooring.offset_warning_m, Qt.PenStyle.DashLine),
            (Level.ALARM, mooring.offset_alarm_m, Qt.PenStyle.SolidLine),
        ):
            colour = level_colour(circle if level >= circle else Level.NORMAL, PALETTE.secondary)
            painter.setPen(pen(colour, 0.1 * unit, style))
            painter.drawEllipse(QPointF(), radius_m * per_m, radius_m * per_m)
        painter.setPen(pen(PALETTE.secondary, 0.1 * unit))
        for arm in (QPointF(0.4 * unit, 0), QPointF(0, 0.4 * unit)):
            painter.drawLine(-arm, arm)

    def _draw_lines(self, painter: QPainter, state: MooringState, at: QPointF, rim: float) -> None:
        unit = em(self)
        for index, load in enumerate(state.lines):
            x, y, _ = load.line.anchor_m
            end = self.on_screen(x, y) * (rim / max(math.hypot(x, y), 1e-9))
            chosen = index == self.highlighted
            colour = level_colour(load.level, PALETTE.accent if chosen else PALETTE.rule)
            if load.broken is not None:
                colour = PALETTE.alarm
            painter.setPen(
                pen(
                    colour,
                    (0.2 if chosen else 0.1) * unit,
                    Qt.PenStyle.DotLine if load.broken else Qt.PenStyle.SolidLine,
                )
            )
            painter.drawLine(end * 0.65 if load.broken else at, end)
            tag = around(end, 1.6 * unit, 1.6 * unit)
            fill(painter, tag, colour, 0.8 * unit)
            draw_text(painter, tag, str(index + 1), 0.9 * unit, ink_on(colour), CENTRE, bold=True)
