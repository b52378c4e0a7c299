"""Which measured waves a live source hands on."""

import math
from collections import Counter
from collections.abc import Iterable

from estimation.readings import Reading
from estimation.waves.spectrum import MeasuredWaves

OLDEST_S = 4 * 3600.0
LIVE_WITHIN_S = 90 * 60.0
"""A buoy may report once an hour, and late."""

TOO_OLD = "waves over 4 h old"
IN_THE_FUTURE = "waves dated in the future"
REPEATED = "duplicate"
HAS_SPECTRUM = "not used: height and period, as a spectrum came"

_CLOCK_SLACK_S = 300.0


def wave_readings(feed: str, found: Iterable[MeasuredWaves], now_s: float) -> list[Reading]:
    return [Reading(feed, waves.source, now_s, now_s, {}, waves=waves) for waves in found]


class FreshWaves:
    """Passes each recent period once. `accepted` counts them by format, and `dropped` the rest by reason."""

    def __init__(self, accepted: Counter[str], dropped: Counter[str]) -> None:
        self._accepted, self._dropped = accepted, dropped
        self._passed: set[tuple[str, float]] = set()
        self._spectrum_end_s = -math.inf

    def select(self, found: Iterable[MeasuredWaves], now_s: float) -> list[MeasuredWaves]:
        """In time order."""
        self._passed = {(source, end_s) for source, end_s in self._passed if now_s - end_s <= OLDEST_S}
        fresh = []
        # Spectra first: a radar gives the same sea as a spectrum, and again as a height and a period.
        for waves in sorted(found, key=lambda waves: waves.is_parametric):
            if reason := self._objection(waves, now_s):
                self._dropped[reason] += 1
                continue
            self._passed.add((waves.source, waves.end_s))
            self._accepted[waves.source] += 1
            if not waves.is_parametric:
                self._spectrum_end_s = max(self._spectrum_end_s, waves.end_s)
            fresh.append(waves)
        return sorted(fresh, key=lambda waves: waves.end_s)

    def _objection(self, waves: MeasuredWaves, now_s: float) -> str:
        if now_s - waves.end_s > OLDEST_S:
            return TOO_OLD
        if waves.end_s - now_s > _CLOCK_SLACK_S:
            return IN_THE_FUTURE
        if (waves.source, waves.end_s) in self._passed:
            return REPEATED
        if waves.is_parametric and abs(waves.end_s - self._spectrum_end_s) < waves.duration_s:
            return HAS_SPECTRUM
        return ""
