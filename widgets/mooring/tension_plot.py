"""The last twenty minutes of line tension."""

import math
from typing import Any

import numpy as np

from estimation import channels
from estimation.mooring.state import TREND_SPAN_S, MooringState
from estimation.motion.latest import HOLD_S
from widgets import wording
from widgets.plot import Plot, with_gaps
from widgets.theme import PALETTE


class TensionPlot(Plot):
    """One line against its own levels, over the others in grey."""

    def __init__(self) -> None:
        super().__init__("", "")
        self.measure_axis("left", "Tension", wording.units().force)
        minutes = round(TREND_SPAN_S / 60)
        self.item.getAxis("bottom").setTicks(
            [[(-m, f"−{m} min" if m else "now") for m in range(0, minutes + 1, 5)]]
        )
        self._others: list[Any] = []
        self._levels = [(self.add_rule(PALETTE.secondary), self.add_text((0, anchor))) for anchor in (0, 1)]
        self.chosen = self.add_curve(PALETTE.accent, 1.5)
        self.chosen.setZValue(2)
        self.cell = self.add_curve(PALETTE.text, 1)
        self.cell.setZValue(1)

    def draw(self, state: MooringState, chosen: int, now_s: float) -> None:
        while len(self._others) < len(state.lines):
            self._others.append(self.add_curve(PALETTE.rule, 1))
        minutes = (state.trend.time_s - now_s) / 60
        highest_N = 0.0
        for curve in self._others[len(state.lines) :]:
            curve.setVisible(False)
        for index, curve in enumerate(self._others[: len(state.lines)]):
            tension_N = state.trend[channels.tension(index + 1)]
            if (broken := state.lines[index].broken) is not None:
                # Until the break was noticed, the model stretched a line that was no longer there.
                tension_N = np.where(state.trend.time_s < broken.time_s, tension_N, np.nan)
            highest_N = np.fmax.reduce(tension_N, initial=highest_N)
            curve.setVisible(index != chosen)
            (self.chosen if index == chosen else curve).setData(
                *with_gaps(minutes, tension_N, (HOLD_S + 1) / 60)
            )
        self.cell.setData(*with_gaps(minutes, state.trend[channels.load_cell(chosen + 1)], (HOLD_S + 1) / 60))
        breaking_N = state.lines[chosen].line.breaking_load_N
        levels = (("Warning", state.levels.warning_share), ("Alarm", state.levels.alarm_share))
        for (rule, text), (name, share) in zip(self._levels, levels, strict=True):
            rule.setPos(share * breaking_N)
            text.setText(f"{name} {wording.force(share * breaking_N)}")
            text.setPos(-TREND_SPAN_S / 60, share * breaking_N)
        step_N = 0.2 * state.levels.alarm_share * breaking_N
        self.set_ranges((-TREND_SPAN_S / 60, 0), (0, step_N * max(6, math.ceil(highest_N / step_N))))
