"""The waves, their loads and the hull's parameters, as the unit's own motion gives them."""

from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QSizePolicy

from estimation import channels
from estimation.display_units import Measure
from estimation.quality import Quality, Status
from estimation.series import Series
from estimation.twin.outlook import MethodReport, SeaFromMotion, TwinOutlook
from widgets import wording
from widgets.model.drift_panel import DriftPanel
from widgets.model.twin_plots import EstimatePlot, WeightsPlot
from widgets.parts import Card, Readout, label, mark_note, spaced, tab_button
from widgets.view import Page, View

_NOTHING = Series.concatenate([])
_OFF = Status(
    Quality.UNAVAILABLE, "This unit has no twin: its site file has no simulator model, or turns it off."
)
_NO_TWIN = TwinOutlook("none", MethodReport(_OFF), None, _NOTHING, _NOTHING)
_LOADS = ("Surge", "Heave", "Pitch")


class TwinPanel(Page):
    def __init__(self) -> None:
        super().__init__()
        self._unit = ""
        self.elevation, self.loads, self.weights = EstimatePlot(), EstimatePlot(), WeightsPlot()
        self.wave_height, self.period = Readout("Significant height"), Readout("Peak period")
        self.direction = Readout("From, clockwise of the bow")
        self.status, self.about = label(role="abnormal", wrap=True), label(wrap=True)
        self.which_load = QButtonGroup(self)
        self.drift = DriftPanel()
        self.drift.requested.connect(lambda request: self.requested.emit(self._unit, request))

        self._waves, loads, self._method = Card("WAVES FROM MOTION"), Card("WAVE LOAD"), Card("METHOD")
        figures = spaced(QHBoxLayout())
        for readout in (self.wave_height, self.period, self.direction):
            figures.addWidget(readout, 1)
        self._waves.body.addLayout(figures)
        self._waves.body.addWidget(self.status)
        self._waves.body.addWidget(self.elevation, 1)
        for index, name in enumerate(_LOADS):
            tab = tab_button(name)
            tab.setChecked(not index)
            self.which_load.addButton(tab, index)
            loads.heading.addWidget(tab)
        loads.body.addWidget(self.loads, 1)
        self._method.body.addWidget(self.about)
        self._method.body.addWidget(self.weights, 1)
        self._method.body.addStretch()
        grid = spaced(QGridLayout(self))
        for place, card in enumerate((self._waves, loads, self.drift, self._method)):
            grid.addWidget(card, *divmod(place, 2))
        # Beside wrapped labels, the sizes that these would like would otherwise decide the rows' heights.
        for part in (self._waves, loads, self.drift, self._method, self.elevation, self.loads, self.weights):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for index, (width, height) in enumerate(((60, 48), (40, 52))):
            grid.setColumnStretch(index, width)
            grid.setRowStretch(index, height)

    def draw(self, view: View) -> None:
        snapshot, twin = view.snapshot, view.snapshot.twin or _NO_TWIN
        if snapshot.unit.name != self._unit:
            self._unit = snapshot.unit.name
            self.drift.disarm()
        self.drift.draw(snapshot.drift)
        self._draw_sea(twin.report.status, twin.sea)
        units, load = wording.units(), self.which_load.checkedId()
        self.elevation.draw(twin.trace, snapshot.time_s, channels.WAVE_ELEVATION, "Waves", units.length)
        force = units.force
        measure = Measure(f"1000 {force.symbol}", 1e3 * force.size_si)
        if _LOADS[load] == "Pitch":
            measure = Measure(
                f"{measure.symbol}·{units.length.symbol}", measure.size_si * units.length.size_si
            )
        self.loads.draw(twin.trace, snapshot.time_s, channels.EXCITATION[load], _LOADS[load], measure)
        self._draw_method(twin, snapshot.time_s)

    def _draw_sea(self, status: Status, sea: SeaFromMotion | None) -> None:
        length = wording.units().length
        figures = (wording.UNKNOWN,) * 3
        if sea is not None:
            figures = (
                f"{length.number(sea.hs_m, 1)} ± {length.text(max(2 * sea.hs_sd_m, 0.1), 1)}",
                f"{sea.tp_s:.1f} ± {max(2 * sea.tp_sd_s, 0.1):.1f} s",
                wording.bearing(sea.from_bow_rad),
            )
        for readout, text in zip((self.wave_height, self.period, self.direction), figures, strict=True):
            readout.value.setText(text)
        good = status.quality is Quality.GOOD
        self._waves.set_note(
            "estimated, with 95 % bands" if good else status.quality.upper(), abnormal=not good
        )
        doubts = " ".join(dict.fromkeys(filter(None, (status.reason, sea.caveat if sea else ""))))
        self.status.setText(wording.sentence(doubts))
        self.status.setVisible(bool(doubts))
        mark_note(self.status, not good)

    def _draw_method(self, twin: TwinOutlook, now_s: float) -> None:
        report = twin.report
        self._method.set_note(twin.method)
        facts = [f"Sensors: {report.sensors}." if report.sensors else ""]
        if report.misfit is not None:
            facts.append(f"Misfit {report.misfit:.1f}, where about 1 means that model and sensors agree.")
        self.about.setText(" ".join(filter(None, facts)))
        self.weights.setVisible(bool(report.weights))
        names = {name: wording.sentence(name) for name in report.weights}
        self.weights.draw(twin.weights, now_s, report.weights, names)
