"""NMEA GLL, of which only the time is taken."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import NOT_USED, Epoch, SentenceFormat, Telegram, Unusable


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 4, 7)
    if len(fields) < 6 or fields[5] != b"A":
        raise Unusable(f"{NOT_USED}GLL")
    return Telegram(time_of_day_s=nmea.time_of_day_s(fields[4]))


FORMAT = SentenceFormat(name="gll", header=b"GLL", decode=decode, epoch=Epoch.SETS)
