"""The newest value of each channel, for as long as it can stand in for the present."""

import math
from dataclasses import dataclass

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
    feed: str = ""


def hold_s(channel: str) -> float:
    return _LONGER_HOLD_S.get(channel, HOLD_S)


class LatestValues:
    """Values and times are kept ready, as each row copies them."""

    def __init__(self) -> None:
        self._values: dict[str, float] = {}
        self._measured_s: dict[str, float] = {}
        self._origins: dict[str, tuple[float, Reading, str]] = {}
        """When each expires, and the reading and channel that it was made from."""
        self._fresh_until_s = math.inf

    def is_taken(self, channel: str, feed: str, now_s: float) -> bool:
        """Whether another feed still gives it. Two sensors must never interleave."""
        origin = self._origins.get(channel)
        return origin is not None and origin[1].feed != feed and now_s <= origin[0]

    def put(self, channel: str, value: float, reading: Reading, source_channel: str) -> None:
        expires_s = reading.arrived_s + _LONGER_HOLD_S.get(channel, HOLD_S)
        self._values[channel], self._measured_s[channel] = value, reading.time_s
        self._origins[channel] = expires_s, reading, source_channel
        if expires_s < self._fresh_until_s:
            self._fresh_until_s = expires_s

    def get(self, channel: str, now_s: float) -> float:
        """NaN if it is not known."""
        return self._fresh(now_s).get(channel, math.nan)

    def values(self, now_s: float) -> dict[str, float]:
        return self._fresh(now_s).copy()

    def times_s(self) -> dict[str, float]:
        """When each value was measured."""
        return self._measured_s.copy()

    def measurements(self, now_s: float) -> dict[str, Measurement]:
        return {
            channel: Measurement(
                self._values[channel], now_s - reading.arrived_s, source in reading.reduced, reading.feed
            )
            for channel, (expires_s, reading, source) in self._origins.items()
            if now_s <= expires_s and channel in self._values
        }

    def _fresh(self, now_s: float) -> dict[str, float]:
        if now_s > self._fresh_until_s:
            self._values = {name: v for name, v in self._values.items() if now_s <= self._origins[name][0]}
            self._fresh_until_s = min((self._origins[name][0] for name in self._values), default=math.inf)
        return self._values
