"""What an engine takes up from an earlier run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from estimation.records import MOORING_STREAM, MOTION_STREAM, Document
from estimation.series import Series
from estimation.waves.forecast import Forecast

STREAMS = (MOTION_STREAM, MOORING_STREAM)
SPAN_S = 2400.0
"""Which stored streams are taken up, and how much of them is worth giving."""


@dataclass(frozen=True)
class Past:
    streams: Mapping[str, Series] = field(default_factory=dict)
    states: Mapping[str, Any] = field(default_factory=dict)
    forecast: Forecast | None = None
    connections: Sequence[Document] = ()

    def before(self, stream: str, now_s: float) -> Series:
        """With strictly rising times: runs overlap where the clock was set back between them."""
        stored = self.streams.get(stream, Series.concatenate([]))
        past = stored.rows(stored.time_s < now_s)
        return past.rows(np.diff(np.maximum.accumulate(past.time_s), prepend=-np.inf) > 0)
