"""Text and symbols for widgets that paint themselves. Every colour has a shape of its own."""

import math
from typing import Generic, TypeVar

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from estimation.heave.outlook import Decision
from estimation.mooring.state import Level
from estimation.records import Priority
from widgets.theme import PALETTE
from widgets.theme import ink_on as ink_on

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter

_Key = TypeVar("_Key")


class _Colours(Generic[_Key]):
    """Looks a colour up, by its role, in the palette that is in use at the time."""

    def __init__(self, roles: dict[_Key, str]) -> None:
        self._roles = roles

    def __getitem__(self, key: _Key) -> str:
        return str(getattr(PALETTE, self._roles[key]))


PRIORITY_COLOUR = _Colours({Priority.HIGH: "alarm", Priority.MEDIUM: "warning", Priority.LOW: "caution"})
PRIORITY_WORD = {Priority.HIGH: "ALARM", Priority.MEDIUM: "WARNING", Priority.LOW: "CAUTION"}
LEVEL_PRIORITY = {Level.WARNING: Priority.MEDIUM, Level.ALARM: Priority.HIGH}
DECISION_COLOUR = _Colours(
    {Decision.GO: "go", Decision.MARGINAL: "caution", Decision.NO_GO: "alarm", Decision.NO_DATA: "rule"}
)


def level_colour(level: Level, normal: str) -> str:
    return normal if level is Level.NORMAL else PRIORITY_COLOUR[LEVEL_PRIORITY[level]]


def painter_for(widget: QWidget) -> QPainter:
    painter = QPainter(widget)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    return painter


def pen(colour: str, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def fill(painter: QPainter, box: QRectF, colour: str, radius: float = 0.0) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(box, radius, radius)


def draw_text(
    painter: QPainter,
    box: QRectF,
    text: str,
    size: float,
    colour: str | None = None,
    align: Qt.AlignmentFlag = LEFT,
    bold: bool = False,
) -> float:
    """One line, cut short with an ellipsis where the box is too narrow. Returns its width."""
    font = painter.font()
    font.setPixelSize(max(1, round(size)))
    font.setWeight(QFont.Weight.Bold if bold else QFont.Weight.Normal)
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.setFont(font)
    painter.setPen(QColor(colour or PALETTE.text))
    painter.drawText(box, int(align) | Qt.TextFlag.TextDontClip | Qt.TextFlag.TextSingleLine, text)
    return metrics.horizontalAdvance(text)


def around(centre: QPointF, width: float, height: float) -> QRectF:
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def _points(centre: QPointF, radius: float, *points: tuple[float, float]) -> QPolygonF:
    return QPolygonF([centre + QPointF(x, y) * radius for x, y in points])


_TRIANGLE = ((0.0, -0.95), (1.05, 0.85), (-1.05, 0.85))


def draw_priority(painter: QPainter, centre: QPointF, radius: float, priority: Priority, colour: str) -> None:
    """A triangle for an alarm, a circle for a warning and a square for a caution."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    if priority is Priority.HIGH:
        painter.drawPolygon(_points(centre, radius, *_TRIANGLE))
    elif priority is Priority.MEDIUM:
        painter.drawEllipse(centre, 0.9 * radius, 0.9 * radius)
    else:
        painter.drawRect(around(centre, 1.6 * radius, 1.6 * radius))


def draw_decision(painter: QPainter, centre: QPointF, radius: float, decision: Decision, colour: str) -> None:
    painter.setPen(pen(colour, 0.16 * radius))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if decision is Decision.GO:
        painter.drawEllipse(centre, radius, radius)
        painter.drawPolyline(_points(centre, radius, (-0.45, 0.02), (-0.12, 0.38), (0.47, -0.35)))
    elif decision is Decision.MARGINAL:
        painter.drawPolygon(_points(centre, radius, *_TRIANGLE))
        painter.drawPolyline(_points(centre, radius, (0, -0.3), (0, 0.22)))
        painter.drawPoint(centre + QPointF(0, 0.53 * radius))
    elif decision is Decision.NO_GO:
        corners = [math.tau * (k + 0.5) / 8 for k in range(8)]
        painter.drawPolygon(_points(centre, 1.06 * radius, *((math.cos(a), math.sin(a)) for a in corners)))
        painter.drawPolyline(_points(centre, radius, (-0.38, -0.38), (0.38, 0.38)))
        painter.drawPolyline(_points(centre, radius, (-0.38, 0.38), (0.38, -0.38)))
    else:
        painter.drawPolygon(_points(centre, 1.15 * radius, (0, -1), (1, 0), (0, 1), (-1, 0)))
        draw_text(painter, around(centre, 2 * radius, 2 * radius), "?", 1.15 * radius, colour, CENTRE, True)
