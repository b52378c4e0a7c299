"""The last two minutes of heave, and the next half minute as predicted."""

import math

import numpy as np
from PySide6.QtCore import Qt

from estimation import channels
from estimation.heave.outlook import Fan
from estimation.motion.latest import HOLD_S
from estimation.snapshot import Snapshot
from widgets import wording
from widgets.plot import Plot, with_gaps
from widgets.theme import PALETTE

_PAST_S, _AHEAD_S = 120, 30
_MOST_POINTS = 600
_NO_FAN = Fan(np.empty(0), np.empty(0), np.empty(0))


class HeavePlot(Plot):
    def __init__(self) -> None:
        super().__init__("Seconds from now", "")
        self.measure_axis("left", "Heave (up is +)", wording.units().length)
        ticks = [(s, f"{s:+d}".replace("-", "−") if s else "now") for s in range(-_PAST_S, _AHEAD_S + 1, 15)]
        self.item.getAxis("bottom").setTicks([ticks])
        self.add_rule(PALETTE.muted, angle=90, style=Qt.PenStyle.SolidLine)
        self._band = self.add_band(PALETTE.accent)
        self._limits = [
            (sign, self.add_rule(PALETTE.secondary), self.add_text((0, 0.5 + sign / 2))) for sign in (1, -1)
        ]
        self.measured = self.add_curve(PALETTE.text)
        self.predicted = self.add_curve(PALETTE.accent)
        self._legend = self.add_text((1, 0), PALETTE.accent, "Predicted, 95 %")

    def draw(self, snapshot: Snapshot) -> None:
        trace, limit_m = snapshot.heave_trace, snapshot.criteria.limit_m
        level_m = snapshot.heave.mean_level_m or 0.0
        past = trace.rows(trace.time_s >= snapshot.time_s - _PAST_S - 1)
        # Counted from the newest, so that thinning never drops it.
        thinned = past.rows(np.arange(len(past) - 1, -1, -(1 + len(past) // _MOST_POINTS))[::-1])
        heave_m = thinned[channels.WELL_HEAVE] - level_m
        self.measured.setData(*with_gaps(thinned.time_s - snapshot.time_s, heave_m, HOLD_S))

        fan = snapshot.heave.fan or _NO_FAN
        ahead_s, path_m = fan.time_s - snapshot.time_s, fan.heave_m - level_m
        self.predicted.setData(ahead_s, path_m)
        self._band.set_data(ahead_s, path_m - 1.96 * fan.sd_m, path_m + 1.96 * fan.sd_m)

        largest_m = np.fmax.reduce(np.abs(np.concatenate([heave_m, path_m])), initial=limit_m)
        # In steps, so that the scale holds still from wave to wave.
        reach_m = 1.4 * limit_m * 1.25 ** math.ceil(math.log(max(1.0, largest_m / (1.25 * limit_m)), 1.25))
        self.set_ranges((-_PAST_S, _AHEAD_S), (-reach_m, reach_m))
        self._legend.setPos(_AHEAD_S, reach_m)
        self._legend.setVisible(snapshot.heave.fan is not None)
        for sign, rule, text in self._limits:
            rule.setPos(sign * limit_m)
            text.setText(f"Limit {wording.length(sign * limit_m, 2, signed=True)}")
            text.setPos(-_PAST_S, sign * limit_m)
