"""Kongsberg KM binary: little-endian, port up and bow up in degrees, heave down in m. No checksum."""

import math
import re
import struct

from desktop.feeds.formats.nmea import MAX_HEAVE_M, MAX_TILT_DEG, OUT_OF_RANGE, POSITION
from desktop.feeds.formats.telegram import DAY_S, RecordFormat, Telegram, Unusable
from estimation.channels import (
    HEADING,
    HEAVE,
    HEAVE_ACCELERATION,
    HEAVE_RATE,
    LATITUDE,
    LONGITUDE,
    PITCH,
    PITCH_RATE,
    ROLL,
)

_MARK = b"#KMB"
_HEADER = struct.Struct("<4sH")
_BODY = struct.Struct("<8xIIIdd4xffff")
_CHANGES = struct.Struct("<60xf12xf36xf")
"""Pitch rate, and downward velocity and acceleration. Real records' level ones disagree with each other."""
_LENGTHS = range(120, 513)
"""From a record without delayed heave to room for later versions."""

_CHANNELS_BY_BIT = (POSITION, {ROLL, PITCH}, {HEADING}, {HEAVE})
_FLAGGED = [
    frozenset(name for bit, names in enumerate(_CHANNELS_BY_BIT) if bits >> bit & 1 for name in names)
    for bits in range(16)
]
_CHANGE_FLAGS = {PITCH_RATE: 0b00010, HEAVE_RATE: 0b01001, HEAVE_ACCELERATION: 0b11000}
_REDUCED_SHIFT = 16
_LIMITS = {
    LATITUDE: math.pi / 2,
    LONGITUDE: math.pi,
    ROLL: math.radians(MAX_TILT_DEG),
    PITCH: math.radians(MAX_TILT_DEG),
    HEADING: math.tau,
    HEAVE: MAX_HEAVE_M,
}


def measure(data: bytes, offset: int, in_step: bool) -> int | None:
    if offset + _HEADER.size > len(data):
        return None
    length: int = _HEADER.unpack_from(data, offset)[1]
    # A second mark inside the record means that this one was cut short.
    if length not in _LENGTHS or data.find(_MARK, offset + 1, offset + length) >= 0:
        return 0
    return length if offset + length <= len(data) else None


def decode(record: bytes) -> Telegram:
    seconds, nanoseconds, status, latitude, longitude, roll, pitch, heading, heave = _BODY.unpack_from(record)
    invalid = _FLAGGED[status & 0xF]
    sent = {
        LATITUDE: math.radians(latitude),
        LONGITUDE: math.radians(longitude),
        ROLL: math.radians(roll),
        PITCH: -math.radians(pitch),
        HEADING: math.radians(heading),
        HEAVE: -heave,
    }
    values = {name: value for name, value in sent.items() if name not in invalid}
    if nanoseconds >= 10**9 or not all(abs(value) <= _LIMITS[name] for name, value in values.items()):
        raise Unusable(OUT_OF_RANGE)
    if HEADING in values:
        values[HEADING] %= math.tau
    pitch_degps, down_mps, down_mps2 = _CHANGES.unpack_from(record)
    changes = {PITCH_RATE: -math.radians(pitch_degps), HEAVE_RATE: -down_mps, HEAVE_ACCELERATION: -down_mps2}
    for name, value in changes.items():
        # A sensor that does not measure one of these leaves it at exactly zero.
        if value and math.isfinite(value) and not status & _CHANGE_FLAGS[name]:
            values[name] = value
    return Telegram(
        values,
        _FLAGGED[status >> _REDUCED_SHIFT & 0xF],
        invalid,
        time_of_day_s=seconds % DAY_S + nanoseconds / 1e9,
        midnight_s=seconds - seconds % DAY_S,
    )


FORMAT = RecordFormat(
    name="km-binary", start=re.compile(rb"#(?:KMB|(?:KM?)?\Z)"), measure=measure, decode=decode
)
