"""NMEA XDR: groups of type, value, unit and name. Used are the wave's elevation, up, and line tensions.

Makers misuse types and units, so a group that the feed's signals name is read as they say.
"""

import re
from collections.abc import Mapping
from functools import partial

from desktop.feeds.formats import nmea, signals
from desktop.feeds.formats.telegram import NOT_USED, SentenceFormat, Telegram, Unusable
from estimation.channels import WAVE_ELEVATION, load_cell
from storage.feed_settings import TENSION_SPAN_N, FeedSettings, Signal

MAX_ELEVATION_M = 40.0

_WAVE_NAME = re.compile(rb"WAVE(?:[_ -]?ELEV(?:ATION)?)?", re.IGNORECASE)
"""Not every name with WAVE in it: WAVE_HEIGHT is a statistic."""
_LINE_NAME = re.compile(rb"(?:LINE|TENSION|LOAD[_ -]?CELL)[_ #-]?0{0,2}([1-9]\d?)", re.IGNORECASE)


def decode(fields: list[bytes], named: Mapping[str, Signal]) -> Telegram:
    """One failed sensor does not cost the sentence its other groups."""
    values: dict[str, float] = {}
    problem = f"{NOT_USED}XDR"
    for kind, value, unit, name in zip(*(fields[start::4] for start in range(4)), strict=False):
        try:
            if signal := named.get(name.decode().strip().upper()):
                values[signal.channel] = signals.value(signal, value)
            elif (kind, unit) == (b"D", b"M") and _WAVE_NAME.fullmatch(name.strip()):
                values.setdefault(WAVE_ELEVATION, nmea.number(value, -MAX_ELEVATION_M, MAX_ELEVATION_M))
            elif (kind, unit) == (b"N", b"N") and (line := _LINE_NAME.fullmatch(name.strip())):
                values.setdefault(load_cell(int(line[1])), nmea.number(value, *TENSION_SPAN_N))
        except Unusable as error:
            problem = str(error)
    if not values:
        raise Unusable(problem)
    return Telegram(values)


def encode(wave_elevation_m: float) -> bytes:
    return nmea.sentence(f"YXXDR,D,{wave_elevation_m:z.3f},M,WAVE_ELEV")


def for_feed(feed: FeedSettings) -> SentenceFormat:
    named = dict(feed.signals.transducers)
    return SentenceFormat(name="xdr", header=b"XDR", decode=partial(decode, named=named), for_feed=for_feed)


FORMAT = for_feed(FeedSettings("", ""))
