"""NMEA GST, of which only the time is taken."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 8, 8)
    return Telegram(time_of_day_s=nmea.time_of_day_s(fields[0]))


FORMAT = SentenceFormat(name="gst", header=b"GST", decode=decode, epoch=Epoch.SETS)
