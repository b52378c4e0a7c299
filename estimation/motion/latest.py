"""The newest value of each channel, for as long as it can stand in for the present."""

from dataclasses import dataclass

from estimation import channels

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


class LatestValues:
    """A channel belongs to one feed until that feed falls silent, so two sensors never interleave."""

    def __init__(self) -> None:
        self._held: dict[str, tuple[float, float, str, bool]] = {}

    def is_taken(self, channel: str, feed: str, now_s: float) -> bool:
        held = self._held.get(channel)
        return held is not None and held[2] != feed and now_s <= held[1]

    def put(self, channel: str, value: float, feed: str, now_s: float, reduced: bool) -> None:
        if not self.is_taken(channel, feed, now_s):
            self._held[channel] = (value, now_s + hold_s(channel), feed, reduced)

    def get(self, channel: str, now_s: float) -> float | None:
        held = self._held.get(channel)
        return held[0] if held is not None and now_s <= held[1] else None

    def values(self, now_s: float) -> dict[str, float]:
        return {channel: held[0] for channel, held in self._held.items() if now_s <= held[1]}

    def measurements(self, now_s: float) -> dict[str, Measurement]:
        return {
            channel: Measurement(value, now_s - expires_s + hold_s(channel), reduced)
            for channel, (value, expires_s, _, reduced) in self._held.items()
            if now_s <= expires_s
        }
