"""Painting binned samples so that no peak is lost and no gap is bridged."""

import math
from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter

from estimation.binned import Binned
from estimation.heave.outlook import Decision
from estimation.motion.latest import HOLD_S
from estimation.series import FloatArray
from estimation.trend import SHARES, Trend
from widgets.history.lanes import Lane
from widgets.painting import DECISION_COLOUR, RIGHT, draw_text, pen
from widgets.theme import PALETTE

_THINNEST_PX = 2.0


@dataclass(frozen=True)
class Frame:
    """A box on the screen, and the times and values at its edges."""

    box: QRectF
    span_s: tuple[float, float]
    range_si: tuple[float, float] = (0.0, 1.0)

    def x(self, time_s: FloatArray) -> FloatArray:
        share = (time_s - self.span_s[0]) / (self.span_s[1] - self.span_s[0])
        return np.clip(self.box.left() + share * self.box.width(), -1e5, 1e5)

    def y(self, value_si: FloatArray) -> FloatArray:
        low, high = self.range_si
        return self.box.bottom() - (value_si - low) / (high - low) * self.box.height()


def paint_lane(painter: QPainter, frame: Frame, lane: Lane, trend: Trend, seen: Binned, size: float) -> None:
    """`seen` is the part in view, which sets the scale. Zero is always on it."""
    reach = max(lane.measure.from_si(lane.reach_si(seen)), 10.0**-lane.decimals) if len(seen) else 0.0
    if not any(seen.count(name).any() for name in lane.columns):
        return
    steps = max(1, min(5, int(frame.box.height() / (1.7 * size) / (2 if lane.limit else 1))))
    unit = 10 ** math.floor(math.log10(reach / steps))
    step = next(unit * m for m in (1, 2, 5, 10) if reach / (unit * m) < steps + 1)
    step = step / 2 if step > reach else step
    top_si = lane.measure.to_si(1.1 * reach)
    frame = Frame(frame.box, frame.span_s, (-top_si if lane.limit else 0.0, top_si))
    count = int(1.1 * reach / step)
    for value in step * np.arange(-count if lane.limit else 0, count + 1):
        y = float(frame.y(lane.measure.to_si(value)))
        painter.fillRect(QRectF(frame.box.left(), round(y), frame.box.width(), 1), QColor(PALETTE.raised))
        box = QRectF(0, y - size, frame.box.left() - 0.4 * size, 2 * size)
        draw_text(painter, box, f"{value:z,.6g}".replace("-", "−"), 0.8 * size, PALETTE.secondary, RIGHT)
    painter.save()
    painter.setClipRect(frame.box)
    on_top = lane.highest(seen)
    for name in sorted(lane.columns, key=lambda name: name == on_top):
        band, line = PALETTE.rule, PALETTE.muted
        if name == on_top:
            band, line = (PALETTE.accent,) * 2 if lane.columns[name] else (PALETTE.muted, PALETTE.text)
        _paint_bands(painter, frame, trend.coarse, name, band)
        _paint_line(painter, frame, trend.fine, name, line)
    if lane.limit is not None:
        _paint_limit(painter, frame, trend, lane.limit, size)
    painter.restore()


def _paint_line(painter: QPainter, frame: Frame, bins: Binned, name: str, colour: str) -> None:
    """Through both ends of each bin, in the order in which the line is going."""
    if not len(bins):
        return
    low, high = bins.least(name), bins.greatest(name)
    falling = np.diff(low + high, prepend=np.inf) < 0
    values = np.column_stack([np.where(falling, high, low), np.where(falling, low, high)]).ravel()
    time_s = (bins.start_s[:, None] + bins.step_s * np.array([0.25, 0.75])).ravel()
    known = np.isfinite(values)
    joined = known & np.roll(known, -1) & (np.diff(time_s, append=np.inf) <= HOLD_S + bins.step_s)
    painter.setPen(pen(colour, 1.0))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(
        pg.arrayToQPath(frame.x(time_s), frame.y(np.nan_to_num(values)), joined.astype(np.int32))
    )


def _paint_bands(painter: QPainter, frame: Frame, bins: Binned, name: str, colour: str) -> None:
    top, bottom = frame.y(bins.greatest(name)), frame.y(bins.least(name))
    _fill(painter, _edges(frame, bins), top, np.maximum(bottom, top + 1), QBrush(QColor(colour)))


def _paint_limit(painter: QPainter, frame: Frame, trend: Trend, name: str, size: float) -> None:
    """Where it was changed within a bin, the stricter one. An outline keeps it in sight over the bars."""
    lines = []
    for bins in (trend.fine, trend.coarse):
        bins = bins.bins(bins.count(name) > 0)
        limit_si = bins.least(name)
        apart = np.diff(bins.start_s, prepend=-np.inf) > HOLD_S + bins.step_s
        first = np.flatnonzero(apart | (np.diff(limit_si, prepend=np.nan) != 0))
        last = np.append(first[1:], len(bins))[: len(first)] - 1
        left, right = frame.x(bins.start_s[first]), frame.x(bins.start_s[last] + bins.step_s)
        for levels in (frame.y(limit_si[first]), frame.y(-limit_si[first])):
            lines += [QLineF(*ends) for ends in np.column_stack([left, levels, right, levels]).tolist()]
    for colour, width in ((PALETTE.panel, 0.24 * size), (PALETTE.accent, 0.12 * size)):
        painter.setPen(pen(colour, width))
        painter.drawLines(lines)


def paint_decisions(painter: QPainter, frame: Frame, trend: Trend) -> None:
    """Each column is shared out by time, the worst on top. The briefest NO-GO keeps a visible height."""
    painter.save()
    painter.setClipRect(frame.box)
    for bins in (trend.fine, trend.coarse):
        bins = bins.bins(bins.count(SHARES[Decision.GO]) > 0)
        order = (Decision.NO_GO, Decision.MARGINAL, Decision.NO_DATA, Decision.GO)
        shares = np.array([bins.mean(SHARES[decision]) for decision in order])
        shares = np.where(shares > 0, np.maximum(shares, _THINNEST_PX / frame.box.height()), 0.0)
        heights = frame.box.height() * shares / shares.sum(axis=0)
        tops = frame.box.top() + np.cumsum(heights, axis=0) - heights
        # From the best to the worst, so that the worst wins a pixel that two bins share.
        for decision, top, height in reversed(list(zip(order, tops, heights, strict=True))):
            brush = QBrush(QColor(DECISION_COLOUR[decision]))
            _fill(painter, _edges(frame, bins), np.where(height > 0, top, np.nan), top + height, brush)
    painter.restore()


def paint_gaps(painter: QPainter, frame: Frame, gaps_s: FloatArray) -> None:
    left, right = np.clip(frame.x(gaps_s.T), frame.box.left(), frame.box.right())
    top, bottom = np.where(right > left, frame.box.top(), np.nan), np.full(len(left), frame.box.bottom())
    for brush in (QBrush(QColor(PALETTE.window)), QBrush(QColor(PALETTE.rule), Qt.BrushStyle.BDiagPattern)):
        _fill(painter, (left, right), top, bottom, brush)


def _edges(frame: Frame, bins: Binned) -> tuple[FloatArray, FloatArray]:
    """A bin lasts until the next one, unless a gap comes first."""
    next_s = np.append(bins.start_s[1:], np.inf)[: len(bins)]
    end_s = np.where(next_s - bins.start_s <= HOLD_S + bins.step_s, next_s, bins.start_s + bins.step_s)
    return frame.x(bins.start_s), frame.x(end_s)


def _fill(
    painter: QPainter,
    sides: tuple[FloatArray, FloatArray],
    top: FloatArray,
    bottom: FloatArray,
    brush: QBrush,
) -> None:
    """In whole pixels, and at least one wide, so that neighbours meet without a seam."""
    left, top = np.round(sides[0]), np.round(top)
    boxes = np.column_stack(
        [left, top, np.maximum(np.round(sides[1]) - left, 1), np.maximum(np.round(bottom) - top, 1)]
    )
    for x, y, width, height in boxes[np.isfinite(boxes).all(axis=1)].astype(int).tolist():
        painter.fillRect(x, y, width, height, brush)
