"""Where the unit lies, what each line carries, and what it will carry."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QWidget

from estimation import channels
from estimation.mooring.state import MooringState
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.forecast.load_panel import LoadForecastPanel, outlook_words
from widgets.mooring.break_bar import BreakBar
from widgets.mooring.line_panel import LinePanel
from widgets.mooring.line_profile import LineProfile
from widgets.mooring.line_table import LineTable
from widgets.mooring.load_bars import LoadsCard
from widgets.mooring.plan_view import PlanView
from widgets.mooring.tension_plot import TensionPlot
from widgets.parts import Card, Readout, label, mark_note, spaced, tab_button
from widgets.view import Page, View

_TREND_INTERVAL_S = 1.0


class MooringPage(Page):
    """It follows the line with the highest recent peak until the operator picks one."""

    def __init__(self) -> None:
        super().__init__()
        self._unit = ""
        self._picked: dict[str, int] = {}
        self._followed: dict[str, int] = {}
        self._plotted: tuple[str, int, int] | None = None
        self.question = BreakBar()
        self.plan = PlanView()
        self.offset = Readout("Offset")
        self.towards = Readout("Towards")
        self.heading = Readout("Off heading")
        self.lines = LineTable()
        self.loads = LoadsCard(self.lines)
        self.line = LinePanel()
        self.trend = TensionPlot()
        self.profile = LineProfile()
        self.lines.cellPressed.connect(self._pick)
        for source in (self.question, self.line):
            source.requested.connect(lambda request: self.requested.emit(self._unit, request))

        figures = spaced(QHBoxLayout())
        for readout, share in ((self.offset, 6), (self.towards, 5), (self.heading, 7)):
            figures.addWidget(readout, share)
        self._plan_card, self._trend_card, self._profile_card = Card("POSITION"), Card(""), Card("PROFILE")
        self._plan_card.set_note("with the track of the last 5 min")
        self._plan_card.body.addLayout(figures)
        self._plan_card.body.addWidget(self.plan, 1)
        self._trend_card.body.addWidget(self.trend, 1)
        self._profile_card.set_note(f"{wording.units().length.symbol} from the fairlead")
        self._profile_card.body.addWidget(self.profile, 1)

        self._present = QWidget()
        present = spaced(QGridLayout(self._present))
        present.addWidget(self.loads, 0, 0, 1, 2)
        present.addWidget(self._trend_card, 1, 0)
        present.addWidget(self._profile_card, 1, 1)
        present.addWidget(self.line, 2, 0, 1, 2)
        present.setRowStretch(1, 1)
        self.forecast, self.outlook = LoadForecastPanel(), label(role="note", wrap=True)
        self.now, self.ahead = tab_button("Now"), tab_button("Forecast")
        self._switch = self._make_switch()
        self.forecast.hide()

        self._grid = grid = spaced(QGridLayout(self))
        grid.addWidget(self.question, 0, 0, 1, 2)
        grid.addWidget(self._switch, 1, 0)
        grid.addWidget(self._plan_card, 2, 0)
        grid.addWidget(self._present, 1, 1, 2, 1)
        grid.addWidget(self.forecast, 2, 0, 1, 2)
        grid.setRowStretch(2, 1)
        for layout, shares in ((grid, (30, 70)), (present, (46, 24))):
            for column, share in enumerate(shares):
                layout.setColumnStretch(column, share)

    def _make_switch(self) -> QWidget:
        switch, group = QWidget(), QButtonGroup(self)
        layout = spaced(QHBoxLayout(switch), spacing=12)
        for choice in (self.now, self.ahead):
            group.addButton(choice)
            layout.addWidget(choice, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.outlook, 1)
        self.now.setChecked(True)
        return switch

    def hideEvent(self, event: QHideEvent) -> None:
        """Whoever comes to this page for an alarm must see the present."""
        self.now.setChecked(True)
        super().hideEvent(event)

    def draw(self, view: View) -> None:
        snapshot = view.snapshot
        state, self._unit = snapshot.mooring, snapshot.unit.name
        self.question.draw(self._unit, state)
        if self._draw_forecast(snapshot):
            return
        self.loads.draw(snapshot, key="click a line to pick it")
        for part in (self._plan_card, self._trend_card, self._profile_card, self.line, self.lines):
            part.setVisible(state is not None)
        if state is None:
            return
        if not self.line.in_use or self._unit not in self._followed:
            self._followed[self._unit] = _most_loaded(state)
        chosen = self._picked.get(self._unit, self._followed[self._unit])
        load = state.lines[chosen]
        self.plan.highlighted = chosen
        self.plan.draw(snapshot)
        self._draw_offset(snapshot, state)
        self.lines.draw(state, chosen)
        self.line.draw(self._unit, chosen, load)
        self.profile.draw(load)
        plotted = (self._unit, chosen, int(snapshot.time_s / _TREND_INTERVAL_S))
        if plotted != self._plotted:
            self._plotted = plotted
            self._trend_card.title.setText(f"TREND OF {load.line.name.upper()}")
            self._trend_card.set_note(
                f"{'thin: its load cell · ' if load.cell else ''}faint: the other lines"
            )
            self.trend.draw(state, chosen, snapshot.time_s)

    def _draw_forecast(self, snapshot: Snapshot) -> bool:
        """Says whether it has taken the place of the present."""
        prospect = snapshot.loads_ahead
        self._switch.setVisible(prospect is not None)
        chosen = prospect is not None and self.ahead.isChecked()
        if chosen == self.forecast.isHidden():
            # Beside the present it keeps to the plan's width, so that the trend loses no height.
            self._grid.removeWidget(self._switch)
            self._grid.addWidget(self._switch, 1, 0, 1, 2 if chosen else 1)
            self._plan_card.setVisible(not chosen)
        self._present.setVisible(not chosen)
        self.forecast.setVisible(chosen)
        if prospect is not None:
            words, abnormal = outlook_words(prospect, snapshot.time_s)
            self.outlook.setText(words)
            mark_note(self.outlook, abnormal)
            if chosen:
                self.forecast.draw(snapshot, prospect)
        return chosen

    def _draw_offset(self, snapshot: Snapshot, state: MooringState) -> None:
        offset, heading_rad = state.offset, snapshot.unit.heading_rad
        self.towards.name.setText("Towards, true" if heading_rad is not None else "From the bow")
        if offset is None:
            for readout in (self.offset, self.towards, self.heading):
                readout.value.setText(wording.UNKNOWN)
            return
        self.offset.value.setText(wording.length(offset.distance_m, 1))
        self.towards.value.setText(
            wording.bearing((heading_rad or 0.0) - math.atan2(offset.sway_m, offset.surge_m))
        )
        yaw = snapshot.measured.get(channels.YAW)
        turned = (
            f"{wording.degrees(abs(yaw.value))} {'port' if yaw.value > 0 else 'stbd'}"
            if yaw
            else wording.UNKNOWN
        )
        self.heading.value.setText(turned)

    def _pick(self, row: int, column: int) -> None:
        self._picked[self._unit] = row


def _most_loaded(state: MooringState) -> int:
    shares = [
        (0.0 if load.broken else load.peak_N or 0.0) / load.line.breaking_load_N for load in state.lines
    ]
    return shares.index(max(shares))
