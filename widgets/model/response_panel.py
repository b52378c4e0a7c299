"""The spectra and the response behind the windows, for those who want to check them."""

from PySide6.QtWidgets import QGridLayout

from estimation.operator_requests import ResetRao
from estimation.quality import Quality
from estimation.rao.learning import RaoLearning
from widgets import wording
from widgets.confirm_button import ConfirmButton
from widgets.model.period_plots import RaoPlot, SpectrumPlot
from widgets.parts import Card, label, spaced
from widgets.view import Page, View


class ResponsePanel(Page):
    def __init__(self) -> None:
        super().__init__()
        self._unit = ""
        self.waves, self.heave, self.rao = SpectrumPlot(), SpectrumPlot(), RaoPlot()
        self.warning = label(role="abnormal", wrap=True)
        self.about = label(wrap=True)
        self.reset = ConfirmButton("Forget what is learnt", "Press again to forget it")
        self.reset.confirmed.connect(lambda: self.requested.emit(self._unit, ResetRao()))
        self._drawn: RaoLearning | None = None

        self._waves, self._heave, self._rao = Card("WAVE SPECTRUM"), Card("HEAVE SPECTRUM"), Card("HEAVE RAO")
        self._rao.heading.addWidget(self.reset)
        for card, plot in ((self._waves, self.waves), (self._heave, self.heave), (self._rao, self.rao)):
            card.body.addWidget(plot, 1)
        self._rao.body.addWidget(self.warning)
        self._rao.body.addWidget(self.about)
        grid = spaced(QGridLayout(self))
        grid.addWidget(self._waves, 0, 0)
        grid.addWidget(self._heave, 1, 0)
        grid.addWidget(self._rao, 0, 1, 2, 1)
        grid.setColumnStretch(0, 42)
        grid.setColumnStretch(1, 58)

    def draw(self, view: View) -> None:
        unit, learning = view.snapshot.unit, view.snapshot.prospect.learning
        if unit.name != self._unit:
            self._unit = unit.name
            self.reset.disarm()
        if learning is self._drawn:
            return
        self._drawn = learning
        self.waves.draw(learning.wave_spectrum)
        self.heave.draw(learning.heave_spectrum, learning.expected_heave_spectrum)
        self.rao.draw(learning.design, learning.learnt)
        for card, spectrum in ((self._waves, learning.wave_spectrum), (self._heave, learning.heave_spectrum)):
            if spectrum is None or learning.period_end_s is None:
                card.set_note("none yet")
            else:
                end = wording.day_and_hour(learning.period_end_s)
                height = wording.length(spectrum.significant_height_m, 2)
                card.set_note(f"significant {height} · 20 min to {end} UTC")
        heading = learning.heading_rad
        waves = "all directions" if heading is None else f"waves at {wording.degrees(heading, 0)}"
        self._rao.set_note(waves if heading is None else f"{waves} (180° is a head sea)")
        self.reset.setEnabled(learning.learnt is not None)
        doubts = ["" if learning.status.quality is Quality.GOOD else learning.status.reason, learning.warning]
        self.warning.setText(wording.sentence(" ".join(filter(None, doubts))))
        self.warning.setVisible(any(doubts))
        learnt = f"Learnt over {learning.hours_learnt:.1f} h from {learning.source}."
        advice = f"Method: {learning.method}. Forget it after a change of draught."
        self.about.setText(" ".join([learnt, advice, unit.rao_note] if learning.source else [unit.rao_note]))
