"""Where the unit lies, and what each line carries."""

import math

from PySide6.QtWidgets import QGridLayout, QHBoxLayout

from estimation import channels
from estimation.mooring.state import MooringState
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.break_bar import BreakBar
from widgets.line_panel import LinePanel
from widgets.line_profile import LineProfile
from widgets.line_table import LineTable
from widgets.load_bars import LoadsCard
from widgets.parts import Card, Readout, spaced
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

        grid = spaced(QGridLayout(self))
        grid.addWidget(self.question, 0, 0, 1, 3)
        grid.addWidget(self._plan_card, 1, 0, 3, 1)
        grid.addWidget(self.loads, 1, 1, 1, 2)
        grid.addWidget(self._trend_card, 2, 1)
        grid.addWidget(self._profile_card, 2, 2)
        grid.addWidget(self.line, 3, 1, 1, 2)
        grid.setRowStretch(2, 1)
        for column, share in enumerate((30, 46, 24)):
            grid.setColumnStretch(column, share)

    def draw(self, view: View) -> None:
        snapshot = view.snapshot
        state, self._unit = snapshot.mooring, snapshot.unit.name
        self.question.draw(self._unit, state)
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
