"""Tension and offset over the last day and the next 66 hours."""

import numpy as np
from PySide6.QtCore import Qt

from estimation.display_units import Measure
from estimation.load_forecast import state as names
from estimation.load_forecast.state import Case
from estimation.series import FloatArray, Series
from estimation.windows.plan import FORECAST_24H, MEASURED, UNTIL
from widgets import wording
from widgets.forecast.window_plots import HOUR_S, PAST_S, HoursPlot
from widgets.plot import with_gaps
from widgets.theme import PALETTE


class _LevelsPlot(HoursPlot):
    """A maximum with its band and its mean, under the two levels."""

    def __init__(self, y_label: str) -> None:
        super().__init__(y_label)
        self._band = self.add_band(PALETTE.accent)
        self._levels = [(self.add_rule(PALETTE.secondary), self.add_text((0, anchor))) for anchor in (0, 1)]
        self.mean = self.add_curve(PALETTE.accent, 1.0)
        self.peak = self.add_curve(PALETTE.accent, 2.5)

    def show_figures(
        self,
        hours: Series,
        figures: list[FloatArray],
        levels: list[float],
        measure: Measure,
        now_s: float,
        *more: FloatArray,
    ) -> None:
        """`figures` are those of `FIGURES`. Each step is drawn level from its start to its end."""
        x = np.column_stack([hours.time_s, hours[UNTIL]]).ravel() / HOUR_S
        holes = 2 * np.flatnonzero(hours.time_s[1:] > hours[UNTIL][:-1]) + 2
        x = np.insert(x, holes, x[holes])
        mean, peak, low, high = (np.insert(np.repeat(values, 2), holes, np.nan) for values in figures)
        self.mean.setData(x, mean)
        self.peak.setData(x, peak)
        self._band.set_data(x, low, high)
        for (rule, text), level, word in zip(self._levels, levels, ("Warning", "Alarm"), strict=True):
            rule.setPos(level)
            text.setText(f"{word} {measure.brief(level)}")
            text.setPos((now_s - PAST_S) / HOUR_S, level)
        self.frame(now_s, high, 1.1 * np.array(levels), *more)


class TensionForecastPlot(_LevelsPlot):
    def __init__(self) -> None:
        super().__init__("% of breaking load")
        self._earlier = self.add_curve(PALETTE.accent, 1.5, Qt.PenStyle.DotLine)
        self.measured = self.add_curve(PALETTE.text)

    def draw(self, case: Case, line: int | None, past: Series, now_s: float) -> None:
        """With no line picked, each hour's most loaded one."""
        shares = [case.highest_share(f) if line is None else case.shares(f)[line] for f in names.FIGURES]
        past = past.rows(past.time_s >= now_s - PAST_S - HOUR_S)
        for curve, name in ((self.measured, MEASURED), (self._earlier, FORECAST_24H)):
            curve.setData(*with_gaps(past.time_s / HOUR_S + 0.5, past[name], 1.5))
        levels = [100 * case.levels.warning_share, 100 * case.levels.alarm_share]
        self.show_figures(
            case.hours, [100 * share for share in shares], levels, Measure("%", 1.0), now_s, past[MEASURED]
        )


class OffsetForecastPlot(_LevelsPlot):
    def __init__(self) -> None:
        super().__init__("")
        self.measure_axis("left", "Offset", wording.units().length)

    def draw(self, case: Case, now_s: float) -> None:
        figures = [case.hours[names.offset(figure)] for figure in names.FIGURES]
        levels = [case.mooring.offset_warning_m, case.mooring.offset_alarm_m]
        self.show_figures(case.hours, figures, levels, wording.units().length, now_s)
