"""From the bytes of one feed to readings."""

import math
from collections import Counter
from collections.abc import Sequence

from desktop.feeds import miros
from desktop.feeds.formats import gst
from desktop.feeds.formats.table import FORMATS
from desktop.feeds.formats.telegram import NOT_USED, Format, Ratings, Received
from desktop.feeds.parser import Parser
from desktop.feeds.timing import StreamClock
from estimation.channels import (
    HEAVE,
    HEAVE_ACCELERATION,
    HEAVE_RATE,
    LATITUDE,
    PITCH,
    PITCH_RATE,
    ROLL,
    WIND_SPEED,
)
from estimation.readings import Reading
from storage.errors import InputError
from storage.feed_settings import FeedSettings

INVERTIBLE = {
    "heave": (HEAVE, HEAVE_RATE, HEAVE_ACCELERATION),
    "roll": (ROLL,),
    "pitch": (PITCH, PITCH_RATE),
}
_TRUE_WIND_LIFE_S = 10.0


def _named_format(settings: FeedSettings) -> Format | None:
    if settings.format is None:
        return None
    name = settings.format.lower().replace("_", "-")
    if name not in FORMATS:
        raise InputError(
            f"Feed {settings.name}: unknown format {settings.format!r}. "
            f"Leave `format` out to have it recognised, or use one of: {', '.join([*FORMATS, miros.NAME])}."
        )
    return FORMATS[name]


def _family(entry: Format) -> str:
    return entry.family or entry.name


def _inverted_channels(settings: FeedSettings) -> list[str]:
    if unknown := sorted(settings.invert - INVERTIBLE.keys()):
        raise InputError(
            f"Feed {settings.name}: cannot invert {unknown[0]!r}. Use any of: {', '.join(INVERTIBLE)}."
        )
    return [channel for name in settings.invert for channel in INVERTIBLE[name]]


class Decoder:
    """`accepted` counts telegrams by format, and `dropped` by reason.

    Telegrams that hold only a time or a quality are accepted, but give no reading.
    """

    def __init__(self, settings: FeedSettings) -> None:
        self.accepted: Counter[str] = Counter()
        self.dropped: Counter[str] = Counter()
        self._feed = settings.name
        self._only = _named_format(settings)
        self._inverted = _inverted_channels(settings)
        self._parser = Parser(settings, self._only, self.dropped)
        self._clock = StreamClock()
        self._ratings = Ratings()
        self._fix_ratings, self._fix_rated_s = Ratings(), -math.inf
        self._true_wind_s = -math.inf

    @property
    def wrong_clock_s(self) -> float:
        return self._clock.wrong_s

    def interrupt(self) -> None:
        """The port was opened afresh, or bytes were lost."""
        self._parser.framer.interrupt()

    def decode(self, data: bytes, arrived_s: float) -> list[Reading]:
        return self.readings(self.parse(data, arrived_s))

    def decode_chunks(self, chunks: Sequence[bytes], arrived_s: float) -> list[Reading]:
        """Chunks that came together, so that their telegrams' times are spread."""
        return self.readings([item for chunk in chunks for item in self.parse(chunk, arrived_s)])

    def parse(self, data: bytes, arrived_s: float) -> list[Received]:
        """The first half of `decode`, for callers that gather several chunks or infer arrival times."""
        return self._parser.parse(data, arrived_s)

    def readings(self, batch: Sequence[Received]) -> list[Reading]:
        """The second half of `decode`."""
        readings = []
        for item, time_s in zip(batch, self._clock.times_s(batch), strict=True):
            if item.telegram.position_sd_m is not None:
                self._fix_ratings, self._fix_rated_s = (
                    gst.ratings(item.telegram.position_sd_m),
                    item.arrived_s,
                )
            if self._only and _family(item.format) != _family(self._only):
                self.dropped[NOT_USED + item.format.name.upper()] += 1
            elif time_s is None:
                self.dropped["duplicate"] += 1
            elif item.telegram.ratings:
                self._ratings = item.telegram.ratings
                self.accepted[f"{item.format.name} quality"] += 1
            elif item.telegram.apparent_wind and item.arrived_s - self._true_wind_s <= _TRUE_WIND_LIFE_S:
                self.dropped[f"{NOT_USED}apparent wind"] += 1
            elif item.telegram.values or item.telegram.invalid:
                readings.append(self._reading(item, time_s))
            else:
                self.accepted[item.format.name] += 1
        return readings

    def _reading(self, item: Received, time_s: float) -> Reading:
        telegram = item.telegram
        values, reduced, invalid = dict(telegram.values), telegram.reduced, telegram.invalid
        fault = telegram.fault
        if item.format.rated:
            reduced |= self._ratings.reduced
            invalid |= self._ratings.invalid.intersection(values)
            if LATITUDE in values and item.arrived_s - self._fix_rated_s <= gst.LIFE_S:
                reduced |= self._fix_ratings.reduced
                invalid |= self._fix_ratings.invalid
                fault = gst.TOO_POOR if self._fix_ratings.invalid else fault
        for channel in invalid:
            values.pop(channel, None)
        for channel in self._inverted:
            if channel in values:
                values[channel] = -values[channel]
        if WIND_SPEED in values and not telegram.apparent_wind:
            self._true_wind_s = item.arrived_s
        if values:
            self.accepted[item.format.name] += 1
        else:
            self.dropped[fault] += 1
        if telegram.flaw:
            self.dropped[telegram.flaw] += 1
        return Reading(
            self._feed,
            item.format.name,
            time_s,
            item.arrived_s,
            values,
            reduced.intersection(values),
            invalid,
        )
