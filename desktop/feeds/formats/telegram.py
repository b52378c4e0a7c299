"""What a format's decoder returns, and how a format describes itself."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from storage.feed_settings import FeedSettings

DAY_S = 86_400.0
NOT_USED = "not used: "
"""Starts the reason for dropping a telegram that is sound, but of no use to us."""
GARBLED = "cut short or garbled"
LONGEST_LINE = 1000
TOO_LONG = f"line over {LONGEST_LINE:,} characters"


class Unusable(Exception):
    """A telegram is dropped. The message is a counter's key, so it never quotes the telegram."""


@dataclass(frozen=True, slots=True)
class Ratings:
    """A sensor's verdict on the channels of its other telegrams, until its next verdict."""

    reduced: frozenset[str] = frozenset()
    invalid: frozenset[str] = frozenset()


# Named tuples, as they are made for every telegram and frozen dataclasses are slow to make.
class Telegram(NamedTuple):
    """One decoded telegram, in the units and signs of `estimation.channels`.

    `values` may hold channels named in `invalid`; the decoder removes them. `fault` says why they
    are invalid. `midnight_s` is the Unix time at the start of the telegram's date. `flaw` says why
    some of its values are missing.
    """

    values: Mapping[str, float] = MappingProxyType({})
    reduced: frozenset[str] = frozenset()
    invalid: frozenset[str] = frozenset()
    fault: str = "sensor flags its data invalid"
    time_of_day_s: float | None = None
    midnight_s: float | None = None
    ratings: Ratings | None = None
    apparent_wind: bool = False
    position_sd_m: float | None = None
    flaw: str = ""


class Epoch(Enum):
    """A format's part in the burst of sentences that a navigation system sends for each fix."""

    NONE = auto()
    SETS = auto()
    FOLLOWS = auto()


@dataclass(frozen=True, kw_only=True)
class Format:
    """A `variant` is used only where a feed names it. `rated` formats heed the feed's `Ratings`.

    To name one of a `family` is to name them all. `for_feed` makes the format anew for a feed's signals.
    """

    name: str
    family: str = ""
    epoch: Epoch = Epoch.NONE
    rated: bool = False
    variant: bool = False
    for_feed: "Callable[[FeedSettings], Format] | None" = None


@dataclass(frozen=True, kw_only=True)
class SentenceFormat(Format):
    """An NMEA 0183 sentence. `header` omits the talker; `decode` takes the fields after the address.

    Where sentences share an address, the header ends with a comma and their first field.
    """

    header: bytes
    other_headers: tuple[bytes, ...] = ()
    decode: Callable[[list[bytes]], Telegram]
    checksum_required: bool = True


@dataclass(frozen=True, kw_only=True)
class RecordFormat(Format):
    """A telegram found by its first bytes and its length.

    `start` matches those bytes, or as many of them as lie before the end of the data.
    `measure(data, offset, in_step)` gives the length of the record at `offset`, 0 if there is none,
    or None if more bytes are needed to tell. `in_step` is true if no noise has come since the last
    record of this format.
    """

    start: re.Pattern[bytes]
    measure: Callable[[bytes, int, bool], int | None]
    decode: Callable[[bytes], Telegram]


@dataclass(frozen=True, kw_only=True)
class MessageFormat(Format):
    """Telegrams with no mark by which to find them, so they have their feed to themselves."""

    decode: Callable[[bytes], Telegram]
    in_lines: bool
    ends_with_chunk: bool


class Received(NamedTuple):
    """A telegram, with its format and the arrival time of its last byte."""

    format: Format
    telegram: Telegram
    arrived_s: float
