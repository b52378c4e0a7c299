"""NMEA RMC: time, date and position."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram, Unusable

_MEASURED = {b"", b"A", b"D", b"F", b"P", b"R"}
_NOT_MEASURED = {
    b"E": "dead-reckoned position",
    b"M": "manual position",
    b"S": "simulated position",
    b"N": "no GNSS fix",
}


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 11, 13)
    mode = fields[11] if len(fields) > 11 else b""
    if fields[1] != b"A" or mode in _NOT_MEASURED:
        return Telegram(invalid=nmea.POSITION, fault=_NOT_MEASURED.get(mode, "no GNSS fix"))
    date = fields[8]
    if mode not in _MEASURED or len(date) not in (0, 6):
        raise Unusable(nmea.BAD_FIELD)
    return Telegram(
        nmea.position(fields[2:6]),
        time_of_day_s=nmea.time_of_day_s(fields[0]),
        midnight_s=nmea.midnight_s(date[4:], date[2:4], date[:2]),
    )


FORMAT = SentenceFormat(name="rmc", header=b"RMC", decode=decode, epoch=Epoch.SETS, rated=True)
