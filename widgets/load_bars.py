"""A bar per mooring line, against its warning and alarm levels."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from estimation.mooring.layout import Mooring
from estimation.mooring.state import Level, LineLoad
from estimation.quality import Quality
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.painting import (
    LEVEL_PRIORITY,
    RIGHT,
    draw_priority,
    draw_text,
    fill,
    level_colour,
    painter_for,
    pen,
)
from widgets.parts import Card, label, set_role
from widgets.theme import PALETTE, em

_ROW_EM = 2.9
_SCALE_PAST_ALARM = 1.25


class LoadBars(QWidget):
    picked = Signal(int)

    def __init__(self, columns: int) -> None:
        super().__init__()
        self.loads: tuple[LineLoad, ...] = ()
        self.highlighted: int | None = None
        self._most_columns = columns
        self._mooring: Mooring | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def set_loads(self, mooring: Mooring | None, loads: tuple[LineLoad, ...]) -> None:
        resized = len(loads) != len(self.loads)
        self._mooring, self.loads = mooring, loads
        if resized:
            self.updateGeometry()
        self.update()

    @property
    def _columns(self) -> int:
        """More than asked for where that would take more than four rows."""
        return max(1, min(self._most_columns, len(self.loads)), math.ceil(len(self.loads) / 4))

    def sizeHint(self) -> QSize:
        return QSize(0, round(math.ceil(len(self.loads) / self._columns) * _ROW_EM * em(self)))

    def cell(self, index: int) -> QRectF:
        row, column = divmod(index, self._columns)
        width, height = self.width() / self._columns, _ROW_EM * em(self)
        return QRectF(column * width, row * height, width, height)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for index in range(len(self.loads)):
            if self.cell(index).contains(event.position()):
                self.picked.emit(index)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._mooring is None:
            return
        unit = em(self)
        with painter_for(self) as painter:
            for index, load in enumerate(self.loads):
                cell = self.cell(index)
                if index == self.highlighted:
                    painter.setPen(pen(PALETTE.accent, unit / 12))
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                    painter.drawRoundedRect(cell.adjusted(1, 1, -1, -1), 0.3 * unit, 0.3 * unit)
                inner = cell.adjusted(0.6 * unit, 0.15 * unit, -0.6 * unit, -0.4 * unit)
                self._draw_words(painter, QRectF(inner.left(), inner.top(), inner.width(), 1.4 * unit), load)
                bar = QRectF(inner.left(), inner.bottom() - 0.75 * unit, inner.width(), 0.65 * unit)
                self._draw_bar(painter, bar, load, self._mooring)

    def _draw_words(self, painter: QPainter, row: QRectF, load: LineLoad) -> None:
        unit = em(self)
        if load.tension_N is None:
            taken = draw_text(painter, row, "NO DATA", unit, PALETTE.secondary, RIGHT)
        else:
            share = f"{100 * load.tension_N / load.line.breaking_load_N:.0f} %"
            draw_text(painter, row, share, 1.1 * unit, align=RIGHT, bold=True)
            force = wording.kilonewtons(load.tension_N)
            taken = 3.4 * unit + draw_text(
                painter, row.adjusted(0, 0, -3.4 * unit, 0), force, unit, align=RIGHT
            )
        name = row.adjusted(0, 0, -taken - 0.5 * unit, 0)
        if load.level is not Level.NORMAL:
            symbol = QPointF(row.left() + 0.5 * unit, row.center().y())
            draw_priority(
                painter, symbol, 0.5 * unit, LEVEL_PRIORITY[load.level], level_colour(load.level, "")
            )
            name.adjust(1.4 * unit, 0, 0, 0)
        draw_text(painter, name, load.line.name, unit, PALETTE.secondary)

    def _draw_bar(self, painter: QPainter, bar: QRectF, load: LineLoad, mooring: Mooring) -> None:
        unit = em(self)

        def x_at(share: float) -> float:
            return bar.left() + bar.width() * min(1.0, share / (_SCALE_PAST_ALARM * mooring.alarm_share))

        fill(painter, bar, PALETTE.raised)
        if load.tension_N is not None:
            filled = QRectF(
                bar.topLeft(), QPointF(x_at(load.tension_N / load.line.breaking_load_N), bar.bottom())
            )
            fill(painter, filled, level_colour(load.level, PALETTE.muted))
        for share in (mooring.warning_share, mooring.alarm_share):
            tick = QRectF(
                x_at(share) - 0.06 * unit, bar.top() - 0.15 * unit, 0.12 * unit, bar.height() + 0.3 * unit
            )
            fill(painter, tick, PALETTE.secondary)
        if load.peak_N is not None and load.tension_N is not None:
            dot = QRectF(0, 0, 0.5 * unit, 0.5 * unit)
            dot.moveCenter(QPointF(x_at(load.peak_N / load.line.breaking_load_N), bar.center().y()))
            fill(painter, dot, PALETTE.text, 0.25 * unit)


class LoadsCard(Card):
    """The bars, with how they were estimated and how far to trust them."""

    def __init__(self, columns: int) -> None:
        super().__init__("")
        self.bars = LoadBars(columns)
        self.status = label(role="abnormal", wrap=True)
        self.body.addWidget(self.bars)
        self.body.addWidget(self.status)

    def draw(self, snapshot: Snapshot) -> None:
        state, mooring = snapshot.mooring, snapshot.unit.mooring
        self.bars.set_loads(mooring, state.lines if state else ())
        if state is None or mooring is None:
            self.title.setText("LINE TENSION")
            self.set_note("No mooring is set up for this unit")
            self.status.hide()
            return
        self.title.setText(f"LINE TENSION, {state.method.upper()}")
        self.set_note(
            f"% of breaking load · marks at {100 * mooring.warning_share:g} and "
            f"{100 * mooring.alarm_share:g} % · dot: 10 min peak"
        )
        reason = "" if state.status.quality is Quality.GOOD else state.status.reason
        self.status.setText(f"{reason} {snapshot.unit.example_note}".strip())
        self.status.setVisible(bool(self.status.text()))
        set_role(self.status, "abnormal" if reason else "note")
