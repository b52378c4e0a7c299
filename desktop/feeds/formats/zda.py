"""NMEA ZDA: time and date."""

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram, Unusable


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 4, 6)
    if not fields[0]:
        raise Unusable(nmea.NO_VALUES)
    return Telegram(
        time_of_day_s=nmea.time_of_day_s(fields[0]),
        midnight_s=nmea.midnight_s(fields[3], fields[2], fields[1]),
    )


def encode(time_s: float) -> bytes:
    return nmea.sentence(f"GPZDA,{nmea.time_field(time_s)},{nmea.utc(time_s):%d,%m,%Y},00,00")


FORMAT = SentenceFormat(name="zda", header=b"ZDA", decode=decode, epoch=Epoch.SETS)
