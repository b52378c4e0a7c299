"""How fast alarms come, against ISA-18.2's figures for one operator."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

PERIOD_S = 600.0
SPAN_S = 43_200.0
TARGET, MOST, FLOOD = 1, 2, 10
"""Alarms in a period: the average to aim for, the highest that can be managed, and where a flood begins."""


@dataclass(frozen=True)
class Rates:
    """`counts` has the alarms of each ten minutes, oldest first; `peak` those of the worst ten anywhere."""

    counts: tuple[int, ...]
    peak: int

    @property
    def mean(self) -> float:
        return sum(self.counts) / len(self.counts)


def rates(raised_s: Sequence[float], to_s: float, span_s: float = SPAN_S) -> Rates:
    """From the times of `raised` events, in any order, over whole periods that end at `to_s`."""
    edges_s = to_s - PERIOD_S * np.arange(max(1, round(span_s / PERIOD_S)), -1, -1)
    time_s = np.sort(np.asarray(raised_s, dtype=float))
    time_s = time_s[(time_s > edges_s[0]) & (time_s <= to_s)]
    following = np.searchsorted(time_s, time_s + PERIOD_S) - np.arange(len(time_s))
    counts = np.diff(np.searchsorted(time_s, edges_s, side="right"))
    return Rates(tuple(counts.tolist()), int(following.max(initial=0)))
