"""iXblue (Exail) Octans and Phins: $PHTRO (attitude), $PHLIN (heave, up), $PHSPD (its rate), $PHINF (status).

Their surge and sway are high-pass filtered, so they are not the unit's offset and are not used.
"""

import math
import re

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Ratings, SentenceFormat, Telegram, Unusable
from estimation.channels import HEADING, HEAVE, HEAVE_RATE, PITCH, ROLL

_BOW_DOWN = {b"P": 1.0, b"M": -1.0}
_PORT_UP = {b"T": 1.0, b"B": -1.0}

_STATUS = re.compile(rb"[0-9A-Fa-f]{8}")
_ALIGNING, _SENSOR_FAULTS = 1 << 5, 0x7F << 8
_BITS = {HEADING: 1 << 0, ROLL: 1 << 1, PITCH: 1 << 2, HEAVE: 1 << 3, HEAVE_RATE: 1 << 3}
"""Higher bits differ by model, and are often set in normal running."""


def decode_attitude(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 4, 4)
    pitch_rad, roll_rad = (math.radians(nmea.number(size, 0.0, nmea.MAX_TILT_DEG)) for size in fields[::2])
    return Telegram(
        {
            PITCH: pitch_rad * nmea.choice(fields[1], _BOW_DOWN),
            ROLL: roll_rad * nmea.choice(fields[3], _PORT_UP),
        }
    )


def decode_heave(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 3, 3)
    return Telegram({HEAVE: nmea.number(fields[2], -nmea.MAX_HEAVE_M, nmea.MAX_HEAVE_M)})


def decode_speed(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 3, 3)
    return Telegram({HEAVE_RATE: nmea.rate(fields[2])})


def decode_status(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 1, 1)
    if not _STATUS.fullmatch(fields[0]):
        raise Unusable(nmea.BAD_FIELD)
    status = int(fields[0], 16)
    invalid = (channel for channel, bit in _BITS.items() if status & (bit | _ALIGNING | _SENSOR_FAULTS))
    return Telegram(ratings=Ratings(invalid=frozenset(invalid)))


FORMATS = tuple(
    SentenceFormat(
        name=header.decode().lower(),
        family="ixblue",
        header=header,
        other_headers=others,
        decode=decode,
        rated=True,
    )
    for header, others, decode in (
        (b"PHTRO", (b"PHTRH",), decode_attitude),
        (b"PHLIN", (), decode_heave),
        (b"PHSPD", (), decode_speed),
        (b"PHINF", (), decode_status),
    )
)
