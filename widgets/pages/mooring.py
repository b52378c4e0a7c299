"""Where the unit lies, what each line carries, and what it will carry."""

import math

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from estimation import channels
from estimation.mooring.state import MooringState
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.break_bar import BreakBar
from widgets.line_panel import LinePanel
from widgets.line_profile import LineProfile
from widgets.line_table import LineTable
from widgets.load_bars import LoadsCard
from widgets.load_forecast import LoadForecastPanel, outlook_words
from widgets.parts import Card, Readout, button, label, set_role, spaced
from widgets.plan_view import PlanView
from widgets.tension_plot import TensionPlot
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
        self._profile_card.set_note("m from the fairlead")
        self._profile_card.body.addWidget(self.profile, 1)

        self._present = QWidget()
        grid = spaced(QGridLayout(self._present))
        grid.addWidget(self._plan_card, 0, 0, 3, 1)
        grid.addWidget(self.loads, 0, 1, 1, 2)
        grid.addWidget(self._trend_card, 1, 1)
        grid.addWidget(self._profile_card, 1, 2)
        grid.addWidget(self.line, 2, 1, 1, 2)
        grid.setRowStretch(1, 1)
        for column, share in enumerate((30, 46, 24)):
            grid.setColumnStretch(column, share)
        self._add_forecast()

    def _add_forecast(self) -> None:
        self.forecast, self.outlook = LoadForecastPanel(), label(role="note")
        self.outlook.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.now, self.ahead = button("Now", "tab"), button("Forecast", "tab")
        switch, group = spaced(QHBoxLayout(), spacing=12), QButtonGroup(self)
        for choice in (self.now, self.ahead):
            choice.setCheckable(True)
            group.addButton(choice)
            switch.addWidget(choice)
        switch.addWidget(self.outlook, 1)
        self.now.setChecked(True)
        self.forecast.hide()
        layout = spaced(QVBoxLayout(self), spacing=4)
        layout.addWidget(self.question)
        layout.addLayout(switch)
        layout.addWidget(self._present, 1)
        layout.addWidget(self.forecast, 1)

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
                f"{'white: its load cell · ' if load.cell else ''}grey: the other lines"
            )
            self.trend.draw(state, chosen, snapshot.time_s)

    def _draw_forecast(self, snapshot: Snapshot) -> bool:
        """Says whether it has taken the place of the present."""
        prospect = snapshot.loads_ahead
        for part in (self.now, self.ahead, self.outlook):
            part.setVisible(prospect is not None)
        chosen = prospect is not None and self.ahead.isChecked()
        self._present.setVisible(not chosen)
        self.forecast.setVisible(chosen)
        if prospect is not None:
            words, abnormal = outlook_words(prospect, snapshot.time_s)
            self.outlook.setText(words)
            set_role(self.outlook, "abnormal" if abnormal else "note")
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
        self.offset.value.setText(wording.quantity(math.hypot(offset.surge_m, offset.sway_m), "m", 1))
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
