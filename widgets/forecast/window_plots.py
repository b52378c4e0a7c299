"""Sea, heave and downhole pressure over the last day and the next 66 hours."""

import numpy as np
from PySide6.QtCore import Qt

from estimation.series import FloatArray, Series
from estimation.well.well import Well
from estimation.windows import plan as columns
from widgets import wording
from widgets.forecast.window_strip import AHEAD_S, hour_ticks
from widgets.plot import Plot, with_gaps
from widgets.theme import PALETTE

HOUR_S = 3600.0
PAST_S = 24 * HOUR_S


class HoursPlot(Plot):
    """Its x is hours since 1970."""

    def __init__(self, y_label: str = "") -> None:
        super().__init__("", y_label)
        self._now = self.add_rule(PALETTE.muted, angle=90, style=Qt.PenStyle.SolidLine)
        self._now_text = self.add_text((0, 0), text="now")

    def frame(self, now_s: float, *shown: FloatArray) -> None:
        """With room above the highest value shown."""
        from_s, to_s = now_s - PAST_S, now_s + AHEAD_S
        ticks = [(time_s / HOUR_S, words) for time_s, words in hour_ticks(from_s, to_s, 12 * HOUR_S)]
        self.item.getAxis("bottom").setTicks([ticks])
        top = 1.15 * float(np.fmax.reduce(np.concatenate(shown), initial=0.5))
        self.set_ranges((from_s / HOUR_S, to_s / HOUR_S), (0.0, top))
        self._now.setPos(now_s / HOUR_S)
        self._now_text.setPos(now_s / HOUR_S, top)


class SeaPlot(HoursPlot):
    def __init__(self) -> None:
        super().__init__()
        self.measure_axis("left", "Hs", wording.units().length)
        self._band = self.add_band(PALETTE.accent)
        self.sea = self.add_curve(PALETTE.accent)

    def draw(self, hours: Series, now_s: float) -> None:
        x = hours.time_s / HOUR_S
        self.sea.setData(x, hours[columns.HS])
        self._band.set_data(x, hours[columns.HS_LOW], hours[columns.HS_HIGH])
        self.frame(now_s, hours[columns.HS], hours[columns.HS_HIGH])


class HeaveForecastPlot(HoursPlot):
    def __init__(self) -> None:
        super().__init__()
        self.measure_axis("left", "Heave", wording.units().length)
        self._band = self.add_band(PALETTE.accent)
        self._limit = self.add_curve(PALETTE.secondary, 1.5, Qt.PenStyle.DashLine)
        self._limit_text = self.add_text((1, 1), text="GO under the dashes")
        self._earlier = self.add_curve(PALETTE.accent, 1.5, Qt.PenStyle.DotLine)
        self.forecast = self.add_curve(PALETTE.accent)
        self.measured = self.add_curve(PALETTE.text)

    def draw(self, hours: Series, past: Series, now_s: float) -> None:
        x, limit_m = hours.time_s / HOUR_S, hours[columns.HEAVE_LIMIT]
        self.forecast.setData(x, hours[columns.HEAVE])
        self._band.set_data(x, hours[columns.HEAVE_LOW], hours[columns.HEAVE_HIGH])
        self._limit.setData(x, limit_m)
        known = np.flatnonzero(np.isfinite(limit_m))
        self._limit_text.setVisible(len(known) > 0)
        if len(known):
            self._limit_text.setPos(now_s / HOUR_S, 1.1 * limit_m[known[0]])
        past = past.rows(past.time_s >= now_s - PAST_S - HOUR_S)
        for curve, name in ((self.measured, columns.MEASURED), (self._earlier, columns.FORECAST_24H)):
            curve.setData(*with_gaps(past.time_s / HOUR_S, past[name], 1.5))
        self.frame(
            now_s, hours[columns.HEAVE_HIGH], limit_m, past[columns.MEASURED], past[columns.FORECAST_24H]
        )


class DownholePlot(HoursPlot):
    def __init__(self) -> None:
        super().__init__()
        self.measure_axis("left", "Swing", wording.units().pressure)
        self._margins = [(self.add_rule(PALETTE.secondary), self.add_text((0, 1))) for _ in range(2)]
        self.swing = self.add_curve(PALETTE.accent)

    def draw(self, hours: Series, well: Well, now_s: float) -> None:
        swing_Pa = hours[columns.PRESSURE_SWING]
        self.swing.setData(hours.time_s / HOUR_S, swing_Pa)
        margins = sorted([(well.pore_margin_Pa, "pore pressure"), (well.fracture_margin_Pa, "fracture")])
        # The smaller margin is labelled below its line, lest the two labels meet.
        for (rule, text), (margin_Pa, name), anchor in zip(self._margins, margins, (0, 1), strict=True):
            rule.setPos(margin_Pa)
            text.setText(f"To {name} {wording.units().pressure.brief(margin_Pa)}")
            text.setAnchor((0, anchor))
            text.setPos((now_s - PAST_S) / HOUR_S, margin_Pa)
        self.frame(now_s, swing_Pa, np.array([1.35 * min(margins[1][0], 2 * margins[0][0])]))
