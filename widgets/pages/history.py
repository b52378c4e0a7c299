"""The unit's past, from seconds to a year."""

import math
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QVBoxLayout

from estimation.trend import Trend
from widgets import wording
from widgets.header import UnitChooser
from widgets.history.chart import HistoryChart
from widgets.history.lanes import lanes
from widgets.history.past_alarms import PastAlarms
from widgets.history.time_axis import span_words
from widgets.parts import Card, button, label, mark_note, spaced, tab_button
from widgets.view import Page, View

_DAY_S = 86_400
SPANS_S = {
    "10 min": 600,
    "Hour": 3600,
    "Shift": 43_200,
    "Day": _DAY_S,
    "Week": 7 * _DAY_S,
    "Year": 365 * _DAY_S,
}
_SHORTEST_S, _LONGEST_S = 5.0, 366.0 * _DAY_S
_UNSAVED_S = 1.0
"""The newest samples are still on their way to the disk, and must not look like a gap."""
_EXPORTS = {
    "samples": "Every sample",
    "statistics": "Least, greatest and mean of each minute",
    "alarms": "Alarm events",
    "actions": "Operator actions",
}


class HistoryPage(Page):
    """It asks for what it needs by `trend_wanted`, and is answered through `show_trend`."""

    trend_wanted = Signal()
    export_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.unit_name = ""
        self._now_s, self._asked_s, self._moment_s = 0.0, -math.inf, math.nan
        self._span_s, self._following = (0.0, float(SPANS_S["Hour"])), True
        self._earlier: list[tuple[tuple[float, float], bool]] = []
        self._trend: Trend | None = None
        self._problem = ""
        self._line_names: list[str] = []

        self.spans = {name: tab_button(name) for name in SPANS_S}
        self.now, self.back = tab_button("Now"), button("Back")
        self.line = UnitChooser()
        self.replay, self.export = button("Replay view"), button("Export view")
        self.chart, self.alarms, self.card = HistoryChart(), PastAlarms(), Card("")
        self.disk, self.job = label(role="note"), label(role="note", wrap=True)
        self.stop, self.back_up = button("Stop"), button("Back up")
        self._connect()
        self._lay_out()
        self.show_job("")

    def _connect(self) -> None:
        for name, tab in self.spans.items():
            tab.clicked.connect(lambda _, name=name: self._choose_span(SPANS_S[name]))
        self.spans["Shift"].setToolTip("12 hours")
        self.now.clicked.connect(lambda: self._jump(self._span_s, following=True))
        self.back.clicked.connect(lambda: self._go(*self._earlier.pop()))
        self.line.setAccessibleName("Line")
        self.line.setSizeAdjustPolicy(UnitChooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.line.currentIndexChanged.connect(self._show)
        self.chart.moved.connect(lambda from_s, to_s: self._go((from_s, to_s)))
        self.chart.zoomed.connect(self._zoom)
        self.alarms.picked.connect(self.show_moment)
        menu = QMenu(self)
        for table, words in _EXPORTS.items():
            menu.addAction(words, partial(self.export_wanted.emit, table))
        self.export.setMenu(menu)

    def _lay_out(self) -> None:
        tools, middle, foot = spaced(QHBoxLayout()), spaced(QHBoxLayout()), spaced(QHBoxLayout())
        for widget in (
            *self.spans.values(),
            None,
            self.now,
            self.back,
            None,
            self.line,
            self.replay,
            self.export,
        ):
            tools.addStretch() if widget is None else tools.addWidget(widget)
        self.card.body.addWidget(self.chart, 1)
        middle.addWidget(self.card, 10)
        middle.addWidget(self.alarms, 3)
        self.alarms.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.job.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        foot.addWidget(self.job, 1)
        for part in (self.stop, self.disk, self.back_up):
            foot.addWidget(part)
        layout = spaced(QVBoxLayout(self), spacing=6)
        layout.addLayout(tools)
        layout.addLayout(middle, 1)
        layout.addLayout(foot)

    def draw(self, view: View) -> None:
        unit, self._now_s = view.snapshot.unit, view.snapshot.time_s - _UNSAVED_S
        rest_s = min(max(2.0, (self._span_s[1] - self._span_s[0]) / 300), 60.0)
        if unit.name != self.unit_name:
            self.unit_name, self._trend, self._problem = unit.name, None, ""
            self._line_names = [line.name for line in unit.mooring.lines] if unit.mooring else []
            self.line.set_units(["Highest line", *self._line_names])
            self.line.setVisible(bool(self._line_names))
            self._go(self._span_s, self._following)
        elif (self._following or self._problem) and self._now_s - self._asked_s >= rest_s:
            self._go(self._span_s, self._following)
        self.alarms.draw(self._trend.alarms if self._trend else None)

    def show_moment(self, time_s: float) -> None:
        self._moment_s, half_s = time_s, SPANS_S["10 min"] / 2
        self._jump((time_s - half_s, time_s + half_s), following=False)

    def show_trend(self, trend: Trend | None, problem: str) -> None:
        """An answer for another unit, or for a view that is nothing like this one, is dropped."""
        from_s, to_s = self._span_s
        if trend is None or (trend.unit == self.unit_name and trend.from_s < to_s and trend.to_s > from_s):
            self._trend, self._problem = trend, problem
            self._show()

    def show_disk(self, words: str, low: bool) -> None:
        self.disk.setText(words)
        mark_note(self.disk, low)

    def show_job(self, words: str, busy: bool = False, failed: bool = False) -> None:
        self.job.setText(words or "Wheel to zoom, drag to pan. Click an alarm to go to it.")
        mark_note(self.job, failed)
        self.stop.setVisible(busy)
        for control in (self.replay, self.export, self.back_up):
            control.setEnabled(not busy)

    def _choose_span(self, length_s: float) -> None:
        from_s, to_s = self._span_s
        middle_s = self._moment_s if from_s <= self._moment_s <= to_s else (from_s + to_s) / 2
        self._jump((middle_s - length_s / 2, middle_s + length_s / 2), self._following)

    def _zoom(self, factor: float, about_s: float) -> None:
        from_s, to_s = self._span_s
        factor = min(max(factor, _SHORTEST_S / (to_s - from_s)), _LONGEST_S / (to_s - from_s))
        span_s = about_s + factor * (from_s - about_s), about_s + factor * (to_s - about_s)
        self._go(span_s, self._following and factor >= 1)

    def _jump(self, span_s: tuple[float, float], following: bool) -> None:
        self._earlier = [*self._earlier[-19:], (self._span_s, self._following)]
        self._go(span_s, following)

    def _go(self, span_s: tuple[float, float], following: bool = False) -> None:
        """Never into the future. A view that reaches the present follows it."""
        self._following = following or span_s[1] >= self._now_s
        self._span_s = (self._now_s - (span_s[1] - span_s[0]), self._now_s) if self._following else span_s
        self._asked_s = self._now_s
        self._show()
        self.trend_wanted.emit()

    def _show(self) -> None:
        (from_s, to_s), trend = self._span_s, self._trend
        # Part of a view must not pass for all of it, in the figures or the list of alarms.
        if trend and max(abs(trend.from_s - from_s), abs(trend.to_s - to_s)) > 0.5 * (to_s - from_s):
            trend = self._trend = None
        shown = lanes(self._line_names, self.line.currentIndex() or None)
        self.chart.show_view(self._span_s, shown, trend, self._problem, self._moment_s)
        self.alarms.draw(trend.alarms if trend else None)
        self.card.title.setText(f"{'UP TO NOW' if self._following else 'PAST'}: {span_words(from_s, to_s)}")
        self.card.set_note(_detail(trend) if trend else "")
        for name, tab in self.spans.items():
            tab.setChecked(math.isclose(to_s - from_s, SPANS_S[name], rel_tol=1e-3))
        self.now.setChecked(self._following)
        self.back.setEnabled(bool(self._earlier))


def _detail(trend: Trend) -> str:
    parts = ["Hatched: not recorded."] if len(trend.gaps_s) else []
    if len(trend.coarse):
        thinned = "Thinned: " if trend.thinned and trend.coarse.step_s <= 60 else "Bars: "
        parts.insert(0, f"{thinned}least to greatest of each {wording.duration(trend.coarse.step_s)}.")
    return " ".join(parts)
