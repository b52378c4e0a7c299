"""The page that stays up: the decision, the heave behind it, and the line loads."""

from PySide6.QtWidgets import QGridLayout, QHBoxLayout

from estimation import channels
from estimation.operator_requests import SetCriteria
from widgets import wording
from widgets.criteria_panel import CriteriaPanel
from widgets.decision_panel import DecisionPanel
from widgets.heave_plot import HeavePlot
from widgets.load_bars import LoadsCard
from widgets.parts import Card, Readout, spaced
from widgets.view import Page, View


class OverviewPage(Page):
    def __init__(self) -> None:
        super().__init__()
        self.decision = DecisionPanel()
        self.criteria = CriteriaPanel()
        self.heave = HeavePlot()
        self.loads = LoadsCard(columns=4)
        self.largest = Readout("Largest in 10 min")
        self.significant = Readout("Significant, crest to trough")
        self.period = Readout("Period")
        self.wind = Readout("Wind")
        self._unit = ""
        self.criteria.applied.connect(self._apply)

        figures = spaced(QHBoxLayout(), spacing=16)
        for readout, share in ((self.largest, 4), (self.significant, 5), (self.period, 3), (self.wind, 6)):
            figures.addWidget(readout, share)
        heave = Card("HEAVE AT THE WELL CENTRE")
        heave.body.addLayout(figures)
        heave.body.addWidget(self.heave, 1)
        self._heave_card = heave

        grid = spaced(QGridLayout(self))
        grid.addWidget(self.decision, 0, 0)
        grid.addWidget(self.criteria, 1, 0)
        grid.addWidget(heave, 0, 1, 2, 1)
        grid.addWidget(self.loads, 2, 0, 1, 2)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 35)
        grid.setColumnStretch(1, 65)

    def draw(self, view: View) -> None:
        snapshot, outlook = view.snapshot, view.snapshot.heave
        self._unit = snapshot.unit.name
        self.decision.draw(snapshot)
        self.criteria.draw(self._unit, snapshot.criteria)
        self.heave.draw(snapshot)
        self.loads.draw(snapshot)
        self._heave_card.title.setText(
            "HEAVE AT THE WELL CENTRE" if any(snapshot.unit.well_centre_m) else "HEAVE"
        )
        largest = wording.quantity(outlook.largest_recent_m, "m", 2)
        self.largest.value.setText(largest if outlook.largest_recent_m is None else f"±{largest}")
        self.significant.value.setText(wording.quantity(outlook.significant_heave_m, "m", 2))
        self.period.value.setText(wording.quantity(outlook.period_s, "s", 1))
        speed, direction = (snapshot.measured.get(name) for name in (channels.WIND_SPEED, channels.WIND_FROM))
        wind = wording.quantity(speed.value if speed else None, "m/s")
        self.wind.value.setText(
            f"{wind} from {wording.bearing(direction.value)}" if speed and direction else wind
        )

    def _apply(self, request: SetCriteria) -> None:
        self.requested.emit(self._unit, request)
