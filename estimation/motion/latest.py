"""The newest value of each channel, for as long as it can stand in for the present."""

from dataclasses import dataclass
from typing import NamedTuple

from estimation import channels
from estimation.readings import Reading

HOLD_S = 3.0
_LONGER_HOLD_S = {
    channels.SURGE: 4.0,
    channels.SWAY: 4.0,
    channels.WIND_SPEED: 15.0,
    channels.WIND_FROM: 15.0,
}


@dataclass(frozen=True)
class Measurement:
    value: float
    age_s: float
    reduced: bool


def hold_s(channel: str) -> float:
    return _LONGER_HOLD_S.get(channel, HOLD_S)


class _Held(NamedTuple):
    value: float
    measured_s: float
    expires_s: float
    feed: str
    reduced: bool


class LatestValues:
    """A channel belongs to one feed until that feed falls silent, so two sensors never interleave."""

    def __init__(self) -> None:
        self._held: dict[str, _Held] = {}

    def is_taken(self, channel: str, feed: str, now_s: float) -> bool:
        held = self._held.get(channel)
        return held is not None and held.feed != feed and now_s <= held.expires_s

    def put(self, channel: str, value: float, reading: Reading, reduced: bool) -> None:
        if not self.is_taken(channel, reading.feed, reading.arrived_s):
            self._held[channel] = _Held(
                value, reading.time_s, reading.arrived_s + hold_s(channel), reading.feed, reduced
            )

    def get(self, channel: str, now_s: float) -> float | None:
        held = self._held.get(channel)
        return held.value if held is not None and now_s <= held.expires_s else None

    def values(self, now_s: float) -> dict[str, float]:
        return {channel: held.value for channel, held in self._held.items() if now_s <= held.expires_s}

    def times_s(self) -> dict[str, float]:
        """When each value was measured."""
        return {channel: held.measured_s for channel, held in self._held.items()}

    def measurements(self, now_s: float) -> dict[str, Measurement]:
        return {
            channel: Measurement(held.value, now_s - held.expires_s + hold_s(channel), held.reduced)
            for channel, held in self._held.items()
            if now_s <= held.expires_s
        }
