"""NMEA MWV: wind from the bow, apparent (R) or corrected for the vessel's motion (T)."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import SentenceFormat, Telegram, Unusable
from estimation.channels import WIND_FROM_BOW, WIND_SPEED

MAX_WIND_MPS = 120.0
MPS_PER_UNIT = {b"M": 1.0, b"N": 1852 / 3600, b"K": 1 / 3.6, b"S": 0.44704}


def speed_mps(field: bytes, unit: bytes) -> float:
    scale = nmea.choice(unit, MPS_PER_UNIT)
    return scale * nmea.number(field, 0.0, MAX_WIND_MPS / scale)


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 5, 5)
    angle, reference, speed, unit, status = fields
    apparent = reference == b"R"
    if status != b"A":
        return Telegram(invalid=frozenset({WIND_SPEED, WIND_FROM_BOW}), apparent_wind=apparent)
    if reference not in (b"R", b"T"):
        raise Unusable(nmea.BAD_FIELD)
    values = {WIND_SPEED: speed_mps(speed, unit)}
    if angle:
        values[WIND_FROM_BOW] = nmea.bearing_rad(angle)
    return Telegram(values, apparent_wind=apparent)


FORMAT = SentenceFormat(name="mwv", header=b"MWV", decode=decode)
