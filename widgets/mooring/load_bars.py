"""A bar per mooring line, against its warning and alarm levels."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from estimation.mooring.state import Level, Levels, LineLoad, MooringState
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
)
from widgets.parts import Card, label, mark_note
from widgets.theme import PALETTE, em

_COLUMNS = 4
_ROW_EM = 2.9
_SCALE_PAST_ALARM = 1.25


class LoadBars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.loads: tuple[LineLoad, ...] = ()
        self._levels: Levels | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def draw(self, state: MooringState | None) -> None:
        levels, loads = (state.levels, state.lines) if state else (None, ())
        resized = len(loads) != len(self.loads)
        self._levels, self.loads = levels, loads
        if resized:
            self.updateGeometry()
        self.update()

    @property
    def _columns(self) -> int:
        """More than usual where that would take more than four rows."""
        return max(1, min(_COLUMNS, len(self.loads)), math.ceil(len(self.loads) / 4))

    def sizeHint(self) -> QSize:
        return QSize(0, round(math.ceil(len(self.loads) / self._columns) * _ROW_EM * em(self)))

    def cell(self, index: int) -> QRectF:
        row, column = divmod(index, self._columns)
        width, height = self.width() / self._columns, _ROW_EM * em(self)
        return QRectF(column * width, row * height, width, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._levels is None:
            return
        unit = em(self)
        with painter_for(self) as painter:
            for index, load in enumerate(self.loads):
                cell = self.cell(index)
                inner = cell.adjusted(0.6 * unit, 0.15 * unit, -0.6 * unit, -0.4 * unit)
                self._draw_words(painter, QRectF(inner.left(), inner.top(), inner.width(), 1.4 * unit), load)
                bar = QRectF(inner.left(), inner.bottom() - 0.75 * unit, inner.width(), 0.65 * unit)
                self._draw_bar(painter, bar, load, self._levels)

    def _draw_words(self, painter: QPainter, row: QRectF, load: LineLoad) -> None:
        unit = em(self)
        if load.broken is not None:
            taken = draw_text(painter, row, wording.break_word(load.broken), unit, align=RIGHT, bold=True)
        elif load.tension_N is None:
            taken = draw_text(painter, row, "NO DATA", unit, PALETTE.secondary, RIGHT)
        else:
            share = f"{100 * load.tension_N / load.line.breaking_load_N:.0f} %"
            draw_text(painter, row, share, 1.1 * unit, align=RIGHT, bold=True)
            force = wording.force(load.tension_N)
            taken = 3.4 * unit + draw_text(
                painter, row.adjusted(0, 0, -3.4 * unit, 0), force, unit, align=RIGHT
            )
        name = row.adjusted(0, 0, -taken - 0.5 * unit, 0)
        if (level := Level.ALARM if load.broken else load.level) is not Level.NORMAL:
            symbol = QPointF(row.left() + 0.5 * unit, row.center().y())
            draw_priority(painter, symbol, 0.5 * unit, LEVEL_PRIORITY[level], level_colour(level, ""))
            name.adjust(1.4 * unit, 0, 0, 0)
        draw_text(painter, name, load.line.name, unit, PALETTE.secondary)

    def _draw_bar(self, painter: QPainter, bar: QRectF, load: LineLoad, levels: Levels) -> None:
        unit = em(self)

        def x_at(share: float) -> float:
            return bar.left() + bar.width() * min(1.0, share / (_SCALE_PAST_ALARM * levels.alarm_share))

        fill(painter, bar, PALETTE.alarm if load.broken else PALETTE.raised)
        if load.tension_N is not None:
            filled = QRectF(
                bar.topLeft(), QPointF(x_at(load.tension_N / load.line.breaking_load_N), bar.bottom())
            )
            fill(painter, filled, level_colour(load.level, PALETTE.muted))
        for share in (levels.warning_share, levels.alarm_share):
            tick = QRectF(
                x_at(share) - 0.06 * unit, bar.top() - 0.15 * unit, 0.12 * unit, bar.height() + 0.3 * unit
            )
            fill(painter, tick, PALETTE.secondary)
        if load.peak_N is not None and load.tension_N is not None:
            dot = QRectF(0, 0, 0.5 * unit, 0.5 * unit)
            dot.moveCenter(QPointF(x_at(load.peak_N / load.line.breaking_load_N), bar.center().y()))
            fill(painter, dot, PALETTE.text, 0.25 * unit)


class LoadsCard(Card):
    """Line tensions in some form, with how they were estimated and how far to trust them."""

    def __init__(self, content: QWidget) -> None:
        super().__init__("")
        self.status = label(role="abnormal", wrap=True)
        self.body.addWidget(content)
        self.body.addWidget(self.status)

    def draw(self, snapshot: Snapshot, key: str) -> None:
        state = snapshot.mooring
        if state is None:
            self.title.setText("LINE TENSION")
            self.set_note("No mooring is set up for this unit")
            self.status.hide()
            return
        self.title.setText(f"LINE TENSION, {state.method.upper()}")
        warning, alarm = 100 * state.levels.warning_share, 100 * state.levels.alarm_share
        self.set_note(f"warning at {warning:.0f} and alarm at {alarm:.0f} % of breaking load · {key}")
        doubts = [state.status]
        if state.offset is not None and state.break_watch.quality is not Quality.WARMING_UP:
            doubts.append(state.break_watch)
        reasons = [wording.sentence(doubt.reason) for doubt in doubts if doubt.quality is not Quality.GOOD]
        self.status.setText(" ".join([*reasons, snapshot.unit.example_note]).strip())
        self.status.setVisible(bool(self.status.text()))
        mark_note(self.status, bool(reasons))
