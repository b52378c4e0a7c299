"""Where the unit lies, and what each line carries."""

import math

from PySide6.QtWidgets import QGridLayout, QHBoxLayout

from estimation import channels
from estimation.mooring.state import MooringState
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.line_profile import LineProfile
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
        self.plan = PlanView()
        self.offset = Readout("Offset")
        self.towards = Readout("Towards")
        self.heading = Readout("Off heading")
        self.loads = LoadsCard(columns=2)
        self.trend = TensionPlot()
        self.profile = LineProfile()
        self._picked: dict[str, int] = {}
        self._unit = ""
        self._plotted: tuple[str, int, int] | None = None
        self.loads.bars.picked.connect(self._pick)

        figures = spaced(QHBoxLayout())
        for readout, share in ((self.offset, 3), (self.towards, 3), (self.heading, 4)):
            figures.addWidget(readout, share)
        self._plan_card, self._trend_card, self._profile_card = Card("POSITION"), Card(""), Card("")
        self._plan_card.set_note("with the track of the last 5 min")
        self._plan_card.body.addLayout(figures)
        self._plan_card.body.addWidget(self.plan, 1)
        self._trend_card.set_note("click a bar to pick a line")
        self._trend_card.body.addWidget(self.trend, 1)
        self._profile_card.body.addWidget(self.profile, 1)

        grid = spaced(QGridLayout(self))
        grid.addWidget(self._plan_card, 0, 0, 2, 1)
        grid.addWidget(self.loads, 0, 1, 1, 2)
        grid.addWidget(self._trend_card, 1, 1)
        grid.addWidget(self._profile_card, 1, 2)
        grid.setRowStretch(1, 1)
        for column, share in enumerate((37, 40, 23)):
            grid.setColumnStretch(column, share)

    def draw(self, view: View) -> None:
        snapshot = view.snapshot
        state, mooring, self._unit = snapshot.mooring, snapshot.unit.mooring, snapshot.unit.name
        self.loads.draw(snapshot)
        for card in (self._plan_card, self._trend_card, self._profile_card):
            card.setVisible(state is not None)
        if state is None or mooring is None:
            return
        chosen = self._picked.get(self._unit, _most_loaded(state))
        self.plan.highlighted = self.loads.bars.highlighted = chosen
        self.plan.draw(snapshot)
        self._draw_offset(snapshot, state)
        self.profile.draw(state.lines[chosen])
        plotted = (self._unit, chosen, int(snapshot.time_s / _TREND_INTERVAL_S))
        if plotted != self._plotted:
            self._plotted = plotted
            self._trend_card.title.setText(f"TREND OF {state.lines[chosen].line.name.upper()}")
            self._profile_card.title.setText("ITS PROFILE")
            self.trend.draw(state, mooring, chosen, snapshot.time_s)

    def _draw_offset(self, snapshot: Snapshot, state: MooringState) -> None:
        offset, heading_rad = state.offset, snapshot.unit.heading_rad
        self.towards.name.setText("Towards, true" if heading_rad is not None else "Towards, from the bow")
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

    def _pick(self, index: int) -> None:
        self._picked[self._unit] = index


def _most_loaded(state: MooringState) -> int:
    shares = [(load.peak_N or 0.0) / load.line.breaking_load_N for load in state.lines]
    return shares.index(max(shares))
