"""The site from above, north up, with a symbol for the state of each unit."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from estimation.heave.outlook import Decision
from estimation.series import FloatArray
from estimation.unit import Position
from widgets import wording
from widgets.fleet.rows import STANDING_PRIORITY, FleetRow, Standing
from widgets.painting import (
    CENTRE,
    PRIORITY_COLOUR,
    RIGHT,
    around,
    draw_decision,
    draw_priority,
    draw_text,
    fill,
    painter_for,
    pen,
)
from widgets.theme import PALETTE, em

_EARTH_RADIUS_M = 6_371_000.0
_LEAST_SPAN_M = 2000.0
_LABEL_EM, _WIDEST_LABEL_EM = 0.8, 7.0


def east_and_south_m(positions: Sequence[Position]) -> FloatArray:
    """From the middle of the site, on a flat earth. A site may straddle the date line."""
    latitude = np.array([position.latitude_rad for position in positions])
    turn = np.array(
        [math.remainder(p.longitude_rad - positions[0].longitude_rad, math.tau) for p in positions]
    )
    places = _EARTH_RADIUS_M * np.column_stack([turn * math.cos(latitude.mean()), -latitude])
    return np.asarray(places - (places.min(axis=0) + places.max(axis=0)) / 2)


def draw_standing(painter: QPainter, centre: QPointF, radius: float, standing: Standing) -> None:
    if standing is Standing.NORMAL:
        fill(painter, around(centre, 0.9 * radius, 0.9 * radius), PALETTE.muted, radius)
    elif standing is Standing.NO_DATA:
        draw_decision(painter, centre, radius, Decision.NO_DATA, PALETTE.attention)
    else:
        priority = STANDING_PRIORITY[standing]
        # The rim keeps a pale colour visible by day.
        draw_priority(painter, centre, 1.14 * radius, priority, PALETTE.secondary)
        draw_priority(painter, centre, radius, priority, PRIORITY_COLOUR[priority])


class FleetMap(QWidget):
    """It is painted anew only when a unit's state changes. Of names that collide, the worst is kept."""

    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._units: list[tuple[Standing, str, Position]] = []
        self._chosen = ""
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def draw(self, rows: Sequence[FleetRow], chosen: str) -> None:
        units = sorted((row.standing, row.name, row.position) for row in rows if row.position)
        if (units, chosen) != (self._units, self._chosen):
            self._units, self._chosen = units, chosen
            self.update()

    def places(self) -> dict[str, QPointF]:
        """Of the units that have a position, worst first."""
        if not self._units:
            return {}
        places_m, per_m = self._projected()
        middle = self._field().center()
        pairs = zip(self._units, places_m.tolist(), strict=True)
        return {name: middle + QPointF(*place_m) * per_m for (_, name, _), place_m in pairs}

    def mousePressEvent(self, event: QMouseEvent) -> None:
        away = {name: (place - event.position()).manhattanLength() for name, place in self.places().items()}
        if away and away[nearest := min(away, key=away.__getitem__)] < 2 * em(self):
            self.picked.emit(nearest)

    def paintEvent(self, event: QPaintEvent) -> None:
        unit, places = em(self), self.places()
        with painter_for(self) as painter:
            if not places:
                words = "No unit has a position"
                draw_text(painter, QRectF(self.rect()), words, unit, PALETTE.secondary, CENTRE)
                return
            self._draw_margins(painter)
            for standing, name, _ in reversed(self._units):
                draw_standing(painter, places[name], 0.65 * unit, standing)
            if self._chosen in places:
                painter.setPen(pen(PALETTE.accent, 0.12 * unit))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(places[self._chosen], 0.9 * unit, 0.9 * unit)
            self._draw_names(painter, places)

    def _field(self) -> QRectF:
        unit = em(self)
        return QRectF(self.rect()).adjusted(2 * unit, 3.2 * unit, -2 * unit, -4.2 * unit)

    def _projected(self) -> tuple[FloatArray, float]:
        places_m, field = east_and_south_m([position for *_, position in self._units]), self._field()
        width_m, height_m = np.maximum(np.ptp(places_m, axis=0), _LEAST_SPAN_M)
        return places_m, max(1e-9, float(min(field.width() / width_m, field.height() / height_m)))

    def _draw_names(self, painter: QPainter, places: dict[str, QPointF]) -> None:
        unit, font = em(self), self.font()
        font.setPixelSize(round(_LABEL_EM * unit))
        font.setBold(True)
        metrics, taken = QFontMetricsF(font), list[QRectF]()
        for standing, name, _ in self._units:
            width = min(metrics.horizontalAdvance(name) + 2, _WIDEST_LABEL_EM * unit)
            box = around(places[name] + QPointF(0, 1.4 * unit), width, unit)
            box.moveLeft(min(max(0.0, box.left()), self.width() - width))
            if not any(box.intersects(other) for other in taken):
                taken.append(box)
                normal = standing is Standing.NORMAL
                colour = PALETTE.secondary if normal else PALETTE.text
                draw_text(painter, box, name, _LABEL_EM * unit, colour, CENTRE, bold=not normal)

    def _draw_margins(self, painter: QPainter) -> None:
        unit, distance = em(self), wording.units().distance
        size, per_m = 0.8 * unit, self._projected()[1]
        row = QRectF(0, 0, self.width(), 1.3 * unit)
        draw_text(painter, row, "▲ North", size, PALETTE.secondary)
        most = distance.from_si(0.3 * self.width() / per_m)
        decade = 10.0 ** math.floor(math.log10(most))
        shown = max(step * decade for step in (1, 2, 5) if step * decade <= most * 1.001)
        length = distance.to_si(shown) * per_m
        fill(painter, QRectF(row.right() - length, row.center().y(), length, 0.15 * unit), PALETTE.secondary)
        words = f"{shown:g} {distance.symbol}"
        draw_text(painter, row.adjusted(0, 0, -length - 0.5 * unit, 0), words, size, PALETTE.secondary, RIGHT)
        row.moveBottom(self.height())
        for standing in Standing:
            draw_standing(painter, QPointF(row.left() + 0.6 * unit, row.center().y()), 0.45 * unit, standing)
            row.setLeft(row.left() + 1.35 * unit)
            words = standing.label.capitalize()
            row.setLeft(row.left() + 0.5 * unit + draw_text(painter, row, words, size, PALETTE.secondary))
