"""A unit's figures for a period, from every sample of it, taken a block at a time."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from desktop.reports.shifts import Period
from estimation import channels
from estimation.binned import Binned
from estimation.heave.outlook import Decision
from estimation.mooring.fatigue.ledger import FatigueLedger
from estimation.mooring.fatigue.state import LineFatigue
from estimation.mooring.layout import Mooring
from estimation.mooring.state import OFFSET
from estimation.motion.latest import HOLD_S
from estimation.series import FloatArray, Series

DECISION, RISK, SWING = "decision", "p_exceed", "downhole_swing_Pa"
_BINS = 780


@dataclass(frozen=True)
class Peak:
    time_s: float
    value: float


@dataclass(frozen=True)
class Figures:
    """`decision_s` is indexed by `Decision`, and adds up to the period. A channel never known has no peak.

    `tension_gaps` leaves out those that come of a gap in the heave. `fatigue` is of this period alone.
    """

    sample_count: int
    decision_s: tuple[float, ...]
    last_decision: Decision
    highest: dict[str, Peak]
    lowest: dict[str, Peak]
    heave_gaps: list[Period]
    tension_gaps: list[Period]
    fatigue: tuple[LineFatigue, ...]
    trend: Binned

    def largest(self, name: str) -> Peak | None:
        """The furthest from zero, with its sign."""
        peaks = [found[name] for found in (self.highest, self.lowest) if name in found]
        return max(peaks, key=lambda peak: abs(peak.value), default=None)


def figures_of(blocks: Iterable[Series], period: Period, drawn: Period, mooring: Mooring | None) -> Figures:
    """`blocks` are in time order, and reach `HOLD_S` past both ends. The trend is binned to suit `drawn`.

    A sample's decision stands until the next sample, unless that is more than `HOLD_S` away.
    """
    tensions = [channels.tension(n + 1) for n in range(len(mooring.lines) if mooring else 0)]
    names = [channels.HEAVE, channels.HEAVE_FROM_MEAN, channels.HEAVE_LIMIT, OFFSET, *tensions]
    names += [DECISION, RISK, SWING]
    least_s = max(1.0, drawn.duration_s / _BINS)
    step_s = float(np.ceil(least_s) if least_s < 10 else 10 * np.ceil(least_s / 10))
    decisions, heave_gaps, tension_gaps = _Decisions(period), _Gaps(period), _Gaps(period)
    ledger = FatigueLedger(_as_new(mooring)) if mooring else None
    highest: dict[str, Peak] = {}
    lowest: dict[str, Peak] = {}
    count, trend = 0, Binned.merged([], step_s)
    for block in blocks:
        decisions.add(block.time_s, block[DECISION])
        heave_gaps.add(block.time_s[np.isfinite(block[channels.HEAVE])])
        tension_gaps.add(block.time_s[np.isfinite([block[name] for name in tensions[:1]]).all(axis=0)])
        inside = block.rows((block.time_s >= period.from_s) & (block.time_s <= period.to_s))
        count += len(inside)
        for name in names:
            _note_peak(highest, name, inside, 1.0)
            _note_peak(lowest, name, inside, -1.0)
        binned = Binned.of(Series(inside.time_s, {name: inside[name] for name in names}), step_s)
        trend = Binned.merged([trend, binned], step_s)
        if ledger is not None:
            # Only a lost line has no tension at all, and its fall to nothing is no cycle.
            whole = {name: np.where(inside[name] > 0, inside[name], np.nan) for name in tensions}
            ledger.add(Series(inside.time_s, {channels.LINE_MODEL: inside[channels.LINE_MODEL], **whole}))
    if ledger is not None:
        ledger.take_state(final=True)
    no_heave = heave_gaps.ended()
    # Tensions are stored seconds after their motion, so a report up to now always lacks the last few.
    no_tension = [gap for gap in tension_gaps.ended() if gap.from_s < period.to_s - 2 * HOLD_S]
    return Figures(
        count,
        *decisions.ended(),
        highest,
        lowest,
        no_heave,
        _apart_from(no_tension, no_heave) if mooring else [],
        ledger.lines() if ledger else (),
        trend,
    )


def _as_new(mooring: Mooring) -> Mooring:
    return replace(mooring, lines=tuple(replace(line, fatigue_used_before=0.0) for line in mooring.lines))


def _note_peak(peaks: dict[str, Peak], name: str, rows: Series, sign: float) -> None:
    """Of equal values, the first."""
    values = np.where(np.isfinite(rows[name]), sign * rows[name], -inf)
    if values.max(initial=-inf) > (sign * peaks[name].value if name in peaks else -inf):
        row = values.argmax()
        peaks[name] = Peak(float(rows.time_s[row]), float(rows[name][row]))


def _apart_from(gaps: list[Period], others: list[Period]) -> list[Period]:
    starts_s = np.array([other.from_s - HOLD_S for other in others])
    before = np.searchsorted(starts_s, [gap.from_s for gap in gaps], side="right") - 1
    return [g for g, n in zip(gaps, before, strict=True) if n < 0 or g.to_s > others[n].to_s + HOLD_S]


class _Decisions:
    def __init__(self, period: Period) -> None:
        self._period, self._total_s = period, np.zeros(len(Decision))
        self._last_s, self._last = -inf, 0
        self._at_end = Decision.NO_DATA

    def add(self, time_s: FloatArray, decision: FloatArray) -> None:
        time_s = np.append(self._last_s, time_s)
        codes = np.append(self._last, np.nan_to_num(decision)).astype(np.intp)
        held_s = np.diff(time_s.clip(self._period.from_s, self._period.to_s)) * (np.diff(time_s) <= HOLD_S)
        self._total_s += np.bincount(codes[:-1], held_s, len(Decision))
        closing = codes[(time_s <= self._period.to_s) & (time_s >= self._period.to_s - HOLD_S)]
        if len(closing):
            self._at_end = Decision(int(closing[-1]))
        self._last_s, self._last = float(time_s[-1]), int(codes[-1])

    def ended(self) -> tuple[tuple[float, ...], Decision]:
        advised_s = self._total_s[1:].tolist()
        return (max(0.0, self._period.duration_s - sum(advised_s)), *advised_s), self._at_end


class _Gaps:
    """Stretches of more than `HOLD_S` with no value, each from the value before it to the one after."""

    def __init__(self, period: Period) -> None:
        self._period, self._last_s = period, period.from_s
        self._found: list[Period] = []

    def add(self, known_s: FloatArray) -> None:
        time_s = np.append(self._last_s, known_s.clip(self._period.from_s, self._period.to_s))
        self._found += [Period(*time_s[n : n + 2].tolist()) for n in np.flatnonzero(np.diff(time_s) > HOLD_S)]
        self._last_s = float(time_s[-1])

    def ended(self) -> list[Period]:
        self.add(np.array([self._period.to_s]))
        return self._found
