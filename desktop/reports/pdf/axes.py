"""Time and value axes, and the strip of decisions."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from desktop.reports.content import Report
from desktop.reports.pdf.paper import COLOURS, FAINT, INK, SMALL, Paper, Style
from desktop.reports.shifts import Period
from estimation.heave.outlook import Decision
from widgets.theme import ink_on

DECISION_COLOURS = {
    Decision.GO: COLOURS.go,
    Decision.MARGINAL: COLOURS.caution,
    Decision.NO_GO: COLOURS.alarm,
    Decision.NO_DATA: "#d5d5d5",
}
TICK = Style(7, FAINT, align=0.5)
_CLOCK_STEPS_S = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
_MOST_TICKS = 12


@dataclass(frozen=True)
class TimeAxis:
    period: Period
    left: float
    width: float

    def x(self, time_s: float) -> float:
        share = (time_s - self.period.from_s) / max(self.period.duration_s, 1e-9)
        return self.left + self.width * min(max(share, 0.0), 1.0)

    def ticks(self, report: Report) -> list[tuple[float, str]]:
        """Each one's x and label. Dated ones fall on round local times."""
        from_s, to_s, span_s = self.period.from_s, self.period.to_s, max(self.period.duration_s, 1.0)
        if not report.dated:
            return [
                (self.x(t), f"{t:,.10g} s") for t in round_values(from_s, from_s + span_s, 8) if t <= to_s
            ]
        days_s = 86_400 * math.ceil(span_s / 86_400 / _MOST_TICKS)
        step_s = next((step for step in _CLOCK_STEPS_S if span_s / step <= _MOST_TICKS + 1), days_s)
        pattern = "%H:%M:%S" if step_s < 60 else "%H:%M" if step_s < 10_800 else "%a %H:%M"
        fine_s, ticks = min(step_s, 900), []
        for time_s in range(math.ceil(from_s / fine_s) * fine_s, math.floor(to_s) + 1, fine_s):
            local = report.setup.calendar.local(time_s)
            wall_s = 86_400 * local.toordinal() + 3600 * local.hour + 60 * local.minute + local.second
            if wall_s % step_s == 0:
                ticks.append((self.x(time_s), local.strftime(pattern if step_s < 86_400 else "%d %b")))
        return ticks

    def label(self, paper: Paper, report: Report) -> None:
        right = -math.inf
        for x, text in self.ticks(report):
            paper.line(x, paper.y, x, paper.y + 2.5, FAINT)
            width = TICK.width(text) + 2
            left = min(max(x - width / 2, paper.left - 8), paper.left + paper.width + 8 - width)
            if left > right:
                paper.put(text, left, paper.y + 2.5, width, TICK)
                right = left + width
        paper.y += TICK.leading + 6


def round_values(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(factor * power for factor in (1, 2, 5, 10) if (high - low) / (factor * power) <= most)
    values: list[float] = (step * np.arange(math.ceil(low / step), math.floor(high / step) + 1)).tolist()
    return values


def decision_strip(
    paper: Paper, axis: TimeAxis, steps: Iterable[tuple[float, float, int]], height: float
) -> None:
    """A stretch that is long enough carries its word, for a printer with no colours."""
    paper.fill(axis.left, paper.y, axis.width, height, DECISION_COLOURS[Decision.NO_DATA])
    for start_s, end_s, number in steps:
        x, decision = axis.x(start_s), Decision(number)
        width, colour = axis.x(end_s) - x, DECISION_COLOURS[decision]
        paper.fill(x, paper.y, width, height, colour)
        style = Style(6.5, ink_on(colour), bold=True, align=0.5)
        if width > style.width(decision.label) + 3:
            paper.put(decision.label, x, paper.y + (height - style.leading) / 2, width, style)
    paper.y += height


def decision_legend(paper: Paper, left: float) -> None:
    legend(paper, left, ((colour, decision.label, False) for decision, colour in DECISION_COLOURS.items()))


def legend(paper: Paper, left: float, entries: Iterable[tuple[str, str, bool]]) -> None:
    """Each entry is a colour, its name, and whether it is that of a dashed line."""
    x = left
    for colour, name, dashed in entries:
        width = min(SMALL.width(name) + 2, 200)
        if x + 10 + width > paper.left + paper.width:
            x, paper.y = left, paper.y + SMALL.leading
        for across, down, *size in ((0, 5, 3, 1), (4.5, 5, 3, 1)) if dashed else ((0, 2, 7, 7),):
            paper.fill(x + across, paper.y + down, size[0], size[1], colour)
        paper.put(name, x + 10, paper.y, width, Style(SMALL.size, INK))
        x += width + 20
    paper.y += SMALL.leading + 2
