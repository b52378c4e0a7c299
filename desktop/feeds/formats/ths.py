"""NMEA THS: true heading, with a mode."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import SentenceFormat, Telegram
from estimation.channels import HEADING

_NOT_MEASURED = {b"E": "dead-reckoned heading", b"M": "manual heading", b"S": "simulated heading"}


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 2, 2)
    heading, mode = fields
    if mode != b"A" or not heading:
        return Telegram(invalid=frozenset({HEADING}), fault=_NOT_MEASURED.get(mode, "no heading"))
    return Telegram({HEADING: nmea.bearing_rad(heading)})


FORMAT = SentenceFormat(name="ths", header=b"THS", decode=decode)
