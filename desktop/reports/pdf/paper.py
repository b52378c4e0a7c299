"""A4 pages that are filled from the top down. Lengths are in points, and all text is plain text."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTextLayout, QTextOption

from widgets.palettes import PALETTES
from widgets.theme import FONT_FAMILIES

COLOURS = PALETTES["day"]
INK, FAINT, RULE, TINT, NAVY = COLOURS.text, COLOURS.secondary, "#c9ced4", "#eef1f4", "#1f3347"
WIDTH, HEIGHT, MARGIN = 595.0, 842.0, 40.0
TOP, BOTTOM = 52.0, HEIGHT - 46.0
FINE = 20
"""Text is set this many times too large and drawn scaled down, since Qt sizes it in whole pixels."""
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
Stroke = Callable[[QPainter], None]


@dataclass(frozen=True)
class Style:
    size: float = 8.5
    colour: str = INK
    bold: bool = False
    align: float = 0.0
    """0 is left, 0.5 the middle and 1 right."""

    @property
    def leading(self) -> float:
        return 1.36 * self.size

    def width(self, text: str) -> float:
        return QFontMetricsF(_font(self.size, self.bold)).horizontalAdvance(text) / FINE


BODY, SMALL, HEADING = Style(), Style(7.5, FAINT), Style(10, NAVY, bold=True)


@cache
def _font(size: float, bold: bool) -> QFont:
    font = QFont(list(FONT_FAMILIES))
    font.setPixelSize(round(size * FINE))
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A search of the file for "fi" would miss the ligature.
    font.setFeature(QFont.Tag("liga"), 0)
    return font


class Text:
    """Broken into lines of a width. Beyond `most` lines it is cut, with an ellipsis."""

    def __init__(self, text: str, width: float, style: Style = BODY, most: int | None = None) -> None:
        self.style, self._width = style, width
        text = _CONTROLS.sub("\ufffd", "\u2028".join(text.replace("\t", "    ").splitlines()))
        self._set(text)
        while most is not None and len(self) > most:
            kept = text.encode("utf-16-le")[: 2 * self._layout.lineAt(most).textStart()]
            text = kept.decode("utf-16-le", "ignore")[:-2].rstrip() + "…"
            self._set(text)

    def __len__(self) -> int:
        return self._layout.lineCount()

    def _set(self, text: str) -> None:
        self._layout, option = QTextLayout(text, _font(self.style.size, self.style.bold)), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self._layout.setTextOption(option)
        self._layout.setCacheEnabled(True)
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(self._width * FINE)
        self._layout.endLayout()

    def stroke(self, index: int, x: float, y: float) -> Stroke:
        def draw(painter: QPainter) -> None:
            line, style = self._layout.lineAt(index), self.style
            spare = self._width * FINE - line.naturalTextWidth()
            painter.scale(1 / FINE, 1 / FINE)
            painter.setPen(QColor(style.colour))
            baseline = (y + 1.04 * style.size) * FINE
            line.draw(painter, QPointF(x * FINE + style.align * spare, baseline - line.ascent()))

        return draw


class Paper:
    """Strokes are kept until all pages are known, so that each can say how many there are."""

    def __init__(self) -> None:
        self.pages: list[list[Stroke]] = [[]]
        self.left, self.width, self.y = MARGIN, WIDTH - 2 * MARGIN, TOP

    def add(self, stroke: Stroke) -> None:
        self.pages[-1].append(stroke)

    def new_page(self) -> None:
        self.pages.append([])
        self.y = TOP

    def need(self, height: float) -> None:
        if self.y + height > BOTTOM and self.y > TOP:
            self.new_page()

    @contextmanager
    def column(self, left: float, width: float) -> Iterator[None]:
        outer, self.left, self.width = (self.left, self.width), left, width
        yield
        self.left, self.width = outer

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        self.add(lambda painter: painter.fillRect(QRectF(x, y, width, height), QColor(colour)))

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str = RULE) -> None:
        def draw(painter: QPainter) -> None:
            painter.setPen(QPen(QColor(colour), 0.5))
            painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))

        self.add(draw)

    def put(self, text: str, x: float, y: float, width: float, style: Style = BODY) -> None:
        """One line, at a place of its own."""
        self.add(Text(text, width, style, most=1).stroke(0, x, y))

    def paragraph(self, text: str, style: Style = BODY, most: int | None = None) -> None:
        lines = Text(text, self.width, style, most)
        for index in range(len(lines)):
            self.need(style.leading)
            self.add(lines.stroke(index, self.left, self.y))
            self.y += style.leading

    def heading(self, title: str, remark: str = "", kept_with: float = 30.0) -> None:
        self.need(26 + kept_with)
        self.y += 8 if self.y > TOP else 0
        self.put(title, self.left, self.y, self.width, HEADING)
        if remark:
            taken = math.ceil(HEADING.width(title)) + 12
            self.put(remark, self.left + taken, self.y + 2.6, self.width - taken, Style(7.5, FAINT, align=1))
        self.y += HEADING.leading + 1
        self.line(self.left, self.y, self.left + self.width, self.y, NAVY)
        self.y += 3
