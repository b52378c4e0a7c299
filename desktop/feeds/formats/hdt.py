"""NMEA HDT: true heading. It has no status; a gyro that is not ready leaves the heading empty."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram, Unusable
from estimation.channels import HEADING


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 2, 2)
    if not fields[0]:
        return Telegram(invalid=frozenset({HEADING}), fault="no heading")
    if fields[1] != b"T":
        raise Unusable(nmea.BAD_FIELD)
    return Telegram({HEADING: nmea.bearing_rad(fields[0])})


def encode(heading_rad: float) -> bytes:
    return nmea.sentence(f"HEHDT,{nmea.bearing_field(heading_rad)},T")


FORMAT = SentenceFormat(name="hdt", header=b"HDT", decode=decode, epoch=Epoch.FOLLOWS, rated=True)
