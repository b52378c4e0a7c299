"""NMEA XDR: groups of type, value, unit and name. The group that is used is the wave's elevation, up."""

import re

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import NOT_USED, SentenceFormat, Telegram, Unusable
from estimation.channels import WAVE_ELEVATION

MAX_ELEVATION_M = 40.0

_WAVE_NAME = re.compile(rb"WAVE(?:[_ -]?ELEV(?:ATION)?)?", re.IGNORECASE)
"""Not every name with WAVE in it: WAVE_HEIGHT is a statistic."""


def decode(fields: list[bytes]) -> Telegram:
    for kind, value, unit, name in zip(*(fields[start::4] for start in range(4)), strict=False):
        if (kind, unit) == (b"D", b"M") and _WAVE_NAME.fullmatch(name.strip()):
            return Telegram({WAVE_ELEVATION: nmea.number(value, -MAX_ELEVATION_M, MAX_ELEVATION_M)})
    raise Unusable(f"{NOT_USED}XDR")


def encode(wave_elevation_m: float) -> bytes:
    return nmea.sentence(f"YXXDR,D,{wave_elevation_m:z.3f},M,WAVE_ELEV")


FORMAT = SentenceFormat(name="xdr", header=b"XDR", decode=decode)
