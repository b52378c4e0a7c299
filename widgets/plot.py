"""The plot that all pages use."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QVBoxLayout, QWidget

from estimation.display_units import Measure
from estimation.series import FloatArray
from widgets.parts import spaced
from widgets.theme import PALETTE, em, in_use


def with_gaps(x: FloatArray, y: FloatArray, longest_step: float) -> tuple[FloatArray, FloatArray]:
    """Break the line wherever samples are missing, so that a gap is never drawn as data."""
    after_gap = np.flatnonzero(np.diff(x) > longest_step) + 1
    return np.insert(x, after_gap, x[after_gap]), np.insert(y, after_gap, np.nan)


def _tick_words(values: list[float], scale: float, spacing: float) -> list[str]:
    return [f"{value * scale:z,.6g}".replace("-", "−") for value in values]


class Plot(QWidget):
    """Fixed axes that no stray touch can move. Items are made once; after that only their data change."""

    def __init__(self, x_label: str, y_label: str) -> None:
        super().__init__()
        self._canvas = pg.PlotWidget(background=PALETTE.panel, enableMenu=False)
        self._canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.item = self._canvas.getPlotItem()
        self.item.setMouseEnabled(x=False, y=False)
        self.item.hideButtons()
        self.item.disableAutoRange()
        self.item.showGrid(x=True, y=True, alpha=0.12)
        for side, text in (("bottom", x_label), ("left", y_label)):
            axis = self.item.getAxis(side)
            axis.setLabel(text or None)
            axis.tickStrings = _tick_words
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0)
        self._pens: dict[Any, tuple[str, float, Qt.PenStyle]] = {}
        self._texts: dict[Any, str] = {}
        self._bands: list[Band] = []
        self._ranges: tuple[tuple[float, float], tuple[float, float]] | None = None
        spaced(QVBoxLayout(self)).addWidget(self._canvas)
        self._recolour()

    def measure_axis(self, side: str, name: str, measure: Measure) -> None:
        """Data stay in SI; this axis is ticked and labelled in the crew's unit. With no name, only ticked."""
        axis = self.item.getAxis(side)
        axis.setLabel(f"{name}, {measure.symbol}" if name else None)
        axis.setScale(measure.from_si(1.0))

    def add_curve(self, colour: str, width: float = 2.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> Any:
        curve = pg.PlotCurveItem(antialias=True, connect="finite")
        # Qt strokes a wide smooth line many times faster as separate segments than as one path.
        curve.setSegmentedLineMode("on" if style is Qt.PenStyle.SolidLine else "off")
        self.item.addItem(curve)
        self.set_pen(curve, colour, width, style)
        return curve

    def add_band(self, colour: str, opacity: float = 0.22) -> "Band":
        self._bands.append(Band(self.item, colour, opacity))
        return self._bands[-1]

    def add_rule(self, colour: str, angle: int = 0, style: Qt.PenStyle = Qt.PenStyle.DashLine) -> Any:
        rule = pg.InfiniteLine(angle=angle)
        self.item.addItem(rule, ignoreBounds=True)
        self.set_pen(rule, colour, 1.5, style)
        return rule

    def add_text(self, anchor: tuple[float, float], colour: str | None = None, text: str = "") -> Any:
        colour = colour or PALETTE.secondary
        item = pg.TextItem(text, color=colour, anchor=anchor)
        self.item.addItem(item, ignoreBounds=True)
        self._texts[item] = colour
        return item

    def set_pen(
        self, item: Any, colour: str, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine
    ) -> None:
        if self._pens.get(item) != (colour, width, style):
            self._pens[item] = (colour, width, style)
            self._scale_pen(item)

    def set_ranges(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        if (x, y) != self._ranges:
            self._ranges = (x, y)
            # The margin lets the first and last ticks keep their labels.
            self.item.setXRange(*x, padding=0.03)
            self.item.setYRange(*y, padding=0.0)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.StyleChange):
            font = self.font()
            font.setPixelSize(round(0.87 * em(self)))
            for side in ("bottom", "left"):
                axis = self.item.getAxis(side)
                axis.setStyle(tickFont=font)
                axis.label.setFont(font)
                axis.setTickDensity((1.3 if side == "left" else 0.9) * math.sqrt(15 / em(self)))
            self.item.getAxis("left").setWidth(4.0 * em(self))
            self.item.getAxis("bottom").setHeight(
                (2.9 if self.item.getAxis("bottom").labelText else 1.4) * em(self)
            )
            self.item.layout.setContentsMargins(
                0.3 * em(self), 0.5 * em(self), 0.3 * em(self), 0.3 * em(self)
            )
            for text in self._texts:
                text.setFont(font)
            for item in self._pens:
                self._scale_pen(item)
            self._recolour()
        super().changeEvent(event)

    def _recolour(self) -> None:
        self._canvas.setBackground(PALETTE.panel)
        for side in ("bottom", "left"):
            axis = self.item.getAxis(side)
            axis.setPen(PALETTE.rule)
            axis.setTickPen(PALETTE.secondary)
            axis.setTextPen(PALETTE.secondary)
        for text, colour in self._texts.items():
            text.setColor(in_use(colour))
        for band in self._bands:
            band.recolour()

    def _scale_pen(self, item: Any) -> None:
        colour, width, style = self._pens[item]
        item.setPen(pg.mkPen(in_use(colour), width=width * em(self) / 15, style=style))


class Band:
    """The shaded area between two curves."""

    def __init__(self, plot_item: Any, colour: str, opacity: float) -> None:
        self._colour, self._opacity = colour, opacity
        self._outline = pg.PlotCurveItem(pen=None, fillLevel="enclosed", antialias=True)
        plot_item.addItem(self._outline)
        self.recolour()

    def recolour(self) -> None:
        shade = QColor(in_use(self._colour))
        shade.setAlphaF(self._opacity)
        self._outline.setBrush(shade)

    def set_data(self, x: FloatArray, low: FloatArray, high: FloatArray) -> None:
        known = np.isfinite(low + high)
        # Where it is unknown, the outline is pinched to a line, which has no area.
        x, low, high = x[known], low[known], high[known]
        edges = np.flatnonzero(np.diff(np.flatnonzero(known)) > 1)
        at, of = np.repeat(edges + 1, 2), np.column_stack([edges, edges + 1]).ravel()
        x, low, high = np.insert(x, at, x[of]), np.insert(low, at, low[of]), np.insert(high, at, low[of])
        self._outline.setData(np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]]))
