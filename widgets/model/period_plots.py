"""Spectra and responses against wave period."""

import numpy as np
from PySide6.QtCore import Qt

from estimation.display_units import Measure
from estimation.rao.learning import RaoCurve
from estimation.series import FloatArray
from estimation.waves.spectrum import Spectrum
from widgets import wording
from widgets.plot import Plot
from widgets.theme import PALETTE

_PERIODS_S = (3.0, 30.0)
_NOTHING = np.empty(0)


class PeriodPlot(Plot):
    def __init__(self, y_label: str) -> None:
        super().__init__("Period, s", y_label)

    def frame(self, frequency_hz: FloatArray, values: FloatArray, least: float) -> float:
        """Returns the top of the scale."""
        top = 1.2 * float(np.fmax.reduce(values[frequency_hz >= 1 / _PERIODS_S[1]], initial=least))
        self.set_ranges(_PERIODS_S, (0.0, top))
        return top


class SpectrumPlot(PeriodPlot):
    def __init__(self) -> None:
        super().__init__("")
        length = wording.units().length
        self.measure_axis("left", "Density", Measure(f"{length.symbol}²/Hz", length.size_si**2))
        self._expected = self.add_curve(PALETTE.accent, 1.5, Qt.PenStyle.DashLine)
        self._key = self.add_text((1, 0), PALETTE.accent, "Dashed: expected from the waves")
        self.measured = self.add_curve(PALETTE.text)

    def draw(self, measured: Spectrum | None, expected: Spectrum | None = None) -> None:
        frequencies, densities = [], []
        for curve, spectrum in ((self.measured, measured), (self._expected, expected)):
            spectrum = spectrum or Spectrum(_NOTHING, _NOTHING)
            waves = spectrum.frequency_hz > 0
            frequencies.append(spectrum.frequency_hz[waves])
            densities.append(spectrum.density_m2_per_hz[waves])
            curve.setData(1 / frequencies[-1], densities[-1])
        top = self.frame(np.concatenate(frequencies), np.concatenate(densities), least=0.01)
        self._key.setPos(_PERIODS_S[1], top)
        self._key.setVisible(expected is not None)


class RaoPlot(PeriodPlot):
    def __init__(self) -> None:
        symbol = wording.units().length.symbol
        super().__init__(f"Heave per wave, {symbol}/{symbol}")
        self._band = self.add_band(PALETTE.accent)
        self.design = self.add_curve(PALETTE.secondary, 1.5, Qt.PenStyle.DashLine)
        self.learnt = self.add_curve(PALETTE.accent)
        self._design_key = self.add_text((0, 0), text="Dashed: design")
        self._learnt_key = self.add_text(
            (0, -0.8), PALETTE.accent, "Solid: learnt, shaded to two standard deviations"
        )

    def draw(self, design: RaoCurve | None, learnt: RaoCurve | None) -> None:
        self._design_key.setVisible(design is not None)
        self._learnt_key.setVisible(learnt is not None)
        design, learnt = (curve or RaoCurve(_NOTHING, _NOTHING) for curve in (design, learnt))
        self.design.setData(1 / design.frequency_hz, design.amplitude_m_per_m)
        self.learnt.setData(1 / learnt.frequency_hz, learnt.amplitude_m_per_m)
        spread = 0.0 if learnt.uncertainty_m_per_m is None else 2 * learnt.uncertainty_m_per_m
        amplitude = learnt.amplitude_m_per_m
        self._band.set_data(1 / learnt.frequency_hz, np.maximum(amplitude - spread, 0.0), amplitude + spread)
        frequency_hz = np.concatenate([design.frequency_hz, learnt.frequency_hz])
        top = self.frame(frequency_hz, np.concatenate([design.amplitude_m_per_m, amplitude]), least=1.0)
        for key in (self._design_key, self._learnt_key):
            key.setPos(_PERIODS_S[0], top)
