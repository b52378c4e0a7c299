"""Gill anemometer, polar: STX, node, direction from the bow, speed, unit, status, ETX, checksum.

Some put the speed of sound and a temperature before the status. The wind is apparent.
"""

import re

from desktop.feeds.formats import nmea
from desktop.feeds.formats.mwv import speed_mps
from desktop.feeds.formats.telegram import NOT_USED, RecordFormat, Telegram, Unusable
from estimation.channels import WIND_FROM_BOW, WIND_SPEED

_WHOLE = re.compile(rb"\x02[A-Z],[-+0-9A-Z.,]{0,60}\x03[0-9A-Fa-f]{2}")
_BEGUN = re.compile(rb"\x02[-+0-9A-Z.,]{0,62}(?:\x03[0-9A-Fa-f]?)?\Z")
_GOOD = (b"00", b"60")
"""No fault, and what working heated units send. Any other status is taken as a fault."""


def measure(data: bytes, offset: int, in_step: bool) -> int | None:
    if whole := _WHOLE.match(data, offset):
        return whole.end() - offset
    return None if _BEGUN.match(data, offset) else 0


def decode(record: bytes) -> Telegram:
    body = record[1:-3]
    if nmea.checksum(body) != int(record[-2:], 16):
        raise Unusable("bad checksum")
    fields = body.removesuffix(b",").split(b",")
    nmea.expect_fields(fields, 5, 7)
    _, direction, speed, unit, *_, status = fields
    if direction.startswith((b"+", b"-")):
        raise Unusable(f"{NOT_USED}Gill wind as components")
    if status not in _GOOD:
        return Telegram(invalid=frozenset({WIND_SPEED, WIND_FROM_BOW}), apparent_wind=True)
    values = {WIND_SPEED: speed_mps(speed, unit)}
    if direction:
        values[WIND_FROM_BOW] = nmea.bearing_rad(direction)
    return Telegram(values, apparent_wind=True)


FORMAT = RecordFormat(name="gill", start=re.compile(rb"\x02"), measure=measure, decode=decode)
