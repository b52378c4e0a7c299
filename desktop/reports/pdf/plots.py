"""A unit's plots. Each bin is drawn from its least to its greatest sample, and a gap stays empty."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from desktop.reports.content import Report, UnitReport
from desktop.reports.figures import DECISION, RISK, SWING
from desktop.reports.pdf.axes import (
    DECISION_COLOURS,
    TICK,
    TimeAxis,
    decision_legend,
    decision_strip,
    legend,
    round_values,
)
from desktop.reports.pdf.paper import COLOURS, FAINT, INK, SMALL, Paper, Style
from desktop.reports.table import PER_CENT
from desktop.reports.times import elapsed
from estimation import channels
from estimation.binned import Binned
from estimation.display_units import Measure
from estimation.mooring.state import OFFSET
from estimation.motion.latest import HOLD_S
from estimation.series import FloatArray

_AXIS_WIDTH, _HEIGHT = 34.0, 70.0
_BLUE, _NO_DATA = COLOURS.accent, "#ececec"
_LINE_COLOURS = (_BLUE, "#d07a00", "#00876c", "#a0449a")
_TITLE = Style(8.5, bold=True)


@dataclass(frozen=True)
class Trace:
    name: str
    colour: str
    low: FloatArray
    high: FloatArray
    is_level: bool = False


def plots(paper: Paper, report: Report, unit: UnitReport) -> None:
    trend, units = unit.figures.trend, report.setup.display
    title = "Plots" if len(report.units) == 1 else f"Plots: {unit.name}"
    if not unit.figures.sample_count:
        paper.heading(title, kept_with=14)
        paper.paragraph("There are no samples to plot.")
        return
    paper.heading(title, kept_with=330)
    part = "" if unit.drawn == report.period else " Only the part of the period that has data is shown."
    paper.paragraph(f"Every {elapsed(trend.step_s)} is drawn with its peaks. Grey is no data.{part}", SMALL)
    axis = TimeAxis(unit.drawn, paper.left + _AXIS_WIDTH, paper.width - _AXIS_WIDTH)
    paper.y += 4
    paper.paragraph(f"Advice, the worst of each {elapsed(trend.step_s)}", _TITLE)
    decision_legend(paper, axis.left)
    decision_strip(paper, axis, _decisions(trend), 12)
    axis.label(paper, report)

    def panel(title: str, measure: Measure, traces: list[Trace], levels: Sequence[Trace] = ()) -> None:
        if any(np.isfinite(trace.high).any() for trace in traces):
            _panel(paper, report, axis, trend, f"{title} ({measure.symbol})", measure, traces, levels)

    def band(name: str, words: str = "", colour: str = _BLUE) -> Trace:
        return Trace(words, colour, trend.least(name), trend.greatest(name))

    def level(words: str, colour: str, value: float) -> Trace:
        return Trace(words, colour, np.full(len(trend), value), np.full(len(trend), value), is_level=True)

    limit = replace(band(channels.HEAVE_LIMIT, "Limit", COLOURS.alarm), is_level=True)
    if trend.count(channels.HEAVE_FROM_MEAN).any():
        limits = [limit, replace(limit, name="", low=-limit.high, high=-limit.low)]
        panel("Heave from the mean level", units.length, [band(channels.HEAVE_FROM_MEAN)], limits)
    else:
        panel("Heave as measured", units.length, [band(channels.HEAVE)])
    panel("Risk of passing the heave limit in a job", PER_CENT, [band(RISK)])
    panel("Downhole pressure swing", units.pressure, [band(SWING)])
    lines, in_force = [line for line, _ in unit.lines], unit.briefing.levels if unit.briefing else None
    for first in range(0, len(lines), len(_LINE_COLOURS)):
        group = list(zip(lines[first:], _LINE_COLOURS, strict=False))
        peaks_N = [trend.greatest(channels.tension(first + n + 1)) for n in range(len(group))]
        traces = [Trace(line.name, colour, N, N) for (line, colour), N in zip(group, peaks_N, strict=True)]
        levels = []
        if in_force and len({line.breaking_load_N for line, _ in group}) == 1:
            load_N = lines[first].breaking_load_N
            levels = [level("Warning level at the end", FAINT, in_force.warning_share * load_N)]
            levels += [level("Alarm level at the end", COLOURS.alarm, in_force.alarm_share * load_N)]
        panel("Peak tension at the fairlead", units.force, traces, levels)
    if mooring := unit.setup.mooring:
        circles = [level("Warning circle", FAINT, mooring.offset_warning_m)]
        circles += [level("Alarm circle", COLOURS.alarm, mooring.offset_alarm_m)]
        panel("Offset", units.length, [band(OFFSET)], circles)


def _runs(trend: Binned, known: FloatArray) -> list[slice]:
    """Of bins that follow one another and have a value."""
    rows = np.flatnonzero(np.isfinite(known))
    apart = (np.diff(rows) > 1) | (np.diff(trend.start_s[rows]) > max(trend.step_s, HOLD_S))
    return [slice(part[0], part[-1] + 1) for part in np.split(rows, np.flatnonzero(apart) + 1) if len(part)]


def _decisions(trend: Binned) -> Iterator[tuple[float, float, int]]:
    worst = trend.greatest(DECISION)
    for decision in DECISION_COLOURS:
        for run in _runs(trend, np.where(worst == decision, 0.0, np.nan)):
            yield trend.start_s[run.start], trend.start_s[run.stop - 1] + trend.step_s, int(decision)


def _panel(
    paper: Paper,
    report: Report,
    axis: TimeAxis,
    trend: Binned,
    title: str,
    measure: Measure,
    traces: list[Trace],
    levels: Sequence[Trace],
) -> None:
    values = np.concatenate([[0.0], *(np.append(trace.low, trace.high) for trace in traces)])
    # A level far above the data would flatten them.
    reach = 2.5 * np.nanmax(np.abs(values))
    levels = [level for level in levels if (np.abs(level.high) <= reach).any()]
    values = measure.from_si(np.concatenate([values, *(level.high for level in levels)]))
    margin = 0.06 * max(np.nanmax(values) - np.nanmin(values), 0.1)
    low, high = np.nanmin(values) - margin * (np.nanmin(values) < 0), np.nanmax(values) + margin
    paper.need(_HEIGHT + 42)
    paper.y += 2
    paper.paragraph(title, _TITLE)
    if named := [(each.colour, each.name, each.is_level) for each in (*traces, *levels) if each.name]:
        legend(paper, axis.left, named)
    top, right = paper.y + 2, axis.left + axis.width
    paper.y = top + _HEIGHT

    def y(value: FloatArray) -> FloatArray:
        return top + _HEIGHT * (high - value) / (high - low)

    paper.fill(axis.left, top, axis.width, _HEIGHT, _NO_DATA)
    for run in _runs(trend, np.fmax.reduce([trace.high for trace in traces])):
        x = axis.x(trend.start_s[run.start])
        paper.fill(x, top, axis.x(trend.start_s[run.stop - 1] + trend.step_s) - x, _HEIGHT, "#ffffff")
    ticks = round_values(low, high, 6)
    for tick, at in zip(ticks, y(np.array(ticks)).tolist(), strict=True):
        paper.line(axis.left, at, right, at, "#dde0e4")
        text = f"{tick:z,.6g}".replace("-", "−")
        paper.put(text, paper.left, at - TICK.leading / 2, _AXIS_WIDTH - 3, replace(TICK, align=1))
    paper.line(axis.left, top, axis.left, paper.y, INK)
    paper.line(axis.left, paper.y, right, paper.y, INK)
    xs = np.array([axis.x(start_s + trend.step_s / 2) for start_s in trend.start_s.tolist()])
    for trace in (*traces, *levels):
        for run in _runs(trend, trace.high):
            upper, lower = (y(measure.from_si(edge[run])) for edge in (trace.high, trace.low))
            _band(paper, xs[run], upper, lower, trace)
    axis.label(paper, report)


def _band(paper: Paper, xs: FloatArray, upper: FloatArray, lower: FloatArray, trace: Trace) -> None:
    outline = zip([*xs, *xs[::-1]], [*upper, *lower[::-1]], strict=True)
    shape = QPolygonF([QPointF(x, y) for x, y in outline])

    def draw(painter: QPainter) -> None:
        pen = QPen(QColor(trace.colour), 0.6)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        pen.setDashPattern([6, 4] if trace.is_level else [])
        painter.setPen(pen)
        painter.setBrush(QColor(trace.colour))
        if trace.is_level:
            painter.drawPolyline(shape.first(len(xs)))
        else:
            painter.drawPolygon(shape)

    paper.add(draw)
