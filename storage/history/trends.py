"""Any stretch of the history at a screen's detail. The work is bounded, whatever its length."""

from collections.abc import Collection
from math import log2

import numpy as np

from estimation import channels
from estimation.binned import Binned
from estimation.mooring.state import OFFSET
from estimation.motion.latest import HOLD_S
from estimation.records import HEAVE_STREAM, MOORING_STREAM, MOTION_STREAM
from estimation.series import FloatArray, Series
from estimation.trend import SHARES, Trend, with_shares
from storage.history.history import History
from storage.history.summaries import LEVELS_S

_STREAMS = (MOTION_STREAM, HEAVE_STREAM, MOORING_STREAM)
_DRAWN = (channels.HEAVE_FROM_MEAN, channels.HEAVE_LIMIT, OFFSET, channels.WIND_SPEED)
_MOST_BINS = 11_000
_MOST_SAMPLES = 50_000
_ALWAYS_SAMPLES_S, _NEVER_SAMPLES_S = 900.0, 4 * 3600.0
_UNBINNED_S = 0.1
_ROUND_STEPS_S = (60, 120, 300, 600, 1200, 3600, 7200, 10_800, 21_600, 43_200, 86_400)


def read_trend(history: History, unit: str, from_s: float, to_s: float, columns: int) -> Trend:
    """In about `columns` bins, or as samples where those are fewer."""
    span_s = to_s - from_s
    # Multiples of a power of two are exact, so rounding cannot move a bin and open a false gap.
    step_s = 2.0 ** round(log2(span_s / columns))
    stored = history.streams(unit).get(MOORING_STREAM, [])
    names = {*_DRAWN, *SHARES.values(), *map(channels.tension, range(1, len(stored) + 1))}
    level_s = next((level for level in LEVELS_S if span_s / level <= _MOST_BINS), LEVELS_S[-1])
    coarse = Binned.merged(
        [history.statistics(unit, stream, level_s, from_s, to_s, names) for stream in _STREAMS], level_s
    )
    fine = Binned.merged([], 0.0)
    thinned = history.thinned(unit, from_s, to_s)
    if span_s <= _ALWAYS_SAMPLES_S or (
        span_s <= _NEVER_SAMPLES_S and history.rough_count(unit, from_s, to_s) <= _MOST_SAMPLES
    ):
        fine = _samples(history, unit, from_s, to_s, names, step_s if step_s > _UNBINNED_S else 0.0)
        gone = np.zeros(len(coarse), bool)
        for start_s, end_s in thinned:
            gone |= (coarse.start_s >= start_s) & (coarse.start_s < end_s)
        coarse = coarse.bins(gone)
    return Trend(
        unit,
        from_s,
        to_s,
        fine,
        coarse.coarser(next(s for s in _ROUND_STEPS_S if s >= min(max(level_s, step_s), _ROUND_STEPS_S[-1]))),
        _gaps_s(from_s, to_s, fine, coarse),
        bool(thinned),
        history.raised(unit, from_s, to_s, step_s),
    )


def _samples(
    history: History, unit: str, from_s: float, to_s: float, names: Collection[str], step_s: float
) -> Binned:
    """With a little more at each end, so that the lines reach the edges."""
    parts = []
    for stream in _STREAMS:
        for block in map(with_shares, history.blocks(unit, stream, from_s - HOLD_S, to_s + HOLD_S)):
            wanted = {name: values for name, values in block.columns.items() if name in names}
            parts.append(Binned.of(Series(block.time_s, wanted), step_s))
    return Binned.merged(parts, step_s)


def _gaps_s(from_s: float, to_s: float, *parts: Binned) -> FloatArray:
    starts_s = np.sort(np.concatenate([*(part.start_s for part in parts), [to_s]]))
    ends_s = np.sort(np.concatenate([[from_s], *(part.start_s + part.step_s for part in parts)]))
    apart = starts_s - ends_s > HOLD_S
    return np.column_stack([ends_s[apart], starts_s[apart]])
