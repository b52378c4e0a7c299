"""NMEA GGA: time and position."""

import math

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram, Unusable

_MEASURED = {b"1", b"2", b"3", b"4", b"5", b"9"}
_NOT_MEASURED = {b"6": "dead-reckoned position", b"7": "manual position", b"8": "simulated position"}


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 12, 14)
    quality = fields[5]
    if quality in (b"0", b""):
        return Telegram(invalid=nmea.POSITION, fault="no GNSS fix")
    time_of_day_s = nmea.time_of_day_s(fields[0])
    if quality in _NOT_MEASURED:
        return Telegram(invalid=nmea.POSITION, fault=_NOT_MEASURED[quality], time_of_day_s=time_of_day_s)
    if quality not in _MEASURED:
        raise Unusable(nmea.BAD_FIELD)
    return Telegram(nmea.position(fields[1:5]), time_of_day_s=time_of_day_s)


def _angle_field(angle_rad: float, degree_digits: int, hemispheres: str) -> str:
    degrees, microminutes = divmod(round(abs(math.degrees(angle_rad)) * 60e6), 60_000_000)
    return f"{degrees:0{degree_digits}d}{microminutes / 1e6:09.6f},{hemispheres[angle_rad < 0]}"


def encode(time_s: float, latitude_rad: float, longitude_rad: float, quality: int = 2) -> bytes:
    return nmea.sentence(
        f"GPGGA,{nmea.time_field(time_s)},{_angle_field(latitude_rad, 2, 'NS')},"
        f"{_angle_field(longitude_rad, 3, 'EW')},{quality},12,0.8,,M,,M,,"
    )


FORMAT = SentenceFormat(name="gga", header=b"GGA", decode=decode, epoch=Epoch.SETS, rated=True)
