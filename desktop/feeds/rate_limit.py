"""Shuts out a feed that sends far more than any sensor does."""

from collections.abc import Sequence

BYTES_PER_S, DATAGRAMS_PER_S = 100_000, 2_000
BURST_S = 5.0
OVER_THE_LIMIT = f"over the limit of {BYTES_PER_S // 1000} kB or {DATAGRAMS_PER_S:,} datagrams a second"

_PENALTY_S = 1.0


class RateLimit:
    """A leaky bucket that, once full, admits nothing until the flood has been over for about a second.

    A share of a flood would be samples with wrong times. None at all shows as NO DATA.
    """

    def __init__(self) -> None:
        self._level_s = self._last_s = 0.0

    def admits(self, chunks: Sequence[bytes], now_s: float) -> bool:
        drained_s = max(self._level_s - max(now_s - self._last_s, 0.0), 0.0)
        cost_s = max(sum(map(len, chunks)) / BYTES_PER_S, len(chunks) / DATAGRAMS_PER_S)
        level_s = drained_s + cost_s
        if drained_s <= BURST_S < level_s:
            level_s = BURST_S + _PENALTY_S
        self._level_s, self._last_s = min(level_s, BURST_S + _PENALTY_S), now_s
        return level_s <= BURST_S
