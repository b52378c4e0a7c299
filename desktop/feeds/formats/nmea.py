"""Fields and checksums of NMEA 0183 sentences."""

import math
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import lru_cache, reduce
from operator import xor

from desktop.feeds.formats.telegram import Unusable
from estimation.channels import HEADING, HEAVE, LATITUDE, LONGITUDE, PITCH, ROLL

POSITION = frozenset({LATITUDE, LONGITUDE})
MAX_HEAVE_M = 99.99
MAX_TILT_DEG = 90.0
MAX_RATE = 99.99
"""In °/s or m/s."""

BAD_FIELD = "unreadable field"
OUT_OF_RANGE = "value out of range"
NO_VALUES = "telegram with empty fields"


def checksum(body: bytes) -> int:
    """XOR of the bytes between `$` and `*`."""
    return reduce(xor, body, 0)


def sentence(body: str) -> bytes:
    data = body.encode("ascii")
    return b"$%s*%02X\r\n" % (data, checksum(data))


def expect_fields(fields: list[bytes], fewest: int, most: int) -> None:
    if not fewest <= len(fields) <= most:
        raise Unusable("wrong number of fields")


def number(field: bytes, low: float, high: float) -> float:
    # float() alone would also take nan, inf and 1_0.
    if field.strip(b"0123456789+-. "):
        raise Unusable(BAD_FIELD)
    try:
        value = float(field)
    except ValueError:
        raise Unusable(BAD_FIELD if field else NO_VALUES) from None
    if not low <= value <= high:
        raise Unusable(OUT_OF_RANGE)
    return value


def choice(field: bytes, meanings: Mapping[bytes, float]) -> float:
    if field not in meanings:
        raise Unusable(BAD_FIELD)
    return meanings[field]


def bearing_rad(field: bytes) -> float:
    return math.radians(number(field, 0.0, 360.0) % 360.0)


def rate(field: bytes) -> float:
    return number(field, -MAX_RATE, MAX_RATE)


def attitude(port_up_deg: bytes, bow_up_deg: bytes, heading_deg: bytes) -> dict[str, float]:
    """Roll, pitch and heading in our signs. An empty field is left out."""
    values = {}
    if port_up_deg:
        values[ROLL] = math.radians(number(port_up_deg, -MAX_TILT_DEG, MAX_TILT_DEG))
    if bow_up_deg:
        values[PITCH] = -math.radians(number(bow_up_deg, -MAX_TILT_DEG, MAX_TILT_DEG))
    if heading_deg:
        values[HEADING] = bearing_rad(heading_deg)
    return values


def heave(field: bytes, up: float) -> dict[str, float]:
    """`up` is the sign with which the sensor sends a rise."""
    return {HEAVE: up * number(field, -MAX_HEAVE_M, MAX_HEAVE_M)} if field else {}


def position(fields: list[bytes]) -> dict[str, float]:
    """From the four fields ddmm.mm, N or S, dddmm.mm, E or W."""
    return {
        LATITUDE: _angle_rad(fields[0], 90) * choice(fields[1], {b"N": 1.0, b"S": -1.0}),
        LONGITUDE: _angle_rad(fields[2], 180) * choice(fields[3], {b"E": 1.0, b"W": -1.0}),
    }


def _angle_rad(field: bytes, limit_deg: int) -> float:
    degrees, minutes = divmod(number(field, 0.0, 100.0 * limit_deg), 100.0)
    if minutes > 60.0:
        raise Unusable(OUT_OF_RANGE)
    return math.radians(degrees + minutes / 60.0)


def time_of_day_s(field: bytes) -> float | None:
    """From hhmmss.ss; None if empty. Second 60 is a leap second."""
    if not field:
        return None
    if len(field) < 6 or not field[:6].isdigit():
        raise Unusable(BAD_FIELD)
    hours, minutes = divmod(int(field[:4]), 100)
    if hours > 23 or minutes > 59:
        raise Unusable(OUT_OF_RANGE)
    return 3600.0 * hours + 60.0 * minutes + number(field[4:], 0.0, 61.0)


@lru_cache(maxsize=16)
def midnight_s(year: bytes, month: bytes, day: bytes) -> float | None:
    """Unix time at the start of a date; None if empty. Two-digit years start with GPS, in 1980."""
    if not (year or month or day):
        return None
    if not (year.isdigit() and month.isdigit() and day.isdigit()):
        raise Unusable(BAD_FIELD)
    full_year = 1980 + (int(year) - 80) % 100 if len(year) == 2 else int(year)
    try:
        return datetime(full_year, int(month), int(day), tzinfo=UTC).timestamp()
    except (ValueError, OverflowError):
        raise Unusable("impossible date") from None


def utc(time_s: float) -> datetime:
    """Rounded to the hundredth that is sent, so that the time and the date roll over together."""
    return datetime.fromtimestamp(round(time_s, 2), UTC)


def time_field(time_s: float) -> str:
    moment = utc(time_s)
    return f"{moment:%H%M%S}.{round(moment.microsecond / 10_000):02d}"


def bearing_field(angle_rad: float) -> str:
    return f"{round(math.degrees(angle_rad), 2) % 360.0:.2f}"
