"""TSS1: `:XXAAAA MHHHHQMRRRR MPPPP`, with heave up in cm, and port up and bow up in 0.01°.

There is no checksum, so every column is checked. Roll is measured from the horizontal:
sin(roll_TSS) = sin(roll_Euler) cos(pitch).
"""

import math
import re

from desktop.feeds.formats.nmea import MAX_TILT_DEG, OUT_OF_RANGE
from desktop.feeds.formats.telegram import RecordFormat, Telegram, Unusable
from estimation.channels import HEAVE, PITCH, ROLL

_LENGTH = 25
_WHOLE = re.compile(rb":[0-9A-Fa-f]{6} [ +-]\d{4}[UGHFughf ?][ +-]\d{4} [ +-]\d{4}(?!\d)")
_BEGUN = re.compile(rb":[0-9A-Za-z +?-]{0,23}\Z")
_SETTLING = b"ughf?"


def measure(data: bytes, offset: int, in_step: bool) -> int | None:
    if _WHOLE.match(data, offset):
        return _LENGTH
    return None if _BEGUN.match(data, offset) else 0


def decode(record: bytes) -> Telegram:
    if record[13] in _SETTLING:
        return Telegram(invalid=frozenset({HEAVE, ROLL, PITCH}), fault="sensor still settling")
    roll_deg, pitch_deg = int(record[14:19]) / 100, int(record[20:25]) / 100
    if abs(roll_deg) + abs(pitch_deg) >= MAX_TILT_DEG:
        raise Unusable(OUT_OF_RANGE)
    pitch_rad = -math.radians(pitch_deg)
    roll_rad = math.asin(math.sin(math.radians(roll_deg)) / math.cos(pitch_rad))
    return Telegram({HEAVE: int(record[8:13]) / 100, ROLL: roll_rad, PITCH: pitch_rad})


def encode(heave_m: float, roll_rad: float = 0.0, pitch_rad: float = 0.0, status: str = "F") -> bytes:
    """The acceleration columns, which we do not read, are zero."""
    roll_deg = math.degrees(math.asin(math.sin(roll_rad) * math.cos(pitch_rad)))
    heave, roll, pitch = (round(100 * value) for value in (heave_m, roll_deg, -math.degrees(pitch_rad)))
    return f":000000 {heave: 05d}{status}{roll: 05d} {pitch: 05d}\r\n".encode("ascii")


FORMAT = RecordFormat(name="tss1", start=re.compile(rb":"), measure=measure, decode=decode)
