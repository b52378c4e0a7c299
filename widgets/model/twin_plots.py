"""The twin's estimates against time."""

import math
from collections.abc import Mapping

import numpy as np
from PySide6.QtCore import Qt

from estimation import channels
from estimation.display_units import Measure
from estimation.series import Series
from estimation.twin.outlook import TRACE_SPAN_S, WEIGHTS_SPAN_S
from widgets.plot import Plot, with_gaps
from widgets.theme import PALETTE

_MOST_POINTS = 500
_LONGEST_STEP_S, _LONGEST_WEIGHT_STEP_S = 3.0, 30.0
_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


class EstimatePlot(Plot):
    """One estimate at a time, with its 95 % band."""

    def __init__(self) -> None:
        super().__init__("Seconds from now", "")
        self._band = self.add_band(PALETTE.accent, 0.35)
        self.curve = self.add_curve(PALETTE.accent)

    def draw(self, trace: Series, now_s: float, name: str, words: str, measure: Measure) -> None:
        self.item.getAxis("left").setLabel(f"{words}, {measure.symbol}")
        trace = trace.rows(slice(None, None, 1 + len(trace) // _MOST_POINTS))
        (ago_s, value), (_, sd) = (
            with_gaps(trace.time_s - now_s, measure.from_si(trace[column]), _LONGEST_STEP_S)
            for column in (name, channels.deviation(name))
        )
        self.curve.setData(ago_s, value)
        self._band.set_data(ago_s, value - 1.96 * sd, value + 1.96 * sd)
        largest = float(np.fmax.reduce(np.abs(value) + 1.96 * np.nan_to_num(sd), initial=0.0)) or 1.0
        # In steps, so that the scale holds still from wave to wave.
        reach = 1.05 * 1.5 ** math.ceil(math.log(largest, 1.5))
        self.set_ranges((-TRACE_SPAN_S, 0.0), (-reach, reach))


class WeightsPlot(Plot):
    """Each model has its own line style, and is named in the order of its present weight."""

    def __init__(self) -> None:
        super().__init__("Minutes from now", "Weight, %")
        colours = (PALETTE.text, PALETTE.accent)
        pens = [(colours[n // len(_STYLES)], _STYLES[n % len(_STYLES)]) for n in range(2 * len(_STYLES))]
        self.curves = [self.add_curve(colour, 2.0, style) for colour, style in pens]
        self._names = [self.add_text((0, 0.5), colour) for colour, _ in pens]
        self._minutes = WEIGHTS_SPAN_S / 60
        self.item.getAxis("bottom").setTicks([[(m, f"{m}".replace("-", "−")) for m in range(-30, 1, 10)]])
        self.set_ranges((-self._minutes, 0.8 * self._minutes), (-5.0, 105.0))

    def draw(
        self, history: Series, now_s: float, weights: Mapping[str, float], names: Mapping[str, str]
    ) -> None:
        order = sorted(weights, key=weights.__getitem__)
        places = _apart([100 * weights[name] for name in order], 100 / max(len(order), 7))
        for number, (curve, text) in enumerate(zip(self.curves, self._names, strict=True)):
            name = list(weights)[number] if number < len(weights) else None
            curve.setVisible(name is not None)
            text.setVisible(name is not None)
            if name is not None:
                ago_s, weight = with_gaps(history.time_s - now_s, history[name], _LONGEST_WEIGHT_STEP_S)
                curve.setData(ago_s / 60, 100 * weight)
                text.setText(f"{100 * weights[name]:.0f} %  {names[name]}")
                text.setPos(0.0, places[order.index(name)])


def _apart(rising: list[float], gap: float) -> list[float]:
    """As near as they can be to these places, with room for a line of text between them, up to 100."""
    steps = gap * np.arange(len(rising))
    lifted = np.maximum.accumulate(np.array(rising) - steps)
    places: list[float] = (np.minimum(lifted, 100 - steps.max(initial=0)) + steps).tolist()
    return places
