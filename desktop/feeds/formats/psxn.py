"""Seapath $PSXN,20 (quality) and $PSXN,23 (port up and bow up in degrees, heading, heave down in m)."""

import math

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import NOT_USED, Epoch, Ratings, SentenceFormat, Telegram, Unusable
from estimation.channels import HEADING, HEAVE, HEAVE_RATE, PITCH, PITCH_RATE, ROLL

_RATED_CHANNELS = (nmea.POSITION, {HEAVE, HEAVE_RATE}, {HEADING}, {ROLL, PITCH, PITCH_RATE})
_NORMAL, _REDUCED = b"0", b"1"


def decode(fields: list[bytes]) -> Telegram:
    kind = fields[0] if fields else b""
    if kind == b"23":
        nmea.expect_fields(fields, 5, 5)
        values = nmea.attitude(fields[1], fields[2], fields[3]) | nmea.heave(fields[4], up=-1.0)
        if not values:
            raise Unusable(nmea.NO_VALUES)
        return Telegram(values)
    if kind == b"20":
        nmea.expect_fields(fields, 5, 5)
        return Telegram(ratings=_ratings(fields[1:]))
    if len(kind) == 2 and kind.isdigit():
        raise Unusable(f"{NOT_USED}PSXN {kind.decode()}")
    raise Unusable(nmea.BAD_FIELD)


def _ratings(codes: list[bytes]) -> Ratings:
    reduced: set[str] = set()
    invalid: set[str] = set()
    for code, channels in zip(codes, _RATED_CHANNELS, strict=True):
        if code == _REDUCED:
            reduced.update(channels)
        elif code != _NORMAL:
            # An unknown code must not leave an earlier "normal" standing.
            invalid.update(channels)
    return Ratings(frozenset(reduced), frozenset(invalid))


def encode(heave_m: float, roll_rad: float = 0.0, pitch_rad: float = 0.0, heading_rad: float = 0.0) -> bytes:
    """Sentence 23."""
    return nmea.sentence(
        f"PSXN,23,{math.degrees(roll_rad):.2f},{-math.degrees(pitch_rad):.2f},"
        f"{nmea.bearing_field(heading_rad)},{-heave_m:.2f}"
    )


def encode_quality(position: int = 0, heave: int = 0, heading: int = 0, attitude: int = 0) -> bytes:
    """Sentence 20. Each code is 0 for normal, 1 for reduced or 2 for invalid."""
    return nmea.sentence(f"PSXN,20,{position},{heave},{heading},{attitude}")


FORMAT = SentenceFormat(
    name="psxn", family="psxn", header=b"PSXN", decode=decode, epoch=Epoch.FOLLOWS, rated=True
)
