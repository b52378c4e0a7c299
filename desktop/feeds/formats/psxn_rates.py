"""Seapath $PSXN,24: rates of roll, pitch (bow rising) and yaw in °/s, and vertical velocity, down, in m/s."""

import math

from desktop.feeds.formats import nmea
from desktop.feeds.formats.telegram import Epoch, SentenceFormat, Telegram, Unusable
from estimation.channels import HEAVE_RATE, PITCH_RATE


def decode(fields: list[bytes]) -> Telegram:
    nmea.expect_fields(fields, 5, 5)
    values = {}
    if fields[2]:
        values[PITCH_RATE] = -math.radians(nmea.rate(fields[2]))
    if fields[4]:
        values[HEAVE_RATE] = -nmea.rate(fields[4])
    if not values:
        raise Unusable(nmea.NO_VALUES)
    return Telegram(values)


FORMAT = SentenceFormat(
    name="psxn-rates", family="psxn", header=b"PSXN,24", decode=decode, epoch=Epoch.FOLLOWS, rated=True
)
