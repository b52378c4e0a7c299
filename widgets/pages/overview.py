"""The page that stays up: the decision, the heave behind it, and the line loads."""

from PySide6.QtWidgets import QGridLayout, QHBoxLayout

from estimation import channels
from estimation.operator_requests import Request
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.forecast.window_strip import WindowStripCard
from widgets.mooring.load_bars import LoadBars, LoadsCard
from widgets.overview.criteria_panel import CriteriaPanel
from widgets.overview.decision_panel import DecisionPanel
from widgets.overview.heave_plot import HeavePlot
from widgets.parts import Card, Readout, spaced
from widgets.view import Page, View


class OverviewPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.decision = DecisionPanel()
        self.criteria = CriteriaPanel()
        self.heave = HeavePlot()
        self.bars = LoadBars()
        self.loads = LoadsCard(self.bars)
        self.largest = Readout("Largest in 10 min")
        self.significant = Readout("Significant")
        self.period = Readout("Period")
        self.wind = Readout("Wind")
        self.downhole = Readout("Downhole")
        self.strip = WindowStripCard()
        self._unit = ""
        self.decision.marked.connect(self._request)
        self.criteria.applied.connect(self._request)

        figures = spaced(QHBoxLayout(), spacing=10)
        for readout, share in (
            (self.largest, 13),
            (self.significant, 11),
            (self.period, 9),
            (self.downhole, 19),
            (self.wind, 24),
        ):
            figures.addWidget(readout, share)
        heave = Card("HEAVE AT THE WELL CENTRE")
        heave.body.addLayout(figures)
        heave.body.addWidget(self.heave, 1)
        self._heave_card = heave

        grid = spaced(QGridLayout(self))
        grid.addWidget(self.decision, 0, 0)
        grid.addWidget(self.criteria, 1, 0)
        grid.addWidget(heave, 0, 1)
        grid.addWidget(self.strip, 1, 1)
        grid.addWidget(self.loads, 2, 0, 1, 2)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 34)
        grid.setColumnStretch(1, 66)

    def draw(self, view: View) -> None:
        snapshot, outlook = view.snapshot, view.snapshot.heave
        self._unit = snapshot.unit.name
        self.decision.draw(snapshot)
        self.criteria.draw(self._unit, snapshot.criteria)
        self.heave.draw(snapshot)
        self.loads.draw(snapshot, key="dot: 10 min peak")
        self.bars.draw(snapshot.mooring)
        self.strip.draw(snapshot)
        self._draw_downhole(snapshot)
        self._heave_card.title.setText(
            "HEAVE AT THE WELL CENTRE" if any(snapshot.unit.well_centre_m) else "HEAVE"
        )
        largest = wording.length(outlook.largest_recent_m, 2)
        self.largest.value.setText(largest if outlook.largest_recent_m is None else f"±{largest}")
        self.significant.value.setText(wording.length(outlook.significant_heave_m, 2))
        self.period.value.setText(wording.quantity(outlook.period_s, "s", 1))
        speed, direction = (snapshot.measured.get(name) for name in (channels.WIND_SPEED, channels.WIND_FROM))
        wind = wording.speed(speed.value if speed else None)
        self.wind.value.setText(
            f"{wind} from {wording.bearing(direction.value)}" if speed and direction else wind
        )

    def _draw_downhole(self, snapshot: Snapshot) -> None:
        well, outlook = snapshot.unit.well, snapshot.downhole
        self.downhole.setVisible(well is not None)
        binding = "downhole pressure" if snapshot.heave.downhole_binds else "the heave limit"
        self._heave_card.set_note(
            f"The nearer limit is {binding}" if outlook and outlook.p_exceed is not None else ""
        )
        if well is None:
            return
        swab_Pa, surge_Pa = (outlook.largest_swab_Pa, outlook.largest_surge_Pa) if outlook else (None, None)
        is_swab = (swab_Pa or 0.0) / well.pore_margin_Pa >= (surge_Pa or 0.0) / well.fracture_margin_Pa
        swing_Pa, margin_Pa = (
            (swab_Pa, well.pore_margin_Pa) if is_swab else (surge_Pa, well.fracture_margin_Pa)
        )
        pressure = wording.units().pressure
        self.downhole.name.setText(f"Largest {'swab' if is_swab else 'surge'} in 10 min")
        self.downhole.value.setText(
            wording.UNKNOWN
            if swing_Pa is None
            else f"{pressure.number(swing_Pa, 1)} of {pressure.brief(margin_Pa)}"
        )

    def _request(self, request: Request) -> None:
        self.requested.emit(self._unit, request)
