"""The next 66 hours as a strip of decisions."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from estimation.heave.outlook import Decision
from estimation.quality import Quality
from estimation.snapshot import Snapshot
from estimation.windows import plan as columns
from estimation.windows.plan import Plan
from widgets import wording
from widgets.painting import (
    CENTRE,
    DECISION_COLOUR,
    around,
    draw_decision,
    draw_text,
    fill,
    ink_on,
    painter_for,
)
from widgets.parts import Card
from widgets.theme import PALETTE, em

AHEAD_S = 66 * 3600
_TICK_S = 6 * 3600
_HEIGHT = {Decision.GO: 1.0, Decision.MARGINAL: 0.8, Decision.NO_GO: 0.6, Decision.NO_DATA: 1.0}
"""A run too short for its word is still told by more than its colour."""


def decision_runs(plan: Plan | None, from_s: float, to_s: float) -> list[tuple[float, float, Decision]]:
    """Start, end and decision, covering the whole time: what the plan leaves out is NO DATA."""
    steps = [(from_s, from_s, Decision.NO_DATA)]
    if plan is not None:
        hours = plan.hours
        steps += zip(hours.time_s, hours[columns.UNTIL], map(Decision, hours[columns.DECISION]), strict=True)
    runs: list[tuple[float, float, Decision]] = []
    reached_s = from_s
    for start_s, end_s, decision in [*steps, (to_s, to_s, Decision.NO_DATA)]:
        for until_s, what in ((min(start_s, to_s), Decision.NO_DATA), (min(end_s, to_s), decision)):
            if until_s > reached_s:
                began_s = runs.pop()[0] if runs and runs[-1][2] is what else reached_s
                runs.append((began_s, until_s, what))
                reached_s = until_s
    return runs


def hour_ticks(from_s: float, to_s: float, every_s: float = _TICK_S) -> Iterator[tuple[float, str]]:
    """Midnight is named by its day."""
    for step in range(math.ceil(from_s / every_s), math.floor(to_s / every_s) + 1):
        time_s = step * every_s
        yield time_s, wording.utc(time_s, "%a %d" if time_s % 86_400 == 0 else "%H:%M")


class WindowStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.runs: list[tuple[float, float, Decision]] = []
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, round(4.0 * em(self)))

    def draw(self, plan: Plan | None, now_s: float) -> None:
        now_s -= now_s % 60
        runs = decision_runs(plan, now_s, now_s + AHEAD_S)
        if runs != self.runs:
            self.runs = runs
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.runs:
            return
        unit, from_s = em(self), self.runs[0][0]
        bottom = self.height() - 1.5 * unit

        def x_at(time_s: float) -> float:
            return self.width() * (time_s - from_s) / AHEAD_S

        with painter_for(self) as painter:
            for start_s, end_s, decision in self.runs:
                top = bottom * (1 - _HEIGHT[decision])
                self._draw_run(
                    painter, QRectF(QPointF(x_at(start_s), top), QPointF(x_at(end_s) - 1, bottom)), decision
                )
            draw_text(painter, QRectF(0, bottom + 0.3 * unit, 3 * unit, 1.2 * unit), "now", 0.87 * unit)
            for time_s, words in hour_ticks(from_s, from_s + AHEAD_S) if wording.is_dated(from_s) else ():
                x, midnight = x_at(time_s), time_s % 86_400 == 0
                fill(painter, QRectF(x - 0.05 * unit, bottom, 0.1 * unit, 0.35 * unit), PALETTE.secondary)
                if 3.6 * unit < x < self.width() - 1.5 * unit:
                    box = around(QPointF(x, bottom + 0.9 * unit), 5 * unit, 1.2 * unit)
                    colour = PALETTE.text if midnight else PALETTE.secondary
                    draw_text(painter, box, words, 0.87 * unit, colour, CENTRE, bold=midnight)

    def _draw_run(self, painter: QPainter, box: QRectF, decision: Decision) -> None:
        unit, colour = em(self), DECISION_COLOUR[decision]
        fill(painter, box, colour, 0.15 * unit)
        if box.width() > (0.75 * len(decision.label) + 0.4) * unit:
            draw_text(painter, box, decision.label, unit, ink_on(colour), CENTRE, bold=True)
        elif box.width() > 1.3 * unit:
            draw_decision(painter, box.center(), 0.45 * unit, decision, ink_on(colour))


class WindowStripCard(Card):
    def __init__(self) -> None:
        super().__init__("FORECAST, NEXT 66 H (UTC)")
        self.strip = WindowStrip()
        self.body.addWidget(self.strip, 1)

    def draw(self, snapshot: Snapshot) -> None:
        prospect, now_s = snapshot.prospect, snapshot.time_s
        self.strip.draw(prospect.plan, now_s)
        if prospect.plan is None:
            self.set_note(wording.sentence(prospect.status.reason), abnormal=True)
            return
        age = f"issued {max(0.0, now_s - prospect.plan.forecast.issued_s) / 3600:.0f} h ago"
        self.set_note(
            f"{wording.next_window(prospect.plan, now_s)} · {age}",
            prospect.status.quality is not Quality.GOOD,
        )
